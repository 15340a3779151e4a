"""Combinations that the groups leave out, and that would exceed the limit."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from .. import bands
from ..case import Case, Group, Member
from ..colocation import Candidates, assess_together
from ..results import GroupResult, RuleResult
from .doubt import Doubt, takes_duty_credit
from .duty_period import credited_rows
from .taking_turns import highest_in_turn

Transmitter = tuple[Member, Candidates]


def doubts(case: Case, result: RuleResult) -> Iterator[Doubt]:
    position = {id(each): index for index, each in enumerate(result.configurations)}
    alone, stated = _combinations(result)
    declared = set()
    whole = {member.radio: _by_wifi_band((member, rows)) for [(member, rows)] in alone}
    for transmitters in (*alone, *stated):
        parts = [_by_wifi_band(t) if t[0].bands else whole[t[0].radio] for t in transmitters]
        split = [each for each in parts if len(each) > 1]
        if split and (total := _too_high(case, result, [t for each in parts for t in each])):
            for of_radio in split:
                radio = of_radio[0][0].radio
                declared.add(radio)
                rows = frozenset(position[id(row)] for _, band in of_radio for row in band)
                yield Doubt(
                    "not-together", radio, rows, result.rule.id, total.greater_sum, (total.group,)
                )
    if case.simultaneous:
        everything = _all_at_once([*alone, *stated], declared)
        if total := _too_high(case, result, everything):
            worst = (*total.shares, *total.stimulation_shares)
            rows = frozenset(position[id(share.worst)] for share in worst)
            yield Doubt("not-together", "", rows, result.rule.id, total.greater_sum, (total.group,))


def left_open(case: Case, result: RuleResult, asked: Sequence[Doubt]) -> Iterator[Doubt]:
    """Pairings that are harmless at the stated duty cycles, where nobody is asked about those."""
    declared = {each.subject for each in asked if each.code == "not-together"}
    rows = [each.emission.configuration for each in result.configurations]
    if "" in declared or not any(map(takes_duty_credit, rows)):
        return
    at_full = credited_rows(result).difference(*(d.rows for d in asked if d.code == "duty-period"))
    in_turn = not any(each.code == "taking-turns" for each in asked)
    position = {id(each): index for index, each in enumerate(result.configurations)}
    alone, stated = _combinations(result)
    summed = [_rows(each) for each in stated]

    def highest(combinations: list[list[Transmitter]]) -> float | None:
        new = [each for each in combinations if len(each) > 1 and _rows(each) not in summed]
        also = [[[position[id(row)] for row in band] for _, band in each] for each in new]
        return highest_in_turn(case, result, at_full, also, in_turn=in_turn) if also else None

    widened, radios = [], defaultdict[str, list[list[Transmitter]]](list)
    for combination in (*alone, *stated):
        parts = [_split(each, declared) for each in combination]
        if split := {each[0][0].radio for each in parts if len(each) > 1}:
            widened.append([each for part in parts for each in part])
            for radio in split:
                radios[radio].append(widened[-1])
    if total := highest(widened):
        for radio, found in radios.items():
            own = frozenset(
                position[id(row)] for m, band in found[0] if m.radio == radio for row in band
            )
            groups = tuple(map(_group, found[1:] or found))
            yield Doubt("not-together", radio, own, result.rule.id, total, groups, with_duty=True)
        declared |= radios.keys()
    if case.simultaneous:
        everything = _all_at_once([*alone, *stated], declared)
        whole = {member.radio: _split((member, band), declared) for [(member, band)] in alone}
        ways = [everything, [each for found in whole.values() for each in found]]
        for combination in stated:  # a group can have more of one radio on than `whole` has
            if len(names := {member.radio for member, _ in combination}) < len(combination):
                ways.append([t for each in combination for t in _split(each, declared)])
                ways[-1] += [t for name, found in whole.items() if name not in names for t in found]
        if total := highest(ways):
            every, groups = frozenset(position.values()), (_group(everything),)
            yield Doubt("not-together", "", every, result.rule.id, total, groups, with_duty=True)


def _combinations(result: RuleResult) -> tuple[list[list[Transmitter]], list[list[Transmitter]]]:
    """Each radio alone, and the groups."""
    by_radio = defaultdict(list)
    for each in result.configurations:
        by_radio[each.emission.radio].append(each)
    return (
        [[(Member(radio=name), tuple(rows))] for name, rows in by_radio.items()],
        [[(s.member, s.candidates) for s in group.shares] for group in result.groups],
    )


def _split(transmitter: Transmitter, declared: Collection[str]) -> list[Transmitter]:
    return [transmitter] if transmitter[0].radio in declared else _by_wifi_band(transmitter)


def _group(transmitters: list[Transmitter]) -> Group:
    return Group.model_construct(members=[member for member, _ in transmitters])


def _by_wifi_band(transmitter: Transmitter) -> list[Transmitter]:
    """One for each Wi-Fi band. Its other rows can stand in for the first."""
    member, candidates = transmitter
    if len(candidates) < 2:
        return [transmitter]
    found = defaultdict(list)
    for each in candidates:
        row = each.emission.configuration
        found[bands.wifi_band(member.radio, row.label, *row.range_mhz)].append(each)
    others = found.pop("", [])
    if len(found) < 2:
        return [transmitter]
    found[min(found)] += others
    return [
        (
            Member(
                radio=member.radio,
                bands=list(dict.fromkeys(each.emission.configuration.band for each in rows)),
            ),
            tuple(rows),
        )
        for _, rows in sorted(found.items())
    ]


def _all_at_once(
    combinations: list[list[Transmitter]], declared: Collection[str]
) -> list[Transmitter]:
    """Every radio, on the most that it can have on at once."""
    ways: dict[str, list[list[Transmitter]]] = defaultdict(list)
    for combination in combinations:
        of_radio: dict[str, list[Transmitter]] = defaultdict(list)
        for each in combination:
            of_radio[each[0].radio] += _split(each, declared)
        for radio, transmitters in of_radio.items():
            ways[radio].append(transmitters)

    def weight(transmitters: list[Transmitter]) -> float:
        return sum(max(each.fraction or 0 for each in rows) for _, rows in transmitters)

    return [each for found in ways.values() for each in max(found, key=weight)]


def _too_high(
    case: Case, result: RuleResult, transmitters: list[Transmitter]
) -> GroupResult | None:
    if len(transmitters) < 2:
        return None
    rows = _rows(transmitters)
    if any(_rows([(s.member, s.candidates) for s in g.shares]) == rows for g in result.groups):
        return None  # it is summed already
    total = assess_together(case, result.rule, _group(transmitters), transmitters)
    # Nothing may go unasked on the strength of unchecked data that the report does not name.
    holds = total.verdict.complies and set(total.unchecked) <= set(result.unchecked)
    return None if holds else total


def _rows(transmitters: list[Transmitter]) -> list[list[int]]:
    return sorted(sorted(map(id, rows)) for _, rows in transmitters)
