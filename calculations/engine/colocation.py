"""Radios that transmit together: each member's worst configuration, and their sum."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from . import units
from .case import Case, Group, Member
from .results import ConfigurationResult, GroupResult, Share, Verdict
from .rules.model import RuleSet

Candidates = tuple[ConfigurationResult, ...]
Term = Callable[[ConfigurationResult], float | None]


def assess_group(
    case: Case, rule: RuleSet, group: Group, by_radio: Mapping[str, Sequence[ConfigurationResult]]
) -> GroupResult:
    members = [(member, _candidates(member, by_radio[member.radio])) for member in group.members]
    min_distance_cm = _distance_cm(candidates for _, candidates in members)

    shares = tuple(_worst(*each, lambda result: result.ratio or 0) for each in members)
    total = units.settle(math.fsum(each.share or 0 for each in shares))
    all_apply = all(result.ratio is not None for _, results in members for result in results)
    if all_apply or total > 1:
        if not all_apply:  # a member with no ratio has no term to show
            shares = tuple(each._replace(share=each.worst.ratio) for each in shares)
        return GroupResult(group, shares, total, min_distance_cm, Verdict.of_ratio(total), True)

    shares = tuple(_worst(*each, partial(_exemption_term, case, rule)) for each in members)
    terms = [each.share for each in shares if each.share is not None]
    mixed = units.settle(math.fsum(terms)) if len(terms) == len(shares) else None
    summed_exempt = mixed is not None and mixed <= 1
    because = "" if summed_exempt else _exempt_together(case, rule, group, shares)
    verdict = Verdict.EXEMPT if summed_exempt or because else Verdict.INCONCLUSIVE
    return GroupResult(group, shares, mixed, min_distance_cm, verdict, False, because)


def _candidates(member: Member, results: Sequence[ConfigurationResult]) -> Candidates:
    if member.bands is None:
        return tuple(results)
    bands = set(member.bands)
    return tuple(result for result in results if result.emission.configuration.band in bands)


def _worst(member: Member, candidates: Candidates, term: Term) -> Share:
    """A configuration with no term at all is the worst, since nothing bounds it."""
    terms = ((term(result), result) for result in candidates)
    share, worst = max(terms, key=lambda pair: math.inf if pair[0] is None else pair[0])
    return Share(member, candidates, worst, share)


def _exemption_term(case: Case, rule: RuleSet, result: ConfigurationResult) -> float | None:
    if result.ratio is None:
        share = result.summed_exemption.share if result.summed_exemption else None
        emission = result.emission
        if share is not None and result.obstacles == ("near-field",) and result.min_distance_cm:
            # Exemptions know no reflection. As for one radio, the near field is no excuse.
            return max(share, (result.min_distance_cm / emission.distance_cm) ** 2)
        return share
    factor = rule.occupational_sum_factor
    if case.population == "general" or factor is None:
        return result.ratio
    if result.evaluated is not None:
        return result.evaluated * factor
    general = rule.limit("general", *result.emission.configuration.range_mhz)
    return result.ratio * result.limit.w_m2 / general.w_m2 if result.limit and general else None


def _exempt_together(case: Case, rule: RuleSet, group: Group, shares: Sequence[Share]) -> str:
    highest_mw = []
    for each in shares:
        sources = [result.emission.source for result in each.candidates]
        known = [s.conducted_mw for s in sources if s and s.conducted_mw is not None]
        if len(known) < len(sources):
            return ""
        highest_mw.append(max(known))
    for route in rule.routes_for(case.fcc_procedure):
        if route.together and (because := route.together(highest_mw, group.antenna_spacing_cm)):
            return because
    return ""


def _distance_cm(members: Iterable[Candidates]) -> float | None:
    """The one distance from all antennas at which the calculated sum is 1."""
    distances = [farthest(result.min_distance_cm for result in results) for results in members]
    known = [distance for distance in distances if distance is not None]
    return math.hypot(*known) if len(known) == len(distances) else None


def farthest(distances: Iterable[float | None]) -> float | None:
    """The greatest distance, or None if one of them is unknown."""
    greatest = max(math.inf if distance is None else distance for distance in distances)
    return None if greatest == math.inf else greatest
