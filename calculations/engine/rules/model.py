"""These types describe a rule set and its exemptions."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, NamedTuple

from ..units import MOBILE_CM, settle
from .fields import FIELDS_UP_TO_MHZ, FieldLevels, FieldTable, Levels, lowest_levels
from .limits import Checked, Limit, LimitTable, printed_span
from .limits import PrintedTable as PrintedTable
from .unchecked import Unchecked, unchecked_limits

Population = Literal["general", "occupational"]
BodyPart = Literal["body", "limb", "implant"]
FccProcedure = Literal["1.1307", "kdb-447498-v06"]
SarPosition = Literal["head", "body", "head-and-body"]

POPULATIONS: dict[Population, str] = {
    "general": "General population",
    "occupational": "Occupational",
}
BODY_PARTS = {"body": "Head or body", "limb": "Limb", "implant": "Implant"}
SAR_POSITIONS: dict[SarPosition, str] = {
    "head": "Head",
    "body": "Body",
    "head-and-body": "Head and body",
}
LIMB_GRAMS = 10  # the mass over which a limb's SAR is averaged
MARKETS = {
    "us": "United States",
    "ca": "Canada",
    "eu": "Europe",
    "au": "Australia",
    "icnirp": "ICNIRP",
}
FCC_PROCEDURES = {"1.1307": "47 CFR §1.1307(b)(3)", "kdb-447498-v06": "KDB 447498 D01 v06"}
# What a product can choose from. `evaluate` turns the first into one of the others.
FCC_PROCEDURE_CHOICES = {"auto": "Automatic", **FCC_PROCEDURES}

# Below this, some rules also limit nerve stimulation, which a far-field calculation cannot show.
NERVE_STIMULATION_MHZ = 10
SAR_MHZ = (0.1, 6000)
USUAL_MINUTES = 6


class Source(NamedTuple):
    """Holds what an exemption looks at. The powers are time-averaged."""

    low_mhz: float
    high_mhz: float
    distance_cm: float
    conducted_mw: float | None
    eirp_mw: float
    population: Population
    body_part: BodyPart
    is_coil: bool = False  # both powers are then the power into the coil


class SarTest(NamedTuple):
    """Holds the figures of a SAR test exclusion that compares a test value, and not a power."""

    power_mw: float  # unrounded, as is the value
    value: float
    rounded: float  # from whole mW and mm; this one decides
    limit: float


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
    unchecked: str = ""  # the title of the unchecked data that it rests on
    unchecked_in_sum: str = ""
    test: SarTest | None = None

    def as_dict(self) -> dict[str, Any]:
        keys = ("route", "compared_mw", "threshold_mw", "exempt")
        test_value = self.test.value if self.test else None
        return {key: getattr(self, key) for key in keys} | {"test_value": test_value}


def compare(
    route: str,
    power: tuple[float, str],
    threshold: tuple[float, float],
    note: str = "",
    unchecked: str = "",
) -> Exemption:
    """Compare a power (mW, its name) with a threshold (mW, at MHz). Equality is exempt."""
    part = settle(power[0] / threshold[0])
    return Exemption(route, power[1], power[0], *threshold, part, part <= 1, part, note, unchecked)


def greater(conducted_mw: float, radiated_mw: float, name: str) -> tuple[float, str]:
    return (radiated_mw, name) if radiated_mw > conducted_mw else (conducted_mw, "Conducted")


def least(
    threshold_mw: Callable[[float], float], source: Source, turns_mhz: Sequence[float] = ()
) -> tuple[float, float]:
    """Return the range's lowest threshold and its frequency, given where the curve can turn."""
    inside = (turn for turn in turns_mhz if source.low_mhz < turn < source.high_mhz)
    return min((threshold_mw(f), f) for f in (source.low_mhz, *inside, source.high_mhz))


class SarLimits(NamedTuple):
    """Holds the limits on local SAR in W/kg, as pairs for the head and trunk and for a limb."""

    citation: str
    checked: Checked
    general: tuple[float, float]
    occupational: tuple[float, float]
    trunk_grams: int = 10  # the averaging mass for the head and trunk

    def of(self, population: Population, body_part: BodyPart) -> float:
        trunk, limb = self.general if population == "general" else self.occupational
        return limb if body_part == "limb" else trunk


class CloseFields(NamedTuple):
    """Below this frequency, measured fields decide for a portable device too."""

    below_mhz: float
    data: Unchecked


def close_fields(id: str, authority: str, below_mhz: float) -> CloseFields:
    title = f"the use of fields measured closer than {MOBILE_CM} cm for {authority}"
    statement = (
        f"Below {below_mhz} MHz, E and H that were measured no farther off than the separation "
        f"decide for a device that is used closer than {MOBILE_CM} cm. It needs no SAR test."
    )
    return CloseFields(below_mhz, Unchecked(id, title, statement))


class PulseLimit(NamedTuple):
    """Allows the density during a pulse to be `factor` times the averaged limit."""

    factor: float
    citation: str
    checked: Checked


class ServiceLimit(NamedTuple):
    eirp_dbm: float
    stated: str  # as the rule puts it
    citation: str


class Wording(NamedTuple):
    citation: str
    summary: str


class Mentions(NamedTuple):
    """Holds the regular expressions by which the audit knows that a document means a rule set."""

    citation: str = ""  # for text in lower case
    market: str = ""  # for text as it is written; tried only if nothing is cited
    edition: str = ""  # beside the citation, in lower case, if several editions share that


@dataclass(frozen=True, eq=False)
class Route:
    """Describes one way to be exempt from evaluation."""

    id: str
    title: str
    citation: str
    checked: Checked
    summary: str
    check: Callable[[Source], Exemption | None]  # None where the route does not apply
    table: PrintedTable | None = None
    procedure: FccProcedure | None = None
    holds_outside_table: bool = False
    # Given each member's conducted power and the antenna spacing, this says why they are exempt
    # together, or returns "".
    together: Callable[[Sequence[float], float | None], str] | None = None
    check_note: str = ""
    # This checks an unchecked allowance, tried only where the verdict would be inconclusive.
    relief: Callable[[Source], Exemption | None] | None = None
    # If the route was evaluated at up to this distance, it also holds in contact with the body.
    contact_cm: float = 0
    # These write out a threshold and a term in a sum, for a reader who recomputes them.
    working: Callable[[Source, Exemption], str] = lambda source, exemption: ""
    working_in_sum: Callable[[Source, Exemption], str] = lambda source, exemption: ""
    # It asks only for the EIRP, and takes that of a loop's emissions reading too.
    takes_loop_eirp: bool = False
    # `check` compares the greatest of these powers with the threshold. The workbook does so too.
    compares: tuple[Literal["Conducted", "EIRP", "ERP"], ...] = ("Conducted", "EIRP")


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
    market_id: str = ""  # among `MARKETS`; with none, it takes every row
    section_name: str = ""  # in the headings of a section, if those name the market otherwise
    low_fields: Mapping[Population, FieldTable] = field(default_factory=dict)
    fields_from_cm: float = MOBILE_CM  # closer than this, a measured field decides nothing
    sar_limits: SarLimits | None = None
    pulse_limit: PulseLimit | None = None
    by_population: Mapping[Population, Wording] = field(default_factory=dict)
    unchecked: tuple[Unchecked, ...] = ()
    # The next four hooks keep what only one rule does in that rule's own module.
    # This says why a range must take the general limits for any population, or returns "".
    always_general: Callable[[float, float], str] = lambda low_mhz, high_mhz: ""
    # Given the frequency, the ratio and whether an exemption holds, this says whether a portable's
    # calculation decides.
    close_density_decides: Callable[[float, float, bool], bool] = lambda mhz, ratio, exempt: True
    # This finds the radio service's own limit, given a row's label and range.
    service_limit: Callable[[str, float, float], ServiceLimit | None] | None = None
    # This gives the averaging times at a frequency that the table's column does not give.
    other_minutes: Callable[[float], Sequence[float]] = lambda mhz: ()
    accepted_until: date | None = None  # for a report under a superseded edition
    categories: Mapping[str, str] = field(default_factory=dict)  # where each is defined
    close_fields: CloseFields | None = None
    guidance: Mapping[FccProcedure, str] = field(default_factory=dict)  # what every filing cites
    supports: str = ""  # the law whose requirement a statement of compliance serves
    mentions: Mentions = field(default_factory=Mentions)
    on_request: bool = False  # an older edition that is not superseded, but never taken unasked

    def __post_init__(self) -> None:
        """Give the lab a piece to compare for each unchecked limit table that has none."""
        titles = {piece.title for piece in self.unchecked}
        added = tuple(
            unchecked_limits(f"{self.id}-{population}", table)._replace(title=title)
            for population, table in self.tables.items()
            if (title := self.unchecked_table(population)) and title not in titles
        )
        object.__setattr__(self, "unchecked", self.unchecked + added)
        for low in self.low_fields.values():
            if (low.unchecked or low.checked is Checked.UNCHECKED) and low.unchecked not in titles:
                raise ValueError(f"{self.id}: list its unchecked field levels under `unchecked`")

    def unchecked_table(self, population: Population) -> str:
        """Return the title under which a lab compares this limit table, or "" if it is checked."""
        table = self.tables[population]
        if table.checked is not Checked.UNCHECKED:
            return ""
        is_shared = sum(each.citation == table.citation for each in self.tables.values()) > 1
        return f"{table.citation} ({table.title})" if is_shared else table.citation

    @property
    def is_older_edition(self) -> bool:
        return bool(self.replaced_by) or self.on_request

    @property
    def has_device_classes(self) -> bool:
        """Return whether the rule calls a device portable (within 20 cm), mobile or fixed."""
        return bool(self.categories) or self.has_cover_sheet

    def fields_decide_from_cm(self, high_mhz: float) -> float:
        is_low = self.close_fields and high_mhz < self.close_fields.below_mhz
        return 0 if is_low else self.fields_from_cm

    def population_at(self, chosen: Population, low_mhz: float, high_mhz: float) -> Population:
        return (
            "general" if chosen == "general" or self.always_general(low_mhz, high_mhz) else chosen
        )

    def wording(self, population: Population) -> Wording:
        return self.by_population.get(population, Wording(self.citation, self.summary))

    def minutes(self, population: Population, low_mhz: float, high_mhz: float) -> list[float]:
        """List the averaging times in a range, among them its shortest and its longest."""
        found = self.tables[population].minutes(low_mhz, high_mhz)
        found += [*self.other_minutes(low_mhz), *self.other_minutes(high_mhz)]
        return found or [USUAL_MINUTES]

    def field_levels(
        self, population: Population, low_mhz: float, high_mhz: float
    ) -> FieldLevels | None:
        """Return the levels for E and H, or None unless the whole range has levels."""
        rows, low = self.tables[population].rows, self.low_fields.get(population)
        starts_mhz = max(self.starts_mhz, rows[0].low_mhz)
        if high_mhz > FIELDS_UP_TO_MHZ or low_mhz < (low.starts_mhz if low else starts_mhz):
            return None
        heating = (*(rows if high_mhz >= starts_mhz else ()), *(low.heating if low else ()))
        stimulation = Levels()
        if low and low_mhz < low.stimulation_below_mhz:
            stimulation = lowest_levels(low.stimulation, low_mhz, high_mhz)
        return FieldLevels(lowest_levels(heating, low_mhz, high_mhz), stimulation)

    def limit(self, population: Population, low_mhz: float, high_mhz: float) -> Limit | None:
        if low_mhz < self.starts_mhz:
            return None
        return self.tables[population].lowest(low_mhz, high_mhz)

    def route(self, route_id: str) -> Route:
        return next(each for each in self.routes if each.id == route_id)

    def routes_for(self, procedure: FccProcedure | Literal["auto"]) -> list[Route]:
        """List the exemption routes of a procedure. Until it is resolved, "auto" means §1.1307."""
        chosen = "1.1307" if procedure == "auto" else procedure
        return [route for route in self.routes if route.procedure in (None, chosen)]

    @property
    def label(self) -> str:
        return f"{self.name} (superseded)" if self.replaced_by else self.name

    @property
    def market_name(self) -> str:
        return MARKETS.get(self.market_id, self.market)

    @property
    def coverage(self) -> str:
        rows = self.tables["general"].rows
        return printed_span(max(self.starts_mhz, rows[0].low_mhz), rows[-1].high_mhz)

    @property
    def has_procedures(self) -> bool:
        return any(route.procedure for route in self.routes)
