"""The rule sets. Any module here that defines `RULE_SET` is offered everywhere."""

import pkgutil
from importlib import import_module

from .model import RuleSet

DEFAULT_RULES = ("fcc-1.1310", "ised-rss102-6")


def _discover() -> dict[str, RuleSet]:
    modules = (import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__))
    found = [module.RULE_SET for module in modules if hasattr(module, "RULE_SET")]
    return {rule.id: rule for rule in sorted(found, key=lambda rule: (rule.order, rule.id))}


RULE_SETS = _discover()
UNCHECKED = {each.title: each for rule in RULE_SETS.values() for each in rule.unchecked}
