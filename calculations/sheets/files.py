"""Tells a file's kind from its content, never from its name."""

from collections.abc import Callable

from ..engine import bounds
from ..engine.errors import refusal
from .containers.archive import SAVE_AS, kind_of_archive, unreadable
from .grid import LIMITS, Grid
from .text import decode, read_text

Progress = Callable[[int, int], object]  # pages done, and pages in all

KINDS = "XLSX, XLS, ODS, CSV, text, Word or PDF"
SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt", ".docx", ".pdf")

_OLE, _ZIP = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"


def is_worth_opening(name: str) -> bool:
    """Say whether a file in a folder may be a report, and is not hidden or a lock file."""
    return name.lower().endswith(SUFFIXES) and not name.startswith(("~", "."))


def is_pdf(content: bytes) -> bool:
    return b"%PDF-" in content[:1024] and not content.startswith((_OLE, _ZIP))


def read_grids(content: bytes, progress: Progress | None = None) -> list[Grid]:
    """Read a file of any known kind into grids.

    Each reader is imported only when it is needed, since their libraries are slow to load.
    """
    if len(content) > (bounds.MAX_PDF_BYTES if is_pdf(content) else bounds.MAX_FILE_BYTES):
        raise refusal(f"The file is too large. {LIMITS}")
    if content.startswith(_OLE):
        from .containers.xls import read_xls

        with unreadable(".xls workbook"):
            return read_xls(content)
    if content.startswith(_ZIP):
        return _from_archive(content)
    if is_pdf(content):
        from .containers.pdf import read_pdf

        return [read_pdf(content, progress)]
    text, notes = decode(content)
    if "\0" in text or text.lstrip().startswith(("<html", "<?xml", "<!DOCTYPE", "{\\rtf")):
        raise refusal(f"This is no {KINDS} file. {SAVE_AS}")
    return [read_text(text)._replace(notes=notes)]


def _from_archive(content: bytes) -> list[Grid]:
    with unreadable("workbook or Word file"):
        kind = kind_of_archive(content)
    with unreadable(f".{kind} file"):
        if kind == "docx":
            from .containers.word import read_word

            return [read_word(content)]
        if kind == "ods":
            from .containers.ods import read_ods

            return read_ods(content)
        from .containers.xlsx import read_xlsx

        return read_xlsx(content)
