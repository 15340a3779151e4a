"""Fill in the names in double braces. They are only looked up, and nothing is evaluated."""

import re
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import qn
from lxml import etree

from ...engine.errors import refusal
from ..document import printable
from .word_package import store
from .word_xml import remove

PLACEHOLDER = re.compile(r"\{\{\s*([^{}]*?)\s*\}\}")
_NOTES = ("footnotes+xml", "endnotes+xml")
_STORES = ("properties+xml", "/xml")  # the document's properties, and custom XML


def roots(document: Any) -> Iterator[Any]:
    """Yield each part that has text to show. A change to it is kept."""
    for part in document.part.package.iter_parts():
        if hasattr(part, "element"):
            yield part.element
        elif part.content_type.endswith(_NOTES):
            root = parse_xml(part.blob)
            yield root
            store(part, root)


def pieces_of(paragraph: Any) -> list[Any]:
    """List a paragraph's pieces of text, without those of a text box within it."""
    pieces = paragraph.iter(qn("w:t"))
    return [each for each in pieces if next(each.iterancestors(qn("w:p"))) is paragraph]


def text_of(paragraph: Any) -> str:
    return "".join(each.text or "" for each in pieces_of(paragraph))


def fill(document: Any, values: Mapping[str, str]) -> None:
    """Fill in the text, and the data from which Word refills a bound content control."""
    lines = {name: ", ".join(printable(value).splitlines()) for name, value in values.items()}
    stored = _fill_stores(document, lines)
    for root in roots(document):
        controls = [each for each in root.iter(qn("w:sdt")) if PLACEHOLDER.search(_shown(each))]
        for paragraph in root.iter(qn("w:p")):
            _fill_paragraph(paragraph, lines)
        for control in controls:
            for prompt in control.findall(f"{qn('w:sdtPr')}/{qn('w:showingPlcHdr')}"):
                remove(prompt)
            if _shown(control) not in stored:  # Word would replace it with what the data says
                for binding in control.findall(f"{qn('w:sdtPr')}/{{*}}dataBinding"):
                    remove(binding)


def _shown(control: Any) -> str:
    return "".join(each.text or "" for each in control.iter(qn("w:t")))


def _fill_paragraph(paragraph: Any, values: Mapping[str, str]) -> None:
    """Give each value the look of its name's first run, since Word splits a name at will."""
    pieces = pieces_of(paragraph)
    starts = [0, *accumulate(len(each.text or "") for each in pieces)]
    for found in reversed(list(PLACEHOLDER.finditer(text_of(paragraph)))):
        if found[1] not in values:
            known = ", ".join(values)
            raise refusal(f"The template has “{found[0][:60]}”, which is not one of: {known}.")
        value = values[found[1]]
        for piece, start, end in zip(pieces, starts, starts[1:], strict=False):
            if start < found.end() and found.start() < end:
                text = piece.text or ""
                piece.text = (
                    text[: max(found.start() - start, 0)] + value + text[found.end() - start :]
                )
                piece.set(qn("xml:space"), "preserve")
                value = ""


def _fill_stores(document: Any, values: Mapping[str, str]) -> set[str]:
    """Fill in the properties and the custom XML, and return the texts that were filled."""
    filled = set()
    for part in document.part.package.iter_parts():
        if not part.content_type.endswith(_STORES):
            continue
        if hasattr(part, "element"):
            filled |= _fill_data(part.element, values)
            continue
        try:
            root = parse_xml(part.blob)
        except etree.XMLSyntaxError:
            continue  # no control can be filled from it either
        if texts := _fill_data(root, values):
            store(part, root)
            filled |= texts
    return filled


def _fill_data(root: Any, values: Mapping[str, str]) -> set[str]:
    """Fill in the names that we know. Other programs keep their own braces in such data."""
    filled = set()

    def replaced(text: str) -> str:
        result = PLACEHOLDER.sub(lambda found: values.get(found[1], found[0]), text)
        filled.add(result)
        return result

    for node in root.iter("{*}*"):
        if PLACEHOLDER.search(node.text or ""):
            node.text = replaced(node.text)
        for name, value in node.items():
            if PLACEHOLDER.search(value):
                node.set(name, replaced(value))
    return filled
