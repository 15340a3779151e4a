"""In the PDF worker: finds the pages that can hold an exposure table, and lays only those out."""

import io
import re
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import pdfplumber
import pypdfium2

from ..vocabulary import translated
from .pdf_damage import is_damaged, is_garbled
from .pdf_page import Item, laid_out
from .pdf_pictures import pictures_unread, repeated_pictures
from .pdf_space import shown_corner
from .sections import LONG_REPORT, exposure_section, is_about_exposure

MOST_TABLE_PAGES = 150

_POWER = re.compile(r"\b(dbm|mw|w|watts?|dbuv/m)\b(?! ?/)")
_EXPOSURE = re.compile(
    r"w ?/ ?c?m|(?<![a-z])v ?/ ?m|\bmpe\b|\bpth\b|exempt|exclusion|density(?! ?\(?dbm)"
)
_NO_DENSITY = re.compile(r"spectr\w+ (power )?density")
_NUMBER = re.compile(r"(?<![\w.])-?\d+(?:[.,]\d+)?(?!\w)")
_WORTH_KEEPING = re.compile(r"(?i)dbi|dbd|\d ?[cm]m\b|toler|rss-|cfr|kdb|\ben ?6|icnirp|date|issue")
_OF_RADIO = re.compile(
    r"(?i)(operat\w+|working|transmit\w*|tx) (frequenc|band)|frequency (range|band)s? ?[:：(\d]"
    r"|frequenc\w+ of operation|antenna (gain|type)|type of antenna|工作频率|天线增益"
)
_OF_PRODUCT = re.compile(
    r"(?i)(product|equipment|eut|device) (name|description|type)|\bproduct ?[:：]|test item ?[:：]"
    r"|\bmodel|applicant|fcc ?id|\bic( id)? ?[:：]|(report|registration) (no|num|ref)|separation"
    r"|(user'?s?|instruction) (manual|guide)"
)
_DAMAGED = "a damaged page"
_FRONT_PAGES = 15  # the product is described within these
_MOST_DESCRIPTION_PAGES = 4

Message = dict[str, Any]


def _wanted(texts: list[str]) -> set[int]:
    """The pages that can hold an exposure table, or the antennas. Laying a page out is slow."""
    words = [_NO_DENSITY.sub("", translated(" ".join(text.split()))) for text in texts]
    powers = [i for i, text in enumerate(words) if _POWER.search(text)]
    exposure = [i for i in powers if _EXPOSURE.search(words[i])]
    gains = [i for i, text in enumerate(words) if "dbi" in text]
    if len(texts) <= LONG_REPORT:
        return {*powers, *gains}
    return {*(exposure or [i for i in gains if i in powers][:LONG_REPORT]), *gains[:3]}


def _descriptions(texts: list[str]) -> list[int]:
    """Find the pages that describe the product."""
    front = enumerate(texts[:_FRONT_PAGES])
    found = [i for i, text in front if _OF_RADIO.search(text) and _OF_PRODUCT.search(text)]
    with_values = [i for i in found if re.search(r"(?i)[kmg]hz|dbi", texts[i])]
    return with_values[:_MOST_DESCRIPTION_PAGES]


def _text_of(opened: Any, index: int) -> str:
    try:
        with closing(opened[index]) as page:
            return str(page.get_textpage().get_text_bounded())
    except pypdfium2.PdfiumError:  # it is named later, as a damaged page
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
    if blank:
        shown = ", ".join(map(str, blank[:10])) + (" and more" if len(blank) > 10 else "")
        yield {"note": f"These pages are blank or scanned, and were not read: {shown}."}
    with pdfplumber.open(io.BytesIO(content)) as document:
        yield from _pages(opened, document, texts)


def _pages(opened: Any, document: Any, texts: list[str]) -> Iterator[Message]:
    lines = [text.splitlines() for text in texts]
    is_long = len(texts) > LONG_REPORT
    section = exposure_section(lines) if is_long else set()
    wanted = _wanted(texts)
    # Where a picture or a damaged page could hide a table on exposure.
    watched = section or set(range(len(texts)))
    if is_long and not section and not is_about_exposure(lines):
        watched = {i for i in watched if i in wanted or i - 1 in wanted or not texts[i].strip()}
    wanted |= {*section, *_descriptions(texts)}
    repeated = repeated_pictures(opened, watched)
    count, has_table, said = 0, False, set[str]()
    for index, text in enumerate(texts):
        items, unread = _lines_kept(lines[index], said, is_cover=index < 2), []
        goes_on = has_table and not _POWER.search(text.lower()) and _has_rows(text)
        is_wanted = index in wanted or goes_on or (has_table and _starts_with_rows(text))
        if is_wanted and (count := count + 1) > MOST_TABLE_PAGES:
            yield {"refused": f"The PDF has tables on more than {MOST_TABLE_PAGES} pages."}
            return
        try:
            if index in watched:
                unread = _hidden(opened, document, index, text, repeated)
            if is_wanted or (index in watched and _is_scattered(lines[index])):
                items, lost = _lay_out(opened, document, index)
                unread += lost
        except MemoryError:
            raise
        except Exception:  # a damaged page makes the libraries raise almost anything
            unread = [_DAMAGED]
        has_table = any("cells" in item for item in items[-8:])
        yield {
            "page": index + 1,
            "pages": len(texts),
            "items": items,
            "unread": unread if index in watched else [],
            "is_on_exposure": index in section,
        }


def _is_scattered(lines: list[str]) -> bool:
    """Tell whether PDFium broke the words into letters, as it can with text at an angle."""
    return sum(len(line.strip()) in (1, 2) for line in lines) > max(len(lines) / 2, 30)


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


def _lines_kept(lines: list[str], said: set[str], *, is_cover: bool) -> list[Item]:
    """Pick what matters of a page that is not laid out. `said` keeps a page header to one line."""
    kept, follows_label = [], False
    for line in (each.strip() for each in lines):
        describes = bool(_OF_RADIO.search(line) or _OF_PRODUCT.search(line))
        gist = re.sub(r"(?i)page:? ?\d+", "", line)
        if is_cover or follows_label or _WORTH_KEEPING.search(line):
            kept.append(line)
        elif describes and (gist not in said or line.endswith((":", "："))):
            kept.append(line)
            said.add(gist)
        follows_label = describes and line.endswith((":", "："))
    return [{"text": line, "box": None} for line in kept]


def _has_rows(text: str) -> bool:
    return any(len(_NUMBER.findall(line)) > 2 for line in text.splitlines())


def _starts_with_rows(text: str) -> bool:
    """Before any unit, so the rows belong to the page before."""
    return _has_rows(_POWER.split(text.lower(), maxsplit=1)[0])
