"""Find the combinations that the groups leave out, and that would exceed the limit."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from ..case import Case
from ..pairings import Pairings, Transmitter, group_of, rows_in
from ..results import GroupResult, RuleResult
from .doubt import Doubt, takes_duty_credit
from .duty_period import credited_rows
from .taking_turns import highest_in_turn


def doubts(case: Case, result: RuleResult, in_turn: Collection[int] = ()) -> Iterator[Doubt]:
    """Yield a doubt for each unlisted combination that would not comply.

    The rows `in_turn` are asked about as taking turns, which is the stronger declaration.
    """
    pairings, rule = Pairings(case, result, in_turn), result.rule.id
    declared = set()
    for widened, radios in pairings.widened():
        if total := _too_high(pairings, widened):
            declared |= radios
            for radio in sorted(radios):
                rows = pairings.positions(widened, radio)
                yield Doubt("not-together", radio, rows, rule, total.greater_sum, (total.group,))
    if case.simultaneous and (total := _too_high(pairings, pairings.all_at_once(declared))):
        worst = (*total.shares, *total.stimulation_shares)
        rows = pairings.positions([(share.member, (share.worst,)) for share in worst])
        yield Doubt("not-together", "", rows, rule, total.greater_sum, (total.group,))


def _too_high(pairings: Pairings, transmitters: list[Transmitter]) -> GroupResult | None:
    if (total := pairings.sum_of(transmitters)) is None:
        return None
    # Nothing may go unasked on the strength of unchecked data that the report does not name.
    is_named = all(title in pairings.result.unchecked for title in total.unchecked)
    return None if total.verdict.complies and is_named else total


def left_open(case: Case, result: RuleResult, asked: Sequence[Doubt]) -> Iterator[Doubt]:
    """Doubt the pairings that comply only at duty cycles which no question asks about."""
    declared = {each.subject for each in asked if each.code == "not-together"}
    rows = [each.emission.configuration for each in result.configurations]
    if "" in declared or not any(map(takes_duty_credit, rows)):
        return
    at_full = credited_rows(result).difference(*(d.rows for d in asked if d.code == "duty-period"))
    in_turn = {index for each in asked if each.code == "taking-turns" for index in each.rows}
    pairings, rule = Pairings(case, result, in_turn), result.rule.id
    summed = [rows_in(each) for each in pairings.stated]

    def highest(combinations: list[list[Transmitter]]) -> float | None:
        new = [each for each in combinations if len(each) > 1 and rows_in(each) not in summed]
        also = [[sorted(pairings.positions([member])) for member in each] for each in new]
        return highest_in_turn(case, result, at_full, also, in_turn=not in_turn) if also else None

    widened = list(pairings.widened(declared))
    if total := highest([combination for combination, _ in widened]):
        by_radio = defaultdict(list)
        for combination, radios in widened:
            for radio in sorted(radios):
                by_radio[radio].append(combination)
        for radio, found in by_radio.items():
            own, groups = pairings.positions(found[0], radio), map(group_of, found[1:] or found)
            yield Doubt("not-together", radio, own, rule, total, tuple(groups), with_duty=True)
        declared |= by_radio.keys()
    if case.simultaneous:
        ways = pairings.ways_to_have_all_on(declared)
        if total := highest(ways):
            every = frozenset(range(len(rows)))
            yield Doubt(
                "not-together", "", every, rule, total, (group_of(ways[0]),), with_duty=True
            )
