"""Splits tables that stand side by side under one line of headings."""

from dataclasses import replace
from itertools import pairwise

from ...parsing.quantities import FREQUENCY_UNITS
from ..roles import GAINS, LABELS, POWER_ROLES, ColumnRole
from ..tables import Column, SheetTable
from ..vocabulary import KNOWN_WORDS

_POWERS = {*POWER_ROLES, ColumnRole.OTHER_POWER}


def _kind(column: Column) -> str:
    """Give the column's role, or else what its unit or its heading suggests."""
    return column.role or (
        ColumnRole.FREQUENCY if column.unit in FREQUENCY_UNITS else column.heading
    )


def parts_of(table: SheetTable) -> list[SheetTable]:
    if table.is_turned:
        return [table]
    if gap := _before_antennas(table):
        return [
            *parts_of(_part(table, table.columns[:gap])),
            _part(table, table.columns[gap + 1 :]),
        ]
    starts = next(
        filter(None, (_starts(table, role) for role in (ColumnRole.FREQUENCY, *LABELS))), None
    )
    if not starts:
        return [table]
    groups = [table.columns[a:b] for a, b in pairwise([*starts, len(table.columns)])]
    if not all(any(column.role in _POWERS for column in group) for group in groups):
        return [table]
    # What only the last one has, after its own columns, serves them all.
    first = {_kind(column) for column in groups[0]}
    end = max(i for i, column in enumerate(groups[-1]) if _kind(column) in first) + 1
    before, after, groups[-1] = table.columns[: starts[0]], groups[-1][end:], groups[-1][:end]
    return [_part(table, own, before, after, _title(own)) for own in groups]


def _is_empty(table: SheetTable, column: Column) -> bool:
    return not column.heading and not any(table.texts(column))


def _before_antennas(table: SheetTable) -> int:
    """Find the empty column that has a small table of antennas to its right."""
    for gap in (column.position for column in table.columns if _is_empty(table, column)):
        left, right = (
            {c.role for c in side} for side in (table.columns[:gap], table.columns[gap:])
        )
        named = [
            c
            for c in table.columns[gap:]
            if c.heading and c.role in (ColumnRole.NONE, ColumnRole.FREQUENCY, *LABELS)
        ]
        if left & {*POWER_ROLES} and right & {*GAINS} and named and not right & {*POWER_ROLES}:
            return gap
    return 0


def _starts(table: SheetTable, role: ColumnRole) -> list[int]:
    """Find where each table starts, if this role comes again after a power."""
    roles = [_kind(column) for column in table.columns]
    anchors: list[int] = []
    for position in (index for index, each in enumerate(roles) if each == role):
        if not anchors or {*roles[anchors[-1] : position]} & _POWERS:
            anchors.append(position)
    if len(anchors) < 2:
        return []
    first, second, lead = *anchors[:2], 0
    while (
        lead < first
        and second - lead - 1 > first
        and roles[first - lead - 1] == roles[second - lead - 1]
    ):
        lead += 1
    return [anchor - lead for anchor in anchors]


def _title(columns: list[Column]) -> str:
    """Give the words that open the first heading and are no part of a quantity's name."""
    headings = [column.heading.split() for column in columns if column.role]
    shared = [word for word in headings[0] if all(word in each for each in headings[1:])]
    if len(headings) < 2 or not shared:
        shared = headings[0][: next((i for i, w in enumerate(headings[0]) if _is_name(w)), 0)]
    return " ".join(word for word in shared if not word.startswith("("))


def _is_name(word: str) -> bool:
    return word.lower().strip(".") in KNOWN_WORDS or word.lower().startswith("freq")


def _part(
    table: SheetTable,
    own: list[Column],
    before: list[Column] | None = None,
    after: list[Column] | None = None,
    title: str = "",
) -> SheetTable:
    chosen = [*(before or []), *own, *(after or [])]
    lines = [
        line._replace(cells=[line.at(column.position) for column in chosen])
        for line in table.lines
        if any(line.at(column.position).text for column in own) or len(line.texts) == 1
    ]
    return replace(
        table,
        columns=[column._replace(position=index) for index, column in enumerate(chosen)],
        lines=[line for line in lines if line.texts],
        title=title,
        below=list(table.below),
        totals=[],
        assumptions=[],
        left_out=[],
        sections={},
        faults={}
        if len(table.faults) and all("fewer" in f for f in table.faults.values())
        else dict(table.faults),
        waiting=set(),
    )
