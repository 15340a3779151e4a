"""This package holds the rule sets. Any module that defines `RULE_SET` is offered everywhere."""

import pkgutil
from collections.abc import Iterable
from importlib import import_module

from .model import RuleSet
from .unchecked import Unchecked

DEFAULT_RULES = ("fcc-1.1310", "ised-rss102-6")


def _discover() -> dict[str, RuleSet]:
    modules = (import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__))
    found = [module.RULE_SET for module in modules if hasattr(module, "RULE_SET")]
    return {rule.id: rule for rule in sorted(found, key=lambda rule: (rule.order, rule.id))}


def unchecked_by_title(rules: Iterable[RuleSet]) -> dict[str, Unchecked]:
    """Refuse two pieces with one title, since comparing one of them would clear both."""
    found: dict[str, Unchecked] = {}
    for piece in (each for rule in rules for each in rule.unchecked):
        if found.setdefault(piece.title, piece) != piece:
            raise ValueError(f"two pieces of unchecked data have the title “{piece.title}”")
    return found


RULE_SETS = _discover()
UNCHECKED = unchecked_by_title(RULE_SETS.values())
