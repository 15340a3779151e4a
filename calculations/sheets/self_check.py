"""Checks a table's reading against the results that the table itself prints."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..engine import units
from ..engine.power import power_of
from .cells import CellError, RowCells
from .grid import Line
from .printed import Printed, exponent_of, printed_values
from .roles import FAR_FIELD, RADIATED, ColumnRole
from .rows import SheetRow
from .tables import Column, SheetTable

HIGHER_DB = 0.2

_MOST_ROWS = 24
_LEEWAY_DB = 0.05
_TELLING_DB = 3  # a result with fewer digits than this confirms nothing


class Offset(NamedTuple):
    """How far a printed result lies above what the reading gives, in dB of power."""

    row: SheetRow
    column: Column
    low_db: float
    high_db: float

    @property
    def fits(self) -> bool:
        return self.low_db <= 0 <= self.high_db

    @property
    def at_a_distance(self) -> bool:
        return self.column.role in FAR_FIELD


def trial_rows(table: SheetTable, most: int | None = _MOST_ROWS) -> list[SheetRow]:
    """Read the rows that can be read as the table stands now."""
    rows, mark = [], table.mark()
    for line in table.lines[:most]:
        try:
            rows.append(SheetRow(RowCells(table, line, mark, as_printed=True)))
        except CellError:
            continue
    return [row for row in rows if not row.configuration.measured_field]


def distance_cm(row: SheetRow) -> float:
    return row.distance.value if row.distance else units.MOBILE_CM


def exposure(table: SheetTable) -> float:
    """Give a figure for the table's exposure, by which readings can be ordered by caution."""
    return sum(power_of(r.configuration).eirp_mw / distance_cm(r) ** 2 for r in trial_rows(table))


def offsets(table: SheetTable, most: int | None = _MOST_ROWS) -> list[Offset]:
    if not table.having(*RADIATED, *FAR_FIELD):
        return []
    rows = trial_rows(table, most)
    return [found for row in rows for each in printed_values(row) for found in _offset(row, each)]


def _offset(row: SheetRow, printed: Printed) -> Iterator[Offset]:
    role = printed.column.role
    if role not in (*RADIATED, *FAR_FIELD) or printed.value <= 0:
        return
    configuration = row.configuration if role in FAR_FIELD else row.from_power
    eirp_mw = power_of(configuration).eirp_mw
    density = units.density_w_m2(eirp_mw, distance_cm(row), 1)
    right = {ColumnRole.DENSITY: density, ColumnRole.E_FIELD: units.e_field_v_m(density)}.get(
        role, units.erp_mw(eirp_mw) if role.is_erp else eirp_mw
    )
    scale = exponent_of(role)
    slack = _LEEWAY_DB + row.cells.power_slack_db
    low, high = max(printed.low, printed.value / 100), printed.cut_off_below
    if not (low / right > 0 and math.isfinite(high / right)):
        return
    low_db, high_db = (
        scale * units.to_db(low / right) - slack,
        scale * units.to_db(high / right) + slack,
    )
    if role in (ColumnRole.EIRP, ColumnRole.ERP):  # often printed before the duty cycle
        low_db += units.to_db(configuration.duty_percent / 100)
    yield Offset(row, printed.column, low_db, high_db)


def share_reproduced(table: SheetTable) -> float:
    """Give the share of rows whose printed results all follow from this reading."""
    found = offsets(table)
    if not any(each.high_db - each.low_db < _TELLING_DB for each in found):
        return 0
    rows = {each.row.cells.line.number for each in found}
    wrong = {each.row.cells.line.number for each in found if not each.fits}
    return (len(rows) - len(wrong)) / max(min(len(table.lines), _MOST_ROWS), 1)


def reproduces(table: SheetTable, *, in_most_rows: bool = False) -> bool:
    """Say whether the printed results follow from this reading in every row, or in most."""
    share = share_reproduced(table)
    return share > 0.5 if in_most_rows else share == 1


def implied_distance_cm(table: SheetTable) -> tuple[float, float] | None:
    """Give the range of distances at which most printed densities or fields are right."""
    spans = [
        tuple(distance_cm(each.row) / units.from_db(db / 2) for db in (each.high_db, each.low_db))
        for each in offsets(table)
        if each.at_a_distance
    ]
    for start in sorted(low for low, _ in spans):
        sharing = [(low, high) for low, high in spans if low <= start <= high]
        if 3 * len(sharing) > 2 * len(spans):
            return start, min(high for _, high in sharing)
    return None


def higher_results(table: SheetTable) -> dict[Column, Line]:
    """Find the printed results that are higher than the reading gives, each with its first line."""
    found = offsets(table, None) if table.having(*RADIATED) else offsets(table)
    return {e.column: e.row.cells.line for e in reversed(found) if e.low_db > HIGHER_DB}
