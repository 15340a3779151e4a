"""A whole sheet, read: its rows, what was left out, and what is wrong."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from ..engine import InputError
from ..engine.errors import Problem
from ..parsing.numbers import Mark
from .cells import CellError, RowCells
from .grid import MOST_ROWS, Grid, Line, too_large
from .headings import GAINS, POWER_ROLES, ROLES
from .rows import SheetRow
from .tables import SheetTable, find_tables, holds_value

Choices = Mapping[tuple[int, int], tuple[str, str]]  # table and column: role and unit

_NOTE = re.compile(
    r"(notes?|remarks?|comments?|total|sum|legend|where|\w+ed by)\b|[*†※]", re.IGNORECASE
)
_CONDITION = re.compile(r"(toler|distance|separation|gain|loss|duty).*\d", re.IGNORECASE)
_MOST_PROBLEMS = 30
_NO_CHAINS_DBM = 12  # below this, two chains' true total can equal the sum of their dBm


class Entry(NamedTuple):
    """One line under a heading: a row, a problem, or neither if it is only a note."""

    table: SheetTable
    line: Line
    row: SheetRow | None = None
    problem: str = ""


@dataclass
class Reading:
    tables: list[SheetTable]
    entries: list[Entry] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def rows(self) -> list[SheetRow]:
        return [entry.row for entry in self.entries if entry.row]

    @property
    def problems(self) -> list[str]:
        found = list(dict.fromkeys(entry.problem for entry in self.entries if entry.problem))
        if not found and not self.rows:
            return [
                "No table was found. It needs headings such as Frequency (MHz), Output Power (dBm) "
                "and Antenna Gain (dBi), with rows below them."
            ]
        more = len(found) - _MOST_PROBLEMS
        return found[:_MOST_PROBLEMS] + [f"There are {more} more."] * (more > 0)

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
) -> Reading:
    reading = Reading(find_tables(grids), notes=[note for grid in grids for note in grid.notes])
    for index, table in enumerate(reading.tables):
        table.chosen_mark = mark
        for position, column in enumerate(table.columns):
            if chosen := (choices or {}).get((index, position)):
                table.columns[position] = column._replace(role=chosen[0], unit=chosen[1])
    has_powers = any(table.having(*POWER_ROLES) for table in reading.tables)
    for table in reading.tables:
        if has_powers and not table.having(*POWER_ROLES, "other_power"):
            reading.notes.append(
                f"The table from {table.row_name(table.lines[0])} has no power, so it was not read."
            )
        else:
            _read_table(reading, table, auditing)
    if len(reading.rows) > MOST_ROWS:
        raise too_large("rows")
    read = {table.sheet for table in reading.tables}
    unread = [
        grid.name for grid in grids if grid.lines and grid.name not in read and len(grids) > 1
    ]
    reading.notes += [f"No table was found on the sheet “{name}”." for name in unread]
    reading.notes = list(dict.fromkeys(reading.notes))
    return reading


def _read_table(reading: Reading, table: SheetTable, auditing: bool) -> None:
    mark = table.mark()
    reading.notes += _notes_on(table)
    for line in table.lines:
        cells = RowCells(table, line, mark, auditing=auditing)
        if _is_note(cells):
            reading.entries.append(Entry(table, line))
            reading.notes.append(_not_read(table, line))
            continue
        try:
            _check_shape(table, line)
            reading.entries.append(Entry(table, line, SheetRow(cells)))
            reading.notes += cells.notes
        except CellError as error:
            reading.entries.append(Entry(table, line, problem=str(error)))


def _not_read(table: SheetTable, line: Line) -> str:
    return f"Not read, as a note: {table.row_name(line)}, “{' '.join(line.texts)[:80]}”."


def _notes_on(table: SheetTable) -> Iterator[str]:
    yield from (
        _not_read(table, line) for line in table.above if _CONDITION.search(" ".join(line.texts))
    )
    if ignored := [f"“{c.heading}”" for c in table.having("", "other_power") if c.heading]:
        yield f"Columns not read: {', '.join(ignored)}."
    for column in table.having("duty"):
        if column.unit == "fraction":
            yield f"“{column.heading}” is read as a fraction: 1 is 100 %."


def _check_shape(table: SheetTable, line: Line) -> None:
    headings = [column.heading for column in table.having("frequency")]
    if table.having("mode", "band", *GAINS) and len(set(headings)) < len(headings):
        first, second = (c.position for c in table.having("frequency")[:2])
        if second - first > 1:
            raise CellError("Two tables stand side by side. Put one below the other")
    if table.width is None:
        return
    if any(cell.text for cell in line.cells[table.width :]):
        raise CellError(f"{table.row_name(line)} has more cells than headings; a stray comma?")
    last = max((c.position for c in table.columns if ROLES[c.role].units), default=0)
    if len(line.cells) <= last:  # as a merged cell pastes from Word, moving the others left
        raise CellError(f"{table.row_name(line)} has fewer cells than headings; is one missing?")


def _adds_up_columns(cells: RowCells) -> bool:
    """Only a spreadsheet's own totals add frequencies or dBm. A MIMO total is a real row."""
    above = [line for line in cells.table.lines if line.number < cells.line.number]
    for column in cells.filled("frequency", *POWER_ROLES):
        if len(above) > 1 and (column.role == "frequency" or column.unit == "dBm"):
            texts = (line.at(column.position).text for line in (cells.line, *above))
            with suppress(ValueError):
                total, *terms = (float(text.replace(",", ".")) for text in texts)
                if total > _NO_CHAINS_DBM and math.isclose(total, sum(terms)):
                    return True
    return False


def _is_note(cells: RowCells) -> bool:
    """When in doubt a line is a row, and is refused if it cannot be read. None drops out unseen."""
    texts = cells.line.texts
    inputs = cells.filled("frequency", *POWER_ROLES, *GAINS)
    if len(texts) == 1:
        is_lone_cell = sum(bool(cell.text) for cell in cells.line.cells) == 1
        return not (inputs and is_lone_cell and holds_value(texts[0]))
    if texts[0].lower().rstrip(":") in ("total", "sum") and _adds_up_columns(cells):
        return True
    if _NOTE.match(texts[0]) or texts[0].endswith(":"):
        powers = cells.filled(*POWER_ROLES)
        return len(inputs) < 2 or not any(
            re.match(r"\W?\d", cells.text(column)) for column in powers
        )
    return not inputs and bool(cells.table.having(*POWER_ROLES))
