"""The result's warnings. Each says what was found and what to do."""

from collections.abc import Iterator, Sequence

from . import bands, rounding, units
from .case import Case
from .results import Caution, ConfigurationResult, Emission, Obstacle, RuleResult, Verdict
from .rules.limits import Checked
from .rules.model import RuleSet

LOW_MARGIN = 0.9


def cautions(
    case: Case, emissions: Sequence[Emission], rules: Sequence[RuleResult]
) -> tuple[Caution, ...]:
    found = list(_of_product(case))
    for emission in emissions:
        found += _of_input(emission)
    for result in rules:
        found += _of_rule(case, result)
    return tuple(dict.fromkeys(found))


def _about(emission: Emission, code: str, message: str, rule: RuleSet | None = None) -> Caution:
    return Caution(
        code,
        message,
        rule.id if rule else None,
        emission.radio,
        emission.configuration.band,
        emission.configuration.mode,
    )


def _of_product(case: Case) -> Iterator[Caution]:
    if case.simultaneous is None and case.groups:
        yield Caution(
            "assumed-simultaneous",
            "All radios are taken to transmit at the same time. If some cannot, state which do.",
        )
    if case.population == "occupational":
        yield Caution(
            "occupational",
            "Occupational limits are for people who are exposed through their work, know it and "
            "can control it. Consumer products and U-NII devices may not use them: choose the "
            "general population for those.",
        )
    if not case.simultaneous:
        return
    members = [member for group in case.simultaneous for member in group.members]
    whole = {member.radio for member in members if member.bands is None}
    named = {member.radio for member in members}
    narrowed = {(member.radio, band) for member in members for band in member.bands or ()}
    alone = "is in no group, so it is taken to transmit alone. Add it to a group if it does not."
    for radio in case.radios:
        if radio.name not in named:
            yield Caution("radio-in-no-group", f"This radio {alone}", radio=radio.name)
        elif radio.name not in whole:
            for band in radio.bands:
                if (radio.name, band) not in narrowed:
                    yield Caution("radio-in-no-group", f"This band {alone}", None, radio.name, band)


def _of_input(emission: Emission) -> Iterator[Caution]:
    configuration = emission.configuration
    if expected := bands.mismatch(configuration.band, *configuration.range_mhz):
        yield _about(
            emission,
            "band-mismatch",
            f"The label suggests {rounding.span(*expected)} MHz, but the frequency is "
            f"{rounding.span(*configuration.range_mhz)} MHz. Check both against the test data.",
        )
    if emission.power.measured_is_used:
        yield _about(
            emission,
            "measured-above-tune-up",
            f"The measured {rounding.decibels(emission.power.tune_up_dbm)} dBm is above the power "
            "plus tolerance, and is the one used. Have the manufacturer correct the tune-up power.",
        )
    if configuration.duty_percent < 100 and not configuration.duty_reason.strip():
        yield _about(
            emission,
            "duty-unjustified",
            f"A duty cycle of {rounding.duty(configuration.duty_percent)} % is used with no "
            "reason. State what in the source enforces it; a pattern of use does not count for a "
            "consumer product.",
        )


def _of_rule(case: Case, result: RuleResult) -> Iterator[Caution]:
    rule = result.rule
    if rule.replaced_by:
        yield Caution(
            "superseded-rule",
            f"{rule.name} is superseded. For a new filing use {rule.replaced_by}.",
            rule.id,
        )
    for what in _unchecked(case, result):
        yield Caution(
            "unchecked-rule-data",
            f"The verdict rests on {what}, which was not compared with a copy of the rule. "
            "Check it against the rule's text before filing.",
            rule.id,
        )
    for each in result.configurations:
        yield from obstacle_cautions(rule, each)
        if each.evaluated is not None and each.evaluated <= 1 < (each.calculated or 0):
            yield _about(
                each.emission,
                "evaluated-overrides-failure",
                f"The calculated ratio is {rounding.ratio(each.calculated or 0)}; only the "
                "measured one passes. Check that the measurement covers this row and distance.",
                rule,
            )
        if each.verdict.complies and (each.fraction or 0) > LOW_MARGIN:
            yield _about(each.emission, "low-margin", _low_margin("This", each.fraction), rule)
    for group in result.groups:
        if group.verdict.complies and not group.exempt_because and (group.sum or 0) > LOW_MARGIN:
            yield Caution("low-margin", _low_margin(f"“{group.group.label}”", group.sum), rule.id)


def obstacle_cautions(rule: RuleSet, result: ConfigurationResult) -> Iterator[Caution]:
    emission = result.emission
    for obstacle in result.obstacles:
        message = f"{_why(obstacle, rule, emission)} {_needed(obstacle, rule, result)}"
        minor = (
            obstacle == "near-field" and "portable" in result.obstacles and bool(emission.source)
        )
        yield _about(emission, obstacle, message, rule)._replace(minor=minor)


def _low_margin(subject: str, fraction: float | None) -> str:
    return (
        f"{subject} reaches {rounding.ratio(fraction or 0)} of what is allowed. Confirm the "
        "tolerance and the antenna gain, since a small change would exceed it."
    )


def _unchecked(case: Case, result: RuleResult) -> Iterator[str]:
    table = result.rule.tables[case.population]
    if table.checked is Checked.UNCHECKED and any(r.is_calculated for r in result.configurations):
        yield table.citation
    for each in result.configurations:
        if each.ratio is None and each.exemption and each.exemption.unchecked:
            yield each.exemption.unchecked
    for group in result.groups:
        for share in () if group.of_ratios else group.shares:
            exemption = share.worst.summed_exemption
            if share.worst.ratio is None and exemption and exemption.unchecked_in_sum:
                yield exemption.unchecked_in_sum


def _why(obstacle: Obstacle, rule: RuleSet, emission: Emission) -> str:
    if obstacle == "no-limit":
        return f"A power density is compared with this limit only within {rule.coverage} MHz."
    if obstacle == "portable":
        return (
            f"Power density proves nothing in the body or closer than {units.MOBILE_CM} cm to it."
        )
    edge = rounding.distance(units.near_field_cm(emission.configuration.range_mhz[0]))
    if emission.source is None:
        return f"The field strength was measured inside λ/2π ({edge} cm), so it gives no power."
    return f"The separation is inside the reactive near field (λ/2π is {edge} cm)."


def _needed(obstacle: Obstacle, rule: RuleSet, result: ConfigurationResult) -> str:
    if result.evaluated is not None:
        return "The measured ratio is used instead."
    if result.verdict is Verdict.FAIL:
        return "The limit is exceeded even by the far-field formula: increase the distance."
    if result.verdict is Verdict.EXEMPT:
        return "An exemption holds, so nothing more is needed for this configuration alone."
    needed = {
        "no-limit": "an assessment by another method, such as a field or nerve-stimulation test",
        "portable": "a SAR test, or above 6 GHz a local power density evaluation",
        "near-field": "a measurement of E and H, or a reason why the far-field formula holds",
    }[obstacle]
    hint = ""
    if rule.routes and result.emission.source and result.emission.power.conducted_mw is None:
        hint = " Some exemptions need the conducted power: give the antenna gain to try them."
    return f"No exemption holds. It needs {needed}.{hint}"
