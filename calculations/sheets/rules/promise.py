"""Keeps the reader's promise that nothing lowers a result unseen."""

import re
from collections.abc import Collection

from ...engine import units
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
_BESIDE_A_DUTY = {
    "duty", "cycle", "factor", "ratio", "fraction", "percent", "numeric", "linear", "db", "dc", "d",
    "x", "in", "of", "the", "on", "tx", "transmit", "transmitter", "transmission", "uplink", "ul",
    "max", "maximum", "worst", "case", "source", "based", "time", "frame", "operating", "declared",
}  # fmt: skip
LOSS_WORDS = r"\bloss|attenu|reduc|back.?off|shield|isolation"


def is_on_the_short_list(column: Column) -> bool:
    """Say whether its heading names a duty cycle, or a loss in the line to the antenna alone."""
    words = set(re.findall(r"[^\W\d_]+", column.words))
    if column.role is ColumnRole.DUTY:
        return "duty" in words and words <= _BESIDE_A_DUTY
    return bool(words & _CABLE) and words <= _CABLE | _BESIDE_A_CABLE


def keep_the_promise(context: TableContext, answered: Collection[int]) -> Proposals:
    """Ask about every credit and every column in dB that is not accounted for.

    `answered` are the positions of the columns that a question has dealt with.
    """
    table = context.table
    for column in list(table.columns):
        has_numbers = any(re.search("[1-9]", text) for text in table.texts(column))
        if column.is_chosen or column.position in answered or not has_numbers:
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
        doubt = "The results take it off. Does it lie before the antenna?"
        doubts = (
            [Assume(column, doubt, max(table.values(column)))]
            if column.role is ColumnRole.LOSS
            else []
        )
        return Change(reason, keep, *doubts, is_noted=True)
    text = "Only a loss before the antenna lowers the exposure. Is this one?"
    yes = "Yes, it lies between the transmitter and the antenna."
    if column.role is ColumnRole.DUTY:
        text = "Only the highest duty cycle of the transmitter lowers the exposure. Is this it?"
        yes = "Yes, it is never on for longer."
    choices = {"ignore": Choice("No: leave it out.", ignore), "subtract": Choice(yes, keep)}
    return Ask(
        key_for("loss", column.heading),
        Spot(table, column),
        text,
        choices,
        as_printed=choice_that_fits(table, choices),
    )


def _ask_about_decibels(table: SheetTable, column: Column) -> Ask:
    add = Choice(
        "A tolerance or another gain: add it.",
        *_into_decibels(table, column),
        Recast(column, ColumnRole.ADDITION, "dB"),
    )
    may_raise = max(table.values(column), default=1) > 0 and not column.says(LOSS_WORDS)
    left_out: list[Edit] = [Recast(column, ColumnRole.NONE)]
    if may_raise:
        doubt = "It is not added to the power. Does it raise the exposure?"
        left_out.append(Assume(column, doubt, max(table.values(column), default=0)))
    dismiss = Choice("It has no bearing on exposure: leave it out.", *left_out)
    subtract = Choice(
        "A loss between the transmitter and the antenna: subtract it.",
        *without_signs(table, column),
        Recast(column, ColumnRole.LOSS, "dB"),
    )
    choices = {"addition": add, "dismiss": dismiss, "loss": subtract}
    if not may_raise:
        choices = {"dismiss": dismiss} | choices
    return Ask(
        key_for("column", column.heading or column.letter),
        Spot(table, column),
        "Its decibels were not understood, and could change the exposure. What are they?",
        choices,
        as_printed=choice_that_fits(table, {"dismiss": dismiss} | choices) or "dismiss",
    )


def _into_decibels(table: SheetTable, column: Column) -> list[Write]:
    """Convert a gain that is headed as a plain factor, or in percent."""
    if column.says(r"\bdb") or not column.says("%|numeric|linear"):
        return []
    numbers = ((line, column.number(line) or 0) for line in table.lines)
    factors = ((line, 1 + n / 100 if column.says("%") else n) for line, n in numbers if n > 0)
    return [Write(line, column, f"{units.to_db(each):.4f}", True) for line, each in factors]


def without_signs(table: SheetTable, column: Column) -> list[Write]:
    cells = ((line, line.at(column.position)) for line in table.lines if column.number(line))
    return [Write(line, column, cell.text.lstrip("-−– "), cell.is_number) for line, cell in cells]
