"""Write a report's headings, paragraphs, tables and charts into a Word document."""

import io
from collections.abc import Sequence
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn
from docx.shared import Emu, Pt, RGBColor

from ...engine import Verdict
from ..document import (
    VERDICT_INKS,
    Block,
    Cover,
    Facts,
    Heading,
    Paragraph,
    Progress,
    Subheading,
    Table,
    Text,
)
from . import word_cover
from .word_styles import CELL, FORMULA, GRID, LABEL, NOTE, STATEMENT
from .word_widths import fitted
from .word_xml import add_text, element, keep_with_next, remove, shading

_FACTS_KEPT_UP_TO = 4
_PARAGRAPHS = {"note": NOTE, "formula": FORMULA, "good": STATEMENT, "bad": STATEMENT}
_INKS = {verdict: RGBColor.from_string(ink) for verdict, ink in VERDICT_INKS.items()}


def _colour(paragraph: Any, verdict: Verdict) -> None:
    for run in paragraph.runs:
        run.bold, run.font.color.rgb = True, _INKS.get(verdict)


class Writer:
    """Adds blocks at the end of a document."""

    def __init__(
        self, document: Any, width: int, progress: Progress | None, *, in_template: bool = False
    ) -> None:
        self.in_template = in_template
        self.document, self.width, self.progress = document, width, progress
        self.rows = self.rows_done = 0
        # Looking a style up by name for each cell would take most of the time.
        self.ids = {name: document.styles[name].style_id for name in (CELL, LABEL)}
        self.cell_style = document.styles[CELL]

    def add_all(self, blocks: Sequence[Block]) -> None:
        body, is_kept = self.document.element.body, False
        self.rows = sum(len(block.rows) for block in blocks if isinstance(block, Table))
        follows_cover = False
        for block in blocks:
            if isinstance(block, Heading) and (block.keeps_rest or block.new_page):
                is_kept = block.keeps_rest
            first = len(body) - 1
            self.add(block)
            if is_kept and block is not blocks[-1]:
                keep_with_next(body[first:-1])
            if follows_cover:
                next(body[first].iter(qn("w:p"))).get_or_add_pPr().pageBreakBefore_val = True
            follows_cover = isinstance(block, Cover) and not self.in_template

    def add(self, block: Block) -> None:
        match block:
            case Heading(text, level, new_page):
                heading = self.paragraph(text, f"Heading {level}")
                heading.paragraph_format.page_break_before = new_page or None
            case Paragraph(text, "end"):
                self._end(text)
            case Paragraph(text, style):
                follows_table = self._follows_table()
                paragraph = self.paragraph(text, _PARAGRAPHS.get(style))
                if follows_table:
                    paragraph.paragraph_format.space_before = Pt(6)
                paragraph.paragraph_format.keep_with_next = style == "lead-in" or None
                if style == "bad":
                    _colour(paragraph, Verdict.FAIL)
            case Facts():
                self.facts(block)
            case Table():
                self._table(block)
            case Cover() if self.in_template:
                word_cover.add_compact(self, block)
            case Cover():
                word_cover.add_page(self, block)
            case _:
                from .drawing import draw  # Matplotlib takes most of a second to import

                self.paragraph(block.caption, "Caption")
                self.document.add_picture(io.BytesIO(draw(block, "png")), width=self.width)

    def paragraph(self, text: Text, style: str | None, size: float | None = None) -> Any:
        paragraph = self.document.add_paragraph(style=style)
        add_text(paragraph, text, size=size)
        return paragraph

    def facts(self, block: Facts, size: float | None = None) -> Any:
        table = self.start_table(block.caption, [24, 76])
        for item in block.items:
            self.row(table, item, 2, size)
        if len(block.items) <= _FACTS_KEPT_UP_TO:
            keep_with_next(table._tbl.tr_lst[:-1])
        return table

    def _end(self, text: Text) -> None:
        """Add the last line, which must not be alone on a page."""
        before = self.document.element.body[-2:-1]
        if self._follows_table():
            before = before[0].tr_lst[-1:]
            # LibreOffice does not move an unbreakable row to keep it with the next paragraph.
            remove(before[0].trPr.find(qn("w:cantSplit")))
            for each in before[0].iter(qn("w:p")):
                each.get_or_add_pPr().keepLines_val = True
        keep_with_next(before)
        paragraph = self.paragraph(text, NOTE)
        paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
        paragraph.paragraph_format.space_before = Pt(12)

    def _follows_table(self) -> bool:
        body = self.document.element.body
        return len(body) > 1 and bool(body[-2].tag == qn("w:tbl"))

    def start_table(self, caption: str, percents: Sequence[float], lead: str = "") -> Any:
        if caption:
            self.paragraph(caption, "Caption").paragraph_format.keep_with_next = True
        if lead:
            spacing = self.paragraph(lead, NOTE).paragraph_format
            spacing.keep_with_next, spacing.space_after = True, Pt(3)
            if caption:
                spacing.space_before = Pt(0)
        if self._follows_table():  # without a paragraph between them, Word joins two tables
            gap = self.paragraph("", NOTE).paragraph_format
            gap.space_before, gap.space_after, gap.line_spacing = Pt(0), Pt(0), Pt(6)
        table = self.document.add_table(0, len(percents), GRID)
        table.autofit = False
        margins = element("tblCellMar")  # in twips; the usual 108 would break a narrow heading
        margins.extend(element(side, w="40", type="dxa") for side in ("left", "right"))
        table._tbl.tblPr.insert_element_before(margins, "w:tblLook")
        for column, percent in zip(table.columns, percents, strict=True):
            column.width = int(self.width * percent / 100)
        return table

    def _table(self, block: Table) -> None:
        size, percents = fitted(block, Emu(self.width).pt, self.cell_style)
        table = self.start_table(block.caption, percents, block.lead)
        header = self.row(table, block.header, block.labels, size, heading=True)
        header._tr.get_or_add_trPr().append(element("tblHeader"))
        for cell in header.cells:
            cell._tc.get_or_add_tcPr().append(shading("E8EDF3"))
        for row in block.rows:
            if isinstance(row, Subheading):
                cells = self.row(table, [row.title], 1, size, heading=True).cells
                for other in cells[1:]:
                    other._tc.getparent().remove(other._tc)
                cells[0]._tc.grid_span, cells[0].width = len(cells), self.width
            else:
                added = self.row(table, row.cells, block.labels, size)
                if row.verdict:
                    _colour(added.cells[-1].paragraphs[0], row.verdict)
            self.rows_done += 1
            if self.progress:
                self.progress(self.rows_done / self.rows)
        notes = [self.paragraph(note, NOTE)._p for note in block.notes]
        # A short table stays whole with its notes. A long one keeps its last row with the first.
        rows = table._tbl.tr_lst
        if block.is_short:
            keep_with_next([*rows, *notes][:-1])
        elif notes:
            keep_with_next(rows[-1:])

    def row(
        self,
        table: Any,
        texts: Sequence[Text],
        labels: int,
        size: float | None = None,
        *,
        heading: bool = False,
    ) -> Any:
        row = table.add_row()  # row by row: `Table.cell()` is two hundred times slower
        row._tr.get_or_add_trPr().append(element("cantSplit"))
        for index, (cell, text) in enumerate(zip(row.cells, texts, strict=False)):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = self.ids[LABEL if index < labels else CELL]
            if heading:
                paragraph.paragraph_format.keep_with_next = True
            add_text(paragraph, text, bold=heading, size=size)
        return row
