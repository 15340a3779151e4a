"""A whole file, read: its rows, its questions, what was left out, and what is wrong."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..engine import Case, InputError, bounds
from ..engine.errors import Problem
from ..parsing.numbers import Mark
from . import accounting, doubts, own_workbook, tidying
from .asking import Asker, Question, key_for
from .cells import CellError, RowCells
from .chains import doubt_chains
from .choosing import exposure_tables
from .credits import doubt_credits
from .facts import Fact, facts_in_line, facts_in_table
from .frequencies import settle_frequencies
from .grid import MOST_ROWS, Grid, Line, placed, too_large
from .layouts import Layout, find_tables
from .layouts.joining import join_tables
from .layouts.lines import sort_lines
from .missing_units import settle_units
from .rows import SheetRow
from .senses import settle_senses
from .shared_values import restore_columns
from .surroundings import Surroundings
from .tables import SheetTable
from .values import holds_value
from .workbook import INPUT_SHEET

Choices = Mapping[tuple[int, int], tuple[str, str]]  # table and column: role and unit

LEAVE_OUT = "leave-out"
_MOST_PROBLEMS = 30


class Entry(NamedTuple):
    """One line under a heading: a row, a problem, or neither if it is not read."""

    table: SheetTable
    line: Line
    row: SheetRow | None = None
    problem: str = ""
    remark: str = ""  # why it is not read

    @property
    def key(self) -> str:
        """The answer `LEAVE_OUT` to this dismisses a line that cannot be read."""
        return key_for("row", f"{self.table.index + 1} {self.line.number}")


@dataclass
class Reading:
    tables: list[SheetTable]
    entries: list[Entry] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    case: Case | None = None  # the whole product, from our own workbook
    text: list[Line] = field(default_factory=list)  # all that belongs to no table
    other_tables: list[SheetTable] = field(default_factory=list)

    @property
    def rows(self) -> list[SheetRow]:
        return [entry.row for entry in self.entries if entry.row]

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if not question.answer]

    @property
    def faults(self) -> list[str]:
        found = list(dict.fromkeys(entry.problem for entry in self.entries if entry.problem))
        if not found and not self.rows and not self.open_questions:
            return [
                "No table was found. It needs headings such as Frequency (MHz), Output Power (dBm) "
                "and Antenna Gain (dBi), with rows below them."
            ]
        more = len(found) - _MOST_PROBLEMS
        return found[:_MOST_PROBLEMS] + [f"There are {more} more."] * (more > 0)

    @property
    def problems(self) -> list[str]:
        """While there are any, the rows must not be used."""
        # A report cannot be corrected as a sheet can.
        keys = {e.problem: e.key for e in self.entries if e.problem and e.table.is_document}
        way_out = f"\n  --answer {{}}={LEAVE_OUT}  It is no configuration: leave the row out."
        faults = (f + (way_out.format(keys[f]) if f in keys else "") for f in self.faults)
        return [*map(str, self.open_questions[:_MOST_PROBLEMS]), *faults]

    def record(self, source: str, *more: str) -> list[str]:
        """What a reviewer needs to know of this import."""
        answers = (question.record for question in self.questions if question.answer)
        lines = [f"Imported from {source}.", *answers, *more, *self.notes]
        if (surplus := len(lines) - bounds.MAX_IMPORT_NOTES) > 0:
            lines[-surplus - 1 :] = [f"There were {surplus + 1} more notes."]
        return [line[: bounds.MAX_TEXT].encode(errors="replace").decode() for line in lines]

    def checked(self) -> "Reading":
        if problems := self.problems:
            raise InputError(Problem((), text) for text in problems)
        return self


def read_sheet(
    grids: Sequence[Grid],
    choices: Choices | None = None,
    mark: Mark = "",
    *,
    auditing: bool = False,
    answers: Mapping[str, str] | None = None,
) -> Reading:
    asker = Asker(answers or {}, auditing=auditing)
    is_ours = own_workbook.is_ours(grids)
    shown = [g for g in grids if (g.name == INPUT_SHEET if is_ours else not g.is_hidden)]
    layout = find_tables([placed(grid, named=len(shown) > 1) for grid in shown])
    for table in layout.tables:
        _prepare(table, choices or {}, mark)
    layout = layout._replace(tables=join_tables(layout.tables))
    tables = exposure_tables(layout.tables, asker)
    if sum(len(table.lines) for table in tables) > MOST_ROWS:
        raise too_large("rows")
    if not is_ours or not own_workbook.is_unchanged(tables):
        _settle(tables, layout, asker, fills_blanks=not is_ours)
    others = [table for table in layout.tables if table not in tables and table.lines]
    reading = Reading(tables or others[:1], text=layout.loose, other_tables=others)
    if tables and not tables[0].is_document:  # the user may find a power in the others
        reading.tables = [table for table in layout.tables if table.lines or table.left_out]
    for table in tables or others[:1]:
        reading.entries += sorted(_entries(table, asker), key=lambda entry: entry.line.number)
    reading.questions = list(asker.questions.values())
    if is_ours and reading.rows and not reading.faults:
        reading.case = own_workbook.whole_case(grids, reading.rows, asker.notes)
    notes = [note for grid in grids for note in grid.notes] + asker.notes
    notes += [] if is_ours else _on_the_rest(reading, grids, tables)
    reading.notes = list(dict.fromkeys(notes))
    return reading


def _prepare(table: SheetTable, choices: Choices, mark: Mark) -> None:
    table.chosen_mark = mark
    for column in table.columns:
        if chosen := choices.get((table.index, column.position)):
            table.columns[column.position] = column._replace(
                role=chosen[0], unit=chosen[1], is_known=True, is_chosen=True
            )
    sort_lines(table)
    restore_columns(table)
    tidying.tidy_cells(table)
    settle_senses(table)


def _facts_elsewhere(tables: list[SheetTable], layout: Layout) -> list[Fact]:
    facts = [fact for line in layout.loose for fact in facts_in_line(line)]
    for table in layout.tables:
        lines = table.below if table in tables else table.below + table.source
        facts += [fact for line in lines for fact in facts_in_line(line)]
        if table not in tables and not table.is_turned:
            facts += facts_in_table(table)
    return list(dict.fromkeys(facts))


def _tune_ups_before(table: SheetTable, others: list[SheetTable]) -> list[Fact]:
    """In a report, a table of tune-up powers just before the results is theirs."""
    near = (t for t in others if 0 < table.index - t.index <= 2 and table.page - t.page <= 1)
    facts = (fact for each in near if table.is_document for fact in facts_in_table(each))
    return [fact for fact in facts if fact.kind == "power"]


def _settle(tables: list[SheetTable], layout: Layout, asker: Asker, *, fills_blanks: bool) -> None:
    elsewhere, around = _facts_elsewhere(tables, layout), []
    last_lines: dict[tuple[str, ...], Line] = {}
    for table in tables:
        tidying.leave_out_unused(table, asker)
        if not table.lines:
            continue
        accounting.name_a_power(table, asker)
        headings = (*(column.heading for column in table.columns), table.sheet)
        if fills_blanks:
            before = last_lines.get(headings) if table.page else None
            tidying.fill_blanks(table, before, asker)
        last_lines[headings] = table.lines[-1]
        settle_frequencies(table, asker)
        around.append(Surroundings(table, elsewhere, asker))
        around[-1].under += _tune_ups_before(table, [t for t in layout.tables if t not in tables])
        around[-1].supply_stated()
        doubts.doubt_swapped_headings(table, asker)
        settle_units(table, asker)
        doubt_credits(table, asker)
        doubt_chains(table, elsewhere, asker)
        doubts.doubt_powers(table, asker)
        around[-1].ask_for_gain(among_others=len(tables) > 1)
        around[-1].settle_distance()
        accounting.account_for_columns(table, asker)
        doubts.doubt_results(table, asker)
    accounting.account_for_facts(around, elsewhere, asker)


def _entries(table: SheetTable, asker: Asker) -> Iterator[Entry]:
    mark = table.mark()
    for line, why in table.left_out:
        asker.note(f"{table.row_name(line)} is not read. {why}: “{line.text[:80]}”.")
        yield Entry(table, line, remark=f"{why}; not read")
    for line in table.lines:
        entry, cells = Entry(table, line), RowCells(table, line, mark, auditing=asker.auditing)
        try:
            if fault := table.faults.get(line.number):
                raise CellError(f"{table.row_name(line)} {fault}")
            if line.number in table.waiting:
                yield entry._replace(remark="Waits for an answer")
                continue
            yield entry._replace(row=SheetRow(cells))
            asker.notes += cells.notes
        except CellError as error:
            if asker.answers.get(entry.key) == LEAVE_OUT:
                asker.note(f"{table.row_name(line)} was left out by the user: “{line.text[:80]}”.")
                yield entry._replace(remark="Left out")
            else:
                yield entry._replace(problem=str(error))


def _on_the_rest(
    reading: Reading, grids: Sequence[Grid], tables: list[SheetTable]
) -> Iterator[str]:
    for table in tables:
        unread = (c for c in table.having("", "other_power") if c.heading and c.place)
        if ignored := [f"“{column.heading}”" for column in unread]:
            yield f"Columns not read: {', '.join(ignored)}."
        for line in (*table.below, *table.totals) if not table.is_document else ():
            if not facts_in_line(line):
                yield f"Not read, as a note: {line.first.at.along('row')}, “{line.text[:80]}”."
    for table in (each for each in reading.other_tables if tables and not each.is_document):
        yield f"No rows were taken from {table.name}; its gains and other conditions were."
    pages = {table.page for table in tables} | {table.page + 1 for table in tables}
    for line in reading.text:
        if line.block > 0 and line.first.at.page in pages and sum(map(holds_value, line.texts)) > 3:
            yield f"{line.first.at.part}has numbers but no headings, and was not read."
    read = {table.sheet for table in (*reading.tables, *reading.other_tables)}
    for grid in grids:
        if grid.is_hidden:
            yield f"The hidden sheet “{grid.name}” was not read."
        elif grid.lines and grid.name not in read and "" not in read and tables:
            yield f"No table was found on the sheet “{grid.name}”."
