"""A result worked through, with its numbers filled into each formula."""

from collections.abc import Iterator, Sequence

from ...engine import Evaluation, rounding, units
from ...engine.results import ConfigurationResult, Emission, GroupResult, RuleResult
from ...engine.rules.limits import printed
from ..document import Block, Facts, Heading, marked
from ..numbers import Numbers, decibels, metres, needed_cm
from ..scope import Scope
from .exemptions import route_title

Step = tuple[str, str]
_NUMBERS = Numbers(digits=4)


def appendix(scope: Scope) -> Iterator[Block]:
    yield Heading("Appendix: Worked Calculations", new_page=True)
    for index in scope.rows:
        yield configuration(scope.evaluation, index)
    yield from groups(scope.evaluation)


def configuration(evaluation: Evaluation, index: int) -> Facts:
    emission = evaluation.emissions[index]
    steps = list(_power(emission))
    results = [(result, result.configurations[index]) for result in evaluation.rules]
    if emission.density_w_m2 is not None and any(r.calculated is not None for _, r in results):
        k = evaluation.case.reflection_factor
        factor = f"{rounding.exact(k)} × " if k != 1 else ""
        eirp_w, density = _n(emission.power.eirp_mw / 1000), _n(emission.density_w_m2)
        area = f"(4π × ({metres(emission.distance_cm)} m)^{{2}})"
        steps.append(("Power density", f"S = {factor}{eirp_w} W / {area} = {density} W/m²"))
        steps.append(
            ("Electric field", f"E = √(120π × {density}) = {_n(emission.e_field_v_m)} V/m")
        )
    for result, each in results:
        steps.append((result.rule.name, "\n".join(_under(evaluation, result, each))))
    return _facts(steps, emission.label)


def groups(evaluation: Evaluation) -> Iterator[Facts]:
    for index, group in enumerate(evaluation.case.groups):
        steps = [(result.rule.name, _sum(result.groups[index])) for result in evaluation.rules]
        yield _facts(steps, group.label)


def _facts(steps: Sequence[Step], caption: str) -> Facts:
    return Facts([(name, marked(text)) for name, text in steps], caption)


def _n(value: float | None) -> str:
    return _NUMBERS.amount(value)


def _power(emission: Emission) -> Iterator[Step]:
    row, power = emission.configuration, emission.power
    if emission.source is None:
        yield "Power", "A field strength measured in the near field gives no power."
        return
    if row.chains:
        each_mw = [_n(units.from_db(chain.power_dbm)) for chain in row.chains]
        gains = [_n(units.from_db(chain.gain_dbi)) for chain in row.chains]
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

    text = f"{decibels(power.stated_dbm)} dBm"
    if power.measured_is_used:
        text = f"{decibels(power.tune_up_dbm)} dBm (measured)"
    elif row.tolerance_db:
        text += f" + {decibels(row.tolerance_db)} dB (tolerance)"
    if row.cable_loss_db:
        text += f" − {decibels(row.cable_loss_db)} dB (cable)"
    if row.power_key.startswith("erp"):
        text += f" + {units.DIPOLE_GAIN_DB} dB (ERP to EIRP)"
    elif not row.radiated and power.gain_dbi is not None:
        text += f" {'−' if power.gain_dbi < 0 else '+'} {decibels(abs(power.gain_dbi))} dBi"
    if row.duty_percent < 100:
        text += f" + 10·log_{{10}}({rounding.duty(row.duty_percent / 100)})"
    yield "EIRP", f"{text} = {decibels(units.to_db(power.eirp_mw))} dBm = {_n(power.eirp_mw)} mW"


def _under(evaluation: Evaluation, result: RuleResult, each: ConfigurationResult) -> Iterator[str]:
    if each.limit and each.calculated is not None:
        row, limit = each.limit.row, _n(each.limit.w_m2)
        unit = result.rule.tables[evaluation.case.population].unit.name
        h = printed(row.h) if row.h else f"{printed(row.b)} / 0.4π"
        formula = {
            "S": f"{printed(row.s)} {unit}",
            "E": f"({printed(row.e)})^{{2}} / {units.TABLE_OHMS}",
            "H": f"{units.TABLE_OHMS} × ({h})^{{2}}",
        }[each.limit.decided_by]
        at = rounding.exact(each.limit.frequency_mhz)
        yield f"Limit at f = {at} MHz: {formula} = {limit} W/m²"
        ratio = _NUMBERS.ratio(each.calculated)
        yield f"Ratio = {_n(each.emission.density_w_m2)} / {limit} = {ratio}"
        distance = rounding.exact(each.emission.distance_cm)
        needed = needed_cm(each.min_distance_cm)
        yield f"Compliance distance = {distance} cm × √{ratio} = {needed} cm"
    elif each.evaluated is None:
        yield f"The calculation does not apply ({', '.join(each.obstacles)})."
    if each.evaluated is not None:
        yield f"Measured ratio, which decides: {_NUMBERS.ratio(each.evaluated)}"
    if exemption := each.exemption:
        power, threshold = _NUMBERS.power_and_threshold(exemption)
        yield (
            f"{route_title(result, exemption.route)}: {power} mW ({exemption.quantity}) against "
            f"{threshold} mW at {rounding.shown(exemption.frequency_mhz, 1)} MHz, so it "
            f"{'holds' if exemption.exempt else 'does not hold'}. {exemption.note}"
        ).strip()
    yield f"Result: {each.verdict.word}"


def _sum(group: GroupResult) -> str:
    if group.exempt_because or group.sum is None:
        return (
            f"{group.verdict.word}. {group.exempt_because or 'A member has no term for the sum.'}"
        )
    terms = " + ".join(_NUMBERS.ratio(s.share) for s in group.shares if s.share is not None)
    return f"{terms} = {_NUMBERS.ratio(group.sum)}\nResult: {group.verdict.word}"
