"""Decides what each amount is. Its unit gives the kind, and the words around it give the role."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise

from ..roles import ColumnRole
from .amounts import DBI, DBM, FACTOR, NO_UNIT, Amount
from .cues import AT_MOST, BOUND, CONDITION, POWER_WORDS, TEST_LIMITS, last_position
from .decibel_roles import role_of_a_percentage, role_of_a_spread, role_of_decibels
from .length_roles import role_of_a_length
from .operands import name_the_operands, role_in_a_formula
from .power_roles import role_of_a_power

# Where the rules' tables and formulas start and end. An exhibit quotes them.
_RULE_MHZ = {
    0.003,
    0.1,
    0.3,
    1.34,
    3,
    10,
    20,
    30,
    48,
    100,
    300,
    400,
    1500,
    2000,
    6000,
    10_000,
    15_000,
    100_000,
    150_000,
    300_000,
}
_WIDEST_BAND = 3  # of a product, as the ratio of its ends
_MOST_IN_A_RULE = 40  # numbers in one sentence
_WIDTHS_MHZ = (5, 10, 20, 40, 80, 160)  # of channels
_PLUS_OR_MINUS = r"±|\+ ?/? ?-|plus (?:or |/ ?)minus"
_NO_CHANNEL = (
    r"width|bw\b|spacing|step|offset|\brate\b|clock|deviat|\brx\b|receiv|downlink"
    r"|channel separation"
)
_CRYSTAL = r"crystal|oscillator"
_NUMBERS_A_THING = r"(\b(antenna|ant|chain|port|channel|ch|mode|band|no|class|table)\.?|#) ?$"
_BAND = r"(?<![\d.,])(\d{1,4}(?:\.\d{1,4})?) ?(g|m(?=hz))(?:hz)?\b"
_LIMIT = r"limit|allow|permi[st]|exposed to|against|reference level|requirement|f ?/ ?(1500|300)"
# Between a value and the same in another unit.
_RESTATES = re.compile(
    r"[\s,(\[=/:;]*(e\.?i?\.?r\.?p\.?|peak|max\w*\.?)?[\s,(\[=]*"
    r"(or( about)?|i\.e\.|that is|which is|equal(s| to)|->|→)?[\s,(]*(x|(a )?(factor"
    r"|ratio)( of)?)?\s*"
)


def give_roles(amounts: Sequence[Amount]) -> None:
    _give_roles_by_statement(amounts)
    field: Amount | None = None
    for each in amounts:
        field = each if each.role is ColumnRole.FIELD else field
        # A measured field strength may be repeated in V/m, which is then no result on exposure.
        if field and each.role is ColumnRole.E_FIELD:
            if each.statement is field.statement or each.fits(field.linear() ** 0.5 / 1e6, 1.01):
                each.role = ColumnRole.NONE


def _give_roles_by_statement(amounts: Sequence[Amount]) -> None:
    for _, group in groupby(amounts, lambda each: each.statement):
        own = list(group)
        _share_units(own)
        is_the_rule = any(_is_a_bound_of_the_rule(each, own) for each in own)
        previous: Amount | None = None
        for amount in own:
            amount.words = _words_before(amount, previous)
            if amount.is_operand or (is_the_rule and not _is_the_product_s(amount, previous)):
                continue
            if amount.formula:
                name_the_operands(amount)
            if previous and _restates(amount, previous):
                amount.role, amount.repeats = previous.role, previous
                amount.is_last_resort = previous.is_last_resort
            elif not amount.role:
                amount.role = _role(amount, previous)
            if amount.unit.kind or amount.role:
                previous = amount
        for operand in (each for each in own if each.is_operand and not each.role):
            operand.role = ColumnRole.NONE if is_the_rule else role_in_a_formula(operand)


def is_conditional(amount: Amount) -> bool:
    return bool(re.search(rf"{CONDITION}|still|could", amount.lead))


def band_of(gain: Amount) -> float | None:
    """Give the frequency in MHz that a gain is stated for."""
    before = list(re.finditer(_BAND, gain.lead.rpartition("dbi")[2]))
    after = re.match(rf" ?(?:\(|@|at|for|in)(?: the)? ?{_BAND}", gain.tail)
    is_the_last_gain_s = re.search(rf"dbi ?(?:\(|@|at|for|in)(?: the)? ?{_BAND}\D*$", gain.lead)
    found = after or (before[-1] if before and not is_the_last_gain_s else None)
    return found and float(found[1]) * (1000 if found[2] == "g" else 1)


def _between(first: Amount, second: Amount) -> str:
    start = first.statement.start
    return first.statement.text[first.end - start : second.start - start]


def _share_units(amounts: list[Amount]) -> None:
    """Give a number the unit of its neighbour, as in "2402-2480 MHz" or "8 ± 1 dBm"."""
    for first, second in reversed(list(pairwise(amounts))):
        between = _between(first, second).strip()
        if first.is_operand and first.has_label_unit:
            first.unit = NO_UNIT
        elif (
            re.fullmatch(_PLUS_OR_MINUS, between)
            and not first.unit.kind
            and second.unit.is_decibels
        ):
            first.unit = DBM
        elif re.fullmatch(r"[-~,/]|to|and|or", between) and not (
            first.is_operand or second.is_operand
        ):
            if not first.unit.kind and second.unit.kind in ("frequency", "power", "length", "gain"):
                is_a_name = re.search(_NUMBERS_A_THING, first.lead) and first.half_step == 0.5
                first.unit = NO_UNIT if is_a_name and between != "-" else second.unit
            elif first.has_label_unit and not second.unit.kind:
                second.unit = first.unit


def _is_a_bound_of_the_rule(amount: Amount, statement: list[Amount]) -> bool:
    if amount.unit.kind != "frequency" or round(amount.linear(), 3) not in _RULE_MHZ:
        return False
    for low, high in pairwise(statement[:_MOST_IN_A_RULE]):
        is_its_range = amount in (low, high) and low.unit.kind == high.unit.kind
        if is_its_range and _between(low, high).strip() in ("-", "~", "to", "and"):
            is_wide = high.linear() > _WIDEST_BAND * low.linear()
            return is_wide or all(round(each.linear(), 3) in _RULE_MHZ for each in (low, high))
    is_in_a_range = re.search(r"\d ?([kmg]hz)?\s*([-~]|to|and)\s*$", amount.lead) or re.match(
        r"\s*([-~<≤]|to\b|and\b)", amount.tail
    )
    return bool(is_in_a_range or re.search(BOUND, amount.lead))


def _is_the_product_s(amount: Amount, previous: Amount | None) -> bool:
    """Say whether a sentence that quotes a rule has gone on to the product's own figure."""
    is_a_power = amount.unit is DBM and re.search(POWER_WORDS, amount.words)
    is_a_channel = amount.unit.kind == "frequency" and round(amount.linear(), 3) not in _RULE_MHZ
    is_a_channel &= bool(re.search(r"(\bat|\bis|[(=:]) ?$", amount.words))
    is_stated = (is_a_power or is_a_channel or amount.unit is DBI) and not re.search(
        BOUND, amount.words
    )
    return bool(amount.formula or is_stated or (previous and _restates(amount, previous)))


def _words_before(amount: Amount, previous: Amount | None) -> str:
    start = amount.formula.start if amount.formula else amount.start
    floor = max(previous.end if previous else amount.statement.start, start - 200)
    offset = amount.statement.start
    return amount.statement.text[max(floor - offset, 0) : max(start - offset, 0)]


def _restates(amount: Amount, previous: Amount) -> bool:
    if amount.formula or not previous.role or not _RESTATES.fullmatch(amount.words[:40]):
        return False
    if not amount.unit.kind and previous.unit.kind == "gain" and previous.unit.is_decibels:
        amount.unit = FACTOR if amount.words.strip(" \t\n,") else NO_UNIT
    kinds = {amount.unit.kind, previous.unit.kind}
    is_alike = len(kinds) == 1 or (kinds == {"", "%"} and previous.role is ColumnRole.DUTY)
    return is_alike and amount.unit != previous.unit


def _role(amount: Amount, previous: Amount | None) -> ColumnRole:
    words = amount.words
    is_upper = re.search(r"\+ ?$", words) and re.match(r" ?[/,] ?-", amount.tail)
    if is_upper or re.search(rf"({_PLUS_OR_MINUS})\s*$|-[\d.]+( ?db)? ?/ ?\+ ?$", amount.lead):
        return role_of_a_spread(amount, previous)
    if amount.shown < 0 and (
        amount.lead.rstrip().endswith("/") or re.match(r" ?/ ?\+", amount.tail)
    ):
        if amount.unit.kind in ("db", "%"):
            return ColumnRole.NONE  # the lower side of a tolerance
    match amount.unit.kind:
        case "power":
            return role_of_a_power(amount, previous)
        case "length":
            return role_of_a_length(amount, previous)
        case "db":
            return role_of_decibels(amount)
        case "gain":
            is_a_result = re.search(
                rf"allow|permi[st]|still|could|limit|{CONDITION}|exceed|[>≥]", words
            )
            return ColumnRole.OTHER_RESULT if is_a_result else ColumnRole.GAIN
        case "frequency":
            return _of_a_frequency(amount)
        case "field":
            return ColumnRole.NONE if re.search("limit", words) else ColumnRole.FIELD
        case "density":
            return ColumnRole.LIMIT if _is_a_limit(amount, previous) else ColumnRole.DENSITY
        case "e_field":
            return ColumnRole.E_LIMIT if _is_a_limit(amount, previous) else ColumnRole.E_FIELD
        case "%":
            return role_of_a_percentage(amount)
        case "":
            return _of_a_bare_number(amount, previous)
    return ColumnRole.NONE


def _of_a_frequency(amount: Amount) -> ColumnRole:
    words = amount.words[-40:]
    may_be_a_width = amount.half_step == 0.5 and amount.linear() in _WIDTHS_MHZ
    amount.is_last_resort = may_be_a_width or bool(re.search(_CRYSTAL, words))
    if re.search(_NO_CHANNEL, words) or re.match(r"\W*(band ?width|bw|spacing)", amount.tail):
        return ColumnRole.NONE
    return ColumnRole.FREQUENCY


def _is_a_limit(amount: Amount, previous: Amount | None) -> bool:
    words = amount.words
    if re.search(rf"({AT_MOST})[\s=]*$", words) or re.match(r" ?\(?(limit|f ?/)", amount.tail):
        return True
    limit, result = (
        last_position(_LIMIT, words),
        last_position(r"calculated|obtain|result|we get|\bgives", words),
    )
    if limit < 0 and result < 0 and not re.search(r"density|field|\b[se]\d? ?=", words):
        follows_a_limit = previous is not None and previous.role in (
            ColumnRole.LIMIT,
            ColumnRole.E_LIMIT,
        )
        return follows_a_limit or last_position(_LIMIT, amount.lead) > last_position(
            "density|field", amount.lead
        )
    return limit > result


def _of_a_bare_number(amount: Amount, previous: Amount | None) -> ColumnRole:
    words, tail = amount.words[-60:], amount.tail
    if previous and previous.role is ColumnRole.TEST_VALUE and amount.shown in TEST_LIMITS:
        return ColumnRole.TEST_LIMIT
    is_alone = not re.match(r" ?[-a-z/(]?[a-z\d]", tail) or re.match(
        r" (or|as|for|and|so|which)\b", tail
    )
    is_labelled = re.search(r"([=:]|\bof|\bis)\s*$", words) and is_alone
    if re.search(r"duty|\bdc ?=", words) and "where" not in words:
        if fraction := re.match(r" ?[/:] ?(\d{1,3})\b(?![.,]\d)", tail):
            amount.shown, amount.half_step = amount.shown / max(int(fraction[1]), 1), 0.0005
        return (
            ColumnRole.DUTY
            if (is_labelled or fraction or amount.formula) and 0 < amount.shown <= 1
            else ColumnRole.NONE
        )
    if is_labelled and re.search(
        r"\bg\w? ?=\s*$|(numeric|linear)( gain[a-z ]{0,16})?[^=:,;\n]{0,12}[=:]?\s*$"
        r"|(ratio|gain) of\s*$",
        words,
    ):
        amount.unit = FACTOR
        return ColumnRole.GAIN
    is_compared = re.match(
        rf"[\s,]*([a-z ]{{0,24}}({AT_MOST})( or equal to)?)?[\s=]*(3([.,]0+)?"
        rf"|7[.,]5)(?![\d.,]*\d| ?[a-z]{{1,2}}\b)",
        tail,
    )
    return (
        ColumnRole.TEST_VALUE
        if is_compared and amount.half_step < 0.5 and not tail[0].isdigit()
        else ColumnRole.NONE
    )
