"""Take a credit away, evaluate again and see what fails. Several questions share this step."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from ..assessment import under
from ..case import Case
from ..exposure import emission_of
from ..results import Emission, RuleResult
from .credits import CREDITS, Credit
from .doubt import Doubt

# Rows go by their positions among the rule result's configurations.
Changed = Mapping[int, Emission]
Totals = dict[int, float | None]


def without(case: Case, result: RuleResult, credit: Credit) -> dict[int, Emission]:
    """Give each row that takes the credit, as it would be without it."""
    radios = {radio.name: radio for radio in case.radios}
    changed = {}
    for index, each in enumerate(result.configurations):
        radio = radios[each.emission.radio]
        if row := credit.without(each.emission, radio.antennas):
            # The row has its worst antenna written in already.
            bare = radio.model_copy(update={"antennas": []}) if radio.antennas else radio
            changed[index] = emission_of(case, bare, row)
    return changed


def evaluated_with(case: Case, result: RuleResult, changed: Changed) -> RuleResult:
    rows = enumerate(result.configurations)
    return under(case, result.rule, [changed.get(index, each.emission) for index, each in rows])


def needing_it(result: RuleResult, bare: RuleResult, credited: Collection[int]) -> Totals:
    """Find the rows that do not comply in `bare`, each with its ratio or sum there."""
    # Nothing may go unasked on the strength of unchecked data that the report does not name.
    named = set(result.unchecked)
    position = {id(bare.configurations[index]): index for index in credited}
    needed = {
        index: each.fraction
        for index in credited
        for each in [bare.configurations[index]]
        if not (each.verdict.complies and named.issuperset(each.unchecked_titles))
    }
    for group in bare.groups:
        if group.verdict.complies and named.issuperset(group.unchecked):
            continue
        of_ratios = group.has_every_ratio
        for share in group.shares:
            others = (group.sum or 0) - (share.share or 0)
            for each in (each for each in share.candidates if id(each) in position):
                total = others + (each.ratio_in_a_sum or 0) if of_ratios else group.sum
                if not of_ratios or (total or 0) > 1:
                    needed[position[id(each)]] = total
    return needed


def by_radio(result: RuleResult, credit: Credit, needed: Totals) -> Iterator[Doubt]:
    radios = defaultdict(list)
    for index in needed:
        radios[result.configurations[index].emission.radio].append(index)
    for radio, rows in radios.items():
        total = max(filter(None, (needed[index] for index in rows)), default=None)
        yield Doubt(
            credit.code, radio, frozenset(rows), result.rule.id, total, supposing=credit.supposing
        )


def weigh_credits(case: Case, result: RuleResult) -> tuple[list[Doubt], RuleResult]:
    """Doubt the credits that the verdict needs, and give the result without all the others.

    Later questions start from that result, since two credits can hide what neither does alone.
    """
    doubts, cautious = [], result
    for credit in CREDITS:
        if not (changed := without(case, cautious, credit)):
            continue
        bare = evaluated_with(case, cautious, changed)
        needed = needing_it(result, bare, changed)
        found = by_radio(result, credit, needed)
        doubts += [each._replace(with_credits=cautious is not result) for each in found]
        spare = {
            index: emission
            for index, emission in changed.items()
            if index not in needed and _is_higher(bare, cautious, index)
        }
        if spare:
            cautious = evaluated_with(case, cautious, spare)
    return doubts, cautious


def _is_higher(bare: RuleResult, before: RuleResult, index: int) -> bool:
    """Return whether the row's fraction is higher without the credit.

    It may not be: a stronger loop can move to an exemption, whose fraction is below its estimate.
    """
    return (bare.configurations[index].fraction or 0) > (before.configurations[index].fraction or 0)
