"""What a file leaves open. Until a question is answered, its most cautious choice stands in."""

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
        return name + f" and {len(self.spots) - 1} more like it" * (len(self.spots) > 1)

    @property
    def record(self) -> str:
        return f"{self.cell}: {self.text} Answer: {self.choices.get(self.answer, self.answer)}"

    def __str__(self) -> str:
        options = {self.blank.example: f"For example. Give {self.blank.what}"} if self.blank else {}
        lines = (
            f"\n  --answer {self.key}={v}  {words}"
            for v, words in (options | {**self.choices}).items()
        )
        return f"{self.cell}: {self.text} {self.fault}".rstrip() + "".join(lines)


def key_for(topic: str, about: str = "") -> str:
    return "-".join([topic, *re.findall(r"\w+", folded(about[:80]))])


class Asker:
    def __init__(self, answers: Mapping[str, str], *, auditing: bool) -> None:
        self.answers, self.auditing = answers, auditing
        self.questions: dict[str, Question] = {}
        self.notes: list[str] = []

    def note(self, text: str) -> None:
        self.notes.append(text[0].upper() + text[1:])

    def choose(
        self, key: str, spot: Spot, text: str, choices: Mapping[str, str], *, as_printed: str = ""
    ) -> str:
        """An audit checks a table as it is printed, so it takes `as_printed` without asking."""
        if self.auditing and as_printed and key not in self.answers:
            return as_printed
        return self._asked(Question(key, text, choices), spot) or next(iter(choices))

    def fill_in(
        self,
        key: str,
        spot: Spot,
        text: str,
        blank: Blank,
        choices: Mapping[str, str] | None = None,
    ) -> str:
        """A typed value or a choice; "" while it is open."""
        return self._asked(Question(key, text, choices or {}, blank), spot)

    def _asked(self, new: Question, spot: Spot) -> str:
        question = self.questions.setdefault(new.key, new)
        question.spots.append(spot)
        given = self.answers.get(new.key, "").strip()[:100]
        if chosen := [each for each in question.choices if each.lower() == given.lower()]:
            question.answer = chosen[0]
        elif given and not question.blank:
            question.fault = f"“{given}” is not one of its choices."
        elif given and question.blank:
            try:
                question.blank.parse(given)
                question.answer = given
            except Unreadable as error:
                question.fault = f"The answer cannot be used: {error}."
        return question.answer
