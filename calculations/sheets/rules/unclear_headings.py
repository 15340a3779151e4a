"""These rules settle, from their cells, the headings that are unknown or have several senses."""

import re

from ...engine import units
from ...parsing.numbers import normal
from ...parsing.quantities import DISTANCE_UNITS, FREQUENCY_UNITS, POWER_UNITS
from ..edits import MarkUnknown, Recast
from ..headings import unit_in, units_in
from ..roles import GAINS, LABELS, POWER_ROLES, TUNE_UPS, ColumnRole
from ..tables import Column, SheetTable
from ..values import MOST_TOLERANCE_DB, holds_value
from .proposals import Change, Proposals
from .related_columns import levels_apart_by
from .rule import Example, TableContext, rule

USUAL_TEST_M = (10, 3, 1)
_RAISES = r"^(?!margin)(?!.*(\brx\b|receiv)).*(gain|toler|correct|offset|boost|amplif)"


@rule(Example("f (MHz)|P (dBm)|Whip", "2412|20|3 dBi", dbm=[23]))
def role_from_the_unit(context: TableContext) -> Proposals:
    table = context.table
    for column in table.unknown():
        unit = column.unit or _unit_shown(table, column)
        reason = f"Its heading is not known, but its unit is {unit}."
        if not any(map(holds_value, table.texts(column))):
            if not table.having(*LABELS) and column.position < 2:
                yield Change("It is the first column of words.", Recast(column, ColumnRole.MODE))
        elif unit in FREQUENCY_UNITS:
            role = ColumnRole.NONE if table.having(ColumnRole.FREQUENCY) else ColumnRole.FREQUENCY
            yield Change(reason, Recast(column, role, unit))
        elif unit in ("dBi", "dBd"):
            yield Change(reason, Recast(column, ColumnRole.GAIN, unit))
        elif unit in POWER_UNITS:
            yield Change(reason, Recast(column, ColumnRole.OTHER_POWER, unit))
        elif _is_close(table, column, unit) and not table.having(ColumnRole.DISTANCE):
            yield Change(reason, Recast(column, ColumnRole.DISTANCE, unit))
        elif unit:
            yield Change(reason, MarkUnknown(column, unit))


def _unit_shown(table: SheetTable, column: Column) -> str:
    """Find the one unit that a very short heading, or else the cells, name."""
    is_short = column.heading.startswith("(") or len(column.heading) < 6
    named = units_in(column.heading)
    if len(named) == 1 and (is_short or named == ["dB"]):
        return named[0]
    values = [text for text in table.texts(column) if holds_value(text)][:50]
    in_cells = {unit for text in values for unit in units_in(re.sub(r"[\d.,]", " ", text))}
    return in_cells.pop() if len(in_cells) == 1 else ""


def _is_close(table: SheetTable, column: Column, unit: str) -> bool:
    if unit not in DISTANCE_UNITS:
        return False
    return max(table.values(column), default=0) * float(DISTANCE_UNITS[unit]) <= units.MOBILE_CM


def _recast_where(table: SheetTable, role: ColumnRole, word: str, new: ColumnRole) -> list[Recast]:
    saying = (column for column in table.open_to_doubt(role) if column.says(word))
    return [Recast(column, new, unit_in(column.heading, new)) for column in saying]


@rule(
    Example(
        "f (MHz)|P (dBm)|Gain (dBi)|Distance (cm)|Min. Distance (cm)", "2412|20|3|25|4", cm=[25]
    )
)
def second_of_its_kind(context: TableContext) -> Proposals:
    table = context.table
    if not all(column.says("min") for column in table.having(ColumnRole.DISTANCE)):
        edits = _recast_where(table, ColumnRole.DISTANCE, "min", ColumnRole.MIN_DISTANCE)
        yield Change("Beside a separation, a minimum distance is a result.", *edits)
    if not all(column.says("band") for column in table.having(ColumnRole.FREQUENCY)):
        edits = _recast_where(table, ColumnRole.FREQUENCY, "band", ColumnRole.BAND)
        yield Change("Beside a frequency, a band is a label.", *edits)


@rule(Example("f (MHz)|Level (dBuV/m)|Distance (m)", "915|95.23|3", dbm=[0], cm=[20]))
def measuring_distance_or_separation(context: TableContext) -> Proposals:
    table = context.table
    if not table.having(ColumnRole.FIELD):
        edits = _recast_where(table, ColumnRole.FIELD_DISTANCE, "", ColumnRole.DISTANCE)
        yield Change("There is no field strength, so this is the separation.", *edits)
    elif not table.having(ColumnRole.FIELD_DISTANCE):
        reason = "Beside a field strength, this is the distance at which it was measured."
        yield Change(
            reason, *_recast_where(table, ColumnRole.DISTANCE, "test", ColumnRole.FIELD_DISTANCE)
        )
        for column in table.open_to_doubt(ColumnRole.DISTANCE):
            if column.unit == "m" and {*table.values(column)} <= {*USUAL_TEST_M}:
                yield Change(reason, Recast(column, ColumnRole.FIELD_DISTANCE))


@rule(
    Example(
        "Technology|f (MHz)|P (dBm)|Gain (dBi)",
        "BLE|2402|4|0",
        reads={"Technology": ColumnRole.BAND},
    )
)
def technology_as_band(context: TableContext) -> Proposals:
    table = context.table
    if not table.having(ColumnRole.BAND):
        edits = _recast_where(table, ColumnRole.MODE, "technology", ColumnRole.BAND)
        yield Change("No other column names the band.", *edits[:1])


@rule(
    Example(
        "f (MHz)|P (dBm)|Ant 1 Gain (dBi)", "2412|20|3", reads={"Ant 1 Gain (dBi)": ColumnRole.GAIN}
    )
)
def only_antenna(context: TableContext) -> Proposals:
    table = context.table
    if len(table.having(ColumnRole.CHAIN_GAIN)) == 1 and not table.having(ColumnRole.CORRELATED):
        yield Change(
            "It is the only antenna.",
            *_recast_where(table, ColumnRole.CHAIN_GAIN, "", ColumnRole.GAIN),
        )


@rule(Example("f (MHz)|Power|P (dBm)|Gain (dBi)", "2412|high|20|3", dbm=[23]))
def power_in_words(context: TableContext) -> Proposals:
    table = context.table
    for column in (each for each in table.open_to_doubt(*POWER_ROLES) if not each.unit):
        others = [each for each in table.having(*POWER_ROLES) if each.unit]
        is_reading = column.role is ColumnRole.FIELD and any(
            each.role is ColumnRole.FIELD for each in others
        )
        has_numbers = re.search(r"\d", "".join(table.texts(column)))
        if others and (is_reading or not has_numbers):
            yield Change("Another column gives the power.", Recast(column, ColumnRole.NONE))


@rule(Example("Freq.|P (dBm)|Gain (dBi)", "BLE|4|0", mhz=[2402], reads={"Freq.": ColumnRole.BAND}))
def frequency_in_words(context: TableContext) -> Proposals:
    table = context.table
    for column in table.open_to_doubt(ColumnRole.FREQUENCY):
        texts = table.texts(column)
        has_numbers = any(re.search(r"\d{2}|\d[.,]\d+$", t) or holds_value(t) for t in texts)
        if not has_numbers and (len(table.having(ColumnRole.FREQUENCY)) > 1 or not column.unit):
            yield Change("It holds names, and no frequencies.", Recast(column, ColumnRole.BAND))


@rule(Example("f (MHz)|Result (dBm)|Gain (dBi)", "2412|20|3", dbm=[23]))
def result_that_is_a_power(context: TableContext) -> Proposals:
    table = context.table
    for column in table.open_to_doubt(ColumnRole.VERDICT):
        if (unit := unit_in(column.heading, ColumnRole.POWER)) and table.values(column):
            is_compared = table.having(ColumnRole.THRESHOLD) or column.says("calc")
            role = (
                ColumnRole.COMPARED
                if is_compared and table.having(*POWER_ROLES)
                else ColumnRole.OTHER_POWER
            )
            yield Change("It holds powers, and no verdicts.", Recast(column, role, unit))


@rule(Example("f (MHz)|Tune-up Tolerance|Gain (dBi)", "2412|17±1|3", dbm=[21]))
def tolerance_that_is_a_power(context: TableContext) -> Proposals:
    table = context.table
    for column in table.open_to_doubt(ColumnRole.TOLERANCE):
        texts = map(normal, table.texts(column))
        is_large = max(table.values(column), default=0) > MOST_TOLERANCE_DB
        if any(re.match(r"-?[\d.,]+ ?(dbm)? ?(±|~ ?-?\d|\+)", text) for text in texts):
            yield Change(
                "It holds a power with its tolerance.", Recast(column, ColumnRole.TUNE_UP, "dBm")
            )
        elif column.says("dbm") and (is_large or not table.having(*POWER_ROLES)):
            yield Change("It holds a power in dBm.", Recast(column, ColumnRole.MAX_TUNE_UP, "dBm"))


@rule(Example("f (MHz)|P (dBm)|Tune-up|Gain (dBi)", "2412|17|±1|3", dbm=[21]))
def tune_up_that_is_a_tolerance(context: TableContext) -> Proposals:
    table = context.table
    for column in table.open_to_doubt(*TUNE_UPS):
        others = [each for each in table.having(*POWER_ROLES) if each != column and each.unit]
        is_either_way = all(normal(text).startswith("±") for text in table.texts(column) if text)
        is_small = all(0 <= value <= MOST_TOLERANCE_DB for value in table.values(column))
        is_in_db = not column.unit and column.says(r"\bdb\b")
        if is_either_way or (is_in_db and is_small and others):
            yield Change("It holds a tolerance in dB.", Recast(column, ColumnRole.TOLERANCE, "dB"))
        elif not column.unit and any(_is_beside(table, column, each) for each in others):
            reason = "Its numbers lie close to those of a power in dBm."
            yield Change(reason, Recast(column, column.role, "dBm"))


def _is_beside(table: SheetTable, column: Column, other: Column) -> bool:
    pairs = table.pairs(column, other) if other.unit == "dBm" else []
    is_decibels = column.says(r"\bdb\b") or any("±" in normal(text) for text in table.texts(column))
    return is_decibels and bool(pairs) and all(abs(a - b) <= MOST_TOLERANCE_DB for a, b in pairs)


@rule(
    Example(
        "f (MHz)|P (dBm)|Antenna Gain (dBi)|Driver Gain (dB)",
        "2412|20|3|5",
        dbm=[28],
        asks="column-driver-gain-db",
    )
)
def other_decibels(context: TableContext) -> Proposals:
    """A heading in plain dB has the word for another quantity, and is something else."""
    table = context.table
    never_in_db = (*LABELS, ColumnRole.FREQUENCY, ColumnRole.RATIO)
    harmless = (ColumnRole.NONE, ColumnRole.LIMIT)
    for column in table.open_to_doubt(*never_in_db, *harmless, *POWER_ROLES, ColumnRole.GAIN):
        has_own_unit = column.unit and column.role is not ColumnRole.RATIO
        if has_own_unit or units_in(column.heading) != ["dB"] or not table.values(column):
            continue
        if column.role.is_power:
            others = [each for each in table.having(*POWER_ROLES) if each.unit]
            is_other = bool(others) and not any(_is_beside(table, column, c) for c in others)
            is_other |= bool(others) and column.says("offset|boost|correct|factor|increase|step")
        elif column.role is ColumnRole.GAIN:
            others = [c for c in table.having(*GAINS) if c.unit != "numeric" and c != column]
            is_again = any(table.numbers(each) == table.numbers(column) for each in others)
            is_other = bool(others) and not is_again and not column.says(r"\bant")
        else:
            is_other = column.role in never_in_db or column.says(_RAISES)
        if is_other:
            yield Change("It is some other quantity in dB.", MarkUnknown(column, "dB"))


@rule(
    Example(
        "f (MHz)|P (dBm)|Tolerance (dB)|Gain (dBi)|Tol. (dB)",
        "2412|20|1|3|2",
        dbm=[26],
        asks="column-tol-db",
    )
)
def tolerance_of_the_gain(context: TableContext) -> Proposals:
    """A tolerance follows the gain, and the power has one already. The two would add up."""
    table = context.table
    tolerances = table.open_to_doubt(ColumnRole.TOLERANCE)
    after_a_gain = {each.position + 1 for each in table.having(*GAINS)}
    of_the_gain = [c for c in tolerances if c.position in after_a_gain and not c.says("power|tune")]
    if of_the_gain != tolerances or table.having(ColumnRole.MAX_TUNE_UP):
        for column in (each for each in of_the_gain if not levels_apart_by(table, each)):
            yield Change("It may be the tolerance of the gain.", MarkUnknown(column, "dB"))
