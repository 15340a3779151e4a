"""Whether a product that passes by calculation could also be filed as exempt."""

import math

from . import units
from .results import ConfigurationResult, GroupResult, RuleResult
from .rules.model import Exemption


def _holds(exemption: Exemption | None) -> bool:
    """Never on unchecked data: the verdict does not rest on it, so nobody was asked to check it."""
    return bool(exemption and exemption.exempt and not exemption.unchecked)


def _term(row: ConfigurationResult) -> float:
    found = row.summed_exemption
    if not (found and _holds(found)) or found.share is None or found.unchecked_in_sum:
        return math.inf
    return found.share


def exemption_terms(group: GroupResult) -> list[float]:
    """Each member at its worst; infinite if one of its rows has no term."""
    return [max(map(_term, share.candidates)) for share in group.shares]


def is_exempt_as_a_whole(result: RuleResult) -> bool:
    """Every row alone and every group. An exemption never excuses a failure."""
    totals = (math.fsum(exemption_terms(group)) for group in result.groups)
    return (
        result.verdict.complies
        and all(each.is_calculated and _holds(each.exemption) for each in result.configurations)
        and all(math.isfinite(total) and units.settle(total) <= 1 for total in totals)
    )
