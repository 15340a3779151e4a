"""Every number is accounted for: one that was not read, and could raise exposure, is a question."""

from collections.abc import Mapping

from ...engine import bounds, units
from ...engine.power import power_of
from ...parsing import quantities
from ...parsing.numbers import Unreadable
from .. import self_check
from ..asking import Spot, key_for
from ..edits import Recast, edited
from ..roles import CONDUCTED, GAINS, POWER_ROLES, ColumnRole
from ..rows import SheetRow, eirp_before_duty_dbm
from ..tables import Column, SheetTable
from ..values import MOST_TOLERANCE_DB, SAME_DB
from .proposals import Ask, Change, Choice, Proposals
from .rule import Example, TableContext, rule

_DISMISS = {ColumnRole.NONE: "It has no bearing on exposure: leave it out."}
_LIMIT = "allow|permit|limit"


def _choices(column: Column, words: Mapping[ColumnRole, str], unit: str) -> dict[str, Choice]:
    return {
        role.value or "dismiss": Choice(said, Recast(column, role, column.unit or unit))
        for role, said in words.items()
    }


@rule(Example("f (MHz)|Level (dBm)|Gain (dBi)", "2412|20|3", dbm=[23]))
def only_power_is_unnamed(context: TableContext) -> Proposals:
    table = context.table
    for column in [] if table.having(*POWER_ROLES) else table.open_to_doubt(ColumnRole.OTHER_POWER):
        if table.having(*GAINS) and not column.says("radiated"):
            # With the gain added, this is the cautious reading.
            reason = f"“{column.heading}” is read as a conducted power, by its unit."
            yield Change(reason, Recast(column, ColumnRole.POWER), is_noted=True)
            continue
        words = {
            ColumnRole.POWER: "Conducted.",
            ColumnRole.ERP: "An ERP.",
            ColumnRole.EIRP: "An EIRP.",
        }
        if column.says("radiated"):
            del words[ColumnRole.POWER]
        is_eirp = self_check.reproduces(
            edited(table, Recast(column, ColumnRole.EIRP)), in_most_rows=True
        )
        yield Ask(
            key_for("power", column.heading),
            Spot(table, column),
            "Its heading is not known. Which power is it?",
            _choices(column, words, ""),
            as_printed=ColumnRole.EIRP if is_eirp else "",
        )


def _levels_dbm(table: SheetTable, column: Column) -> list[tuple[SheetRow, float]]:
    found = []
    for row in self_check.trial_rows(table, None):
        text, mark = row.cells.text(column), row.cells.mark_of(column)
        try:
            found.append((row, quantities.highest_dbm(text, column.unit or "dBm", mark)))
        except Unreadable:
            continue
    return found


@rule(
    Example(
        "f (MHz)|P (dBm)|Ceiling (dBm)|Gain (dBi)",
        "2412|20|22|3",
        dbm=[25],
        asks="column-ceiling-dbm",
    )
)
def unnamed_power(context: TableContext) -> Proposals:
    table = context.table
    for column in table.open_to_doubt(ColumnRole.OTHER_POWER):
        if not (levels := _levels_dbm(table, column)):
            continue
        above = [(dbm - power_of(row.configuration).tune_up_dbm, row) for row, dbm in levels]
        most, row = max(above, key=lambda pair: pair[0])
        # A rule's limit lies well above the product's power, but its maker's maximum just above.
        is_limit = column.says(_LIMIT) and min(db for db, _ in above) > MOST_TOLERANCE_DB
        if most and (role := _radiated_role(levels)):
            yield Change("Its numbers follow from the power and the gain.", Recast(column, role))
        elif most > SAME_DB and not is_limit:
            words = {ColumnRole.HIGHER_EIRP: "An EIRP: use it wherever it is higher."}
            if not row.configuration.radiated and not column.says("radiated"):
                words = {ColumnRole.MAX_TUNE_UP: "The highest conducted power: use it."} | words
            yield Ask(
                key_for("column", column.heading),
                Spot(table, column, row.cells.line),
                "This is above the power that was read, and its heading is not known. What is it?",
                _choices(column, words | _DISMISS, "dBm"),
                as_printed="dismiss",
            )
        elif column.chain and not column.says(_LIMIT):
            role = next(iter(table.having(*CONDUCTED)), column).role
            yield Change("It is the power of a chain.", Recast(column, role))


def _radiated_role(levels: list[tuple[SheetRow, float]]) -> ColumnRole | None:
    below_eirp = [eirp_before_duty_dbm(row.configuration) - dbm for row, dbm in levels]
    for role, step_db in ((ColumnRole.EIRP, 0), (ColumnRole.ERP, units.DIPOLE_GAIN_DB)):
        if all(abs(db - step_db) < 0.06 for db in below_eirp):
            return role
    return None


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)|Extra", "2412|20|3|1.5", dbm=[24.5], asks="column-extra"))
def unnamed_numbers(context: TableContext) -> Proposals:
    table = context.table
    unknown = [column for column in table.unknown() if table.values(column)]
    is_confirmed = bool(unknown) and context.confirms(table)
    for column in unknown:
        if column.unit in quantities.DISTANCE_UNITS:
            words = _as_a_distance(table, column)
        else:
            words = _as_a_factor(table, column, is_confirmed)
        if words:
            yield Ask(
                key_for("column", column.heading or column.letter),
                Spot(table, column),
                "Its numbers were not understood, and could raise the exposure. What are they?",
                _choices(column, words | _DISMISS, "dB"),
                as_printed="dismiss",
            )


def _as_a_distance(table: SheetTable, column: Column) -> dict[ColumnRole, str]:
    closest_cm = min(table.values(column)) * float(quantities.DISTANCE_UNITS[column.unit])
    in_use = [self_check.distance_cm(row) for row in self_check.trial_rows(table)]
    if table.having(ColumnRole.DISTANCE) and closest_cm >= max(in_use, default=0):
        return {}
    words = {ColumnRole.DISTANCE: "The separation from a person."}
    return _DISMISS | words if closest_cm > units.MOBILE_CM else words


def _as_a_factor(table: SheetTable, column: Column, is_confirmed: bool) -> dict[ColumnRole, str]:
    values = table.values(column)
    if column.unit or not 0 < max(values) <= bounds.TOLERANCE_DB[1]:
        return {}
    words = {ColumnRole.ADDITION: "A tolerance or another gain in dB: add it."}
    if any(text.startswith(("±", "+")) for text in table.texts(column)):
        return words
    if is_confirmed or _counts_rows(column, values):
        return {}
    if all(value in range(1, 9) for value in values):
        return {ColumnRole.CHAIN_COUNT: "The number of chains, each with that power."} | words
    return words


def _counts_rows(column: Column, values: list[float]) -> bool:
    is_first = column.position == 0
    return (is_first or len(values) > 2) and values == [values[0] + i for i in range(len(values))]
