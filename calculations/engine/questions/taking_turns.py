"""Check the rows that no group sums, but whose averages add up if they follow each other."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from .. import units
from ..case import Case
from ..colocation import mixed_term
from ..results import ConfigurationResult, RuleResult
from .doubt import takes_duty_credit
from .schedules import Combination, Turn, highest_above

Positions = Sequence[Sequence[int]]  # of each member's rows


def highest_in_turn(
    case: Case,
    result: RuleResult,
    at_full: Collection[int] = (),
    also: Sequence[Positions] = (),
    *,
    in_turn: bool = True,
) -> float | None:
    """Return the worst average that rows can reach by taking turns, if it is too high.

    The rows `at_full` may be on all the time, and those of `also` together, as in a group.
    """
    rows = result.configurations
    position = {id(each): index for index, each in enumerate(rows)}
    groups: list[Positions] = [
        [[position[id(each)] for each in share.candidates] for share in group.shares]
        for group in result.groups
    ]
    groups += also

    def turns(terms: list[float]) -> list[Turn]:
        duties = map(_duty, rows)
        return [
            Turn(index, term / duty, 1)
            if index in at_full
            else Turn(index, term, duty if in_turn else 1, _talker(rows[index]))
            for index, (term, duty) in enumerate(zip(terms, duties, strict=True))
        ]

    def highest(terms: list[float], allowed: float) -> float | None:
        every = turns(terms)
        combinations: list[Combination] = [[every]]
        combinations += [[[every[i] for i in member] for member in group] for group in groups]
        return highest_above(combinations, allowed)

    own = [_average(result, each) for each in rows]
    terms = own
    if any(each.ratio is None for each in rows):
        mixed = (mixed_term(case, result.rule, each) or 0 for each in rows)
        terms = list(map(max, own, mixed))
    # A rule can exempt a group whose fractions add up to more than 1. Only more than that counts.
    allowed = max(1, *terms, *(_sum(group, terms) for group in groups))
    if (found := highest(terms, allowed)) or allowed == 1:
        return found
    # That allowance is the group's own: it covers neither other rows, nor one radio's turns.
    by_radio = defaultdict(list)
    for each, turn in zip(rows, turns(own), strict=True):
        by_radio[each.emission.radio].append(turn)
    totals = [highest_above([[each]], 1) for each in by_radio.values()]
    totals.append(highest(_without_excused(rows, groups, own), 1))
    return max(filter(None, totals), default=None)


def _sum(group: Positions, terms: Sequence[float]) -> float:
    return units.settle(sum(max(terms[index] for index in member) for member in group))


def _without_excused(
    rows: Sequence[ConfigurationResult], groups: Sequence[Positions], terms: Sequence[float]
) -> list[float]:
    """Zero the terms that a group which complies with a sum above 1 is excused for.

    Those are the terms of its exempt rows, or of all its rows if the rest still exceed 1.
    """
    ratios = [0 if each.ratio is None else term for each, term in zip(rows, terms, strict=True)]
    left = list(terms)
    for group in (group for group in groups if _sum(group, terms) > 1):
        keeps_ratios = _sum(group, ratios) <= 1
        for index in (index for member in group for index in member):
            left[index] = min(left[index], ratios[index] if keeps_ratios else 0)
    return left


def _average(result: RuleResult, row: ConfigurationResult) -> float:
    """Return the row's part of its allowance over a period. Successive pulses do not add up."""
    if row.finding is None:
        return row.fraction or 0
    if row.finding.by_pulse and (pulse := result.rule.pulse_limit):
        return row.finding.ratio * pulse.factor * row.emission.configuration.duty_percent / 100
    return row.ratio_in_a_sum or 0


def _talker(result: ConfigurationResult) -> str:
    """Name the radio of a push-to-talk row, since such rows of one radio share their talk time."""
    return result.emission.radio if result.emission.configuration.push_to_talk else ""


def _duty(result: ConfigurationResult) -> float:
    row = result.emission.configuration
    return row.duty_percent / 100 if takes_duty_credit(row) else 1
