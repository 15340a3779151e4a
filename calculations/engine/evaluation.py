"""The whole product under each of its rule sets."""

from collections import defaultdict
from collections.abc import Sequence

from .case import Case
from .cautions import cautions
from .colocation import assess_group, farthest
from .exposure import assess, emission_of
from .results import ConfigurationResult, Emission, Evaluation, GroupResult, RuleResult, Verdict
from .rules import RULE_SETS
from .rules.model import RuleSet


def evaluate(case: Case) -> Evaluation:
    emissions = _emissions(case)
    rules = tuple(_under(case, RULE_SETS[rule], emissions) for rule in case.rules)
    verdict = Verdict.worst(result.verdict for result in rules)
    return Evaluation(case, emissions, rules, cautions(case, emissions, rules), verdict)


def complies(case: Case) -> bool:
    """The verdict alone, for trying out a change."""
    emissions = _emissions(case)
    return all(_under(case, RULE_SETS[rule], emissions).verdict.complies for rule in case.rules)


def _emissions(case: Case) -> tuple[Emission, ...]:
    return tuple(
        emission_of(case, radio, configuration)
        for radio in case.radios
        for configuration in radio.configurations
    )


def _under(case: Case, rule: RuleSet, emissions: Sequence[Emission]) -> RuleResult:
    spans = [emission.configuration.range_mhz for emission in emissions]
    limits = {
        span: rule.limit(case.population, *span) for span in set(spans)
    }  # a band's rows share one
    results = tuple(
        assess(case, rule, each, limits[span]) for each, span in zip(emissions, spans, strict=True)
    )
    by_radio = defaultdict(list)
    for result in results:
        by_radio[result.emission.radio].append(result)
    groups = tuple(assess_group(case, rule, group, by_radio) for group in case.groups)
    parts: list[ConfigurationResult | GroupResult] = [*results, *groups]
    return RuleResult(
        rule,
        results,
        groups,
        farthest(part.min_distance_cm for part in parts),
        Verdict.worst(part.verdict for part in parts),
    )
