"""Work each result through, with its numbers filled into each formula."""

from collections.abc import Iterator, Sequence

from ...engine import Evaluation, Verdict, rounding, units
from ...engine.beam import Beam
from ...engine.case import MeasuredField
from ...engine.finding import Finding, Loop
from ...engine.needs import why
from ...engine.power import written_sum
from ...engine.results import ConfigurationResult, Emission, GroupResult, RuleResult, Share
from ...engine.rules.fields import FieldLevels, Levels
from ...engine.rules.limits import DensityUnit, Limit, printed
from .. import wording
from ..document import Block, Facts, Heading, marked
from ..numbers import Numbers, decibels, metres, needed_cm
from ..scope import Scope
from .exemptions import route_title

Step = tuple[str, str]
_MOST_TERMS = 50  # in one line; the co-location tables have them all
_NUMBERS = Numbers(digits=4)


def appendix(scope: Scope) -> Iterator[Block]:
    yield Heading("Appendix: Worked Calculations", new_page=True)
    for index in scope.rows:
        yield configuration(scope.evaluation, index)
    yield from groups(scope.evaluation)


def configuration(evaluation: Evaluation, index: int) -> Facts:
    emission = evaluation.emissions[index]
    results = [(result, result.every_row[index]) for result in evaluation.rules]
    is_loop = any(each.own_finding and each.own_finding.loop for _, each in results)
    steps = list(_reading(emission) if is_loop else _power(emission))
    if emission.density_w_m2 is not None and any(r.calculated is not None for _, r in results):
        k = evaluation.case.reflection_factor
        factor = f"{rounding.exact(k)} × " if k != 1 else ""
        density = _n(emission.density_w_m2)
        area = f"(4π × ({metres(emission.distance_cm)} m)^{{2}})"
        if emission.dish:
            steps += _dish(emission.dish, emission.distance_cm / 100, factor)
        else:
            steps.append(
                ("Power density", f"S = {factor}{_point_w(emission)} W / {area} = {density} W/m²")
            )
        steps.append(
            ("Electric field", f"E = √(120π × {density}) = {_n(emission.e_field_v_m)} V/m")
        )
    for result, each in results:
        steps.append((result.rule.name, "\n".join(_under(evaluation, result, each))))
    return _facts(
        steps, emission.label + (f", with {emission.antenna}" if emission.antenna else "")
    )


def groups(evaluation: Evaluation) -> Iterator[Facts]:
    for index, group in enumerate(evaluation.case.groups):
        sums = ((result.rule.name, result.every_group[index]) for result in evaluation.rules)
        if steps := [(name, _sum(each)) for name, each in sums if each.is_summed]:
            yield _facts(steps, group.label)


def _facts(steps: Sequence[Step], caption: str) -> Facts:
    return Facts([(name, marked(text)) for name, text in steps], caption)


def _n(value: float | None) -> str:
    return _NUMBERS.amount(value)


def _point_w(emission: Emission) -> str:
    """Give the EIRP of the point source, which among dishes need not have the highest gain."""
    points = [e.power_w * units.from_db(e.gain_dbi) for e in emission.beams if not e.diameter_m]
    return _n(max(points, default=emission.power.eirp_mw / 1000))


def _dish(beam: Beam, distance_m: float, factor: str) -> Iterator[Step]:
    power, diameter = f"{_n(beam.power_w)} W", f"({rounding.exact(beam.diameter_m)} m)^{{2}}"
    wavelength, far_m = (
        f"{_n(units.wavelength_m(beam.frequency_mhz))} m",
        _n(beam.far_field_start_m),
    )
    yield "Surface", f"S = {factor}16 × {power} / (π × {diameter}) = {_n(beam.surface_w_m2)} W/m²"
    yield (
        "Near field",
        f"R_{{nf}} = {diameter} / (4 × {wavelength}) = {_n(beam.near_field_end_m)} m\n"
        f"S_{{nf}} = {_n(beam.efficiency)} × {_n(beam.surface_w_m2)} = "
        f"{_n(beam.near_field_w_m2)} W/m²",
    )
    yield (
        "Far field",
        f"R_{{ff}} = 0.6 × {diameter} / {wavelength} = {far_m} m\n"
        f"S = {factor}{power} × {_n(units.from_db(beam.gain_dbi))} / (4π × ({far_m} m)^{{2}}) = "
        f"{_n(beam.far_field_w_m2)} W/m²",
    )
    yield (
        "Power density",
        f"{_n(distance_m)} m lies in the {beam.region_at(distance_m)} region. From there on, the "
        f"highest is {_n(beam.highest_from_w_m2(distance_m))} W/m²",
    )


def _reading(emission: Emission) -> Iterator[Step]:
    row, more_db = emission.configuration, emission.power.tune_up_dbm - emission.power.stated_dbm
    level = decibels(row.field_dbuv_m) + (f" + {decibels(more_db)}" if more_db else "")
    field = _n(units.field_v_m((row.field_dbuv_m or 0) + more_db))
    at = rounding.exact(row.field_distance_m or 0)
    yield "Field strength", f"E = 10^{{({level} − 120)/20}} = {field} V/m, at r = {at} m"


def _loop(evaluation: Evaluation, each: ConfigurationResult, loop: Loop) -> Iterator[str]:
    row, k = each.emission.configuration, 100 / units.near_field_cm(loop.frequency_mhz)
    r, d = rounding.exact(row.field_distance_m or 0), metres(each.emission.distance_cm)
    x = _n(k * (row.field_distance_m or 0))
    yield f"At f = {rounding.shown(loop.frequency_mhz, 2)} MHz: β = {_n(k)}/m, and x = β·r = {x}"
    coupling = f"min(2√(1 + {x}^{{2}}), √(1 − {x}^{{2}} + {x}^{{4}}))"
    field, moment = f"({_n(loop.field_v_m)} / {units.TABLE_OHMS})", _n(loop.moment_a_m2)
    yield f"m = 4π × {r}^{{3}} × {field} / {coupling} = {moment} A·m²"
    yield f"H = {moment} × √(1 + ({_n(k)} × {d})^{{2}}) / (2π × {d}^{{3}}) = {_n(loop.h_a_m)} A/m"
    factors = (row.duty_percent / 100, evaluation.case.reflection_factor)
    more = "".join(f" × {rounding.duty(factor)}" for factor in factors if factor != 1)
    yield f"Ratio = ({_n(loop.h_a_m)} / {_n(loop.level_a_m)})^{{2}}{more}"


def _fields(field: MeasuredField, own: Finding, levels: FieldLevels) -> Iterator[str]:
    def terms(of: Levels) -> str:
        pairs = zip((field.e_v_m, field.h_a_m), of, strict=True)
        found = [f"{rounding.exact(value)} / {_n(level)}" for value, level in pairs if level]
        return f"max({', '.join(found)})" if len(found) > 1 else f"({found[0]})"

    if any(levels.heating):
        yield f"Heating ratio = {terms(levels.heating)}^{{2}} = {_NUMBERS.ratio(own.ratio)}"
    if own.stimulation_ratio is not None:
        ratio = _NUMBERS.ratio(own.stimulation_ratio)
        yield f"Stimulation ratio = {terms(levels.stimulation)} = {ratio}"


def _pulses(result: RuleResult, each: ConfigurationResult) -> str:
    pulse, own = result.rule.pulse_limit, each.own_finding
    if not (pulse and own and own.by_pulse):
        return ""
    duty = rounding.duty(each.emission.configuration.duty_percent / 100)
    return f" / ({duty} × {pulse.factor:g}, for the limit on pulses)"


def _power(emission: Emission) -> Iterator[Step]:
    row, power = emission.configuration, emission.power
    if probed := row.measured_field:
        e, h, cm = map(rounding.exact, (probed.e_v_m, probed.h_a_m, probed.distance_cm))
        yield "Measured fields", f"E = {e} V/m and H = {h} A/m, at {cm} cm"
        return
    if emission.source is None:
        yield "Power", wording.NO_POWER
        return
    if row.chains:
        each_mw = [_n(units.from_db(chain.power_dbm)) for chain in row.chains]
        gains = [_n(units.from_db(chain.gain_dbi or 0)) for chain in row.chains]
        terms = [f"{mw} × {gain}" for mw, gain in zip(each_mw, gains, strict=True)]
        summed = (
            f"(√({') + √('.join(terms)}))^{{2}}" if row.correlated else f"({' + '.join(terms)})"
        )
        total = _n(units.from_db(power.stated_dbm))
        yield "Chains", f"{' + '.join(each_mw)} = {total} mW = {decibels(power.stated_dbm)} dBm"
        yield "Directional gain", f"{summed} / {total} = {decibels(power.gain_dbi)} dBi"
    if row.field_dbuv_m is not None and row.field_distance_m:
        field = f"10^{{({decibels(row.field_dbuv_m)} − 120)/20}} V/m"
        at = rounding.exact(row.field_distance_m)
        yield (
            "From field strength",
            f"({field} × {at} m)^{{2}} / 30 = {decibels(power.stated_dbm)} dBm",
        )

    total = f"{decibels(units.to_db(power.eirp_mw))} dBm = {_n(power.eirp_mw)} mW"
    name = "Power into the coil" if row.is_coil_power else "EIRP"
    yield name, f"{written_sum(power.terms, decibels)} = {total}"


def limit_formula(limit: Limit, unit: DensityUnit) -> str:
    row = limit.row
    h = printed(row.h) if row.h else f"{printed(row.b)} / 0.4π"
    return {
        "S": f"{printed(row.s)} {unit.name}",
        "E": f"({printed(row.e)})^{{2}} / {units.TABLE_OHMS}",
        "H": f"{units.TABLE_OHMS} × ({h})^{{2}}",
    }[limit.decided_by]


def _under(evaluation: Evaluation, result: RuleResult, each: ConfigurationResult) -> Iterator[str]:
    own, field = each.own_finding, each.emission.configuration.measured_field
    if own and own.loop:
        *lines, ratio = _loop(evaluation, each, own.loop)
        yield from (*lines, f"{ratio}{_pulses(result, each)} = {_NUMBERS.ratio(own.ratio)}")
    elif own and own.levels and field:
        yield from _fields(field, own, own.levels)
    elif each.limit and each.calculated is not None:
        limit = _n(each.limit.w_m2)
        formula = limit_formula(each.limit, result.rule.tables[evaluation.case.population].unit)
        at = rounding.exact(each.limit.frequency_mhz)
        yield f"Limit at f = {at} MHz: {formula} = {limit} W/m²"
        ratio = _NUMBERS.ratio(each.calculated)
        yield f"Ratio = {_n(each.emission.density_w_m2)} / {limit}{_pulses(result, each)} = {ratio}"
        distance = rounding.exact(each.emission.distance_cm)
        needed = needed_cm(each.min_distance_cm)
        if each.emission.beams:
            yield f"Compliance distance, beyond which the limit holds on the axis: {needed} cm"
        else:
            yield f"Compliance distance = {distance} cm × √{ratio} = {needed} cm"
    elif each.evaluated is None:
        yield from (why(obstacle, result.rule, each) for obstacle in each.obstacles)
    if each.evaluated is not None:
        yield f"Measured ratio, which decides: {_measured(result, each)}"
    if (exemption := each.exemption) and each.verdict is not Verdict.FAIL:  # it excuses none
        power, threshold = _NUMBERS.power_and_threshold(exemption)
        compared = f"{power} mW ({exemption.quantity}) against {threshold} mW"
        if exemption.test:
            compared = f"the unrounded test value is {_n(exemption.test.value)}"
        yield (
            f"{route_title(result, exemption.route)}: {compared} "
            f"at {rounding.shown(exemption.frequency_mhz, 1)} MHz, so it "
            f"{'holds' if exemption.exempt else 'does not hold'}. {exemption.note}"
        ).strip()
    yield f"Result: {each.verdict.word}"


def _measured(result: RuleResult, each: ConfigurationResult) -> str:
    ratio, finding = _NUMBERS.ratio(each.evaluated), each.finding
    if finding and finding.sar_w_kg:
        value, limit = map(rounding.exact, finding.sar_w_kg)
        return f"{value} W/kg / {limit} W/kg = {ratio}"
    if finding and finding.is_bound:
        return f"{ratio}, as {result.rule.occupational_sum_factor:g} times the occupational one"
    return ratio


def _sum(group: GroupResult) -> str:
    if group.exempt_because or group.sum is None:
        return f"{group.verdict.word}. {group.exempt_because or wording.NO_TERM}"
    lines = [_added(group.shares, group.sum)]
    if group.stimulation_sum is not None:
        stimulation = _added(group.stimulation_shares, group.stimulation_sum)
        lines = [f"Heating: {lines[0]}", f"Stimulation: {stimulation}"]
    return "\n".join([*lines, f"Result: {group.verdict.word}"])


def _added(shares: Sequence[Share], total: float) -> str:
    if len(shares) > _MOST_TERMS:
        return f"Sum of the {len(shares)} terms = {_NUMBERS.ratio(total)}"
    terms = [_NUMBERS.ratio(each.share) for each in shares if each.share is not None]
    if len(terms) > 1:
        return f"{' + '.join(terms)} = {_NUMBERS.ratio(total)}"
    return _NUMBERS.ratio(total)
