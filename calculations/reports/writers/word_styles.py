"""The Word styles that a report uses. A template's own always win."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Pt, RGBColor

CELL, LABEL, NOTE = "Table Text", "Table Label", "Table Note"
FORMULA, STATEMENT, GRID = "Formula", "Statement", "Table Grid"
_NAVY = RGBColor(0x17, 0x36, 0x5D)
_HEADINGS = {"Heading 1": 16, "Heading 2": 11.5, "Heading 3": 9.5, "Caption": 8.5}
# In points: the size, and the space before and after.
_SIZES = {
    **{name: (size, 12, 4) for name, size in _HEADINGS.items()},
    NOTE: (7.5, 3, 0),
    LABEL: (8, 2, 2),
    CELL: (8, 2, 2),
    FORMULA: (10.5, 4, 4),
    STATEMENT: (9.5, 10, 6),
}
_PAGE_SIZES = {"Normal": (9.5, 4, 4), "Header": (7.5, 3, 0), "Footer": (7.5, 3, 0)}


def _define(styles: Any, name: str, size: float, before: float, after: float) -> Any:
    if name not in styles:
        added = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name in _HEADINGS)
        added.base_style = styles.default(WD_STYLE_TYPE.PARAGRAPH)
    style = styles[name]
    font, spacing = style.font, style.paragraph_format
    font.size = Pt(size)
    spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    if name in _HEADINGS or name == STATEMENT:
        font.bold = True
    if name in _HEADINGS:
        spacing.keep_with_next = True
    if name in (CELL, FORMULA):
        spacing.alignment, font.italic = WD_ALIGN_PARAGRAPH.CENTER, name == FORMULA
    return style


def define_own(document: Any) -> None:
    for name, sizes in (_PAGE_SIZES | _SIZES).items():
        style = _define(document.styles, name, *sizes)
        style.element.get_or_add_rPr()._remove_rFonts()  # the theme's fonts would win
        style.font.name = "Arial"
        style.paragraph_format.tab_stops.clear_all()
        if name in _HEADINGS:
            style.font.color.rgb = _NAVY


def define_missing(document: Any) -> None:
    """Word stores only the styles that a document has used."""
    for name, sizes in _SIZES.items():
        if name not in document.styles:
            _define(document.styles, name, *sizes)
    if GRID not in document.styles:
        sides = ("top", "left", "bottom", "right", "insideH", "insideV")
        lines = "".join(f'<w:{side} w:val="single" w:sz="4"/>' for side in sides)
        borders = f"<w:tblPr {nsdecls('w')}><w:tblBorders>{lines}</w:tblBorders></w:tblPr>"
        document.styles.add_style(GRID, WD_STYLE_TYPE.TABLE, True).element.append(
            parse_xml(borders)
        )
