"""Take a ratio or a SAR value from another report."""

from .. import units
from ..finding import Finding
from ..results import Emission, Shortfall
from ..words import is_justification
from .subject import Subject

LOCAL_FROM_W_KG = 1  # limits for the whole body lie below this, and local ones above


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


def is_for_the_whole_body(measured: Finding) -> bool:
    return measured.sar_w_kg is not None and measured.sar_w_kg[1] < LOCAL_FROM_W_KG


def is_local_on_a_mobile(measured: Finding, distance_cm: float) -> bool:
    is_local = measured.sar_w_kg is not None and not is_for_the_whole_body(measured)
    return is_local and distance_cm >= units.MOBILE_CM


def is_too_local(subject: Subject, measured: Finding, own: Finding) -> bool:
    """Return whether a local SAR would lower a mobile device's ratio.

    It may not, since it says nothing of the whole body.
    """
    is_local = is_local_on_a_mobile(measured, subject.emission.distance_cm)
    return is_local and own.ratio > measured.ratio


def shortfall(emission: Emission, measured: Finding) -> Shortfall | None:
    """Say why this measurement may raise a result, but not lower it."""
    if not is_justification(emission.configuration.evaluated_source):
        return "no-source"
    if is_for_the_whole_body(measured):
        return "whole-body-sar-only"
    return "local-sar-only" if is_local_on_a_mobile(measured, emission.distance_cm) else None


def is_used(subject: Subject, measured: Finding, own: Finding | None) -> bool:
    """Return whether the measurement counts. One with a shortfall counts only if it is worse."""
    lacks = shortfall(subject.emission, measured)
    if lacks is None or measured.ratio > 1:
        return not (lacks and own and own.ratio > measured.ratio)
    if lacks == "local-sar-only":
        return own is None or not is_too_local(subject, measured, own)
    return own is not None and own.ratio < measured.ratio
