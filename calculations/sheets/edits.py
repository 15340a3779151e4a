"""Lists the ways in which a table can be changed. A rule proposes, and the runner applies."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from ..parsing.numbers import Mark, written
from .grid import EMPTY, Cell, Line
from .roles import ColumnRole
from .tables import Assumption, Column, SheetTable


class Edit(Protocol):
    def apply(self, table: SheetTable) -> Column | None:
        """Change the table, and return the column that was changed, if it was one."""


def edited(table: SheetTable, *edits: Edit) -> SheetTable:
    """Return a copy of the table with these edits, to try a reading out."""
    copy = replace(
        table,
        columns=list(table.columns),
        lines=[line._replace(cells=list(line.cells)) for line in table.lines],
        assumptions=list(table.assumptions),
        left_out=list(table.left_out),
        waiting=set(table.waiting),
        doubted=set(table.doubted),
    )
    for edit in edits:
        edit.apply(copy)
    return copy


def _put(table: SheetTable, column: Column) -> Column:
    table.columns[column.position] = column
    return column


@dataclass(frozen=True)
class Recast:
    """Give a column a role. It keeps its unit, if none is given and the role can have it."""

    column: Column
    role: ColumnRole
    unit: str | None = None

    def apply(self, table: SheetTable) -> Column:
        present = table.columns[self.column.position]
        unit = present.unit if self.unit is None else self.unit
        unit = unit if unit in self.role.units else ""
        return _put(table, present._replace(role=self.role, unit=unit, is_known=True))


@dataclass(frozen=True)
class MarkUnknown:
    """Leave a column without a role, but with its unit, for a later question."""

    column: Column
    unit: str

    def apply(self, table: SheetTable) -> Column:
        present = table.columns[self.column.position]
        return _put(table, present._replace(role=ColumnRole.NONE, unit=self.unit, is_known=False))


@dataclass(frozen=True)
class NameChain:
    column: Column
    chain: str

    def apply(self, table: SheetTable) -> Column:
        return _put(table, table.columns[self.column.position]._replace(chain=self.chain))


@dataclass(frozen=True)
class Write:
    line: Line
    column: Column
    text: str
    is_number: bool = False

    def apply(self, table: SheetTable) -> Column:
        cells, position = table.line(self.line.number).cells, self.column.position
        cells[position] = cells[position]._replace(text=self.text, is_number=self.is_number)
        return table.columns[position]


@dataclass(frozen=True)
class AddColumn:
    column: Column
    cells: Mapping[int, Cell]  # by a line's number

    def apply(self, table: SheetTable) -> Column | None:
        if not self.cells:
            return None
        table.columns.append(self.column._replace(position=len(table.columns)))
        for line in table.lines:
            line.cells.append(self.cells.get(line.number, EMPTY))
        return table.columns[-1]


@dataclass(frozen=True)
class Supply:
    """Give lines a value that the file states elsewhere, or that the user answered.

    It goes into the column that was supplied under this heading before, if that has room.
    """

    role: ColumnRole
    unit: str
    heading: str
    texts: Mapping[int, str]  # by a line's number

    def apply(self, table: SheetTable) -> Column | None:
        cells = {number: Cell(text, is_number=True) for number, text in self.texts.items() if text}
        lines = [table.line(number) for number in cells]
        for column in table.having(self.role) if cells else ():
            is_alike = not column.place and (column.heading, column.unit) == (
                self.heading,
                self.unit,
            )
            if is_alike and not any(map(column.text, lines)):
                for line in lines:
                    line.cells[column.position] = cells[line.number]
                return column
        return AddColumn(Column(0, self.heading, self.role, self.unit), cells).apply(table)


def supply_value(
    role: ColumnRole, unit: str, heading: str, value: float, lines: Iterable[Line]
) -> Supply:
    return Supply(role, unit, heading, {line.number: written(value) for line in lines})


@dataclass(frozen=True)
class LeaveOut:
    lines: Sequence[Line]
    why: str

    def apply(self, table: SheetTable) -> None:
        numbers = {line.number for line in self.lines}
        table.left_out += [(line, self.why) for line in table.lines if line.number in numbers]
        table.lines = [line for line in table.lines if line.number not in numbers]


@dataclass(frozen=True)
class Wait:
    """Hold these lines back until a question is answered."""

    lines: Sequence[Line]

    def apply(self, table: SheetTable) -> None:
        table.waiting.update(line.number for line in self.lines)


@dataclass(frozen=True)
class SetDecimalMark:
    mark: Mark

    def apply(self, table: SheetTable) -> None:
        table.chosen_mark = self.mark


@dataclass(frozen=True)
class Assume:
    """Record an assumption, which an audit puts to the lab as a question."""

    column: Column
    text: str
    at_stake_db: float = 0  # how much more exposure there is, if the assumption is wrong

    def apply(self, table: SheetTable) -> None:
        table.assumptions.append(Assumption(self.column, self.text, self.at_stake_db))


class GoWithoutGain:
    """Have an audit list whatever needs the antenna gain as not checked."""

    def apply(self, table: SheetTable) -> None:
        table.lacks_gain = True


class SetAside:
    """Take no rows from the table. What it states of antennas and conditions still counts."""

    def apply(self, table: SheetTable) -> None:
        table.is_set_aside = True


@dataclass(frozen=True)
class In:
    """An edit of another table than the one that is asked about."""

    table: SheetTable
    edit: Edit

    def apply(self, table: SheetTable) -> None:
        self.edit.apply(self.table)
