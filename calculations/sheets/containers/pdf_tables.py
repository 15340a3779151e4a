"""Give each page's tables and text, and name what was not read. This runs in the PDF worker."""

import io
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import pdfplumber
import pypdfium2

from .pdf_damage import is_damaged, is_garbled
from .pdf_page import Item, laid_out
from .pdf_pictures import pictures_unread, repeated_pictures
from .pdf_selection import is_scattered, lines_worth_keeping, may_continue_table, select_pages
from .pdf_space import shown_corner

MOST_TABLE_PAGES = 150

_DAMAGED = "a damaged page"

Message = dict[str, Any]


def _text_of(opened: Any, index: int) -> str:
    try:
        with closing(opened[index]) as page:
            return str(page.get_textpage().get_text_bounded())
    except pypdfium2.PdfiumError:  # The page is reported later as damaged.
        return ""


def read(opened: Any, content: bytes) -> Iterator[Message]:
    texts = [_text_of(opened, index) for index in range(len(opened))]
    blank = [index + 1 for index, text in enumerate(texts) if len(text.strip()) < 20]
    if len(blank) == len(texts):
        yield {
            "refused": "The PDF is a scan: its pages are pictures, with no text to read. Ask for "
            "the original file, or run text recognition (OCR) on it and check every number."
        }
        return
    with pdfplumber.open(io.BytesIO(content)) as document:
        for message in _pages(opened, document, texts):
            if message.get("unread") and message["page"] in blank:
                blank.remove(message["page"])  # The page has been reported already.
            yield message
    if blank:
        shown = ", ".join(map(str, blank[:10])) + (" and more" if len(blank) > 10 else "")
        yield {"note": f"These pages are blank or scanned, and were not read: {shown}."}


def _pages(opened: Any, document: Any, texts: list[str]) -> Iterator[Message]:
    section, wanted, watched = select_pages(texts)
    repeated = repeated_pictures(opened, watched)
    count, follows_table, said = 0, False, set[str]()
    for index, text in enumerate(texts):
        lines = text.splitlines()
        kept = lines_worth_keeping(lines, said, is_cover=index < 2)
        items: list[Item] = [{"text": line, "box": None} for line in kept]
        unread = []
        is_wanted = index in wanted or (follows_table and may_continue_table(text))
        if is_wanted and (count := count + 1) > MOST_TABLE_PAGES:
            yield {"refused": f"The PDF has tables on more than {MOST_TABLE_PAGES} pages."}
            return
        try:
            if index in watched:
                unread = _hidden(opened, document, index, text, repeated)
            if is_wanted or (index in watched and is_scattered(lines)):
                items, lost = _lay_out(opened, document, index)
                unread += lost
        except MemoryError:
            raise
        except Exception:  # A damaged page makes the libraries raise almost anything.
            unread = [_DAMAGED]
        # A footer can stand after the table. Other tests' tables are not followed far.
        is_followed = not section or index in wanted
        follows_table = is_followed and any("cells" in item for item in items[-8:])
        yield {
            "page": index + 1,
            "pages": len(texts),
            "items": items,
            "unread": unread if index in section or not section else [],
            "is_on_exposure": index in section,
        }


def _lay_out(opened: Any, document: Any, index: int) -> tuple[list[Item], list[str]]:
    """Give a page's tables and lines, and what of its text was not read."""
    with closing(opened[index]) as page, closing(document.pages[index]) as plumbed:
        layout = laid_out(plumbed, shown_corner(page, plumbed))
        unread = ["text at an angle"] if layout.has_diagonal_table else []
        # PDFium also counts the spaces and line ends that it adds.
        letters = len("".join(page.get_textpage().get_text_bounded().split()))
        if sum(len(char["text"]) for char in plumbed.chars) < letters / 2:
            unread.append(_DAMAGED)
        return layout.items, unread


def _hidden(opened: Any, document: Any, index: int, text: str, repeated: set[int]) -> list[str]:
    """Name what may hold a table on this page, and gives no text."""
    with closing(opened[index]) as page:
        if is_damaged(document.pages[index].page_obj, page):
            return [_DAMAGED]
        if is_garbled(text):
            return ["text in a font that cannot be decoded"]
        return pictures_unread(page, repeated)
