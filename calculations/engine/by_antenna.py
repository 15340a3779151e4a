"""What each of a radio's antennas would give, if it were the only one."""

from typing import NamedTuple

from .antennas import with_antenna
from .case import Antenna, Case, Radio
from .colocation import farthest
from .exposure import assess, emission_of
from .rules.model import RuleSet


class AntennaResult(NamedTuple):
    """Over the radio's rows, each alone. None where one of them has no such figure."""

    fraction: float | None
    min_distance_cm: float | None


def antenna_result(case: Case, rule: RuleSet, radio: Radio, antenna: Antenna) -> AntennaResult:
    bare, results = radio.model_copy(update={"antennas": []}), []
    unmeasured: dict[str, object] = {"evaluated": {}, "evaluated_sar": {}}
    for row in radio.configurations:
        span = row.range_mhz
        if not (row.radiated or rule.market_id in row.not_in or antenna.gain_dbi(*span) is None):
            emission = emission_of(
                case, bare, with_antenna(row, antenna).model_copy(update=unmeasured)
            )
            limit = rule.limit(rule.population_at(case.population, *span), *span)
            results.append(assess(case, rule, emission, limit))
    if not results:
        return AntennaResult(None, None)
    return AntennaResult(
        farthest(each.fraction for each in results),
        farthest(each.min_distance_cm if each.is_calculated else None for each in results),
    )
