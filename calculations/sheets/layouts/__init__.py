"""Finds a file's tables among its titles and notes, and turns each into the plain shape."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..grid import Cell, Grid, Line, Place
from ..roles import POWER_ROLES, ColumnRole
from ..tables import Column, SheetTable
from ..values import holds_value
from .columns import heading_block, table_under
from .lines import is_note, is_prose
from .side_by_side import parts_of
from .turned import labelled_values, turned_at

_NEAR_ABOVE, _NEAR_BELOW = 4, 6  # lines of a document's text


class Layout(NamedTuple):
    tables: list[SheetTable]
    loose: list[Line]  # whatever belongs to no table


def find_tables(grids: Sequence[Grid]) -> Layout:
    """Find the tables. If none has a power, give the likeliest one for the user to map."""
    named = len(grids) > 1
    layout = _in_all(grids, named)
    if not any(table.having(*POWER_ROLES, ColumnRole.OTHER_POWER) for table in layout.tables):
        as_forms = _in_all([labelled_values(grid) for grid in grids], named)
        if any(table.having(*POWER_ROLES) for table in as_forms.tables):
            layout = as_forms
    if not layout.tables:
        layout.tables.extend(_likeliest(grids, named))
    for index, table in enumerate(layout.tables):
        table.index = index
    return layout


def _in_all(grids: Sequence[Grid], named: bool) -> Layout:
    found = [_Finder(grid, named) for grid in grids]
    whole = (table for each in found for table in each.tables if table.lines)
    return Layout(
        [part for table in whole for part in parts_of(_padded(table))],
        [line for each in found for line in each.loose],
    )


def _likeliest(grids: Sequence[Grid], named: bool) -> list[SheetTable]:
    for grid in (each for each in grids if not each.is_document):
        for index, line in enumerate(grid.lines[:-1]):
            if len(line.texts) > 2 and not any(map(holds_value, line.texts)):
                table = table_under([line], grid, named)
                table.lines = grid.lines[index + 1 :]
                return [_padded(table)]
    return []


def _padded(table: SheetTable) -> SheetTable:
    """Give each line a cell for each column, and give numbers with no heading a column."""
    last = max((c.position for c in table.columns if c.role.units), default=0)
    for line in table.lines if table.width is not None else ():
        if any(cell.text for cell in line.cells[table.width :]):
            table.faults[line.number] = "has more cells than headings; a stray comma?"
        elif len(line.cells) <= last:  # as a merged cell pastes from Word, moving the others left
            table.faults[line.number] = "has fewer cells than headings; is one missing?"
    width = max(len(table.columns), *(len(line.cells) for line in table.lines))
    model = table.columns[-1]
    for position in range(len(table.columns), width):
        place = model.place and model.place._replace(column=position, box=None)
        table.columns.append(Column(position, "", ColumnRole.NONE, "", is_known=False, place=place))

    def padded(line: Line) -> Line:
        at = line.cells[-1].at
        row = at.row if table.is_document or table.is_turned else line.number
        more = (
            Cell("", place=Place(row, i, at.part, at.page)) for i in range(len(line.cells), width)
        )
        return line._replace(cells=[*line.cells, *more])

    table.lines = [padded(line) for line in table.lines]
    return table


class _Finder:
    def __init__(self, grid: Grid, named: bool) -> None:
        self.grid, self.named = grid, named
        self.tables: list[SheetTable] = []
        self.loose: list[Line] = []
        self.between: list[Line] = []  # since the last table's last row
        self.open: SheetTable | None = None
        self.block = 0
        starts = (line.first.at.column for line in grid.lines if len(line.texts) > 2)
        first_column, index = min(starts, default=0), 0
        while index < len(grid.lines):
            index = self._take(index, first_column)
        self._close(None)

    def _take(self, index: int, first_column: int) -> int:
        lines, line = self.grid.lines, self.grid.lines[index]
        if self.grid.is_document and not line.block:
            self.between.append(line)
            return index + 1
        within = bool(self.open and index and not self.between and self._follows(index))
        if turned := turned_at(self.grid, index, self.named, within_table=within):
            table, end = turned
            self._start(table, line)
            self.open = None
            return end
        if block := heading_block(lines, index, first_column):
            table = table_under(block, self.grid, self.named)
            if _is_table(table, within):
                self._start(table, line)
                return index + len(block)
        if self.open and (row := self._as_row(self.open, line)):
            if self.grid.is_document or not is_prose(row):
                if self.grid.is_document:
                    self.loose += self.between
                else:
                    self.open.lines += self.between
                self.open.lines.append(row)
                self.between = []
                return index + 1
        self.between.append(line)
        return index + 1

    def _follows(self, index: int) -> bool:
        before, line = self.grid.lines[index - 1 : index + 1]
        return before.block == line.block and before.number + 1 == line.number

    def _as_row(self, table: SheetTable, line: Line) -> Line | None:
        """Give the line as a row of the open table, or None if it is not one.

        In a document, a table goes on only at the top of the next page.
        """
        if line.block == self.block:
            return (
                _under_headings(table, line)
                if table.lines and line.first.at.page != table.page
                else line
            )
        last = table.lines[-1] if table.lines else None
        place = line.first.at
        is_next = last and (
            place.page == last.first.at.page + 1 if place.page else not self.between
        )
        if not is_next or sum(map(holds_value, line.texts)) < 2:
            return None
        if len(line.cells) != len(table.columns) and not _under_headings(table, line):
            return None
        self.block = line.block
        return _under_headings(table, line)

    def _start(self, table: SheetTable, line: Line) -> None:
        self._close(table)
        self.tables.append(table)
        self.open, self.block = table, line.block

    def _close(self, following: SheetTable | None) -> None:
        """Share out the lines between two tables, as the one's notes or the other's caption."""
        lines, before = self.between, self.tables[-1] if self.tables else None
        self.loose += lines
        self.between, caption = [], 0
        for line in reversed(lines):
            if before and is_note(line.text):
                break
            caption += 1
        if self.grid.is_document:
            caption = min(caption, _NEAR_ABOVE)
        if following:
            following.above += lines[len(lines) - caption :]
        if before:
            own = lines[: len(lines) - caption] if following else lines
            last = (before.source or before.lines)[-1:]
            if not own and lines and last and lines[0].number == last[0].number + 1:
                own = lines[:1]  # it touches both
            before.below += own[:_NEAR_BELOW] if self.grid.is_document else own


def _is_table(table: SheetTable, within: bool) -> bool:
    quantities = [column for column in table.columns if column.role.units]
    if any(column.unit and re.search(r"[(\[（]", column.heading) for column in quantities):
        return True
    # Among another table's rows, labels alone are weaker evidence of a new table.
    needed = 3 if within and not quantities else 2
    return sum(1 for column in table.columns if column.role) >= needed


def _under_headings(table: SheetTable, line: Line) -> Line | None:
    """Put a line's cells under the columns that they stand in, or give None if they fit none.

    A later page leaves out the columns that are empty on it.
    """
    if len(line.cells) == len(table.columns):
        return line
    boxes = [
        next(
            (c.at.box for each in table.lines if len(each.texts) > 1 and (c := each.at(i)).at.box),
            None,
        )
        for i in range(len(table.columns))
    ]
    cells = [Cell("", place=line.first.at._replace(column=i, box=None)) for i in range(len(boxes))]
    for cell in dict.fromkeys(each for each in line.cells if each.text):
        own = cell.at.box
        under = [
            i
            for i, b in enumerate(boxes)
            if b and own and min(b[2], own[2]) - max(b[0], own[0]) > 3
        ]
        if not under or cells[under[0]].text:
            return None
        cells[under[0]] = cell
    return line._replace(cells=cells)
