"""A ratio or a SAR value from another report."""

from .. import units
from ..finding import Finding
from .subject import Subject


def find(subject: Subject) -> Finding | None:
    case, rule, row = subject.case, subject.rule, subject.emission.configuration
    if sar := row.evaluated_sar.get(rule.id):
        if limit := sar.limit_w_kg or case.sar_limit_w_kg(rule.id, row):
            value = abs(sar.value_w_kg)  # never -0
            return Finding("measured-ratio", units.settle(value / limit), sar_w_kg=(value, limit))
    if (ratio := row.evaluated.get(rule.id)) is None:
        return None
    if subject.population != case.population:
        # It may have been taken against the product's limit, which this row cannot use.
        factor = rule.occupational_sum_factor or 1
        return Finding("measured-ratio", units.settle(abs(ratio) * factor), is_bound=True)
    return Finding("measured-ratio", abs(ratio))
