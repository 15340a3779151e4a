"""Open a lab's template, and repair what other programs write and python-docx cannot read."""

import io
import re
import zipfile
from typing import Any

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import nsmap, qn
from lxml import etree

from ...engine.errors import InputError, refusal

MOST_BYTES = 10 * 1024 * 1024
_MOST_UNPACKED_BYTES = 60 * 1024 * 1024
_TYPES = "[Content_Types].xml"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DECIMAL = re.compile(r"[-+]?(\d{1,9}\.\d*|\.\d+)([eE][-+]?\d{1,2})?")
_MEASURE = re.compile(r"-?\d{1,9}(\.\d+)?(mm|cm|in|pt|pc|pi)?")
# Elsewhere, "1.5" can be a name or a list's numbering.
_MEASURES = {
    qn(f"w:{name}")
    for names in (
        ("w", "h", "x", "y", "top", "bottom", "left", "right", "start", "end", "pos", "sz", "num"),
        ("header", "footer", "gutter", "space", "hSpace", "vSpace", "linePitch", "distance"),
        ("before", "after", "line", "hanging", "firstLine", "tblpX", "tblpY"),
        ("leftFromText", "rightFromText", "topFromText", "bottomFromText"),
    )
    for name in names
}
_MEASURED_BY_VALUE = {
    qn(f"w:{name}")
    for name in ("sz", "szCs", "trHeight", "spacing", "position", "kern", "w", "defaultTabStop")
}
# The report's layout is worked out from these.
_NEEDED = {
    qn("w:pgSz"): "page size",
    qn("w:pgMar"): "margin",
    qn("w:cols"): "column setting",
    qn("w:sz"): "font size",
}


def opened(content: bytes) -> Any:
    """Open a .docx or .dotx file, or refuse it with the cause."""
    if content.startswith(_COMPOUND_FILE):
        raise refusal(
            "The template has a password or is an old .doc file. Save it as .docx, without a "
            "password."
        )
    try:
        document = docx.Document(_repacked(content))
        for part in document.part.package.iter_parts():
            if hasattr(part, "element"):
                _round_measures(part.element)
            elif part.content_type.endswith(("footnotes+xml", "endnotes+xml")):
                root = parse_xml(part.blob)
                _round_measures(root)
                store(part, root)
        document.element.body.get_or_add_sectPr()
    except InputError:
        raise
    except Exception:  # a damaged file fails in zipfile, lxml or python-docx, in many ways
        raise refusal("The template is not a readable Word file (.docx or .dotx).") from None
    return document


def store(part: Any, root: Any) -> None:
    """Write back a part that python-docx holds only as bytes."""
    part._blob = etree.tostring(root, encoding="UTF-8", standalone=True)


def _repacked(content: bytes) -> io.BytesIO:
    """Turn a .dotx into a .docx, from which it differs in one word."""
    repacked = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(repacked, "w") as copy:
        unpacked = sum(each.file_size for each in source.infolist())
        if len(content) > MOST_BYTES or unpacked > _MOST_UNPACKED_BYTES:
            raise refusal(f"The template is too large. It may have {MOST_BYTES >> 20} MB.")
        types = source.read(_TYPES)
        if b"macroEnabled" in types or b"vbaProject" in types:
            raise refusal("The template holds macros. Save it as .docx, without them.")
        if b"purl.oclc.org/ooxml" in source.read("_rels/.rels"):
            raise refusal(
                "The template is a Strict Open XML document. Save it as a Word Document (.docx)."
            )
        copy.writestr(_TYPES, types.replace(b"template.main+xml", b"document.main+xml"))
        for name in set(source.namelist()) - {_TYPES}:
            copy.writestr(name, source.read(name))
    return repacked


def _round_measures(root: Any) -> None:
    """Round measures such as 1133.858, which Google Docs writes where a whole number belongs."""
    for node in root.iter(f"{{{nsmap['w']}}}*"):
        for name, value in node.items():
            if name not in _MEASURES and (
                name != qn("w:val") or node.tag not in _MEASURED_BY_VALUE
            ):
                continue
            if _DECIMAL.fullmatch(value):
                node.set(name, str(round(float(value))))
            if node.tag in _NEEDED and not _MEASURE.fullmatch(node.get(name)):
                raise refusal(
                    f"The template has a {_NEEDED[node.tag]} of “{value[:30]}”, which is not a "
                    "usable number. Set it again in Word."
                )
