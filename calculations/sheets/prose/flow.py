"""Joins a file's lines into one text of plain characters, where each number can be traced back."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ..grid import Box, Cell, Line, Place, Stretch

GAP = "\t"  # between two cells, or where spaces leave a wide gap

_MOST_CHARACTERS = 200_000
_LEAST_IN_A_TABLE = 4
_WIDE_POINTS = 16
_PLAIN = {
    **dict.fromkeys("−–—‒﹣－\uf02d", "-"),
    **dict.fromkeys("×·∙ꞏ⋅∗\uf0b4\uf0d7", "*"),
    **dict.fromkeys("µμ", "u"),
    **dict.fromkeys("Π∏𝜋\uf070", "π"),
    **dict.fromkeys("≦\uf0a3", "≤"),
    **dict.fromkeys("≈≒", "="),
    **{"÷": "/", "½": "0.5", "\uf0d6": "√", "～": "~", "\n": " ", "。": ". "},
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"


class Piece(NamedTuple):
    """Words of one cell that have no wide gap between them."""

    line: Line
    cell: Cell
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.cell.text[self.start : self.end]

    @property
    def label(self) -> str:
        """Give its first word or symbol, by which a line's second block is known."""
        found = re.match(r"[^\W\d]+", self.text)
        return found[0] if found else ""


class Flow:
    def __init__(self, lines: Sequence[Line]) -> None:
        characters: list[str] = []
        self._pieces: list[Piece] = []
        self._starts: list[int] = []  # of each piece in the text
        self._origins: list[int] = []  # of each character in its cell
        for row in _one_block_after_another([_pieces(line) for line in lines]):
            if len(characters) > _MOST_CHARACTERS:
                break
            for piece in row:
                self._pieces.append(piece)
                self._starts.append(len(characters))
                for origin, character in _plain(piece):
                    characters.append(character)
                    self._origins.append(origin)
                characters.append("\n" if piece is row[-1] else GAP)
                self._origins.append(piece.end)
        self.text = "".join(characters)

    def place(self, start: int, end: int) -> Place:
        """Find where a stretch of the text stood in the file."""
        index = bisect_right(self._starts, start) - 1
        piece, first = self._pieces[index], self._origins[start]
        is_whole = bisect_right(self._starts, end - 1) - 1 == index
        last = min(self._origins[end - 1] + 1, piece.end) if is_whole else piece.end
        at, stretch = piece.cell.at, Stretch(piece.line.number, first, last)
        return at._replace(box=_box(piece.cell, first, last), stretch=stretch)


def _pieces(line: Line) -> list[Piece]:
    pieces = []
    for cell in dict.fromkeys(each for each in line.cells if each.text != each.struck):
        pieces += [Piece(line, cell, *span) for span in _spans(cell)]
    return pieces


def _spans(cell: Cell) -> Iterator[tuple[int, int]]:
    """Part a cell at its wide gaps. In a PDF, only the edges of its words show them."""
    words = list(re.finditer(r"\S+", cell.text[:_MOST_CHARACTERS]))
    edges = cell.word_edges if len(cell.word_edges) == len(words) else ()
    first = 0
    for index, (word, following) in enumerate(pairwise(words)):
        is_wide = edges and edges[index + 1][0] - edges[index][1] > _WIDE_POINTS
        if is_wide or following.start() - word.end() > 2:
            yield words[first].start(), word.end()
            first = index + 1
    if words:
        yield words[first].start(), words[-1].end()


def _is_text(row: list[Piece]) -> bool:
    """Leave out a row of a rule's table, and a raised 2 that was extracted as a line of its own."""
    bare = sum(bool(re.fullmatch(r"[\d.,]+", each.text)) for each in row)
    is_figures = bare >= _LEAST_IN_A_TABLE and 2 * bare > len(row)
    return bool(row) and not is_figures and [each.text for each in row] != ["2"]


def _blocks_in(row: list[Piece]) -> list[list[Piece]]:
    """Part a line wherever its first label comes again."""
    starts = [i for i, each in enumerate(row) if not i or row[0].label == each.label != ""]
    return [row[a:b] for a, b in zip(starts, [*starts[1:], len(row)], strict=True)]


def _one_block_after_another(rows: list[list[Piece]]) -> list[list[Piece]]:
    """Put blocks that stand side by side below each other, each with its title."""
    parted = [_blocks_in(row) for row in rows if _is_text(row)]
    ordered: list[list[Piece]] = []
    for count, group in groupby(parted, len):
        run = list(group)
        if count > 1 and len(run) > 1:
            if ordered and len(ordered[-1]) == count:
                run.insert(0, [[title] for title in ordered.pop()])
            ordered += [blocks[index] for index in range(count) for blocks in run]
        else:
            ordered += [[piece for block in blocks for piece in block] for blocks in run]
    return ordered


def _plain(piece: Piece) -> Iterator[tuple[int, str]]:
    """Give each plain character with its place in the cell. Raised digits get a ^ before them."""
    was_raised = False
    for origin, character in enumerate(piece.text, piece.start):
        plain = _PLAIN.get(character) or unicodedata.normalize("NFKC", character)
        if character in _RAISED and not was_raised:
            plain = f"^{plain}"
        was_raised = character in _RAISED
        yield from ((origin, _PLAIN.get(each, each)) for each in plain)


def _box(cell: Cell, start: int, end: int) -> Box | None:
    """Give the box of these characters, from those of the cell's words."""
    words = list(re.finditer(r"\S+", cell.text[:2000]))
    if not cell.at.box or len(words) != len(cell.word_edges):
        return cell.at.box

    def edge(position: int, bias: int) -> float:
        index = max(bisect_right([word.start() for word in words], position - bias) - 1, 0)
        word, (left, right) = words[index], cell.word_edges[index]
        return left + (right - left) * min((position - word.start()) / len(word[0]), 1)

    return edge(start, 0), cell.at.box[1], edge(end, 1), cell.at.box[3]
