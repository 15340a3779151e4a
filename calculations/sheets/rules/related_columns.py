"""These rules find columns that follow from others by arithmetic, whatever their headings say."""

import re
from collections.abc import Iterator
from itertools import pairwise, permutations

from ...parsing.quantities import LINEAR_POWER_UNITS
from ..asking import Spot, key_for
from ..edits import Assume, NameChain, Recast
from ..headings import AFTER_LOSS
from ..roles import CONDUCTED, GAINS, RADIATED, ColumnRole
from ..tables import Column, SheetTable
from ..twins import MOST_OF_THEM, share_of_twins
from .proposals import Ask, Change, Choice, Proposals
from .rule import Example, TableContext, rule

_POWERS = (*CONDUCTED, *RADIATED)
_ROUNDING_DB = 0.11


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)|G", "2412|20|3.00|1.995", reads={"G": ColumnRole.GAIN}))
def same_in_a_second_unit(context: TableContext) -> Proposals:
    table = context.table
    for column in (
        *table.open_to_doubt(*_POWERS, ColumnRole.OTHER_POWER, *GAINS),
        *table.unknown(),
    ):
        if found := next(_twins_of(table, column), None):
            other, unit = found
            is_a_chain = column.chain and column.role in (*_POWERS, ColumnRole.OTHER_POWER)
            role = column.role if is_a_chain or column.role in RADIATED else other.role
            yield Change(
                f"It holds “{other.heading}” once more, in another unit.",
                Recast(column, role, unit),
                NameChain(column, column.chain or other.chain),
            )


def _twins_of(table: SheetTable, column: Column) -> Iterator[tuple[Column, str]]:
    """Find the columns in decibels that this one repeats, the nearest first, and its own unit."""
    is_gain = column.role in GAINS or (not column.role and not column.unit)
    if is_gain and _may_fit_by_chance(table, column):
        return
    others = table.having(*GAINS) if is_gain else table.having(*_POWERS)
    decibels = [c for c in others if c.position != column.position and c.unit in ("dBm", "dBi")]
    units = [u for u in (["numeric"] if is_gain else ["mW", "W"]) if column.unit in ("", u)]
    needed = MOST_OF_THEM if column.unit else 0.99
    for other in sorted(decibels, key=lambda each: abs(column.position - 0.6 - each.position)):
        for unit in units:
            scale = float(LINEAR_POWER_UNITS.get(unit, 1))
            if share_of_twins(table, other, column, scale) > needed:
                yield other, unit


def _may_fit_by_chance(table: SheetTable, column: Column) -> bool:
    """Say whether the digits are too coarse to tell: 2 is a gain in dB, and 3 dBi as a factor."""
    is_a_factor = column.unit == "numeric" or (column.role in GAINS and not column.says(r"\bdb\b"))
    is_fine = any(re.search(r"[.,]\d+[1-9]", text) for text in table.texts(column))
    return not (is_a_factor or is_fine)


def levels_apart_by(table: SheetTable, column: Column) -> list[tuple[Column, Column]]:
    """Find the pairs of powers, the lower first, that differ by this column in every row."""
    levels = [
        each for each in table.having(*CONDUCTED, ColumnRole.OTHER_POWER) if each.unit == "dBm"
    ][:8]
    found = []
    for before, after in permutations(levels, 2):
        rows = table.pairs(before, column, after)
        adds_up = all(abs(low + abs(step) - high) < _ROUNDING_DB for low, step, high in rows)
        if adds_up and any(step for _, step, _ in rows):
            found.append((before, after))
    return found


@rule(
    Example(
        "f (MHz)|Reading (dBm)|Cable Loss (dB)|Power (dBm)|Gain (dBi)", "2412|9|11|20|3", dbm=[23]
    )
)
def correction_already_made(context: TableContext) -> Proposals:
    """A reading plus a test cable's loss, or plus a duty correction, gives another column."""
    table = context.table
    for column in (
        *table.open_to_doubt(ColumnRole.LOSS, ColumnRole.DUTY_CORRECTION),
        *table.unknown(),
    ):
        for before, after in levels_apart_by(table, column):
            may_reach_the_antenna = before.position > after.position or AFTER_LOSS.search(
                before.words
            )
            if column.role is ColumnRole.LOSS and may_reach_the_antenna:
                continue
            edits = [Recast(column, ColumnRole.NONE)]
            if before.role is ColumnRole.OTHER_POWER:
                edits.append(Recast(before, ColumnRole.NONE))
            if after.role is ColumnRole.OTHER_POWER:
                edits.append(
                    Recast(after, before.role if before.role.is_power else ColumnRole.POWER)
                )
            said = f"“{after.heading}” is “{before.heading}” plus “{column.heading}”."
            yield Change(said, *edits)


@rule(Example("f (MHz)|P (dBm)|P (mW)|Gain (dBi)", "2437|3.98|6.00|0", asks="swapped-p-dbm"))
def swapped_units(context: TableContext) -> Proposals:
    """Decibels stand under "mW" beside milliwatts under "dBm", or the like for gains."""
    table = context.table
    for roles, units in ((_POWERS, ("dBm", "mW")), (GAINS, ("dBi", "numeric"))):
        for one, other in pairwise(table.open_to_doubt(*roles)):
            if {one.unit, other.unit} != {*units} or other.position != one.position + 1:
                continue
            decibels, linear = (one, other) if one.unit == units[0] else (other, one)
            fits_swapped = share_of_twins(table, linear, decibels) == 1
            if not fits_swapped or share_of_twins(table, decibels, linear):
                continue
            swapped = Choice(
                "Yes, they are.",
                Recast(one, one.role, other.unit),
                Recast(other, other.role, one.unit),
                Assume(one, f"It and “{other.heading}” seem to be swapped."),
            )
            yield Ask(
                key_for("swapped", one.heading),
                Spot(table, one),
                f"Its numbers fit “{other.heading}”, and the other way round. Are the two swapped?",
                {"no": Choice("No: take the higher of the two."), "swapped": swapped},
                as_printed="swapped",
            )
