"""How a sheet was read, as its preview shows it."""

import hashlib
from collections.abc import Iterator
from typing import Any

from ..engine import units
from ..engine.power import power_of
from ..parsing.inputs import described
from ..reports.numbers import decibels
from ..sheets.headings import ROLES
from ..sheets.reading import Entry, Reading
from ..sheets.rows import SheetRow

MOST_NOTES = 30

_CHOICES = [
    (
        f"{role}:{unit}",
        f"{about.label}, {unit or 'unit in each cell'}" if about.units else about.label,
    )
    for role, about in ROLES.items()
    for unit in (*about.units, "")
]


def fingerprint(reading: Reading) -> str:
    read = [
        (row.radio, row.configuration, row.distance and row.distance.value) for row in reading.rows
    ]
    return hashlib.sha256(ascii(read).encode()).hexdigest()


def preview(reading: Reading, names: Iterator[str] | None) -> dict[str, Any]:
    used = {
        id(table): [
            c
            for c in table.columns
            if c.heading or any(each.at(c.position).text for each in table.lines)
        ]
        for table in reading.tables
    }

    def line(entry: Entry) -> dict[str, Any]:
        cells = [entry.line.at(column.position).text[:80] for column in used[id(entry.table)]]
        radio = next(names) if names and entry.row else None
        return {
            "number": entry.line.number,
            "cells": cells,
            "radio": radio,
            "problem": entry.problem,
            "read": entry.row and _as_read(entry.row),
        }

    return {
        "tables": [
            {
                "sheet": table.sheet,
                "columns": [(column, f"{column.role}:{column.unit}") for column in used[id(table)]],
                "lines": [line(entry) for entry in reading.entries if entry.table is table],
            }
            for table in reading.tables
        ],
        "choices": _CHOICES,
        "names_radios": names is not None,
        "problems": reading.problems,
        "notes": reading.notes[:MOST_NOTES],
        "row_count": len(reading.rows),
        "seen": fingerprint(reading),
    }


def _as_read(row: SheetRow) -> str:
    distance = f", separation {row.distance.value:g} cm" if row.distance else ""
    eirp_dbm = decibels(units.to_db(power_of(row.configuration).eirp_mw))
    return f"{described(row.configuration, prose=False)}{distance} → EIRP {eirp_dbm} dBm"
