"""Collect a report's running text and its tables' rows into one grid, in reading order."""

from collections.abc import Sequence
from typing import NamedTuple

from ..grid import MOST_COLUMNS, Box, Cell, Grid, Line, Place, Unread, too_large
from .spreadsheet import Budget

PICTURE = "a picture"
# The words before such a picture say that it shows limits, so it gives only a note.
PICTURE_OF_LIMITS = "a picture of limits"

_MOST_PROSE_LINES = 50_000


class Spanning(NamedTuple):
    """This holds a table's cell with the rows and columns that it covers, counted from 0."""

    cell: Cell
    rows: range
    columns: range
    box: Box | None = None


class Document:
    def __init__(self) -> None:
        self.lines: list[Line] = []
        self.unread: list[Unread] = []
        self.budget, self.blocks, self.tables_on = Budget(lines=2 * Budget.lines), 0, {0: 0}

    def here(self, page: int = 0, box: Box | None = None) -> Place:
        """Give the place of what comes next, outside any table."""
        part = f"Page {page}" if page else f"The text after table {self.blocks}"
        return Place(0, 0, part if page or self.blocks else "The text", page, box)

    def add_text(self, cell: Cell, page: int = 0, box: Box | None = None) -> None:
        if cell.text and cell.text != cell.struck and len(self.lines) < _MOST_PROSE_LINES:
            place = self.here(page, box)
            self.lines.append(Line(len(self.lines) + 1, [cell._replace(place=place)]))

    def add_table(self, cells: Sequence[Spanning], page: int = 0) -> None:
        if not cells:
            return
        height = max(each.rows.stop for each in cells)
        if (width := max(each.columns.stop for each in cells)) > MOST_COLUMNS:
            raise too_large("columns")
        self.budget.spend(height * width, height)
        self.blocks += 1
        count = self.tables_on[page] = self.tables_on.get(page, 0) + 1
        part = f"Page {page}, table {count}, " if page else f"Table {count}, "
        rows = [
            [Cell("", place=Place(row + 1, column, part, page)) for column in range(width)]
            for row in range(height)
        ]
        for each in cells:
            place = Place(each.rows.start + 1, each.columns.start, part, page, each.box)
            for row in each.rows:
                for column in each.columns:
                    rows[row][column] = each.cell._replace(place=place)
        for filled in (row for row in rows if any(cell.text for cell in row)):
            self.lines.append(Line(len(self.lines) + 1, filled, self.blocks))

    def grid(self, *notes: str) -> Grid:
        parts = list(dict.fromkeys(self.unread))
        of_limits = (
            f"{each.place}: a picture was taken to show a rule's limits, and was not read."
            for each in parts
            if each.what == PICTURE_OF_LIMITS
        )
        unread = tuple(each for each in parts if each.what != PICTURE_OF_LIMITS)
        return Grid("", self.lines, notes=(*notes, *of_limits), is_document=True, unread=unread)
