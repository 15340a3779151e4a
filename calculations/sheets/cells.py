"""Reads one row's cells as quantities. Every refusal names its cell."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, Generic, NamedTuple, TypeVar

from ..engine import units
from ..parsing.numbers import UNSIGNED, Mark, NoUnit, Unreadable, normal, number
from ..parsing.quantities import HIGHEST_DB, plain, unit_named
from .grid import Line, Place
from .roles import ColumnRole
from .tables import Column, SheetTable
from .values import is_nothing
from .vocabulary import folded

T = TypeVar("T")
Parser = Callable[[str, str, Mark], T]

_TOKEN = re.compile(rf"({UNSIGNED}) ?([a-z]*)")


class CellError(Exception):
    """The message starts with the cell, column or row at fault."""


class Value(NamedTuple, Generic[T]):
    value: T
    column: Column
    slack_db: float  # how far the true value may lie from it, given its printed decimals


@lru_cache(maxsize=4096)
def half_step(digits: str, mark: Mark) -> tuple[float, float]:
    """Give a number's size, and half a unit of its last digit."""
    try:
        value = number(digits, mark, HIGHEST_DB)
    except Unreadable:
        return 1, 0
    return float(value), float(f"0.5e{value.as_tuple().exponent}")


class RowCells:
    """A row's cells, and what has been made of them so far."""

    def __init__(self, table: SheetTable, line: Line, mark: Mark, *, as_printed: bool) -> None:
        """Start on a line.

        Where columns disagree the highest counts, unless `as_printed` asks for the lab's reading.
        """
        self.table, self.line, self.mark, self.as_printed = table, line, mark, as_printed
        self.keys: dict[str, Any] = {}  # of the configuration
        self.used: dict[str, Value[Any]] = {}  # where each key's value came from
        self.notes: list[str] = []
        self._read: dict[tuple[str, object], list[Value[Any]]] = {}

    def take(self, key: str, source: Value[Any] | None, value: object = None) -> None:
        if source is not None:
            self.used[key] = source
            self.keys[key] = source.value if value is None else value

    def text(self, column: Column) -> str:
        return self.line.at(column.position).text

    def place(self, column: Column) -> Place:
        return self.line.at(column.position).at

    def mark_of(self, column: Column) -> Mark:
        return "." if self.line.at(column.position).is_number else self.mark

    def filled(self, *roles: ColumnRole) -> list[Column]:
        columns = self.table.having(*roles)
        return [column for column in columns if not is_nothing(self.text(column))]

    def label(self, role: ColumnRole) -> str:
        return " ".join(dict.fromkeys(filter(None, map(self.text, self.table.having(role)))))

    def error(self, column: Column, message: str) -> CellError:
        return CellError(f"{self.table.address(column, self.line)} ({column.heading}): {message}")

    def missing(self, roles: tuple[ColumnRole, ...], what: str) -> CellError:
        if not (columns := self.table.having(*roles)):
            return CellError(f"No column gives {what}. Add one, with the unit in its heading")
        shown = f"“{self.text(columns[0])}”" if self.text(columns[0]) else "empty"
        return self.error(columns[0], f"is {shown}, and {what} is needed")

    def read(self, column: Column, parser: Parser[T]) -> Value[T]:
        text = self.text(column)
        if text.startswith("#date"):
            raise self.error(column, "holds a date. Format the cell as text and type it again")
        if text.startswith("#formula"):
            advice = "Open the sheet in Excel or LibreOffice, and save it again"
            raise self.error(column, f"holds a formula that was saved without its value. {advice}")
        if text.startswith("#"):
            raise self.error(column, f"holds the error {text}. Repair it and save the sheet again")
        try:
            value = parser(text, column.unit, self.mark_of(column))
        except NoUnit:
            choices = ", ".join(column.role.units)
            raise CellError(
                f"{self.table.column_name(column)}: has no unit. Put one in its heading: {choices}"
            ) from None
        except Unreadable as error:
            raise self.error(column, str(error)) from None
        return Value(value, column, self.slack_db(column))

    def in_heading(self, column: Column, pattern: str) -> Value[float] | None:
        """Read a number in a heading, such as "Power ±1 dB", from the pattern's first group."""
        if not (stated := re.search(pattern, folded(column.heading))):
            return None
        try:
            return Value(plain(stated[1]), column, 0)
        except Unreadable as error:
            raise self.error(column, f"in its heading, {error}") from None

    def values(self, role: ColumnRole, parser: Parser[T]) -> list[Value[T]]:
        if (role, parser) not in self._read:
            self._read[role, parser] = [self.read(column, parser) for column in self.filled(role)]
        return list(self._read[role, parser])

    def one(self, found: list[Value[T]], decibels: Callable[[T], float]) -> Value[T] | None:
        """Choose one value of a quantity: that in decibels if they agree, or else the highest."""
        if len(found) < 2:
            return next(iter(found), None)
        logarithmic = [each for each in found if each.column.unit.startswith("dB")]
        first = max(logarithmic or found, key=lambda each: decibels(each.value))
        apart = [(decibels(each.value) - decibels(first.value), each) for each in found]
        agreeing = [
            abs(db)
            for db, each in apart
            if each.column.unit != first.column.unit
            and abs(db) <= first.slack_db + self.slack_db(each.column, whole_is_exact=False) + 0.01
        ]
        above, highest = max(apart, key=lambda pair: pair[0])
        if self.as_printed or not above or above in agreeing:
            # A printed result may have been worked from either column.
            return first._replace(slack_db=first.slack_db + max(agreeing, default=0))
        self.notes.append(
            f"“{highest.column.heading}” is above “{first.column.heading}”, and is used."
        )
        return highest

    @property
    def power_slack_db(self) -> float:
        """Give how far the power can move within the rounding of the inputs that were used."""
        return sum(each.slack_db for key, each in self.used.items() if key != "frequency_mhz")

    def slack_db(self, column: Column, *, whole_is_exact: bool = True) -> float:
        total = 0.0
        for digits, word in _TOKEN.findall(normal(self.text(column))):
            value, half = half_step(digits, self.mark_of(column))
            if half < 0.5 or not whole_is_exact:
                in_decibels = (unit_named(word) or column.unit).startswith("dB")
                total += (
                    half if in_decibels else -units.to_db(1 - half / value) if value > half else 0
                )
        return total
