"""Joins the pieces of a long report into one PDF."""

import io
from collections.abc import Sequence
from string import ascii_uppercase
from typing import Any, NamedTuple

from pypdf import PdfReader, PdfWriter
from pypdf.generic import Fit, NameObject


class Bookmark(NamedTuple):
    level: int
    label: str
    page: int
    top_pt: float


def joined(pieces: Sequence[bytes], margins: bytes, bookmarks: Sequence[Bookmark]) -> bytes:
    """Join the pieces, and lay each page of `margins`, its header and footer, over its page.

    The first piece supplies the title and what PDF/A needs.
    """
    first, *others = (PdfReader(io.BytesIO(each)) for each in pieces)
    writer = PdfWriter(clone_from=first)
    writer.pdf_header = first.pdf_header
    overlay = PdfReader(io.BytesIO(margins))
    for number, reader in enumerate([overlay, *others]):
        _tag_fonts(reader, number)
    for page in (page for reader in others for page in reader.pages):
        writer.add_page(page)
    for page, around in zip(writer.pages, overlay.pages, strict=True):
        page.merge_page(around)
        page.compress_content_streams()
    parents: list[tuple[int, Any]] = [(0, None)]
    for each in bookmarks:
        parents = [parent for parent in parents if parent[0] < each.level]
        place = Fit.xyz(0, each.top_pt)
        item = writer.add_outline_item(
            title=each.label, page_number=each.page, parent=parents[-1][1], fit=place
        )
        parents.append((each.level, item))
    writer.compress_identical_objects(remove_duplicates=False)  # drops the replaced contents
    writer.write(output := io.BytesIO())
    return output.getvalue()


def _tag_fonts(reader: PdfReader, number: int) -> None:
    """Rename a piece's subsets of fonts, since a viewer may keep only one subset for each name."""
    base = len(ascii_uppercase)
    tag = "".join(ascii_uppercase[number // base**place % base] for place in range(3))
    resources: Any = reader.pages[0]["/Resources"]  # WeasyPrint has one for all pages
    for font in (each.get_object() for each in resources["/Font"].values()):
        inner = font["/DescendantFonts"][0].get_object() if "/DescendantFonts" in font else font
        for holder, key in (
            (font, "/BaseFont"),
            (inner, "/BaseFont"),
            (inner.get("/FontDescriptor", NameObject()).get_object(), "/FontName"),
        ):
            if key in holder:
                holder[NameObject(key)] = NameObject(f"/{tag}{holder[key][1 + len(tag) :]}")
