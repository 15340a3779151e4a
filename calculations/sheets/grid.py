"""A sheet as rows of text, whatever file it came from."""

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
    f"{MOST_ROWS:,} rows and {MOST_COLUMNS} columns."
)


class Cell(NamedTuple):
    text: str
    is_number: bool = False  # stored as a number, so its point is a decimal point


EMPTY = Cell("")


class Line(NamedTuple):
    number: int  # the sheet's own row number
    cells: list[Cell]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else EMPTY

    @property
    def texts(self) -> list[str]:
        """What it says, with a merged cell counted once."""
        return list(dict.fromkeys(cell.text for cell in self.cells if cell.text))


class Grid(NamedTuple):
    name: str  # a workbook's sheet; "" for text
    lines: list[Line]  # without the empty ones
    mark: Mark = ""  # what the file's kind suggests, if its numbers do not tell
    notes: tuple[str, ...] = ()


def letter(column: int) -> str:
    return get_column_letter(column + 1)


def too_large(what: str) -> InputError:
    return refusal(f"The sheet has too many {what}. {LIMITS}")
