"""Assess one configuration under one rule set."""

import math
from functools import partial

from . import rounding, units
from .antennas import extra_loss_db, with_worst_antenna
from .beam import highest_w_m2
from .case import Case, Configuration, Radio
from .dishes import beams_of
from .exemptions import Exemptions, exemptions_of
from .finding import BY_DENSITY, Finding, distance_for_one_cm
from .methods import FROM_THE_ROW, Subject, far_field, loop_estimate, measured_field, measured_ratio
from .power import Power, power_of
from .results import ConfigurationResult, Emission, Obstacle, Shortfall, Verdict
from .rules.limits import Limit
from .rules.model import Exemption, Population, Route, RuleSet, Source


def emission_of(case: Case, radio: Radio, configuration: Configuration) -> Emission:
    stated = configuration
    configuration, antenna = with_worst_antenna(stated, radio.antennas)
    power = power_of(configuration)
    distance_cm = case.distance_of(radio)
    low = configuration.range_mhz[0]
    measured_at_m = configuration.field_distance_m
    too_close = measured_at_m is not None and measured_at_m * 100 < units.near_field_cm(low)
    if configuration.measured_field or (
        too_close and not far_field.reason_holds(configuration, distance_cm)
    ):
        return Emission(radio.name, configuration, power, distance_cm, None, None, None, antenna)
    source = _source(case, configuration, power, distance_cm)
    if source.is_coil:
        return Emission(radio.name, configuration, power, distance_cm, source, None, None)
    density = units.density_w_m2(power.eirp_mw, distance_cm, case.reflection_factor)
    if beams := beams_of(stated, configuration, radio.antennas, case.reflection_factor):
        density = highest_w_m2(beams, distance_cm)
    field = units.e_field_v_m(density)
    extra_db = extra_loss_db(stated, radio.antennas, configuration) if antenna else 0
    return Emission(
        radio.name,
        configuration,
        power,
        distance_cm,
        source,
        density,
        field,
        antenna,
        extra_db,
        beams,
    )


def _source(case: Case, row: Configuration, power: Power, distance_cm: float) -> Source:
    powers = power.conducted_mw, power.eirp_mw
    use = case.population, case.body_part
    return Source(*row.range_mhz, distance_cm, *powers, *use, row.is_coil_power)


def assess(
    case: Case, rule: RuleSet, emission: Emission, limit: Limit | None
) -> ConfigurationResult:
    """Find a row's ratio, its best exemption and its verdict under one rule set."""
    row = emission.configuration
    span = row.range_mhz
    population = rule.population_at(case.population, *span)
    exemptions = _exemptions(case, rule, emission, limit, population)
    exemption = exemptions.alone
    is_exempt = bool(exemption and exemption.exempt)
    subject = Subject(case, rule, emission, population, limit, is_exempt)

    own = _first_finding(subject)
    measured, unused = _measured_finding(subject, own)
    finding = measured or own
    if finding is None and not is_exempt:
        exemption = exemptions.relieved_alone or exemption
    if finding and finding.method == "loop-estimate" and (by_eirp := _loop_exemption(subject)):
        exemptions = exemptions._replace(relieved_summed=by_eirp)
        if finding.ratio > 1:
            finding, exemption, exemptions = None, by_eirp, Exemptions(by_eirp, by_eirp)
    is_far_field = finding is not None and finding.method == "far-field"
    is_fixed = case.is_fixed(emission.distance_cm)  # the services' limits are not for a station
    obstacles = _obstacles(subject, own)
    calculated = own.ratio if own and own.method in BY_DENSITY else None
    return ConfigurationResult(
        emission,
        limit,
        obstacles,
        calculated,
        measured.ratio if measured else None,
        _min_distance_cm(subject, own),
        None if obstacles else _max_gain_dbi(emission, calculated),
        exemption,
        exemptions.summed,
        _verdict(finding, exemption),
        finding,
        own,
        exemptions.relieved_summed,
        rule.service_limit(row.label, *span) if rule.service_limit and not is_fixed else None,
        loop_estimate.estimate(subject) if is_far_field else None,
        unused,
    )


def _measured_finding(
    subject: Subject, own: Finding | None
) -> tuple[Finding | None, Shortfall | None]:
    """Return the measured result if it is used, or else the reason why it is not."""
    measured = measured_ratio.find(subject)
    if measured is None:
        return None, None
    if own and own.stimulation_ratio is not None:  # it replaces only the heating
        measured = own._replace(
            method=measured.method, ratio=measured.ratio, sar_w_kg=measured.sar_w_kg
        )
    if measured_ratio.is_used(subject, measured, own):
        return measured, None
    return None, measured_ratio.shortfall(subject.emission, measured)


def _obstacles(subject: Subject, own: Finding | None) -> tuple[Obstacle, ...]:
    if subject.emission.configuration.measured_field:
        obstacles = measured_field.obstacles(subject)
    else:
        obstacles = far_field.obstacles(subject)
    if own and own.loop:  # a reason for the far-field formula does not outrank the estimate
        return obstacles or ("near-field",)
    return obstacles


def _max_gain_dbi(emission: Emission, calculated: float | None) -> float | None:
    """Return the gain at which the calculated ratio would be 1."""
    gain_dbi = emission.power.gain_dbi
    # The density of a dish does not follow its gain alone.
    if emission.beams or gain_dbi is None or not calculated:
        return None
    return gain_dbi - units.to_db(calculated)


def _loop_exemption(subject: Subject) -> Exemption | None:
    """Find an exemption by the EIRP of a loop's reading, for where its estimate decides nothing."""
    case, emission = subject.case, subject.emission
    routes = tuple(route for route in subject.rule.routes if route.takes_loop_eirp)
    source = _source(case, emission.configuration, emission.power, emission.distance_cm)
    found = exemptions_of(routes, source).alone
    return found if found and found.exempt else None


def _first_finding(subject: Subject) -> Finding | None:
    for find in FROM_THE_ROW:
        if found := find(subject):
            return found
    return None


def routes_open_to(case: Case, rule: RuleSet, limit: Limit | None) -> tuple[Route, ...]:
    """Return the exemption routes that a row may use. Few hold where the rule set has no limit."""
    routes = rule.routes_for(case.fcc_procedure)
    return tuple(route for route in routes if limit or route.holds_outside_table)


def _exemptions(
    case: Case, rule: RuleSet, emission: Emission, limit: Limit | None, population: Population
) -> Exemptions:
    if (source := emission.source) is None:
        return Exemptions()
    if population != source.population:
        source = source._replace(population=population)
    return exemptions_of(routes_open_to(case, rule, limit), source)


def _verdict(finding: Finding | None, exemption: Exemption | None) -> Verdict:
    if finding is None:
        return Verdict.EXEMPT if exemption and exemption.exempt else Verdict.INCONCLUSIVE
    verdict = Verdict.of_ratio(max(finding.ratio, finding.stimulation_ratio or 0))
    return Verdict.INCONCLUSIVE if finding.is_bound and verdict is Verdict.FAIL else verdict


def _min_distance_cm(subject: Subject, own: Finding | None) -> float | None:
    if own and own.loop:
        return distance_for_one_cm(own.loop_ratio_at)
    if subject.emission.beams and (found := far_field.by_formula(subject)):
        ratio_at = partial(subject.emission.ratio_along_the_beam, found[0])
        return rounding.half_up(distance_for_one_cm(ratio_at), 9)
    if own and own.method == "far-field":
        return subject.emission.distance_cm * math.sqrt(own.ratio)
    found = far_field.by_formula(subject)
    return subject.emission.distance_cm * math.sqrt(found[0]) if found else None
