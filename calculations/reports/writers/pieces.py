"""Cuts a long report into pieces, since WeasyPrint keeps about 30 kB for each cell of a layout."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from ..document import Block, Facts, Heading, Paragraph, Table, Text, plain

MOST_CELLS = 4000
_CHARACTERS_AS_A_CELL = 60
_CHART_AS_CELLS = 100


class Place(NamedTuple):
    """Names a block, or one line of a long table. Its rows come first, and then its notes."""

    block: int
    line: int = 0

    @property
    def anchor(self) -> str:
        return f"at-{self.block}-{self.line}"

    @classmethod
    def of(cls, anchor: str) -> "Place":
        return cls(*map(int, anchor.split("-")[1:]))


def _size(texts: Iterable[Text]) -> int:
    return sum(1 + len(plain(text)) // _CHARACTERS_AS_A_CELL for text in texts)


def _sizes(block: Block) -> list[int]:
    match block:
        case Heading(text) | Paragraph(text):
            return [_size([text])]
        case Facts(items):
            return [_size(text for item in items for text in item)]
        case Table(header, rows, notes=notes):
            sizes = [len(header)] * len(rows) + [_size([note]) for note in notes]
            return [sum(sizes)] if block.is_short else sizes
        case _:
            return [_CHART_AS_CELLS]


class Outline:
    """Lists each place of a report, with the number of cells that lie before it."""

    def __init__(self, blocks: Sequence[Block]) -> None:
        self.before: dict[Place, int] = {}
        self.size = 0
        for index, block in enumerate(blocks):
            for line, size in enumerate(_sizes(block)):
                self.before[Place(index, line)] = self.size
                self.size += size

    def piece(self, start: Place, cells: int) -> list[Place]:
        rest: Iterator[Place] = (place for place in self.before if place >= start)
        return list(takewhile(lambda place: self.before[place] - self.before[start] < cells, rest))

    def ends_with(self, place: Place) -> bool:
        return place == next(reversed(self.before))


def last_cut(anchors_by_page: Sequence[Iterable[str]]) -> tuple[int, Place] | None:
    """Find the last page that starts with a new place, and return its index and that place.

    The next piece starts there, so that the pages break where they would in one layout.
    """
    pages = [{Place.of(a) for a in each if a.startswith("at-")} for each in anchors_by_page]
    for index in reversed(range(1, len(pages))):
        if pages[index] and min(pages[index]) not in pages[index - 1]:
            return index, min(pages[index])
    return None
