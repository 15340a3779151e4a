"""Measured fields and loop estimates are held to these levels for E and H."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from .limits import MICROTESLA_PER_A_M, Checked, Row, value_at

FIELDS_UP_TO_MHZ = 300


class Levels(NamedTuple):
    """Holds the lowest level of each field in a range, or None where no row gives one."""

    e_v_m: float | None = None
    h_a_m: float | None = None

    def reached_by(self, e_v_m: float, h_a_m: float) -> float | None:
        """Return the greater of the two fields, each divided by its level."""
        pairs = zip((e_v_m, h_a_m), self, strict=True)
        return max((field / level for field, level in pairs if level), default=None)


class FieldLevels(NamedTuple):
    heating: Levels
    stimulation: Levels


@dataclass(frozen=True)
class FieldTable:
    """Holds the levels below the frequency at which a limit table starts."""

    citation: str
    checked: Checked
    heating: tuple[Row, ...]
    stimulation: tuple[Row, ...]
    stimulation_below_mhz: float = math.inf  # where the rule leaves its upper edge out
    check_note: str = ""
    unchecked: str = ""  # the title of the unchecked data in it

    @property
    def starts_mhz(self) -> float:
        return min(row.low_mhz for row in (*self.heating, *self.stimulation))


def lowest_levels(rows: Iterable[Row], low_mhz: float, high_mhz: float) -> Levels:
    e_v_m, h_a_m = [], []
    for row in rows:
        if row.low_mhz <= high_mhz and low_mhz <= row.high_mhz:
            for f in (max(low_mhz, row.low_mhz), min(high_mhz, row.high_mhz)):
                if row.e:
                    e_v_m.append(value_at(row.e, f))
                if row.h:
                    h_a_m.append(value_at(row.h, f))
                if row.b:
                    h_a_m.append(value_at(row.b, f) / MICROTESLA_PER_A_M)
    return Levels(min(e_v_m, default=None), min(h_a_m, default=None))
