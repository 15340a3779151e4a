"""Holds what a whole file says outside the tables that give its rows."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ...engine.bands import Span
from ..band_names import stated_in
from ..grid import Grid, Line
from ..layouts import Layout
from .facts import Fact, facts_in_line, facts_in_table

_BAND_LABEL = re.compile(
    r"(?i)(operat\w*|working|carrier|transmit\w*|\btx) freq|freq\w*\.? (range|band|of operation)"
    r"|^\W*frequenc(y|ies)\W*([:：]|\d|$)|工作频率|频率范围"
)
_NOT_THE_PRODUCT = re.compile(r"(?i)limit|permit|allow|\brx\b|receiv|downlink|investigat|calibrat")
WIDEST_BAND = 1.25  # a wider range is a rule's or an instrument's
_LONGEST = 600
# The product's description stands far from the exposure section, and these are taken from it.
_OF_THE_PRODUCT = ("gain", "tolerance")


class DeclaredBand(NamedTuple):
    span: Span
    text: str
    place: str


class Document:
    def __init__(self, grids: Sequence[Grid], layout: Layout, *, is_prose: bool = False) -> None:
        """Gather the file's text. Set `is_prose` if its rows were made from sentences."""
        self.grids, self.layout, self.is_prose = grids, layout, is_prose
        self._section = frozenset().union(*(grid.exposure_lines for grid in grids))

    def is_on_exposure(self, line: Line) -> bool:
        """Say whether the line is about exposure. In a full test report, only one section is."""
        return not self._section or line.number in self._section

    def _gave_rows(self, line: Line) -> bool:
        return self.is_prose and self.is_on_exposure(line)

    @cached_property
    def lines(self) -> list[Line]:
        lines = list(self.layout.loose)
        for table in self.layout.tables:
            lines += table.below + table.source if table.is_set_aside else table.below
        return lines

    @cached_property
    def facts(self) -> list[Fact]:
        stated = [(line, facts_in_line(line)) for line in self.lines if not self._gave_rows(line)]
        listing = (
            t
            for t in self.layout.tables
            if t.is_set_aside and t.lines and not (t.is_turned or t.is_prose)
        )
        stated += [(table.lines[0], list(facts_in_table(table))) for table in listing]
        found = (
            fact
            for line, facts in stated
            for fact in facts
            if fact.kind in _OF_THE_PRODUCT or self.is_on_exposure(line)
        )
        return list(dict.fromkeys(found))

    @cached_property
    def _words(self) -> str:
        texts = (line.text[:_LONGEST] for line in self.lines if self.is_on_exposure(line))
        return " ".join(" ".join(texts).lower().split())

    def says(self, pattern: str) -> bool:
        return bool(re.search(pattern, self._words))

    @cached_property
    def bands(self) -> list[DeclaredBand]:
        """Give the operating frequencies in the product's description."""
        lines = sorted(self.lines, key=lambda line: line.number)
        labelled = [i for i, line in enumerate(lines) if _BAND_LABEL.search(line.text[:_LONGEST])]
        listed = dict.fromkeys(near for index in labelled for near in _around(lines, index))
        return [band for index in listed for band in _bands_in(lines[index])]


def _around(lines: Sequence[Line], index: int) -> Iterator[int]:
    """Give a label's line, and those that its list runs into. A PDF may set it in their middle."""
    yield index
    for step in (1, -1):
        for near in range(index + step, index + 8 * step, step):
            if not 0 <= near < len(lines) or lines[near].block != lines[index].block:
                break
            text = lines[near].text
            if len(text) > 80 or not stated_in(text) or re.search(r"(?i)width|spacing|dbi", text):
                break
            yield near


def _bands_in(line: Line) -> Iterator[DeclaredBand]:
    for item in re.split(r"[;\n]|(?<=[Hh]z),|(?<=\)),", line.text[:_LONGEST]):
        for low, high in () if _NOT_THE_PRODUCT.search(item) else stated_in(item):
            if 0 < low <= high <= low * WIDEST_BAND:
                yield DeclaredBand((low, high), " ".join(item.split()), line.first.at.along("row"))
