"""Convert between a PDF page's own coordinates and those of the page as a viewer shows it.

A cell's box is measured on the page as shown: cropped, rotated, and from its top left corner.
"""

from collections.abc import Sequence
from typing import Any

from pypdfium2 import PdfMatrix

from ..grid import Box


def as_shown(bounds: Sequence[float], rotation: int) -> Any:
    """Give the matrix that rotates a page and puts its lower left corner at the origin."""
    left, bottom, right, top = bounds
    return {
        90: PdfMatrix(0, -1, 1, 0, -bottom, right),
        180: PdfMatrix(-1, 0, 0, -1, right, top),
        270: PdfMatrix(0, 1, -1, 0, top, -left),
    }.get(rotation, PdfMatrix(1, 0, 0, 1, -left, -bottom))


def from_shown(page: Any) -> Any:
    """Give the matrix that undoes `as_shown` for a page of PDFium's."""
    m = as_shown(page.get_bbox(), page.get_rotation())
    return PdfMatrix(m.a, m.c, m.b, m.d, -m.e * m.a - m.f * m.b, -m.e * m.c - m.f * m.d)


def shown_box(page: Any, bounds: Sequence[float]) -> Box:
    """Give the box of something on a page of PDFium's, from its bounds in the file."""
    left, bottom, right, top = as_shown(page.get_bbox(), page.get_rotation()).on_rect(*bounds)
    return left, page.get_height() - top, right, page.get_height() - bottom


def shown_corner(page: Any, plumbed: Any) -> tuple[float, float]:
    """Give the top left corner of what is shown, in the coordinates of pdfplumber's page."""
    matrix = as_shown(plumbed.page_obj.mediabox, plumbed.page_obj.rotate)
    left, _, _, top = matrix.on_rect(*page.get_bbox())
    x, y = plumbed.point2coord((left, top))
    return x, y
