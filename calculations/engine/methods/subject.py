from typing import NamedTuple

from .. import units
from ..case import Case, Configuration
from ..results import Emission
from ..rules.fields import FieldLevels
from ..rules.limits import Limit
from ..rules.model import Population, RuleSet


class Subject(NamedTuple):
    """Holds all that a method looks at: one configuration under one rule set."""

    case: Case
    rule: RuleSet
    emission: Emission
    population: Population  # this row's, which need not be the product's
    limit: Limit | None
    is_exempt: bool

    @property
    def field_levels(self) -> FieldLevels | None:
        return self.rule.field_levels(self.population, *self.emission.configuration.range_mhz)

    @property
    def unchecked_table(self) -> str:
        return self.rule.unchecked_table(self.population)

    def with_pulses(self, averaged: float) -> tuple[float, bool]:
        return with_pulses(self.rule, self.emission.configuration, averaged)


def with_pulses(rule: RuleSet, row: Configuration, averaged: float) -> tuple[float, bool]:
    """Give the ratio, and say whether the rule set's limit on pulses gives it."""
    pulse, duty = rule.pulse_limit, row.duty_percent / 100
    if pulse and duty * pulse.factor < 1:
        return units.settle(averaged / duty / pulse.factor), True
    return units.settle(averaged), False
