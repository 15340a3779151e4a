"""What a rule set is made of."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ..units import settle
from .limits import Checked, Limit, LimitTable, printed_span

Population = Literal["general", "occupational"]
BodyPart = Literal["body", "limb", "implant"]
FccProcedure = Literal["1.1307", "kdb-447498-v06"]

POPULATIONS: dict[Population, str] = {
    "general": "General population",
    "occupational": "Occupational",
}
BODY_PARTS = {"body": "Head or body", "limb": "Limb", "implant": "Implant"}
FCC_PROCEDURES = {"1.1307": "47 CFR §1.1307(b)(3)", "kdb-447498-v06": "KDB 447498 D01 v06"}

# Below this, some rules also limit nerve stimulation, which a far-field calculation cannot show.
NERVE_STIMULATION_MHZ = 10


class Source(NamedTuple):
    """What an exemption looks at. Powers are time-averaged."""

    low_mhz: float
    high_mhz: float
    distance_cm: float
    conducted_mw: float | None
    eirp_mw: float
    population: Population
    body_part: BodyPart


class Exemption(NamedTuple):
    route: str
    quantity: str  # which power is compared
    compared_mw: float
    threshold_mw: float
    frequency_mhz: float  # the worst of the range
    fraction: float
    exempt: bool
    share: float | None  # its term in a sum over several sources, if it has one
    note: str = ""  # a reading of the rule that the report must state
    unchecked: str = ""  # the unchecked data that it rests on
    unchecked_in_sum: str = ""

    def as_dict(self) -> dict[str, Any]:
        return {
            key: getattr(self, key) for key in ("route", "compared_mw", "threshold_mw", "exempt")
        }


def compare(
    route: str,
    power: tuple[float, str],
    threshold: tuple[float, float],
    note: str = "",
    unchecked: str = "",
) -> Exemption:
    """A power (mW, its name) against a threshold (mW, at MHz). Equality is exempt."""
    part = settle(power[0] / threshold[0])
    return Exemption(route, power[1], power[0], *threshold, part, part <= 1, part, note, unchecked)


def greater(conducted_mw: float, radiated_mw: float, name: str) -> tuple[float, str]:
    return (radiated_mw, name) if radiated_mw > conducted_mw else (conducted_mw, "Conducted")


def least(
    threshold_mw: Callable[[float], float], source: Source, turns_mhz: Sequence[float] = ()
) -> tuple[float, float]:
    """The lowest threshold in the range and its frequency, given where the curve can turn."""
    inside = (turn for turn in turns_mhz if source.low_mhz < turn < source.high_mhz)
    return min((threshold_mw(f), f) for f in (source.low_mhz, *inside, source.high_mhz))


class PrintedTable(NamedTuple):
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Route:
    """One way to be exempt from evaluation."""

    id: str
    title: str
    citation: str
    checked: Checked
    summary: str
    check: Callable[[Source], Exemption | None]  # None where the route does not apply
    table: PrintedTable | None = None
    procedure: FccProcedure | None = None
    holds_outside_table: bool = False
    # Given each member's conducted power and the antenna spacing: why they are exempt, or "".
    together: Callable[[Sequence[float], float | None], str] | None = None
    check_note: str = ""


@dataclass(frozen=True)
class RuleSet:
    id: str
    order: int  # in lists
    market: str  # as a report's columns name it
    name: str
    citation: str
    state: str
    summary: str
    tables: Mapping[Population, LimitTable]
    notes: tuple[str, ...] = ()
    routes: tuple[Route, ...] = ()
    aliases: tuple[str, ...] = ()  # how a spreadsheet's headings name the market
    replaced_by: str = ""
    starts_mhz: float = 0
    portable_density_above_mhz: float = math.inf
    # If set, a sum of exemptions uses general limits, and a measured ratio counts this many times.
    occupational_sum_factor: float | None = None
    joint_table: str = ""  # if the rule prints both populations as one table: its citation
    has_cover_sheet: bool = False

    def limit(self, population: Population, low_mhz: float, high_mhz: float) -> Limit | None:
        if low_mhz < self.starts_mhz:
            return None
        return self.tables[population].lowest(low_mhz, high_mhz)

    def routes_for(self, procedure: FccProcedure) -> list[Route]:
        return [route for route in self.routes if route.procedure in (None, procedure)]

    @property
    def label(self) -> str:
        return f"{self.name} (superseded)" if self.replaced_by else self.name

    @property
    def coverage(self) -> str:
        rows = self.tables["general"].rows
        return printed_span(max(self.starts_mhz, rows[0].low_mhz), rows[-1].high_mhz)

    @property
    def has_procedures(self) -> bool:
        return any(route.procedure for route in self.routes)
