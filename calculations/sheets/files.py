"""Tells a file's kind from its content, never from its name."""

from ..engine import bounds
from ..engine.errors import refusal
from .grid import LIMITS, Grid
from .text import decode, read_text
from .workbook import read_workbook

_SAVE_AS = "Open it in Excel or LibreOffice and use Save As to make an .xlsx or CSV file."


def read_grids(content: bytes) -> list[Grid]:
    if len(content) > bounds.MAX_FILE_BYTES:
        raise refusal(f"The file is too large. {LIMITS}")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal(f"This is an old .xls workbook, or one with a password. {_SAVE_AS}")
    if content.startswith(b"PK\x03\x04"):
        return read_workbook(content)
    text, notes = decode(content)
    if "\0" in text or text.lstrip().startswith(("%PDF", "<html", "<?xml", "<!DOCTYPE", "{\\rtf")):
        raise refusal(f"This is not an XLSX, CSV or TSV file. {_SAVE_AS}")
    return [read_text(text)._replace(notes=notes)]
