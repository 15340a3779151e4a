"""Tells whether two columns hold one quantity, once in decibels and once as a plain number."""

import re

from ..engine import units
from .cells import half_step
from .tables import Column, SheetTable

MOST_OF_THEM = 0.6  # one wrong cell must not part two columns
_MOST_LINES = 60


def share_of_twins(table: SheetTable, decibels: Column, linear: Column, scale: float = 1) -> float:
    """Give the share of the lines in which one is the other, within their rounding."""
    found = []
    for line in table.lines[:_MOST_LINES]:
        db, value = decibels.number(line), linear.number(line)
        if db is not None and value is not None:
            right = units.from_db(max(min(db, 300), -300)) / scale
            of_linear = 2 * min(_rounding(linear.text(line)), 0.5)
            of_decibels = right * (units.from_db(min(_rounding(decibels.text(line)), 0.05)) - 0.998)
            found.append(abs(right - value) <= of_linear + of_decibels)
    return sum(found) / max(len(found), 1)


def _rounding(text: str) -> float:
    digits = re.sub(r"[^\d.,].*", "", text.lstrip("-−+"))
    return half_step(digits or "0", "")[1]
