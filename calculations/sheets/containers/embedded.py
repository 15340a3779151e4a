"""Read the workbooks, and recognise the other objects, that are embedded in an Office file."""

import io
import re
from contextlib import suppress

from xlrd.compdoc import CompDoc

from ...engine import InputError
from ..grid import Grid
from .archive import kind_of_archive, unreadable

CANNOT_BE_OPENED = "an embedded object that cannot be opened"

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_formula(program: str) -> bool:
    return bool(re.match(r"(?i)equation|mathtype|dsmt|.*math(document)?\b", program))


def is_drawing(program: str) -> bool:
    """Tell by its program, such as "Visio.Drawing.15", whether an object is a diagram."""
    return bool(re.match(r"(?i)visio|msgraph|excel\.chart|autocad|coreldraw", program))


def embedded_workbook(content: bytes) -> list[Grid] | None:
    """Read an embedded object, or give None if it is not a workbook that can be opened."""
    # Imported here, since the reader of workbooks looks for embedded objects in its turn.
    from .ods import read_ods
    from .xls import read_xls
    from .xlsx import read_xlsx

    with suppress(InputError), unreadable("workbook"):
        if content.startswith(_OLE):
            wrapper = CompDoc(content, logfile=io.StringIO())
            package = wrapper.get_named_stream("Package") or wrapper.get_named_stream(
                "package_stream"
            )
            if not package:
                return read_xls(content)
            content = package
        if content.startswith(_ZIP) and (kind := kind_of_archive(content)) != "docx":
            return read_ods(content) if kind == "ods" else read_xlsx(content)
    return None
