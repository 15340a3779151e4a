"""Find tables without ruled lines, in which only the alignment of words shows the columns."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..grid import Box, Cell
from ..values import holds_value
from .document import Spanning

_MOST_HEADING_LINES = 8
_MOST_LINES_BETWEEN = 2


class Phrase(NamedTuple):
    """A phrase is a run of words with no wide gap between them."""

    text: str
    left: float
    right: float
    top: float = 0
    bottom: float = 0

    @property
    def box(self) -> Box:
        return self.left, self.top, self.right, self.bottom


Span = tuple[float, float]
Phrases = Sequence[Phrase]


def _is_row(line: Phrases) -> bool:
    return sum(holds_value(each.text) for each in line) > 1


def aligned_tables(lines: Sequence[Phrases]) -> Iterator[tuple[range, list[Spanning]]]:
    """Yield each table's cells, with the range of lines that it takes up."""
    end = 0
    for rows in _runs_of_rows(lines):
        columns = _columns([lines[index] for index in rows])
        first = rows[0]
        if first - 1 > end and _names_a_band(lines[first - 1], lines[first - 2]):
            first -= 1
        start = _start_of_headings(lines, range(end, first), columns)
        end = rows[-1] + 1
        # A row that lacks most of its numbers must not drop out.
        while end < len(lines) and _is_sparse_row(lines[end]):
            end += 1
        yield range(start, end), _cells(lines[start:first], lines[first:end], columns)


def _runs_of_rows(lines: Sequence[Phrases]) -> list[list[int]]:
    """Group the indices of the lines that are rows, with one group for each table."""
    runs: list[list[int]] = []
    for index in (i for i, line in enumerate(lines) if _is_row(line)):
        between = lines[runs[-1][-1] + 1 : index] if runs else []
        if runs and len(between) <= _MOST_LINES_BETWEEN and all(map(_is_within, between)):
            runs[-1].append(index)
        else:
            runs.append([index])
    return runs


def _names_a_band(line: Phrases, above: Phrases) -> bool:
    """Tell whether the line below the headings is a row that only names a band."""
    return len(line) == 1 and "(" not in line[0].text and len(above) > 1


def _start_of_headings(lines: Sequence[Phrases], above: range, columns: list[Span]) -> int:
    """Find the first line of the headings, among the lines `above` a table's first row."""
    first = start = above.stop
    highest = max(above.start, first - _MOST_HEADING_LINES)
    while start > highest and _heads(lines[start - 1], columns):
        start -= 1
    # A lone phrase at the left edge is a caption.
    while start < first and len(lines[start]) == 1 and lines[start][0].left <= columns[0][0]:
        start += 1
    return start


def _is_sparse_row(line: Phrases) -> bool:
    return len(line) > 1 and _is_within(line) and not _is_row(line)


def _is_within(line: Phrases) -> bool:
    """Tell whether a line may stand among a table's rows: it is one phrase, or has a value."""
    return len(line) == 1 or any(holds_value(each.text) for each in line)


def _heads(line: Phrases, columns: list[Span]) -> bool:
    """Tell whether a line may be part of the headings above these columns."""
    return all(len(_under(each, columns)) <= max(len(columns) // 2, 2) for each in line) and not (
        len(line) == 1 and (len(line[0].text) > 30 or line[0].text.endswith((".", ":")))
    )


def _columns(rows: Sequence[Phrases]) -> list[Span]:
    columns: list[Span] = []
    for left, right in sorted((each.left, each.right) for row in rows for each in row):
        if columns and left < columns[-1][1]:
            columns[-1] = columns[-1][0], max(right, columns[-1][1])
        else:
            columns.append((left, right))
    return columns


def _under(phrase: Phrase, columns: list[Span]) -> range:
    """Give the columns that a phrase overlaps, or else the nearest one."""
    gaps = [max(left - phrase.right, phrase.left - right) for left, right in columns]
    found = [i for i, gap in enumerate(gaps) if gap < 0] or [gaps.index(min(gaps))]
    return range(found[0], found[-1] + 1)


def _cells(
    headings: Sequence[Phrases], rows: Sequence[Phrases], columns: list[Span]
) -> list[Spanning]:
    words: list[list[str]] = [[] for _ in columns]
    for line in headings:
        for index, phrase in enumerate(line):
            for column in [index] if len(line) == len(columns) else _under(phrase, columns):
                words[column].append(phrase.text)
    cells = [
        Spanning(Cell(" ".join(each)), range(1), range(column, column + 1))
        for column, each in enumerate(words)
    ]
    for number, row in enumerate(rows, 1):
        found: dict[int, Phrase] = {}
        for phrase in row:
            column = _under(phrase, columns).start if len(row) > 1 else 0
            before = found.get(column)
            found[column] = (
                phrase._replace(text=f"{before.text}\n{phrase.text}") if before else phrase
            )
        cells += [
            Spanning(Cell(each.text), range(number, number + 1), range(at, at + 1), each.box)
            for at, each in found.items()
        ]
    return cells
