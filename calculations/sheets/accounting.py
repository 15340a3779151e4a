"""Every number is accounted for: one that was not read, and could raise exposure, is a question."""

from collections import defaultdict
from collections.abc import Sequence

from ..engine import bounds, rounding, units
from ..engine.power import power_of
from ..parsing import quantities
from ..parsing.numbers import Unreadable
from . import self_check
from .asking import Asker, Spot, key_for
from .facts import Fact
from .headings import CONDUCTED, GAINS, POWER_ROLES
from .rows import SheetRow, eirp_before_duty_dbm
from .senses import MOST_TOLERANCE_DB
from .surroundings import Surroundings
from .tables import Column, SheetTable
from .vocabulary import english

_SAME_DB = 0.25
_DISMISS = {"dismiss": "It has no bearing on exposure: leave it out."}
_MOST_QUESTIONS = 20


def name_a_power(table: SheetTable, asker: Asker) -> None:
    """Where only the unit says that a column is a power."""
    others = table.open_to_doubt("other_power")
    if table.having(*POWER_ROLES) or not others:
        return
    for column in others:
        if table.having(*GAINS) and not column.says("radiated"):
            table.recast(column, "power")  # with the gain added, the cautious reading
            asker.note(f"“{column.heading}” is read as a conducted power, by its unit.")
            continue
        choices = {"power": "Conducted.", "erp": "An ERP.", "eirp": "An EIRP."}
        if column.says("radiated"):
            del choices["power"]
        with table.on_trial():
            table.recast(column, "eirp")
            printed = "eirp" * self_check.reproduces(table, auditing=True)
        key, text = key_for("power", column.heading), "Its heading is not known. Which power is it?"
        table.recast(
            column, asker.choose(key, Spot(table, column), text, choices, as_printed=printed)
        )


def account_for_columns(table: SheetTable, asker: Asker) -> None:
    for column in table.open_to_doubt("other_power"):
        _other_power(table, column, asker)
    unknown = [c for c in table.open_to_doubt("") if not c.is_known and table.values(c)]
    is_checked = bool(unknown) and self_check.reproduces(table, auditing=asker.auditing)
    for column in unknown:
        values = table.values(column)
        is_either_way = any(text[0] in "±+" for text in table.texts(column) if text)
        choices: dict[str, str] = {}
        if column.unit in quantities.DISTANCE_UNITS:
            closest_cm = min(values) * float(quantities.DISTANCE_UNITS[column.unit])
            in_use = [self_check.distance_cm(row) for row in self_check.trial_rows(table)]
            if not table.having("distance") or closest_cm < max(in_use, default=0):
                choices = {"distance": "The separation from a person."}
                choices = _DISMISS | choices if closest_cm > units.MOBILE_CM else choices
        elif column.unit in ("", "dB") and 0 < max(values) <= bounds.TOLERANCE_DB[1]:
            if column.unit or is_either_way or not (is_checked or _counts_rows(column, values)):
                choices = {"addition": "A tolerance or another gain in dB: add it."}
            if (
                choices
                and not column.unit
                and all(v in range(1, 9) for v in values)
                and not is_either_way
            ):
                choices = {"chain_count": "The number of chains, each with that power."} | choices
        if choices:
            text = "Its numbers were not understood, and could raise the exposure. What are they?"
            key = key_for("column", column.heading or column.letter)
            answer = asker.choose(
                key, Spot(table, column), text, choices | _DISMISS, as_printed="dismiss"
            )
            table.recast(column, answer.replace("dismiss", ""), column.unit or "dB")


def _counts_rows(column: Column, values: list[float]) -> bool:
    is_first = column.position == 0
    return (is_first or len(values) > 2) and values == [values[0] + i for i in range(len(values))]


def _other_power(table: SheetTable, column: Column, asker: Asker) -> None:
    rows = self_check.trial_rows(table, None)
    above, beside = [], []
    for row in rows:
        try:
            text, mark = row.cells.text(column), row.cells.mark_of(column)
            dbm = quantities.highest_dbm(text, column.unit or "dBm", mark)
        except Unreadable:
            continue
        own_dbm = power_of(row.configuration).tune_up_dbm
        above.append((dbm - own_dbm, row))
        beside.append(dbm - eirp_before_duty_dbm(row.configuration))
    if not above:
        return
    most, row = max(above, key=lambda pair: pair[0])
    if (
        beside
        and any(all(abs(db + less) < 0.06 for db in beside) for less in (0, units.DIPOLE_GAIN_DB))
        and most
    ):
        table.recast(column, "erp" if abs(beside[0]) > 1 else "eirp")  # a result, by its figures
        return
    # A rule's limit lies well above the product's power; its maker's own maximum just above.
    is_limit = (
        column.says("allow|permit|limit")
        and min((db for db, _ in above), default=0) > MOST_TOLERANCE_DB
    )
    if most <= _SAME_DB or is_limit:
        if column.chain and not column.says("allow|permit|limit"):
            table.recast(column, next(iter(table.having(*CONDUCTED)), column).role)
        return
    choices = {"higher_eirp": "An EIRP: use it wherever it is higher."}
    if not row.configuration.radiated and not column.says("radiated"):
        choices = {"max_tune_up": "The highest conducted power: use it."} | choices
    text = "This is above the power that was read, and its heading is not known. What is it?"
    key, spot = key_for("column", column.heading), Spot(table, column, row.cells.line)
    answer = asker.choose(key, spot, text, choices | _DISMISS, as_printed="dismiss")
    table.recast(column, answer.replace("dismiss", ""), column.unit or "dBm")


def account_for_facts(
    around: Sequence[Surroundings], elsewhere: Sequence[Fact], asker: Asker
) -> None:
    """Notes that state more than the rows hold. Far off in a report, they are only pointed out."""
    concerned: dict[Fact, list[SheetRow]] = defaultdict(list)
    near: set[Fact] = set()
    everything: list[SheetRow] = []
    for each in around:
        own = {line.number: each.of_row(line) for line in each.table.lines}
        if not (elsewhere or each.over or each.under or any(own.values())):
            continue
        near.update(each.over, each.under, *own.values())
        shared = list(dict.fromkeys([*each.over, *each.under, *elsewhere]))[:200]
        for row in self_check.trial_rows(each.table, None):
            everything.append(row)
            for fact in (*own[row.cells.line.number], *shared):
                if fact.scope.holds(row.configuration.range_mhz):
                    concerned[fact].append(row)
    for fact in [each for each in concerned if each in near]:
        # A report's note under one table may be meant for all of them.
        tables = {row.cells.table for row in concerned[fact] if row.configuration.tolerance_db}
        others = [row for row in concerned[fact] if row.cells.table not in tables]
        if tables and (lacking := _lack_tolerance(others, fact)):
            _ask_about(fact, lacking, asker)
    unaccounted = [fact for fact, rows in concerned.items() if _exceeds(fact, rows, everything)]
    for fact in sorted(unaccounted, key=lambda each: each not in near)[:_MOST_QUESTIONS]:
        rows = concerned[fact]
        is_far = rows[0].cells.table.is_document and fact not in near
        if is_far and fact.kind == "tolerance" and _lack_tolerance(rows, fact):
            _ask_about(fact, _lack_tolerance(rows, fact), asker)
        elif is_far and fact.kind == "gain":
            asker.note(
                f"{fact.place} states more than the tables use, and was not applied: {fact.quoted}."
            )
        elif not is_far:
            _ask_about(fact, rows, asker)


def _lack_tolerance(rows: list[SheetRow], fact: Fact) -> list[SheetRow]:
    if fact.kind != "tolerance" or "tolerance" not in english(fact.text[:600]):
        return []
    return [r for r in rows if not r.configuration.tolerance_db and "tune_up" not in r.power_role]


def _stated_in(row: SheetRow, fact: Fact) -> float | None:
    """The row's own value of the fact's kind; negative for a distance, so that more is worse."""
    configuration, power = row.configuration, power_of(row.configuration)
    if fact.kind == "gain":
        return None if configuration.radiated else power.gain_dbi
    if fact.kind == "tolerance":
        return 99 if row.power_role == "max_tune_up" else configuration.tolerance_db
    if fact.kind == "distance":
        return -self_check.distance_cm(row)
    if fact.kind == "decibels":
        used = (configuration.tolerance_db, configuration.cable_loss_db)
        return fact.value if fact.value in used else 0
    if fact.kind == "field_distance":
        return None
    return eirp_before_duty_dbm(row.configuration) if fact.kind == "eirp" else power.tune_up_dbm


def _exceeds(fact: Fact, rows: list[SheetRow], everything: list[SheetRow]) -> bool:
    value = -fact.value if fact.kind == "distance" else fact.value
    own = [found for row in rows if (found := _stated_in(row, fact)) is not None]
    margin = _SAME_DB if fact.kind in ("power", "eirp") else 0.05
    if not own or value <= max(own) + margin:
        return False
    if any(fact.place == str(cell.at) for cell in rows[0].cells.line.cells):
        return True  # the row's own remark
    others = (
        _stated_in(row, fact) for row in everything if fact.scope.holds(row.configuration.range_mhz)
    )
    return not any(each is not None and abs(each - value) <= margin for each in others)


def _ask_about(fact: Fact, rows: list[SheetRow], asker: Asker) -> None:
    is_radiated = all(row.configuration.radiated for row in rows)
    role, unit, what = {
        "gain": ("gain", "dBi", "as the antenna gain"),
        "tolerance": ("tolerance", "dB", "as the tolerance"),
        "distance": ("distance", "cm", "as the separation"),
        "decibels": ("addition", "dB", "as an addition to the power"),
        "eirp": ("higher_eirp", "dBm", "as the EIRP"),
    }.get(
        "eirp" if fact.kind == "power" and is_radiated else fact.kind,
        ("max_tune_up", "dBm", "as the power"),
    )
    count = "this row" if len(rows) == 1 else f"all {len(rows)} rows that it may concern"
    value = f"{rounding.exact(rounding.half_up(fact.value, 2))} {unit}"
    choices = {
        "use": f"Use {value} {what}, in {count}.",
        "dismiss": "It does not apply: keep the table's values.",
    }
    spot = Spot(rows[0].cells.table, elsewhere=fact.place)
    text = f"{fact.quoted} gives more exposure than the table does. Does it apply?"
    if (
        asker.choose(
            key_for("note", f"{fact.kind} {value}"), spot, text, choices, as_printed="dismiss"
        )
        == "use"
    ):
        for table in dict.fromkeys(row.cells.table for row in rows):
            own = [row.cells.line for row in rows if row.cells.table is table]
            table.supply_value(role, unit, "From a note", fact.value, own)
