"""Find the pictures on a page that may hold a table. This runs in the PDF worker."""

import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from functools import reduce
from typing import Any, NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

from ..grid import Box
from .document import PICTURE, PICTURE_OF_LIMITS
from .pdf_space import shown_box
from .pictures import LEAST_REPEATS, Mask, holds_print, holds_table, ink_of, is_large, shows_limits

_LEAST_SEGMENTS = 800  # This is about the outlines of 40 letters.
_TALLEST_TEXT = 30  # This is in points. The box around a diagonal watermark is taller.
_LETTERHEAD = 0.09  # A letterhead takes this fraction of a page's height, at each end.
_SCALE = 2  # pixels to a point
_LINE_END_HYPHEN = "\x02"  # PDFium gives this for a hyphen at the end of a line.


class _Picture(NamedTuple):
    box: Box
    parts: list[Any]


def _drawn(page: Any) -> Iterator[tuple[Any, Any]]:
    """Give everything that a page draws, with the matrix of the forms that it lies in."""
    matrices = [pypdfium2.PdfMatrix()]
    for each in page.get_objects():
        del matrices[each.level + 1 :]
        if each.type == pdfium.FPDF_PAGEOBJ_FORM:
            matrices.append(each.get_matrix().multiply(matrices[-1]))
        else:
            yield each, matrices[-1]


def _checksum(image: Any) -> int:
    return zlib.crc32(image.get_data(decode_simple=False))


def repeated_pictures(document: Any, indices: Iterable[int]) -> set[int]:
    """Give the checksums of the letterheads and backgrounds, which many pages share."""
    counts: Counter[int] = Counter()
    for index in indices:
        with suppress(pypdfium2.PdfiumError), closing(document[index]) as page:
            counts.update(set(map(_checksum, page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE]))))
    return {checksum for checksum, count in counts.items() if count >= LEAST_REPEATS}


def pictures_unread(page: Any, repeated: set[int]) -> list[str]:
    """Name each kind of picture that may hold a table. The page is spoilt for other uses."""
    drawn = list(_drawn(page))
    if not (pictures := _pictures(page, drawn, repeated)):
        return []
    text = page.get_textpage()
    rects = [text.get_rect(index) for index in range(text.count_rects())]
    words = [(shown_box(page, rect), rect) for rect in rects]
    words = [(box, rect) for box, rect in words if min(_size(box)) < _TALLEST_TEXT]
    for each, _ in drawn:
        pdfium.FPDFPageObj_SetIsActive(each, False)
    found, start = [], 0.0
    for picture in sorted(pictures, key=lambda each: each.box[1]):
        ink = _ink(page, picture, [box for box, _ in words])
        width, height = _size(picture.box)
        fills_page = width * height > 0.6 * page.get_width() * page.get_height()
        is_stationery = height > 0.95 * page.get_height()
        if fills_page and text.count_chars() < 200:
            if holds_print(ink) or holds_table(ink):
                found.append("a scanned page")
        elif holds_table(_without_letterhead(ink) if is_stationery else ink):
            # A caption can stand beside the picture's top, in a table's first column.
            before = [(b, r) for b, r in words if start <= b[1] < picture.box[1] + 15]
            found.append(PICTURE_OF_LIMITS if shows_limits(_lines(text, before)) else PICTURE)
            start = picture.box[3]  # A caption covers only one picture.
    return list(dict.fromkeys(found))


def _without_letterhead(ink: Mask) -> Mask:
    """Cut off a page's head and foot, where a lab's address can fall into columns."""
    margin = round(len(ink) * _LETTERHEAD)
    return ink[margin : len(ink) - margin]


def _size(box: Box) -> tuple[float, float]:
    return box[2] - box[0], box[3] - box[1]


def _joined(one: Box, other: Box) -> Box:
    return (
        min(one[0], other[0]),
        min(one[1], other[1]),
        max(one[2], other[2]),
        max(one[3], other[3]),
    )


def _abuts(one: Box, other: Box) -> bool:
    """Tell whether two boxes touch without covering each other, as a picture's strips do."""
    across = min(one[2], other[2]) - max(one[0], other[0])
    down = min(one[3], other[3]) - max(one[1], other[1])
    return abs(min(across, down)) < 1.5


def _pictures(page: Any, drawn: list[tuple[Any, Any]], repeated: set[int]) -> list[_Picture]:
    found: list[_Picture] = []
    outlines = []
    for each, matrix in drawn:
        is_image = each.type == pdfium.FPDF_PAGEOBJ_IMAGE
        is_outline = (
            each.type == pdfium.FPDF_PAGEOBJ_PATH and pdfium.FPDFPath_CountSegments(each) > 12
        )
        if not (is_outline or (is_image and _checksum(each) not in repeated)):
            continue
        box = shown_box(page, matrix.on_rect(*each.get_bounds()))
        if is_outline:
            outlines.append(each)
        elif found and _abuts(found[-1].box, box):
            found[-1] = _Picture(_joined(found[-1].box, box), [*found[-1].parts, each])
        else:
            found.append(_Picture(box, [each]))
    whole = 0, 0, page.get_width(), page.get_height()
    # Letters that were turned into curves are a picture too.
    if sum(map(pdfium.FPDFPath_CountSegments, outlines)) > _LEAST_SEGMENTS:
        found.append(_Picture(whole, outlines))
    clipped = (each._replace(box=_clipped(each.box, whole)) for each in found)
    return [each for each in clipped if is_large(*_size(each.box))]


def _clipped(box: Box, page: Box) -> Box:
    return max(box[0], 0), max(box[1], 0), min(box[2], page[2]), min(box[3], page[3])


def _ink(page: Any, picture: _Picture, words: list[Box]) -> Mask:
    """Draw the picture alone. What lies under the page's text was recognised, and is read."""
    left, top, right, bottom = picture.box
    scale = min(_SCALE, 1800 / max(_size(picture.box)))
    crop = left, page.get_height() - bottom, page.get_width() - right, top
    for each in picture.parts:
        pdfium.FPDFPageObj_SetIsActive(each, True)
    image = page.render(scale=scale, crop=crop, draw_annots=False, may_draw_forms=False).to_pil()
    for each in picture.parts:
        pdfium.FPDFPageObj_SetIsActive(each, False)
    padded = ((a - left - 3, b - top - 3, c - left + 3, d - top + 3) for a, b, c, d in words)
    return ink_of(image, ([round(side * scale) for side in box] for box in padded))


def _lines(text: Any, words: list[tuple[Box, Any]]) -> list[str]:
    """Join pieces of text into lines, from the top down."""
    lines: list[list[tuple[Box, Any]]] = []
    for box, rect in sorted(words, key=lambda word: word[0][3]):
        if not lines or box[3] - lines[-1][0][0][3] > 5:
            lines.append([])
        lines[-1].append((box, rect))
    bounds = ([rect for _, rect in line] for line in lines)
    found = (text.get_text_bounded(*reduce(_joined, rects)).strip() for rects in bounds)
    return [line.replace(_LINE_END_HYPHEN, "-") for line in found if line]
