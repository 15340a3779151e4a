"""These rules find the antenna gain of rows that have a conducted power and no gain."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ...parsing import quantities
from ...parsing.numbers import written
from ..asking import Blank, Spot, key_for
from ..band_names import is_coil
from ..edits import Edit, GoWithoutGain, LeaveOut, Recast, Wait, Write, edited
from ..grid import Line
from ..roles import CONDUCTED, FAR_FIELD, GAINS, RADIATED, TUNE_UPS, ColumnRole
from ..running_text.facts import Fact
from ..tables import Column, SheetTable
from ..values import SAME_DB
from .proposals import Ask, Change, Choice, Either, Proposals, Typed
from .rule import Example, TableContext, rule
from .stated_values import set_value, take_stated

_in_dbi = partial(quantities.gain_dbi, unit="dBi")
_GAIN = Blank("the highest gain in dBi", "3", _in_dbi)


def _without_gain(table: SheetTable) -> list[Line]:
    conducted = (line for line in table.lines if table.has(line, *CONDUCTED))
    lines = (line for line in conducted if not table.has(line, *GAINS))
    return [line for line in lines if not _is_radiated(table, line) and not is_coil(table, line)]


def _is_radiated(table: SheetTable, line: Line) -> bool:
    """Say whether the row needs no gain: its power is radiated, with no tune-up above it."""
    if any("rp" in column.text(line).lower() for column in table.having(*CONDUCTED)):
        return True
    radiated = [c for c in table.having(*RADIATED, ColumnRole.FIELD) if c.number(line) is not None]
    if not radiated or table.having(*GAINS):
        return False
    levels = [
        c.number(line) or 0 for c in radiated if c.unit == "dBm" or c.role is ColumnRole.FIELD
    ]
    tune_ups = (c.number(line) for c in table.having(*TUNE_UPS) if c.unit == "dBm")
    return not levels or all(top is None or top <= max(levels) + SAME_DB for top in tune_ups)


@rule(Example("Antenna gain: 3 dBi", "f (MHz)|P (dBm)", "2412|20", dbm=[23]))
def stated_gain(context: TableContext) -> Proposals:
    if not context.table.having(*GAINS):
        yield from take_stated(context, "gain", _without_gain(context.table), far=True)


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)", "2412|20|N/A", asks="gain-c2"))
def empty_gain_cells(context: TableContext) -> Proposals:
    table = context.table
    for column in table.having(*GAINS)[:1]:
        for line in _without_gain(table):
            shown = f"“{column.text(line)}”" if column.text(line) else "empty"
            yield Ask(
                key_for("gain", table.address(column, line)),
                Spot(table, column, line),
                f"It is {shown}, and the antenna gain is needed. What is it?",
                typed=Typed(_GAIN, partial(_into_the_cell, line, column)),
                meanwhile=[Wait([line])],
            )


def _into_the_cell(line: Line, column: Column, answer: str) -> list[Edit]:
    return [Write(line, column, f"{written(_in_dbi(answer))} dBi", is_number=True)]


@rule(Example("f (MHz)|P (dBm)", "2412|20", asks="gain"))
def no_gain_at_all(context: TableContext) -> Proposals:
    table = context.table
    if table.having(*GAINS) or not (lines := _without_gain(table)):
        return
    as_eirp = (
        Recast(
            each,
            ColumnRole.AVERAGED_EIRP if each.role is ColumnRole.AVERAGED_POWER else ColumnRole.EIRP,
        )
        for each in table.having(*CONDUCTED)
    )
    choices = {"eirp": Choice("None: the power is an EIRP already.", *as_eirp)}
    if context.is_among_others:
        leave_out = LeaveOut(lines, "It has no antenna gain")
        choices["leave-out"] = Choice("Leave these rows out.", leave_out)
    ask = Ask(
        "gain",
        Spot(table),
        "No antenna gain is given. What is it?",
        choices,
        typed=Typed(_GAIN, lambda answer: [set_value("gain", _in_dbi(answer), lines)]),
        meanwhile=[Wait(lines)],
    )
    yield Either(for_import=ask, for_audit=_go_without(context, lines, ask))


def _go_without(context: TableContext, lines: list[Line], ask: Ask) -> Change | Ask:
    table, no_gain = context.table, set_value("gain", 0, lines)
    reason = f"{table.name} has no antenna gain, and is checked without one."
    if context.confirms(edited(table, no_gain)):
        return Change(reason, no_gain, is_noted=True)
    if not table.having(*FAR_FIELD, ColumnRole.RATIO, ColumnRole.MIN_DISTANCE):
        return Change(reason, no_gain, GoWithoutGain(), is_noted=True)
    return replace(ask, meanwhile=[no_gain, GoWithoutGain()])


@rule(Example("Antenna gain: 3 dBi", "f (MHz)|P (dBm)|Gain", "2412|20|2.00", dbm=[23.01]))
def gain_unit_from_the_description(context: TableContext) -> Proposals:
    """A column repeats a declared gain: in dBi, or as a factor, whatever its heading says."""
    table = context.table
    declared = [each for each in context.document.facts if each.kind == "gain"]
    for column in table.open_to_doubt(ColumnRole.GAIN) if declared else ():
        values = table.values(column)
        as_dbi = _repeated(values, declared, lambda dbi: dbi)
        as_factor = _repeated(values, declared, quantities.from_any_db)
        if column.unit == "dBi" and not context.confirms(table):
            # Under "dBi", it is a factor only if that gives more gain.
            is_more = all(quantities.from_any_db(value) < value for value in values)
            unit, source = "numeric", as_factor if is_more and not as_dbi else None
        elif not column.unit and not (as_dbi and as_factor):
            unit, source = "dBi" if as_dbi else "numeric", as_dbi or as_factor
        else:
            continue
        if source:
            how = "in dBi" if unit == "dBi" else "as a plain factor"
            reason = f"“{column.heading}” is read {how}, which agrees with {source.place}:"
            yield Change(
                f"{reason} {source.quoted}.", Recast(column, ColumnRole.GAIN, unit), is_noted=True
            )


def _repeated(
    values: list[float], declared: list[Fact], written_as: Callable[[float], float]
) -> Fact | None:
    """Find a declared gain, if each value repeats one."""
    found = [
        next((f for f in declared if math.isclose(written_as(f.value), v, rel_tol=0.006)), None)
        for v in set(values)
    ]
    return found[0] if found and all(found) else None
