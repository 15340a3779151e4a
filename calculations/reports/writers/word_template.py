"""A lab's own Word template. Names in double braces are looked up; nothing is evaluated."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import Any

import docx
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm

from ...engine.errors import InputError, refusal
from ..document import printable
from . import word_styles

MOST_BYTES = 10 * 1024 * 1024
_MOST_UNPACKED_BYTES = 60 * 1024 * 1024
REPORT = "report"
_PLACEHOLDER = re.compile(r"\{\{\s*([^{}]*?)\s*\}\}")
_TYPES = "[Content_Types].xml"


def _opened(content: bytes) -> Any:
    """A .dotx differs from a .docx in one word."""
    repacked = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(repacked, "w") as copy:
        unpacked = sum(each.file_size for each in source.infolist())
        if len(content) > MOST_BYTES or unpacked > _MOST_UNPACKED_BYTES:
            raise refusal(f"The template is too large. It may have {MOST_BYTES >> 20} MB.")
        types = source.read(_TYPES)
        if b"macroEnabled" in types or b"vbaProject" in types:
            raise refusal("The template holds macros. Save it as .docx, without them.")
        copy.writestr(_TYPES, types.replace(b"template.main+xml", b"document.main+xml"))
        for name in set(source.namelist()) - {_TYPES}:
            copy.writestr(name, source.read(name))
    return docx.Document(repacked)


def _paragraphs(document: Any) -> Iterator[tuple[Any, list[Any]]]:
    """Each with its own pieces of text. A text box within it has paragraphs of its own."""
    for part in document.part.package.iter_parts():
        for paragraph in part.element.iter(qn("w:p")) if hasattr(part, "element") else ():
            pieces = paragraph.iter(qn("w:t"))
            yield paragraph, [t for t in pieces if next(t.iterancestors(qn("w:p"))) is paragraph]


def _text(pieces: list[Any]) -> str:
    return "".join(each.text or "" for each in pieces)


def _fill(pieces: list[Any], values: Mapping[str, str]) -> None:
    """Word splits a name across runs at will. The value takes the look of the first."""
    starts = [0, *accumulate(len(each.text or "") for each in pieces)]
    for found in reversed(list(_PLACEHOLDER.finditer(_text(pieces)))):
        if found[1] not in values:
            known = ", ".join(values)
            raise refusal(f"The template has “{found[0][:60]}”, which is not one of: {known}.")
        value = ", ".join(printable(values[found[1]]).splitlines())
        for piece, start, end in zip(pieces, starts, starts[1:], strict=False):
            if start < found.end() and found.start() < end:
                text = piece.text or ""
                piece.text = (
                    text[: max(found.start() - start, 0)] + value + text[found.end() - start :]
                )
                piece.set(qn("xml:space"), "preserve")
                value = ""


def filled(content: bytes, values: Mapping[str, str]) -> tuple[Any, Any]:
    """The document, and the emptied paragraph before which the report belongs."""
    try:
        document = _opened(content)
        paragraphs = list(_paragraphs(document))
    except InputError:
        raise
    except Exception:
        raise refusal("The template is not a readable Word file (.docx or .dotx).") from None
    places = [
        (p, _text(own)) for p, own in paragraphs if REPORT in _PLACEHOLDER.findall(_text(own))
    ]
    if (
        len(places) != 1
        or not _PLACEHOLDER.fullmatch(places[0][1].strip())
        or places[0][0].getparent() is not document.element.body
    ):
        raise refusal(
            "The template must have {{ report }} once, as a paragraph of its own, and not in a "
            "table, text box, header or footer."
        )
    for _, pieces in paragraphs:
        _fill(pieces, {REPORT: "", **values})
    return document, places[0][0]


def sample() -> bytes:
    document = docx.Document()
    document.core_properties.author, document.core_properties.comments = "MPE Workbench", ""
    word_styles.define_own(document)  # so that a lab finds each of them, ready to be changed
    document.add_paragraph("{{ lab }}", "Subtitle")
    document.add_paragraph("{{ title }}", "Title")
    document.add_paragraph("{{ identifiers }}", "Subtitle")
    cover = document.add_table(0, 2)
    for label, name in (
        ("Report number", "report_number"),
        ("Applicant", "applicant"),
        ("Product", "product"),
        ("Model", "model"),
        ("Date", "date"),
        ("Status", "status"),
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


def add_field(paragraph: Any, instruction: str, shown: str) -> None:
    field = OxmlElement("w:fldSimple", {qn("w:instr"): instruction})
    field.append(paragraph.add_run(shown)._r)
    paragraph._p.append(field)
