"""The reader's promise: nothing lowers a result unseen.

The runner keeps it after the rules have run, so no rule can get round it.
"""

import re
from collections.abc import Collection

from ..asking import Spot, key_for
from ..edits import Assume, Edit, Recast, Write, edited
from ..roles import ColumnRole
from ..tables import Column, SheetTable
from .proposals import Ask, Change, Choice, Proposals, choice_that_fits
from .rule import TableContext

_CABLE = {
    "cable",
    "cables",
    "coax",
    "coaxial",
    "feeder",
    "feed",
    "feedline",
    "line",
    "connector",
    "connectors",
    "insertion",
}
_BESIDE_A_CABLE = {
    "loss",
    "losses",
    "db",
    "in",
    "of",
    "and",
    "the",
    "total",
    "rf",
    "tx",
    "transmission",
    "antenna",
    "ant",
    "chain",
    "min",
    "minimum",
}
_LOSS_WORDS = r"\bloss|attenu|reduc|back.?off|shield|isolation"


def is_on_the_short_list(column: Column) -> bool:
    """Say whether its heading names a duty cycle, or a loss in the line to the antenna alone."""
    if column.role is ColumnRole.DUTY:
        return column.says(r"\bduty\b")
    words = set(re.findall(r"[^\W\d_]+", column.words))
    return bool(words & _CABLE) and words <= _CABLE | _BESIDE_A_CABLE


def keep_the_promise(context: TableContext, answered: Collection[int]) -> Proposals:
    """Ask about every credit and every column in dB that is not accounted for.

    `answered` are the positions of the columns that a question has dealt with.
    """
    table = context.table
    for column in list(table.columns):
        if column.is_chosen or column.position in answered or not any(table.values(column)):
            continue
        if column.role.lowers_exposure and not is_on_the_short_list(column):
            yield _justify(context, column)
        elif column.unit == "dB" and not column.is_known:
            yield _ask_about_decibels(table, column)


def _justify(context: TableContext, column: Column) -> Change | Ask:
    table, ignore, keep = (
        context.table,
        Recast(column, ColumnRole.NONE),
        Recast(column, column.role),
    )
    if context.confirms(table) and not context.confirms(edited(table, ignore)):
        reason = f"“{column.heading}” is taken off the power, as the printed results show."
        return Change(reason, keep, is_noted=True)
    choices = {
        "ignore": Choice("No: leave it out.", ignore),
        "subtract": Choice("Yes, it lies between the transmitter and the antenna.", keep),
    }
    return Ask(
        key_for("loss", column.heading),
        Spot(table, column),
        "Only a loss before the antenna lowers the exposure. Is this one?",
        choices,
        as_printed=choice_that_fits(table, choices),
    )


def _ask_about_decibels(table: SheetTable, column: Column) -> Ask:
    add = Choice(
        "A tolerance or another gain in dB: add it.", Recast(column, ColumnRole.ADDITION, "dB")
    )
    left_out: list[Edit] = [Recast(column, ColumnRole.NONE)]
    if column.says(r"\bgain\b|toler"):
        left_out.append(Assume(column, "It is not added to the power. Does it raise the exposure?"))
    dismiss = Choice("It has no bearing on exposure: leave it out.", *left_out)
    subtract = Choice(
        "A loss between the transmitter and the antenna: subtract it.",
        *without_signs(table, column),
        Recast(column, ColumnRole.LOSS, "dB"),
    )
    choices = {"addition": add, "dismiss": dismiss, "loss": subtract}
    if max(table.values(column)) <= 0 or column.says(_LOSS_WORDS):
        choices = {"dismiss": dismiss} | choices
    return Ask(
        key_for("column", column.heading or column.letter),
        Spot(table, column),
        "Its decibels were not understood, and could change the exposure. What are they?",
        choices,
        as_printed=choice_that_fits(table, {"dismiss": dismiss} | choices) or "dismiss",
    )


def without_signs(table: SheetTable, column: Column) -> list[Write]:
    cells = ((line, line.at(column.position)) for line in table.lines if column.number(line))
    return [Write(line, column, cell.text.lstrip("-−– "), cell.is_number) for line, cell in cells]
