"""In the PDF worker: finds the pages that can hold an exposure table, and lays only those out."""

import io
import re
from collections.abc import Iterator
from typing import Any

import pdfplumber

from ..vocabulary import translated
from .pdf_page import items_on

MOST_TABLE_PAGES = 150

_SHORT_REPORT = 12  # pages
_POWER = re.compile(r"\b(dbm|mw|w|watts?|dbuv/m)\b(?! ?/)")
_EXPOSURE = re.compile(
    r"w ?/ ?c?m|(?<![a-z])v ?/ ?m|\bmpe\b|\bpth\b|exempt|exclusion|density(?! ?\(?dbm)"
)
_NO_DENSITY = re.compile(r"spectr\w+ (power )?density")
_NUMBER = re.compile(r"(?<![\w.])-?\d+(?:[.,]\d+)?(?!\w)")
_WORTH_KEEPING = re.compile(r"(?i)dbi|dbd|\d ?[cm]m\b|toler|rss-|cfr|kdb|\ben ?6|icnirp|date|issue")

Message = dict[str, Any]


def _wanted(texts: list[str]) -> set[int]:
    """The pages that can hold an exposure table, or the antennas. Laying a page out is slow."""
    words = [_NO_DENSITY.sub("", translated(" ".join(text.split()))) for text in texts]
    powers = [i for i, text in enumerate(words) if _POWER.search(text)]
    exposure = [i for i in powers if _EXPOSURE.search(words[i])]
    gains = [i for i, text in enumerate(words) if "dbi" in text]
    if len(texts) <= _SHORT_REPORT:
        return {*powers, *gains}
    return {*(exposure or [i for i in gains if i in powers][:_SHORT_REPORT]), *gains[:3]}


def read(opened: Any, content: bytes) -> Iterator[Message]:
    texts = [page.get_textpage().get_text_bounded() for page in opened]
    blank = [index + 1 for index, text in enumerate(texts) if len(text.strip()) < 20]
    if len(blank) == len(texts):
        yield {
            "refused": "The PDF is a scan: its pages are pictures, with no text to read. Ask for "
            "the original file, or run text recognition (OCR) on it and check every number."
        }
        return
    if blank:
        shown = ", ".join(map(str, blank[:10])) + " and more" * (len(blank) > 10)
        yield {"note": f"These pages are blank or scanned, and were not read: {shown}."}
    wanted, laid_out, has_table = _wanted(texts), 0, False
    with pdfplumber.open(io.BytesIO(content)) as document:
        for index, text in enumerate(texts):
            goes_on = has_table and not _POWER.search(text.lower()) and _has_rows(text)
            if index in wanted or goes_on or (has_table and _starts_with_rows(text)):
                if (laid_out := laid_out + 1) > MOST_TABLE_PAGES:
                    yield {"refused": f"The PDF has tables on more than {MOST_TABLE_PAGES} pages."}
                    return
                items = items_on(document.pages[index])
                document.pages[index].close()
            else:
                lines = (line.strip() for line in text.splitlines())
                kept = (line for line in lines if index < 2 or _WORTH_KEEPING.search(line))
                items = [{"text": line, "box": None} for line in kept]
            has_table = any("cells" in item for item in items[-8:])
            yield {"page": index + 1, "pages": len(texts), "items": items}


def _has_rows(text: str) -> bool:
    return any(len(_NUMBER.findall(line)) > 2 for line in text.splitlines())


def _starts_with_rows(text: str) -> bool:
    """Before any unit, so the rows belong to the page before."""
    return _has_rows(_POWER.split(text.lower(), maxsplit=1)[0])
