"""Make one tab for each report that an issue stores, and offer the one in view for download."""

from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.http import HttpRequest

from ..engine import Case
from ..engine.rules.model import MARKETS
from ..history import files
from ..models import Revision

_SWITCHES = ("all_rows", "all_exemptions", "charts", "worked", "whole_tables")


class Tab(NamedTuple):
    label: str
    query: str
    is_current: bool


class View(NamedTuple):
    """A view says which report an address asks for."""

    options: dict[str, Any]  # These replace the case's own options, for this request only.
    market: str

    @classmethod
    def of(cls, request: HttpRequest) -> "View":
        given = request.GET.dict()
        options: dict[str, Any] = {
            name: given[name] for name in ("layout", "paper") if name in given
        }
        options |= {name: given[name] != "0" for name in _SWITCHES if name in given}
        return cls(options, given.get("market", ""))

    @property
    def query(self) -> str:
        values = {
            name: int(value) if name in _SWITCHES else value for name, value in self.options.items()
        }
        return urlencode(values | {"market": self.market} if self.market else values)

    def shows(self, case: Case) -> tuple[str, list[str]]:
        """Give the layout and the markets, which two different addresses can share."""
        markets = [self.market] if self.market else case.markets
        return self.options.get("layout", case.report.layout), markets


def tabs(case: Case, current: View) -> list[Tab]:
    """List the tabs, with the product's own report first. Each changes only layout and market."""
    others = {name: value for name, value in current.options.items() if name != "layout"}
    own, exhibit = View(others, ""), others | files.EXHIBIT
    views = {f"{MARKETS[market]} exhibit": View(exhibit, market) for market in case.markets}
    together = "Exhibit for all markets"
    if case.report.layout == "section":
        views = {f"Section {case.report.section}": own} | views
        if len(case.markets) > 1:
            views[together] = View(exhibit, "")
    elif len(case.markets) == 1:
        views = dict.fromkeys(views, own)
    else:
        views = {together: own} | views
    shown = current.shows(case)
    return [Tab(label, view.query, view.shows(case) == shown) for label, view in views.items()]


def tabs_context(revision: Revision, current: View) -> dict[str, Any]:
    """Give what `products/report_tabs.html` needs."""
    kept = files.Kept(revision)
    if current.market and current.shows(revision.case)[0] == "section":
        # Without this, a market's PDF of an issued revision would be its exhibit.
        current = View(current.options | {"layout": "section"}, current.market)
    return {
        "tabs": tabs(revision.case, current),
        "query": current.query,
        "issued": kept.issued,
        "issued_number": kept.number("pdf", *current),
        "pdf_is_draft": kept.lacks("pdf", *current),
        "word_is_draft": kept.lacks("docx", *current),
    }
