"""Write a report in any file format. Each writer is slow to import, so it is imported on use."""

from typing import Literal

from ..engine import Case, evaluate
from ..engine.markets import for_market
from .build import build_report
from .document import Chart, Imprint, Progress, Report

Format = Literal["pdf", "docx", "xlsx"]

MEDIA_TYPES = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def write_file(
    kind: Format, case: Case, imprint: Imprint, market: str = "", progress: Progress | None = None
) -> tuple[bytes, str]:
    """Return the file, and a warning for the user, which is "" if there is none."""
    evaluation = for_market(evaluate(case), market)
    if kind == "xlsx":
        from .writers import excel

        return excel.write(evaluation, imprint), ""
    report = build_report(evaluation, imprint)
    if kind == "docx":
        from .writers import word

        return word.write(report, progress), _chart_warning(report)
    from .writers import pdf

    return pdf.write(report, progress)


def _chart_warning(report: Report) -> str:
    if not (charts := [block for block in report.blocks if isinstance(block, Chart)]):
        return ""
    from .writers.chart_fonts import fonts_for

    missing = sorted({each for chart in charts for each in fonts_for(chart)[1]})
    which = ", ".join(f"U+{ord(each):04X}" for each in missing[:10])
    return which and (
        f"The installed fonts lack a glyph for {which}, so a chart in the Word file shows a box "
        "there. Install a font that covers it and restart, or switch the charts off."
    )
