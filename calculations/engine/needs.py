"""Explain why a method does not apply, and what would settle the row with the least work."""

from collections.abc import Iterator

from . import rounding, units, ways_out
from .case import Case
from .colocation import can_fail_a_sum
from .methods import far_field, loop_estimate
from .results import ConfigurationResult, Emission, GroupResult, Obstacle, RuleResult, Verdict
from .rules.fields import FIELDS_UP_TO_MHZ
from .rules.model import FCC_PROCEDURES, NERVE_STIMULATION_MHZ, SAR_MHZ, RuleSet
from .words import is_justification, listed, some_of

SAR_TESTS_FROM_MHZ = 4  # no SAR system measures below this


def near_field_sentence(emission: Emission) -> str:
    """Say which distance lies inside λ/2π, or return "" if none does."""
    edge, at_m = rounding.distance(emission.near_field_cm), emission.configuration.field_distance_m
    if emission.is_near:
        what = f"The separation of {rounding.exact(emission.distance_cm)} cm"
    elif at_m and at_m * 100 < emission.near_field_cm:
        what = f"The measuring distance of {rounding.exact(at_m * 100)} cm"
    else:
        return ""
    return f"{what} is inside the reactive near field (λ/2π is {edge} cm)."


def why(obstacle: Obstacle, rule: RuleSet, result: ConfigurationResult) -> str:
    """Explain an obstacle in one sentence."""
    emission, close = result.emission, units.MOBILE_CM
    field = emission.configuration.measured_field
    if obstacle == "no-gain":
        return "Without an antenna gain, the power gives no power density."
    if obstacle == "no-source":
        return "The measured fields name no report as their source, and are not used."
    if obstacle == "near-field":
        is_loop = bool(result.own_finding and result.own_finding.loop)
        if is_loop and not emission.is_near:
            return (
                "Just beyond λ/2π, the field on a loop's axis can exceed the far-field formula's."
            )
        if emission.source or is_loop:
            return near_field_sentence(emission)
        edge = rounding.distance(emission.near_field_cm)
        return f"The field strength was measured inside λ/2π ({edge} cm), so it gives no power."
    if field is None:
        if obstacle == "no-limit":
            return f"A power density is compared with this limit only within {rule.coverage} MHz."
        if emission.configuration.range_mhz[0] > rule.portable_density_above_mhz:
            return f"A calculated power density does not decide here, closer than {close} cm."
        return f"Power density does not apply in the body or closer than {close} cm to it."
    if obstacle == "measured-too-far":
        at, separation = (rounding.exact(each.distance_cm) for each in (field, emission))
        return f"The fields were measured at {at} cm, beyond the separation of {separation} cm."
    if obstacle == "portable":
        return f"Measured fields do not decide in the body, or here closer than {close} cm to it."
    if emission.configuration.range_mhz[1] > FIELDS_UP_TO_MHZ:
        return f"Measured fields are assessed only up to {FIELDS_UP_TO_MHZ} MHz."
    return "No levels for E and H are held for this rule set and population at this frequency."


def outcome(result: ConfigurationResult) -> str:
    """Say what is used in place of the method that does not apply.

    A report gathers rows that have the same sentence, so it must suit one row or several.
    """
    if result.evaluated is not None:
        return "The measured ratio is used instead."
    if result.method == "loop-estimate":
        return "The loop estimate is used instead."
    if result.verdict is Verdict.FAIL:
        return "The limit is exceeded even by the far-field formula."
    if result.verdict is Verdict.EXEMPT:
        return "An exemption holds, so nothing more is needed for standalone transmission."
    return "No exemption holds." if result.emission.power.conducted_mw is not None else ""


def measurement_for(case: Case, rule: RuleSet, emission: Emission) -> str:
    """Name the least measurement that would give this row a ratio."""
    row = emission.configuration
    low, high = row.range_mhz
    if row.measured_field and not is_justification(row.measured_field.source):
        return "the name of the report in which E and H were measured"
    if row.is_coil_power and not emission.is_near and rule.limit(case.population, low, high):
        return "the antenna gain"
    if case.body_part != "implant" and emission.distance_cm >= rule.fields_decide_from_cm(high):
        if rule.field_levels(rule.population_at(case.population, low, high), low, high):
            return _field_measurement(case, emission)
    if case.is_portable(emission.distance_cm):
        return _portable_measurement(rule, low, high)
    if row.measured_field and high > FIELDS_UP_TO_MHZ:
        return "its power, for the far-field formula"
    if emission.source is None and rule.limit(case.population, low, high):
        return "its power, or a field strength that was measured beyond λ/2π"
    example = ", such as a nerve-stimulation test" if low < NERVE_STIMULATION_MHZ else ""
    return f"a ratio from an assessment by another method{example}"


def _field_measurement(case: Case, emission: Emission) -> str:
    row = emission.configuration
    fields = f"E and H measured at {rounding.exact(emission.distance_cm)} cm or closer"
    has_reading = (row.field_distance_m or 0) >= loop_estimate.READING_FROM_M
    can_estimate = loop_estimate.in_range(row) and not (has_reading or row.measured_field)
    if can_estimate and emission.is_near and not case.is_portable(emission.distance_cm):
        return f"the field strength from its emissions test, for a loop estimate, or {fields}"
    return fields


def _portable_measurement(rule: RuleSet, low_mhz: float, high_mhz: float) -> str:
    if high_mhz < SAR_TESTS_FROM_MHZ:
        return "a ratio from an assessment of the fields in the body, such as a simulation"
    if low_mhz < max(rule.starts_mhz, SAR_MHZ[0]):
        if high_mhz >= SAR_MHZ[0]:
            return "a nerve-stimulation assessment and a SAR test"
        return "a nerve-stimulation assessment"
    if high_mhz <= SAR_MHZ[1]:
        return "a SAR test"
    if low_mhz < 10_000:
        return "a SAR test and a measured local power density"
    return "a measured local power density"


def row_needs(case: Case, rule: RuleSet, result: ConfigurationResult) -> str:
    if result.method == "measured-ratio":
        return "It needs the SAR in W/kg, to be held against the limit for the general population."
    needs = f"It needs {_least_needed(case, rule, result)}."
    if result.method == "loop-estimate":
        ratio = rounding.ratio(result.ratio or 0)
        return f"It errs on the high side, so its ratio of {ratio} decides nothing. {needs}"
    return needs


def _least_needed(case: Case, rule: RuleSet, result: ConfigurationResult) -> str:
    """Name a missing input that would allow an exemption, or else the least measurement."""
    missing = ways_out.missing_input(case, rule, result)
    return missing.what if missing else measurement_for(case, rule, result.emission)


def cheapest_way(case: Case, rule: RuleSet, result: ConfigurationResult) -> str:
    """Tell the engineer what to do about an inconclusive row, the cheapest way first."""
    if result.method == "measured-ratio":
        return row_needs(case, rule, result)
    measurement = measurement_for(case, rule, result.emission)
    if missing := ways_out.missing_input(case, rule, result):
        return (
            f"Enter {missing.what}; it is exempt {missing.bound}. Failing that, get {measurement}."
        )
    if changes := ways_out.exempting_changes(case, rule, result):
        return f"It would be exempt {listed(changes, 'or')}. As it is, it needs {measurement}."
    return row_needs(case, rule, result)


def row_advice(case: Case, rule: RuleSet, result: ConfigurationResult) -> Iterator[str]:
    """Yield advice that needs no new measurement."""
    emission, row = result.emission, result.emission.configuration
    if result.finding or row.measured_field or row.is_coil_power:
        return
    if result.obstacles == ("near-field",):
        if far_field.reason_could_hold(row, emission.distance_cm):
            yield "If the far-field formula holds for this antenna, give the reason in Details."
        elif row.near_field_reason.strip():
            yield (
                f"A reason has no effect below {units.LOOP_BELOW_MHZ} MHz and closer than "
                f"{far_field.REASON_FROM_CM} cm."
            )


def group_needs(case: Case, rule: RuleSet, group: GroupResult) -> str:
    """Say why a group's sum is inconclusive, and what would settle it."""
    if group.of_ratios:
        return _sum_of_ratios_needs(case, rule, group)
    return _sum_of_exemptions_needs(case, rule, group)


def _sum_of_exemptions_needs(case: Case, rule: RuleSet, group: GroupResult) -> str:
    if missing := [share.worst for share in group.shares if share.share is None]:
        found = f"The sum lacks a ratio for {some_of(e.emission.label for e in missing)}."
        return f"{found} It needs {_measurements(case, rule, missing)}."
    exempt = [share for share in group.shares if share.worst.ratio is None]
    largest = max(exempt, key=lambda share: share.share or 0, default=None)
    needs = _measurements(case, rule, [largest.worst]) if largest else "measured ratios"
    return f"The sum is above 1, so the radios are not exempt together. It needs {needs}."


def _sum_of_ratios_needs(case: Case, rule: RuleSet, group: GroupResult) -> str:
    soft = [each for each in group.candidates if each.finding and not can_fail_a_sum(case, each)]
    sentences = []
    estimated = (each for each in group.candidates if each.has_loop_estimate)
    if loops := [each for each in estimated if each.sums_by_estimate or not each.is_calculated]:
        needs = _measurements(case, rule, loops)
        sentences.append(
            "The sum is above 1 with a loop estimate, which errs on the high side. "
            f"It needs {needs}."
        )
    measured = [each.finding for each in soft if each.finding and each.is_measured]
    if any(each.is_bound for each in measured):
        sentences.append(
            "The sum is above 1 with a measured ratio that may be for occupational limits, in a "
            "band that cannot take them. It needs the SAR in W/kg."
        )
    if not all(each.is_bound for each in measured):
        sentences.append(
            "The sum is above 1 with a measured SAR, whose peak may lie apart from the others. It "
            "needs the peak-separation test, or a SAR measurement with the radios on together."
        )
    return " ".join(sentences)


def _measurements(case: Case, rule: RuleSet, results: list[ConfigurationResult]) -> str:
    places: dict[str, list[str]] = {}
    for each in results:
        places.setdefault(_least_needed(case, rule, each), []).append(each.emission.label)
    return listed([f"{what} ({some_of(where)})" for what, where in places.items()])


def other_procedure(case: Case, result: RuleResult) -> Case | None:
    """Return the case under the FCC procedure that was not chosen, if that might help."""
    if not result.rule.has_procedures or result.verdict.complies:
        return None
    return ways_out.under_other_procedure(case)


def procedure_advice(other: Case, result: RuleResult) -> str:
    """Suggest the other FCC procedure for a row or group that complies under it, in `result`."""
    extent = "" if result.verdict.complies else ", though not the whole product"
    return (
        f"The other FCC procedure, {FCC_PROCEDURES[other.fcc_procedure]}, would clear it{extent}. "
        "A filing uses one procedure throughout."
    )
