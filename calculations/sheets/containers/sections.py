"""Find the section on exposure in a full test report, from the lines of its pages."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

Lines = Sequence[str]

LONG_REPORT = 12  # A report of more pages than this may be about other tests too.

# If no heading ends the section, it ends this many pages after the last sign of exposure.
_MOST_QUIET_PAGES = 20
_EXPOSURE = re.compile(
    r"(?i)(rf|radio.?frequency|human|radiation|permissible|emf|field) exposure|\bmpe\b"
    r"|exposure (eval|assess|calc|compl|req|limit|of)|\bsar\b.{0,25}(exclu|exempt)|rss.?102"
    r"|\b(1\.1310|2\.109[13]|62311|62479)\b|radiation hazard|电磁辐射|射频暴露"
)
_RADIO_TEST = re.compile(
    r"(?i)emission|bandwidth|band.?edge|spurious|spectral density|dwell|hopping|frequency stab"
)
_OTHER_TEST = re.compile(
    _RADIO_TEST.pattern + r"|antenna requirement|photo|test equipment|test set.?up"
)
# This finds an exposure result under any heading. V/m is left out, as emissions use it too.
_RESULT = re.compile(
    r"(?i)w ?/ ?c?m ?[2²^]|mw ?/ ?cm|ex(clusion|emption)\s+(threshold|limit)|\bp ?th\b"
    r"|sar\s+(test\s+)?ex(clu|empt)|mpe\s+(ratio|limit|distance)|threshold\s+erp|erp\s+threshold"
)
_POWER = re.compile(r"(?i)(\b|\d)(dbm|mw|w|watts?)\b(?! ?/)")
_NUMBER = re.compile(r"(?<![\w.§])-?\d+(?:[.,]\d+)?(?![\w.(])")
_NUMBERED = re.compile(
    r"(?:(?i:section|clause) )?(\d{1,2}(?:\.\d{1,2}){0,3})[.:]?\s+"
    r"(?:[-–] )?(?![kMG]Hz|dB)(?=[A-Z§\u4e00-\u9fff])"
)
_APPENDIX = re.compile(r"(?i)(appendix|annex|exhibit|attachment) [A-Z\d]{1,3}\b")
# A line of the contents ends in its page, and one of the summary in its result.
_LISTED = re.compile(r"(?i)(\.{4}|…|\s\d{1,3}$|\b(pass(ed)?|compli(es|ant|ed)|n/?a|yes)\W*$)")
_LIST_TITLE = re.compile(r"(?i)[\d. ]*((table of )?contents?|(test )?summary( of .*)?)\W*$")


class _Heading(NamedTuple):
    number: tuple[int, ...]  # "5.2" gives (5, 2), and a heading without a number gives ().
    is_appendix: bool
    is_on_exposure: bool
    is_other_test: bool


def _heading(line: str) -> _Heading | None:
    if len(line) > 110 or _LISTED.search(line):
        return None
    numbered, is_appendix = _NUMBERED.match(line), bool(_APPENDIX.match(line))
    title = line[numbered.end() :] if numbered else line
    is_sentence = title.endswith((".", ",")) or re.search(r"\b(is|are|was|were|shall)\b|=", title)
    if is_sentence or len(_NUMBER.findall(title)) > 2:
        return None
    on_exposure, other = bool(_EXPOSURE.search(title)), bool(_OTHER_TEST.search(title))
    is_title = len(title.split()) <= 7 and title[:1].isupper()
    if not (numbered or is_appendix or (is_title and (on_exposure or other))):
        return None
    number = tuple(map(int, numbered[1].split("."))) if numbered else ()
    return _Heading(number, is_appendix, on_exposure, other and not on_exposure)


def is_heading(line: str) -> bool:
    return _heading(line) is not None


def _ends(section: _Heading, heading: _Heading) -> bool:
    """Tell whether a heading starts the next section, unlike a subheading or a numbered note."""
    if heading.is_on_exposure:
        return False
    if heading.is_appendix or not section.number:
        return heading.is_appendix or heading.is_other_test
    for own, other in zip(section.number, heading.number, strict=False):
        if own != other:
            return other == own + 1 or (other > own and heading.is_other_test)
    return False


def _bodies(pages: Sequence[Lines]) -> list[list[str]]:
    """Drop empty lines, and the headers and footers that most pages share."""
    stripped = [[" ".join(line.split()) for line in page if line.strip()] for page in pages]

    def gist(line: str) -> str:
        return re.sub(r"(?i)(page|\bp\.):? ?\d+|^\d+( ?(/|of) ?\d+)?$", "", line)

    counts = Counter(each for page in stripped for each in set(map(gist, page)))
    usual = max(len(pages) / 6, 5)
    return [[line for line in page if counts[gist(line)] < usual] for page in stripped]


def reports_other_tests(pages: Sequence[Lines]) -> bool:
    """Tell a full test report from an exposure exhibit, however long, by its headings."""
    lines = (line.strip() for page in pages for line in page)
    return len({line for line in lines if _RADIO_TEST.search(line) and is_heading(line)}) > 1


def exposure_section(pages: Sequence[Lines]) -> set[int]:
    """Give the indices of the pages on exposure, or none if that is the whole document.

    A page that prints an exposure result counts under any heading, since no row may be lost.
    """
    if not reports_other_tests(pages):
        return set()
    finder = _SectionFinder()
    for index, body in enumerate(_bodies(pages)):
        finder.read_page(index, body, pages[index])
    return finder.found if len(finder.found) < len(pages) else set()


class _SectionFinder:
    """Follow a report's headings page by page, and collect the pages on exposure in `found`."""

    def __init__(self) -> None:
        self.found: set[int] = set()
        # While the reading is inside an exposure section, this is its heading.
        self._section: _Heading | None = None
        self._last_numbered = _Heading((), False, False, False)
        self._last_exposure_page = 0

    def read_page(self, index: int, body: Lines, whole: Lines) -> None:
        """Read the next page. `body` is the `whole` page without its header and footer."""
        is_list = index == 0 or any(map(_LIST_TITLE.match, body))
        if index - self._last_exposure_page > _MOST_QUIET_PAGES:
            self._section = None
        if self._section and not body:
            self.found.add(index)
        has_power = any(map(_POWER.search, whole))
        for line in body:
            if heading := _heading(line):
                # Unnumbered, the same words also stand in lists of standards and of tests.
                is_sure = bool(heading.number or heading.is_appendix) or line in body[:2]
                self._read_heading(index, heading, may_start=is_sure and not is_list)
            if has_power and _RESULT.search(line):
                self._section = self._section or self._last_numbered
                self._last_exposure_page = index
            if self._section:
                self.found.add(index)
        if has_power and _RESULT.search(" ".join(whole)):
            self.found.add(index)

    def _read_heading(self, index: int, heading: _Heading, *, may_start: bool) -> None:
        if self._section and _ends(self._section, heading):
            self._section = None
        if heading.is_on_exposure and may_start and not self._section:
            self._section, self._last_exposure_page = heading, index
        if heading.number:
            self._last_numbered = heading
