"""A revision's report as a file: the stored one if it was issued, else a draft."""

import hashlib
import io
import re
import zipfile
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

from django.core.cache import cache
from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header

from ..engine import Case, Evaluation, parse_case
from ..engine.markets import check_market
from ..models import IssuedReport, Lab, Revision, WordTemplate
from ..reports import workers
from ..reports.document import Imprint, Issue
from ..reports.formats import MEDIA_TYPES, Format
from . import rule_checks
from .recalculation import recalculated
from .saving import Refused

EXHIBIT = {"layout": "exhibit"}
_MOST_CACHED_BYTES = 1_000_000


class File(NamedTuple):
    name: str
    media_type: str
    content: bytes
    warning: str = ""

    def as_response(self) -> HttpResponse:
        response = HttpResponse(self.content, self.media_type)
        response["Content-Disposition"] = (
            content_disposition_header(True, self.name) or "attachment"
        )
        if self.warning:
            response["X-Report-Warning"] = self.warning
        return response


def file_name(*parts: str, extension: str) -> str:
    """Only letters, digits and dashes, in any script."""
    stems = (re.sub(r"[\W_]+", "-", part).strip("-")[:50] for part in parts)
    return f"{'-'.join(filter(None, stems))}.{extension}"


def imprint(
    moment: datetime, revision: int | None = None, issue: Issue | None = None, notice: str = ""
) -> Imprint:
    lab = Lab.get()
    return Imprint(
        date=timezone.localdate(moment, Lab.zone()),
        revision=revision,
        lab_name=lab.name,
        lab_address=lab.address,
        accreditation=lab.accreditation,
        logo_png=bytes(lab.logo_png),
        issue=issue,
        notice=notice,
        compared=rule_checks.compared(),
        opening=lab.opening,
        closing=lab.closing,
        switched_off=tuple(lab.switched_off),
    )


def with_template(stamp: Imprint, kind: Format) -> Imprint:
    return replace(stamp, word_template=WordTemplate.current()) if kind == "docx" else stamp


def draft_imprint(revision: Revision, today: Evaluation | None = None) -> Imprint:
    return imprint(revision.created, revision.number, notice=_notice(revision, today))


def _notice(revision: Revision, today: Evaluation | None = None) -> str:
    if not recalculated(revision, today):
        return ""
    return (
        f"This draft was recalculated. Version {revision.version} stored other results with "
        f"revision {revision.number}; the revision's page shows both."
    )


def cache_key(stamp: Imprint, *ingredients: object) -> str:
    """Equal sets can print in different orders, so the fingerprints are sorted."""
    parts = (replace(stamp, compared=frozenset()), sorted(stamp.compared), ingredients)
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def with_options(case: Case, options: dict[str, Any]) -> Case:
    return (
        parse_case(case.as_dict() | {"report": case.report.as_dict() | options})
        if options
        else case
    )


def issued_file(issued: IssuedReport) -> File:
    if not issued.pdf_is_intact:
        raise Refused(
            f"The stored PDF of {issued} does not match its hash. Restore it from a backup."
        )
    name = file_name(issued.report_number, f"issue {issued.issue_number}", extension="pdf")
    return File(name, MEDIA_TYPES["pdf"], bytes(issued.pdf))


def further_files(case: Case) -> list[tuple[Format, str]]:
    """What an issue stores beside its report: by kind and market. Each PDF is an exhibit."""
    markets = list(case.markets)
    markets += [""] * (len(markets) > 1 and case.report.layout != "exhibit")
    return [*(("pdf", market) for market in markets), ("docx", "")]


def _stored(revision: Revision, kind: Format, options: dict[str, Any], market: str) -> File | None:
    issued = IssuedReport.objects.filter(revision=revision).defer("pdf").first()
    if issued is None or kind == "xlsx":
        return None
    case = revision.case
    changed = {
        name: value for name, value in options.items() if getattr(case.report, name) != value
    }
    if kind == "pdf" and not changed and not market:
        return issued_file(issued)
    if kind == "pdf" and changed == EXHIBIT:
        market = market or (case.markets[0] if len(case.markets) == 1 else "")
    elif changed or (kind == "pdf" and options.get("layout") == "section"):
        return None
    if (found := issued.files.filter(kind=kind, market=market).first()) is None:
        if issued.files.count() < issued.file_count:
            raise Refused(f"A stored file of {issued} is missing. Restore it from a backup.")
        return None
    if not found.content_is_intact:
        raise Refused(
            f"A stored file of {issued} does not match its hash. Restore it from a backup."
        )
    what = f"{'exhibit ' * (kind == 'pdf')}issue {issued.issue_number}"
    name = file_name(issued.report_number, market.upper(), what, extension=kind)
    return File(name, MEDIA_TYPES[kind], bytes(found.content))


def exhibits_file(revision: Revision) -> File:
    """Each market's exhibit, in one archive."""
    found = [report_file(revision, "pdf", EXHIBIT, market) for market in revision.case.markets]
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for each in found:
            archive.writestr(each.name, each.content)
    name = file_name(revision.case.product.name, f"exhibits rev {revision.number}", extension="zip")
    warning = max(each.warning for each in found)
    return File(name, "application/zip", output.getvalue(), warning)


def report_file(
    revision: Revision, kind: Format, options: dict[str, Any], market: str = ""
) -> File:
    """`options` override the revision's own. What was not issued with those is a draft."""
    check_market(revision.case, market)
    if stored := _stored(revision, kind, options, market):
        return stored
    # Read once, or a change in between would be cached under the old key.
    stamp = with_template(imprint(revision.created, revision.number), kind)
    key = cache_key(stamp, revision.sha256, kind, sorted(options.items()), market)
    file: File | None = cache.get(key)
    if file is None:
        case = with_options(revision.case, options)
        content, warning = workers.render(
            kind, case, replace(stamp, notice=_notice(revision)), market
        )
        what = f"{'exhibit' if options.get('layout') == 'exhibit' else 'MPE'} rev {revision.number}"
        name = file_name(case.product.name, market.upper(), what, extension=kind)
        file = File(name, MEDIA_TYPES[kind], content, warning)
        if len(content) <= _MOST_CACHED_BYTES:
            cache.set(key, file)
    return file
