"""Tell whether a picture may hold a table, from its ink and from the words before it."""

import io
import re
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray
from PIL import Image

Mask = NDArray[np.bool_]

LEAST_REPEATS = 3  # A picture that is repeated this often is a letterhead or a background.

_LEAST_LENGTH, _LEAST_BREADTH = 150, 18  # These are in points, and fit a heading and one row.
_WIDTH_PX = 1400
_MOST_PIXELS = 40_000_000
_CONTRAST = 45  # This is out of 255. A watermark is fainter.
_LIMITS = re.compile(
    r"(?i)\blimits?\b|reference levels?|basic restrictions?|thresholds?|criteria listed"
    r"|限值|grenzwert"
)
_RESULTS = re.compile(
    r"(?i)result|calculat|measured|\bdata\b|\bdbm\b|\bdbi\b|\b(eut|dut)\b|compar|summary|结果"
    r"|compl(y|ies)|meets?\b|(below|under|within|against|than) the|\bradio\b(?![ -]?(freq|$))"
    # A limit's value, or a technology, belongs to one product's rows.
    r"|\d ?(m?w ?/ ?c?m|v ?/ ?m|mw\b)|\b(wi-?fi|wlan|bluetooth|ble|lte|lora|gsm)\b"
)
_NUMBER = re.compile(r"(?<![\w.§/])\d+(?:[.,]\d+)?(?![\w./(])")


def is_large(width: float, height: float) -> bool:
    """Tell whether a table would fit into so many points, upright or on its side."""
    return max(width, height) >= _LEAST_LENGTH and min(width, height) >= _LEAST_BREADTH


def shows_limits(lines_before: Sequence[str]) -> bool:
    """Tell whether the words before a picture introduce a rule's limits, as labs often paste."""
    lines = list(lines_before[-4:])
    if len(lines) > 1 and _ends_sentence(lines[-1], lines[-2]):
        lines[-2:] = [" ".join(lines[-2:])]
    for line in reversed(lines):
        if _RESULTS.search(line):
            return False
        if _LIMITS.search(line):
            return True
        # A table's row or another caption ends the search.
        if len(_NUMBER.findall(line)) > 2 or len(line.split()) < 5:
            return False
    return False


def _ends_sentence(line: str, before: str) -> bool:
    return line.endswith(".") and len(before.split()) > 7 and not before.endswith((".", ":"))


def file_may_hold_table(content: bytes) -> bool:
    """Tell whether a picture file may hold a table.

    One that cannot be drawn here, such as an EMF, may hold anything.
    """
    try:
        with Image.open(
            io.BytesIO(content), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF")
        ) as image:
            image.draft("L", (_WIDTH_PX, _WIDTH_PX))
            if image.width * image.height > _MOST_PIXELS:
                return True
            small = image.convert("RGBA")
    except Exception:  # A damaged picture makes Pillow raise almost anything.
        return True
    small.thumbnail((_WIDTH_PX, _WIDTH_PX))
    return holds_table(ink_of(Image.alpha_composite(Image.new("RGBA", small.size, "white"), small)))


def ink_of(image: Image.Image, known: Iterable[Sequence[int]] = ()) -> Mask:
    """Find the edges of the strokes outside the `known` boxes. A photograph has no strokes."""
    grey = np.asarray(image.convert("L"), dtype=np.int16)
    ink = np.zeros(grey.shape, dtype=bool)
    # A page is mostly paper and a few shades; a photograph has every shade.
    shades = np.sort(np.bincount((grey // 16).ravel(), minlength=16))
    if min(grey.shape) < 8 or shades[-4:].sum() < 0.7 * grey.size:
        return ink
    ink[:, 1:-1] = abs(grey[:, 2:] - grey[:, :-2]) > _CONTRAST
    ink[1:-1] |= abs(grey[2:] - grey[:-2]) > _CONTRAST
    for left, top, right, bottom in known:
        ink[max(top, 0) : max(bottom, 0), max(left, 0) : max(right, 0)] = False
    return ink


def holds_table(ink: Mask) -> bool:
    """Look for lines of print that fall into columns, upright, on their side or a little askew."""
    if not ink.any():
        return False
    return any(_has_columns(_levelled(each)) for each in (ink, ink.T))


def holds_print(ink: Mask) -> bool:
    """Look for several lines of print, as on a scanned page."""
    return bool(ink.any()) and any(len(_lines(_levelled(each))) > 7 for each in (ink, ink.T))


def _levelled(ink: Mask) -> Mask:
    """Shear the ink by the slope at which it gathers most sharply into rows."""
    ys, xs = np.nonzero(ink)

    def rows(slope: float, step: int = 1) -> NDArray[np.int64]:
        moved = ys[::step] + np.rint(xs[::step] * slope).astype(np.int64)
        return np.asarray(moved - moved.min())

    slopes = sorted((step / 400 for step in range(-24, 25)), key=abs)
    best = rows(max(slopes, key=lambda slope: int((np.bincount(rows(slope, 5)) ** 2).sum())))
    level = np.zeros((best.max() + 1, ink.shape[1]), dtype=bool)
    level[best, xs] = True
    return level


def _runs(flags: Mask) -> list[tuple[int, int]]:
    changes = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(changes[::2], changes[1::2], strict=True))


def _long(ink: Mask, length: int) -> Mask:
    """Find the ink that lies in a level run of at least this length."""
    sums = np.pad(ink, ((0, 0), (length, length))).cumsum(axis=1, dtype=np.int16)
    full = (sums[:, length:] - sums[:, :-length] == length).cumsum(axis=1, dtype=np.int16)
    ends = np.pad(full, ((0, 0), (1, 0)))
    return np.asarray(ends[:, length:-1] > ends[:, : -length - 1])


def _lines(ink: Mask) -> list[list[tuple[int, int]]]:
    """Give the start and end of each phrase in each line of print."""
    level_rules = _long(ink, max(ink.shape[1] // 8, 40))
    plumb_rules = _long(ink.T, min(max(ink.shape[1] // 30, 24), 45)).T
    letters = ink & ~level_rules & ~plumb_rules
    counts = letters.sum(axis=1)
    lines = []
    for top, bottom in _runs(counts > max(counts.max() // 12, 2)):
        height = bottom - top
        if not 5 <= height <= 60:
            continue
        rules = np.asarray(plumb_rules[top:bottom].all(axis=0))
        phrases: list[tuple[int, int]] = []
        for start, end in _runs(np.asarray(letters[top:bottom].any(axis=0))):
            before = phrases[-1][1] if phrases else 0
            if phrases and start - before < height and not rules[before:start].any():
                phrases[-1] = phrases[-1][0], end
            else:
                phrases.append((start, end))
        lines.append([(start, end) for start, end in phrases if end - start > height * 0.7])
    return [line for line in lines if line]


def _has_columns(ink: Mask) -> bool:
    lines = _lines(ink)

    def aligned(upper: list[tuple[int, int]], lower: list[tuple[int, int]]) -> int:
        return sum(sum(a < d and c < b for c, d in lower) == 1 for a, b in upper)

    shared = [
        max((min(aligned(line, o), aligned(o, line)) for o in lines[i + 1 : i + 4]), default=0)
        for i, line in enumerate(lines)
    ]
    # A formula's legend has two or three columns too, but few lines.
    rules = _long(ink, max(ink.shape[1] // 4, 40))
    is_ruled = len(_runs(np.asarray(rules.any(axis=1)))) > 2
    return (
        any(count > 3 for count in shared)
        or sum(count > 2 for count in shared) > (0 if is_ruled else 2)
        or sum(count > 1 for count in shared) > (2 if is_ruled else 4)
    )
