"""Hold cells by position, merge ranges and limit the size, for all three kinds of workbook."""

from dataclasses import dataclass, field

from ..grid import (
    EMPTY,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_LINES,
    Cell,
    Grid,
    Line,
    Place,
    Unread,
    too_large,
)

_MOST_REMARKS = 200


@dataclass
class Budget:
    """A budget counts down the lines and cells that a whole file may still have."""

    lines: int = MOST_LINES
    cells: int = MOST_CELLS

    def spend(self, cells: int, lines: int = 0, what: str = "cells") -> None:
        self.cells, self.lines = self.cells - cells, self.lines - lines
        if self.cells < 0 or self.lines < 0:
            raise too_large("rows" if self.lines < 0 else what)


@dataclass
class Sheet:
    """A sheet holds cells by position. Rows count from 1 and columns from 0, as in a `Place`."""

    name: str
    budget: Budget
    is_hidden: bool = False
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    # Each merged range is its top, left, bottom and right.
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    # These rows were hidden by hand. A filter is only a view, so its rows do not count.
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # The keys are row and column.
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    text_boxes: list[str] = field(default_factory=list)  # Each item is one paragraph.
    unread: tuple[Unread, ...] = ()

    def put(self, row: int, column: int, cell: Cell) -> None:
        if cell.text:
            if column >= MOST_COLUMNS:
                raise too_large("columns")
            self.budget.spend(cells=1, lines=0 if row in self.rows else 1)
            self.rows.setdefault(row, {})[column] = cell

    def grid(self) -> Grid:
        self._spread_merged()
        lines = []
        for number, row in sorted(self.rows.items()):
            cells = [row.get(column, EMPTY) for column in range(max(row) + 1)]
            for column in self.hidden_columns.intersection(row):
                cells[column] = cells[column]._replace(is_hidden=True)
            lines.append(Line(number, cells, is_hidden=number in self.hidden_rows))
        for number, remark in enumerate(self._remarks(), max(self.rows, default=0) + 2):
            lines.append(Line(number, [remark]))
        return Grid(self.name, lines, is_hidden=self.is_hidden, unread=self.unread)

    def _remarks(self) -> list[Cell]:
        """Give the comments and the text boxes, which are read as notes below the last row."""
        comments = sorted(self.comments.items())[:_MOST_REMARKS]
        paragraphs = [text for text in map(str.strip, self.text_boxes) if text][:_MOST_REMARKS]
        return [
            *(Cell(f"Comment: {text.strip()}", place=Place(*place)) for place, text in comments),
            *(Cell(f"Text box: {text}") for text in paragraphs),
        ]

    def _spread_merged(self) -> None:
        """Copy the first cell of each merged range into all of its other cells."""
        budget = Budget()
        for top, left, bottom, right in self.merged:
            if first := self.rows.get(top, {}).get(left):
                columns = range(left, min(right + 1, MOST_COLUMNS))
                spread = dict.fromkeys(columns, first._replace(place=Place(top, left)))
                budget.spend(len(spread) * max(bottom - top + 1, 0), what="merged cells")
                for number in range(top, bottom + 1) if spread else ():
                    if number in self.rows:
                        self.rows[number] |= spread
