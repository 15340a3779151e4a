"""Write an exhibit's cover in Word, as a page of its own or a few lines in a lab's template."""

import io
from typing import TYPE_CHECKING, Any

from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from ...engine import Verdict
from ..document import VERDICT_INKS, Cover, Paragraph
from .word_styles import GREY, NAVY, PALE
from .word_xml import add_text, element, keep_with_next, rule, shading

if TYPE_CHECKING:
    from .word_blocks import Writer

_TINTS = {Verdict.FAIL: "FBEEEE", Verdict.INCONCLUSIVE: "FFF6DD"}
_GOOD_TINT = "EEF6F0"
_LAB_PT, _LINE_PT = 17, 11.5  # the heights of the letterhead's lines
_FLOATING = (
    f'<wp:anchor {nsdecls("wp")} distT="0" distB="0" distL="0" distR="0" simplePos="0" '
    'relativeHeight="1" behindDoc="0" locked="0" layoutInCell="1" allowOverlap="1">'
    '<wp:simplePos x="0" y="0"/>'
    '<wp:positionH relativeFrom="margin"><wp:align>left</wp:align></wp:positionH>'
    '<wp:positionV relativeFrom="margin"><wp:align>top</wp:align></wp:positionV>'
    "<wp:wrapNone/></wp:anchor>"
)


def add_logo(paragraph: Any, png: bytes, height_mm: float) -> Any:
    """Add the logo at this height, or smaller if it would be wider than 60 mm."""
    logo = paragraph.add_run().add_picture(io.BytesIO(png), height=Mm(height_mm))
    shrink = min(1, Mm(60) / logo.width)
    logo.width, logo.height = int(logo.width * shrink), int(logo.height * shrink)
    logo._inline.docPr.set("descr", "Laboratory logo")
    return logo


def add_page(writer: "Writer", cover: Cover) -> None:
    """Add the cover with the lab's letterhead, in type that fills a page."""
    if cover.lab_name or cover.lab_lines or cover.logo_png:
        _letterhead(writer, cover)
    title = writer.paragraph(cover.title, "Heading 1", size=23)
    _space(title, 20 if cover.notices else 44, 4)
    _space(_grey(writer.paragraph(cover.subtitle, None, size=13)), 0, 18)
    for notice in cover.notices:
        writer.add(Paragraph(notice, "bad"))
    for facts in cover.facts:
        _open_up(writer.facts(facts, size=10))
    _result(writer, cover, size=12, padding=9)
    _signatures(writer, cover, size=10, room=48)


def add_compact(writer: "Writer", cover: Cover) -> None:
    """Add what the cover says, for a template that has its own cover and letterhead."""
    writer.paragraph(cover.title, "Heading 1")
    writer.paragraph(cover.subtitle, None)
    for notice in cover.notices:
        writer.add(Paragraph(notice, "bad"))
    for facts in cover.facts:
        writer.facts(facts)
    _result(writer, cover, size=None, padding=4)
    _signatures(writer, cover, size=None, room=14)


def _open_up(table: Any) -> None:
    """Leave one rule above a group of facts, and none between them."""
    sides = (element(side, val="nil") for side in ("bottom", "insideH"))
    borders = element("tblBorders", rule("top", PALE, 0.75), *sides)
    table._tbl.tblPr.insert_element_before(borders, "w:tblLayout", "w:tblCellMar")
    for index, row in enumerate(table.rows):
        _grey(row.cells[0].paragraphs[0])
        for cell in row.cells:
            _space(cell.paragraphs[0], 2 if index else 7, 2)


def _space(paragraph: Any, before: float, after: float) -> None:
    spacing = paragraph.paragraph_format
    spacing.space_before, spacing.space_after = Pt(before), Pt(after)


def _grey(paragraph: Any) -> Any:
    for run in paragraph.runs:
        run.font.color.rgb = RGBColor.from_string(GREY)
    return paragraph


def _letterhead(writer: "Writer", cover: Cover) -> None:
    """Put the lab's name and lines beside its logo, above a rule."""
    name = writer.paragraph(cover.lab_name, None, size=13)
    name.runs[0].bold, name.runs[0].font.color.rgb = True, RGBColor.from_string(NAVY)
    lines = [_grey(writer.paragraph(line, None, size=8.5)) for line in cover.lab_lines]
    for paragraph in (name, *lines):
        _space(paragraph, 0, 0)
        paragraph.paragraph_format.line_spacing = Pt(_LAB_PT if paragraph is name else _LINE_PT)
    overhang = 0.0
    if cover.logo_png:
        logo = add_logo(name, cover.logo_png, 18)
        for paragraph in (name, *lines):
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            paragraph.paragraph_format.left_indent = logo.width + Mm(6)
        count = sum(len(line.splitlines()) for line in cover.lab_lines)
        overhang = max(logo.height.pt - _LAB_PT - _LINE_PT * count, 0)
        _float(logo._inline)
    line = writer.paragraph("", None)
    line._p.get_or_add_pPr().append(element("pBdr", rule("bottom", NAVY, 1.5)))
    _space(line, overhang, 0)
    line.paragraph_format.line_spacing = Pt(8)


def _float(inline: Any) -> None:
    """Pin a picture to the top left corner of the page's text."""
    anchor = parse_xml(_FLOATING)
    anchor[-1].addprevious(inline.find(qn("wp:extent")))
    anchor.extend(list(inline))
    inline.getparent().replace(inline, anchor)


def _result(writer: "Writer", cover: Cover, *, size: float | None, padding: float) -> None:
    table = writer.start_table("", [24, 76])
    row = writer.row(table, ["Result", cover.outcome], 2, size, heading=True)
    ink = VERDICT_INKS.get(cover.verdict, NAVY)
    for cell in row.cells:
        borders = element("tcBorders", rule("top", ink, 0.75), rule("bottom", ink, 0.75))
        cell._tc.get_or_add_tcPr().extend([borders, shading(_TINTS.get(cover.verdict, _GOOD_TINT))])
        _space(cell.paragraphs[0], padding, padding)
    for run in row.cells[1].paragraphs[0].runs:
        run.font.color.rgb = RGBColor.from_string(ink)


def _signatures(writer: "Writer", cover: Cover, *, size: float | None, room: float) -> None:
    """Add each name on a line, with room to sign above it and the role below it."""
    if not (count := len(cover.signatures)):
        return
    table = writer.start_table("", [100 / count] * count)
    keep_with_next([table._tbl.getprevious()])
    row = writer.row(table, [each.name for each in cover.signatures], count, size)
    for cell, signature in zip(row.cells, cover.signatures, strict=True):
        sides = (element(side, val="nil") for side in ("top", "left", "bottom", "right"))
        cell._tc.get_or_add_tcPr().append(element("tcBorders", *sides))
        cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
        name = cell.paragraphs[0]
        _space(name, room, 2)
        role = cell.add_paragraph(style=name.style)
        role._p.pPr.append(element("pBdr", rule("top", GREY, 0.5)))
        role.paragraph_format.right_indent = Mm(8)
        add_text(role, signature.role)
        _grey(role)
