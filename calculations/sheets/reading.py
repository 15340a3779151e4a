"""Reads a whole file into its rows, its questions, what was left out, and what is wrong."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..engine import Case, InputError, bounds
from ..engine.errors import Problem
from ..parsing.numbers import Mark
from . import own_workbook
from .asking import Question, key_for
from .cells import CellError
from .grid import Grid, Line, placed
from .prose.passages import Passage
from .roles import ColumnRole
from .rows import SheetRow
from .rules.runner import Runner
from .rules.stages import Choices as Choices
from .rules.stages import choose_tables, settle_rows
from .running_text.document import Document
from .running_text.facts import facts_in_line
from .running_text.procedure import CitedConditions, cited_conditions
from .tables import SheetTable
from .values import holds_value
from .workbook import INPUT_SHEET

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
        """Give the key under which the answer `LEAVE_OUT` dismisses an unreadable line."""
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
    passages: list[Passage] = field(default_factory=list)  # that are written as sentences
    conditions: CitedConditions = field(default_factory=CitedConditions)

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
                "and Antenna Gain (dBi), with rows below them. Nor does a sentence state a power."
            ]
        if len(found) > _MOST_PROBLEMS:
            return [*found[:_MOST_PROBLEMS], f"There are {len(found) - _MOST_PROBLEMS} more."]
        return found

    @property
    def problems(self) -> list[str]:
        """List the open questions and faults. While there are any, the rows must not be used."""
        # A report cannot be corrected as a sheet can.
        keys = {e.problem: e.key for e in self.entries if e.problem and e.table.is_document}
        way_out = f"\n  --answer {{}}={LEAVE_OUT}  It is no configuration: leave the row out."
        faults = (f + (way_out.format(keys[f]) if f in keys else "") for f in self.faults)
        return [*map(str, self.open_questions[:_MOST_PROBLEMS]), *faults]

    def record(self, source: str, *more: str) -> list[str]:
        """List what a reviewer needs to know of this import."""
        answers = (question.record for question in self.questions if question.answer)
        lines = [f"Imported from {source}.", *answers, *more, *self.notes]
        if (surplus := len(lines) - bounds.MAX_IMPORT_NOTES) > 0:
            lines[-surplus - 1 :] = [f"There were {surplus + 1} more notes."]
        return [line[: bounds.MAX_TEXT].encode(errors="replace").decode() for line in lines]

    def refuse_unused(self, answers: Mapping[str, str]) -> None:
        """Refuse the answers that fit no question, so that nobody thinks they were used."""
        keys = [each.key for each in self.questions]
        known = {*keys, *(each.key for each in self.entries)}
        asked = f"Its questions are: {', '.join(keys)}." if keys else "The file raises none."
        faults = [
            f"No question has the key “{key}”. {asked}" for key in answers if key not in known
        ]
        faults += [str(each) for each in self.questions if each.fault]
        if faults:
            raise InputError(Problem((), text) for text in faults)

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
    """Read a file's grids, with the user's choice of columns and answers so far."""
    answers = answers or {}
    runner = Runner(answers, auditing=auditing)
    is_ours = own_workbook.is_ours(grids)
    context = choose_tables(runner, _shown(grids, is_ours=is_ours), choices or {}, mark)
    tables = context.giving_rows
    if not is_ours or not own_workbook.is_unchanged(tables):
        settle_rows(runner, context, is_ours=is_ours)
    reading, read = _with_tables(context.document, tables)
    reading.passages = context.passages
    notes = [note for grid in grids for note in grid.notes] + runner.notes
    for table in read:
        entries = _entries(table, runner, answers, notes)
        reading.entries += sorted(entries, key=lambda entry: entry.line.number)
    reading.questions = list(runner.questions.values())
    if tables:
        reading.conditions = cited_conditions(context.document, tables)
    if not is_ours:
        notes += reading.conditions.notes()
        notes += _notes_on_unread_cells(tables)
        notes += _notes_on_unread_tables(reading, tables)
        notes += _notes_on_unread_sheets(reading, grids, has_rows=bool(tables))
    elif reading.rows and not reading.faults:
        reading.case = own_workbook.whole_case(grids, reading.rows, notes)
    reading.notes = list(dict.fromkeys(notes))
    return reading


def _shown(grids: Sequence[Grid], *, is_ours: bool) -> list[Grid]:
    """Give the sheets to read: our own workbook's inputs, or else all that are not hidden."""
    if is_ours:
        shown = [grid for grid in grids if grid.name == INPUT_SHEET]
    else:
        shown = [grid for grid in grids if not grid.is_hidden]
    return [placed(grid, named=len(shown) > 1) for grid in shown]


def _with_tables(document: Document, tables: list[SheetTable]) -> tuple[Reading, list[SheetTable]]:
    """Start a reading with the tables to show the user, and give those to take rows from."""
    layout = document.layout
    others = [t for t in layout.tables if t not in tables and t.lines and not t.is_prose]
    # With no table of rows, the user may still find a power in the likeliest one.
    read = tables or [t for t in others if document.is_on_exposure(t.lines[0])][:1]
    reading = Reading(read, text=layout.loose, other_tables=others)
    if tables and not tables[0].is_document:  # the user may find a power in the others
        reading.tables = [t for t in layout.tables if t in (*tables, *others) or t.left_out]
    return reading, read


def _entries(
    table: SheetTable, runner: Runner, answers: Mapping[str, str], notes: list[str]
) -> Iterator[Entry]:
    mark = table.mark()

    def note(line: Line, said: str) -> None:
        name = table.row_name(line)
        notes.append(f"{name[0].upper()}{name[1:]} {said}: “{line.text[:80]}”.")

    for line, why in table.left_out:
        note(line, f"is not read. {why}")
        yield Entry(table, line, remark=f"{why}; not read")
    for line in table.lines:
        entry, cells = Entry(table, line), runner.cells(table, line, mark)
        try:
            if fault := table.faults.get(line.number):
                raise CellError(f"{table.row_name(line)} {fault}")
            if line.number in table.waiting:
                yield entry._replace(remark="Waits for an answer")
                continue
            yield entry._replace(row=SheetRow(cells))
            notes += cells.notes
        except CellError as error:
            if answers.get(entry.key) == LEAVE_OUT:
                note(line, "was left out by the user")
                yield entry._replace(remark="Left out")
            else:
                yield entry._replace(problem=str(error))


def _notes_on_unread_cells(tables: list[SheetTable]) -> Iterator[str]:
    for table in tables:
        unread = table.having(ColumnRole.NONE, ColumnRole.OTHER_POWER)
        if headings := [f"“{each.heading}”" for each in unread if each.heading and each.place]:
            yield f"Columns not read: {', '.join(headings)}."
        if table.is_document:
            continue
        for line in (*table.below, *table.totals):
            if not facts_in_line(line):
                yield f"Not read, as a note: {line.first.at.along('row')}, “{line.text[:80]}”."


def _notes_on_unread_tables(reading: Reading, tables: list[SheetTable]) -> Iterator[str]:
    if not tables:
        return
    for table in reading.other_tables:
        if not table.is_document:
            yield f"No rows were taken from {table.name}; its gains and other conditions were."
    pages = {table.page for table in tables} | {table.page + 1 for table in tables}
    for line in reading.text:
        if line.block > 0 and line.first.at.page in pages and sum(map(holds_value, line.texts)) > 3:
            yield f"{line.first.at.part}has numbers but no headings, and was not read."


def _notes_on_unread_sheets(
    reading: Reading, grids: Sequence[Grid], *, has_rows: bool
) -> Iterator[str]:
    read = {table.sheet for table in (*reading.tables, *reading.other_tables)}
    for grid in grids:
        if grid.is_hidden:
            yield f"The hidden sheet “{grid.name}” was not read."
        elif grid.lines and grid.name not in read and "" not in read and has_rows:
            yield f"No table was found on the sheet “{grid.name}”."
