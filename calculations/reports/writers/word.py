"""A report as a Word file. With Word's own styles, it takes on a lab's template when pasted."""

import io
from collections.abc import Sequence
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from ..document import Block, Facts, Heading, Paragraph, Report, Subheading, Table, Text, runs_of

_PAPER_MM = {"letter": (215.9, 279.4), "a4": (210, 297)}
_MARGIN_MM = 18
_NAVY = RGBColor(0x17, 0x36, 0x5D)
_CELL, _LABEL, _NOTE, _FORMULA, _STATEMENT = (
    "Table Text",
    "Table Label",
    "Table Note",
    "Formula",
    "Statement",
)
_PARAGRAPHS = {"note": _NOTE, "formula": _FORMULA, "good": _STATEMENT, "bad": _STATEMENT}


def write(report: Report) -> bytes:
    document = docx.Document()
    properties = document.core_properties
    properties.title, properties.author, properties.comments = report.title, "MPE Workbench", ""
    _define_styles(document)
    writer = _Writer(document, _set_up_page(document, report))
    if report.imprint.logo_png:
        logo = document.add_picture(io.BytesIO(report.imprint.logo_png), height=Mm(14))
        shrink = min(1, Mm(60) / logo.width)
        logo.width, logo.height = int(logo.width * shrink), int(logo.height * shrink)
    for block in report.blocks:
        writer.add(block)
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


def _define_styles(document: Any) -> None:
    def define(name: str, size: float, before: float, after: float) -> Any:
        if name not in document.styles:
            document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles[
                "Normal"
            ]
        style = document.styles[name]
        style.element.get_or_add_rPr()._remove_rFonts()  # the theme's fonts would win
        style.font.name, style.font.size = "Arial", Pt(size)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
        return style

    for margin in document.styles["Table Grid"].element.xpath(
        ".//w:tblCellMar/w:left | .//w:tblCellMar/w:right"
    ):
        margin.set(qn("w:w"), "40")  # twips; the usual 108 would break a narrow heading
    define("Normal", 9.5, 4, 4)
    for name, size in (
        ("Heading 1", 16),
        ("Heading 2", 11.5),
        ("Heading 3", 9.5),
        ("Caption", 8.5),
    ):
        style = define(name, size, 12, 4)
        style.font.color.rgb, style.paragraph_format.keep_with_next = _NAVY, True
    for name in ("Header", "Footer", _NOTE):
        define(name, 7.5, 3, 0).paragraph_format.tab_stops.clear_all()
    define(_LABEL, 8, 2, 2)
    define(_CELL, 8, 2, 2).paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    formula = define(_FORMULA, 10.5, 4, 4)
    formula.font.italic, formula.paragraph_format.alignment = True, WD_ALIGN_PARAGRAPH.CENTER
    define(_STATEMENT, 9.5, 10, 6).font.bold = True


def _set_up_page(document: Any, report: Report) -> int:
    """Returns the width between the margins."""
    section = document.sections[0]
    section.page_width, section.page_height = map(Mm, _PAPER_MM[report.options.paper])
    section.left_margin = section.right_margin = Mm(_MARGIN_MM)
    width: int = section.page_width - 2 * Mm(_MARGIN_MM)
    section._sectPr.find(qn("w:pgMar")).addnext(
        _element("pgNumType", start=str(report.options.first_page))
    )
    header, footer = section.header.paragraphs[0], section.footer.paragraphs[0]
    header.text, footer.text = (
        f"{report.header_left}\t{report.header_right}",
        f"{report.footer}\tPage ",
    )
    number = _element("fldSimple", instr="PAGE")
    number.append(footer.add_run(str(report.options.first_page))._r)
    footer._p.append(number)
    for paragraph in (header, footer):
        paragraph.paragraph_format.tab_stops.add_tab_stop(width, WD_TAB_ALIGNMENT.RIGHT)
    return width


def _fill(paragraph: Any, text: Text, *, bold: bool = False, size: float | None = None) -> None:
    for part in runs_of(text):
        run = paragraph.add_run(part.text)
        if part.shift:
            setattr(run.font, "superscript" if part.shift == "sup" else "subscript", True)
        if bold:
            run.bold = True
        if size:
            run.font.size = Pt(size)


class _Writer:
    def __init__(self, document: Any, width: int) -> None:
        self.document, self.width = document, width
        # Looking a style up by name for each cell would take most of the time.
        self.ids = {name: document.styles[name].style_id for name in (_CELL, _LABEL)}

    def add(self, block: Block) -> None:
        match block:
            case Heading(text, level, new_page):
                heading = self._paragraph(text, f"Heading {level}")
                heading.paragraph_format.page_break_before = new_page or None
            case Paragraph(text, style):
                paragraph = self._paragraph(text, _PARAGRAPHS.get(style))
                paragraph.paragraph_format.keep_with_next = style == "lead-in" or None
            case Facts(items, caption):
                table = self._start_table(caption, [24, 76])
                for item in items:
                    self._row(table, item, labels=2)
            case Table():
                self._table(block)
            case _:
                from .drawing import draw  # Matplotlib takes most of a second to import

                self._paragraph(block.caption, "Caption")
                self.document.add_picture(io.BytesIO(draw(block, "png")), width=self.width)

    def _paragraph(self, text: Text, style: str | None) -> Any:
        paragraph = self.document.add_paragraph(style=style)
        _fill(paragraph, text)
        return paragraph

    def _start_table(self, caption: str, percents: Sequence[float]) -> Any:
        # Without a paragraph between them, Word joins two tables into one.
        if caption or self.document.element.body[-2].tag == qn("w:tbl"):
            self._paragraph(caption, "Caption" if caption else _NOTE)
        table = self.document.add_table(0, len(percents), "Table Grid")
        table.autofit = False
        for column, percent in zip(table.columns, percents, strict=True):
            column.width = int(self.width * percent / 100)
        return table

    def _table(self, block: Table) -> None:
        table = self._start_table(block.caption, block.percents)
        size = None if block.font_pt >= 8.5 else int(block.font_pt * 0.92 * 2) / 2
        header = self._row(table, block.header, block.labels, size, heading=True)
        header._tr.get_or_add_trPr().append(_element("tblHeader"))
        for cell in header.cells:
            cell._tc.get_or_add_tcPr().append(
                _element("shd", val="clear", color="auto", fill="E8EDF3")
            )
        for row in block.rows:
            if isinstance(row, Subheading):
                cells = self._row(table, [row.title], 1, size, heading=True).cells
                for other in cells[1:]:
                    other._tc.getparent().remove(other._tc)
                cells[0]._tc.grid_span, cells[0].width = len(cells), self.width
            else:
                self._row(table, row.cells, block.labels, size)
        for note in block.notes:
            self._paragraph(note, _NOTE)

    def _row(
        self,
        table: Any,
        texts: Sequence[Text],
        labels: int,
        size: float | None = None,
        *,
        heading: bool = False,
    ) -> Any:
        row = table.add_row()  # row by row: `Table.cell()` is two hundred times slower
        row._tr.get_or_add_trPr().append(_element("cantSplit"))
        for index, (cell, text) in enumerate(zip(row.cells, texts, strict=False)):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = self.ids[_LABEL if index < labels else _CELL]
            if heading:
                paragraph.paragraph_format.keep_with_next = True
            _fill(paragraph, text, bold=heading, size=size)
        return row
