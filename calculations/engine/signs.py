"""Find where a fixed site needs each sign of 47 CFR §1.1307(b)(4)."""

from collections.abc import Sequence

from . import rounding
from .assessment import under
from .case import Case
from .colocation import distance_for_sum_cm
from .results import Emission, RuleResult, SignDistances
from .rules.model import Population

WARNING_FACTOR = 10  # times the occupational limit
_MARKET = "us"


def with_signs(case: Case, result: RuleResult, emissions: Sequence[Emission]) -> RuleResult:
    """Add the signs' distances for a fixed FCC product, if a formula gives every row's distance."""
    if result.rule.market_id != _MARKET:
        return result
    if not all(case.is_fixed(each.emission.distance_cm) for each in result.configurations):
        return result

    def for_population(population: Population) -> RuleResult:
        if population == case.population:
            return result
        return under(case.model_copy(update={"population": population}), result.rule, emissions)

    public, workers = for_population("general"), for_population("occupational")
    if public.min_distance_cm is None or workers.min_distance_cm is None:
        return result
    distances = _reach_cm(public, 1), _reach_cm(workers, 1), _reach_cm(workers, WARNING_FACTOR)
    return result._replace(sign_distances_cm=SignDistances(*distances))


def _reach_cm(result: RuleResult, times_the_limit: float) -> float:
    """Give the distance within which a row, or a sum, exceeds this multiple of its limit."""
    sums = [[share.candidates for share in group.shares] for group in result.groups]
    alone = [result.configurations]
    farthest_cm = max(distance_for_sum_cm(each, times_the_limit) for each in (alone, *sums))
    return rounding.half_up(farthest_cm, 9)
