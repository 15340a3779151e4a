"""XLSX workbooks."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

import openpyxl
from openpyxl.utils import column_index_from_string, range_boundaries

from ..engine import InputError
from ..engine.errors import refusal
from ..parsing.numbers import normal
from ..parsing.quantities import unit_named
from .grid import (
    EMPTY,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_LINES,
    MOST_UNPACKED_BYTES,
    Cell,
    Grid,
    Line,
    too_large,
)

INPUT_SHEET = "Configurations"
EXPORT_SHEETS = ("Summary", INPUT_SHEET, "Results", "Co-location")
_MOST_ELEMENTS = 1_500_000
_MOST_ELEMENTS_AT_ONCE = 200_000
_PIECE = re.compile(rb"</(?:\w+:)?(?:row|si)>|<(?:\w+:)?row [^>]*/>")
_LAST_ROW = 1_048_576
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell\s+ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_VALUE = re.compile(rb"<(?:\w+:)?(?:v|is)>")
_FILLED_COLUMN = re.compile(rb'[<:]c [^>]*?\br="([A-Z]{1,3})\d+"[^>]*(?<!/)>')
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]{1,3}\d{1,7})"(?![^>]*t="str")[^>]*>'
    rb"<f[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>"
)


def read_workbook(content: bytes) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of each feature that it drops
            _check_size(archive)
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return list(_grids(book, archive))
    except InputError:
        raise
    except Exception:  # a damaged workbook makes openpyxl raise almost anything
        raise refusal(
            "This is not a readable .xlsx workbook. Open it and save it again as one."
        ) from None


def _elements(xml: bytes) -> int:
    return xml.count(b"<") - xml.count(b"</")


def _check_size(archive: zipfile.ZipFile) -> None:
    """Before openpyxl sees it: each XML element costs it hundreds of bytes."""
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise too_large("bytes when unpacked")
    total = 0
    for name in (each for each in archive.namelist() if "/media/" not in each):
        xml = archive.read(name)
        total += _elements(xml)
        # A sheet and its strings are read piece by piece; any other part at once.
        if (
            total > _MOST_ELEMENTS
            or max(map(_elements, _PIECE.split(xml))) > _MOST_ELEMENTS_AT_ONCE
        ):
            raise too_large("cells or formats")


def _grids(book: Any, archive: zipfile.ZipFile) -> Iterator[Grid]:
    is_ours = set(book.sheetnames) >= set(EXPORT_SHEETS)
    lines = cells = 0
    for sheet in [book[INPUT_SHEET]] if is_ours else book.worksheets:
        if sheet.sheet_state != "visible":
            yield Grid(sheet.title, [], notes=(f"The hidden sheet “{sheet.title}” was not read.",))
            continue
        source = archive.read(sheet._worksheet_path)  # the fast mode gives no merged cells
        cells += sum(1 for _ in _VALUE.finditer(source))
        if cells > MOST_CELLS:
            raise too_large("cells")
        letters = set(_FILLED_COLUMN.findall(source))
        width = max(
            (column_index_from_string(each.decode()) for each in letters), default=MOST_COLUMNS
        )
        if width > MOST_COLUMNS:
            raise too_large("columns")
        rows = _rows(sheet, MOST_LINES - lines, width)
        lines += len(rows)
        for address in _UNCALCULATED.findall(source):
            column, row, *_ = range_boundaries(address.decode())
            if row in rows and column:
                rows[row][column - 1] = Cell("#formula, saved without its value")
        _spread_merged(rows, source)
        yield Grid(
            sheet.title,
            [
                Line(n, [row.get(c, EMPTY) for c in range(max(row) + 1)])
                for n, row in sorted(rows.items())
            ],
        )


def _rows(sheet: Any, most: int, width: int) -> dict[int, dict[int, Cell]]:
    sheet.reset_dimensions()  # a file may state too small a range
    rows: dict[int, dict[int, Cell]] = {}
    for number, row in enumerate(sheet.iter_rows(max_col=width), 1):
        cells = {column: _cell(each) for column, each in enumerate(row) if each.value is not None}
        if cells := {column: cell for column, cell in cells.items() if cell.text}:
            rows[number] = cells
        if len(rows) > most or number > _LAST_ROW:
            raise too_large("rows")
    return rows


def _spread_merged(rows: dict[int, dict[int, Cell]], source: bytes) -> None:
    """Every cell of a merged range says what its first one says."""
    budget = MOST_CELLS
    for address in _MERGED.findall(source):
        left, top, right, bottom = (each or 1 for each in range_boundaries(address.decode()))
        if first := rows.get(top, {}).get(left - 1):
            spread = dict.fromkeys(range(left - 1, min(right, MOST_COLUMNS)), first)
            budget -= len(spread) * (bottom - top + 1)
            if budget < 0:
                raise too_large("merged cells")
            for number in range(top, bottom + 1):
                if number in rows:
                    rows[number] |= spread


def _cell(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, date | time | timedelta):
        return Cell(f"#date {value}")  # Excel makes one of "1/8"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return Cell(str(value).strip())
    pattern = cell.number_format.split(";")[0]
    unit = normal("".join(re.findall(r'"([^"]*)"', pattern)))
    bare = re.sub(r'"[^"]*"|\\.', "", pattern)
    number = Decimal(f"{value:.15g}")
    if "%" in bare:
        number, unit = (number * 100).normalize(), "%"
    # The audit needs to know that 0.06 was shown as 0.060.
    shown = re.search(r"\.(0+)(?![0#]*E)", bare)
    places = max(len(shown[1]) if shown else 0, -int(number.as_tuple().exponent), 0)
    return Cell(f"{number:.{places}f}" + (f" {unit}" if unit_named(unit) else ""), is_number=True)
