"""Holds a table in its plain shape, with a column per quantity and a line per configuration."""

import re
from bisect import bisect_left
from dataclasses import dataclass, field
from typing import NamedTuple

from ..parsing.numbers import Mark, Unreadable, decimal_mark, normal, number
from ..parsing.quantities import HIGHEST_DB
from .grid import Line, Place, letter
from .roles import LABELS, ColumnRole
from .values import holds_value, is_nothing
from .vocabulary import english


class Column(NamedTuple):
    position: int
    heading: str
    role: ColumnRole
    unit: str
    chain: str = ""
    is_known: bool = True  # with no role, it is then harmless
    place: Place | None = None  # of its heading; None if it was made from what stands around
    is_chosen: bool = False  # by the user, so nothing else changes it
    caption: str = ""  # of the table that it was joined from
    reasons: tuple[str, ...] = ()  # why it is read as it is, in the order of the rules

    @property
    def letter(self) -> str:
        return letter(self.place.column) if self.place else ""

    @property
    def words(self) -> str:
        return english(self.heading[:200])

    def text(self, line: Line) -> str:
        return line.at(self.position).text

    def number(self, line: Line) -> float | None:
        return bare_number(self.text(line))

    def says(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.words))


class Assumption(NamedTuple):
    column: Column
    text: str
    at_stake_db: float = 0


@dataclass(eq=False)
class SheetTable:
    sheet: str  # "" where the file has one sheet
    columns: list[Column]
    width: int | None  # for delimited text: more cells than this means a stray delimiter
    usual_mark: Mark
    lines: list[Line] = field(default_factory=list)
    chosen_mark: Mark = ""
    above: list[Line] = field(default_factory=list)  # titles and remarks before its headings
    below: list[Line] = field(default_factory=list)  # notes among and after its rows
    index: int = 0  # among the file's tables
    title: str = ""  # of one of several tables side by side
    is_turned: bool = False  # in the file, each configuration has a column
    is_document: bool = False
    is_prose: bool = False  # it was made from sentences
    source: list[Line] = field(default_factory=list)  # a turned table's lines, as they stood
    assumptions: list[Assumption] = field(default_factory=list)  # that an audit had to make
    lacks_gain: bool = False  # an audit goes on without one
    doubted: set[ColumnRole] = field(default_factory=set)  # by a question that is still open
    is_of_a_dish: bool = False  # so its densities may be those of the near field
    is_set_aside: bool = False  # it gives no rows
    totals: list[Line] = field(default_factory=list)
    left_out: list[tuple[Line, str]] = field(default_factory=list)  # and why
    # By a line's number.
    sections: dict[int, Line] = field(default_factory=dict)  # the row across the table above it
    faults: dict[int, str] = field(default_factory=dict)
    waiting: set[int] = field(default_factory=set)  # for an answer

    def having(self, *roles: ColumnRole) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def open_to_doubt(self, *roles: ColumnRole) -> list[Column]:
        """List the file's own columns that hold something, and that the user has not set."""
        found = (c for c in self.having(*roles) if c.place and not c.is_chosen)
        return [column for column in found if any(self.texts(column))]

    def unknown(self) -> list[Column]:
        """List the columns that hold something under a heading that is not known."""
        return [column for column in self.open_to_doubt(ColumnRole.NONE) if not column.is_known]

    def address(self, column: Column, line: Line) -> str:
        cell = line.at(column.position)
        return str(cell.place) if cell.place else self.row_name(line)

    def row_name(self, line: Line) -> str:
        own = (line.at(c.position) for c in self.columns if c.place and not c.caption)
        places = [cell.at for cell in own if cell.place] or [line.first.at]
        last = max(places, key=lambda place: place.column if self.is_turned else place.row)
        return last.along("column" if self.is_turned else "row")

    def column_name(self, column: Column) -> str:
        if column.place is None:
            return column.heading
        name = column.place.along("row" if self.is_turned else "column")
        return f"{name} ({column.heading})" if column.heading else name

    @property
    def name(self) -> str:
        if self.is_prose and self.lines:
            return f"the text from {self.row_name(self.lines[0])}"
        return f"the table from {self.row_name(self.lines[0])}" if self.lines else "a table"

    @property
    def caption(self) -> str:
        return " ".join([*(line.text for line in self.above[-1:]), self.title, self.sheet]).strip()

    @property
    def page(self) -> int:
        return self.lines[0].first.at.page if self.lines else 0

    def mark(self) -> Mark:
        return self.chosen_mark or self.mark_in_cells() or self.usual_mark

    def mark_in_cells(self) -> Mark:
        """Find the decimal mark that the quantities use.

        Labels do not count, since "802.11g" has its point in every language.
        """
        columns = [column.position for column in self.columns if column.role.units]
        cells = (line.at(position) for line in self.lines for position in columns)
        typed = (
            cell.text for cell in cells if not cell.is_number and re.match(r"\W*\d", cell.text)
        )
        return decimal_mark(set(typed))

    def texts(self, column: Column) -> list[str]:
        """List a column's texts, with "" for a dash or N/A."""
        texts = (line.at(column.position).text for line in self.lines)
        return ["" if is_nothing(text) else text for text in texts]

    def numbers(self, column: Column) -> list[float | None]:
        """List the first number in each of a column's cells, so that columns can be compared."""
        return [bare_number(text) for text in self.texts(column)]

    def values(self, column: Column) -> list[float]:
        return [each for each in self.numbers(column) if each is not None]

    def pairs(self, *columns: Column) -> list[tuple[float, ...]]:
        """List the numbers of each line in which all of these columns have one."""
        rows = zip(*map(self.numbers, columns), strict=True)
        return [tuple(each or 0 for each in row) for row in rows if None not in row]

    def line(self, number: int) -> Line:
        """Find a line by its number. The lines are in the order of their numbers."""
        return self.lines[bisect_left(self.lines, number, key=lambda line: line.number)]

    def has(self, line: Line, *roles: ColumnRole) -> bool:
        """Say whether the line has something other than a dash in a column of these roles."""
        return not all(is_nothing(column.text(line)) for column in self.having(*roles))

    def label(self, line: Line) -> str:
        cells = (line.at(column.position) for column in self.having(*LABELS))
        return " ".join(dict.fromkeys(" ".join(cell.text.split()) for cell in cells if cell.text))

    def notes_say(self, pattern: str) -> bool:
        """Say whether the pattern is in the caption, the notes or a column of remarks."""
        texts = {line.text for line in (*self.above, *self.below, *self.sections.values())}
        texts |= {
            text
            for column in self.having(ColumnRole.NONE)
            for text in self.texts(column)
            if len(text) > 8
        }
        return any(re.search(pattern, english(text[:400])) for text in texts)


# It stands in where something concerns the whole file.
NO_TABLE = SheetTable("", [], None, "")


def bare_number(text: str) -> float | None:
    found = holds_value(text) and re.match(r"\W*?(-?[\d.,]+(?:e[+-]?\d{1,2})?)", normal(text))
    if not found:
        return None
    try:
        return float(number(found[1], "," if "," in found[1] else ".", HIGHEST_DB))
    except (Unreadable, ArithmeticError):
        return None
