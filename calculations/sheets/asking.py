"""Holds the questions that a file leaves open.

Until a question is answered, its most cautious choice stands in.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..parsing.numbers import Unreadable
from .grid import Line
from .tables import Column, SheetTable
from .vocabulary import folded


class Spot(NamedTuple):
    table: SheetTable
    column: Column | None = None
    line: Line | None = None
    elsewhere: str = ""  # the place of a note that is asked about

    def __str__(self) -> str:
        table, column, line = self.table, self.column, self.line
        if self.elsewhere:
            return self.elsewhere
        if column and line and column.place:
            return f"{table.address(column, line)} ({column.heading})"
        return table.row_name(line) if line else table.column_name(column) if column else table.name


class Blank(NamedTuple):
    """A value that the user can type."""

    what: str
    example: str
    parse: Callable[[str], object]


@dataclass
class Question:
    key: str
    text: str
    choices: Mapping[str, str]  # value and words, the most cautious first
    blank: Blank | None = None
    spots: list[Spot] = field(default_factory=list)  # one answer serves all like tables
    answer: str = ""
    fault: str = ""  # why the answer that was given does not do

    @property
    def cell(self) -> str:
        name = str(self.spots[0])
        others = len(self.spots) - 1
        return f"{name} and {others} more like it" if others else name

    @property
    def record(self) -> str:
        return f"{self.cell}: {self.text} Answer: {self.choices.get(self.answer, self.answer)}"

    def take(self, given: str) -> None:
        """Keep an answer that is one of the choices or fits the blank. Else say what is wrong."""
        given = given.strip()[:100]
        if chosen := [each for each in self.choices if each.lower() == given.lower()]:
            self.answer = chosen[0]
        elif given and not self.blank:
            self.fault = f"“{given}” is not one of its choices."
        elif given and self.blank:
            try:
                self.blank.parse(given)
                self.answer = given
            except Unreadable as error:
                self.fault = f"The answer cannot be used: {error}."

    def __str__(self) -> str:
        options = dict(self.choices)
        if self.blank and self.blank.example not in options:
            options = {self.blank.example: f"For example. Give {self.blank.what}"} | options
        lines = (f"\n  --answer {self.key}={value}  {words}" for value, words in options.items())
        return f"{self.cell}: {self.text} {self.fault}".rstrip() + "".join(lines)


def key_for(topic: str, about: str = "") -> str:
    return "-".join([topic, *re.findall(r"\w+", folded(about[:80]))])
