"""A rule is a named function that looks at a table, changes nothing, and yields proposals.

The runner applies each proposal before the rule goes on, so the rule sees its effect.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, Literal, TypeVar

from ..grid import Line
from ..prose.passages import Passage
from ..running_text.document import Document
from ..running_text.facts import Fact
from ..running_text.surroundings import Surroundings
from ..tables import SheetTable
from .proposals import Proposals

Purpose = Literal["import", "audit"]


@dataclass
class TableContext:
    """A table, and what a rule may know of the file around it."""

    table: SheetTable
    # Whether the printed results follow from this reading of the table.
    confirms: Callable[[SheetTable], bool]
    document: Document
    nearby: Sequence[Fact] = ()  # from a table just before this one, or formulas beside it
    line_before: Line | None = None  # the last row of a like table on an earlier page
    is_among_others: bool = False

    @cached_property
    def around(self) -> Surroundings:
        return Surroundings(self.table, self.document, self.nearby)


@dataclass
class FileContext:
    document: Document
    settled: list[TableContext] = field(default_factory=list)  # the tables that give rows
    passages: list[Passage] = field(default_factory=list)  # that are written as sentences

    @property
    def giving_rows(self) -> list[SheetTable]:
        return [table for table in self.document.layout.tables if not table.is_set_aside]

    @property
    def is_report(self) -> bool:
        return any(table.is_document for table in self.giving_rows)


class Example:
    """A small file that is read rightly only with its rule.

    “|” stands between its cells. A cell like “{20}” is hidden, and one like “~20~” struck through.
    """

    def __init__(
        self,
        *lines: str,
        dbm: Sequence[float] | None = None,
        mhz: Sequence[float] | None = None,
        cm: Sequence[float] | None = None,
        modes: Sequence[str] | None = None,
        reads: Mapping[str, str] | None = None,
        asks: str = "",
        is_report: bool = False,
        unread: str = "",
    ) -> None:
        self.lines = lines
        self.dbm = dbm  # each row's time-averaged EIRP
        self.mhz = mhz  # each row's lowest frequency
        self.cm = cm  # each row's separation
        self.modes = modes
        self.reads = reads or {}  # a heading, and its column's role
        self.asks = asks  # the key of its one question
        self.is_report = is_report  # the lines without “|” are running text
        self.unread = unread  # a part of the file that could not be read


Context = TypeVar("Context", TableContext, FileContext)


@dataclass(frozen=True)
class Rule(Generic[Context]):
    name: str
    propose: Callable[[Context], Proposals]
    example: Example
    only_for: Purpose | None


def rule(
    example: Example, *, only_for: Purpose | None = None
) -> Callable[[Callable[[Context], Proposals]], Rule[Context]]:
    return lambda function: Rule(function.__name__, function, example, only_for)
