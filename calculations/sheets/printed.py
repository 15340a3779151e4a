"""The results that a row prints, each with the interval that its rounding allows."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..engine import units
from ..engine.errors import refusal
from ..engine.rules.model import Population
from ..parsing import quantities
from ..parsing.numbers import NUMBER, normal
from .cells import half_step
from .headings import DENSITY_UNITS, RADIATED, rules_in, unit_in
from .rows import SheetRow
from .tables import Column

PRINTED = (*RADIATED, "density", "limit", "ratio", "min_distance")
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
    return float((scales | {"%": 0.01, "fraction": 1})[unit])


def _is_input_too(row: SheetRow, column: Column) -> bool:
    """A measured EIRP, or a lower one beside the maximum, is no result of the row's arithmetic."""
    inputs = [value.column for value in row.cells.used.values()]
    beside = any((each.role, each.unit) == (column.role, column.unit) for each in inputs)
    return beside or "measure" in column.heading.lower()


def printed_in(row: SheetRow, rules: Sequence[str], notes: list[str]) -> Iterator[Printed]:
    cells, inputs = row.cells, [value.column for value in row.cells.used.values()]
    densities = cells.table.having("density")
    for column in cells.filled(*PRINTED):
        heading = column.heading.lower()
        if column in inputs or (column.role in RADIATED and _is_input_too(row, column)):
            continue
        if column.role == "ratio" and any(
            "threshold" in c.heading.lower() for c in cells.table.columns
        ):
            notes.append(f"Not checked: “{column.heading}”, which may be a ratio to a threshold.")
            continue
        match = re.fullmatch(rf"({NUMBER}) ?([^\d]*2?)", normal(cells.text(column)))
        stated = match and match[2] and unit_in(match[2], column.role)
        unit = (
            stated
            or column.unit
            or (densities[0].unit if column.role == "limit" and len(densities) == 1 else "")
        )
        shown, half = half_step(match[1], cells.mark_of(column)) if match else (0, 0)
        if not half or not math.isfinite(shown):
            notes.append(f"Not checked: {cells.error(column, 'is not a plain number')}.")
        elif not unit:
            raise refusal(
                f"column {column.letter} ({column.heading}): has no unit. Put one in its heading"
            )
        else:
            if column.role == "limit" and half >= 0.5:
                half = min(half, shown * _WHOLE_LIMIT)
            below = 2 * half if column.role == "min_distance" else half  # distances round up
            named = rules_in(column.heading) or list(rules)
            rule = next((each for each in rules if each in named), named[0])
            values = (_linear(each, unit) for each in (shown, shown - below, shown + half))
            population = next(
                (name for name, words in _POPULATIONS.items() if re.search(words, heading)), None
            )
            yield Printed(column, rule, population, shown, unit, *values)
