"""Holds a sheet as rows of text, whatever file it came from."""

from collections.abc import Sequence
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from ..engine import InputError, bounds
from ..engine.errors import refusal
from ..parsing.numbers import Mark

MOST_ROWS = bounds.MAX_CONFIGURATIONS
MOST_LINES = MOST_ROWS + 200  # headings and notes come on top
MOST_COLUMNS = 200
MOST_CELLS = 300_000
MOST_UNPACKED_BYTES = 50 * 1024 * 1024
LIMITS = (
    f"Up to {bounds.MAX_FILE_BYTES >> 20} MB ({MOST_UNPACKED_BYTES >> 20} MB unpacked), "
    f"{MOST_ROWS:,} rows and {MOST_COLUMNS} columns. "
    f"A PDF may have {bounds.MAX_PDF_BYTES >> 20} MB."
)


Box = tuple[float, float, float, float]  # left, top, right and bottom on a page, in points


class Stretch(NamedTuple):
    """Some characters of a cell in running text."""

    line: int  # its number
    start: int
    end: int


class Place(NamedTuple):
    """Where a cell stood in the file. It stays with the cell when a table is turned or split."""

    row: int  # 0 for a document's running text
    column: int
    part: str = ""  # "Sheet1!", or "Page 7, table 2, "
    page: int = 0
    box: Box | None = None
    stretch: Stretch | None = None  # if it is only a part of the cell

    def __str__(self) -> str:
        return f"{self.part}{letter(self.column)}{self.row}" if self.row else self.part.rstrip(", ")

    def along(self, what: str) -> str:
        """Name the whole "row" or "column" that this place is in."""
        name = self.row if what == "row" else letter(self.column)
        part = f"{self.part[:-1]}, " if self.part.endswith("!") else self.part
        return f"{part}{what} {name}" if self.row else str(self)


class Cell(NamedTuple):
    text: str
    is_number: bool = False  # stored as a number, so its point is a decimal point
    place: Place | None = None  # the cells of a merged range share one
    struck: str = ""  # what is struck through; it is in `text` only if nothing else is
    is_hidden: bool = False  # its column is
    word_edges: tuple[tuple[float, float], ...] = ()  # each word's left and right, in a PDF's text

    @property
    def at(self) -> Place:
        return self.place or Place(0, 0)


EMPTY = Cell("")


class Line(NamedTuple):
    number: int  # the sheet's own row number
    cells: list[Cell]
    block: int = 0  # which of a document's tables it belongs to
    is_hidden: bool = False

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else EMPTY

    @property
    def texts(self) -> list[str]:
        """List the line's texts, with a merged cell counted once."""
        return list(dict.fromkeys(cell.text for cell in self.cells if cell.text))

    @property
    def text(self) -> str:
        return " ".join(self.texts)

    @property
    def first(self) -> Cell:
        return next((cell for cell in self.cells if cell.text), self.at(0))


class Unread(NamedTuple):
    """A part of the file that may hold a table, and that could not be read."""

    what: str  # a noun phrase, such as "a picture" or "a damaged page"
    place: Place


class Grid(NamedTuple):
    name: str  # a workbook's sheet; "" for text
    lines: list[Line]  # without the empty ones
    mark: Mark = ""  # what the file's kind suggests, if its numbers do not tell
    notes: tuple[str, ...] = ()
    is_document: bool = False  # a report, in which tables stand among running text
    is_hidden: bool = False
    unread: tuple[Unread, ...] = ()
    # The exposure section of a full test report. Both are empty for any other file.
    exposure_pages: frozenset[int] = frozenset()  # a Word file has none
    exposure_lines: frozenset[int] = frozenset()  # by `Line.number`
    prose: tuple[Line, ...] = ()  # the lines of a text with no delimiter, each as one cell

    @property
    def running_lines(self) -> Sequence[Line]:
        """Give the lines in which sentences may stand. A spreadsheet has none."""
        return self.lines if self.is_document else self.prose


def placed(grid: Grid, *, named: bool) -> Grid:
    """Give every cell of a grid its place, which has the sheet's name if `named` is set."""
    if grid.is_document:
        return grid
    part = f"{grid.name}!" if named else ""

    def put(cell: Cell, row: int, column: int) -> Cell:
        own = cell.place or Place(row, column)
        return cell._replace(place=Place(own.row, own.column, part))

    lines = [
        line._replace(cells=[put(cell, line.number, i) for i, cell in enumerate(line.cells)])
        for line in grid.lines
    ]
    return grid._replace(lines=lines)


def letter(column: int) -> str:
    return get_column_letter(column + 1)


def too_large(what: str) -> InputError:
    return refusal(f"The sheet has too many {what}. {LIMITS}")
