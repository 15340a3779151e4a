"""Columns whose heading names no unit, or two."""

import re
from itertools import product

from ..parsing.numbers import normal
from . import self_check
from .asking import Asker, Spot, key_for
from .headings import CONDUCTED, GAINS, RADIATED, units_in
from .tables import Column, SheetTable

_POWERS = (*CONDUCTED, *RADIATED)
_UNITS = {
    **dict.fromkeys(_POWERS, ("dBm", "mW", "W")),
    **dict.fromkeys(GAINS, ("dBi", "numeric", "dBd")),
    **dict.fromkeys(("distance", "field_distance"), ("cm", "mm", "m")),
    "density": ("mW/cm²", "W/m²"),
}
_WORDS = {"numeric": "A plain factor (numeric)"}
_MOST_TRIED = 3  # columns at once


def _choices(table: SheetTable, column: Column) -> list[str]:
    usual = _UNITS[column.role]
    named = [unit for unit in usual if unit in units_in(column.heading)]
    is_decibels = column.says(r"\bdb\b") or min(table.values(column), default=1) <= 0
    if column.role in (*_POWERS, *GAINS) and is_decibels and len(named) < 2:
        return [unit for unit in usual if unit.startswith("dB")]
    return named if len(named) > 1 else list(usual)


def settle_units(table: SheetTable, asker: Asker) -> None:
    columns = [
        column
        for column in table.open_to_doubt(*_UNITS)
        if not column.unit
        and any(
            re.fullmatch(r"[\d\s.,±+~/-]+(e-?\d+)?", normal(text)) for text in table.texts(column)
        )
    ]
    if not columns:
        return
    choices = [_choices(table, column) for column in columns]
    confirmed = []
    for chosen in product(*choices) if len(columns) <= _MOST_TRIED else ():
        with table.on_trial():
            for column, unit in zip(columns, chosen, strict=True):
                table.recast(column, column.role, unit)
            if self_check.reproduces(table, auditing=asker.auditing):
                confirmed.append(chosen)
    for column, units in zip(columns, choices, strict=True):
        table.recast(column, column.role, units[0])
    for index, (column, units) in enumerate(zip(columns, choices, strict=True)):
        units = sorted(units, key=lambda unit: -_exposure(table, column, unit))
        unit = confirmed[0][index] if len({each[index] for each in confirmed}) == 1 else ""
        # Labs do take dBi for a factor, so a lower gain is not believed unasked.
        lower = [each for each in units[: units.index(unit)] if each != "dBd"] if unit else []
        if unit and (asker.auditing or column.role not in GAINS or not lower):
            asker.note(f"“{column.heading}” is read in {unit}, which gives the printed results.")
        elif column.role == "density" and not asker.auditing:
            unit = ""  # it is only a result
        else:
            text = "Its unit is not clear. Which is it?"
            text += f" The printed results were worked in {unit}." * bool(unit)
            words = {each: _WORDS.get(each, each) for each in units}
            unit = asker.choose(key_for("unit", column.heading), Spot(table, column), text, words)
        table.recast(column, column.role, unit)


def _exposure(table: SheetTable, column: Column, unit: str) -> float:
    with table.on_trial():
        table.recast(column, column.role, unit)
        return self_check.exposure(table)
