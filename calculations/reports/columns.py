"""Take out the columns of a table that are empty, or the same in every row."""

import re
from collections.abc import Collection
from dataclasses import replace

from ..sheets.layouts.shared_values import IN_EVERY_ROW
from .document import Row, Table, plain
from .numbers import NONE

# These are conditions, which a reader looks for above a table even if it has one row.
_CONDITIONS = {"Distance (cm)", "Distance (mm)", "Separation (cm)", "Route"}
# These move only where several rows share them. A result always stays in its row.
_INPUTS = {
    "Cable Loss (dB)",
    "Antenna Gain (dBi)",
    "Duty Cycle (%)",
    "Power Compared",
    "Rules",
    "Source",
    "Averaged Over",
    "Position",
}
_UNIT = re.compile(r"(.+?)(?: \((.+)\))?")


def without_empty_columns(table: Table, kept: Collection[str] = ()) -> Table:
    rows = [row.cells for row in table.rows if isinstance(row, Row)]
    empty = [
        index
        for index, heading in enumerate(table.header)
        if rows and heading not in kept and all(cells[index] in ("", NONE) for cells in rows)
    ]
    return _without(table, empty)


def with_shared_values_above(table: Table) -> Table:
    rows = [row.cells for row in table.rows if isinstance(row, Row)]
    movable = _CONDITIONS | _INPUTS if len(rows) > 1 else _CONDITIONS
    shared = {
        index: plain(rows[0][index])
        for index, heading in enumerate(table.header)
        if heading in movable and len({cells[index] for cells in rows}) == 1
    }
    # A gain in brackets is explained by a note on its column.
    shared = {index: value for index, value in shared.items() if not value.startswith("(")}
    if not shared:
        return table
    phrases = (_phrase(plain(table.header[index]), value) for index, value in shared.items())
    lead = "; ".join(phrases)
    return replace(_without(table, shared), lead=f"{IN_EVERY_ROW} {lead}" if rows[1:] else lead)


def _phrase(heading: str, value: str) -> str:
    """Turn “Cable Loss (dB)” and its value into “Cable loss: 0.50 dB”."""
    name, unit = found.groups("") if (found := _UNIT.fullmatch(heading)) else (heading, "")
    return f"{name.capitalize()}: {value} {unit}".strip()


def _without(table: Table, dropped: Collection[int]) -> Table:
    if not dropped:
        return table
    kept = [index for index in range(len(table.header)) if index not in dropped]
    rows = [
        row._replace(cells=[row.cells[index] for index in kept]) if isinstance(row, Row) else row
        for row in table.rows
    ]
    labels = sum(index < table.labels for index in kept)
    return replace(table, header=[table.header[index] for index in kept], rows=rows, labels=labels)
