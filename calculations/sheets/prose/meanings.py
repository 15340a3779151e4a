"""What each amount is. Its unit gives the kind, and the words around it give the role."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise

from ...engine import units
from ...engine.rules import kdb_447498
from ..roles import ColumnRole
from .amounts import DBI, DBM, FACTOR, GHZ, MM, MW, NO_UNIT, Amount, Unit

TEST_LIMITS = [each.threshold for each in kdb_447498.TISSUES.values()]
CONDUCTED_POWERS = (ColumnRole.POWER, ColumnRole.AVERAGED_POWER)
RADIATED_POWERS = (ColumnRole.EIRP, ColumnRole.ERP)
OLD_THRESHOLD = r"\b60 ?/ ?(f|\d)"  # in mW, from before KDB 447498 v05
NUMBERED_RADIO = r"\b(?:Radio|Module|Transmitter) ?#?[1-9A-D]\b(?![.,]\d)"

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
# No radio transmits at these in GHz, so in the formula they are a root that was worked out.
_ROOTS_OF_2_4_GHZ = (1.54, 1.58)
_WIDEST_BAND = 3  # of a product, as the ratio of its ends
_MOST_IN_A_RULE = 40  # numbers in one sentence
_PART_15_MW = 1000
_WIDTHS_MHZ = (5, 10, 20, 40, 80, 160)  # of channels
_FARTHEST_CM = 30_000  # beyond it, "433M" is a band
_RULE_CM = {5, units.MOBILE_CM, 40}
_AT_MOST = (
    r"[<≤]|(less|lower|smaller|closer) than|\bunder\b|\bbelow\b|within|not (exceed|above|pass)"
)
_BOUND = (
    rf"({_AT_MOST}|[>≥]|(greater|more|farther|larger) than|above|beyond|up to|equal to"
    rf"|exceeds?)[\s=]*$"
)
_CONDITION = r"\b(if|when|where|unless|defined|in case|may be used|count as|is applied)\b"
_THRESHOLD = (
    r"thresh|\bp ?_?th\b|\berp ?(th\b|20)|limit(?!ed)|allow(?!ing|ance added)|permit|permiss"
    rf"|(exempt|exclu)\w* (power )?level|exempts|0[.,]6834|{OLD_THRESHOLD}"
)
_OF_THE_PRODUCT = (
    r"conducted|output|tune|measured|nominal|rated|declared|target|\beut\b|produc(?!ts?\b)|deliver"
)
_POWER_WORDS = rf"{_OF_THE_PRODUCT}|power|transmit|\bp\w{{0,4}} ?[=:]|\bsends?\b"
_EIRP = r"\be\.? ?i\.? ?r\.? ?p|(?<!effective\s)radiated"
_ERP = r"\be\.? ?r\.? ?p\b|effective\sradiated"
_TUNE_UP_LIMIT = r"(?<=tune.up)( power)? limit|(?<=tuneup) limit|upper limit"
_OTHER_EMISSION = r"sensitiv|spurious|harmonic|spectral"
_ELECTRICAL = r"consum|supply|adapter|charg|\d ?v(ac|dc)?\b"
_APPLIANCE = r" ?(led|bulb|lamp|(loud)?speaker|audio|motor|heater|(wireless )?charg)"
_OF_THE_RADIO = r"\brf\b|conducted|transmit|radiated|\be\.?i?\.?r\.?p"
_TOLERANCE = r"toler|tune|variation|spread"
_PLUS_OR_MINUS = r"±|\+ ?/? ?-|plus (?:or |/ ?)minus"
_NO_CHANNEL = (
    r"width|bw\b|spacing|step|offset|\brate\b|clock|deviat|\brx\b|receiv|downlink"
    r"|channel separation"
)
_CRYSTAL = r"crystal|oscillator"
_HOLDS_THE_GAIN = r"\bp ?[x*]? ?g ?=|(includ\w*|incl\.|plus)( the)?( antenna)? gain"
_AT_THE_LIMIT = r"would (have|need) to|to (reach|exceed) the limit"
_NUMBERS_A_THING = r"(\b(antenna|ant|chain|port|channel|ch|mode|band|no|class|table)\.?|#) ?$"
_PLACES_A_PERSON = r"distan|separat|\bat\b|away|from|\b[rd]\w{0,4}\b|radius|range|keep|@"
_BAND = r"(?<![\d.,])(\d{1,4}(?:\.\d{1,4})?) ?(g|m(?=hz))(?:hz)?\b"
_PART_15 = r"\b15\.(247|407)"
_NO_CREDIT = r"no credit|\bnot (\w+ )?(taken|applied|used|considered)|ignor|disregard|without"
_LIMIT = r"limit|allow|permi[st]|exposed to|against|reference level|requirement|f ?/ ?(1500|300)"
_SOLVED = (
    r"safe|calculated|(complian\w*|mpe) (distance|boundary)|falls to|(reached|met) (at|in)"
    r"|solving for [rd]\b|keep.out|(public|occupational) range"
)
_SIZE = (
    r"diameter|wavelength|λ|length|size|dimension|width|height|thick|cable|zone|region"
    r"|detect|(radio|wireless|operating|transmission) range|range of"
    r"|between (the )?(\w+ )?antennas"
)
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
                _name_the_operands(amount)
            if previous and _restates(amount, previous):
                amount.role, amount.repeats = previous.role, previous
                amount.is_last_resort = previous.is_last_resort
            elif not amount.role:
                amount.role = _role(amount, previous)
            if amount.unit.kind or amount.role:
                previous = amount
        for operand in (each for each in own if each.is_operand and not each.role):
            operand.role = ColumnRole.NONE if is_the_rule else _role_in_a_formula(operand)


def is_conditional(amount: Amount) -> bool:
    return bool(re.search(rf"{_CONDITION}|still|could", amount.lead))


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
    return bool(is_in_a_range or re.search(_BOUND, amount.lead))


def _is_the_product_s(amount: Amount, previous: Amount | None) -> bool:
    """A sentence that quotes a rule may go on to the product's channel and decibels."""
    is_a_power = amount.unit is DBM and re.search(_POWER_WORDS, amount.words)
    is_a_channel = amount.unit.kind == "frequency" and round(amount.linear(), 3) not in _RULE_MHZ
    is_a_channel &= bool(re.search(r"(\bat|\bis|[(=:]) ?$", amount.words))
    is_stated = (is_a_power or is_a_channel or amount.unit is DBI) and not re.search(
        _BOUND, amount.words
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
        return _of_a_spread(amount, previous)
    if amount.shown < 0 and (
        amount.lead.rstrip().endswith("/") or re.match(r" ?/ ?\+", amount.tail)
    ):
        if amount.unit.kind in ("db", "%"):
            return ColumnRole.NONE  # the lower side of a tolerance
    match amount.unit.kind:
        case "power":
            return _of_a_power(amount, previous)
        case "length":
            return _of_a_length(amount, previous)
        case "db":
            return _of_decibels(amount)
        case "gain":
            is_a_result = re.search(
                rf"allow|permi[st]|still|could|limit|{_CONDITION}|exceed|[>≥]", words
            )
            return ColumnRole.OTHER_RESULT if is_a_result else ColumnRole.GAIN
        case "frequency":
            is_other = re.search(_NO_CHANNEL, words[-40:])
            amount.is_last_resort = amount.half_step == 0.5 and amount.linear() in _WIDTHS_MHZ
            amount.is_last_resort |= bool(re.search(_CRYSTAL, words[-40:]))
            return (
                ColumnRole.NONE
                if is_other or re.match(r"\W*(band ?width|bw|spacing)", amount.tail)
                else ColumnRole.FREQUENCY
            )
        case "field":
            return ColumnRole.NONE if re.search("limit", words) else ColumnRole.FIELD
        case "density":
            return ColumnRole.LIMIT if _is_a_limit(amount, previous) else ColumnRole.DENSITY
        case "e_field":
            return ColumnRole.E_LIMIT if _is_a_limit(amount, previous) else ColumnRole.E_FIELD
        case "%":
            return _of_a_percentage(amount)
        case "":
            return _of_a_bare_number(amount, previous)
    return ColumnRole.NONE


def _of_a_spread(amount: Amount, previous: Amount | None) -> ColumnRole:
    """A tolerance is in decibels, or follows a power as a percentage or in its unit."""
    if "uncertain" in amount.words:
        return ColumnRole.NONE
    if amount.unit.is_decibels or (not amount.unit.kind and previous and previous.unit.is_decibels):
        return ColumnRole.TOLERANCE
    is_of_a_power = previous.unit.kind == "power" if previous else "power" in amount.lead
    is_fitting = is_of_a_power and amount.unit.kind in ("%", "power")
    return ColumnRole.TOLERANCE if is_fitting else ColumnRole.NONE


def _last(pattern: str, text: str) -> int:
    """Give the position of the last match, or -1."""
    return max((match.start() for match in re.finditer(pattern, text)), default=-1)


def _of_a_power(amount: Amount, previous: Amount | None) -> ColumnRole:
    words, lead = (re.sub(_TUNE_UP_LIMIT, "", each) for each in (amount.words, amount.lead))
    is_electrical = re.match(_APPLIANCE, amount.tail) or (
        _last(_ELECTRICAL, words) > _last(_OF_THE_RADIO, words)
    )
    if re.search(_OTHER_EMISSION, words) or (is_electrical and amount.unit.name == "W"):
        return ColumnRole.NONE
    if "consum" in words[-40:] or re.search(_AT_THE_LIMIT, lead):
        return ColumnRole.NONE
    is_a_maximum = re.search(r"(no|not)\s+(more|greater) than\s*$|up to\s*$", words)
    is_bound = re.search(_BOUND, words) and not (is_a_maximum and not re.search(_CONDITION, lead))
    is_promised = re.search(r"(tune|produc|toler).*(not|never) exceed\s*$", words)
    is_bound = is_bound and not is_promised
    follows_a_power = previous and previous.unit.kind == "power"
    if amount.formula and re.search(OLD_THRESHOLD, lead[-24:]):
        return ColumnRole.THRESHOLD
    if re.search(_THRESHOLD, words) and re.search(_PART_15, lead + amount.tail):
        if amount.fits(_PART_15_MW):
            return ColumnRole.THRESHOLD
    if _last(_THRESHOLD, words) > _last(_OF_THE_PRODUCT, words) or (is_bound and follows_a_power):
        return ColumnRole.THRESHOLD
    if re.match(r"\W*(limit|thresh)", amount.tail) and not re.match(r"\s*[<≤,.\n]", amount.tail):
        return ColumnRole.THRESHOLD
    if not re.search(rf"{_POWER_WORDS}|{_EIRP}|{_ERP}", lead):
        earlier = amount.statement.previous.text[-200:] if amount.statement.previous else ""
        points_back = re.search(r"\b(that|this) (comes|is|gives|means)", lead)
        if re.search(_THRESHOLD, lead + (earlier if points_back else "")):
            return ColumnRole.THRESHOLD
    # A bare "48W" may well be part of a model's name or of an address.
    is_unnamed = amount.unit.name == "W" and not re.search(
        rf"{_POWER_WORDS}|{_EIRP}|{_ERP}|antenna", lead + amount.tail
    )
    amount.is_last_resort = bool(
        is_bound or is_unnamed or re.match(r"\s*or (less|more|greater)", amount.tail)
    )
    # Its own words decide. If they name no kind of power, those before them in the statement do.
    named = re.match(
        rf"\W{{0,2}}({_EIRP}|{_ERP})(?![\w.]* ?([=:]|\([a-z]))", amount.tail.partition("\n")[0]
    )
    own = (
        named[0]
        if named
        else words
        if re.search(rf"{_POWER_WORDS}|{_EIRP}|{_ERP}", words)
        else lead
    )
    return _kind_of_power(amount, own)


def _kind_of_power(amount: Amount, words: str) -> ColumnRole:
    formula = amount.formula
    gains = [each for each in formula.operands if each.unit.kind == "gain"] if formula else []
    # In "ERP = EIRP − 2.15 dB = …", the name before the first equals sign is the one defined.
    subject = (
        words.partition("=")[0]
        if re.search(f"{_EIRP}|{_ERP}|conducted", words.partition("=")[0])
        else words
    )
    eirp, erp, conducted = (_last(each, subject) for each in (_EIRP, _ERP, "conducted"))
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


def _of_a_length(amount: Amount, previous: Amount | None) -> ColumnRole:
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
    if re.search(r"erp ?$|/ ?$", words):
        return ColumnRole.NONE  # as in ERP20cm and d/20 cm
    is_bound = re.search(_BOUND, words) or re.match(r"\s*(to|and|-) ?(40 ?cm|400 ?mm)", amount.tail)
    if round(cm, 3) in _RULE_CM and (is_bound or re.search(r"(to|and|-)\s*$", words)):
        amount.is_last_resort = True
        return ColumnRole.DISTANCE if cm == units.MOBILE_CM else ColumnRole.NONE
    if cm > units.CONTACT_CM and re.search(
        r"([<≤]|(?<!no )(?<!not )(?<!be )less than)[\s=]*$", words
    ):
        return ColumnRole.NONE  # a person may come closer than that
    is_usual = cm in (units.CONTACT_CM, units.MOBILE_CM)
    amount.is_last_resort = is_usual and bool(re.search(_CONDITION, statement))
    return ColumnRole.DISTANCE


def _is_solved_for(amount: Amount) -> bool:
    """Say whether it is like "R = 56 cm", after a formula for R."""
    symbol = re.search(r"\b([rd]\w{0,8})\s*=\s*$", amount.words)
    earlier = amount.statement.previous.text[-200:] if amount.statement.previous else ""
    root = r"\s*=[^=]*(√|sqrt|\)\s*\^?\(?(1/2|0[.,]5))"
    return bool(symbol and re.search(rf"\b{symbol[1]}{root}", f"{earlier} {amount.lead}"))


def _of_decibels(amount: Amount) -> ColumnRole:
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


def _is_a_limit(amount: Amount, previous: Amount | None) -> bool:
    words = amount.words
    if re.search(rf"({_AT_MOST})[\s=]*$", words) or re.match(r" ?\(?(limit|f ?/)", amount.tail):
        return True
    limit, result = _last(_LIMIT, words), _last(r"calculated|obtain|result|we get|\bgives", words)
    if limit < 0 and result < 0 and not re.search(r"density|field|\b[se]\d? ?=", words):
        follows_a_limit = previous is not None and previous.role in (
            ColumnRole.LIMIT,
            ColumnRole.E_LIMIT,
        )
        return follows_a_limit or _last(_LIMIT, amount.lead) > _last("density|field", amount.lead)
    return limit > result


def _of_a_percentage(amount: Amount) -> ColumnRole:
    words = amount.lead[-80:] + amount.tail[:24]
    if (
        re.search(r"duty|push.to.talk|\bptt\b|talk time|of the time", words)
        and 0 < amount.shown <= 100
    ):
        is_not_taken = re.search(_NO_CREDIT, amount.lead + amount.tail)
        amount.is_last_resort = "duty" not in words or bool(
            is_not_taken or re.search(_CONDITION, amount.lead)
        )
        return ColumnRole.DUTY
    if re.search(_TOLERANCE, amount.words[-40:] + amount.tail[:16]) and not re.search(
        "freq|volt|limit", amount.words
    ):
        return ColumnRole.TOLERANCE
    return ColumnRole.RATIO if re.search("limit|ratio", words) else ColumnRole.NONE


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
        rf"[\s,]*([a-z ]{{0,24}}({_AT_MOST})( or equal to)?)?[\s=]*(3([.,]0+)?"
        rf"|7[.,]5)(?![\d.,]*\d| ?[a-z]{{1,2}}\b)",
        tail,
    )
    return (
        ColumnRole.TEST_VALUE
        if is_compared and amount.half_step < 0.5 and not tail[0].isdigit()
        else ColumnRole.NONE
    )


def _name_the_operands(result: Amount) -> None:
    """The two forms of KDB 447498's formula, and a sum in dB, tell what their numbers are."""
    if not (formula := result.formula):
        return
    pairs = zip(formula.operands, formula.exponents(), strict=True)
    entering = [(each, exponent) for each, exponent in pairs if each.shown != 1000]
    operands, shape = [each for each, _ in entering], [exponent for _, exponent in entering]
    if shape in ([1, -1, 0.5], [1, -1, 1]) and not result.unit.kind and operands[1].shown >= 1:
        result.role = ColumnRole.TEST_VALUE
        named = [
            (ColumnRole.POWER, MW),
            (ColumnRole.DISTANCE, MM),
            (ColumnRole.FREQUENCY if shape[2] == 0.5 else ColumnRole.NONE, GHZ),
        ]
    elif shape == [1, 1, -0.5] and operands[0].shown in TEST_LIMITS:
        result.role = ColumnRole.THRESHOLD
        result.unit = result.unit if result.unit.kind else MW
        named = [
            (ColumnRole.TEST_LIMIT, NO_UNIT),
            (ColumnRole.DISTANCE, MM),
            (ColumnRole.FREQUENCY, GHZ),
        ]
    else:
        if (
            result.unit is DBM
            and operands[1:]
            and operands[1].unit is DBI
            and not operands[0].unit.kind
        ):
            operands[0].unit = DBM
        return
    if shape[2] == 1 and _ROOTS_OF_2_4_GHZ[0] <= operands[2].shown <= _ROOTS_OF_2_4_GHZ[1]:
        named[2] = ColumnRole.FREQUENCY, Unit("√GHz", "frequency", 1000 * operands[2].shown)
    for operand, (role, unit) in zip(operands, named, strict=True):
        is_in_mhz = unit is GHZ and operand.shown > 100
        operand.role = role
        if role and not operand.unit.kind:
            operand.unit = unit._replace(name="MHz", scale=1) if is_in_mhz else unit


def _role_in_a_formula(operand: Amount) -> ColumnRole:
    if operand.unit.kind == "db":
        operand.words = operand.lead[-12:]
        is_added = operand.lead.rstrip().endswith("+") and operand.shown != units.DIPOLE_GAIN_DB
        role = _of_decibels(operand)
        return (
            ColumnRole.TOLERANCE
            if is_added and role is ColumnRole.ADDITION
            else ColumnRole.NONE
            if role is ColumnRole.ADDITION
            else role
        )
    if operand.unit.kind == "power":
        takes_off_dipole = re.match(r"\s*-\s*2[.,]1[45]", operand.tail)
        takes_off_gain = re.match(r"\s*-\s*[\d.,]+ ?dbi", operand.tail) and not re.search(
            _EIRP, operand.lead
        )
        return ColumnRole.EIRP if takes_off_dipole or takes_off_gain else ColumnRole.POWER
    kinds = {
        "gain": ColumnRole.GAIN,
        "length": ColumnRole.DISTANCE,
        "frequency": ColumnRole.FREQUENCY,
        "field": ColumnRole.FIELD,
    }
    return kinds.get(operand.unit.kind, ColumnRole.NONE)
