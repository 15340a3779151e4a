"""These rules fill empty cells that mean "as above", as a merged cell's rows do in CSV."""

from typing import Literal

from ...engine import units
from ...parsing import quantities
from ...parsing.numbers import Unreadable
from ..asking import Spot, key_for
from ..band_names import is_same_band
from ..edits import Write
from ..grid import Line
from ..roles import CONDUCTED, GAINS, TUNE_UPS, ColumnRole
from ..tables import Column, SheetTable, bare_number
from ..values import MOST_TOLERANCE_DB, is_nothing
from .proposals import Ask, Change, Choice, Note, Proposals
from .rule import Example, TableContext, rule

# Labels and frequencies come first, since the others depend on them. A loss is not among them:
# left empty it is 0 dB, which is the cautious reading.
_NAMING = (ColumnRole.BAND, ColumnRole.MODE, ColumnRole.FREQUENCY)
_FILLED = (
    *_NAMING,
    ColumnRole.RADIO,
    *GAINS,
    ColumnRole.TOLERANCE,
    ColumnRole.DISTANCE,
    ColumnRole.CHAIN_COUNT,
    ColumnRole.FIELD_DISTANCE,
    *TUNE_UPS,
)


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)", "2412|20|3", "2437|19|", dbm=[23, 22]))
def empty_as_above(context: TableContext) -> Proposals:
    table = context.table
    for column in (each for role in _FILLED for each in table.open_to_doubt(role)):
        for above, line in zip([context.line_before, *table.lines], table.lines, strict=False):
            if column.text(line) or above is None or is_nothing(column.text(above)):
                continue
            source, meaning = above.at(column.position), _meaning(table, column, line, above)
            edit = Write(line, column, source.text, source.is_number)
            if meaning == "above":
                yield Change("An empty cell repeats the cell above it.", edit)
            elif meaning == "unclear":
                yield _ask(table, edit)
            if column.text(line) and column.role.units:
                yield Note(f"Where “{column.heading}” is empty, the value above is used.")


def _meaning(
    table: SheetTable, column: Column, line: Line, above: Line
) -> Literal["above", "empty", "unclear"]:
    role, value = column.role, column.text(above)

    def is_typed(*roles: ColumnRole) -> bool:
        return any(each.text(line) for each in table.having(*roles))

    if role in _NAMING:
        is_new_section = table.sections.get(line.number) != table.sections.get(above.number)
        is_new = is_typed(role) or is_new_section or not is_same_band(table, line, above, role)
        return "empty" if is_new else "above"
    if role in (ColumnRole.TOLERANCE, ColumnRole.FIELD_DISTANCE):
        return "above"
    is_same = is_same_band(table, line, above)
    if role is ColumnRole.CHAIN_COUNT:
        return "above" if is_same else "empty"
    if role in GAINS:
        # This row uses another antenna, or has a radiated power that needs none.
        if is_typed(*GAINS) or not is_typed(*CONDUCTED):
            return "empty"
        return "above" if is_same else "unclear"
    if column.chain:
        return "empty"  # this row does not use that chain
    if role is ColumnRole.DISTANCE and is_close(value, column):
        return "above"
    if role in TUNE_UPS and is_same and _is_near_measured(table, line, value, column):
        return "above"
    return "unclear"


def _ask(table: SheetTable, edit: Write) -> Ask:
    choices = {
        "above": Choice(f"It is as above: “{edit.text[:40]}”.", edit),
        "empty": Choice("It is really empty."),
    }
    if edit.column.role in (ColumnRole.RADIO, ColumnRole.DISTANCE):
        choices = dict(reversed(choices.items()))
    key, spot = key_for("blank", edit.column.heading), Spot(table, edit.column, edit.line)
    text = "This cell is empty. Does that mean “as above”?"
    return Ask(key, spot, text, choices, as_printed="above")


def is_close(text: str, column: Column) -> bool:
    try:
        return quantities.distance_cm(text, column.unit or "cm") <= units.MOBILE_CM
    except Unreadable:
        return True  # it is refused by name in the row above


def _is_near_measured(table: SheetTable, line: Line, tune_up: str, column: Column) -> bool:
    others = [
        each
        for each in table.having(ColumnRole.POWER, ColumnRole.MEASURED)
        if each.unit == column.unit
    ]
    found = [value for each in others if (value := each.number(line)) is not None]
    if column.unit != "dBm" or not found:
        return bool(found)
    return (bare_number(tune_up) or 0) - max(found) < MOST_TOLERANCE_DB


@rule(
    Example(
        "f (MHz)|P (dBm)|Gain (dBi)|Extra (dB)",
        "2412|20|0|2",
        "2437|20|0|",
        dbm=[22, 22],
        asks="column-extra-db",
    )
)
def empty_additions(context: TableContext) -> Proposals:
    """A column is known as an addition only after its question, and may be merged like any."""
    table = context.table
    for column in (each for each in table.having(ColumnRole.ADDITION) if each.place):
        for above, line in zip(table.lines, table.lines[1:], strict=False):
            if not column.text(line) and column.number(above):
                cell = above.at(column.position)
                reason = f"Where “{column.heading}” is empty, the value above is used."
                yield Change(reason, Write(line, column, cell.text, cell.is_number), is_noted=True)
