"""These rules settle the columns whose heading names no unit, or two."""

import re
from itertools import product

from ...parsing.numbers import normal
from .. import self_check
from ..asking import Spot, key_for
from ..edits import Recast, edited
from ..headings import units_in
from ..roles import CONDUCTED, GAINS, RADIATED, ColumnRole
from ..tables import Column, SheetTable
from .proposals import Ask, Change, Choice, Either, Proposal, Proposals
from .rule import Example, TableContext, rule

_POWERS = (*CONDUCTED, *RADIATED)
_UNITS: dict[ColumnRole, tuple[str, ...]] = {
    **dict.fromkeys(_POWERS, ("dBm", "mW", "W")),
    **dict.fromkeys(GAINS, ("dBi", "numeric", "dBd")),
    **dict.fromkeys((ColumnRole.DISTANCE, ColumnRole.FIELD_DISTANCE), ("cm", "mm", "m")),
    ColumnRole.DENSITY: ("mW/cm²", "W/m²"),
}
_WORDS = {"numeric": "A plain factor (numeric)"}
_MOST_TRIED = 3  # columns at once


def _lacks_unit(table: SheetTable, column: Column) -> bool:
    bare = (re.fullmatch(r"[\d\s.,±+~/-]+(e-?\d+)?", normal(text)) for text in table.texts(column))
    return not column.unit and any(bare)


def _possible(table: SheetTable, column: Column) -> list[str]:
    usual = _UNITS[column.role]
    named = [unit for unit in usual if unit in units_in(column.heading)]
    is_decibels = column.says(r"\bdb\b") or min(table.values(column), default=1) <= 0
    if column.role in (*_POWERS, *GAINS) and is_decibels and len(named) < 2:
        return [unit for unit in usual if unit.startswith("dB")]
    return named if len(named) > 1 else list(usual)


def _in(column: Column, unit: str) -> Recast:
    return Recast(column, column.role, unit)


@rule(Example("f (MHz)|Power|Gain (dBi)|Density (mW/cm2)", "2412|100|0|0.0199", dbm=[20]))
def missing_units(context: TableContext) -> Proposals:
    table = context.table
    columns = [each for each in table.open_to_doubt(*_UNITS) if _lacks_unit(table, each)]
    possible = [_possible(table, column) for column in columns]
    tried = product(*possible) if 0 < len(columns) <= _MOST_TRIED else ()
    confirmed = [u for u in tried if context.confirms(edited(table, *map(_in, columns, u)))]
    usual = [_in(column, units[0]) for column, units in zip(columns, possible, strict=True)]
    for index, column in enumerate(columns):
        # The columns that are still to be settled stand in with their usual units.
        exposures = {
            unit: self_check.exposure(edited(table, *usual[index + 1 :], _in(column, unit)))
            for unit in possible[index]
        }
        fitting = {units[index] for units in confirmed}
        cautious_first = sorted(exposures, key=lambda unit: -exposures[unit])
        yield _settle(table, column, cautious_first, fitting.pop() if len(fitting) == 1 else "")


def _settle(table: SheetTable, column: Column, units: list[str], confirmed: str) -> Proposal:
    text = "Its unit is not clear. Which is it?"
    if confirmed:
        text += f" The printed results were worked in {confirmed}."
    choices = {unit: Choice(_WORDS.get(unit, unit), _in(column, unit)) for unit in units}
    ask = Ask(key_for("unit", column.heading), Spot(table, column), text, choices)
    if not confirmed:
        # A density is only a result, which an import can do without.
        return Either(None, ask) if column.role is ColumnRole.DENSITY else ask
    reason = f"“{column.heading}” is read in {confirmed}, which gives the printed results."
    taken = Change(reason, _in(column, confirmed), is_noted=True)
    # Labs do take dBi for a factor, so a lower gain is not believed unasked.
    higher = [unit for unit in units[: units.index(confirmed)] if unit != "dBd"]
    return Either(ask, taken) if column.role in GAINS and higher else taken
