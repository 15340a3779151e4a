"""Checks one table's rows, each under every rule set that it prints results for."""

import re
from collections.abc import Iterator, Sequence

from ...engine import units
from ...engine.rules.model import SAR_MHZ
from ...parsing.quantities import from_any_db
from ..edits import Assume, Recast
from ..printed import Printed, printed_value, result_columns
from ..roles import ColumnRole
from ..rows import SheetRow
from ..tables import SheetTable
from .figures import Basis, figure
from .result import Log, Query, Taken, Unchecked
from .row_check import RowCheck
from .setting import Options
from .table_basis import TRIED_ROWS, TableBasis
from .verdicts import check_verdicts


def check_table(
    table: SheetTable,
    rows: Sequence[SheetRow],
    options: Options,
    cited: list[str],
    taken: Taken,
    log: Log,
    measured: Sequence[str] = (),
) -> list[RowCheck]:
    """Check every row. `measured` are the labels of those that a measurement shows to pass."""
    basis = TableBasis(table, rows, options, cited)
    _unswap(table, rows, basis)
    found = []
    for row in rows:
        checks = _checks_of(row, basis, taken, log)
        found += checks
        for check in checks:
            check.write_to(log)
        check_verdicts(row, checks, log, measured)
        for column in row.cells.filled(
            ColumnRole.OTHER_RESULT, ColumnRole.H_FIELD, ColumnRole.H_LIMIT
        ):
            log.skip(row.cells, column, f"“{column.heading}” is not recomputed")
    worst = max((check.share or 0 for check in found), default=0)
    for column, said, at_stake_db in table.assumptions:
        would_fail = bool(at_stake_db) and worst * from_any_db(at_stake_db) > 1
        message = f"“{column.heading}”: {said}" + (
            " The verdict depends on it." if would_fail else ""
        )
        log.queries.append(Query("column", message, column.place, would_fail))
    log.queries += _misused_formula([each for each in found if not each.is_in_doubt])
    return found


def _checks_of(row: SheetRow, table_basis: TableBasis, taken: Taken, log: Log) -> list[RowCheck]:
    cells = row.cells
    groups: dict[tuple[object, ...], tuple[Basis, list[Printed]]] = {}
    for column in result_columns(row):
        if not re.search(r"\d", text := cells.text(column)):
            continue
        if printed := printed_value(cells, column):
            basis = table_basis.of_result(row, printed, taken)
            groups.setdefault((basis.rule.id, *basis[1:]), (basis, []))[1].append(printed)
        else:
            reason = "it is no plain number" if column.unit else "its column has no unit"
            log.unchecked.append(Unchecked(cells.table.address(column, cells.line), text, reason))
    return [RowCheck(row, *group) for group in groups.values()]


def _unswap(table: SheetTable, rows: Sequence[SheetRow], basis: TableBasis) -> None:
    """Swap two columns back if the result stands under the limit's heading, and the reverse."""
    for roles in ((ColumnRole.DENSITY, ColumnRole.LIMIT), (ColumnRole.E_FIELD, ColumnRole.E_LIMIT)):
        columns = table.having(*roles)
        if len(columns) != 2 or columns[0].role == columns[1].role:
            continue
        before = list(table.columns)
        for one, other in (columns, columns[::-1]):
            Recast(one, other.role, other.unit).apply(table)
        fits = []
        for row in rows[:TRIED_ROWS]:
            own = [p for c in row.cells.filled(*roles) if (p := printed_value(row.cells, c))]
            check = RowCheck(row, basis.of_row(row), own)
            fits.append(
                len(own) == 2 and own[0].value != own[1].value and all(map(check.is_right, own))
            )
        if 2 * sum(fits) > len(fits):
            Assume(columns[0], f"It and “{columns[1].heading}” seem to be swapped.").apply(table)
        else:
            table.columns = before


def _misused_formula(checks: list[RowCheck]) -> Iterator[Query]:
    """Ask, once for each table, about the far-field formula where it shows nothing."""
    for check in checks:
        basis, (low, high) = check.figures.basis, check.figures.span
        column = next(
            (
                p.column
                for p in check.printed
                if p.column.role in (ColumnRole.DENSITY, ColumnRole.E_FIELD)
            ),
            None,
        )
        if column is None or not check.row.has_frequency:
            continue
        at = check.row.cells.place(column)
        if low < units.LOOP_BELOW_MHZ and basis.distance_cm < units.near_field_cm(low):
            message = (
                f"At {figure(low)} MHz the near field reaches "
                f"{figure(units.near_field_cm(low))} cm, and a loop's magnetic field can "
                f"far exceed what the far-field formula gives. E and H must be measured "
                f"or bounded."
            )
        elif basis.distance_cm < units.MOBILE_CM and high <= SAR_MHZ[1]:
            message = (
                f"At {figure(basis.distance_cm)} cm the device is portable, and the far-field "
                f"formula does not show compliance. It needs a SAR test or an exemption."
            )
        else:
            continue
        yield Query("formula-does-not-apply", message, at, is_serious=True)
        return
