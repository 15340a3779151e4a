"""Read a Word file's text, its tables wherever they stand, and its embedded workbooks."""

import io
import math
import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise, takewhile
from typing import Any, NamedTuple

import docx
from docx.oxml.ns import qn

from ..grid import Grid, Line, Place, Unread
from .document import PICTURE, PICTURE_OF_LIMITS, Document, Spanning
from .embedded import CANNOT_BE_OPENED, embedded_workbook, is_drawing, is_formula
from .pictures import LEAST_REPEATS, file_may_hold_table, is_large, shows_limits
from .sections import LONG_REPORT, exposure_section, is_heading
from .word_styles import apply_styles
from .word_text import (
    TEXT_BOX,
    cells_of,
    children,
    descendants,
    is_frame,
    rows_of,
    stands_alone,
    text_of,
)

_MOST_WORKBOOKS = 20
# Only this many pictures are examined. Any further one is taken to hold a table.
_MOST_PICTURES = 60
_EMU = 12700  # This many of Office's units of length make a point.
_POINTS = {"pt": 1, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4, "px": 0.75}
_OBJECT = "{urn:schemas-microsoft-com:office:office}OLEObject"
_OLD_PICTURE = "{urn:schemas-microsoft-com:vml}imagedata"


class _Doubt(NamedTuple):
    """This part was not read, which matters if it stands in the section on exposure."""

    what: str
    place: Place
    line: int  # This is the number of the line before it.
    picture: bytes = b""


def read_word(content: bytes) -> Grid:
    reader = _Reader(docx.Document(io.BytesIO(content)))
    apply_styles(reader.source)
    reader.add(reader.source.element.body)
    section = _exposure_lines([line.text for line in reader.document.lines])
    reader.document.unread += _unread(reader.doubts, section)
    return reader.document.grid(*reader.notes)._replace(exposure_lines=section)


class _Reader:
    def __init__(self, source: Any) -> None:
        self.source, self.document, self.workbooks = source, Document(), 0
        self._captioned = 0  # This counts the lines up to the last picture.
        self.doubts: list[_Doubt] = []
        self.notes: list[str] = []

    def add(self, parent: Any) -> None:
        for child in children(parent, "w:p", "w:tbl", "w:altChunk"):
            if child.tag == qn("w:altChunk"):
                self._doubt("an embedded document")
            elif child.tag == qn("w:p"):
                self.document.add_text(text_of([child]))
                self._add_objects(child)
                for box in descendants(child, TEXT_BOX):
                    self.add(box)
            elif is_frame(child):
                for cell in (each for row in rows_of(child) for each in row):
                    self.add(cell)
            else:
                self._add_table(child)

    def _add_table(self, table: Any) -> None:
        self.document.add_table(cells_of(table))
        for row in rows_of(table):
            for cell in row:
                self._add_rest(cell, caption=text_of(children(row[0], "w:p")).text)

    def _add_rest(self, cell: Any, caption: str) -> None:
        """Add what a cell holds besides its text. `caption` is the first cell of its row."""
        for child in children(cell, "w:p", "w:tbl"):
            if child.tag == qn("w:p"):
                self._add_objects(child, caption)
                for box in descendants(child, TEXT_BOX):
                    self._add_rest(box, caption)
            elif not stands_alone(child):
                for inner in (each for row in rows_of(child) for each in row):
                    self._add_rest(inner, caption)
            elif is_frame(child):
                for inner in (each for row in rows_of(child) for each in row):
                    self.add(inner)
            else:
                self._add_table(child)

    def _add_objects(self, paragraph: Any, caption: str | None = None) -> None:
        for drawn in descendants(paragraph, *map(qn, ("w:object", "w:pict", "w:drawing"))):
            embedded = next(descendants(drawn, _OBJECT, qn("w:objectEmbed")), None)
            if embedded is not None:
                self._add_embedded(embedded)
                continue
            for picture in descendants(drawn, qn("a:blip"), _OLD_PICTURE):
                if is_large(*_size(drawn, picture)):
                    what = PICTURE_OF_LIMITS if self._follows_limits(caption) else PICTURE
                    self._doubt(what, self._content(picture))

    def _follows_limits(self, caption: str | None) -> bool:
        """Tell whether a picture here shows a rule's limits. A caption covers only one picture."""
        lines = self.document.lines
        before = [line.text for line in lines[self._captioned :][-4:]]
        self._captioned = len(lines)
        return shows_limits(before if caption is None else [caption])

    def _add_embedded(self, element: Any) -> None:
        program = element.get("ProgID") or element.get(qn("w:progId"), "")
        if is_formula(program) or is_drawing(program):
            return
        self.workbooks += 1
        is_allowed = self.workbooks <= _MOST_WORKBOOKS
        grids = embedded_workbook(self._content(element)) if is_allowed else None
        if grids is None:
            self._doubt(CANNOT_BE_OPENED)
        for grid in grids or ():
            if grid.is_hidden:
                self.notes.append(f"The hidden sheet “{grid.name}” was not read.")
            else:
                self._add_sheet(grid)

    def _add_sheet(self, grid: Grid) -> None:
        titles = list(takewhile(lambda line: len(line.texts) < 2, grid.lines))
        for line in titles:
            self.document.add_text(line.first)
        self.document.add_table(_spanning(grid.lines[len(titles) :]))
        for each in grid.unread:
            self._doubt(each.what)

    def _content(self, element: Any) -> bytes:
        """Give the file that an element refers to, or nothing if it is missing or only linked."""
        link = self.source.part.rels.get(element.get(qn("r:embed")) or element.get(qn("r:id")))
        return b"" if link is None or link.is_external else bytes(link.target_part.blob)

    def _doubt(self, what: str, picture: bytes = b"") -> None:
        self.doubts.append(_Doubt(what, self.document.here(), len(self.document.lines), picture))


def _spanning(lines: list[Line]) -> list[Spanning]:
    """Give a sheet's cells, with each merged range as one."""
    found: dict[object, Spanning] = {}
    for row, line in enumerate(lines):
        for column, cell in enumerate(line.cells):
            own = Spanning(cell, range(row, row + 1), range(column, column + 1))
            key = cell.place or (row, column)
            first = found.get(key, own)
            found[key] = first._replace(
                rows=range(first.rows.start, row + 1),
                columns=range(first.columns.start, column + 1),
            )
    return list(found.values())


def _size(drawn: Any, picture: Any) -> tuple[float, float]:
    """Give a picture's width and height in points. One that states none is taken to be large."""
    if (extent := next(descendants(drawn, qn("wp:extent")), None)) is not None:
        return float(extent.get("cx", 0)) / _EMU, float(extent.get("cy", 0)) / _EMU
    style = picture.getparent().get("style", "")
    found = re.findall(r"(?<![\w-])(?:width|height): ?(\d*\.?\d+)(pt|in|cm|mm|px)", style)
    sizes = [float(number) * _POINTS[unit] for number, unit in found]
    return (sizes[0], sizes[1]) if len(sizes) == 2 else (math.inf, math.inf)


def _exposure_lines(lines: list[str]) -> frozenset[int]:
    """Give the numbers of the lines in a full test report's exposure section."""
    # A Word file has no pages, so each heading starts one.
    starts = [0, *(index for index, line in enumerate(lines) if index and is_heading(line))]
    parts = list(pairwise([*starts, len(lines)]))
    if len(parts) <= LONG_REPORT:
        return frozenset()
    section = exposure_section([lines[start:end] for start, end in parts])
    return frozenset(index + 1 for each in section for index in range(*parts[each]))


def _unread(doubts: list[_Doubt], section: frozenset[int]) -> Iterator[Unread]:
    counts, looks = Counter(each.picture for each in doubts), 0
    for doubt in doubts:
        if section and doubt.line not in section:
            continue
        if doubt.picture:
            if counts[doubt.picture] >= LEAST_REPEATS:
                continue
            if (looks := looks + 1) <= _MOST_PICTURES and not file_may_hold_table(doubt.picture):
                continue
        yield Unread(doubt.what, doubt.place)
