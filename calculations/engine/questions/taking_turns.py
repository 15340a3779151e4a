"""Rows that no group sums, but whose averages add up if they follow each other."""

from collections import defaultdict
from collections.abc import Collection

from ..case import Case
from ..colocation import mixed_term
from ..results import ConfigurationResult, RuleResult
from .doubt import takes_duty_credit
from .schedules import Combination, Turn, highest_above


def highest_in_turn(case: Case, result: RuleResult, at_full: Collection[int] = ()) -> float | None:
    """The worst average, if it is too high. The rows `at_full` may be on all the time."""
    rows = result.configurations

    def turns(terms: list[float]) -> list[Turn]:
        duties = map(_duty, rows)
        return [
            Turn(index, term / duty, 1) if index in at_full else Turn(index, term, duty)
            for index, (term, duty) in enumerate(zip(terms, duties, strict=True))
        ]

    position = {id(each): index for index, each in enumerate(rows)}
    groups = [
        [[position[id(each)] for each in share.candidates] for share in group.shares]
        for group in result.groups
    ]
    own = [each.fraction or 0 if each.ratio is None else each.ratio for each in rows]
    terms = own
    if any(each.ratio is None for each in rows):
        mixed = (mixed_term(case, result.rule, each) or 0 for each in rows)
        terms = list(map(max, own, mixed))
    # A rule can exempt a group whose fractions add up to more than 1. Only more than that counts.
    sums = (sum(max(terms[index] for index in member) for member in group) for group in groups)
    allowed, every = max(1, *terms, *sums), turns(terms)
    combinations: list[Combination] = [[every]]
    combinations += [[[every[index] for index in member] for member in group] for group in groups]
    if (highest := highest_above(combinations, allowed)) or allowed == 1:
        return highest
    by_radio = defaultdict(list)
    for each, turn in zip(rows, turns(own), strict=True):
        by_radio[each.emission.radio].append(turn)
    return max(
        filter(None, (highest_above([[each]], 1) for each in by_radio.values())), default=None
    )


def _duty(result: ConfigurationResult) -> float:
    row = result.emission.configuration
    return row.duty_percent / 100 if takes_duty_credit(row) else 1
