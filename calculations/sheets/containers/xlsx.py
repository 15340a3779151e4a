"""Read XLSX workbooks row by row with openpyxl."""

import io
import posixpath
import zipfile
from collections.abc import Iterator
from datetime import date, time, timedelta
from functools import cache
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.packaging.relationship import get_dependents
from openpyxl.utils import coordinate_to_tuple, range_boundaries
from openpyxl.worksheet._reader import WorkSheetParser
from openpyxl.xml.constants import COMMENTS_NS
from openpyxl.xml.functions import fromstring

from ...parsing.arithmetic import calculated
from ...parsing.numbers import Unreadable
from ..grid import MOST_COLUMNS, Cell, Grid
from ..workbook import (
    ANTENNAS_SHEET,
    CASE_SHEET,
    EXEMPTIONS_SHEET,
    EXPORT_SHEETS,
    GROUPS_SHEET,
    RESULTS_SHEET,
    SUMMARY_SHEET,
)
from .formatting import Run, date_cell, number_cell, text_cell
from .sheet_objects import text_boxes_in_xlsx, unread_in_xlsx
from .spreadsheet import Budget, Sheet

_NOT_CALCULATED = Cell("#formula, saved without its value")
_LARGEST_RANGE = 10_000

Address = tuple[str, int, int]  # sheet, row, column


def read_xlsx(content: bytes) -> list[Grid]:
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, rich_text=True)
    is_ours = set(book.sheetnames) >= set(EXPORT_SHEETS)
    budget, sheets, formulas = Budget(), [], _Formulas()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for source in book.worksheets:
            # Our own workbook repeats each row on other sheets, which must not use up the limits.
            repeats_rows = is_ours and source.title in (SUMMARY_SHEET, GROUPS_SHEET, ANTENNAS_SHEET)
            own = Budget(lines=10**6) if repeats_rows else budget
            sheet = Sheet(source.title, own, source.sheet_state != "visible")
            is_wanted = source.title == CASE_SHEET if sheet.is_hidden else True
            if is_ours and source.title == CASE_SHEET:
                sheet.budget = Budget()
            sheets.append(sheet)
            if is_wanted and not (is_ours and source.title in (RESULTS_SHEET, EXEMPTIONS_SHEET)):
                path = source._worksheet_path  # type: ignore[attr-defined]
                _fill(sheet, source, archive.read(path), formulas)
                sheet.comments = dict(_comments(archive, path))
                if not is_ours:
                    sheet.unread = unread_in_xlsx(archive, path, sheet.name)
                    sheet.text_boxes = text_boxes_in_xlsx(archive, path)
    formulas.settle({sheet.name: sheet for sheet in sheets})
    return [sheet.grid() for sheet in sheets]


def _comments(archive: zipfile.ZipFile, path: str) -> Iterator[tuple[tuple[int, int], str]]:
    links = posixpath.join(posixpath.dirname(path), "_rels", f"{posixpath.basename(path)}.rels")
    if links in archive.namelist():
        for link in get_dependents(archive, links).find(COMMENTS_NS):
            for comment in fromstring(archive.read(link.target)).findall(".//{*}comment"):
                row, column = coordinate_to_tuple(comment.get("ref", ""))
                yield (row, column - 1), "".join(comment.itertext())


def _parser(source: Any, xml: bytes, *, values: bool) -> Any:
    """Use openpyxl's parser directly, since its fast mode drops merged ranges and hidden rows."""
    book = source.parent
    return WorkSheetParser(
        io.BytesIO(xml),
        source._shared_strings,
        data_only=values,
        epoch=book.epoch,
        date_formats=book._date_formats,
        timedelta_formats=book._timedelta_formats,
        rich_text=True,
    )


def _cells(parser: Any) -> Iterator[dict[str, Any]]:
    return (cell for _, row in parser.parse() for cell in row if cell["value"] is not None)


def _fill(sheet: Sheet, source: Any, xml: bytes, formulas: "_Formulas") -> None:
    @cache
    def style(style_id: int) -> tuple[str, bool]:
        cell = ReadOnlyCell(source, 1, 1, None, style_id=style_id)
        return cell.number_format, bool(cell.font.strike)

    parser = _parser(source, xml, values=True)
    for each in _cells(parser):
        sheet.put(each["row"], each["column"] - 1, _cell(each["value"], *style(each["style_id"])))
    if b"</f>" in xml or b":f>" in xml:
        for each in _cells(_parser(source, xml, values=False)):
            if each["data_type"] == "f" and each["column"] <= MOST_COLUMNS:
                text = str(getattr(each["value"], "text", each["value"]))
                address = sheet.name, each["row"], each["column"] - 1
                formulas.found[address] = text, *style(each["style_id"])
    for merged in parser.merged_cells.mergeCell if parser.merged_cells else ():
        sheet.merged.append(
            (merged.min_row, merged.min_col - 1, merged.max_row, merged.max_col - 1)
        )
    sheet.hidden_rows = {
        int(number) for number, row in parser.row_dimensions.items() if _is_hidden(row)
    }
    for column in filter(_is_hidden, parser.column_dimensions.values()):
        last = min(int(column["max"]), MOST_COLUMNS)
        sheet.hidden_columns |= set(range(max(int(column["min"]) - 1, 0), last))
    if (view := getattr(parser, "auto_filter", None)) and view.ref:
        _, top, _, bottom = range_boundaries(view.ref)
        sheet.hidden_rows = {n for n in sheet.hidden_rows if not (top or 0) < n <= (bottom or n)}


def _is_hidden(dimension: dict[str, str]) -> bool:
    return dimension.get("hidden") in ("1", "true")


def _cell(value: Any, pattern: str, is_struck: bool) -> Cell:
    if isinstance(value, date | time | timedelta):
        return date_cell(value)
    if isinstance(value, CellRichText):
        return text_cell(
            Run(run.text, bool(run.font.strike), run.font.vertAlign == "superscript")
            if isinstance(run, TextBlock)
            else Run(run, is_struck)
            for run in value
        )
    if isinstance(value, bool) or not isinstance(value, int | float):
        return text_cell([Run(str(value), is_struck)])
    return number_cell(value, pattern, is_struck=is_struck)


class _Formulas:
    """Calculate the formulas whose stored value is 0 or missing, as libraries write them."""

    def __init__(self) -> None:
        self.found: dict[Address, tuple[str, str, bool]] = {}  # formula, format, struck
        self.sheets: dict[str, Sheet] = {}
        self.waiting: set[Address] = set()
        self.is_calculated = False

    def settle(self, sheets: dict[str, Sheet]) -> None:
        self.sheets = sheets
        self.waiting = {each for each in self.found if not self._stored(each).text.strip("0. %")}
        self.waiting |= {
            each for each in self.found if self._stored(each).is_number and not self._number(each)
        }
        self.is_calculated = len(self.waiting) < len(self.found)
        for address in self.found:
            self._calculate(address)

    def _stored(self, address: Address) -> Cell:
        return self.sheets[address[0]].rows.get(address[1], {}).get(address[2], Cell(""))

    def _number(self, address: Address) -> float:
        digits, _, unit = self._stored(address).text.partition(" ")
        return float(digits) / (100 if unit == "%" else 1)

    def _calculate(self, address: Address) -> None:
        if address not in self.waiting:
            return
        self.waiting.remove(address)
        (formula, pattern, is_struck), (name, row, column) = self.found[address], address
        before = self._stored(address)
        # The placeholder also ends a circular reference.
        self.sheets[name].put(row, column, _NOT_CALCULATED)
        try:
            value = calculated(formula, lambda reference: self._numbers(name, reference))
            self.sheets[name].put(row, column, number_cell(value, pattern, is_struck=is_struck))
        except Unreadable:
            # A spreadsheet program calculated the file, so its 0 or "" is meant.
            if self.is_calculated:
                self.sheets[name].rows[row][column] = before

    def _numbers(self, own_sheet: str, reference: str) -> list[float]:
        name, _, cells = reference.rpartition("!")
        left, top, right, bottom = (each or 1 for each in range_boundaries(cells))
        if (right - left + 1) * (bottom - top + 1) > _LARGEST_RANGE:
            raise ValueError(reference)
        numbers = []
        for row in range(top, bottom + 1):
            for column in range(left - 1, right):
                address = name.strip("'") or own_sheet, row, column
                self._calculate(address)
                if (cell := self._stored(address)).is_number:
                    numbers.append(self._number(address))
                elif cell.text or self.sheets[address[0]].is_hidden:
                    raise ValueError(reference)
        return numbers
