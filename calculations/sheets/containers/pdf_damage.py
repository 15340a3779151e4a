"""Find damage in a PDF, which both libraries pass over in silence. This runs in the PDF worker."""

import re
import unicodedata
import zlib
from collections.abc import Iterator
from typing import Any

from pdfminer.ascii85 import ascii85decode, asciihexdecode
from pdfminer.pdftypes import PDFStream, resolve1

_MOST_DEPTH = 3
_AS_TEXT = {"ASCII85Decode": ascii85decode, "A85": ascii85decode, "ASCIIHexDecode": asciihexdecode}


def is_damaged(source: Any, page: Any) -> bool:
    """Check a page, which is given as pdfminer's and as PDFium's, before it is laid out."""
    streams = [resolve1(each) for each in source.contents]
    if "Contents" in source.attrs and resolve1(source.attrs["Contents"]) is None:
        return True
    if not all(isinstance(each, PDFStream) for each in streams):
        return True
    if any(map(_is_broken, [*streams, *_forms(source.resources)])):
        return True
    # An empty page has a few operators at most, and none that show text.
    data = b"".join(each.get_data() for each in streams)
    is_noise = len(re.findall(rb"[^\s -~]", data)) > 20
    is_empty = next(page.get_objects(), None) is None
    return is_empty and (is_noise or bool(re.search(rb"\w\w\) ?Tj", data)))


def _forms(resources: Any, depth: int = 0) -> Iterator[PDFStream]:
    """Give the pieces of drawing that a page can call on."""
    found = resolve1((resolve1(resources) or {}).get("XObject")) or {}
    for each in map(resolve1, found.values()):
        if isinstance(each, PDFStream) and getattr(each.get("Subtype"), "name", "") == "Form":
            yield each
            if depth < _MOST_DEPTH:
                yield from _forms(each.get("Resources"), depth + 1)


def _is_broken(stream: Any) -> bool:
    if not (data := stream.rawdata):  # The stream is empty, or was unpacked for an earlier page.
        return False
    if stream.decipher:
        data = stream.decipher(stream.objid, stream.genno, data, stream.attrs)
    for name in (each.name for each, _ in stream.get_filters()):
        if name not in _AS_TEXT:
            return name in ("FlateDecode", "Fl") and not _unpacks(data)
        data = _AS_TEXT[name](data)
    return False


def _unpacks(data: bytes) -> bool:
    """Tell whether the data is whole. Some programs leave the checksum out, which does no harm."""
    unpacker = zlib.decompressobj(-zlib.MAX_WBITS)
    try:
        plain = unpacker.decompress(data[2:])
    except zlib.error:
        return False
    checksum = unpacker.unused_data[:4]
    return unpacker.eof and (len(checksum) < 4 or checksum == zlib.adler32(plain).to_bytes(4))


def is_garbled(text: str) -> bool:
    """Tell whether much of a page is in a font that does not say which letters it draws."""
    letters = "".join(text.split())
    odd = sum(unicodedata.category(each) in ("Cc", "Co") or each == "\ufffd" for each in letters)
    return odd > max(40, len(letters) / 5)
