"""The results that a row prints, each with the interval that its rounding allows."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..engine import units
from ..engine.rules.model import Population
from ..parsing import quantities
from ..parsing.numbers import NUMBER, normal
from .cells import half_step
from .headings import DENSITY_UNITS, RADIATED, ROLES, rules_in, unit_in
from .rows import SheetRow
from .tables import Column

PRINTED = (
    *RADIATED, "density", "limit", "ratio", "min_distance", "e_field", "e_limit", "compared",
    "threshold", "test_value", "test_limit", "total",
)  # fmt: skip
_POPULATIONS: dict[Population, str] = {
    "general": "general|public|uncontrolled",
    "occupational": "occupational|worker|controlled",
}
_WHOLE_LIMIT = 0.1  # a limit printed as "1" is not a rounded 0.61


class Printed(NamedTuple):
    """A printed result. `value`, `low` and `high` are linear, in mW, W/m², cm or as a ratio."""

    column: Column
    rule: str
    population: Population | None  # if its heading names one
    shown: float
    unit: str
    value: float
    low: float
    high: float


def _linear(value: float, unit: str) -> float:
    if unit in quantities.DECIBEL_POWER_UNITS:
        return units.from_db(min(value + float(quantities.DECIBEL_POWER_UNITS[unit]), 999))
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
    return float((scales | {"%": 0.01, "fraction": 1, "V/m": 1})[unit])


def _is_input_too(row: SheetRow, column: Column) -> bool:
    """A measured EIRP, or a lower one beside the maximum, is no result of the row's arithmetic."""
    inputs = [value.column for value in row.cells.used.values()]
    beside = any((each.role, each.unit) == (column.role, column.unit) for each in inputs)
    return beside or column.says("measure")


def printed_value(row: SheetRow, column: Column) -> Printed | None:
    """None unless the cell is a plain number whose unit is known."""
    cells = row.cells
    match = re.fullmatch(rf"({NUMBER}) ?([^\d]*2?)", normal(cells.text(column)[:60]))
    if not match or (match[2] and not (unit_in(match[2], column.role) or match[2] == "%")):
        return None
    unit = (match[2] and unit_in(match[2], column.role)) or column.unit
    unit = unit or ("" if ROLES[column.role].units else "fraction")
    shown, half = half_step(match[1], cells.mark_of(column))
    if not (half and unit and math.isfinite(shown)):
        return None
    if column.role in ("limit", "e_limit", "threshold") and half >= 0.5:
        half = min(half, abs(shown) * _WHOLE_LIMIT)
    below = 2 * half if column.role == "min_distance" else half  # distances round up
    values = (_linear(each, unit) for each in (shown, shown - below, shown + half))
    words = f"{column.words} {cells.label('population').lower()}"
    population = next(
        (name for name, named in _POPULATIONS.items() if re.search(named, words)), None
    )
    return Printed(column, "", population, shown, unit, *values)


def result_columns(row: SheetRow) -> list[Column]:
    inputs = [value.column for value in row.cells.used.values()]
    return [
        column
        for column in row.cells.filled(*PRINTED)
        if column not in inputs and not (column.role in RADIATED and _is_input_too(row, column))
    ]


def printed_values(row: SheetRow) -> Iterator[Printed]:
    return filter(None, (printed_value(row, column) for column in result_columns(row)))


def printed_in(row: SheetRow, rules: Sequence[str], notes: list[str]) -> Iterator[Printed]:
    for column in result_columns(row):
        if column.role not in (*RADIATED, "density", "limit", "ratio", "min_distance"):
            continue
        if column.role == "ratio" and row.cells.table.having("threshold"):
            notes.append(f"Not checked: “{column.heading}”, which may be a ratio to a threshold.")
        elif found := printed_value(row, column):
            named = rules_in(column.heading) or list(rules)
            yield found._replace(rule=next((each for each in rules if each in named), named[0]))
        else:
            notes.append(f"Not checked: {row.cells.error(column, 'is not a plain number')}.")
