"""Prepare the preview that shows how a sheet was read."""

import hashlib
from collections.abc import Iterator
from typing import Any

from ..engine import units
from ..engine.case import Configuration
from ..engine.power import power_of
from ..forms.sheet_upload import SheetForm
from ..parsing.inputs import described
from ..reports.numbers import decibels
from ..sheets.asking import Question
from ..sheets.reading import LEAVE_OUT, Entry, Reading
from ..sheets.row_labels import labelled
from ..sheets.rows import SheetRow
from ..sheets.tables import Column, SheetTable
from .column_menu import all_choices, label_of, likely_choices

MOST_NOTES = 30
# A position is a column and a line number. None stands for all columns, or for all lines.
Position = tuple[int | None, int | None]


def fingerprint(reading: Reading) -> str:
    read = [
        (row.radio, row.configuration, row.distance and row.distance.value) for row in reading.rows
    ]
    return hashlib.sha256(ascii(read).encode()).hexdigest()


def preview(reading: Reading, names: Iterator[str] | None, sheet: SheetForm) -> dict[str, Any]:
    radios = {each.key: next(names) for each in reading.entries if names and each.row}
    labels = dict(zip(reading.rows, map(_label, labelled(reading.rows)), strict=True))
    return {
        "tables": [_table(table, reading, radios, labels, sheet) for table in reading.tables],
        "file_questions": [
            _question(each, sheet)
            for each in reading.questions
            if each.spots[0].table not in reading.tables
        ],
        "all_choices": all_choices(),
        "names_radios": names is not None,
        "problems": reading.faults,
        "open_questions": reading.open_questions,
        "has_unread_parts": any(q.key.startswith("unread-") for q in reading.open_questions),
        "notes": reading.notes[:MOST_NOTES],
        "row_count": len(reading.rows),
        "seen": fingerprint(reading),
        "leave_out": LEAVE_OUT,
    }


def _label(configuration: Configuration) -> str:
    return ", ".join(filter(None, (configuration.band, configuration.mode)))


def _table(
    table: SheetTable,
    reading: Reading,
    radios: dict[str, str],
    labels: dict[SheetRow, str],
    sheet: SheetForm,
) -> dict[str, Any]:
    columns = [c for c in table.columns if c.heading or any(table.texts(c))]
    doubted = _doubted(table, reading)
    asked = _questions_by_line(table, reading, sheet)

    def shown(entry: Entry) -> dict[str, Any]:
        number = entry.line.number
        return {
            "entry": entry,
            "name": table.row_name(entry.line).rpartition(" ")[2],
            "cells": [
                (
                    entry.line.at(c.position).text[:80],
                    bool({(c.position, number), (c.position, None), (None, number)} & doubted),
                )
                for c in columns
            ],
            "radio": radios.get(entry.key),
            "label": entry.row and labels[entry.row],
            "read": entry.row and as_read(entry.row),
            "is_dismissed": sheet.data.get(f"answer-{entry.key}") == LEAVE_OUT,
            "questions": asked.pop(number, []),
        }

    entries = [each for each in reading.entries if each.table is table]
    lines = [
        shown(each) for each in entries or (Entry(table, n, remark="No power") for n in table.lines)
    ]
    first = (table.lines or [line for line, _ in table.left_out])[0]
    return {
        "index": table.index,
        "title": f"{table.row_name(first).rpartition(', ')[0]} {table.title}".strip(),
        "is_turned": table.is_turned,
        "headings": [_heading(table, column, doubted) for column in columns],
        "lines": lines,
        "questions": [question for left in asked.values() for question in left],
    }


def _doubted(table: SheetTable, reading: Reading) -> set[Position]:
    """Find the cells, columns and lines that an open question is about."""
    spots = [spot for q in reading.open_questions for spot in q.spots if spot.table is table]
    return {(s.column and s.column.position, s.line and s.line.number) for s in spots}


def _questions_by_line(
    table: SheetTable, reading: Reading, sheet: SheetForm
) -> dict[int | None, list[dict[str, Any]]]:
    """Group a table's questions by their line's number, or under None if they have no line."""
    asked: dict[int | None, list[dict[str, Any]]] = {}
    for question in reading.questions:
        spot = question.spots[0]
        if spot.table is table:
            asked.setdefault(spot.line and spot.line.number, []).append(_question(question, sheet))
    return asked


def _heading(table: SheetTable, column: Column, doubted: set[Position]) -> dict[str, Any]:
    return {
        "column": column,
        "name": "" if table.is_turned or table.is_prose else column.letter,
        "read_as": label_of(column.role, column.unit if column.role else ""),
        "choices": likely_choices(table, column) if column.place else [],
        "reasons": column.reasons,
        "chosen": f"{column.role}:{column.unit}" if column.is_chosen else "",
        "is_doubted": any(position == column.position for position, _ in doubted),
    }


def _question(question: Question, sheet: SheetForm) -> dict[str, Any]:
    return {"question": question, "typed": sheet.data.get(f"typed-{question.key}", "")}


def as_read(row: SheetRow) -> str:
    configuration = row.configuration
    text = described(configuration, prose=False)
    text = text if row.has_frequency else text.partition(", ")[2]
    text += f", separation {row.distance.value:g} cm" if row.distance else ""
    if configuration.measured_field:
        return text
    return f"{text} → EIRP {decibels(units.to_db(power_of(configuration).eirp_mw))} dBm"
