"""Assess a product's rows and groups under one rule set."""

from collections import defaultdict
from collections.abc import Sequence

from .case import Case
from .colocation import assess_group, farthest
from .exposure import assess, emission_of
from .results import ConfigurationResult, Emission, GroupResult, RuleResult, Verdict
from .rules import RULE_SETS
from .rules.model import RuleSet


def emissions_of(case: Case) -> tuple[Emission, ...]:
    return tuple(
        emission_of(case, radio, configuration)
        for radio in case.radios
        for configuration in radio.configurations
    )


def rule_results(case: Case) -> tuple[RuleResult, ...]:
    emissions = emissions_of(case)
    return tuple(under(case, RULE_SETS[rule], emissions) for rule in case.rules)


def under(case: Case, rule: RuleSet, emissions: Sequence[Emission]) -> RuleResult:
    """Assess every row and every group of the product under one rule set."""
    spans = [emission.configuration.range_mhz for emission in emissions]
    limits = {  # the rows of one band share a limit
        span: rule.limit(rule.population_at(case.population, *span), *span) for span in set(spans)
    }
    every_row = tuple(
        ConfigurationResult.left_out(each)
        if rule.market_id in each.configuration.not_in
        else assess(case, rule, each, limits[span])
        for each, span in zip(emissions, spans, strict=True)
    )
    results = tuple(each for each in every_row if each.verdict is not Verdict.EXCLUDED)
    by_radio = defaultdict(list)
    for result in results:
        by_radio[result.emission.radio].append(result)
    every_group = tuple(assess_group(case, rule, group, by_radio) for group in case.groups)
    groups = tuple(each for each in every_group if each.is_summed)
    parts: list[ConfigurationResult | GroupResult] = [*results, *groups]
    return RuleResult(
        rule,
        results,
        groups,
        farthest(part.min_distance_cm for part in parts),
        Verdict.worst(part.verdict for part in parts),
        every_row,
        every_group,
    )
