"""A report as a Word file. With Word's own styles, it takes on a lab's template when pasted."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import docx
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Emu, Mm, Pt, RGBColor

from ...engine import Verdict
from ..document import (
    VERDICT_INKS,
    Block,
    Cover,
    Facts,
    Heading,
    Paragraph,
    Progress,
    Report,
    Subheading,
    Table,
    Text,
    runs_of,
)
from . import word_styles, word_template
from .word_styles import CELL, FORMULA, GRID, LABEL, NOTE, STATEMENT
from .word_widths import fitted

_PAPER_MM = {"letter": (215.9, 279.4), "a4": (210, 297)}
_MARGIN_MM = 18
_FACTS_KEPT_UP_TO = 4
_PARAGRAPHS = {"note": NOTE, "formula": FORMULA, "good": STATEMENT, "bad": STATEMENT}
_INKS = {verdict: RGBColor.from_string(ink) for verdict, ink in VERDICT_INKS.items()}


def write(report: Report, progress: Progress | None = None) -> bytes:
    document = (_in_template if report.imprint.word_template else _plain)(report, progress)
    document.core_properties.title = report.title
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def _plain(report: Report, progress: Progress | None) -> Any:
    document = docx.Document()
    document.core_properties.author, document.core_properties.comments = "MPE Workbench", ""
    word_styles.define_own(document)
    writer = _Writer(document, _set_up_page(document, report), progress)
    if report.imprint.logo_png:
        logo = document.add_picture(io.BytesIO(report.imprint.logo_png), height=Mm(14))
        shrink = min(1, Mm(60) / logo.width)
        logo.width, logo.height = int(logo.width * shrink), int(logo.height * shrink)
    writer.add_all(report.blocks)
    return document


def _in_template(report: Report, progress: Progress | None) -> Any:
    document, place = word_template.filled(report.imprint.word_template, report.particulars)
    word_styles.define_missing(document)
    body, earlier = document.element.body, place.xpath("preceding-sibling::w:p/w:pPr/w:sectPr")
    body.get_or_add_sectPr()
    section = document.sections[len(earlier)]
    margins = (section.left_margin or Mm(_MARGIN_MM)) + (section.right_margin or Mm(_MARGIN_MM))
    width = (section.page_width or Mm(_PAPER_MM[report.options.paper][0])) - margins
    first = len(body) - 1
    # The footer is the lab's, so a draft must say here that it is one.
    _Writer(document, width, progress).add_all([Paragraph(report.footer, "note"), *report.blocks])
    for element in body[first:-1]:
        place.addprevious(element)
    return document


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})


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
    word_template.add_field(footer, "PAGE", str(report.options.first_page))
    if report.counts_pages:
        footer.add_run(" of ")
        word_template.add_field(footer, "NUMPAGES", "1")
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


def _keep_with_next(elements: Iterable[Any]) -> None:
    for element in elements:
        for paragraph in element.iter(qn("w:p")):
            paragraph.get_or_add_pPr().keepNext_val = True


def _colour(paragraph: Any, verdict: Verdict) -> None:
    for run in paragraph.runs:
        run.bold, run.font.color.rgb = True, _INKS.get(verdict)


class _Writer:
    def __init__(self, document: Any, width: int, progress: Progress | None) -> None:
        self.document, self.width, self.progress = document, width, progress
        self.rows = self.rows_done = 0
        # Looking a style up by name for each cell would take most of the time.
        self.ids = {name: document.styles[name].style_id for name in (CELL, LABEL)}
        self.cell_style = document.styles[CELL]

    def add_all(self, blocks: Sequence[Block]) -> None:
        body, is_kept = self.document.element.body, False
        self.rows = sum(len(block.rows) for block in blocks if isinstance(block, Table))
        for block in blocks:
            if isinstance(block, Heading) and (block.keeps_rest or block.new_page):
                is_kept = block.keeps_rest
            first = len(body) - 1
            self.add(block)
            if is_kept:
                _keep_with_next(body[first:-1])

    def add(self, block: Block) -> None:
        match block:
            case Heading(text, level, new_page):
                heading = self._paragraph(text, f"Heading {level}")
                heading.paragraph_format.page_break_before = new_page or None
            case Paragraph(text, style):
                follows_table = self._follows_table()
                paragraph = self._paragraph(text, _PARAGRAPHS.get(style))
                if follows_table:
                    paragraph.paragraph_format.space_before = Pt(6)
                paragraph.paragraph_format.keep_with_next = style == "lead-in" or None
                if style == "bad":
                    _colour(paragraph, Verdict.FAIL)
            case Facts(items, caption):
                table = self._start_table(caption, [24, 76])
                for item in items:
                    self._row(table, item, labels=2)
                if len(items) <= _FACTS_KEPT_UP_TO:
                    _keep_with_next(table._tbl.tr_lst[:-1])
            case Table():
                self._table(block)
            case Cover():
                self._paragraph(block.title, "Heading 1")
                for facts in block.facts:
                    self.add(facts)
            case _:
                from .drawing import draw  # Matplotlib takes most of a second to import

                self._paragraph(block.caption, "Caption")
                self.document.add_picture(io.BytesIO(draw(block, "png")), width=self.width)

    def _paragraph(self, text: Text, style: str | None) -> Any:
        paragraph = self.document.add_paragraph(style=style)
        _fill(paragraph, text)
        return paragraph

    def _follows_table(self) -> bool:
        body = self.document.element.body
        return len(body) > 1 and bool(body[-2].tag == qn("w:tbl"))

    def _start_table(self, caption: str, percents: Sequence[float]) -> Any:
        # Without a paragraph between them, Word joins two tables into one.
        if caption or self._follows_table():
            self._paragraph(caption, "Caption" if caption else NOTE)
        table = self.document.add_table(0, len(percents), GRID)
        table.autofit = False
        margins = _element("tblCellMar")  # in twips; the usual 108 would break a narrow heading
        margins.extend(_element(side, w="40", type="dxa") for side in ("left", "right"))
        table._tbl.tblPr.insert_element_before(margins, "w:tblLook")
        for column, percent in zip(table.columns, percents, strict=True):
            column.width = int(self.width * percent / 100)
        return table

    def _table(self, block: Table) -> None:
        size, percents = fitted(block, Emu(self.width).pt, self.cell_style)
        table = self._start_table(block.caption, percents)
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
                added = self._row(table, row.cells, block.labels, size)
                if row.verdict:
                    _colour(added.cells[-1].paragraphs[0], row.verdict)
            self.rows_done += 1
            if self.progress:
                self.progress(self.rows_done / self.rows)
        notes = [self._paragraph(note, NOTE)._p for note in block.notes]
        # A short table stays whole with its notes. A long one keeps its last row with the first.
        rows = table._tbl.tr_lst
        _keep_with_next([*rows, *notes][:-1] if block.is_short else rows[-1:] * bool(notes))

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
            paragraph._p.style = self.ids[LABEL if index < labels else CELL]
            if heading:
                paragraph.paragraph_format.keep_with_next = True
            _fill(paragraph, text, bold=heading, size=size)
        return row
