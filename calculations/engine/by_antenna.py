"""Calculate what each of a radio's antennas would give if it were the only one."""

from typing import NamedTuple

from .antennas import with_antenna, with_worst_antenna
from .case import Antenna, Case, Group, Radio
from .colocation import assess_group, assess_together, farthest
from .exposure import assess, emission_of
from .pairings import group_of, split
from .rules.model import RuleSet


class AntennaResult(NamedTuple):
    """Holds the worst figures of the rows that an antenna covers, and of their sums.

    A figure is None if one of those rows or sums lacks it.
    """

    fraction: float | None
    min_distance_cm: float | None


def antenna_result(
    case: Case, rule: RuleSet, radio: Radio, antenna: Antenna, *, all_on: bool = False
) -> AntennaResult:
    """Assess a radio with only this antenna fitted.

    With `all_on`, rows are summed unless something shows them to be alternatives.
    """
    bare, results = radio.model_copy(update={"antennas": []}), []
    for row in radio.configurations:
        span = row.range_mhz
        if rule.market_id in row.not_in or antenna.gain_dbi(*span) is None:
            continue
        if with_worst_antenna(row, [antenna])[0].is_coil_power:
            continue
        fitted = row if row.radiated else with_antenna(row, antenna)
        limit = rule.limit(rule.population_at(case.population, *span), *span)
        results.append(assess(case, rule, emission_of(case, bare, fitted), limit))
    # A radiated power or a measured result does not follow the antenna.
    if all(each.emission.configuration.radiated or each.is_measured for each in results):
        return AntennaResult(None, None)
    fractions = [each.fraction for each in results]
    distances = [each.min_distance_cm if each.is_calculated else None for each in results]
    sums = [assess_group(case, rule, g, {radio.name: results}) for g in _own_groups(case, radio)]
    if all_on and len(parts := split(case, radio.name, tuple(results))) > 1:
        sums.append(assess_together(case, rule, group_of(parts), parts))
    for summed in (each for each in sums if each.is_summed):
        fractions += [] if summed.exempt_because else [summed.greater_sum]
        distances.append(summed.min_distance_cm)
    return AntennaResult(farthest(fractions), farthest(distances))


def _own_groups(case: Case, radio: Radio) -> list[Group]:
    """Return the groups in which several bands of this radio transmit together."""
    groups = (case.simultaneous or []) if len(radio.bands) > 1 else []
    return [each for each in groups if [m.radio for m in each.members].count(radio.name) > 1]
