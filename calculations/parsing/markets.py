"""Read markets by any name that people have for them, and lists of rule sets."""

import re

from ..engine.rules import RULE_SETS
from ..engine.rules.model import MARKETS
from .numbers import Unreadable, normal

_NAMES = {
    name.lower(): rule.market_id
    for rule in RULE_SETS.values()
    for name in (rule.market_id, rule.market_name, *rule.aliases)
}
_NAME = re.compile(r"united states|[^\s,;/+&]+")


def market_ids(text: str) -> list[str]:
    """Read a list of markets, such as `EU`, `US, CA` or `Europe and Australia`."""
    names = [name for name in _NAME.findall(normal(text)) if name != "and"]
    if unknown := [name for name in names if name not in _NAMES]:
        raise Unreadable(f"“{unknown[0][:40]}” is not a known market; use {codes(list(MARKETS))}")
    return list(dict.fromkeys(_NAMES[name] for name in names))


def rule_ids(text: str) -> list[str]:
    """Split a list such as `fcc-1.1310, eu-62311`. The case checks that they exist."""
    return [rule.strip() for rule in text.split(",") if rule.strip()]


def codes(markets: list[str]) -> str:
    return ", ".join(market.upper() for market in markets)
