"""Decides whether a file's rows stand in its tables or in its sentences."""

from collections.abc import Sequence
from dataclasses import replace

from ...parsing import quantities
from ...parsing.numbers import Unreadable
from ..band_names import span_of
from ..grid import Line
from ..headings import understand
from ..roles import LABELS, POWER_ROLES, ColumnRole
from ..running_text.document import Document
from ..tables import SheetTable
from ..values import SAME_DB, holds_value
from ..vocabulary import foreign_words
from .amounts import Amount
from .cues import CONDUCTED_POWERS
from .inputs import frequencies
from .passages import LEVELS, Passage, is_same_band, passages_in

_MOST_LISTED = 12
_SAMPLE = 20_000
_FEW_WORDS = 2
_MOST_WORDS = 6  # of a label


def in_place_of_tables(document: Document, tables: Sequence[SheetTable]) -> list[Passage]:
    """Give the passages of a file in which what was taken for a table is none."""
    real = [table for table in tables if _is_real(table)]
    if not all(map(_only_lists_powers, real)):
        return []
    lines = [n for grid in document.grids for n in grid.running_lines]
    passages = passages_in([line for line in lines if document.is_on_exposure(line)])
    if real:
        return passages if _say_more_than(passages, real) else []
    forms = [table for table in tables if table.is_turned]
    return [] if _are_better_read_as_forms(forms, passages) else passages


def _say_more_than(passages: Sequence[Passage], tables: Sequence[SheetTable]) -> bool:
    """Say whether the sentences go on from every listed power, or from a higher one."""
    if all(_is_worked_out(table, line, passages) for table in tables for line in table.lines):
        return True
    is_raised = any(each.is_concluded and goes_above(each, tables) for each in passages)
    return is_raised and _are_one_band(tables, passages)


def _are_better_read_as_forms(forms: Sequence[SheetTable], passages: Sequence[Passage]) -> bool:
    """Say whether whole forms are in another language, or give more than their sentences do."""
    if not forms or not all(form.having(ColumnRole.FREQUENCY, *LABELS) for form in forms):
        return False
    if passages and foreign_words(passages[0].flow.text[:_SAMPLE]) > _FEW_WORDS:
        return True
    return len(passages) < len(forms) or not all(each.is_concluded for each in passages)


def beside_tables(document: Document) -> list[Passage]:
    """Give the passages that work out a result of their own, outside the tables."""
    numbers = {line.number for line in document.lines if not line.block}
    numbers -= {line.number for table in document.layout.tables for line in table.source}
    lines = (n for grid in document.grids for n in grid.running_lines)
    own = [n for n in lines if n.number in numbers and document.is_on_exposure(n)]
    return [replace(each, is_beside_tables=True) for each in passages_in(own) if each.is_concluded]


def _only_lists_powers(table: SheetTable) -> bool:
    others = (c for c in table.columns if c.role.units and not c.role.is_power)
    is_plain = (
        all(c.role in (ColumnRole.FREQUENCY, ColumnRole.THRESHOLD) for c in others)
        and not table.unknown()
    )
    return is_plain and len(table.lines) <= _MOST_LISTED and not any(c.chain for c in table.columns)


def _highest_dbm(table: SheetTable, line: Line) -> float | None:
    try:
        columns = (each for each in table.having(*POWER_ROLES) if each.text(line))
        return max(quantities.highest_dbm(each.text(line), each.unit) for each in columns)
    except (Unreadable, ValueError):
        return None


def goes_above(passage: Passage, tables: Sequence[SheetTable]) -> bool:
    """Say whether sentences take a higher power than tables that have no tolerance."""
    if any(table.having(ColumnRole.TOLERANCE) for table in tables):
        return False
    listed = [dbm for t in tables for line in t.lines if (dbm := _highest_dbm(t, line)) is not None]
    if not listed:
        return False
    highest_mw = quantities.from_any_db(max(listed) + SAME_DB)
    return any(_at_least_mw(each) > highest_mw for each in passage.having(*CONDUCTED_POWERS))


def _at_least_mw(power: Amount) -> float:
    """Give the power less its rounding. `SAME_DB` already allows for that of decibels."""
    return power.linear() if power.unit.is_decibels else power.linear(power.shown - power.half_step)


def _are_one_band(tables: Sequence[SheetTable], passages: Sequence[Passage]) -> bool:
    spans = [span_of(table, line) for table in tables for line in table.lines]
    mhz = [each.linear() for passage in passages for each in frequencies(passage)]
    return bool(mhz) and all(s and all(is_same_band(s[0], each) for each in mhz) for s in spans)


def _is_worked_out(table: SheetTable, line: Line, passages: Sequence[Passage]) -> bool:
    """Say whether a passage goes on from the highest power in a table's line."""
    if (dbm := _highest_dbm(table, line)) is None:
        return False
    levels = (
        each for passage in passages if passage.is_concluded for each in passage.having(*LEVELS)
    )
    return any(
        each.fits(quantities.from_any_db(dbm), 1.01) for each in levels if each.unit.kind == "power"
    )


def _is_a_real_form(table: SheetTable) -> bool:
    """Say whether a turned table is drawn as one, or has values side by side and no sentences."""
    if table.is_document and any(line.first.at.row for line in table.source):
        return True
    has_arithmetic = any("=" in column.heading for column in table.columns)
    has_sentences = any(len(each.heading.split()) > _MOST_WORDS for each in table.columns)
    is_side_by_side = any(sum(map(holds_value, line.texts)) > 1 for line in table.source)
    if has_arithmetic or (has_sentences and not is_side_by_side):
        return False
    return len(table.lines) > 1 and all(map(_is_label_and_values, table.source))


def _is_real(table: SheetTable) -> bool:
    """Tell a real table from running text that happens to fall into columns."""
    if table.is_turned:
        return _is_a_real_form(table)
    powers = table.having(*POWER_ROLES, ColumnRole.OTHER_POWER)
    if any("=" in column.heading for column in table.columns if column.role.is_power):
        return False
    for line in table.lines:
        values = [cell.text for cell in line.cells if holds_value(cell.text)]
        has_power = any(holds_value(column.text(line)) for column in powers)
        if line.number in table.faults:
            # A row of figures that does not fit its headings must be refused, and not skipped.
            if len(values) > 2 and "=" not in line.text and len(values) > len(line.texts) / 2:
                return True
        elif has_power and len(values) > 1 and not any(":" in c.text for c in line.cells[:1]):
            return True
    return False


def _is_label_and_values(line: Line) -> bool:
    """Tell a turned table from blocks side by side, whose labels come again."""
    texts = [cell.text for cell in line.cells if cell.text]
    return not any(understand(text).role.units for text in texts[1:] if not holds_value(text))
