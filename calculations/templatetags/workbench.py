from datetime import datetime
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django import template
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html, json_script
from django.utils.safestring import SafeString

from ..access.rules import user_of
from ..engine import rounding
from ..engine.rules.model import MARKETS
from ..history.files import EXHIBIT, Kept
from ..models import KeptWork, Revision, TestConfiguration
from ..reports.formats import Format
from ..reports.numbers import Numbers
from ..sheets.audit import CONTRADICTION

register = template.Library()

# Each part of the manual is listed with the pages that it explains.
_PARTS = {
    "reports#the-word-template": "word-template",
    "workbench": "product new-product",
    "list": "products job",
    "workbench#the-library": "modules module new-module module-history module-updates",
    "importing": "import module-import from-file",
    "case-format": "upload",
    "audit": "audit",
    "reports": "preview unsaved-preview",
    "history#review-and-issue": "review waiting",
    "history": "history compare revision check rule-checks people person new-person",
    "method": "rules",
    "api": "tokens",
    "running": "lab password reset-password",
}
_MANUAL = {name: part for part, names in _PARTS.items() for name in names.split()}


@register.filter
def ratio(value: float | None) -> str:
    return Numbers().ratio(value)


@register.filter
def margin_db(value: float | None) -> str:
    return "no margin known" if value is None else f"margin {rounding.allowed_gain(value)} dB"


@register.filter
def frequencies(row: TestConfiguration) -> str:
    return f"{rounding.span(row.low_mhz, row.high_mhz)} MHz"


class Download(NamedTuple):
    label: str
    address: str
    word_label: str = ""
    word_address: str = ""


@register.filter
def downloads(revision: Revision) -> list[list[Download]]:
    """List a revision's reports in groups. Once it is issued, a draft is called one."""
    kept, markets = Kept(revision), revision.case.markets

    def address(route: str, **query: Any) -> str:
        path = reverse(route, args=[revision.product_id])
        given = {name: value for name, value in query.items() if value}
        return f"{path}?{urlencode({'revision': revision.number} | given)}"

    def item(label: str, options: dict[str, Any], market: str = "") -> Download:
        def marked(text: str, kind: Format) -> str:
            return f"{text} (draft)" if kept.lacks(kind, options, market) else text

        pdf, word = (address(kind, **options, market=market) for kind in ("pdf", "docx"))
        return Download(marked(label, "pdf"), pdf, marked("Word", "docx"), word)

    report = revision.case.report
    own = f"Section {report.section}" if report.layout == "section" else "The report"
    if len(markets) > 1:
        exhibits = [item(f"Exhibit for {MARKETS[market]}", EXHIBIT, market) for market in markets]
        exhibits.append(item("One exhibit for all markets", EXHIBIT))
        archive = "ZIP of drafts" if kept.lacks("pdf", EXHIBIT, markets[0]) else "ZIP"
        exhibits.append(Download(f"Each market's exhibit ({archive})", address("exhibits")))
    else:
        exhibits = [item("Stand-alone exhibit", EXHIBIT)]
    return [[item(own, {}), item(f"{own} with all rows", {"all_rows": 1})], exhibits]


@register.filter
def badge(verdict: str) -> str:
    """Show a verdict as a word as well as a colour."""
    return format_html('<span class="verdict is-{}">{}</span>', verdict, verdict.capitalize())


@register.filter
def moment(value: datetime) -> str:
    return f"{timezone.localtime(value):%Y-%m-%d %H:%M %Z}"


@register.simple_tag
def kept_work(request: HttpRequest) -> SafeString:
    """Give the page's script the draft that this user saved on the server for this page."""
    kept = KeptWork.objects.filter(owner=user_of(request), path=request.path).first()
    found = kept and {"key": "server", "data": kept.typed, "time": kept.updated.timestamp() * 1000}
    return json_script(found, "kept-work")


@register.simple_tag
def manual_url(request: HttpRequest) -> str:
    name = request.resolver_match.url_name if request.resolver_match else ""
    page, _, part = _MANUAL.get(name or "", "walk-through").partition("#")
    address = reverse("manual", args=[page])
    return f"{address}#{part}" if part else address


@register.filter
def has_contradiction(import_notes: list[str]) -> bool:
    return any(note.startswith(CONTRADICTION) for note in import_notes)
