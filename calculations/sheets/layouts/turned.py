"""Reads forms of labels and values, and tables with a column for each configuration."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ..grid import EMPTY, Cell, Grid, Line
from ..headings import is_qualifier, understand
from ..roles import POWER_ROLES, ColumnRole
from ..tables import SheetTable
from ..values import holds_value
from .columns import column_headed, is_heading

_MOST_LABELS = 80
_SPREAD = re.compile(r"(min|max)(imum)?\.?|typ(ical)?\.?|nom(inal)?\.?")
_PAIR = re.compile(
    r"([^:=,;]*[^\W\d][^:=,;]*?)"
    r"(?: ?[:=] ?| (?=[-+±]?\d[\d.,~–± -]*[a-zA-Z%/²2]*$))(.+?)(?:[,;] |$)"
)


def _label(line: Line) -> str:
    return " ".join(line.first.text.split()).rstrip(":= ")


def _has_value(line: Line) -> bool:
    return any(map(holds_value, line.texts[1:]))


def _role_of(line: Line) -> ColumnRole:
    return understand(_label(line)).role


def _filled_cells(line: Line) -> int:
    return sum(1 for cell in line.cells if cell.text)


def _may_open(first: Line, following: Sequence[Line], within_table: bool) -> bool:
    """Say whether the line is a quantity's label, or names the configurations above one."""
    label = understand(_label(first)[:200])
    # Among a table's rows, a label such as "High power" is just a mode.
    if within_table and not label.unit:
        return False
    if label.role:
        return _filled_cells(first) > 1 and not _heads_columns(first)
    if len(first.texts) < 2 or not following or _has_value(first) or first.texts[0].endswith(":"):
        return False
    return not _heads_columns(first) and bool(_role_of(following[0]))


def turned_at(
    grid: Grid, index: int, named: bool, *, within_table: bool
) -> tuple[SheetTable, int] | None:
    """Give the turned table that starts at this line, and the index of the line after it."""
    if not _may_open(grid.lines[index], grid.lines[index + 1 : index + 2], within_table):
        return None
    run = list(_run(grid.lines[index : index + _MOST_LABELS]))
    while run and _filled_cells(run[-1]) < 2:
        run.pop()
    roles = {_role_of(line) for line in run if _has_value(line)}
    quantities = {role for role in roles if role.units}
    if len(quantities) < 2 or not quantities & {*POWER_ROLES}:
        return None
    table = _turned(list(_without_spread(run)), grid, named)
    table.source = run
    return table, index + len(run)


def _without_spread(run: list[Line]) -> Iterator[Line]:
    """Merge a data sheet's Min, Typ and Max into one configuration with the worst values."""
    spread = [i for i, cell in enumerate(run[0].cells) if _SPREAD.fullmatch(cell.text.lower())]
    if len(spread) < 2:
        yield from run
        return
    for line in run[1:]:
        filled = [line.at(i) for i in spread if holds_value(line.at(i).text)]
        role, cells = _role_of(line), list(line.cells) + [EMPTY] * spread[-1]
        for position in spread:
            cells[position] = cells[position]._replace(text="")
        if filled:
            cells[spread[0]] = filled[0 if role in (ColumnRole.DISTANCE, ColumnRole.LOSS) else -1]
        if filled[1:] and role is ColumnRole.FREQUENCY:
            cells[spread[0]] = filled[0]._replace(text=f"{filled[0].text}-{filled[-1].text}")
        yield line._replace(cells=cells)


def _heads_columns(line: Line) -> bool:
    others = (understand(text) for text in line.texts[1:] if not holds_value(text))
    return is_heading(line) and any(each.role and each.role.units for each in others)


def _run(lines: Sequence[Line]) -> Iterator[Line]:
    seen = set()
    for line in lines:
        labels = tuple(text for text in line.texts if not holds_value(text))
        if line.block != lines[0].block or _heads_columns(line) or labels in seen:
            return
        if holds_value(line.first.text):
            return
        seen.add(labels)
        yield line


def _values_by_position(run: list[Line]) -> Counter[int]:
    """Count the quantities that have a value in each column. A merged cell counts once."""
    counts: Counter[int] = Counter()
    for line in run:
        if not _role_of(line).units:
            continue
        for position, cell in enumerate(line.cells):
            is_merged = position and cell == line.at(position - 1)
            if holds_value(cell.text) and not is_merged:
                counts[position] += 1
    return counts or Counter([1])


def _configuration_positions(run: list[Line]) -> list[int]:
    """Find the columns that hold a configuration: the well filled ones, and those with a power."""
    counts = _values_by_position(run)
    first_count = counts[min(counts)]
    full = {position for position, count in counts.items() if 2 * count > first_count}
    powers = [line for line in run if _role_of(line) in POWER_ROLES]
    if len(full) == 1 and _has_units(powers):  # a form that repeats its power in another unit
        return sorted(full)
    with_power = {i for i in counts if any(holds_value(line.at(i).text) for line in powers)}
    return sorted(full | with_power)


def _heading(label_cells: Sequence[Cell], unit: list[str]) -> str:
    labels = [" ".join(cell.text.split()).rstrip(":= ") for cell in label_cells]
    parts = [f"({each.strip('()')})" if is_qualifier(each) else each for each in labels]
    return " ".join(dict.fromkeys(filter(None, parts + unit)))


def _turned(run: list[Line], grid: Grid, named: bool) -> SheetTable:
    """Make a column of each line, and a line of each configuration."""
    across = _configuration_positions(run)
    start = across[0]
    table = SheetTable(grid.name if named else "", [], None, grid.mark, is_turned=True, source=run)
    table.is_document = grid.is_document
    table.lines = [Line(number, []) for number, _ in enumerate(across, 1)]
    for line in run:
        rest = [c for i, c in enumerate(line.cells) if i > start and i not in across and c.text]
        unit = [f"({cell.text.strip('()')})" for cell in rest[:1] if is_qualifier(cell.text)]
        if remarks := rest[len(unit) :]:
            table.below.append(line._replace(cells=[line.first, *remarks]))
        if len(line.texts) == 1 and not _role_of(line):
            table.below.append(line)
            continue
        heading = _heading(line.cells[:start], unit)
        table.columns.append(column_headed([heading], len(table.columns), line.first.at))
        for own, position in zip(table.lines, across, strict=True):
            blank = Cell("", place=line.first.at._replace(column=position, box=None))
            own.cells.append(line.at(position) if position < len(line.cells) else blank)
    return table


def _has_units(lines: list[Line]) -> bool:
    """Say whether units have cells of their own, as in "Power | 50 | W | 47 | dBm"."""
    return any(is_qualifier(text) for line in lines for text in line.texts[1:])


def labelled_values(grid: Grid) -> Grid:
    """Split each "Power = 18 dBm" in running text into a label and its value."""
    lines = []
    for line in grid.lines:
        pairs = _PAIR.findall(line.text[:300]) if len(line.texts) == 1 else []
        if not any(holds_value(value) for _, value in pairs) and not (
            len(pairs) == 1 and understand(pairs[0][0]).role
        ):
            lines.append(line._replace(block=line.block or -1))
            continue
        at = line.first.at
        for label, value in pairs:
            cells = [
                Cell(label.strip(), place=at),
                Cell(value.strip(" ."), place=at._replace(column=at.column + 1)),
            ]
            lines.append(Line(line.number, cells, -1))
    return grid._replace(lines=lines)
