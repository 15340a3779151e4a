"""Finds the rule sets that a text cites, by the words that each rule set gives for itself."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from ..engine.rules import RULE_SETS
from ..engine.rules.model import MARKETS, RuleSet


def rules_named(text: str) -> list[str]:
    """Find the rule sets that a text cites, or else those whose market it names.

    The one that is named most often comes first.
    """
    markets, lower = by_market(RULE_SETS.values()), text.lower()
    counts = Counter(
        {m: _count((rule.mentions.citation for rule in own), lower) for m, own in markets.items()}
    )
    if not +counts:
        counts = Counter(
            {m: _count((rule.mentions.market for rule in own), text) for m, own in markets.items()}
        )
    return [
        rule.id
        for market, _ in (+counts).most_common()
        for rule in editions_cited(markets[market], text)[:1] or markets[market]
    ]


def by_market(rules: Iterable[RuleSet]) -> dict[str, list[RuleSet]]:
    """Group rule sets in the order of `MARKETS`. One that has no market stands alone."""
    found: dict[str, list[RuleSet]] = {market: [] for market in MARKETS}
    for rule in rules:
        found.setdefault(rule.market_id or rule.id, []).append(rule)
    return found


def editions_cited(rules: Sequence[RuleSet], text: str) -> list[RuleSet]:
    """Keep the rule sets whose very edition the text cites, the most often cited first."""
    lower = text.lower()
    cited = (rule for rule in rules if _is_cited(rule, lower))
    return sorted(cited, key=lambda rule: -_count([rule.mentions.citation], lower))


def has_a_citation(text: str) -> bool:
    return bool(_count((rule.mentions.citation for rule in RULE_SETS.values()), text.lower()))


def _is_cited(rule: RuleSet, lower: str) -> bool:
    citation, edition = rule.mentions.citation, rule.mentions.edition
    found = re.finditer(citation, lower) if citation else ()
    around = " ".join(lower[max(each.start() - 20, 0) : each.end() + 30] for each in found)
    return bool(around and re.search(edition, around))


def _count(patterns: Iterable[str], text: str) -> int:
    either = "|".join(dict.fromkeys(filter(None, patterns)))
    return len(re.findall(either, text)) if either else 0
