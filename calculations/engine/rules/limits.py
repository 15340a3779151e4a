"""A limit table's rows serve both to calculate a limit and to print the table.

In printed text, `^{…}` is a superscript and `_{…}` a subscript.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ..units import TABLE_OHMS, W_M2_PER_MW_CM2

MICROTESLA_PER_A_M = 0.4 * math.pi


class Checked(StrEnum):
    """Says how a table's figures were checked."""

    PRIMARY = "primary"
    SECONDARY = "secondary"
    UNCHECKED = "unchecked"

    @property
    def meaning(self) -> str:
        return {
            Checked.PRIMARY: "read in a copy of the rule, or of a law that reproduces it",
            Checked.SECONDARY: "agrees with lab reports, vendor tables or other second-hand copies",
            Checked.UNCHECKED: "not compared with any copy",
        }[self]


class DensityUnit(NamedTuple):
    name: str
    w_m2: float
    places: int


MW_PER_CM2 = DensityUnit("mW/cm²", W_M2_PER_MW_CM2, 3)
W_PER_M2 = DensityUnit("W/m²", 1, 2)


class Formula(NamedTuple):
    """Stands for factor · f^exponent / divisor, with f in MHz."""

    text: str
    factor: float
    exponent: float
    divisor: float = 1


Entry = Formula | float


def _number(value: float) -> str:
    if value < 0.001:
        mantissa, exponent = f"{value:.2e}".split("e")
        return f"{mantissa}×10^{{−{-int(exponent)}}}"
    return f"{value:,}" if value >= 10_000 else str(value)


def _f(exponent: float) -> str:
    return "f" if exponent == 1 else f"f^{{{exponent}}}"


def times_f(factor: float, exponent: float = 1) -> Formula:
    return Formula(f"{_number(factor)}·{_f(exponent)}", factor, exponent)


def over_f(factor: float, exponent: float = 1) -> Formula:
    return Formula(f"{_number(factor)}/{_f(exponent)}", factor, -exponent)


def f_over(divisor: float) -> Formula:
    return Formula(f"f/{divisor}", 1, 1, divisor)


def value_at(entry: Entry, frequency_mhz: float) -> float:
    if isinstance(entry, Formula):
        return entry.factor * math.pow(frequency_mhz, entry.exponent) / entry.divisor
    return entry


def printed(entry: Entry | str | None) -> str:
    if entry is None or isinstance(entry, str):
        return entry or "–"
    return entry.text if isinstance(entry, Formula) else _number(entry)


def printed_span(low_mhz: float, high_mhz: float) -> str:
    return f"{_number(low_mhz)}–{_number(high_mhz)}"


class PrintedTable(NamedTuple):
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Row:
    low_mhz: float
    high_mhz: float
    e: Entry | None = None  # V/m
    h: Entry | None = None  # A/m
    b: Entry | None = None  # µT
    s: Entry | None = None  # in the table's unit
    minutes: Entry | str = 6  # text if a note under the table qualifies it
    starred: bool = False  # a note under the table explains the star
    s_above_mhz: float = 0  # up to and including this frequency, the fields decide


class Limit(NamedTuple):
    w_m2: float
    frequency_mhz: float  # where in the range it is lowest
    decided_by: str  # "S", "E" or "H"
    row: Row


@dataclass(frozen=True)
class LimitTable:
    title: str
    citation: str
    checked: Checked
    unit: DensityUnit
    rows: tuple[Row, ...]
    e_also_limits: bool = False  # in Europe E must hold as well as S
    check_note: str = ""
    note: str = ""  # on whom it is for

    def lowest(self, low_mhz: float, high_mhz: float) -> Limit | None:
        """Return the lowest limit in a range. Two rows both count on the edge that they share."""
        if low_mhz < self.rows[0].low_mhz or high_mhz > self.rows[-1].high_mhz:
            return None
        best = None
        for row in self.rows:
            if row.low_mhz <= high_mhz and low_mhz <= row.high_mhz:
                # Each entry is a power of f, so its least value lies at an end.
                for frequency in (max(low_mhz, row.low_mhz), min(high_mhz, row.high_mhz)):
                    for w_m2, quantity in self._densities(row, frequency):
                        if best is None or w_m2 < best.w_m2:
                            best = Limit(w_m2, frequency, quantity, row)
        return best

    def minutes(self, low_mhz: float, high_mhz: float) -> list[float]:
        """List the averaging times that the rows give at the ends of their part of a range."""
        return [
            value_at(row.minutes, frequency)
            for row in self.rows
            if row.low_mhz <= high_mhz and low_mhz <= row.high_mhz
            if not isinstance(row.minutes, str)
            for frequency in (max(low_mhz, row.low_mhz), min(high_mhz, row.high_mhz))
        ]

    def _densities(self, row: Row, frequency: float) -> Iterator[tuple[float, str]]:
        s = row.s if frequency > row.s_above_mhz else None
        if s is not None:
            yield value_at(s, frequency) * self.unit.w_m2, "S"
        if row.e is not None and (s is None or self.e_also_limits):
            yield value_at(row.e, frequency) ** 2 / TABLE_OHMS, "E"
        if s is None and row.h is not None:
            yield TABLE_OHMS * value_at(row.h, frequency) ** 2, "H"
        elif s is None and row.b is not None:
            yield TABLE_OHMS * (value_at(row.b, frequency) / MICROTESLA_PER_A_M) ** 2, "H"
