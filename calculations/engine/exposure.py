"""One configuration under one rule set."""

import math

from . import units
from .case import Case, Configuration, Radio
from .power import power_of
from .results import ConfigurationResult, Emission, Obstacle, Verdict
from .rules.limits import Limit
from .rules.model import Exemption, RuleSet, Source


def emission_of(case: Case, radio: Radio, configuration: Configuration) -> Emission:
    power = power_of(configuration)
    distance_cm = case.distance_of(radio)
    low, high = configuration.range_mhz
    measured_at_m = configuration.field_distance_m
    too_close = measured_at_m is not None and measured_at_m * 100 < units.near_field_cm(low)
    if too_close and not configuration.near_field_reason.strip():
        return Emission(radio.name, configuration, power, distance_cm, None, None, None)
    source = Source(
        low, high, distance_cm, power.conducted_mw, power.eirp_mw, case.population, case.body_part
    )
    density = units.density_w_m2(power.eirp_mw, distance_cm, case.reflection_factor)
    field = units.e_field_v_m(density)
    return Emission(radio.name, configuration, power, distance_cm, source, density, field)


def assess(
    case: Case, rule: RuleSet, emission: Emission, limit: Limit | None
) -> ConfigurationResult:
    obstacles = _obstacles(case, rule, emission, limit)
    calculated = min_distance_cm = max_gain_dbi = None
    if limit and emission.density_w_m2 is not None:
        ratio = units.settle(emission.density_w_m2 / limit.w_m2)
        min_distance_cm = emission.distance_cm * math.sqrt(ratio)
        # The near field cannot show a pass, but it is no excuse for a failure.
        fails_anyway = obstacles == ("near-field",) and emission.distance_cm >= units.MOBILE_CM
        if not obstacles or (fails_anyway and ratio > 1):
            calculated = ratio
        if not obstacles and emission.power.gain_dbi is not None:
            max_gain_dbi = emission.power.gain_dbi - units.to_db(ratio)

    exemptions = _exemptions(case, rule, emission, limit)
    exemption = min(exemptions, key=lambda each: each.fraction, default=None)
    summed = (each for each in exemptions if each.share is not None)
    summed_exemption = min(summed, key=lambda each: each.share or 0, default=None)

    evaluated = emission.configuration.evaluated.get(rule.id)
    deciding = calculated if evaluated is None else evaluated
    if deciding is not None:
        verdict = Verdict.of_ratio(deciding)
    else:
        verdict = Verdict.EXEMPT if exemption and exemption.exempt else Verdict.INCONCLUSIVE
    return ConfigurationResult(
        emission,
        limit,
        obstacles,
        calculated,
        evaluated,
        min_distance_cm,
        max_gain_dbi,
        exemption,
        summed_exemption,
        verdict,
    )


def _obstacles(
    case: Case, rule: RuleSet, emission: Emission, limit: Limit | None
) -> tuple[Obstacle, ...]:
    """Why a far-field power density says nothing here."""
    low, _ = emission.configuration.range_mhz
    found: list[Obstacle] = []
    if limit is None:
        found.append("no-limit")
    close = emission.distance_cm < units.MOBILE_CM and low <= rule.portable_density_above_mhz
    if close or case.body_part == "implant":
        found.append("portable")
    near = emission.source is None or emission.distance_cm < units.near_field_cm(low)
    if near and not emission.configuration.near_field_reason.strip():
        found.append("near-field")
    return tuple(found)


def _exemptions(
    case: Case, rule: RuleSet, emission: Emission, limit: Limit | None
) -> list[Exemption]:
    if emission.source is None:
        return []
    return [
        exemption
        for route in rule.routes_for(case.fcc_procedure)
        if (limit or route.holds_outside_table) and (exemption := route.check(emission.source))
    ]
