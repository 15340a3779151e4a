"""These rules raise the notes and sentences that state more exposure than the rows hold."""

import math
import re
from collections import defaultdict

from ...engine import rounding
from ...engine.power import power_of
from .. import self_check
from ..asking import Spot, key_for
from ..edits import In, supply_value
from ..roles import TUNE_UPS, ColumnRole
from ..rows import SheetRow, eirp_before_duty_dbm
from ..running_text.facts import Fact, Kind
from ..values import SAME_DB
from ..vocabulary import english
from .proposals import Ask, Choice, Note, Proposals
from .rule import Example, FileContext, rule

_MOST_QUESTIONS = 20
_MOST_FACTS = 200  # for one table
_USES: dict[Kind, tuple[ColumnRole, str, str]] = {
    "gain": (ColumnRole.GAIN, "dBi", "as the antenna gain"),
    "tolerance": (ColumnRole.TOLERANCE, "dB", "as the tolerance"),
    "distance": (ColumnRole.DISTANCE, "cm", "as the separation"),
    "length": (ColumnRole.DISTANCE, "cm", "as the separation"),
    "decibels": (ColumnRole.ADDITION, "dB", "as an addition to the power"),
    "eirp": (ColumnRole.HIGHER_EIRP, "dBm", "as the EIRP"),
    "power": (ColumnRole.MAX_TUNE_UP, "dBm", "as the power"),
}


class _Statements:
    """Each fact of the file, with the rows that it may concern."""

    def __init__(self, context: FileContext) -> None:
        self.concerned: dict[Fact, list[SheetRow]] = defaultdict(list)
        self.near: set[Fact] = set()  # those that stand with a table
        self.rows: list[SheetRow] = []
        for around in (each.around for each in context.settled):
            own = {line.number: around.of_row(line) for line in around.table.lines}
            shared = list(dict.fromkeys([*around.over, *around.under, *around.elsewhere]))
            if not (shared or any(own.values())):
                continue
            self.near.update(around.over, around.under, *own.values())
            for row in self_check.trial_rows(around.table, None):
                self.rows.append(row)
                for fact in (*own[row.cells.line.number], *shared[:_MOST_FACTS]):
                    if fact.scope.holds(row.configuration.range_mhz):
                        self.concerned[fact].append(row)

    def exceeds_the_rows(self, fact: Fact) -> bool:
        rows = self.concerned[fact]
        value = -fact.value if fact.kind in ("distance", "length") else fact.value
        own = [found for row in rows if (found := _stated_in(row, fact)) is not None]
        margin = SAME_DB if fact.kind in ("power", "eirp") else 0.05
        if not own or value <= max(own) + margin:
            return False
        if fact.kind == "power" and re.search(r"(?i)dbi|gain", fact.text):
            eirps = (eirp_before_duty_dbm(row.configuration) for row in rows)
            if any(abs(each - value) <= margin for each in eirps):
                return False  # it is the sum of a row's power and gain
        if any(fact.place == str(cell.at) for cell in rows[0].cells.line.cells):
            return True  # it is the row's own remark
        in_band = (row for row in self.rows if fact.scope.holds(row.configuration.range_mhz))
        others = (_stated_in(row, fact) for row in in_band)
        return not any(each is not None and abs(each - value) <= margin for each in others)


@rule(
    Example(
        "f (MHz)|P (dBm)|Gain (dBi)",
        "2412|20|3",
        "Note: the whip antenna has a gain of 5 dBi",
        dbm=[25],
        asks="note-gain-5-dbi",
    )
)
def notes_that_state_more(context: FileContext) -> Proposals:
    """What stands far off in a report is only pointed out, unless it is a tolerance."""
    found = _Statements(context)
    for fact, rows in found.concerned.items():
        # A report's note under one table may be meant for all of them.
        tables = {row.cells.table for row in rows if row.configuration.tolerance_db}
        others = [row for row in rows if row.cells.table not in tables]
        if fact in found.near and tables and (lacking := _lack_tolerance(others, fact)):
            yield _ask_about(fact, lacking)
    higher = [fact for fact in found.concerned if found.exceeds_the_rows(fact)]
    for fact in sorted(higher, key=lambda each: each not in found.near)[:_MOST_QUESTIONS]:
        rows = found.concerned[fact]
        if fact in found.near or not rows[0].cells.table.is_document:
            yield _ask_about(fact, rows)
        elif lacking := _lack_tolerance(rows, fact):
            yield _ask_about(fact, lacking)
        elif fact.kind == "gain":
            said = "states more than the tables use, and was not applied"
            yield Note(f"{fact.place} {said}: {fact.quoted}.")


def _lack_tolerance(rows: list[SheetRow], fact: Fact) -> list[SheetRow]:
    if fact.kind != "tolerance" or "tolerance" not in english(fact.text[:600]):
        return []
    return [r for r in rows if not r.configuration.tolerance_db and r.power_role not in TUNE_UPS]


def _stated_in(row: SheetRow, fact: Fact) -> float | None:
    """Give the row's own value of that kind. A distance is negative, so that more is worse."""
    configuration, power = row.configuration, power_of(row.configuration)
    match fact.kind:
        case "gain":
            return None if configuration.radiated else power.gain_dbi
        case "tolerance":
            return (
                math.inf if row.power_role is ColumnRole.MAX_TUNE_UP else configuration.tolerance_db
            )
        case "distance" | "length":
            return -self_check.distance_cm(row)
        case "decibels":
            used = (configuration.tolerance_db, configuration.cable_loss_db)
            return fact.value if fact.value in used else 0
        case "eirp":
            return eirp_before_duty_dbm(configuration)
        case "power":
            return power.tune_up_dbm
    return None


def _ask_about(fact: Fact, rows: list[SheetRow]) -> Ask:
    is_radiated = fact.kind == "power" and all(row.configuration.radiated for row in rows)
    role, unit, what = _USES["eirp" if is_radiated else fact.kind]
    edits = []
    for table in dict.fromkeys(row.cells.table for row in rows):
        lines = [row.cells.line for row in rows if row.cells.table is table]
        edits.append(In(table, supply_value(role, unit, "From a note", fact.value, lines)))
    count = "this row" if len(rows) == 1 else f"all {len(rows)} rows that it may concern"
    value = f"{rounding.exact(rounding.half_up(fact.value, 2))} {unit}"
    return Ask(
        key_for("note", f"{fact.kind} {value}"),
        Spot(rows[0].cells.table, elsewhere=fact.place),
        f"{fact.quoted} gives more exposure than the table does. Does it apply?",
        {
            "use": Choice(f"Use {value} {what}, in {count}.", *edits),
            "dismiss": Choice("It does not apply: keep the table's values."),
        },
        as_printed="dismiss",
    )
