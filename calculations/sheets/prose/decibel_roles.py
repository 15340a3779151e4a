"""Decides whether decibels or a percentage are a tolerance, a loss, a duty cycle or a gain."""

import re

from ...engine import units
from ..roles import ColumnRole
from .amounts import DBI, Amount
from .cues import CONDITION

_TOLERANCE = r"toler|tune|variation|spread"
_NO_CREDIT = r"no credit|\bnot (\w+ )?(taken|applied|used|considered)|ignor|disregard|without"


def role_of_a_spread(amount: Amount, previous: Amount | None) -> ColumnRole:
    """Take a ± as a tolerance if it is in decibels, or follows a power in % or in its unit."""
    if "uncertain" in amount.words:
        return ColumnRole.NONE
    if amount.unit.is_decibels or (not amount.unit.kind and previous and previous.unit.is_decibels):
        return ColumnRole.TOLERANCE
    is_of_a_power = previous.unit.kind == "power" if previous else "power" in amount.lead
    is_fitting = is_of_a_power and amount.unit.kind in ("%", "power")
    return ColumnRole.TOLERANCE if is_fitting else ColumnRole.NONE


def role_of_decibels(amount: Amount) -> ColumnRole:
    words = amount.words[-80:] if re.search("[a-z]{3}", amount.words) else amount.lead[-80:]
    words += re.split(r"[\n\t.,;\d]", amount.tail)[0][:20]
    if re.search(
        r"margin|headroom|uncertain|duty|below|width|spurious|attenuat|isolat|averag", words
    ):
        return ColumnRole.NONE
    if re.search(_TOLERANCE, words):
        return ColumnRole.TOLERANCE
    if re.search(r"\bloss", words):
        return ColumnRole.LOSS
    if re.search(r"\bgain", words) and not re.search(r"amp|\bpa\b|array|beam|add|boost", words):
        amount.unit = DBI
        return ColumnRole.GAIN
    return (
        ColumnRole.NONE if abs(amount.shown) in (0, units.DIPOLE_GAIN_DB) else ColumnRole.ADDITION
    )


def role_of_a_percentage(amount: Amount) -> ColumnRole:
    words = amount.lead[-80:] + amount.tail[:24]
    if (
        re.search(r"duty|push.to.talk|\bptt\b|talk time|of the time", words)
        and 0 < amount.shown <= 100
    ):
        is_not_taken = re.search(_NO_CREDIT, amount.lead + amount.tail)
        amount.is_last_resort = "duty" not in words or bool(
            is_not_taken or re.search(CONDITION, amount.lead)
        )
        return ColumnRole.DUTY
    if re.search(_TOLERANCE, amount.words[-40:] + amount.tail[:16]) and not re.search(
        "freq|volt|limit", amount.words
    ):
        return ColumnRole.TOLERANCE
    return ColumnRole.RATIO if re.search("limit|ratio", words) else ColumnRole.NONE
