"""Holds what an audit finds."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, NamedTuple

from ...engine import Verdict, units
from ..cells import RowCells
from ..grid import Place
from ..printed import Printed, in_unit
from ..tables import Column

CUT_OFF = "cut-off"
OF_A_DISH = "it may be the density close to a dish, which is not recomputed"
CAUSES = {
    "gain-as-voltage-ratio": "The gain was made linear as 10^(G/20), not 10^(G/10).",
    "gain-omitted": "The antenna gain was left out.",
    "gain-dbi-as-numeric": "The gain in dBi was used as if it were the numeric gain.",
    "dbm-as-mw": "The power in dBm was used as if it were in mW.",
    "erp-as-eirp": f"ERP and EIRP were confused; they differ by {units.DIPOLE_GAIN_DB} dB.",
    "tolerance-omitted": "The tune-up tolerance was left out.",
    "distance-not-squared": "The distance was not squared.",
    "unit-factor-10": "A power of ten is wrong, as between mW/cm² and W/m².",
    "wrong-population": "The limit is that of the other population.",
    "wrong-limit": "The limit is that of another band, country or edition.",
    "tune-up-below-measured": "The maximum tune-up power lies below the power that was measured.",
    "wrong-term": "This term of the sum is not its row's result.",
    "term-left-out": "The total leaves a term out.",
    "fields-added-plainly": "Field strengths were added plainly; their squares add.",
    "wrong-verdict": "The verdict does not follow from the figures.",
    CUT_OFF: "Its further digits were cut off, not rounded.",
    "unexplained": "Cause not identified.",
}
QueryCode = Literal[
    "column", "band-mismatch",
    (
        "not-read"
    ), "lower-power", "no-separation", "superseded-edition", "formula-does-not-apply", "no-sum",
    "above-the-limit", "sum-term", "distance-mismatch", "gain-mismatch", "radio-without-row",
]  # fmt: skip


class Finding(NamedTuple):
    row: int
    column: str
    printed: float | str
    computed: float | str
    cause: str
    cell: str
    verdict_changes: bool
    printed_verdict: str | None
    computed_verdict: str
    page: int | None = None
    working: str = ""


class Mark(NamedTuple):
    """A printed value that was recomputed. With no cause, it is right."""

    place: Place
    column: str
    printed: float | str
    computed: float | str
    working: str
    unit: str = ""
    cause: str = ""
    said: Verdict | None = None  # by the printed figures
    verdict: Verdict | None = None  # by the right ones
    decimals: int = 0  # that it was printed with

    @classmethod
    def of(
        cls, cells: RowCells, printed: Printed, right: float, working: str, cause: str = ""
    ) -> "Mark":
        """Make the mark of a printed value. `right` is linear, like `printed.value`."""
        place, heading = cells.place(printed.column), printed.column.heading
        computed = in_unit(right, printed.unit)
        mark = cls(place, heading, printed.shown, computed, working, printed.unit, cause)
        return mark._replace(decimals=printed.decimals)

    @property
    def is_mistake(self) -> bool:
        return self.cause not in ("", CUT_OFF)

    @property
    def verdict_changes(self) -> bool:
        if not (self.is_mistake and self.said and self.verdict):
            return False
        return self.said.complies != self.verdict.complies

    def finding(self) -> Finding:
        return Finding(
            *(self.place.row, self.column, self.printed, self.computed, self.cause),
            cell=str(self.place),
            verdict_changes=self.verdict_changes,
            printed_verdict=self.said and self.said.value,
            computed_verdict=(self.verdict or Verdict.INCONCLUSIVE).value,
            page=self.place.page or None,
            working=self.working,
        )


class Query(NamedTuple):
    """Something to ask the lab, which is no single wrong number."""

    code: QueryCode
    message: str
    place: Place | None = None
    is_serious: bool = False  # compliance is not shown while it stands

    def as_dict(self) -> dict[str, Any]:
        cell = str(self.place) if self.place else None
        return {
            "code": self.code,
            "message": self.message,
            "cell": cell,
            "serious": self.is_serious,
        }


class Unchecked(NamedTuple):
    cell: str
    printed: str
    reason: str

    @property
    def sentence(self) -> str:
        return self.reason if self.reason.endswith((".", "?")) else f"{self.reason}."


class Taken(NamedTuple):
    """What the document was checked against, and how that is known."""

    rules: dict[str, str]
    populations: dict[str, str]
    distances_cm: dict[float, str]
    dated: date | None = None

    def as_dict(self) -> dict[str, Any]:
        return {
            "rules": list(self.rules),
            "populations": list(self.populations),
            "distances_cm": list(self.distances_cm),
            "date": self.dated and self.dated.isoformat(),
        }


@dataclass
class Log:
    """What the checks have found so far."""

    marks: list[Mark] = field(default_factory=list)
    queries: list[Query] = field(default_factory=list)
    unchecked: list[Unchecked] = field(default_factory=list)

    def skip(self, cells: RowCells, column: Column, reason: str) -> None:
        self.unchecked.append(Unchecked(str(cells.place(column)), cells.text(column), reason))


class Audit(NamedTuple):
    findings: list[Finding]  # those with the cause `CUT_OFF` come last
    checked: int
    notes: list[str]
    marks: tuple[Mark, ...] = ()
    queries: tuple[Query, ...] = ()
    unchecked: tuple[Unchecked, ...] = ()
    taken: Taken | None = None

    @property
    def mistakes(self) -> list[Mark]:
        return [each for each in self.marks if each.is_mistake]

    @property
    def cut_off(self) -> list[Mark]:
        return [each for each in self.marks if each.cause == CUT_OFF]

    @property
    def verdict_changes(self) -> bool:
        return any(each.verdict_changes for each in self.marks)

    @property
    def needs_attention(self) -> bool:
        return bool(self.mistakes) or any(each.is_serious for each in self.queries)

    def as_dict(self) -> dict[str, Any]:
        return {
            "findings": [each._asdict() for each in self.findings],
            "checked": self.checked,
            "queries": [each.as_dict() for each in self.queries],
            "not_checked": [each._asdict() for each in self.unchecked],
            "taken": self.taken and self.taken.as_dict(),
        }
