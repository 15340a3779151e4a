"""How a sheet was read, as its preview shows it."""

import hashlib
from collections.abc import Iterator
from typing import Any

from ..engine import units
from ..engine.power import power_of
from ..reports.numbers import decibels, frequency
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
    configuration, power = row.configuration, power_of(row.configuration)
    parts = [
        f"{frequency(configuration)} MHz",
        f"{decibels(power.tune_up_dbm)} dBm" + " radiated" * configuration.radiated,
    ]
    if not configuration.radiated:
        parts.append(f"{decibels(power.gain_dbi)} dBi")
    if configuration.cable_loss_db:
        parts.append(f"loss {configuration.cable_loss_db:g} dB")
    if configuration.duty_percent < 100:
        parts.append(f"{configuration.duty_percent:g} %")
    if row.distance:
        parts.append(f"{row.distance.value:g} cm")
    return f"{', '.join(parts)} → EIRP {decibels(units.to_db(power.eirp_mw))} dBm"
