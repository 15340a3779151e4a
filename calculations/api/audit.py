from typing import Annotated, Any

from django.http import HttpRequest
from ninja import File, Query, Router, UploadedFile

from ..engine import bounds
from ..engine.errors import refusal
from ..engine.rules.model import BodyPart, FccProcedure, Population
from ..parsing.markets import rule_ids
from ..reports.sections.audit import headline
from ..sheets.audit import Options, audit_reading
from ..sheets.files import read_grids
from ..sheets.reading import read_sheet
from .schemas import ERRORS

router = Router(tags=["Audit"])


@router.post("/audit", response={200: dict[str, Any], **ERRORS})
def audit_file(
    request: HttpRequest,
    file: File[UploadedFile],
    rules: str = "",
    population: Population | None = None,
    distance_cm: float | None = None,
    body_part: BodyPart | None = None,
    fcc_procedure: FccProcedure | None = None,
    answer: Annotated[list[str] | None, Query()] = None,
) -> dict[str, Any]:
    """Recomputes a report's printed results. `answer` is KEY=VALUE. The file is not kept."""
    options = Options(rule_ids(rules), population, distance_cm, body_part, fcc_procedure).checked()
    answers = dict(each.partition("=")[::2] for each in answer or ())
    grids = read_grids(file.read(bounds.MAX_PDF_BYTES + 1))
    reading = read_sheet(grids, auditing=True, answers=answers)
    reading.refuse_unused(answers)
    audit = audit_reading(reading, options)
    if not audit.checked:
        reading.checked()
        raise refusal(headline(audit), "file")
    return audit.as_dict()
