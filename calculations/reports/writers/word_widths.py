"""Choose the type size and the column widths of a table in Word, on a page of any width."""

import math
from typing import Any

from ..document import Row, Table, plain
from .word_styles import cell_type

_SMALLEST_PT = 5
_PADDING_PT = 5  # a cell's margins and borders
_SHORT_LABEL = 11  # such as "LTE Band 12" stays on one line
_LONGEST_WORD = 16  # in a label; a longer one may break
# No wider than Arial. Any other font is taken to be as wide as Verdana.
_NARROW = {"Arial", "Arial Narrow", "Calibri", "Helvetica", "Liberation Sans", "Times New Roman"}
_WIDE_FACTOR = 1.25
_EMS = {  # of bold Arial, rounded up
    **dict.fromkeys("0123456789–aceksvxyz", 0.56),
    **dict.fromkeys("Iijl.,/ ", 0.28),
    **dict.fromkeys("ft()-²", 0.34),
    "r": 0.39,
    **dict.fromkeys("FLTZbdghnopquµ", 0.62),
    **dict.fromkeys("ABCDEGHKNOPQRSUVXYw", 0.78),
}


def _ems(text: str) -> float:
    return sum(_EMS.get(letter, 1) for letter in text)


def fitted(table: Table, width_pt: float, style: Any) -> tuple[float | None, list[float]]:
    """Return the type size and each column's percentage of the width.

    The size is in points, or None where the style's own fits. Headings and labels wrap between
    words, but a number never does.
    """
    font, own_pt = cell_type(style)
    factor = 1 if font in _NARROW else _WIDE_FACTOR
    rows = [row.cells for row in table.rows if isinstance(row, Row)]
    ems = []
    for index, heading in enumerate(table.header):
        texts = {plain(cells[index]) for cells in rows}
        words = [word for text in (plain(heading), *texts) for word in text.split()]
        words += (text for text in texts if len(text) <= _SHORT_LABEL)
        most = _LONGEST_WORD if index < table.labels else None
        ems.append(factor * max((_ems(word[:most]) for word in words), default=1))
    fitting_pt = math.floor(2 * (width_pt - _PADDING_PT * len(ems)) / sum(ems)) / 2
    size_pt = min(own_pt, max(fitting_pt, _SMALLEST_PT))

    # What is left over goes to the columns that would otherwise wrap most.
    least = [each * size_pt + _PADDING_PT for each in ems]
    wanted = [
        max(width_pt * percent / 100 - each, 0.01)
        for percent, each in zip(table.percents, least, strict=True)
    ]
    spare = max(width_pt - sum(least), 0) / sum(wanted)
    widths = [each + more * spare for each, more in zip(least, wanted, strict=True)]
    return None if size_pt == own_pt else size_pt, [100 * each / sum(widths) for each in widths]
