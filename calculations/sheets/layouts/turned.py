"""Forms of labels and values, and tables with a column for each configuration."""

import re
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


def turned_at(
    grid: Grid, index: int, named: bool, *, within_table: bool
) -> tuple[SheetTable, int] | None:
    """The turned table that starts at this line, and where it ends."""
    first, following = grid.lines[index], grid.lines[index + 1 : index + 2]
    label = understand(_label(first)[:200])
    if len(first.texts) < 2 and not (label.role and len([c for c in first.cells if c.text]) > 1):
        return None
    # Among a table's rows, a label such as "High power" is just a mode.
    opens = label.role or (following and not _has_value(first) and not first.texts[0].endswith(":"))
    if not opens or (within_table and not label.unit) or _heads_columns(first):
        return None
    run = list(_run(grid.lines[index : index + _MOST_LABELS]))
    while run and len([cell for cell in run[-1].cells if cell.text]) < 2:
        run.pop()
    roles = {understand(_label(line)).role for line in run if _has_value(line)}
    quantities = {role for role in roles if role.units}
    if len(quantities) < 2 or not quantities & {*POWER_ROLES}:
        return None
    if not label.role and not understand(_label(following[0])).role:
        return None
    table = _turned(list(_without_spread(run)), grid, named)
    table.source = run
    return table, index + len(run)


def _without_spread(run: list[Line]) -> Iterator[Line]:
    """A data sheet's Min, Typ and Max are one configuration: its range, and its highest values."""
    spread = [i for i, cell in enumerate(run[0].cells) if _SPREAD.fullmatch(cell.text.lower())]
    if len(spread) < 2:
        yield from run
        return
    for line in run[1:]:
        filled = [line.at(i) for i in spread if holds_value(line.at(i).text)]
        role, cells = understand(_label(line)).role, list(line.cells) + [EMPTY] * spread[-1]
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


def _turned(run: list[Line], grid: Grid, named: bool) -> SheetTable:
    counts: dict[int, int] = {}
    for line in (each for each in run if understand(_label(each)).role.units):
        for position, cell in enumerate(line.cells):
            is_merged = position and cell == line.at(position - 1)
            if holds_value(cell.text) and not is_merged:
                counts[position] = counts.get(position, 0) + 1
    start = min(counts, default=1)
    counts.setdefault(start, 1)
    powers = [each for each in run if understand(_label(each)).role in POWER_ROLES]
    is_form = sum(2 * count > counts[start] for count in counts.values()) == 1
    across = [
        position
        for position, count in sorted(counts.items())
        if 2 * count > counts[start]
        or (
            any(holds_value(p.at(position).text) for p in powers)
            and not (is_form and _has_units(powers))
        )
    ]
    table = SheetTable(grid.name if named else "", [], None, grid.mark, is_turned=True, source=run)
    table.is_document = grid.is_document
    table.lines = [Line(number, []) for number, _ in enumerate(across, 1)]
    for line in run:
        rest = [c for i, c in enumerate(line.cells) if i > start and i not in across and c.text]
        unit = [f"({cell.text.strip('()')})" for cell in rest[:1] if is_qualifier(cell.text)]
        if remarks := rest[len(unit) :]:
            table.below.append(line._replace(cells=[line.first, *remarks]))
        if len(line.texts) == 1 and not understand(_label(line)).role:
            table.below.append(line)
            continue
        labels = [" ".join(cell.text.split()).rstrip(":= ") for cell in line.cells[:start]]
        parts = [f"({each.strip('()')})" if is_qualifier(each) else each for each in labels]
        column = column_headed(
            [" ".join(dict.fromkeys(filter(None, parts + unit)))], len(table.columns), line.first.at
        )
        table.columns.append(column)
        for own, position in zip(table.lines, across, strict=True):
            blank = Cell("", place=line.first.at._replace(column=position, box=None))
            own.cells.append(line.at(position) if position < len(line.cells) else blank)
    return table


def _has_units(lines: list[Line]) -> bool:
    """As in "Power | 50 | W | 47 | dBm", which is one value."""
    return any(is_qualifier(text) for line in lines for text in line.texts[1:])


def labelled_values(grid: Grid) -> Grid:
    """With each "Power = 18 dBm" in running text as a label and its value."""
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
