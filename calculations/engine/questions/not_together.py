"""Combinations that the groups leave out, and that would exceed the limit."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from .. import bands
from ..case import Case, Group, Member
from ..colocation import Candidates, assess_together
from ..results import GroupResult, RuleResult
from .doubt import Doubt

Transmitter = tuple[Member, Candidates]


def doubts(case: Case, result: RuleResult) -> Iterator[Doubt]:
    position = {id(each): index for index, each in enumerate(result.configurations)}
    by_radio = defaultdict(list)
    for each in result.configurations:
        by_radio[each.emission.radio].append(each)
    alone = [[(Member(radio=name), tuple(rows))] for name, rows in by_radio.items()]
    stated = [[(s.member, s.candidates) for s in group.shares] for group in result.groups]

    declared = set()
    for transmitters in (*alone, *stated):
        parts = [_by_wifi_band(each) for each in transmitters]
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


def _by_wifi_band(transmitter: Transmitter) -> list[Transmitter]:
    """One for each Wi-Fi band. Its other rows can stand in for the first."""
    member, candidates = transmitter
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
            radio = each[0].radio
            of_radio[radio] += [each] if radio in declared else _by_wifi_band(each)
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
    group = Group.model_construct(members=[member for member, _ in transmitters])
    total = assess_together(case, result.rule, group, transmitters)
    # Nothing may go unasked on the strength of unchecked data that the report does not name.
    holds = total.verdict.complies and set(total.unchecked) <= set(result.unchecked)
    return None if holds else total


def _rows(transmitters: list[Transmitter]) -> list[list[int]]:
    return sorted(sorted(map(id, rows)) for _, rows in transmitters)
