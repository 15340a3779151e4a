"""Pick the pages worth laying out, which is slow, from their plain text, in the PDF worker."""

import re
from typing import NamedTuple

from ..citations import has_a_citation
from ..vocabulary import translated
from .sections import LONG_REPORT, exposure_section, reports_other_tests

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
_FRONT_PAGES = 15  # The product is described within this many pages.
_MOST_DESCRIPTION_PAGES = 4
_MOST_ANTENNA_PAGES = 3


class Selection(NamedTuple):
    """A selection holds three sets of page indices."""

    # This is the exposure section of a full test report. It is empty for any other file.
    section: set[int]
    wanted: set[int]  # These pages are laid out.
    watched: set[int]  # On these pages, a picture or damage could hide a table on exposure.


def select_pages(texts: list[str]) -> Selection:
    words = [_NO_DENSITY.sub("", translated(" ".join(text.split()))) for text in texts]
    powers = {i for i, text in enumerate(words) if _POWER.search(text)}
    gains = [i for i, text in enumerate(words) if "dbi" in text]
    descriptions, every_page = _descriptions(texts), set(range(len(texts)))
    if len(texts) <= LONG_REPORT:
        return Selection(set(), {*powers, *gains, *descriptions}, every_page)

    of_product = {*descriptions, *gains[:_MOST_ANTENNA_PAGES]}
    lines = [text.splitlines() for text in texts]
    if section := exposure_section(lines):
        return Selection(section, section | of_product, section)

    exposure = {i for i in powers if _EXPOSURE.search(words[i])}
    wanted = (exposure or set([i for i in gains if i in powers][:LONG_REPORT])) | of_product
    if not reports_other_tests(lines):
        return Selection(set(), wanted, every_page)
    # Watching every page would report each plot of the other tests as an unread picture.
    blank = {i for i in every_page if not texts[i].strip()}
    return Selection(set(), wanted, {*wanted, *(i + 1 for i in wanted), *blank} & every_page)


def _descriptions(texts: list[str]) -> list[int]:
    """Find the pages that describe the product."""
    front = enumerate(texts[:_FRONT_PAGES])
    found = [i for i, text in front if _OF_RADIO.search(text) and _OF_PRODUCT.search(text)]
    with_values = [i for i in found if re.search(r"(?i)[kmg]hz|dbi", texts[i])]
    return with_values[:_MOST_DESCRIPTION_PAGES]


def may_continue_table(text: str) -> bool:
    """Tell whether a page has rows before any unit of power, so that their headings came before."""
    before_units = _POWER.split(text.lower(), maxsplit=1)[0]
    return any(len(_NUMBER.findall(line)) > 2 for line in before_units.splitlines())


def is_scattered(lines: list[str]) -> bool:
    """Tell whether PDFium broke the words into letters, as it can with text at an angle."""
    return sum(len(line.strip()) in (1, 2) for line in lines) > max(len(lines) / 2, 30)


def lines_worth_keeping(lines: list[str], said: set[str], *, is_cover: bool) -> list[str]:
    """Pick the lines that matter on a page that is not laid out.

    `said` collects the lines seen so far, so that a page header is kept only once.
    """
    kept, follows_label = [], False
    for line in (each.strip() for each in lines):
        describes = bool(_OF_RADIO.search(line) or _OF_PRODUCT.search(line))
        gist = re.sub(r"(?i)page:? ?\d+", "", line)
        if is_cover or follows_label or _WORTH_KEEPING.search(line) or has_a_citation(line):
            kept.append(line)
        elif describes and (gist not in said or line.endswith((":", "："))):
            kept.append(line)
            said.add(gist)
        follows_label = describes and line.endswith((":", "："))
    return kept
