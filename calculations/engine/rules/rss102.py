"""Issues 5 and 6 of Canada's RSS-102 share these limits and the shape of their exemptions."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from .. import rounding, units
from .fields import FieldTable
from .limits import W_PER_M2, Checked, Entry, LimitTable, Row, over_f, printed, times_f, value_at
from .model import (
    SAR_MHZ,
    Exemption,
    Mentions,
    Population,
    PrintedTable,
    Route,
    SarLimits,
    Source,
    close_fields,
    compare,
    greater,
    least,
)
from .unchecked import Unchecked

MILLIMETRE_MINUTES = over_f(616_000, 1.2)
ALIASES = ("ic", "ised", "canada", "rss")
MENTIONS = Mentions(r"rss[ -]?102|safety code 6", r"\b(IC|ISED|Canada)\b")
NOTES = ("f is the frequency in MHz. Below 10 MHz, limits on nerve stimulation also apply.",)

GENERAL_ROWS = (
    Row(10, 20, e=27.46, h=0.0728, s=2),
    Row(20, 48, e=over_f(58.07, 0.25), h=over_f(0.1540, 0.25), s=over_f(8.944, 0.5)),
    Row(48, 300, e=22.06, h=0.05852, s=1.291),
    Row(
        300, 6000, e=times_f(3.142, 0.3417), h=times_f(0.008335, 0.3417), s=times_f(0.02619, 0.6834)
    ),
    Row(6000, 15_000, e=61.4, h=0.163, s=10),
    Row(15_000, 150_000, e=61.4, h=0.163, s=10, minutes=MILLIMETRE_MINUTES),
    Row(
        150_000,
        300_000,
        e=times_f(0.158, 0.5),
        h=times_f(4.21e-4, 0.5),
        s=times_f(6.67e-5),
        minutes=MILLIMETRE_MINUTES,
    ),
)
CONTROLLED_ROWS = (
    Row(10, 20, e=61.4, h=0.163, s=10),
    Row(20, 48, e=over_f(129.8, 0.25), h=over_f(0.3444, 0.25), s=over_f(44.72, 0.5)),
    Row(48, 100, e=49.33, h=0.1309, s=6.455),
    Row(100, 6000, e=times_f(15.60, 0.25), h=times_f(0.04138, 0.25), s=times_f(0.6455, 0.5)),
    Row(6000, 15_000, e=137, h=0.364, s=50),
    Row(15_000, 150_000, e=137, h=0.364, s=50, minutes=MILLIMETRE_MINUTES),
    Row(
        150_000,
        300_000,
        e=times_f(0.354, 0.5),
        h=times_f(9.40e-4, 0.5),
        s=times_f(3.33e-4),
        minutes=MILLIMETRE_MINUTES,
    ),
)

# From MHz, up to but not including MHz, and the EIRP in W.
EIRP_THRESHOLDS: tuple[tuple[float, float, Entry], ...] = (
    (0, 20, 1),
    (20, 48, over_f(4.49, 0.5)),
    (48, 300, 0.6),
    (300, 6000, times_f(0.0131, 0.6834)),
    (6000, math.inf, 5),
)
COLUMNS_MM = (5, 10, 15, 20, 25, 30, 35, 40, 45, 50)
SAR_ENDS_MHZ = SAR_MHZ[1]
CONTROLLED_FACTOR = 5
LIMB_FACTOR = 2.5
IMPLANT_MW = 1
IMPLANTS = Unchecked(
    "ised-implant",
    f"the {IMPLANT_MW} mW limit of RSS-102 for implants",
    f"An implant is exempt if the greater of its conducted power and EIRP is at most "
    f"{IMPLANT_MW} mW.",
)
SAR_LIMITS = SarLimits("Safety Code 6, SAR limits", Checked.SECONDARY, (1.6, 4), (8, 20), 1)
CLOSE_FIELDS = close_fields("ised-close-fields", "RSS-102", below_mhz=10)


def low_fields(
    citation: str, checked: Checked, unchecked: str = ""
) -> dict[Population, FieldTable]:
    def table(h: float, e: float, e_from_mhz: float, stimulation: Row) -> FieldTable:
        heating = (
            Row(0.1, e_from_mhz, h=over_f(h)),
            Row(e_from_mhz, 10, e=over_f(e, 0.5), h=over_f(h)),
        )
        return FieldTable(citation, checked, heating, (stimulation,), unchecked=unchecked)

    return {
        "general": table(0.73, 87, 1.1, Row(0.003, 10, e=83, h=90)),
        "occupational": table(1.6, 193, 1.29, Row(0.003, 10, e=170, h=180)),
    }


def limit_tables(citation: str) -> dict[Population, LimitTable]:
    def table(title: str, rows: tuple[Row, ...]) -> LimitTable:
        note = (
            "E and H were compared only with S. Up to 300 MHz, where measured fields and the loop "
            "estimate use them, they are its plane-wave equivalent within 0.2 %."
        )
        return LimitTable(title, citation, Checked.SECONDARY, W_PER_M2, rows, check_note=note)

    return {
        "general": table("General public (uncontrolled environment)", GENERAL_ROWS),
        "occupational": table("Controlled environment", CONTROLLED_ROWS),
    }


def _is_close(source: Source) -> bool:
    return source.distance_cm < units.MOBILE_CM or source.body_part == "implant"


def _eirp(source: Source) -> Exemption | None:
    if _is_close(source):
        return None
    threshold = min(
        (value_at(watts, f) * 1000, f)
        for low, high, watts in EIRP_THRESHOLDS
        if low <= source.high_mhz and source.low_mhz < high
        for f in (max(low, source.low_mhz), min(high, source.high_mhz))
    )
    at_edge = source.distance_cm == units.MOBILE_CM
    note = "The rule says more than 20 cm; as is usual, it is applied at 20 cm." if at_edge else ""
    return compare("eirp", (source.eirp_mw, "EIRP"), threshold, note)


def eirp_route(citation: str) -> Route:
    def between(low: float, high: float) -> str:
        if high == math.inf:
            return f"f ≥ {low}"
        return f"{low} ≤ f < {high}" if low else f"f < {high}"

    return Route(
        id="eirp",
        title="EIRP exemption",
        citation=citation,
        checked=Checked.SECONDARY,
        summary=(
            "Beyond 20 cm, a source is exempt if its time-averaged EIRP, with tune-up tolerance, "
            "is at most the value in this table, with f in MHz."
        ),
        check=_eirp,
        compares=("EIRP",),
        takes_loop_eirp=True,
        table=PrintedTable(
            ("Frequency (MHz)", "EIRP at most (W)"),
            tuple((between(low, high), printed(watts)) for low, high, watts in EIRP_THRESHOLDS),
        ),
    )


def _factor(source: Source) -> float:
    if source.population == "occupational":
        return CONTROLLED_FACTOR  # never both factors
    return LIMB_FACTOR if source.body_part == "limb" else 1


@dataclass(frozen=True)
class SarTable:
    """Holds exemption limits in mW by frequency, with one column for each of `COLUMNS_MM`."""

    citation: str
    checked: Checked
    last_column_includes_edge: bool
    rows: Mapping[int, tuple[int, ...]]

    @cached_property
    def frequencies(self) -> list[int]:
        return list(self.rows)

    def _column(self, distance_cm: float) -> int:
        distance_mm = distance_cm * 10
        column = max(bisect_right(COLUMNS_MM, distance_mm) - 1, 0)
        on_edge = distance_mm == COLUMNS_MM[-1]
        return column - 1 if on_edge and not self.last_column_includes_edge else column

    def _at(self, frequency_mhz: float, column: int) -> float:
        frequencies = self.frequencies
        f = min(max(frequency_mhz, frequencies[0]), frequencies[-1])
        above = max(bisect_left(frequencies, f), 1)
        low, high = frequencies[above - 1], frequencies[above]
        start, end = self.rows[low][column], self.rows[high][column]
        return start + (end - start) * (f - low) / (high - low)

    def check(self, source: Source) -> Exemption | None:
        if not _is_close(source) or source.conducted_mw is None or source.high_mhz > SAR_ENDS_MHZ:
            return None
        power = greater(source.conducted_mw, source.eirp_mw, "EIRP")
        if source.body_part == "implant":
            threshold = (IMPLANT_MW, source.low_mhz)
            return compare("sar-table", power, threshold, unchecked=IMPLANTS.title)

        column = self._column(source.distance_cm)
        value, frequency = least(lambda f: self._at(f, column), source, self.frequencies)
        factor = _factor(source)
        first, last = self.frequencies[0], self.frequencies[-1]
        as_printed = factor == 1 and (not first < frequency < last or frequency in self.rows)
        unchecked = "" if as_printed and self.checked is not Checked.UNCHECKED else self._title
        note = ""
        if source.high_mhz > last:
            note = f"The table ends at {last} MHz; its last row is used up to {SAR_ENDS_MHZ} MHz."
        return compare("sar-table", power, (value * factor, frequency), note, unchecked)

    def working(self, source: Source, exemption: Exemption) -> str:
        if source.body_part == "implant":
            return ""
        column, factor = self._column(source.distance_cm), _factor(source)
        value = rounding.shown(self._at(exemption.frequency_mhz, column), 0, 4)
        times = "" if factor == 1 else f", times {factor}"
        return f"The threshold is {value} mW from the column for {COLUMNS_MM[column]} mm{times}."

    @property
    def _title(self) -> str:
        whole = self.checked is Checked.UNCHECKED
        return f"the {'table' if whole else 'factors or the interpolation'} of {self.citation}"

    def unchecked(self, id: str) -> Unchecked:
        route = self.route()
        return Unchecked(id, self._title, route.summary, route.table)

    def route(self) -> Route:
        last = f"{'≥' if self.last_column_includes_edge else '>'}{COLUMNS_MM[-1]}"
        columns = (f"≤{COLUMNS_MM[0]}", *map(str, COLUMNS_MM[1:-1]), last)
        return Route(
            id="sar-table",
            title="SAR exemption",
            citation=self.citation,
            checked=self.checked,
            check_note="The factors and the interpolation are unchecked.",
            summary=(
                "Closer than 20 cm, a source is exempt if the greater of its time-averaged "
                "conducted power and EIRP is at most the value in this table, in mW. Values are "
                "interpolated between frequencies; between distances the smaller one is used. A "
                f"limb has {LIMB_FACTOR} times the value, or controlled use {CONTROLLED_FACTOR} "
                f"times. An implant has {IMPLANT_MW} mW."
            ),
            check=self.check,
            working=self.working,
            contact_cm=COLUMNS_MM[0] / 10,
            table=PrintedTable(
                ("MHz", *(f"{column} mm" for column in columns)),
                tuple(
                    (f"≤{f}" if f == self.frequencies[0] else str(f), *map(str, values))
                    for f, values in self.rows.items()
                ),
            ),
        )


def _one_mw(source: Source) -> Exemption | None:
    if not _is_close(source) or source.conducted_mw is None:
        return None
    if source.low_mhz < SAR_ENDS_MHZ or source.high_mhz > 30_000:
        return None
    power = greater(source.conducted_mw, source.eirp_mw, "EIRP")
    exemption = compare("1-mw", power, (1, source.low_mhz))
    return exemption._replace(share=0.1 * power[0] if exemption.exempt else None)


ONE_MW_ROUTE = Route(
    id="1-mw",
    title="1 mW exemption above 6 GHz",
    citation="ISED Notice 2021-DRS0005",
    checked=Checked.PRIMARY,
    summary=(
        "Closer than 20 cm and from 6 to 30 GHz, a source is exempt if the greater of its "
        "time-averaged conducted power and EIRP is at most 1 mW. In a sum it counts as 0.1 times "
        "that power in mW."
    ),
    check=_one_mw,
    contact_cm=math.inf,
)
