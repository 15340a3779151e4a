"""The file formats of a report. Writers are imported when used, since each is slow to import."""

from typing import Literal

from ..engine import Case, evaluate
from ..engine.markets import for_market
from .build import build_report
from .document import Imprint

Format = Literal["pdf", "docx", "xlsx"]

MEDIA_TYPES = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def write_file(kind: Format, case: Case, imprint: Imprint, market: str = "") -> tuple[bytes, str]:
    """The file, and a warning for the user or ""."""
    evaluation = for_market(evaluate(case), market)
    if kind == "xlsx":
        from .writers import excel

        return excel.write(evaluation, imprint), ""
    report = build_report(evaluation, imprint)
    if kind == "docx":
        from .writers import word

        return word.write(report), ""
    from .writers import pdf

    return pdf.write(report)
