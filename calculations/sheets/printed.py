"""Reads the results that a row prints, each with the interval that its rounding allows."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..engine import units
from ..engine.rules.model import Population
from ..parsing import quantities
from ..parsing.numbers import NUMBER, normal
from .cells import RowCells, half_step
from .headings import unit_in
from .roles import DENSITY_UNITS, RADIATED, ColumnRole
from .rows import SheetRow
from .tables import Column

PRINTED = (
    *RADIATED,
    ColumnRole.DENSITY,
    ColumnRole.LIMIT,
    ColumnRole.RATIO,
    ColumnRole.MIN_DISTANCE,
    ColumnRole.E_FIELD,
    ColumnRole.E_LIMIT,
    ColumnRole.COMPARED,
    ColumnRole.THRESHOLD,
    ColumnRole.TEST_VALUE,
    ColumnRole.TEST_LIMIT,
)
_POPULATIONS: dict[Population, str] = {
    "general": r"general|public|(un|non)[- ]?(controlled|occupational)",
    "occupational": r"worker|(?<!non)(?<!un[- ])(?<!non[- ])(occupational|\bcontrolled)",
}
_LIMITS = (ColumnRole.LIMIT, ColumnRole.E_LIMIT, ColumnRole.H_LIMIT, ColumnRole.THRESHOLD)
_WHOLE_LIMIT = 0.1  # a limit printed as "1" is not a rounded 0.61


class Printed(NamedTuple):
    """A printed result. `value`, `low` and `high` are linear, in mW, W/m², cm or as a ratio."""

    column: Column
    rule: str  # always empty; released callers pass it
    population: Population | None  # if its heading names one
    shown: float
    unit: str
    value: float
    low: float
    high: float
    decimals: int = 0

    @property
    def cut_off_below(self) -> float:
        """Give the upper bound of the true value, if its digits were cut off, not rounded."""
        return self.high + (self.high - self.value)

    def fits(self, value: float, room: float, *, cut_off: bool = False) -> bool:
        """Say whether this could be a print of `value`, which is known within the factor `room`."""
        high = self.cut_off_below if cut_off else self.high
        return self.low <= value * room and value / room <= high

    @property
    def digits(self) -> int:
        """Count the significant digits."""
        step = 2 * (in_unit(self.high, self.unit) - self.shown) if self.high > 0 else 0
        return len(str(round(abs(self.shown) / step))) if step > 0 else 0


def populations_in(text: str) -> list[Population]:
    """List the populations that the text names, with the stricter one first."""
    return [name for name, words in _POPULATIONS.items() if re.search(words, text, re.I)]


def exponent_of(role: ColumnRole) -> int:
    """Give 2 for a result whose square goes with the power, such as a field, or else 1."""
    return 2 if role in (ColumnRole.E_FIELD, ColumnRole.E_LIMIT) else 1


def _linear(value: float, unit: str) -> float:
    if unit in quantities.DECIBEL_POWER_UNITS:
        return quantities.from_any_db(value + float(quantities.DECIBEL_POWER_UNITS[unit]))
    return value * _scale(unit)


def in_unit(linear: float, unit: str) -> float:
    if unit in quantities.DECIBEL_POWER_UNITS:
        return units.to_db(linear) - float(quantities.DECIBEL_POWER_UNITS[unit])
    return linear / _scale(unit)


def _scale(unit: str) -> float:
    scales: dict[str, Any] = {
        **quantities.LINEAR_POWER_UNITS,
        **quantities.DISTANCE_UNITS,
        **DENSITY_UNITS,
    }
    return float((scales | {"%": 0.01, "fraction": 1, "V/m": 1, "A/m": 1})[unit])


def _is_input_too(row: SheetRow, column: Column) -> bool:
    """Say whether a radiated power is an input, such as a measured EIRP, and not a result."""
    inputs = [value.column for value in row.cells.used.values()]
    beside = any(each.role == column.role for each in inputs)
    return beside or column.says("measure")


def printed_value(cells: RowCells, column: Column) -> Printed | None:
    """Read a printed result, or give None unless it is a plain number with a known unit."""
    match = re.fullmatch(rf"({NUMBER}) ?([^\d]*2?)", normal(cells.text(column)[:60]))
    own = match and match[2] and unit_in(f"({match[2]})", column.role)
    if not match or (match[2] and own in ("", "fraction")):
        return None
    unit = own or column.unit or ("" if column.role.units else "fraction")
    shown, half = half_step(match[1], cells.mark_of(column))
    if not (1e-30 < half < 1e30 and unit and abs(shown) < 1e30):
        return None
    decimals = max(0, round(-math.log10(2 * half)))
    if column.role in _LIMITS and half >= 0.5:
        half = min(half, abs(shown) * _WHOLE_LIMIT)
    below = 2 * half if column.role is ColumnRole.MIN_DISTANCE else half  # distances round up
    value, low, high = (_linear(each, unit) for each in (shown, shown - below, shown + half))
    named = populations_in(f"{column.words} {cells.label(ColumnRole.POPULATION)}")
    return Printed(column, "", named[0] if named else None, shown, unit, value, low, high, decimals)


def result_columns(row: SheetRow) -> list[Column]:
    inputs = [value.column for value in row.cells.used.values()]
    return [
        column
        for column in row.cells.filled(*PRINTED)
        if column not in inputs and not (column.role in RADIATED and _is_input_too(row, column))
    ]


def printed_values(row: SheetRow) -> Iterator[Printed]:
    return filter(None, (printed_value(row.cells, column) for column in result_columns(row)))
