"""Find the pictures in a workbook of Excel 97 to 2003, which xlrd passes over."""

import re
import struct
from collections.abc import Iterator

_DRAWING_GROUP, _CONTINUE, _END = 0x00EB, 0x003C, 0x000A  # These are types of Excel's records.
_FOLDERS, _PICTURE = (0xF000, 0xF001), 0xF007  # These records lie within the drawing group.
_PNG_OR_JPEG = re.compile(rb"\x89PNG|\xff\xd8\xff")


def pictures_in_xls(stream: bytes) -> Iterator[bytes]:
    """Give each picture in the workbook's stream. One of a kind other than PNG or JPEG is empty."""
    group, start = b"".join(_drawing_group(stream)), 0
    while start + 8 <= len(group):
        _, kind, length = struct.unpack_from("<HHI", group, start)
        start += 8
        if kind in _FOLDERS:
            continue
        record = group[start : start + length]
        start += length
        if kind == _PICTURE and length > 44:  # A deleted picture leaves its header behind.
            found = _PNG_OR_JPEG.search(record, 0, 120)
            yield record[found.start() :] if found else b""


def _drawing_group(stream: bytes) -> Iterator[bytes]:
    start, is_inside = 0, False
    while start + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, start)
        if kind == _END:
            return
        is_inside = kind == _DRAWING_GROUP or (is_inside and kind == _CONTINUE)
        if is_inside:
            yield stream[start + 4 : start + 4 + length]
        start += 4 + length
