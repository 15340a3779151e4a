"""Read the workbooks of Excel 97 to 2003 with xlrd."""

import io
from itertools import pairwise
from typing import Any

import xlrd

from ...engine.errors import refusal
from ..grid import Cell, Grid
from .archive import SAVE_AS, locked
from .formatting import Run, date_cell, number_cell, text_cell
from .sheet_objects import unread_in_xls
from .spreadsheet import Budget, Sheet

_RAISED = 1


def read_xls(content: bytes) -> list[Grid]:
    """Read a workbook, refusing the locked files and old Word files that share its format."""
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise locked()
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise locked() from None
        if "WordDocument".encode("utf-16-le") in content:
            raise refusal(f"This is an old .doc file. {SAVE_AS}") from None
        raise
    budget = Budget()
    sheets = [_sheet(book, book.sheet_by_index(index), budget) for index in range(book.nsheets)]
    if first := next((each for each in sheets if not each.is_hidden), None):
        first.unread = unread_in_xls(book.mem[book.base : book.base + book.stream_len])
    return [each.grid() for each in sheets]


def _sheet(book: Any, source: Any, budget: Budget) -> Sheet:
    sheet = Sheet(source.name, budget, is_hidden=bool(source.visibility))
    for row in range(0 if sheet.is_hidden else source.nrows):
        for column, each in enumerate(source.row(row)):
            runs = source.rich_text_runlist_map.get((row, column), [])
            sheet.put(row + 1, column, _cell(book, each, runs))
    sheet.merged = [
        (top + 1, left, end, right - 1) for top, end, left, right in source.merged_cells
    ]
    sheet.hidden_rows = {row + 1 for row, about in source.rowinfo_map.items() if about.hidden}
    sheet.hidden_columns = {column for column, about in source.colinfo_map.items() if about.hidden}
    notes = {} if sheet.is_hidden else source.cell_note_map
    sheet.comments = {(row + 1, column): note.text for (row, column), note in notes.items()}
    return sheet


def _cell(book: Any, cell: Any, runs: list[tuple[int, int]]) -> Cell:
    style = book.xf_list[cell.xf_index]
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Cell(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_DATE:
        return date_cell(cell.value)
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        pattern = book.format_map[style.format_key].format_str
        is_struck = bool(book.font_list[style.font_index].struck_out)
        return number_cell(cell.value, pattern or "", is_struck=is_struck)
    text = str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)
    starts = [(0, style.font_index), *runs, (len(text), 0)]
    fonts = ((text[a:b], book.font_list[font]) for (a, font), (b, _) in pairwise(starts))
    return text_cell(Run(part, bool(f.struck_out), f.escapement == _RAISED) for part, f in fonts)
