from typing import NamedTuple

from .. import bands
from ..case import Configuration, Group
from ..results import QuestionCode

GSM_SLOT_PERCENT = 12.5


class Doubt(NamedTuple):
    """What one rule set's verdict takes on trust. One code and subject make one question."""

    code: QuestionCode
    subject: str  # a radio's name, or "" for the whole product
    rows: frozenset[int]
    rule: str
    total: float | None  # what the ratio or sum would be
    groups: tuple[Group, ...] = ()
    with_duty: bool = False  # the total also takes the worst duty cycles and turns left open


def takes_duty_credit(row: Configuration) -> bool:
    """Whole GSM slots do not: they repeat every few milliseconds, by the standard."""
    if row.duty_percent == 100:
        return False
    whole_slots = row.duty_percent % GSM_SLOT_PERCENT == 0
    return not (whole_slots and bands.is_gsm(row.label, *row.range_mhz))
