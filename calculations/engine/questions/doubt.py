import re
from typing import NamedTuple

from .. import bands
from ..case import Configuration, Group
from ..results import QuestionCode

GSM_SLOT_PERCENT = 12.5
_SLOTS = re.compile(r"(?<!\d)([1-8])[ -]?(?:tx|ul|up|ts\b|(?:time ?)?slot)")


class Doubt(NamedTuple):
    """Records what a rule set's verdict takes on trust. One code and subject make one question."""

    code: QuestionCode
    subject: str  # a radio's name, or "" for the whole product
    rows: frozenset[int]
    rule: str
    total: float | None  # what the ratio or sum would be
    groups: tuple[Group, ...] = ()
    with_duty: bool = False  # the total also takes the worst duty cycles and turns left open
    supposing: str = ""  # how a question words the row without its credit
    with_credits: bool = False  # the total also lacks other credits that nobody is asked about


def takes_duty_credit(row: Configuration) -> bool:
    """Return whether the row's duty cycle has to be taken on trust.

    Whole GSM slots do not, because the standard repeats them every few milliseconds.
    """
    if row.duty_percent == 100:
        return False
    named = max(map(int, _SLOTS.findall(row.label.lower())), default=1)
    whole_slots = (
        row.duty_percent % GSM_SLOT_PERCENT == 0 and row.duty_percent >= named * GSM_SLOT_PERCENT
    )
    return not (whole_slots and bands.is_gsm(row.label, *row.range_mhz))


def can_be_entered(group: Group) -> bool:
    """Return whether a user could enter this group, which cannot sum two rows of one band."""
    named = [(each.radio, band) for each in group.members for band in each.bands or ()]
    return len(set(named)) == len(named)
