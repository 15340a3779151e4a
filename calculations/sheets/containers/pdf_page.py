"""Read the tables and the running text on one page of a PDF, from the top down."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median
from typing import Any, NamedTuple

from pdfplumber.table import TableFinder
from pdfplumber.utils.clustering import cluster_objects
from pdfplumber.utils.geometry import obj_to_edges

from ..grid import Box, Cell
from ..values import holds_value
from .aligned import Phrase, aligned_tables
from .document import Spanning
from .formatting import raised
from .pdf_angles import (
    Char,
    Layer,
    Point,
    Shape,
    centre,
    layers_of,
    turned_box,
    turned_point,
    turned_shape,
)
from .pdf_strikes import struck_letters

Item = dict[str, Any]  # An item has a table's "cells", or a line's "text" and "box".

_THIN = 2.5  # A shape thinner than this many points is a rule, not a shaded cell or its padding.
_SAME_EDGE = 2
# These are the gaps between words and between columns, as fractions of the font size.
_SPACE, _GAP = 0.15, 0.75
_SMALL = 0.85
_TICK = 12  # This leaves room after a sentence for an audit's tick.
_MOST_LAYERS = 12  # The letters of a round stamp each have an angle of their own.
_SYMBOLS = str.maketrans({"\uf0b1": "±", "\uf06d": "µ", "\uf02d": "-", "\uf0b4": "×"})


class Layout(NamedTuple):
    items: list[Item]
    has_diagonal_table: bool  # A diagonal table is not among the items.


class _Drawing(NamedTuple):
    """This stands in for a page, with only what pdfplumber's table finder needs."""

    edges: list[Shape]
    bbox: Box


def laid_out(page: Any, corner: Point) -> Layout:
    """Lay out a page of pdfplumber's. The boxes are measured from `corner`."""
    layers = layers_of(page.chars)
    readable = [each for each in layers if not each.is_diagonal][:_MOST_LAYERS]
    skipped = [each for each in layers if not any(each is other for other in readable)]
    found: list[tuple[float, Item]] = []
    for index, layer in enumerate(readable):
        items = _items_in(layer, page, readable[index + 1 :], corner)
        if index == 0:
            found = items
        else:
            # The layer stays together. Text in the margin must not part a table from its caption.
            tops = (turned_box(_box(c), readable[0].angle - layer.angle)[1] for c in layer.chars)
            top = min(tops) if any("cells" in item for _, item in items) else math.inf
            found += [(top, item) for _, item in items]
    items_in_order = [item for _, item in sorted(found, key=lambda pair: pair[0])]
    return Layout(items_in_order, any(map(_holds_table, skipped)))


def _holds_table(layer: Layer) -> bool:
    """Tell a table from a watermark, which may be tiled but repeats its few numbers."""
    tables = aligned_tables([_phrases(line) for line in _lines(layer.chars)])
    texts = {each.cell.text for _, cells in tables for each in cells}
    return sum(map(holds_value, texts)) > 2


def _items_in(
    layer: Layer, page: Any, others: list[Layer], corner: Point
) -> list[tuple[float, Item]]:
    """Give a layer's tables and lines from the top down, each with its top in that layer."""

    def shown(box: Box) -> Box:
        left, top, right, bottom = turned_box(box, -layer.angle)
        return left - corner[0], top - corner[1], right - corner[0], bottom - corner[1]

    def table(cells: Sequence[Spanning]) -> Item:
        marked = (c._replace(cell=_with_strikes(c.cell.text, c.box, layer, struck)) for c in cells)
        return {"cells": [_as_sent(each, each.box and shown(each.box)) for each in marked]}

    chars, struck = layer.chars, struck_letters(layer, page)
    found: list[tuple[float, Item]] = []
    for box, cells in _ruled(page, layer, others):
        found.append((box[1], table(cells)))
        chars = [char for char in chars if not _is_in(char, box)]
    by_line = _lines(chars)
    lines = [_phrases(line) for line in by_line]
    taken: set[int] = set()
    for indices, cells in aligned_tables(lines):
        found.append((lines[indices.start][0].top, table(cells)))
        taken.update(indices)
    for index, line in (each for each in enumerate(lines) if each[0] not in taken):
        box = line[0].left, line[0].top, line[-1].right + _TICK, line[0].bottom
        cell = _with_strikes(" ".join(each.text for each in line), box, layer, struck)
        if cell.text != cell.struck:
            words = [] if layer.angle else _word_edges(by_line[index], corner[0])
            found.append((box[1], {"text": cell.text, "box": shown(box), "words": words}))
    return sorted(found, key=lambda pair: pair[0])


def _with_strikes(text: str, box: Box | None, layer: Layer, struck: set[int]) -> Cell:
    """Set apart what is struck through in the text, which was read from this box."""
    inside = [char for char in layer.chars if _is_in(char, box)] if struck and box else []
    withdrawn = _text([char for char in inside if id(char) in struck])
    if not withdrawn or _text(inside) != text:
        return Cell(text)
    kept = _text([char for char in inside if id(char) not in struck])
    return Cell(kept or withdrawn, struck=withdrawn)


def _as_sent(each: Spanning, box: Box | None) -> tuple[object, ...]:
    rows, columns = each.rows, each.columns
    spans = (rows.start, rows.stop), (columns.start, columns.stop)
    return each.cell.text, each.cell.struck, *spans, box


def _box(char: Char) -> Box:
    return char["x0"], char["top"], char["x1"], char["bottom"]


def _is_in(char: Char, box: Box, turn: float = 0) -> bool:
    x, y = turned_point(centre(char), turn) if turn else centre(char)
    return box[0] <= x < box[2] and box[1] <= y < box[3]


def _is_rule(shape: dict[str, Any]) -> bool:
    if shape["object_type"] not in ("rect", "curve"):
        return bool(shape["object_type"] == "line")
    return bool(min(shape["width"], shape["height"]) < _THIN or shape["stroke"])


def _ruled(page: Any, layer: Layer, others: list[Layer]) -> list[tuple[Box, list[Spanning]]]:
    """Find tables by their thin rules, and then by any boxes.

    The rules come first because Word also draws a box for each cell's padding.
    """
    if not layer.chars:
        return []
    shapes = [*page.lines, *page.rects, *page.curves]
    if layer.angle:
        shapes = [turned_shape(each, layer.angle) for each in shapes if each["pts"]]
    found: list[tuple[Box, list[Spanning]]] = []
    for drawn in (filter(_is_rule, shapes), shapes):
        drawing: Any = _Drawing([edge for each in drawn for edge in obj_to_edges(each)], page.bbox)
        for table in sorted(TableFinder(drawing).tables, key=lambda each: -len(each.cells)):
            inside = [char for char in layer.chars if _is_in(char, table.bbox)]
            if any(
                _is_in(char, box) for box, _ in found for char in inside[:: len(inside) // 9 + 1]
            ):
                continue
            texts = _texts(table.cells, inside)
            if _is_table(_unstacked(_cells(texts))):
                size = median(char["height"] for char in inside)
                for box in (each for each in texts if not texts[each]):
                    texts[box] = _take_turned_text(box, layer.angle, others, size)
                found.append((table.bbox, _unstacked(_cells(texts))))
    return found


def _take_turned_text(box: Box, angle: float, others: list[Layer], size: float) -> str:
    """Move into a cell what is written there at another angle, such as a heading on its side."""
    for other in others:
        inside = [c for c in other.chars if _is_in(c, box, angle - other.angle)]
        # Larger letters would be a watermark.
        if inside and max(char["height"] for char in inside) < 2 * size:
            taken = set(map(id, inside))
            other.chars[:] = [char for char in other.chars if id(char) not in taken]
            return _text(inside)
    return ""


def _is_table(cells: list[Spanning]) -> bool:
    """Tell a table from a frame around text, or the shaded headings of an unruled table."""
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


def _text(chars: list[Char]) -> str:
    return "\n".join(" ".join(each.text for each in _phrases(line)) for line in _lines(chars))


def _texts(boxes: list[Box], chars: list[Char]) -> dict[Box, str]:
    rows: dict[tuple[float, float], list[Char]] = {}
    texts = {}
    for box in boxes:
        if (box[1], box[3]) not in rows:
            whole_row = -math.inf, box[1], math.inf, box[3]
            rows[box[1], box[3]] = [c for c in chars if _is_in(c, whole_row)]
        texts[box] = _text([char for char in rows[box[1], box[3]] if _is_in(char, box)])
    return texts


def _cells(texts: dict[Box, str]) -> list[Spanning]:
    filled = [box for box, text in texts.items() if text]
    lefts, tops = _edges(box[0] for box in filled), _edges(box[1] for box in filled)
    cells = (
        Spanning(Cell(texts[b]), _covered(tops, b[1], b[3]), _covered(lefts, b[0], b[2]), b)
        for b in filled
    )
    return [each for each in cells if each.rows and each.columns]


def _unstacked(cells: list[Spanning]) -> list[Spanning]:
    """Split cells that hold one value on each line, because no rule separates their rows."""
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
    """Group letters into lines. A raised or lowered letter stays in its line."""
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


def _size(line: list[Char]) -> float:
    return float(max(median(char["height"] for char in line), line[0]["height"]))


def _word_edges(line: list[Char], origin: float) -> list[tuple[float, float]]:
    """Give each word's left and right, so that a mark can stand on a number in a sentence."""
    words, space = [[line[0]]], _SPACE * (_size(line) or 1)
    for before, char in pairwise(line):
        if char["x0"] - before["x1"] > space:
            words.append([])
        words[-1].append(char)
    return [(round(w[0]["x0"] - origin, 1), round(w[-1]["x1"] - origin, 1)) for w in words]


def _phrases(line: list[Char]) -> list[Phrase]:
    size = _size(line)
    base = max(char["bottom"] for char in line if char["height"] >= size * _SMALL)
    top = base - size

    def is_raised(char: Char) -> bool:
        return bool(char["height"] < size * _SMALL and char["bottom"] < base - size * 0.2)

    groups = [[line[0]]]
    for before, char in pairwise(line):
        gap = (char["x0"] - before["x1"]) / (size or 1)
        if gap > _GAP:
            groups.append([char])
        else:
            groups[-1].append(char | {"text": f" {char['text']}"} if gap > _SPACE else char)

    def text(chars: list[Char]) -> str:
        parts = []
        for is_up, run in groupby(chars, is_raised):
            plain = "".join(char["text"] for char in run).translate(_SYMBOLS)
            parts.append(raised(plain) if is_up else plain)
        return "".join(parts).strip()

    return [Phrase(text(each), each[0]["x0"], each[-1]["x1"], top, base) for each in groups]
