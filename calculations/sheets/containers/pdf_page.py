"""One page of a PDF: its tables and its running text, from the top down."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import Any

from pdfplumber.utils.clustering import cluster_objects

from ..grid import Box, Cell
from ..values import holds_value
from .aligned import Phrase, aligned_tables
from .document import Spanning
from .formatting import raised

Char = dict[str, Any]

_THIN = 2.5  # points: a rule, not a shaded cell or its padding
_SAME_EDGE = 2
_SPACE, _GAP = 0.15, 0.75  # of the type's size: between words, and between columns
_SMALL = 0.85
_TICK = 12  # room after a sentence, for an audit's tick
_SYMBOLS = str.maketrans({"\uf0b1": "±", "\uf06d": "µ", "\uf02d": "-", "\uf0b4": "×"})


def items_on(page: Any) -> list[dict[str, Any]]:
    chars = _distinct(page.chars)
    found: list[tuple[float, dict[str, Any]]] = []
    for box, cells in _ruled(page, chars):
        found.append((box[1], _as_item(cells)))
        chars = [char for char in chars if not _is_in(char, box)]
    lines = [_phrases(line) for line in _lines(chars)]
    taken: set[int] = set()
    for indices, cells in aligned_tables(lines):
        found.append((lines[indices.start][0].top, _as_item(cells)))
        taken.update(indices)
    for line in (each for index, each in enumerate(lines) if index not in taken):
        box = line[0].left, line[0].top, line[-1].right + _TICK, line[0].bottom
        found.append((box[1], {"text": " ".join(each.text for each in line), "box": box}))
    return [item for _, item in sorted(found, key=lambda pair: pair[0])]


def _as_item(cells: Sequence[Spanning]) -> dict[str, Any]:
    return {
        "cells": [
            (c.cell.text, (c.rows.start, c.rows.stop), (c.columns.start, c.columns.stop), c.box)
            for c in cells
        ]
    }


def _distinct(chars: list[Char]) -> list[Char]:
    """Without a slanted watermark, or the second copy that makes a letter bold."""
    upright = (c for c in chars if c["upright"] and min(map(abs, c["matrix"][:2])) < 0.01)
    return list({(c["text"], round(c["x0"]), round(c["top"])): c for c in upright}.values())


def _is_in(char: Char, box: Box) -> bool:
    x, y = (char["x0"] + char["x1"]) / 2, (char["top"] + char["bottom"]) / 2
    return bool(box[0] <= x < box[2] and box[1] <= y < box[3])


def _is_rule(shape: dict[str, Any]) -> bool:
    if shape["object_type"] not in ("rect", "curve"):
        return bool(shape["object_type"] == "line")
    return bool(min(shape["width"], shape["height"]) < _THIN or shape["stroke"])


def _ruled(page: Any, chars: list[Char]) -> list[tuple[Box, list[Spanning]]]:
    """By its rules if it has them, since Word draws each cell's padding too; else by its boxes."""
    found: list[tuple[Box, list[Spanning]]] = []
    for view in (page.filter(_is_rule), page):
        for table in sorted(view.find_tables(), key=lambda each: -len(each.cells)):
            inside = [char for char in chars if _is_in(char, table.bbox)]
            if any(
                _is_in(char, box) for box, _ in found for char in inside[:: len(inside) // 9 + 1]
            ):
                continue
            cells = _unstacked(_cells(table.cells, inside))
            if cells and _is_table(cells):
                found.append((table.bbox, cells))
    return found


def _is_table(cells: list[Spanning]) -> bool:
    """Not a frame around text, and not the shaded headings of a table without rules."""
    filled = [each for each in cells if each.cell.text]
    if len({each.columns.start for each in filled}) < 2:
        return False
    if any(sum(map(holds_value, each.cell.text.split())) > 12 for each in filled):
        return False
    return any(holds_value(each.cell.text) for each in filled) or (
        len({each.rows.start for each in filled}) > 2
    )


def _edges(values: Iterator[float]) -> list[float]:
    edges: list[float] = []
    for value in sorted(values):
        if not edges or value - edges[-1] > _SAME_EDGE:
            edges.append(value)
    return edges


def _covered(edges: list[float], start: float, end: float) -> range:
    inside = [i for i, edge in enumerate(edges) if start - _SAME_EDGE <= edge < end - _SAME_EDGE]
    return range(inside[0], inside[-1] + 1) if inside else range(0)


def _cells(boxes: list[Box], chars: list[Char]) -> list[Spanning]:
    rows: dict[tuple[float, float], list[Char]] = {}
    texts = {}
    for box in boxes:
        if (box[1], box[3]) not in rows:
            rows[box[1], box[3]] = [c for c in chars if _is_in(c, (-1e9, box[1], 1e9, box[3]))]
        lines = _lines([char for char in rows[box[1], box[3]] if _is_in(char, box)])
        texts[box] = "\n".join(" ".join(each.text for each in _phrases(line)) for line in lines)
    filled = [box for box in boxes if texts[box]]
    lefts, tops = _edges(box[0] for box in filled), _edges(box[1] for box in filled)
    cells = (
        Spanning(Cell(texts[b]), _covered(tops, b[1], b[3]), _covered(lefts, b[0], b[2]), b)
        for b in filled
    )
    return [each for each in cells if each.rows and each.columns]


def _unstacked(cells: list[Spanning]) -> list[Spanning]:
    """Rows with no rule between them lie in one cell, a line each."""
    counts: dict[int, list[int]] = {}
    for each in cells:
        if len(each.rows) == 1 and all(map(holds_value, lines := each.cell.text.split("\n"))):
            counts.setdefault(each.rows.start, []).append(len(lines))
    heights = {row: max(found) for row, found in counts.items() if found.count(max(found)) > 1}
    starts = [0]
    for row in range(max((each.rows.stop for each in cells), default=0)):
        starts.append(starts[-1] + heights.get(row, 1))
    split = []
    for each in cells:
        rows, lines = (
            range(starts[each.rows.start], starts[each.rows.stop]),
            each.cell.text.split("\n"),
        )
        if len(lines) != len(rows) or len(rows) == len(each.rows) or not each.box:
            split.append(each._replace(rows=rows))
            continue
        left, top, right, bottom = each.box
        step = (bottom - top) / len(rows)
        for index, (row, text) in enumerate(zip(rows, lines, strict=True)):
            box = left, top + index * step, right, top + (index + 1) * step
            split.append(Spanning(Cell(text), range(row, row + 1), each.columns, box))
    return split


def _lines(chars: list[Char]) -> list[list[Char]]:
    """A raised or lowered letter stays in its line."""
    lines: list[list[Char]] = []
    for level in cluster_objects([c for c in chars if c["text"].strip()], "bottom", 1):
        if lines:
            before, own = lines[-1][-1], level[0]
            overlap = before["bottom"] - own["top"]
            if overlap > 0.45 * min(before["height"], own["height"]):
                lines[-1] = sorted(lines[-1] + level, key=lambda char: char["height"])
                continue
        lines.append(sorted(level, key=lambda char: char["height"]))
    return [sorted(line, key=lambda char: char["x0"]) for line in lines]


def _phrases(line: list[Char]) -> list[Phrase]:
    size = max(median(char["height"] for char in line), line[0]["height"])
    base = max(char["bottom"] for char in line if char["height"] >= size * _SMALL)
    top = base - size

    def text(char: Char) -> str:
        is_raised = char["height"] < size * _SMALL and char["bottom"] < base - size * 0.2
        plain: str = char["text"].translate(_SYMBOLS)
        return raised(plain) if is_raised else plain

    phrases = [Phrase(text(line[0]), line[0]["x0"], line[0]["x1"], top, base)]
    for before, char in pairwise(line):
        gap, last = (char["x0"] - before["x1"]) / (size or 1), phrases[-1]
        if gap > _GAP:
            phrases.append(Phrase(text(char), char["x0"], char["x1"], top, base))
        else:
            joined = last.text + " " * (gap > _SPACE) + text(char)
            phrases[-1] = last._replace(text=joined, right=char["x1"])
    return phrases
