"""Decides from the words around a power whether it is a threshold, or which kind of input."""

import re

from ..roles import ColumnRole
from .amounts import Amount
from .cues import BOUND, CONDITION, EIRP, OF_THE_PRODUCT, OLD_THRESHOLD, POWER_WORDS, last_position

_PART_15_MW = 1000
_THRESHOLD = (
    r"thresh|\bp ?_?th\b|\berp ?(th\b|20)|limit(?!ed)|allow(?!ing|ance added)|permit|permiss"
    rf"|(exempt|exclu)\w* (power )?level|exempts|0[.,]6834|{OLD_THRESHOLD}"
)
_ERP = r"\be\.? ?r\.? ?p\b|effective\sradiated"
_ANY_POWER = rf"{POWER_WORDS}|{EIRP}|{_ERP}"
_TUNE_UP_LIMIT = r"(?<=tune.up)( power)? limit|(?<=tuneup) limit|upper limit"
_OTHER_EMISSION = r"sensitiv|spurious|harmonic|spectral"
_ELECTRICAL = r"consum|supply|adapter|charg|\d ?v(ac|dc)?\b"
_APPLIANCE = r" ?(led|bulb|lamp|(loud)?speaker|audio|motor|heater|(wireless )?charg)"
_OF_THE_RADIO = r"\brf\b|conducted|transmit|radiated|\be\.?i?\.?r\.?p"
_HOLDS_THE_GAIN = r"\bp ?[x*]? ?g ?=|(includ\w*|incl\.|plus)( the)?( antenna)? gain"
_AT_THE_LIMIT = r"would (have|need) to|to (reach|exceed) the limit"
_PART_15 = r"\b15\.(247|407)"


def role_of_a_power(amount: Amount, previous: Amount | None) -> ColumnRole:
    """Give the role of a power: none, a threshold, or a kind of the product's own power."""
    words, lead = (re.sub(_TUNE_UP_LIMIT, "", each) for each in (amount.words, amount.lead))
    if _is_of_something_else(amount, words, lead):
        return ColumnRole.NONE
    is_bound = _is_a_bound(words, lead)
    follows_a_power = previous and previous.unit.kind == "power"
    if (is_bound and follows_a_power) or _is_a_threshold(amount, words, lead):
        return ColumnRole.THRESHOLD
    # A bare "48W" may well be part of a model's name or of an address.
    is_unnamed = amount.unit.name == "W" and not re.search(
        rf"{_ANY_POWER}|antenna", lead + amount.tail
    )
    is_open_ended = re.match(r"\s*or (less|more|greater)", amount.tail)
    amount.is_last_resort = bool(is_bound or is_unnamed or is_open_ended)
    # Its own words decide. If they name no kind of power, those before them in the statement do.
    rest_of_line = amount.tail.partition("\n")[0]
    if named := re.match(rf"\W{{0,2}}({EIRP}|{_ERP})(?![\w.]* ?([=:]|\([a-z]))", rest_of_line):
        return _kind_of_power(amount, named[0])
    return _kind_of_power(amount, words if re.search(_ANY_POWER, words) else lead)


def _is_of_something_else(amount: Amount, words: str, lead: str) -> bool:
    """Say whether the power is a supply's, another emission's, or one that would reach a limit."""
    is_electrical = re.match(_APPLIANCE, amount.tail) or (
        last_position(_ELECTRICAL, words) > last_position(_OF_THE_RADIO, words)
    )
    if re.search(_OTHER_EMISSION, words) or (is_electrical and amount.unit.name == "W"):
        return True
    return "consum" in words[-40:] or bool(re.search(_AT_THE_LIMIT, lead))


def _is_a_bound(words: str, lead: str) -> bool:
    """Tell a rule's bound from the product's own maximum, as in "up to 10 mW"."""
    if not re.search(BOUND, words) or re.search(
        r"(tune|produc|toler).*(not|never) exceed\s*$", words
    ):
        return False
    is_a_maximum = re.search(r"(no|not)\s+(more|greater) than\s*$|up to\s*$", words)
    return not is_a_maximum or bool(re.search(CONDITION, lead))


def _is_a_threshold(amount: Amount, words: str, lead: str) -> bool:
    if amount.formula and re.search(OLD_THRESHOLD, lead[-24:]):
        return True
    if re.search(_THRESHOLD, words) and re.search(_PART_15, lead + amount.tail):
        if amount.fits(_PART_15_MW):
            return True
    if last_position(_THRESHOLD, words) > last_position(OF_THE_PRODUCT, words):
        return True
    if re.match(r"\W*(limit|thresh)", amount.tail) and not re.match(r"\s*[<≤,.\n]", amount.tail):
        return True
    if re.search(_ANY_POWER, lead):
        return False
    earlier = amount.statement.previous.text[-200:] if amount.statement.previous else ""
    points_back = re.search(r"\b(that|this) (comes|is|gives|means)", lead)
    return bool(re.search(_THRESHOLD, lead + (earlier if points_back else "")))


def _kind_of_power(amount: Amount, words: str) -> ColumnRole:
    formula = amount.formula
    gains = [each for each in formula.operands if each.unit.kind == "gain"] if formula else []
    # In "ERP = EIRP − 2.15 dB = …", the name before the first equals sign is the one defined.
    subject = (
        words.partition("=")[0]
        if re.search(f"{EIRP}|{_ERP}|conducted", words.partition("=")[0])
        else words
    )
    eirp, erp, conducted = (last_position(each, subject) for each in (EIRP, _ERP, "conducted"))
    if max(eirp, erp) > conducted:
        return ColumnRole.EIRP if eirp > erp else ColumnRole.ERP
    if re.search(_HOLDS_THE_GAIN, words):
        return ColumnRole.EIRP
    if formula and gains and not formula.is_subtracted(gains[0]) and gains[0].unit.is_decibels:
        return ColumnRole.EIRP
    return (
        ColumnRole.AVERAGED_POWER
        if re.search(r"(time|source|frame).{0,8}averag|averaged", words)
        else ColumnRole.POWER
    )
