"""Give a revision's report as a file: the stored one if it was issued, or else a draft."""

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
from ..models import IssuedFile, IssuedReport, Lab, Revision, WordTemplate
from ..reports import workers
from ..reports.document import EarlierIssue, Imprint, Issue
from ..reports.formats import MEDIA_TYPES, Format
from . import rule_checks
from .recalculation import recalculated
from .saving import Refused

EXHIBIT = {"layout": "exhibit"}
# An issue's own PDF is in its `IssuedReport`; the others are found by kind and market.
_THE_REPORT = ("report", "")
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
    """Join the parts into a file name of only letters, digits and dashes, in any script."""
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
        suffixes=tuple(sorted(lab.suffixes.items())),
    )


def earlier_issues(product_id: int, before: int) -> tuple[EarlierIssue, ...]:
    """List the issues of a product's revisions below the number `before`, oldest first."""
    reports = IssuedReport.objects.filter(
        revision__product=product_id, revision__number__lt=before
    ).defer("pdf")
    zone = Lab.zone()
    return tuple(
        EarlierIssue(
            each.issue_number,
            each.report_number,
            timezone.localdate(each.created, zone),
            each.amendment_reason,
            tuple(each.files.exclude(own_number="").values_list("market", "own_number")),
        )
        for each in reports.order_by("issue_number")
    )


def imprint_of(revision: Revision) -> Imprint:
    """Give a draft's imprint without the notice of recalculation, which needs an evaluation."""
    earlier = earlier_issues(revision.product_id, revision.number)
    return replace(imprint(revision.created, revision.number), earlier_issues=earlier)


def with_template(stamp: Imprint, kind: Format) -> Imprint:
    return replace(stamp, word_template=WordTemplate.current()) if kind == "docx" else stamp


def draft_imprint(revision: Revision, today: Evaluation | None = None) -> Imprint:
    return replace(imprint_of(revision), notice=_notice(revision, today))


def _notice(revision: Revision, today: Evaluation | None = None) -> str:
    if not recalculated(revision, today):
        return ""
    return (
        f"This draft was recalculated. Version {revision.version} stored other results with "
        f"revision {revision.number}; the revision's page shows both."
    )


def cache_key(stamp: Imprint, *ingredients: object) -> str:
    """Make a file's cache key. The fingerprints are sorted, since a set has no fixed order."""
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
    # The Word file without a market is the same report, so it bears the same number.
    twin = issued.files.filter(kind="docx", market="").values_list("own_number", flat=True)
    number = twin.first() or issued.report_number
    name = file_name(number, f"issue {issued.issue_number}", extension="pdf")
    return File(name, MEDIA_TYPES["pdf"], bytes(issued.pdf))


def further_files(case: Case) -> list[tuple[Format, str]]:
    """List what an issue stores beside its PDF, by kind and market, as `IssuedFile` has them."""
    found: list[tuple[Format, str]] = [("docx", "")]
    for market in case.markets:
        found += [("pdf", market), ("docx", market)]
    if len(case.markets) > 1 and case.report.layout != "exhibit":
        found.append(("pdf", ""))
    return found


def _place(
    case: Case, kind: Format, options: dict[str, Any], market: str
) -> tuple[str, str] | None:
    """Return the kind and market of the issued file that a download asks for.

    A download with options that no issued file has gives None.
    """
    changed = {
        name: value for name, value in options.items() if getattr(case.report, name) != value
    }
    if kind == "xlsx" or changed not in ({}, EXHIBIT):
        return None
    if not changed and not market:
        return _THE_REPORT if kind == "pdf" else (kind, "")
    if not market and len(case.markets) == 1:
        market = case.markets[0]
    if kind == "pdf":
        return None if options.get("layout") == "section" else (kind, market)
    is_exhibit = options.get("layout", case.report.layout) == "exhibit"
    return (kind, market) if market and is_exhibit else None


class Kept:
    """Tell which downloads of a revision are stored files, without reading any of them."""

    def __init__(self, revision: Revision) -> None:
        self._case = revision.case
        self.issued = IssuedReport.objects.filter(revision=revision).defer("pdf").first()
        self._numbers: dict[tuple[str, str] | None, str] = {}
        if issued := self.issued:
            for kind, market, own in issued.files.values_list("kind", "market", "own_number"):
                self._numbers[kind, market] = own or issued.report_number
            self._numbers[_THE_REPORT] = self._numbers.get(("docx", ""), issued.report_number)

    def number(self, kind: Format, options: dict[str, Any], market: str = "") -> str:
        """Give the number that the file was issued with, or "" if it is a draft."""
        return self._numbers.get(_place(self._case, kind, options, market), "")

    def lacks(self, kind: Format, options: dict[str, Any], market: str = "") -> bool:
        """Tell whether the revision was issued, but this file is only a draft."""
        return self.issued is not None and not self.number(kind, options, market)


def _stored(revision: Revision, kind: Format, options: dict[str, Any], market: str) -> File | None:
    issued = IssuedReport.objects.filter(revision=revision).defer("pdf").first()
    if issued is None or (place := _place(revision.case, kind, options, market)) is None:
        return None
    if place == _THE_REPORT:
        return issued_file(issued)
    if (found := issued.files.filter(kind=kind, market=place[1]).first()) is None:
        if issued.files.count() < issued.file_count:
            raise Refused(f"A stored file of {issued} is missing. Restore it from a backup.")
        return None
    if not found.content_is_intact:
        raise Refused(
            f"A stored file of {issued} does not match its hash. Restore it from a backup."
        )
    return File(_name_of(found, issued), MEDIA_TYPES[kind], bytes(found.content))


def _name_of(file: IssuedFile, issued: IssuedReport) -> str:
    """Name an issued file, leaving out the market if a suffix such as "-US" names it already."""
    market = file.market.upper()
    if file_name(file.own_number, extension="").upper().endswith(f"-{market}."):
        market = ""
    what = "exhibit issue" if file.is_exhibit else "issue"
    number = file.own_number or issued.report_number
    return file_name(number, market, f"{what} {issued.issue_number}", extension=file.kind)


def exhibits_file(revision: Revision) -> File:
    """Pack each market's exhibit as PDF and Word.

    If the revision was issued, a Word file that would only be a draft is left out.
    """
    kept, found = Kept(revision), []
    for market in revision.case.markets:
        found.append(report_file(revision, "pdf", EXHIBIT, market))
        if not kept.lacks("docx", EXHIBIT, market):
            found.append(report_file(revision, "docx", EXHIBIT, market))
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
    """Return the issued file that matches, or else render a draft.

    `options` override the revision's own report options.
    """
    check_market(revision.case, market)
    if stored := _stored(revision, kind, options, market):
        return stored
    # The imprint is read only once, or a change in between would be cached under the old key.
    stamp = with_template(imprint_of(revision), kind)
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
