"""Open XLSX, ODS and Word files safely. They are ZIP archives that can unpack to any size."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from ...engine import InputError
from ...engine.errors import refusal
from ..grid import MOST_UNPACKED_BYTES, too_large

SAVE_AS = "Open it in Office or LibreOffice, and use Save As to make an .xlsx or .docx file."

_MOST_ELEMENTS = 1_500_000
_MOST_ELEMENTS_AT_ONCE = 200_000
_PIECE = re.compile(rb"</(?:\w+:)?(?:row|si|table-row|tr|p)>|<(?:\w+:)?row [^>]*/>")


@contextmanager
def unreadable(kind: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # The libraries warn of each feature that they drop.
            yield
    except InputError:
        raise
    except Exception:  # A damaged file makes the libraries raise almost anything.
        raise refusal(f"This is not a readable {kind}. {SAVE_AS}") from None


def kind_of_archive(content: bytes) -> str:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        _check_size(archive)
        names = archive.namelist()
        if "content.xml" in names:
            if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise locked()
            return "ods"
        return "docx" if any(name.startswith("word/") for name in names) else "xlsx"


def locked() -> InputError:
    return refusal("The file is locked with a password. Save a copy without one, and use that.")


def _elements(xml: bytes) -> int:
    return xml.count(b"<") - xml.count(b"</")


def _check_size(archive: zipfile.ZipFile) -> None:
    """Refuse an oversized archive before a library spends hundreds of bytes on each element."""
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise too_large("bytes when unpacked")
    total = 0
    for name in (
        each for each in archive.namelist() if not re.search("media/|Pictures/|embeddings/", each)
    ):
        xml = archive.read(name)
        total += _elements(xml)
        # A sheet and its strings are read piece by piece, but any other part is read at once.
        if (
            total > _MOST_ELEMENTS
            or max(map(_elements, _PIECE.split(xml))) > _MOST_ELEMENTS_AT_ONCE
        ):
            raise too_large("cells or formats")
