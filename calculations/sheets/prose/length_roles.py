"""Decides from the words around a length whether it is the separation, or something else."""

import re

from ...engine import units
from ..roles import ColumnRole
from .amounts import Amount
from .cues import BOUND, CONDITION

_FARTHEST_CM = 30_000  # beyond it, "433M" is a band
_RULE_CM = {5, units.MOBILE_CM, 40}
_PLACES_A_PERSON = r"distan|separat|\bat\b|away|from|\b[rd]\w{0,4}\b|radius|range|keep|@"
_SOLVED = (
    r"safe|calculated|(complian\w*|mpe) (distance|boundary)|falls to|(reached|met) (at|in)"
    r"|solving for [rd]\b|keep.out|(public|occupational) range"
)
_SIZE = (
    r"diameter|wavelength|λ|length|size|dimension|width|height|thick|cable|zone|region"
    r"|detect|(radio|wireless|operating|transmission) range|range of"
    r"|between (the )?(\w+ )?antennas"
)


def role_of_a_length(amount: Amount, previous: Amount | None) -> ColumnRole:
    words, statement, cm = amount.words, amount.statement.text[:600], amount.linear()
    is_metres = amount.unit.name == "m"
    if is_metres and cm > _FARTHEST_CM and amount.end == amount.digits_end + 1:
        return ColumnRole.NONE
    follows_a_field = previous is not None and previous.role is ColumnRole.FIELD
    if is_metres and (follows_a_field or re.search(r"measur|test (site|dist)|chamber|dbuv", words)):
        return ColumnRole.FIELD_DISTANCE
    if is_metres and re.search("dbuv", statement):
        return ColumnRole.FIELD_DISTANCE
    if re.search(_SIZE, words) or re.match(
        r"\s*(long|wide|high|tall|in diam|cable|dish|\w+-band)", amount.tail
    ):
        return ColumnRole.NONE
    if is_metres and not re.search(_PLACES_A_PERSON, amount.lead[-60:] + amount.tail[:20]):
        return ColumnRole.NONE  # it may be part of a name or of an address
    if amount.formula or re.search(_SOLVED, words[-60:]) or _is_solved_for(amount):
        return ColumnRole.MIN_DISTANCE
    return _of_a_separation(amount)


def _of_a_separation(amount: Amount) -> ColumnRole:
    """Tell the product's separation from the lengths in a quoted rule or formula."""
    words, statement, cm = amount.words, amount.statement.text[:600], amount.linear()
    if re.search(r"erp ?$|/ ?$", words):
        return ColumnRole.NONE  # as in ERP20cm and d/20 cm
    is_bound = re.search(BOUND, words) or re.match(r"\s*(to|and|-) ?(40 ?cm|400 ?mm)", amount.tail)
    if round(cm, 3) in _RULE_CM and (is_bound or re.search(r"(to|and|-)\s*$", words)):
        amount.is_last_resort = True
        return ColumnRole.DISTANCE if cm == units.MOBILE_CM else ColumnRole.NONE
    if cm > units.CONTACT_CM and re.search(
        r"([<≤]|(?<!no )(?<!not )(?<!be )less than)[\s=]*$", words
    ):
        return ColumnRole.NONE  # a person may come closer than that
    is_usual = cm in (units.CONTACT_CM, units.MOBILE_CM)
    amount.is_last_resort = is_usual and bool(re.search(CONDITION, statement))
    return ColumnRole.DISTANCE


def _is_solved_for(amount: Amount) -> bool:
    """Say whether it is like "R = 56 cm", after a formula for R."""
    symbol = re.search(r"\b([rd]\w{0,8})\s*=\s*$", amount.words)
    earlier = amount.statement.previous.text[-200:] if amount.statement.previous else ""
    root = r"\s*=[^=]*(√|sqrt|\)\s*\^?\(?(1/2|0[.,]5))"
    return bool(symbol and re.search(rf"\b{symbol[1]}{root}", f"{earlier} {amount.lead}"))
