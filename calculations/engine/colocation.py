"""Sum the worst configuration of each of the radios that transmit together."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from . import units
from .case import Case, Group, Member
from .exposure import assess
from .finding import distance_for_one_cm
from .results import ConfigurationResult, GroupResult, Share, Verdict
from .rules.fields import lowest_levels
from .rules.model import Exemption, RuleSet

Candidates = tuple[ConfigurationResult, ...]
Members = Sequence[tuple[Member, Candidates]]
Term = Callable[[ConfigurationResult], float | None]


def assess_group(
    case: Case, rule: RuleSet, group: Group, by_radio: Mapping[str, Sequence[ConfigurationResult]]
) -> GroupResult:
    found = (
        (member, _candidates(member, by_radio.get(member.radio, ()))) for member in group.members
    )
    if not (members := [(member, candidates) for member, candidates in found if candidates]):
        return GroupResult(group, (), None, None, Verdict.EXCLUDED, True)
    if len(members) == 1:  # nothing is left to add to it
        [share] = _shares(members, lambda result: result.fraction)
        verdict = Verdict.worst(each.verdict for each in share.candidates)
        return GroupResult(group, (share,), share.share, _distance_cm(members), verdict, True)
    if len(members) < len(group.members):
        group = group.model_copy(update={"members": [member for member, _ in members]})
    return assess_together(case, rule, group, members)


def assess_together(case: Case, rule: RuleSet, group: Group, members: Members) -> GroupResult:
    result = _by_ratios(case, rule, group, members) or _by_exemptions(case, rule, group, members)
    if result.of_ratios and result.verdict is Verdict.INCONCLUSIVE:
        if any(_is_exempt_loop(each) for each in result.candidates):
            mixed = _mixed_sum(case, rule, group, members, relieved=True)
            result = mixed if mixed.verdict.complies else result
    return _with_stimulation(rule, result, members)._replace(min_distance_cm=_distance_cm(members))


def _candidates(member: Member, results: Sequence[ConfigurationResult]) -> Candidates:
    if member.bands is None:
        return tuple(results)
    bands = set(member.bands)
    return tuple(result for result in results if result.emission.configuration.band in bands)


def _shares(members: Members, term: Term) -> tuple[Share, ...]:
    """Pick each member's worst configuration. One with no term is unbounded, and so the worst."""
    shares = []
    for member, candidates in members:
        terms = ((term(result), result) for result in candidates)
        share, worst = max(terms, key=lambda pair: math.inf if pair[0] is None else pair[0])
        shares.append(Share(member, candidates, worst, share))
    return tuple(shares)


def _total(shares: Iterable[Share]) -> float:
    return units.settle(math.fsum(each.share or 0 for each in shares))


def can_fail_a_sum(case: Case, result: ConfigurationResult) -> bool:
    """Return whether this row's ratio is firm enough to make a sum fail.

    An upper bound is not, and neither is a SAR whose peak may lie apart from the others'.
    """
    if result.finding is None or result.finding.is_bound:
        return False
    return result.evaluated is None or not case.is_portable(result.emission.distance_cm)


def _by_ratios(case: Case, rule: RuleSet, group: Group, members: Members) -> GroupResult | None:
    """Sum the ratios. Return None if a row has no ratio and the others alone do not exceed 1."""
    shares = _shares(members, lambda result: result.ratio_in_a_sum or 0)
    total = _total(shares)
    results = [result for _, candidates in members for result in candidates]
    if total <= 1:
        all_apply = all(result.ratio is not None for result in results)
        return GroupResult(group, shares, total, None, Verdict.PASS, True) if all_apply else None
    # A row with no ratio has no term.
    shares = tuple(each._replace(share=each.worst.ratio_in_a_sum) for each in shares)
    if all(
        each.emission.distance_cm < units.MOBILE_CM and not each.is_measured for each in results
    ):
        if because := _exempt_together(case, rule, group, members):
            return GroupResult(group, shares, total, None, Verdict.EXEMPT, True, because)
    firm = _total(_shares(members, lambda each: each.ratio if can_fail_a_sum(case, each) else 0))
    verdict = Verdict.FAIL if firm > 1 else Verdict.INCONCLUSIVE
    return GroupResult(group, shares, total, None, verdict, True)


def _by_exemptions(case: Case, rule: RuleSet, group: Group, members: Members) -> GroupResult:
    plain = _mixed_sum(case, rule, group, members, relieved=False)
    if plain.verdict.complies:
        return plain
    if because := _exempt_together(case, rule, group, members):
        return plain._replace(verdict=Verdict.EXEMPT, exempt_because=because)
    relieved = _mixed_sum(case, rule, group, members, relieved=True)
    in_use = any(
        each.relieved_exemption is each.exemption for each in plain.candidates if each.exemption
    )
    return relieved if relieved.verdict.complies or in_use else plain


def _mixed_sum(
    case: Case, rule: RuleSet, group: Group, members: Members, *, relieved: bool
) -> GroupResult:
    shares = tuple(
        each._replace(exemption=_summed(each.worst, relieved=relieved))
        for each in _shares(members, partial(mixed_term, case, rule, relieved=relieved))
    )
    total = None if any(each.share is None for each in shares) else _total(shares)
    verdict = Verdict.EXEMPT if total is not None and total <= 1 else Verdict.INCONCLUSIVE
    used = (_summed(each, relieved=relieved) for _, results in members for each in results)
    exemptions = tuple(filter(None, used))
    return GroupResult(group, shares, total, None, verdict, False, exemptions=exemptions)


def _is_exempt_loop(result: ConfigurationResult) -> bool:
    """Return whether this is a loop for which an exemption can stand in for the estimate."""
    return result.method == "loop-estimate" and result.relieved_exemption is not None


def _summed(result: ConfigurationResult, *, relieved: bool) -> Exemption | None:
    if result.ratio is not None and not (relieved and _is_exempt_loop(result)):
        return None
    return (relieved and result.relieved_exemption) or result.summed_exemption


def mixed_term(
    case: Case, rule: RuleSet, result: ConfigurationResult, *, relieved: bool = False
) -> float | None:
    """Return a row's term in a sum that holds an exemption."""
    emission, exemption = result.emission, _summed(result, relieved=relieved)
    if exemption or result.ratio is None:
        share = exemption.share if exemption else None
        if share is not None and result.obstacles == ("near-field",) and not result.own_finding:
            # Exemptions ignore reflection. As for a single radio, being in the near field does not
            # excuse a far-field ratio that is higher.
            return max(share, result.ratio_at(emission.distance_cm))
        return share
    span, factor = emission.configuration.range_mhz, rule.occupational_sum_factor
    if factor is None or rule.population_at(case.population, *span) == "general":
        return result.ratio_in_a_sum
    if result.evaluated is not None:
        return result.evaluated * factor
    general = rule.limit("general", *span)
    if result.is_calculated and result.far_estimate is None:
        return result.ratio * result.limit.w_m2 / general.w_m2 if result.limit and general else None
    public = case.model_copy(update={"population": "general"})
    return assess(public, rule, emission, general).ratio_in_a_sum


def _exempt_together(case: Case, rule: RuleSet, group: Group, members: Members) -> str:
    """Return why the members are exempt together without a sum, or "" if they are not."""
    highest_mw = []
    for _, candidates in members:
        sources = [result.emission.source for result in candidates]
        known = [s.conducted_mw for s in sources if s and s.conducted_mw is not None]
        if len(known) < len(sources):
            return ""
        highest_mw.append(max(known))
    for route in rule.routes_for(case.fcc_procedure):
        if route.together and (because := route.together(highest_mw, group.antenna_spacing_cm)):
            return because
    return ""


def _with_stimulation(rule: RuleSet, result: GroupResult, members: Members) -> GroupResult:
    """Add the total for nerve stimulation, which is kept apart from the total for heating."""
    if all(each.stimulation_ratio is None for each in result.candidates):
        return result

    def term(each: ConfigurationResult) -> float | None:
        low, high = each.emission.configuration.range_mhz
        if each.stimulation_ratio is None and each.evaluated is not None:
            # A coil's bare measured ratio may be of either kind, so it enters both totals.
            levels = (table.stimulation for table in rule.low_fields.values())
            return each.evaluated if any(any(lowest_levels(r, low, high)) for r in levels) else None
        return each.stimulation_ratio

    having = ((member, tuple(e for e in rows if term(e) is not None)) for member, rows in members)
    shares = _shares([pair for pair in having if pair[1]], term)
    total = _total(shares)
    verdict = Verdict.worst((result.verdict, Verdict.of_ratio(total)))
    return result._replace(stimulation_shares=shares, stimulation_sum=total, verdict=verdict)


def _distance_cm(members: Members) -> float | None:
    """Return the one distance from all antennas at which the calculated sum is 1."""
    distances = [farthest(each.min_distance_cm for each in results) for _, results in members]
    known = [distance for distance in distances if distance is not None]
    if len(known) < len(distances):
        return None
    if not all(each.falls_with_the_square for _, results in members for each in results):
        return distance_for_sum_cm([results for _, results in members])
    return math.hypot(*known)


def distance_for_sum_cm(members: Iterable[Iterable[ConfigurationResult]], room: float = 1) -> float:
    """Return the distance at which the members' calculated ratios add up to `room`."""
    contenders = []
    for results in members:
        rows = sorted(results, key=lambda each: each.min_distance_cm or 0)
        others = [each for each in rows if each.falls_with_the_square]
        contenders.append([each for each in rows if not each.falls_with_the_square] + others[-1:])
    return distance_for_one_cm(
        lambda cm: (
            sum(max(each.ratio_at(cm) for each in rows) for rows in contenders if rows) / room
        )
    )


def farthest(distances: Iterable[float | None]) -> float | None:
    """Return the greatest distance, or None if one of them is unknown."""
    greatest = max(math.inf if distance is None else distance for distance in distances)
    return None if greatest == math.inf else greatest
