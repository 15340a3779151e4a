"""Recomputes a report's printed results, and names the likely cause where they disagree."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...engine.rules import RULE_SETS
from ...engine.rules.model import Population
from ..citations import rules_named
from ..grid import Line
from ..prose.passages import Passage
from ..reading import Reading
from ..rows import SheetRow
from ..rules.separation import SAR_DISTANCE
from ..tables import NO_TABLE, SheetTable
from .contradictions import CONTRADICTIONS, contradictions
from .description import describe
from .dishes import is_about_a_dish, may_be_a_dish, unchecked_regions
from .inputs import check_inputs
from .passage_verdicts import check_passages
from .result import CAUSES, CUT_OFF, Audit, Finding, Log, Mark, Query, Taken, Unchecked
from .row_check import RowCheck
from .setting import Options, date_of
from .sum_sentences import check_sentences
from .sum_tables import check_table_sums
from .sums import Sums
from .table_check import check_table
from .verdicts import passed_by_measurement
from .wrong_columns import without_wrong_columns

__all__ = [
    "CAUSES", "CONTRADICTION", "Audit", "Conditions", "Finding", "Options", "audit",
    "audit_reading", "contradictions_in",
]  # fmt: skip

# An import note starts with this if the text contradicts the rows, so that pages can show it.
CONTRADICTION = "The file contradicts itself."
_HAS_UNREAD_PARTS = "has a part that could not be read. A table in it would not be checked."


class Conditions(NamedTuple):
    rules: Sequence[str]
    population: Population
    distance_cm: float
    overrides_distance: bool = False


def audit(rows: Sequence[SheetRow], conditions: Conditions) -> Audit:
    """Audit these rows alone, under conditions that are all given."""
    overriding = conditions.distance_cm if conditions.overrides_distance else None
    options = Options(*conditions[:2], overriding, usual_distance_cm=conditions.distance_cm)
    return _audit(rows, [], [], options, Log())


def audit_reading(reading: Reading, options: Options | None = None) -> Audit:
    """Audit a file that was read with `auditing`. Open questions are listed as not checked."""
    log = Log()
    log.unchecked += (
        Unchecked(q.cell, "", f"a question is open: {q.text}") for q in reading.open_questions
    )
    log.queries += (
        Query("not-read", f"{each.cell} {_HAS_UNREAD_PARTS}", is_serious=True)
        for each in reading.open_questions
        if each.spots[0].table is NO_TABLE
    )
    log.queries += (
        Query("no-separation", "The SAR exclusion gives no separation from the body.", None, True)
        for each in reading.open_questions
        if each.key == SAR_DISTANCE
    )
    log.unchecked += (
        Unchecked(e.table.row_name(e.line), e.line.text[:80], e.problem)
        for e in reading.entries
        if e.problem
    )
    rows = reading.rows
    return _audit(
        rows,
        reading.other_tables,
        reading.text,
        options or Options(),
        log,
        reading.tables,
        reading.passages,
    )


def contradictions_in(reading: Reading, options: Options | None = None) -> list[str]:
    """Say where the text contradicts the rows, for an import, which takes the rows as they are."""
    # Most sheets declare nothing, and are spared the audit.
    if reading.case or not any(describe(_text_of(reading), reading.other_tables)):
        return []
    queries = audit_reading(reading, options).queries
    return [each.message for each in queries if each.code in CONTRADICTIONS]


def _text_of(reading: Reading) -> list[Line]:
    return [*reading.text, *(line for table in reading.tables for line in table.below)]


def _audit(
    rows: Sequence[SheetRow],
    others: list[SheetTable],
    text: list[Line],
    options: Options,
    log: Log,
    read: Sequence[SheetTable] = (),
    passages: Sequence[Passage] = (),
) -> Audit:
    """Audit the rows. `read` are the tables of rows, with any that wait for an answer."""
    tables = _rows_by_table(rows)
    lines = _in_reading_order(text, tables)
    words = "\n".join(line.text[:600] for line in [*lines, *(n for t in others for n in t.lines)])
    cited, taken = rules_named(words), Taken({}, {}, {}, date_of(lines))
    if is_about_a_dish(words):
        for row in filter(may_be_a_dish, rows):
            row.cells.table.is_of_a_dish = True
        log.unchecked += unchecked_regions(others)
    checks = _check_tables(tables, others, options, cited, taken, log)
    checks += check_passages(passages, rows, options, cited, taken, log)
    sums = Sums([each for each in checks if not each.is_in_doubt], log, words)
    for table in [*tables, *others]:
        if not table.doubted:
            check_table_sums(sums, table, has_rows=table in tables)
    check_sentences(sums, lines)
    description = describe(lines, others)
    if passages and all(table.is_prose for table in read):  # their rows hold the worst of these
        description = description._replace(gains_dbi=[], distances_cm=[])
    if options.distance_cm:  # the user has set the document's separations aside
        description = description._replace(distances_cm=[])
    undoubted = [row for row in rows if not row.cells.table.doubted]
    log.queries += contradictions(description, read, undoubted, sums)
    log.queries += (*sums.missing(), *_superseded(taken))
    return _result(log, taken)


def _rows_by_table(rows: Sequence[SheetRow]) -> dict[SheetTable, list[SheetRow]]:
    """Group the rows that were calculated in a table. Sentences are checked step by step."""
    tables: dict[SheetTable, list[SheetRow]] = {}
    for row in rows:
        if not row.configuration.measured_field and not row.cells.table.is_prose:
            tables.setdefault(row.cells.table, []).append(row)
    return tables


def _in_reading_order(text: list[Line], tables: Iterable[SheetTable]) -> list[Line]:
    """Merge the running text with the notes under the tables, each line once."""

    def position(line: Line) -> tuple[str, int]:
        place = line.first.at
        is_on_a_sheet = not place.page and place.row > 0
        return (place.part if is_on_a_sheet else "", line.number)

    notes = [line for table in tables for line in table.below if line not in table.source]
    return sorted({id(line): line for line in [*text, *notes]}.values(), key=position)


def _check_tables(
    tables: dict[SheetTable, list[SheetRow]],
    others: list[SheetTable],
    options: Options,
    cited: list[str],
    taken: Taken,
    log: Log,
) -> list[RowCheck]:
    measured = list(passed_by_measurement(others))
    checks: list[RowCheck] = []
    # The marks are held back until it is known whether a whole column is off.
    held: list[list[Mark]] = []
    for table, rows in tables.items():
        own_log = Log(queries=log.queries, unchecked=log.unchecked)
        checks += check_table(table, rows, options, cited, taken, own_log, measured)
        held.append(own_log.marks)
    log.marks += without_wrong_columns(held, options, log)
    for table, rows in tables.items():
        if not table.doubted:
            check_inputs(table, rows, log)
    return checks


def _one_per_cell(marks: list[Mark]) -> tuple[Mark, ...]:
    """Keep one mark of a merged cell, which is wrong if any of its rows finds it so."""
    by_cell: dict[object, Mark] = {}
    for mark in marks:
        cell = (mark.place, mark.column, mark.printed)
        if cell not in by_cell or mark.is_mistake or not by_cell[cell].is_mistake:
            by_cell[cell] = mark
    return tuple(by_cell.values())


def _result(log: Log, taken: Taken) -> Audit:
    marks = _one_per_cell(log.marks)
    wrong = sorted((mark for mark in marks if mark.cause), key=lambda mark: mark.cause == CUT_OFF)
    unchecked = tuple(dict.fromkeys(log.unchecked))
    notes = [f"Not checked: {each.cell}, since {each.sentence}" for each in unchecked]
    queries = tuple({each.message: each for each in reversed(log.queries)}.values())[::-1]
    findings = [mark.finding() for mark in wrong]
    return Audit(findings, len(marks), notes, marks, queries, unchecked, taken)


def _superseded(taken: Taken) -> Iterator[Query]:
    for rule in (RULE_SETS[each] for each in taken.rules):
        if rule.accepted_until and (taken.dated is None or taken.dated > rule.accepted_until):
            when = (
                f"The report is dated {taken.dated}."
                if taken.dated
                else "No date was found in the report."
            )
            message = f"{rule.name} was not accepted after {rule.accepted_until}. {when}"
            yield Query("superseded-edition", message, is_serious=bool(taken.dated))
