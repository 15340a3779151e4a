"""Splits a text into passages, each of which is about one transmitter or channel."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby

from ...engine import units
from ..grid import Line, Place, too_large
from ..roles import FAR_FIELD, ColumnRole
from ..tables import NO_TABLE, SheetTable
from ..technologies import technologies_in
from .amounts import Amount, amounts_in, lowered
from .arithmetic import find_formulas
from .cues import CONDUCTED_POWERS, NUMBERED_RADIO, RADIATED_POWERS
from .flow import Flow
from .meanings import band_of, give_roles, is_conditional

LEVELS = (*CONDUCTED_POWERS, *RADIATED_POWERS, ColumnRole.FIELD)
CONCLUSIONS = (
    ColumnRole.DENSITY,
    ColumnRole.E_FIELD,
    ColumnRole.TEST_VALUE,
    ColumnRole.THRESHOLD,
    ColumnRole.MIN_DISTANCE,
)

# A passage that states none of its own takes these from the others.
_SHARED = (ColumnRole.GAIN, ColumnRole.DISTANCE, ColumnRole.FREQUENCY, ColumnRole.FIELD_DISTANCE)
_NEXT_VALUE = re.compile(r"(±[\d.,]+)?[ \t]+-?\d[\d.,±]*\s")
_SAME_BAND = 1.25
_MOST_AMOUNTS = 400  # of one passage
_MOST_PASSAGES = 200


@dataclass(eq=False)
class Passage:
    flow: Flow
    amounts: list[Amount] = field(default_factory=list)
    shared: list[Amount] = field(default_factory=list)  # from the other passages
    technology: str = ""
    is_beside_tables: bool = False  # so a result may follow from their rows
    table: SheetTable = NO_TABLE  # of its inputs

    def having(self, *roles: ColumnRole) -> list[Amount]:
        """Give its own amounts of these roles, those of last resort only if there is no other."""
        found = [each for each in (*self.amounts, *self.shared) if each.role in roles]
        return [each for each in found if not each.is_last_resort] or found

    def stated(self, *roles: ColumnRole) -> list[Amount]:
        """Give those that the text states. Failing that, give those that a formula takes."""
        found = self.having(*roles)
        return [each for each in found if not each.is_operand] or found

    def place(self, amount: Amount) -> Place:
        return self.flow.place(amount.start, amount.digits_end)

    @property
    def is_concluded(self) -> bool:
        roles = [each.role for each in self.amounts]
        first = next((index for index, role in enumerate(roles) if role in LEVELS), len(roles))
        return any(role in CONCLUSIONS for role in roles[first:])


def passages_in(lines: Sequence[Line]) -> list[Passage]:
    """Give the passages that state a power or a field strength."""
    flow = Flow(lines)
    amounts = amounts_in(flow.text)
    find_formulas(lowered(flow.text), amounts)
    give_roles(amounts)
    if any(map(_starts_a_row, amounts)):
        return []
    passages = _parted(flow, [each for each in amounts if each.role])
    if not any(each.role in LEVELS and not _is_a_bound(each, passages) for each in amounts):
        return []
    for passage in passages:
        _take_a_declared_distance(passage)
        _take_a_permitted_gain(passage)
    _give_gains_to_their_radios(passages)
    _share_a_common_tolerance(passages)
    for index, passage in enumerate(passages):
        others = [*passages[:1], *reversed(passages[:index]), *passages[index + 1 :]]
        for role in _SHARED:
            if not any(not each.is_last_resort for each in passage.having(role)):
                passage.shared += _from_others(role, passage, others)
    return passages


def _starts_a_row(amount: Amount) -> bool:
    """Say whether a label has several values, and so is a table's line and no sentence."""
    is_an_input = amount.role in (*LEVELS, *_SHARED)
    return is_an_input and amount.has_label_unit and bool(_NEXT_VALUE.match(amount.tail))


def _take_a_declared_distance(passage: Passage) -> None:
    """Take a round "safety distance" as the separation, if a density is worked out at it."""
    has_own = any(not each.is_last_resort for each in passage.having(ColumnRole.DISTANCE))
    if passage.having(*FAR_FIELD) and not has_own:
        for each in passage.having(ColumnRole.MIN_DISTANCE):
            if each.linear() >= units.MOBILE_CM and not each.linear() % 5 and not each.formula:
                each.role = ColumnRole.DISTANCE


def _take_a_permitted_gain(passage: Passage) -> None:
    """Take the highest permitted gain as an input, if it stands before the density."""
    for result in passage.having(*FAR_FIELD, ColumnRole.MIN_DISTANCE)[-1:]:
        for each in passage.having(ColumnRole.OTHER_RESULT):
            if each.start < result.start and not (each.formula or is_conditional(each)):
                each.role = ColumnRole.GAIN


def _give_gains_to_their_radios(passages: list[Passage]) -> None:
    """Move each gain in a list of antennas to the passages of its technology or band."""
    gains = [(each, gain) for each in passages for gain in each.having(ColumnRole.GAIN)]
    with_a_power = {level.statement for each in passages for level in each.having(*LEVELS)}
    for passage, gain in (pair for pair in gains if pair[1].statement not in with_a_power):
        owners = _owners_of(gain.repeats or gain, passages)
        if owners and passage not in owners:
            passage.amounts.remove(gain)
            owners[0].amounts = sorted([*owners[0].amounts, gain], key=lambda each: each.start)
        for owner in owners:
            if gain not in owner.amounts:
                owner.shared.append(gain)


def _owners_of(gain: Amount, passages: list[Passage]) -> list[Passage]:
    """Find the passages of the technology or band that the gain's words name, if they name one."""
    named, mhz = technologies_in(gain.words), band_of(gain)
    if not named and not mhz:
        return []
    return [
        each
        for each in passages
        if (not named or each.technology in named)
        and (not mhz or any(is_same_band(mhz, own) for own in _channels(each.amounts)))
    ]


def _share_a_common_tolerance(passages: list[Passage]) -> None:
    """Give every transmitter a tolerance that stands before all the powers, or after them."""
    levels = [level for each in passages for level in each.having(*LEVELS)]
    common = [
        each
        for passage in passages
        for each in passage.having(ColumnRole.TOLERANCE)
        if not levels[0].statement.start <= each.statement.start <= levels[-1].statement.start
        and not technologies_in(each.lead)
    ]
    for passage in passages:
        passage.shared += [] if passage.having(ColumnRole.TOLERANCE) else common


def _channels(amounts: Sequence[Amount]) -> list[float]:
    """Give the frequencies in MHz, without those that only say which band a gain is for."""
    of_gains = {each.statement for each in amounts if each.role is ColumnRole.GAIN}
    of_gains -= {each.statement for each in amounts if each.role in LEVELS}
    found = [each for each in amounts if each.role is ColumnRole.FREQUENCY and each.shown > 0]
    found = [each for each in found if not each.is_last_resort]
    return [each.linear() for each in [e for e in found if e.statement not in of_gains] or found]


def is_same_band(one_mhz: float, other_mhz: float) -> bool:
    return one_mhz < other_mhz * _SAME_BAND and other_mhz < one_mhz * _SAME_BAND


def _is_a_bound(amount: Amount, passages: list[Passage]) -> bool:
    return amount.is_last_resort and not passages[0].having(ColumnRole.FREQUENCY)


def _from_others(role: ColumnRole, passage: Passage, others: list[Passage]) -> list[Amount]:
    """Take what a passage lacks from the other passages.

    A frequency serves only the same technology, since a wrong one may give a higher limit.
    """
    for other in others:
        found = [each for each in other.amounts if each.role is role and not each.is_last_resort]
        if found and (role is not ColumnRole.FREQUENCY or other.technology == passage.technology):
            return found
    return []


def _parted(flow: Flow, amounts: list[Amount]) -> list[Passage]:
    passages = [Passage(flow)]
    waiting: list[Amount] = []  # since the last power or result, so perhaps the next passage's
    for _, group in groupby(amounts, lambda each: each.statement):
        for clause in _clauses(list(group)):
            levels = [e for e in clause if e.role in LEVELS and not e.is_last_resort]
            passage = passages[-1]
            if not levels and (earlier := _named_again(clause, passages[:-1])):
                _extend(earlier, clause)
                continue
            technology = _technology(flow, levels[0], passage) if levels else ""
            if levels and _starts_another(passage, [*waiting, *clause], levels, technology):
                own = _closing(passage, waiting, technology)
                _extend(passage, waiting[:own])
                del waiting[:own]
                passages.append(passage := Passage(flow))
            passage.technology = passage.technology or technology
            waiting += clause
            if levels or any(
                each.role in (*CONCLUSIONS, ColumnRole.LIMIT) for each in clause if passage.amounts
            ):
                if levels or not passage.is_concluded or _adds_no_input(waiting):
                    _extend(passage, waiting)
                    waiting = []
            if len(passages) > _MOST_PASSAGES:
                raise too_large("rows")
    _extend(passages[-1], waiting)
    return passages


def _closing(passage: Passage, waiting: list[Amount], coming: str) -> int:
    """Count the inputs after a power that complete its passage, and do not open the next."""
    had = {each.role for each in passage.amounts if not each.is_last_resort}
    for index, amount in enumerate(waiting):
        before = passage.flow.text[passage.amounts[-1].end : amount.start][-400:]
        is_announced = coming != passage.technology and coming in technologies_in(before)
        if passage.is_concluded or amount.role in had or is_announced:
            return index
    return len(waiting)


def _named_again(clause: list[Amount], passages: list[Passage]) -> Passage | None:
    """Find the earlier transmitter that a line like "For Bluetooth, S = …" is about."""
    named = technologies_in(clause[0].words)
    found = [each for each in passages if [each.technology] == named and not each.is_concluded]
    return found[0] if len(found) == 1 else None


def _adds_no_input(amounts: list[Amount]) -> bool:
    """Tell a passage's last results from the frequency and limit that open the next one."""
    has_result = any(each.role in CONCLUSIONS for each in amounts)
    return has_result or not any(each.role is ColumnRole.FREQUENCY for each in amounts)


def _extend(passage: Passage, amounts: list[Amount]) -> None:
    passage.amounts += amounts
    if len(passage.amounts) > _MOST_AMOUNTS:
        raise too_large("rows")


def _clauses(amounts: list[Amount]) -> list[list[Amount]]:
    """Part a statement like "BLE: 4 dBm; Wi-Fi: 18 dBm" before each technology or band."""
    channels = _channels(amounts)
    has_bands = channels and not is_same_band(min(channels), max(channels))
    opening = next((e.role for e in amounts if e.role in (*LEVELS, ColumnRole.FREQUENCY)), None)
    clauses = [[amounts[0]]]
    for amount in amounts[1:]:
        roles = {each.role for each in clauses[-1][-_MOST_AMOUNTS:]}
        is_next_band = has_bands and amount.role is opening and ColumnRole.FREQUENCY in roles
        is_next = (is_next_band and not amount.repeats) or technologies_in(amount.words)
        if is_next and roles.intersection(LEVELS):
            clauses.append([])
        clauses[-1].append(amount)
    return clauses


def _technology(flow: Flow, level: Amount, passage: Passage) -> str:
    """Find the last one that is named before a power, and after the power or result before it."""
    settled = [each for each in passage.amounts if each.role in (*LEVELS, *CONCLUSIONS)]
    start = max(settled[-1].end if settled else 0, level.start - 400)
    for words in reversed(re.split(r"[\n;]", flow.text[start : level.start])):
        numbered = re.findall(NUMBERED_RADIO, words)
        if named := technologies_in(words) or numbered:
            return named[0] if len(named) == 1 else ""
    return ""


def _starts_another(
    passage: Passage, coming: list[Amount], levels: list[Amount], technology: str
) -> bool:
    """Say whether the coming amounts, with these powers, are another transmitter's or channel's."""
    known = [each for each in passage.amounts if each.role in LEVELS and not each.is_last_resort]
    if not known:
        return False
    own = _channels(passage.amounts)
    new = _channels([each for each in coming if not each.is_operand])
    if _are_other_bands(own, new) or (technology and passage.technology not in ("", technology)):
        return True
    is_other_channel = new and not set(new) <= set(own)
    if is_other_channel and _is_whole(known[0], passage.amounts) and _is_whole(levels[0], coming):
        return True
    is_only_taken = all(each.is_operand for each in known) and not levels[0].is_operand
    if not passage.is_concluded or is_only_taken:
        return False
    return bool(is_other_channel) or not _goes_on_from(levels[0], known)


def _are_other_bands(own: Sequence[float], new: Sequence[float]) -> bool:
    return bool(own and new) and not any(is_same_band(a, b) for a in own for b in new)


def _goes_on_from(level: Amount, known: list[Amount]) -> bool:
    return any(_is_same(level, each) for each in known) or _follows_from(level, known)


def _is_whole(level: Amount, amounts: list[Amount]) -> bool:
    """Say whether a power has its own frequency and gain in its statement."""
    roles = {each.role for each in amounts if each.statement is level.statement}
    return roles >= {ColumnRole.FREQUENCY, ColumnRole.GAIN}


def _is_same(one: Amount, other: Amount) -> bool:
    is_alike = one.unit.kind == other.unit.kind
    return is_alike and (
        one.fits(other.linear(), other.room * 1.01) or other.fits(one.linear(), 1.01)
    )


def _follows_from(level: Amount, known: list[Amount]) -> bool:
    """Say whether this is another kind of power of the transmitter whose result was given."""
    return level.role is not ColumnRole.POWER and level.role not in {
        each.role for each in known[:1]
    }
