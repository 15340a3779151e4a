"""Define the Word styles that a report uses. A template's own styles always win."""

from operator import attrgetter
from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor
from docx.styles import BabelFish

from .word_xml import element, rule

CELL, LABEL, NOTE = "Table Text", "Table Label", "Table Note"
FORMULA, STATEMENT, GRID = "Formula", "Statement", "Table Grid"
NAVY, GREY, PALE = "17365D", "3F4A56", "C9D1D9"
_HEADINGS = ("Heading 1", "Heading 2", "Heading 3", "Caption")
# In points: the size, and the space before and after.
_SIZES = {
    "Heading 1": (16, 10, 3),
    "Heading 2": (11.5, 10, 3),
    "Heading 3": (9.5, 7, 3),
    "Caption": (8.5, 7, 3),
    NOTE: (7.5, 3, 0),
    LABEL: (8, 2, 2),
    CELL: (8, 2, 2),
    FORMULA: (10.5, 4, 4),
    STATEMENT: (9.5, 10, 6),
}
_PAGE_SIZES = {"Normal": (9.5, 3, 3), "Header": (7.5, 3, 0), "Footer": (7.5, 3, 0)}


def inherited(style: Any, path: str) -> Any:
    """Give a setting, such as "font.size", from a style or from those that it is based on."""
    for _ in range(20):  # a template's styles can be based on each other in a circle
        if style is None or style.type != WD_STYLE_TYPE.PARAGRAPH:
            break
        if (value := attrgetter(path)(style)) is not None:
            return value
        style = style.base_style
    return None


def _add(styles: Any, name: str, kind: WD_STYLE_TYPE) -> Any:
    """Add a style under an identifier that no other has."""
    taken = {each.styleId for each in styles.element.style_lst}
    is_builtin = name in (*_HEADINGS, GRID) or name.startswith("toc ")
    style = styles.add_style(name, kind, builtin=is_builtin)
    while style.style_id in taken:
        style.style_id += "0"
    return style


def _has(styles: Any, name: str, kind: WD_STYLE_TYPE) -> bool:
    """Say whether the template has this style. One of another kind gives up the name."""
    found = False
    for each in styles.element.style_lst:
        if (each.name_val or "").casefold() != name.casefold():
            continue
        if each.type == kind and each.styleId:
            each.name_val, found = BabelFish.ui2internal(name), True
        else:
            each.name_val = f"{name} ({each.get(qn('w:type'))})"
    return found


def _define(styles: Any, name: str, size: float, before: float, after: float) -> Any:
    if name not in styles:
        added = _add(styles, name, WD_STYLE_TYPE.PARAGRAPH)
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


def use_own_font(style: Any) -> None:
    style.element.get_or_add_rPr()._remove_rFonts()  # the theme's fonts would win
    style.font.name = "Arial"


def define_own(document: Any) -> None:
    for name, sizes in (_PAGE_SIZES | _SIZES).items():
        style = _define(document.styles, name, *sizes)
        use_own_font(style)
        style.paragraph_format.tab_stops.clear_all()
        if name in _HEADINGS:
            style.font.color.rgb = RGBColor.from_string(NAVY)
        elif name in (NOTE, "Header", "Footer"):
            style.font.color.rgb = RGBColor.from_string(GREY)
    lines = [rule("top", NAVY, 0.75), rule("bottom", PALE, 0.5), rule("insideH", PALE, 0.5)]
    document.styles[GRID].element.find(f".//{qn('w:tblBorders')}")[:] = lines


def define_missing(document: Any) -> None:
    """Add the styles that a template lacks. Word stores only those that a document has used."""
    styles = document.styles
    for each in styles.element.style_lst:
        if each.type is None:  # which Word reads as a paragraph style
            each.type = WD_STYLE_TYPE.PARAGRAPH
    for name, sizes in _SIZES.items():
        if not _has(styles, name, WD_STYLE_TYPE.PARAGRAPH):
            _define(styles, name, *sizes)
    if not _has(styles, GRID, WD_STYLE_TYPE.TABLE):
        sides = ("top", "left", "bottom", "right", "insideH", "insideV")
        borders = element("tblBorders", *(rule(side, "auto", 0.5) for side in sides))
        _add(styles, GRID, WD_STYLE_TYPE.TABLE).element.append(element("tblPr", borders))
    cell_type(styles[CELL])  # a fault in it shows now, and not in the middle of a table


def cell_type(style: Any) -> tuple[str | None, float]:
    """Give a style's font and its size in points."""
    size = inherited(style, "font.size")
    return inherited(style, "font.name"), size.pt if size else 11


def for_contents(document: Any, level: int) -> Any:
    """Give the style of an entry in a table of contents."""
    name = f"toc {level}"
    if not _has(document.styles, name, WD_STYLE_TYPE.PARAGRAPH):
        style = _define(document.styles, name, 10, 0, 3)
        style.paragraph_format.left_indent = Pt(11 * (level - 1))
    return document.styles[name]
