"""Write a report as a Word file, in Word's own styles so that it adapts when it is pasted."""

import io
from typing import Any

import docx
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml.ns import qn
from docx.shared import Mm

from ..document import Cover, Paragraph, Progress, Report
from . import word_contents, word_cover, word_styles, word_template
from .word_blocks import Writer
from .word_xml import add_field, element

_PAPER_MM = {"letter": (215.9, 279.4), "a4": (210, 297)}
_MARGIN_MM = 18


def write(report: Report, progress: Progress | None = None) -> bytes:
    document = (_in_template if report.imprint.word_template else _plain)(report, progress)
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def _plain(report: Report, progress: Progress | None) -> Any:
    document = docx.Document()
    document.core_properties.author, document.core_properties.comments = "MPE Workbench", ""
    document.core_properties.title = report.title
    word_styles.define_own(document)
    writer = Writer(document, _set_up_page(document, report), progress)
    if report.imprint.logo_png and not isinstance(report.blocks[0], Cover):
        word_cover.add_logo(document.add_paragraph(), report.imprint.logo_png, 14)
    writer.add_all(report.blocks)
    return document


def _in_template(report: Report, progress: Progress | None) -> Any:
    document, place = word_template.filled(report.imprint.word_template, report.particulars)
    with word_template.refusing_faults("page setup"):
        width = place.width(Mm(_PAPER_MM[report.options.paper][0]))
    with word_template.refusing_faults("properties"):
        if not word_template.shows_title(document):
            document.core_properties.title = report.title
    body = document.element.body
    first = len(body) - 1
    # The footer is the lab's, so a draft must say here that it is one.
    blocks = [Paragraph(report.footer, "note"), *report.blocks]
    Writer(document, width, progress, in_template=True).add_all(blocks)
    with word_template.refusing_faults("section breaks"):
        place.put(body[first:-1])
    with word_template.refusing_faults("table of contents"):
        word_contents.update(document, width)
    return document


def _set_up_page(document: Any, report: Report) -> int:
    """Set the paper, the header and the footer, and return the width between the margins."""
    section = document.sections[0]
    section.page_width, section.page_height = map(Mm, _PAPER_MM[report.options.paper])
    section.left_margin = section.right_margin = Mm(_MARGIN_MM)
    width: int = section.page_width - 2 * Mm(_MARGIN_MM)
    section._sectPr.find(qn("w:pgMar")).addnext(
        element("pgNumType", start=str(report.options.first_page))
    )
    section.top_margin, section.bottom_margin = Mm(22), Mm(20)
    section.header_distance = section.footer_distance = Mm(10)
    section.header.paragraphs[0].text = f"{report.header_left}\t{report.header_right}"
    footers = [section.footer.paragraphs[0]]
    if isinstance(report.blocks[0], Cover):
        section.different_first_page_header_footer = True
        section.first_page_header.is_linked_to_previous = False
        footers.append(section.first_page_footer.paragraphs[0])
    for footer in footers:
        footer.text = f"{report.footer}\tPage "
        add_field(footer, "PAGE", str(report.options.first_page))
        if report.counts_pages:
            footer.add_run(" of ")
            add_field(footer, "NUMPAGES", "1")
    for paragraph in (section.header.paragraphs[0], *footers):
        paragraph.paragraph_format.tab_stops.add_tab_stop(width, WD_TAB_ALIGNMENT.RIGHT)
    return width
