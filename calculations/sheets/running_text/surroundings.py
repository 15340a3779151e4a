"""Finds what is stated around one table: in its rows' remarks, above it, below it and elsewhere."""

from collections.abc import Sequence

from ..band_names import scope_of, span_of
from ..grid import Line
from ..roles import LABELS, ColumnRole
from ..tables import SheetTable
from ..values import holds_value
from .document import Document
from .facts import Fact, Kind, facts_in, facts_in_line


class Surroundings:
    def __init__(self, table: SheetTable, document: Document, nearby: Sequence[Fact]) -> None:
        self.table, self.elsewhere = table, document.facts
        own = (
            c
            for c in table.columns
            if c.place and c.role not in (ColumnRole.FIELD, ColumnRole.TOLERANCE)
        )
        in_headings = (fact for c in own for fact in facts_in(c.heading, table.column_name(c)))
        self.over = [each for each in in_headings if each.kind in ("gain", "distance")]
        self.over += [
            fact
            for line in filter(document.is_on_exposure, table.above)
            for fact in facts_in_line(line)
        ]
        notes = filter(document.is_on_exposure, (*table.below, *table.totals))
        self.under = [*(fact for line in notes for fact in facts_in_line(line)), *nearby]

    def of_row(self, line: Line) -> list[Fact]:
        """Give what its own labels and remarks state, or else the row across the table above it."""
        cells = (line.at(column.position) for column in self.table.having(ColumnRole.NONE, *LABELS))
        own = [f for c in cells if not holds_value(c.text) for f in facts_in(c.text, str(c.at))]
        section = self.table.sections.get(line.number)
        above = facts_in_line(section) if section else []
        return own + [each for each in above if each.kind not in {fact.kind for fact in own}]

    def fitting(self, facts: Sequence[Fact], kind: Kind, line: Line) -> list[Fact]:
        """Give the facts of one kind that concern this row's band."""
        found = [each for each in facts if each.kind == kind]
        if not any(each.scope.spans for each in found):
            return found
        span, families = span_of(self.table, line), scope_of(self.table.label(line)).families
        found = [each for each in found if each.scope.holds(span)]
        # Bluetooth and Wi-Fi share a band, but not always an antenna.
        if any(each.scope.families & families for each in found):
            return [f for f in found if f.scope.families & families or not f.scope.families]
        return found

    def nearest(self, kind: Kind, line: Line, *, far: bool) -> Fact | None:
        """Give the most cautious of the nearest statements. With `far`, the whole file counts."""
        levels = (self.of_row(line), self.over, self.under, self.elsewhere if far else ())
        found = next(filter(None, (self.fitting(each, kind, line) for each in levels)), [])
        return (min if kind == "distance" else max)(found, key=lambda f: f.value, default=None)
