"""Make a lab's own Word template ready for a report, and build a sample template."""

import io
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import docx
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.exceptions import InvalidXmlError
from docx.oxml.exceptions import InvalidXmlError as MissingXmlError
from docx.oxml.ns import qn
from docx.shared import Mm

from ...engine.errors import InputError, refusal
from . import word_names, word_package, word_styles
from .word_place import REPORT, Place
from .word_xml import add_field

_TITLE = re.compile(r"coreProperties.*:title\b")
_FAULTS = (InvalidXmlError, MissingXmlError, ValueError, LookupError, AttributeError, TypeError)


@contextmanager
def refusing_faults(where: str) -> Iterator[None]:
    """Refuse a template with XML that python-docx cannot read, and say where that is."""
    try:
        yield
    except InputError:
        raise
    except _FAULTS as error:
        raise refusal(
            f"The template has a fault in its {where}. Open it in Word and save it again."
        ) from error


def filled(content: bytes, values: Mapping[str, str]) -> tuple[Any, Place]:
    """Give the document with its names filled in, and the place where the report belongs."""
    document = word_package.opened(content)
    with refusing_faults("styles"):
        word_styles.define_missing(document)
    with refusing_faults("text"):
        place = Place(document)
        word_names.fill(document, {REPORT: "", **values})
    return document, place


def shows_title(document: Any) -> bool:
    """Say whether a content control shows the title property, which is then the lab's to set."""
    return any(
        _TITLE.search(binding.get(qn("w:xpath"), ""))
        for root in word_names.roots(document)
        for binding in root.iter("{*}dataBinding")
    )


def sample() -> bytes:
    document = docx.Document()
    document.core_properties.author, document.core_properties.comments = "MPE Workbench", ""
    word_styles.define_own(document)  # so that a lab finds each of them, ready to be changed
    for name in ("Title", "Subtitle"):
        word_styles.use_own_font(document.styles[name])
        document.styles[name].font.italic = False
    document.add_paragraph("{{ lab }}", "Subtitle")
    document.add_paragraph("{{ lab_address }}")
    document.add_paragraph("{{ accreditation }}")
    document.add_paragraph("{{ title }}", "Title").paragraph_format.space_before = Mm(25)
    document.add_paragraph("{{ market }}", "Subtitle")
    document.add_paragraph("{{ identifiers }}").paragraph_format.space_after = Mm(10)
    cover = document.add_table(0, 2, word_styles.GRID)
    cover.autofit = False
    cover.columns[0].width, cover.columns[1].width = Mm(40), Mm(112)
    for label, name in (
        ("Report number", "report_number"),
        ("Applicant", "applicant"),
        ("Address", "applicant_address"),
        ("Product", "product"),
        ("Description", "description"),
        ("Model", "model"),
        ("Standards", "standards"),
        ("Result", "result"),
        ("Date", "date"),
        ("Status", "status"),
        ("Prepared by", "prepared_by"),
        ("Approved by", "approved_by"),
        ("Issued by", "issued_by"),
    ):
        first, second = cover.add_row().cells
        first.text, second.text = label, f"{{{{ {name} }}}}"
    section: Any = document.add_section()
    section.left_margin = section.right_margin = Mm(20)
    section.header.is_linked_to_previous = section.footer.is_linked_to_previous = False
    section.header.paragraphs[0].text = "{{ lab }} · {{ product }}\t{{ report_number }}"
    tabs = section.header.paragraphs[0].paragraph_format.tab_stops
    tabs.add_tab_stop(section.page_width - 2 * section.left_margin, WD_TAB_ALIGNMENT.RIGHT)
    section.footer.paragraphs[0].text = "{{ status }} · Page "
    add_field(section.footer.paragraphs[0], "PAGE", "2")
    section.footer.paragraphs[0].add_run(" of ")
    add_field(section.footer.paragraphs[0], "NUMPAGES", "2")
    document.add_paragraph("{{ report }}")
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()
