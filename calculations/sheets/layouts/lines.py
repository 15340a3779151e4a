"""Tells whether a line under the headings is a row, a band's name, a total or a note."""

import math
import re

from ..grid import Line
from ..headings import understand
from ..roles import GAINS, POWER_ROLES, ColumnRole
from ..tables import Column, SheetTable, bare_number
from ..values import holds_value, is_nothing
from ..vocabulary import translated

_NOTE_WORDS = re.compile(r"(notes?|remarks?|comments?|legend|where|\w+ed by)\b")
_TOTAL = re.compile(r"(total|sum|simultaneous|co-?location|combined|σ|∑)")
_PLAIN_TOTAL = re.compile(r"(total|sum)\b|σ|∑")
_CONDITIONS = (ColumnRole.TOLERANCE, ColumnRole.DISTANCE, ColumnRole.LOSS, ColumnRole.DUTY, *GAINS)
_INPUTS = (ColumnRole.FREQUENCY, *POWER_ROLES, ColumnRole.OTHER_POWER, *GAINS)
_NO_CHAINS_DBM = 12  # below this, two chains' true total can equal the sum of their dBm


def is_note(text: str) -> bool:
    return bool(re.match(r"[*†※#¹²³]", text) or _NOTE_WORDS.match(translated(text[:40])))


def is_prose(line: Line) -> bool:
    """Say whether the line is running text, whatever the table's columns are."""
    texts = line.texts
    if len(texts) == 1:
        return not holds_value(texts[0])
    states_a_condition = understand(texts[0].rstrip(":")).role in _CONDITIONS
    return states_a_condition and sum(map(holds_value, texts)) == 1 and len(texts) <= 3


def _belongs_to_totals(table: SheetTable, line: Line, filled: list[Column]) -> bool:
    if _is_total(line) and (not filled or is_prose(line) or _adds_up(table, line, filled)):
        return True
    return _closes_terms(table, line)


def sort_lines(table: SheetTable) -> None:
    lines, table.lines, section = table.lines, [], None
    inputs = table.having(*_INPUTS) or [c for c in table.columns if c.heading]
    for line in lines:
        filled = [column for column in inputs if not is_nothing(line.at(column.position).text)]
        if table.is_turned:
            table.lines.append(line)
        elif is_prose(line) and not is_note(line.text) and not _is_total(line):
            if section and section not in table.sections.values():
                table.below.append(section)
            section = line
        elif _belongs_to_totals(table, line, filled):
            table.totals.append(line)
        elif _is_remark(table, line, filled):
            table.below.append(line)
        else:
            table.lines.append(line)
            if section:
                table.sections[line.number] = section
    if section and section not in table.sections.values():
        table.below.append(section)


def _is_total(line: Line) -> bool:
    return bool(_TOTAL.match(translated(line.texts[0][:40])))


def _closes_terms(table: SheetTable, line: Line) -> bool:
    """Say whether the line is the total of the terms above it, in a table of results alone.

    A line named "Simultaneous A + B" there is a sum of its own.
    """
    is_plain = bool(_PLAIN_TOTAL.match(translated(line.texts[0][:40])))
    return is_plain and len(table.lines) > 1 and not table.having(*_INPUTS)


def _adds_up(table: SheetTable, line: Line, filled: list[Column]) -> bool:
    """Say whether the line is a spreadsheet's own total, which adds up frequencies or dBm.

    A MIMO total is a real row.
    """
    if not any(holds_value(line.at(column.position).text) for column in filled):
        return True
    for column in (c for c in filled if c.role is ColumnRole.FREQUENCY or c.unit == "dBm"):
        total, terms = bare_number(line.at(column.position).text) or 0, table.values(column)
        if len(terms) > 1 and total > _NO_CHAINS_DBM and math.isclose(total, sum(terms)):
            return True
    return False


def _is_remark(table: SheetTable, line: Line, filled: list[Column]) -> bool:
    first = line.texts[0]
    if is_prose(line) or (len(line.texts) == 1 and not filled):
        return True
    if (is_note(first) and not holds_value(first)) or first.endswith(":"):
        powers = [column for column in filled if column.role in POWER_ROLES]
        return len(filled) < 2 or not any(holds_value(line.at(c.position).text) for c in powers)
    has_numbers = any(holds_value(line.at(c.position).text) for c in table.columns if c.role.units)
    return not filled and not has_numbers
