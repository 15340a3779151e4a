"""Finds the tables in a sheet, among its titles and notes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..parsing.numbers import Mark, decimal_mark, normal
from ..parsing.quantities import unit_named
from .grid import Grid, Line, letter
from .headings import POWER_ROLES, ROLES, is_qualifier, understand, unit_in

_VALUE = re.compile(r"#.|[<>≥≤~±+-]? ?[.,]?\d[\d.,±+ ~/-]*([a-z%]*)\*?$")
_MOST_TOLERANCE_DB = 6
_MOST_HEADING_LINES = 4


class Column(NamedTuple):
    position: int
    heading: str
    role: str
    unit: str

    @property
    def letter(self) -> str:
        return letter(self.position)


@dataclass
class SheetTable:
    sheet: str  # "" where the file has one sheet
    columns: list[Column]
    width: int | None  # for delimited text: more cells than this means a stray delimiter
    usual_mark: Mark
    lines: list[Line] = field(default_factory=list)
    chosen_mark: Mark = ""
    above: list[Line] = field(default_factory=list)  # titles and remarks before its headings

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def address(self, column: Column, line: Line) -> str:
        return f"{self.sheet}!" * bool(self.sheet) + f"{column.letter}{line.number}"

    def row_name(self, line: Line) -> str:
        return f"{self.sheet}, " * bool(self.sheet) + f"row {line.number}"

    def mark(self) -> Mark:
        """Only quantities tell: a label such as 802.11g has its point in every language."""
        columns = [column.position for column in self.columns if ROLES[column.role].units]
        cells = (line.at(position) for line in self.lines for position in columns)
        typed = (
            cell.text for cell in cells if not cell.is_number and re.match(r"\W*\d", cell.text)
        )
        return self.chosen_mark or decimal_mark(typed) or self.usual_mark


def holds_value(text: str) -> bool:
    found = _VALUE.match(normal(text[:60]))
    return bool(found and (not found[1] or unit_named(found[1])) and not text.startswith("802.11"))


def find_tables(grids: Sequence[Grid]) -> list[SheetTable]:
    """Every table with a power in it. Failing that, the likeliest one, for the user to map."""
    named = len(grids) > 1
    tables = [table for grid in grids for table in _tables(grid, named) if table.lines]
    if any(table.having(*POWER_ROLES) for table in tables):
        return tables
    if tables:
        return tables[:1]
    for grid in grids:
        for index, line in enumerate(grid.lines[:-1]):
            if len(line.texts) > 2 and not any(map(holds_value, line.texts)):
                table = _table(grid, [line], named)
                table.lines = grid.lines[index + 1 :]
                return [table]
    return []


def _is_heading(line: Line, first_column: int) -> bool:
    texts = line.texts
    if any(map(holds_value, texts)) or texts[0].endswith(":"):
        return False
    if len(texts) == 1:  # a title, unless it stands over or under some of the columns
        return not line.at(first_column).text and understand(texts[0]).is_known
    known = sum(understand(text).is_known for text in texts)
    return known > 2 or 2 * known > len(texts)


def _tables(grid: Grid, named: bool) -> list[SheetTable]:
    starts = (
        next(i for i, cell in enumerate(line.cells) if cell.text)
        for line in grid.lines
        if len(line.texts) > 2
    )
    first_column = min(starts, default=0)
    tables: list[SheetTable] = []
    block: list[Line] = []
    for line in grid.lines:
        if _is_heading(line, first_column):
            continues = block and (
                line.number == block[-1].number + 1 or is_qualifier(line.texts[0])
            )
            block = [*block, line][-_MOST_HEADING_LINES:] if continues else [line]
            continue
        if block:
            found = _table(grid, block, named)
            if sum(bool(column.role) for column in found.columns) > 1:
                if not tables:
                    found.above = grid.lines[: grid.lines.index(block[0])]
                tables.append(found)
                block = []
        if tables:
            tables[-1].lines += [*block, line]
        block = []
    for table in tables:
        _settle_by_cells(table)
    return tables


def _settle_by_cells(table: SheetTable) -> None:
    """Headings that labs use in two senses."""
    for column in table.having("tolerance", "duty"):
        texts = [normal(line.at(column.position).text[:60]) for line in table.lines]
        bare = [
            float(t.replace(",", ".")) for t in texts if re.fullmatch(r"\d*[.,]?\d+", t, re.ASCII)
        ]
        role, unit = column.role, column.unit
        if role == "tolerance" and "dbm" in column.heading.lower():
            if any(re.match(r"-?[\d.,]+ ?[±~+]", text) for text in texts):
                role, unit = "tune_up", "dBm"  # "Tune-up tolerance (dBm)" often holds 17±1
            elif max(bare, default=0) > _MOST_TOLERANCE_DB or not table.having(*POWER_ROLES):
                role, unit = "max_tune_up", "dBm"
        elif role == "duty" and not unit and bare:
            if max(bare) <= 1:
                unit = "fraction"  # of the two readings, the one with more power
            elif "factor" in column.heading.lower() and max(bare) < 20:
                role, unit = "duty_correction", "dB"
        table.columns[column.position] = column._replace(role=role, unit=unit)


def _table(grid: Grid, block: Sequence[Line], named: bool) -> SheetTable:
    width = max(len(line.cells) for line in block)
    columns = []
    above: list[str] = []
    for position in range(width):
        parts = [line.at(position).text for line in block]
        lowest = next((index for index, part in enumerate(parts) if part), 0)
        if above and is_qualifier(
            parts[lowest]
        ):  # CSV keeps a merged heading only in its first cell
            parts[:lowest] = above[:lowest]
        above = parts
        heading = " ".join(" ".join(dict.fromkeys(filter(None, parts))).split())
        columns.append(Column(position, heading, *_meaning(heading, parts)))
    return SheetTable(
        grid.name if named else "", _settled(columns), None if grid.name else width, grid.mark
    )


def _meaning(heading: str, parts: Sequence[str]) -> tuple[str, str]:
    """The lowest line says what the quantity is; a group's heading above it only refines that."""
    whole = understand(heading)
    own = next(
        (m for part in reversed(parts) if not is_qualifier(part) and (m := understand(part)).role),
        whole,
    )
    same_kind = ROLES[own.role].units == ROLES[whole.role].units and (
        ROLES[own.role].units or not own.role
    )
    radiated = "rp" in whole.role and "rp" not in own.role
    nominal = own.role == "tune_up" and whole.role == "max_tune_up" and "target" in heading.lower()
    role = whole.role if same_kind and not radiated and not nominal else own.role
    return role, (role == own.role and own.unit) or unit_in(heading, role)


def _settled(columns: list[Column]) -> list[Column]:
    """Headings whose sense depends on the others."""

    def recast(chosen: list[Column], role: str) -> None:
        for column in chosen:
            columns[column.position] = column._replace(
                role=role, unit=unit_in(column.heading, role)
            )

    def having(role: str, *words: str) -> list[Column]:
        found = [column for column in columns if column.role == role]
        return [column for column in found if all(word in column.heading.lower() for word in words)]

    # Beside another column of their kind, these two are a result and a label.
    for role, word, other in (("distance", "min", "min_distance"), ("frequency", "band", "band")):
        if len(having(role, word)) < len(having(role)):
            recast(having(role, word), other)
    if not having("field"):
        recast(having("field_distance"), "distance")
    elif not having("field_distance"):
        recast(having("distance", "test"), "field_distance")
    if not having("band"):
        recast(having("mode", "technology")[:1], "band")
    if len(having("chain_gain")) == 1 and not having("correlated"):
        recast(having("chain_gain"), "gain")
    return columns
