"""Find the letters of a PDF that are struck through, by a drawn line or by a reviewer's note."""

from collections.abc import Iterator
from typing import Any

from pdfminer.pdftypes import resolve1, resolve_all

from ..grid import Box
from .pdf_angles import Char, Layer, Point, box_around, centre, turned_point
from .pdf_space import as_shown

_THICKEST = 1.6  # points
# These are fractions of the font size. An underline lies lower, and a table's rule is longer.
_OFF_MIDDLE = 0.2
_OVERHANG = 0.6


def struck_letters(layer: Layer, page: Any) -> set[int]:
    """Give the `id` of each struck letter in a layer of a page of pdfplumber's."""

    def upright(points: list[Point]) -> Box:
        return box_around([turned_point(each, layer.angle) for each in points])

    shapes = (*page.lines, *page.rects, *page.curves)
    drawn = (upright(each["pts"]) for each in shapes if 1 < len(each["pts"]) <= 5)
    strokes = [box for box in drawn if box[3] - box[1] <= _THICKEST < box[2] - box[0]]
    strokes += map(upright, _struck_out(page))
    by_height: dict[int, list[Char]] = {}
    for char in layer.chars:
        by_height.setdefault(round(centre(char)[1]), []).append(char)
    found: set[int] = set()
    for stroke in strokes:
        middle = round((stroke[1] + stroke[3]) / 2)
        near = [char for y in range(middle - 4, middle + 5) for char in by_height.get(y, ())]
        found.update(map(id, _crossed(stroke, near)))
    return found


def _crossed(stroke: Box, chars: list[Char]) -> list[Char]:
    """Give the letters that a stroke runs through, if it begins and ends with them."""
    left, top, right, bottom = stroke
    crossed = [
        char
        for char in chars
        if left <= centre(char)[0] <= right
        and abs(centre(char)[1] - (top + bottom) / 2) <= _OFF_MIDDLE * char["height"]
    ]
    if not crossed:
        return []
    overhang = max(min(c["x0"] for c in crossed) - left, right - max(c["x1"] for c in crossed))
    return crossed if overhang <= _OVERHANG * crossed[0]["height"] else []


def _struck_out(page: Any) -> Iterator[list[Point]]:
    """Give the corners of each stretch of text that an annotation strikes out."""
    matrix = as_shown(page.page_obj.mediabox, page.page_obj.rotate)
    for note in map(resolve1, resolve1(page.page_obj.annots) or ()):
        if isinstance(note, dict) and getattr(note.get("Subtype"), "name", "") == "StrikeOut":
            numbers = resolve_all(note.get("QuadPoints")) or []
            pairs = zip(numbers[::2], numbers[1::2], strict=False)
            corners = [page.point2coord(matrix.on_point(x, y)) for x, y in pairs]
            yield from (corners[start : start + 4] for start in range(0, len(corners), 4))
