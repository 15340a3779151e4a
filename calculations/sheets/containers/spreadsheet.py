"""What the three kinds of workbook share: cells by position, merged ranges and the size limits."""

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
    """For a whole file."""

    lines: int = MOST_LINES
    cells: int = MOST_CELLS

    def spend(self, cells: int, lines: int = 0, what: str = "cells") -> None:
        self.cells, self.lines = self.cells - cells, self.lines - lines
        if self.cells < 0 or self.lines < 0:
            raise too_large("rows" if self.lines < 0 else what)


@dataclass
class Sheet:
    """Rows count from 1 and columns from 0, as in a `Place`."""

    name: str
    budget: Budget
    is_hidden: bool = False
    rows: dict[int, dict[int, Cell]] = field(default_factory=dict)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)  # row, column; to
    hidden_rows: set[int] = field(default_factory=set)  # by hand: a filter is only a view
    hidden_columns: set[int] = field(default_factory=set)
    comments: dict[tuple[int, int], str] = field(default_factory=dict)  # by row and column
    text_boxes: list[str] = field(default_factory=list)  # their paragraphs
    unread: tuple[Unread, ...] = ()

    def put(self, row: int, column: int, cell: Cell) -> None:
        if cell.text:
            if column >= MOST_COLUMNS:
                raise too_large("columns")
            self.budget.spend(1, row not in self.rows)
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
        """Every cell of a merged range says what its first one says."""
        budget = Budget()
        for top, left, bottom, right in self.merged:
            if first := self.rows.get(top, {}).get(left):
                columns = range(left, min(right + 1, MOST_COLUMNS))
                spread = dict.fromkeys(columns, first._replace(place=Place(top, left)))
                budget.spend(len(spread) * max(bottom - top + 1, 0), what="merged cells")
                for number in range(top, bottom + 1) if spread else ():
                    if number in self.rows:
                        self.rows[number] |= spread
