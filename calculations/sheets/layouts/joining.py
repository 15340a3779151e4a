"""Joins a table of inputs with the tables that hold its rows' frequencies or results."""

from collections.abc import Sequence

from ..grid import EMPTY, Line
from ..headings import rules_in
from ..roles import GAINS, LABELS, POWER_ROLES, RESULTS, ColumnRole
from ..tables import Column, SheetTable

_PRINTED = (
    *RESULTS,
    ColumnRole.LIMIT,
    ColumnRole.TEST_LIMIT,
    ColumnRole.VERDICT,
    ColumnRole.COMPARED,
    ColumnRole.TOTAL,
)
_LACKING = (ColumnRole.FREQUENCY, ColumnRole.DISTANCE, ColumnRole.TOLERANCE, *GAINS)


def _labels(table: SheetTable) -> list[str]:
    return [column.heading for column in table.having(*LABELS) if column.place]


def _key(table: SheetTable, line: Line) -> str:
    return "".join(table.label(line).lower().split())


def _only_compares(table: SheetTable) -> bool:
    """Say whether this is an exemption's table, whose one power follows from other inputs."""
    return (
        len(table.having(*POWER_ROLES)) == 1
        and bool(table.having(ColumnRole.THRESHOLD))
        and not table.having(*GAINS)
    )


def _hosts(tables: Sequence[SheetTable]) -> list[SheetTable]:
    """Find the tables of inputs, whose rows other tables may name."""
    hosts = [t for t in tables if t.having(*POWER_ROLES) and _labels(t) and not _only_compares(t)]
    # A SAR test exclusion has its own power, but it is the table with the gains that others name.
    if any(t.having(*GAINS) and not t.having(ColumnRole.TEST_VALUE) for t in hosts):
        return [t for t in hosts if t.having(*GAINS) or not t.having(ColumnRole.TEST_VALUE)]
    return hosts


def _is_companion(table: SheetTable) -> bool:
    """Say whether the table has no inputs or totals of its own, and so may be joined."""
    if table.totals:
        return False
    return not table.having(*POWER_ROLES, ColumnRole.OTHER_POWER) or _only_compares(table)


def join_tables(tables: Sequence[SheetTable]) -> list[SheetTable]:
    """Join each table whose lines all name rows of other tables, and give those that remain."""
    hosts = _hosts(tables)
    kept = []
    for table in tables:
        own = [host for host in hosts if _labels(host) == _labels(table)]
        if _is_companion(table) and own and (pairs := _paired(table, own)):
            for host in own:
                _join(host, table, {n.number: other for h, n, other in pairs if h is host})
        else:
            kept.append(table)
    return kept


def _paired(table: SheetTable, hosts: list[SheetTable]) -> list[tuple[SheetTable, Line, Line]]:
    waiting: dict[str, list[tuple[SheetTable, Line]]] = {}
    for host in hosts:
        for line in host.lines:
            waiting.setdefault(_key(host, line), []).append((host, line))
    keys = [_key(table, line) for line in table.lines]
    # Where labels repeat, only equal counts tell which line is which.
    if not all(key and keys.count(key) == len(waiting.get(key, ())) for key in set(keys)):
        return []
    return [(*waiting[key].pop(0), line) for key, line in zip(keys, table.lines, strict=True)]


def _role_in(host: SheetTable, column: Column) -> ColumnRole | None:
    if column.role is ColumnRole.DISTANCE and rules_in(column.heading):
        return ColumnRole.MIN_DISTANCE
    if column.role in POWER_ROLES:
        return ColumnRole.COMPARED
    if column.role in _PRINTED or column.role in GAINS:  # of two gains, the higher counts
        return column.role
    return column.role if column.role in _LACKING and not host.having(column.role) else None


def _join(host: SheetTable, table: SheetTable, lines: dict[int, Line]) -> None:
    roles = [(column, _role_in(host, column)) for column in table.columns if lines]
    for column, role in roles:
        if role is not None:
            position, caption = len(host.columns), table.caption or " "
            host.columns.append(column._replace(position=position, role=role, caption=caption))
            for line in host.lines:
                other = lines.get(line.number)
                line.cells.append(other.at(column.position) if other else EMPTY)
    if lines:
        host.below += table.below
