"""A report is a list of blocks. Every format prints the same blocks, so all say the same."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import ClassVar, Literal, NamedTuple

from ..engine import Verdict
from ..engine.case import ReportOptions


class Run(NamedTuple):
    text: str
    shift: Literal["", "sup", "sub"] = ""


Text = str | tuple[Run, ...]
Progress = Callable[[float], object]  # is told how much of a file is made, from 0 to 1

VERDICT_INKS = {
    **dict.fromkeys((Verdict.PASS, Verdict.EXEMPT), "1C6B3A"),
    Verdict.INCONCLUSIVE: "7D5200",
    Verdict.FAIL: "A3212D",
}
_KEEP_TOGETHER_UP_TO = 14  # rows and notes
_MARKS = re.compile(r"([\^_])\{([^}]*)\}")
# Control characters, which XML cannot hold, and the overrides that would reverse nearby text.
_UNPRINTABLE = re.compile(
    "[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]"
)
_SEPARATORS = re.compile("[\x85\u2028\u2029]")  # of lines and paragraphs; no font has them


def marked(text: str) -> Text:
    """Turn `^{…}` and `_{…}` into superscripts and subscripts. Never pass it users' text."""
    pieces = _MARKS.split(text)
    if len(pieces) == 1:
        return text
    runs = [Run(pieces[0])]
    for mark, shifted, rest in zip(pieces[1::3], pieces[2::3], pieces[3::3], strict=True):
        runs += [Run(shifted, "sup" if mark == "^" else "sub"), Run(rest)]
    return tuple(runs)


def printable(text: str) -> str:
    return _UNPRINTABLE.sub("\ufffd", _SEPARATORS.sub(" ", text))


def runs_of(text: Text) -> tuple[Run, ...]:
    return (Run(printable(text)),) if isinstance(text, str) else text


def plain(text: Text) -> str:
    return "".join(run.text for run in runs_of(text))


def shortened(text: str, most: int) -> str:
    line = " ".join(printable(text).split())
    return line if len(line) <= most else f"{line[: most - 1]}…"


@dataclass(frozen=True)
class Heading:
    kind: ClassVar[str] = "heading"
    text: str
    level: Literal[1, 2, 3] = 2
    new_page: bool = False
    keeps_rest: bool = False  # what follows stays with it, so that no scrap ends the report


@dataclass(frozen=True)
class Paragraph:
    kind: ClassVar[str] = "paragraph"
    text: Text
    style: Literal["body", "lead-in", "note", "formula", "symbols", "good", "bad", "end"] = "body"


class Row(NamedTuple):
    cells: Sequence[Text]
    verdict: Verdict | None = None  # colours the last cell


class Subheading(NamedTuple):
    """Spans a table, and names the rows below it."""

    title: str


@dataclass(frozen=True)
class Table:
    kind: ClassVar[str] = "table"
    header: Sequence[Text]
    rows: Sequence[Row | Subheading]
    labels: int = 0  # how many leading columns hold words; the rest hold numbers
    caption: str = ""
    notes: Sequence[Text] = ()
    lead: str = ""  # a line between the caption and the table, for what is the same in every row

    @property
    def is_short(self) -> bool:
        """Return whether the table is short enough to be kept on one page."""
        return len(self.rows) + len(self.notes) <= _KEEP_TOGETHER_UP_TO

    @cached_property
    def widths(self) -> list[float]:
        """List the width that each column needs, in characters. Words may wrap, but not numbers."""
        rows = [row.cells for row in self.rows if isinstance(row, Row)]
        widths = []
        for index, heading in enumerate(self.header):
            longest = max((len(plain(cells[index])) for cells in rows), default=0)
            word = max(map(len, plain(heading).split()), default=0)
            widths.append(
                max(min(longest, 24 if index < self.labels else 40), word, 4)
                + (3.0 if index < self.labels else 2.0)
            )
        return widths

    @property
    def percents(self) -> list[float]:
        widths = self.widths
        return [100 * width / sum(widths) for width in widths]

    @property
    def font_pt(self) -> float:
        """Return the type size, which is smaller for a wide table so that it fits the page."""
        return min(8.5, max(5.5, 860 / sum(self.widths)))


@dataclass(frozen=True)
class Facts:
    """Lists names beside their values."""

    kind: ClassVar[str] = "facts"
    items: Sequence[tuple[str, Text]]
    caption: str = ""


class Signature(NamedTuple):
    role: str  # such as "Prepared by"
    name: str  # "" in a draft


@dataclass(frozen=True)
class Cover:
    """Holds an exhibit's first page. What follows it starts a new page."""

    kind: ClassVar[str] = "cover"
    title: str
    subtitle: str  # the markets
    facts: Sequence[Facts]
    outcome: str
    verdict: Verdict  # colours the outcome
    signatures: Sequence[Signature]
    notices: Sequence[str] = ()  # each says why this must not be filed
    lab_name: str = ""
    lab_lines: Sequence[str] = ()  # its address and accreditation
    logo_png: bytes = b""


class Bar(NamedTuple):
    label: str
    shares: Sequence[tuple[str, float]]
    total: str


@dataclass(frozen=True)
class ShareChart:
    kind: ClassVar[str] = "chart"
    caption: str
    bars: Sequence[Bar]


@dataclass(frozen=True)
class DistanceChart:
    kind: ClassVar[str] = "chart"
    caption: str
    distances_cm: Sequence[float]
    curves: Sequence[tuple[str, Sequence[float]]]
    separation_cm: float
    separation_label: str


@dataclass(frozen=True)
class BeamChart:
    """Shows the density along the axis of a dish."""

    kind: ClassVar[str] = "chart"
    caption: str
    distances_m: Sequence[float]
    densities: Sequence[float]
    unit: str
    limits: Sequence[tuple[str, float]]
    separation_m: float


class Zone(NamedTuple):
    label: str
    reach_m: float
    colour: str


@dataclass(frozen=True)
class ZoneChart:
    """Shows the zones around an antenna to scale, the widest first."""

    kind: ClassVar[str] = "chart"
    caption: str
    zones: Sequence[Zone]


Chart = ShareChart | DistanceChart | BeamChart | ZoneChart
Block = Heading | Paragraph | Table | Facts | Chart | Cover


OPTIONAL_PARTS = {
    "summaries": "The summary of each rule",
    "equations": "Equations",
    "gains": "Highest permissible antenna gain",
    "cover-sheet": "Values for the Canadian cover sheet",
    "manual": "Statement for the user manual",
}


class Issue(NamedTuple):
    number: int
    prepared_by: str
    approved_by: str
    issued_by: str
    replaces: str = ""  # the issue that this one amends, and why
    reason: str = ""  # that reason alone


class EarlierIssue(NamedTuple):
    number: int
    report_number: str  # without a market's suffix
    date: date
    reason: str  # why it replaced the one before it; "" for the first
    suffixed: tuple[tuple[str, str], ...] = ()  # each market with the number that it was issued as

    def number_in(self, market: str | None) -> str:
        """Give the number as it was issued, since the lab may have changed its suffixes."""
        return dict(self.suffixed).get(market or "", self.report_number)


@dataclass(frozen=True)
class Imprint:
    """Holds what a report says about itself, beyond the case."""

    date: date
    revision: int | None = None
    lab_name: str = ""
    lab_address: str = ""
    accreditation: str = ""
    logo_png: bytes = b""
    issue: Issue | None = None  # None for a draft
    notice: str = ""
    compared: frozenset[str] = frozenset()  # fingerprints of the rule data that the lab checked
    opening: str = ""
    closing: str = ""
    switched_off: tuple[str, ...] = ()  # among `OPTIONAL_PARTS`
    word_template: bytes = b""
    # By market: what its own exhibit adds to the report number.
    suffixes: tuple[tuple[str, str], ...] = ()
    earlier_issues: tuple[EarlierIssue, ...] = ()  # oldest first

    def number_for(self, report_number: str, market: str) -> str:
        """Give the number of one market's exhibit."""
        return report_number and report_number + dict(self.suffixes).get(market, "")


@dataclass(frozen=True)
class Report:
    title: str
    header_left: str
    header_right: str
    footer: str
    options: ReportOptions
    imprint: Imprint
    blocks: Sequence[Block]
    particulars: Mapping[str, str] = field(default_factory=dict)  # for a Word template

    @property
    def counts_pages(self) -> bool:
        """Return whether to print the page count, which a section of a document cannot know."""
        return self.options.layout == "exhibit" and self.options.first_page == 1
