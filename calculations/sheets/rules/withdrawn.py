"""These rules deal with what is hidden or struck through, and with modes that do not exist."""

import re

from ...engine import units
from ..asking import Spot, key_for
from ..edits import LeaveOut, Recast, Write
from ..grid import Line
from ..roles import FAR_FIELD, GAINS, POWER_ROLES, ColumnRole
from ..tables import Column, SheetTable
from ..values import holds_value, is_nothing, without_footnote
from .empty_cells import is_close
from .proposals import Ask, Change, Choice, Note, Proposals
from .rule import Example, TableContext, rule

CREDITS = (
    ColumnRole.LOSS,
    ColumnRole.DUTY,
    ColumnRole.DUTY_REASON,
    ColumnRole.NEAR_FIELD_REASON,
    ColumnRole.EVALUATED,
    ColumnRole.SAR,
    ColumnRole.NOT_IN,
)


def is_struck(line: Line, column: Column) -> bool:
    """Say whether the cell's value is. An earlier rule may have dropped the words around it."""
    cell = line.at(column.position)
    old, new = (re.findall(r"\d[\d.,]*", text)[:1] for text in (cell.struck, cell.text))
    return bool(cell.struck) and (without_footnote(cell.struck) == cell.text or old == new != [])


def _has_a_struck_heading(context: TableContext, column: Column) -> bool:
    lines = (line for grid in context.document.grids for line in grid.lines)
    struck = (c for line in lines for c in line.cells if c.struck and c.struck == c.text)
    place = str(column.place)
    return any(str(cell.at) == place for cell in struck)


def _ask_about_row(table: SheetTable, line: Line, key: str, state: str) -> Ask:
    choices = {
        "read": Choice("Yes, read such rows."),
        "leave-out": Choice("No, they are withdrawn.", LeaveOut([line], f"It is {state}")),
    }
    return Ask(key, Spot(table, line=line), f"This row is {state}. Does it still count?", choices)


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)", "{2412}|{20}|{3}", asks="hidden-rows"))
def hidden_rows(context: TableContext) -> Proposals:
    for line in [each for each in context.table.lines if each.is_hidden]:
        yield _ask_about_row(context.table, line, "hidden-rows", "hidden")


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)", "2412|~20~|3", asks="struck-rows"))
def struck_rows(context: TableContext) -> Proposals:
    table = context.table
    inputs = table.having(*POWER_ROLES, ColumnRole.OTHER_POWER, ColumnRole.FREQUENCY, *GAINS)
    for line in list(table.lines):
        if any(is_struck(line, column) for column in inputs):
            yield _ask_about_row(table, line, "struck-rows", "struck through")
    for line in table.lines:
        for column in table.columns:
            if (cell := line.at(column.position)).struck and not is_struck(line, column):
                old, new = cell.struck[:40], cell.text[:40]
                yield Note(f"{cell.at}: “{old}” is struck through; “{new}” is read.")


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)", "2412|20|3", "5180|N/A|3", dbm=[23]))
def rows_without_a_power(context: TableContext) -> Proposals:
    table = context.table
    lines = [line for line in table.lines if _has_no_power(table, line)]
    yield Change("It has no power.", LeaveOut(lines, "It has no power"))


def _has_no_power(table: SheetTable, line: Line) -> bool:
    """Say whether the power is a dash or N/A. An empty cell may be an oversight."""
    powers = [column.text(line) for column in table.having(*POWER_ROLES, ColumnRole.OTHER_POWER)]
    results = (column.text(line) for column in table.having(*FAR_FIELD, ColumnRole.RATIO))
    return any(powers) and all(map(is_nothing, powers)) and not any(map(holds_value, results))


@rule(
    Example("f (MHz)|P (dBm)|Gain (dBi)|Duty (%)", "2412|20|3|{10}", dbm=[23], asks="hidden-duty")
)
def hidden_credits(context: TableContext) -> Proposals:
    table = context.table
    for column in table.open_to_doubt(ColumnRole.DUTY, ColumnRole.LOSS, ColumnRole.DISTANCE):
        if not any(line.at(column.position).is_hidden for line in table.lines):
            continue
        choices = {
            "leave-out": Choice("No, leave it out.", Recast(column, ColumnRole.NONE)),
            "read": Choice("Yes, read it."),
        }
        if (
            column.role is ColumnRole.DISTANCE
            and min(table.values(column), default=0) < units.MOBILE_CM
        ):
            choices = dict(reversed(choices.items()))
        key, text = key_for("hidden", column.heading), "This column is hidden. Does it count?"
        yield Ask(key, Spot(table, column), text, choices, as_printed="read")


@rule(Example("f (MHz)|P (dBm)|Cable Loss (dB)|Gain (dBi)", "2412|20|~3~|0", dbm=[20]))
def struck_credits(context: TableContext) -> Proposals:
    """What lowers a row's exposure, and is struck through, was withdrawn."""
    table = context.table
    for column in table.having(*CREDITS, ColumnRole.DISTANCE):
        is_withdrawn = not column.is_chosen and _has_a_struck_heading(context, column)
        filled = (each for each in table.lines if column.text(each))
        for line in (each for each in filled if is_withdrawn or is_struck(each, column)):
            cell, text = line.at(column.position), ""
            if column.role is ColumnRole.DISTANCE:
                if is_close(cell.text, column):
                    continue
                text = f"{units.MOBILE_CM} cm"
            instead = f"{text} is used" if text else "it is not used"
            what = f"“{column.heading}”" if is_withdrawn else f"{cell.at}: “{cell.text[:40]}”"
            reason = f"{what} is struck through, so {instead}."
            yield Change(reason, Write(line, column, text), is_noted=True)
