"""Rows that comply only thanks to their duty cycle."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ..assessment import under
from ..case import Case
from ..exposure import emission_of
from ..methods.measured_ratio import is_local_on_a_mobile
from ..results import ConfigurationResult, RuleResult
from .doubt import Doubt, takes_duty_credit


def credited_rows(result: RuleResult) -> set[int]:
    return {
        index
        for index, each in enumerate(result.configurations)
        if takes_duty_credit(each.emission.configuration) and _follows_duty(each)
    }


def _follows_duty(row: ConfigurationResult) -> bool:
    """A measured ratio does not, unless a higher calculated one would take its place."""
    if row.finding is None or not row.is_measured:
        return True
    return bool(row.own_finding) and is_local_on_a_mobile(row.finding, row.emission.distance_cm)


def rows_that_need_it(case: Case, result: RuleResult) -> dict[int, float | None]:
    """Each with the ratio or sum that it would be part of at 100 %."""
    if not (credited := credited_rows(result)):
        return {}
    # The emissions have their antennas written in already.
    radios = {radio.name: radio.model_copy(update={"antennas": []}) for radio in case.radios}
    emissions = [each.emission for each in result.configurations]
    for index in credited:
        row = emissions[index].configuration.model_copy(update={"duty_percent": 100})
        emissions[index] = emission_of(case, radios[emissions[index].radio], row)
    full = under(case, result.rule, emissions)
    # Nothing may go unasked on the strength of unchecked data that the report does not name.
    named = {"", *result.unchecked}
    position = {id(full.configurations[index]): index for index in credited}
    needed = {
        index: each.fraction
        for index in credited
        if not (each := full.configurations[index]).verdict.complies or each.unchecked not in named
    }
    for group in full.groups:
        if group.verdict.complies and named.issuperset(group.unchecked):
            continue
        of_ratios = group.has_every_ratio
        for share in group.shares:
            others = (group.sum or 0) - (share.share or 0)
            for each in (each for each in share.candidates if id(each) in position):
                total = others + (each.ratio or 0) if of_ratios else group.sum
                if not of_ratios or (total or 0) > 1:
                    needed[position[id(each)]] = total
    return needed


def doubts(result: RuleResult, needed: dict[int, float | None]) -> Iterator[Doubt]:
    by_radio = defaultdict(list)
    for index in needed:
        by_radio[result.configurations[index].emission.radio].append(index)
    for radio, rows in by_radio.items():
        total = _greatest(needed[index] for index in rows)
        yield Doubt("duty-period", radio, frozenset(rows), result.rule.id, total)


def _greatest(totals: Iterable[float | None]) -> float | None:
    return max(filter(None, totals), default=None)
