"""A loss lowers exposure, so it is taken off only if it is plainly in the product's own cable."""

from ...engine import bounds
from .. import self_check
from ..asking import Spot, key_for
from ..edits import Recast, edited
from ..headings import AFTER_LOSS, understand
from ..roles import CONDUCTED, ColumnRole
from ..tables import Column, SheetTable
from .promise import is_on_the_short_list, without_signs
from .proposals import Ask, Change, Choice, Proposals, choice_that_fits
from .related_columns import levels_apart_by
from .rule import Example, TableContext, rule

_OF_A_TEST = r"test|measur|offset|attenuat|path"


def _may_be_a_reading(power: Column) -> bool:
    is_unnamed = understand(power.heading).role is ColumnRole.OTHER_POWER and not power.is_chosen
    return power.role is ColumnRole.MEASURED or is_unnamed


def _is_doubtful(table: SheetTable, column: Column) -> bool:
    if min(table.values(column), default=0) < 0 or column.says(_OF_A_TEST):
        return True
    is_measured = all(map(_may_be_a_reading, table.having(*CONDUCTED)))
    is_plain = not (is_measured or table.notes_say(r"\bloss")) or column.says("feed|antenna")
    return any(table.values(column)) and not is_plain and not self_check.reproduces(table)


@rule(
    Example(
        "f (MHz)|Measured Power (dBm)|Cable Loss (dB)|Gain (dBi)",
        "2412|20|1|0",
        dbm=[21],
        asks="loss-cable-loss-db",
    )
)
def loss_of_a_test_cable(context: TableContext) -> Proposals:
    table, powers = context.table, context.table.having(*CONDUCTED)
    is_read_off = all(each.says(r"reading|meter|analy[sz]er") for each in powers)
    attenuators = [
        c for c in table.open_to_doubt(ColumnRole.NONE) if is_read_off and c.says("attenuat")
    ]
    for column in (*table.open_to_doubt(ColumnRole.LOSS), *attenuators) if powers else ():
        lowest = min(table.values(column), default=0)
        if column.says("path") and lowest > bounds.TOLERANCE_DB[1]:
            yield Change("It is the loss through the air.", Recast(column, ColumnRole.NONE))
            continue
        is_a_cable = is_on_the_short_list(column) or column.says(rf"{_OF_A_TEST}|^(total )?loss")
        if column.role is ColumnRole.LOSS and levels_apart_by(table, column):
            continue
        if not is_a_cable or not (is_read_off or _is_doubtful(table, column)):
            continue
        text = "Whose loss is this?"
        choices = {
            "add": Choice(
                "A test cable's: add it to the power that was read off.",
                Recast(column, ColumnRole.ADDITION, "dB"),
            ),
            "ignore": Choice(
                "It is allowed for already: leave it out.", Recast(column, ColumnRole.NONE)
            ),
            "subtract": Choice(
                "The product's own cable: subtract it.", Recast(column, ColumnRole.LOSS, "dB")
            ),
        }
        if lowest < 0:
            text += " It is written as a negative number."
            yield Change("A loss is read without its minus sign.", *without_signs(table, column))
            if not is_read_off:
                del choices["add"]
        key, printed = key_for("loss", column.heading), choice_that_fits(table, choices)
        yield Ask(key, Spot(table, column), text, choices, as_printed=printed)


@rule(
    Example(
        "f (MHz)|P (dBm)|Cable Loss (dB)|Level (dBm)|Gain (dBi)",
        "2412|20|11|9|3",
        dbm=[23],
        asks="loss-cable-loss-db",
    )
)
def loss_between_two_levels(context: TableContext) -> Proposals:
    """A power less the loss gives a second level: a meter's reading, or the antenna's input."""
    table = context.table
    for column in table.open_to_doubt(ColumnRole.LOSS):
        for low, high in levels_apart_by(table, column)[:1]:
            if AFTER_LOSS.search(low.words) or self_check.reproduces(table):
                continue
            choices = {
                "ignore": Choice(
                    f"A test cable's: “{high.heading}” is the product's power.",
                    Recast(column, ColumnRole.NONE),
                ),
                "subtract": Choice(
                    f"The product's own cable: “{low.heading}” reaches the antenna.",
                    Recast(column, ColumnRole.LOSS),
                ),
            }
            key, printed = key_for("loss", column.heading), choice_that_fits(table, choices)
            yield Ask(key, Spot(table, column), "Whose loss is this?", choices, as_printed=printed)


@rule(
    Example(
        "f (MHz)|P (dBm)|Cable Loss (dB)|Gain (dBi)|Density (mW/cm2)",
        "2412|20|3|0|0.0199",
        dbm=[20],
    )
)
def credit_that_was_not_taken(context: TableContext) -> Proposals:
    """The printed results are higher than the reading gives, by just a loss or a duty cycle."""
    table = context.table
    credits = [each for each in table.open_to_doubt(*ColumnRole) if each.role.lowers_exposure]
    for column in credits if credits and self_check.higher_results(table) else ():
        tried = {ColumnRole.NONE: "not taken off"}
        if column.role is ColumnRole.LOSS:
            tried[ColumnRole.ADDITION] = "added to"
        for role, how in tried.items():
            if self_check.reproduces(edited(table, Recast(column, role))):
                reason = f"“{column.heading}” is {how} the power, as the printed results show."
                yield Change(reason, Recast(column, role), is_noted=True)
                return
