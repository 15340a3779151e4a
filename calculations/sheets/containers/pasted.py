"""Split text that was copied from a PDF, where only spaces and line ends separate the cells."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ...parsing.numbers import normal
from ...parsing.quantities import unit_named
from ..grid import MOST_COLUMNS, MOST_LINES, Cell, Line, too_large
from ..headings import understand
from ..values import holds_value, is_nothing, is_verdict
from .aligned import Phrase, aligned_tables

_UNIT = r"[(\[（][^()\[\]（）]{1,14}[)\]）]"
_LABEL = r"(?:test )?(?:mode|type|band|modulation|technology|radio|eut|item|no\.?)"
_BARE = r"(?:test )?(?:channel|ch\.?|(?:mpe )?ratio|result|verdict|pass ?/ ?fail)"
_ENDS_A_NAME = (
    r"freq\w*\.?|power|tune.?up|gain|distance|density|limit|tolerance|e\.?i?\.?r\.?p\.?|loss|cycle"
)
_GOES_ON = r"(?:power|density|limit|tolerance|range)\b"
_NUMBERED_LABEL = re.compile(
    r"(?i)(band|ch\w*|mcs|class|ant\w*|lte|gsm|gprs|nii|mode|module|v?ht|he|bw|sf|wi-?fi"
    r"|bluetooth) \S+$"
)
_MOST_HEADING_LINES = 40


def pasted_lines(text: str) -> list[Line]:
    texts = [(n, line.rstrip()) for n, line in enumerate(text.splitlines(), 1) if line.strip()]
    if len(texts) > MOST_LINES:
        raise too_large("rows")
    rows = list(_aligned(texts)) or list(_run_on(texts))
    if any(len(cells) > MOST_COLUMNS for _, cells in rows):
        raise too_large("columns")
    return [Line(n, [Cell(each.strip()) for each in cells]) for n, cells in rows if any(cells)]


Numbered = list[tuple[int, str]]
Rows = Iterator[tuple[int, list[str]]]


def _aligned(texts: Numbered) -> Rows:
    """Split text whose columns are lined up with wide gaps."""
    phrases = [
        [Phrase(m[0], m.start(), m.end()) for m in re.finditer(r"\S+(?: \S+)*", line[:2000])]
        for _, line in texts
    ]
    done = 0
    for taken, cells in aligned_tables(phrases):
        yield from ((number, [line]) for number, line in texts[done : taken.start])
        height, width = max(c.rows.stop for c in cells), max(c.columns.stop for c in cells)
        rows = [[""] * width for _ in range(height)]
        for each in cells:
            rows[each.rows.start][each.columns.start] = each.cell.text
        numbers = [texts[max(index, 0)][0] for index in range(taken.stop - height, taken.stop)]
        yield from zip(numbers, rows, strict=True)
        done = taken.stop
    yield from ((number, [line]) for number, line in texts[done:] if done)


def _tokens(line: str) -> list[str]:
    """Split a line into words, keeping a range, a tolerance or a unit with its number."""
    tokens: list[str] = []
    for word in re.sub(r"(?<=\d) ?([±~–]|-(?= )) ?(?=\d)", r"\1", line).split():
        if tokens and holds_value(tokens[-1]) and unit_named(normal(word)) not in (None, "numeric"):
            tokens[-1] += f" {word}"
        else:
            tokens.append(word)
    return tokens


def _is_entry(token: str) -> bool:
    return holds_value(token) or is_nothing(token) or is_verdict(token)


def _is_row(line: str) -> bool:
    tokens = _tokens(line[:2000])
    return len(tokens) > 1 and all(map(_is_entry, tokens[-2:])) and any(map(holds_value, tokens))


def _has_figures(line: str) -> bool:
    """Tell whether a line has two numbers side by side.

    Below headings, such a line must be read or refused, and is never taken for a note.
    """
    return any(all(map(holds_value, pair)) for pair in pairwise(_tokens(line[:2000])))


def _run_on(texts: Numbered) -> Rows:
    """Split text whose columns are separated by single spaces.

    A row's numbers are counted from its end, since its label may have several words.
    """
    texts = _rows_rejoined(texts)
    headings: list[str] = []
    waiting: Numbered = []
    for number, line in texts:
        if not (_is_row(line) or (headings and _has_figures(line))):
            waiting.append((number, line))
            continue
        start, end, found = _headings_in([each for _, each in waiting])
        yield from ((n, [each]) for n, each in waiting[:start])
        if found:
            headings = found
            yield waiting[start][0], headings
        yield from ((n, [each]) for n, each in waiting[end:])
        waiting = []
        yield number, _row(line, headings) if headings else [line]
    yield from ((n, [each]) for n, each in waiting)


def _labels_in(headings: list[str]) -> int:
    """Count the headings at the start that are for labels, such as "Mode" or "Band"."""
    return next((i for i, h in enumerate(headings) if not re.fullmatch(_LABEL, h.lower())), 0)


def _row(line: str, headings: list[str]) -> list[str]:
    tokens, labels = _tokens(line), _labels_in(headings)
    count = len(headings) - labels
    words, values = tokens[:-count], tokens[-count:]
    label = " ".join(words)
    is_surplus = words and holds_value(words[-1]) and not _NUMBERED_LABEL.search(label)
    has_unit = words and re.search("(?i)hz$|g$", words[-1])
    # A row that does not fit is returned too short or too long, so that the reader refuses it.
    if len(values) < count:
        return tokens
    label_cells = [""] * labels
    if (words and not labels) or (is_surplus and not has_unit) or not _is_row(line):
        return [*label_cells, *tokens, "?"][:MOST_COLUMNS]
    if labels:
        label_cells[0] = label
    return [*label_cells, *values]


def _rows_rejoined(texts: Numbered) -> Numbered:
    """Join cells back into rows, since some viewers give each cell a line of its own."""
    lone = [len(tokens := _tokens(line[:200])) == 1 and _is_entry(tokens[0]) for _, line in texts]
    if sum(lone) < 3 or any(_is_row(line) for _, line in texts):
        return texts
    joined: Numbered = []
    index = count = 0
    while index < len(texts):
        if not lone[index]:
            joined.append(texts[index])
            index += 1
            continue
        _, end, found = _headings_in([line for _, line in joined[-_MOST_HEADING_LINES:]])
        if found and not any(_is_row(line) for _, line in joined[-_MOST_HEADING_LINES:][end:]):
            count, has_label = len(found) - _labels_in(found), bool(_labels_in(found))
        if not count:
            return texts
        stop = next((i for i in range(index, len(texts)) if not lone[i]), len(texts))
        stop = stop if has_label else min(stop, index + count)
        label = joined.pop()[1] if has_label else ""
        joined.append((texts[index][0], " ".join([label, *(t for _, t in texts[index:stop])])))
        index = stop
    return joined


def _headings_in(lines: list[str]) -> tuple[int, int, list[str]]:
    """Find the headings among these lines: where they start and end, and their texts.

    If there are none, the list of texts is empty.
    """
    floor = max(len(lines) - _MOST_HEADING_LINES, 0)
    with_unit = [i for i in range(floor, len(lines)) if re.search(_UNIT, lines[i][:500])]
    if not with_unit:
        return 0, 0, []
    end = with_unit[-1] + 1
    while end < len(lines) and re.fullmatch(rf"(?:{_BARE} ?)+", lines[end].strip().lower()[:60]):
        end += 1
    start = end
    while start > floor and _may_head(lines[start - 1]):
        start -= 1
    opening = (i for i in range(start, end) if re.match(rf"\s*{_LABEL}\b(?!:)", lines[i].lower()))
    start = next(opening, start)
    headings = _layered(lines[start:end]) or _split(" ".join(" ".join(lines[start:end]).split()))
    if sum(bool(understand(each).role.units) for each in headings) < 2:
        return 0, 0, []
    return start, end, headings


def _may_head(line: str) -> bool:
    bare = re.sub(
        rf"{_UNIT}|(?i:at|@) ?[\d.]+ ?c?m\b|(?i:ant\w*|chain) ?\d", "", line[:500]
    ).strip()
    return len(line) < 500 and not re.search(r"\d|[:=]|\w{4}\.$", bare)


def _opening(text: str) -> tuple[list[str], str]:
    """Split off the headings with no unit at the start of a text, and return the rest too."""
    found = []
    while match := re.match(
        rf"(?i)({_LABEL}|{_BARE})(?: (?!{_UNIT}|freq)|$| (?<!channel )(?<!ch )(?=freq))", text
    ):
        found.append(match[1])
        text = text[match.end() :]
    return found, text


def _split(text: str) -> list[str]:
    """Split a run of headings after each unit, as in "Power (dBm) Gain (dBi)"."""
    headings: list[str] = []
    for piece in filter(None, map(str.strip, re.split(rf"(?<=[)\]）]) (?!{_UNIT})", text))):
        bare, rest = _opening(piece)
        headings += [*bare, rest] if rest else bare
    return headings


def _layered(lines: list[str]) -> list[str]:
    """Pair up headings whose names are on one line and whose units are all on the next."""
    if len(lines) < 2 or re.sub(_UNIT, "", lines[-1]).strip() or re.search(_UNIT, lines[-2]):
        return []
    units, text = re.findall(_UNIT, lines[-1]), " ".join(lines[-2].split())
    headings: list[str] = []
    while len(units) > 1 or (units and headings):
        bare, text = _opening(text)
        if not (
            name := re.match(
                (
                    rf"(?i).*?\b(?:{_ENDS_A_NAME})(?:(?<!ency)(?<!gain)(?<!ance) "
                    rf"(?!power density)(?={_GOES_ON})\w+)*(?: |$)"
                ),
                text,
            )
        ):
            return []
        headings += [*bare, f"{name[0].strip()} {units.pop(0)}"]
        text = text[name.end() :]
    bare, text = _opening(text)
    return [] if text or not headings else [*headings, *bare]
