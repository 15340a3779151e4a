"""Place an audit's tick or a ring's label, in points from the top left of a page."""

from ..grid import Box

_NARROW = 60  # A number in a sentence has no room beside it, unlike one in a table's cell.
_LOW = 16


def _is_tight(box: Box) -> bool:
    return box[2] - box[0] < _NARROW and box[3] - box[1] < _LOW


def tick_start(box: Box) -> tuple[float, float]:
    _, top, right, bottom = box
    return (right - 3, top - 0.5) if _is_tight(box) else (right - 8, (top + bottom) / 2)


def label_start(box: Box) -> tuple[float, float]:
    """Give the point at which the baseline of a ring's label starts."""
    left, top, right, _ = box
    return (right + 1.5, top + 1) if _is_tight(box) else (left + 1.5, top + 6.5)
