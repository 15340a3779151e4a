"""The result's warnings. A report prints the statement in each, and never the advice."""

from collections.abc import Iterator, Sequence

from . import bands, needs, rounding
from .assessment import under
from .case import Case
from .results import Caution, ConfigurationResult, Emission, RuleResult, Verdict
from .rules.model import RuleSet

LOW_MARGIN = 0.9
IMPORT_NOTE = "import-note"


def cautions(
    case: Case, emissions: Sequence[Emission], rules: Sequence[RuleResult]
) -> tuple[Caution, ...]:
    found = list(_of_product(case))
    for index in sorted({position for result in rules for position in result.positions}):
        found += _of_input(emissions[index])
    for result in rules:
        found += _of_rule(case, result)
    found += (Caution(IMPORT_NOTE, note) for note in case.import_notes)
    return tuple(dict.fromkeys(found))


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def _caution(code: str, statement: str, advice: str = "", rule: RuleSet | None = None) -> Caution:
    return Caution(code, _joined(statement, advice), rule.id if rule else None, statement=statement)


def _about(emission: Emission, caution: Caution) -> Caution:
    row = emission.configuration
    return caution._replace(radio=emission.radio, band=row.band, mode=row.mode)


def _of_product(case: Case) -> Iterator[Caution]:
    """A report says all this in its own sections."""
    if case.simultaneous is None and case.groups:
        yield Caution(
            "assumed-simultaneous",
            "All radios are taken to transmit at the same time. If some cannot, state which do.",
        )
    if case.population == "occupational":
        yield Caution(
            "occupational",
            "Occupational limits are for people who are exposed through their work, know it and "
            "can control it. A consumer product may not use them: choose the general population.",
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
    row, found = emission.configuration, []
    if expected := bands.mismatch(row.band or row.mode, *row.range_mhz):
        statement = (
            f"The label suggests {rounding.span(*expected)} MHz, but the frequency is "
            f"{rounding.span(*row.range_mhz)} MHz."
        )
        found.append(_caution("band-mismatch", statement, "Check both against the test data."))
    if emission.power.measured_is_used:
        statement = (
            f"The measured {rounding.decibels(emission.power.tune_up_dbm)} dBm is above the power "
            "plus tolerance, and is the one used."
        )
        advice = "Have the manufacturer correct the tune-up power."
        found.append(_caution("measured-above-tune-up", statement, advice))
    if row.duty_percent < 100 and not row.duty_reason.strip():
        found.append(
            Caution(
                "duty-unjustified",
                f"A duty cycle of {rounding.duty(row.duty_percent)} % is used with no reason. "
                "State what in the source enforces it; a pattern of use does not count for a "
                "consumer product.",
            )
        )
    return (_about(emission, each) for each in found)


def _of_rule(case: Case, result: RuleResult) -> Iterator[Caution]:
    rule = result.rule
    if rule.replaced_by:
        advice = f"For a new filing use {rule.replaced_by}."
        yield _caution("superseded-rule", f"{rule.name} is superseded.", advice, rule)
    for title in result.unchecked:
        yield unchecked_caution(title, rule)
    for each in result.configurations:
        if each.obstacles and each.verdict is not Verdict.INCONCLUSIVE:
            yield from obstacle_cautions(rule, each)
        for found in _of_row(case, rule, each):
            yield _about(each.emission, found)
    for group in result.groups:
        if group.verdict.complies and (group.greater_sum or 0) > LOW_MARGIN:
            yield _low_margin(f"“{group.group.label}”", group.greater_sum, rule)
    yield from _needs(case, result)


def unchecked_caution(title: str, rule: RuleSet) -> Caution:
    """A report marks itself for this, unless the lab has compared the data."""
    return Caution(
        "unchecked-rule-data",
        f"The verdict rests on {title}, which was not compared with a copy of the rule. Before "
        "a report is issued, a reviewer must compare it and record that under Lab.",
        rule.id,
    )


def _of_row(case: Case, rule: RuleSet, result: ConfigurationResult) -> Iterator[Caution]:
    emission, row = result.emission, result.emission.configuration
    if case.population != "general" and (because := rule.always_general(*row.range_mhz)):
        yield _caution("general-limits", because, rule=rule)
    if row.near_field_reason.strip() and result.is_calculated and not result.obstacles:
        if near := needs.near_field_sentence(emission):
            statement = f"{near} The far-field formula is used on the ground declared for it."
            yield _caution("near-field", statement, "A reviewer may ask for E and H.", rule)
    if rule.market_id in bands.foreign_to(row.band, *row.range_mhz):
        yield Caution(
            "foreign-band",
            "This band is not normally used in that market. If the product leaves it out there, "
            f"type {rule.market_id.upper()} under “Not in”.",
            rule.id,
        )
    if (limit := result.service_limit) and rounding.half_up(result.service_margin_db or 0, 6) < 0:
        over = rounding.decibels(rounding.up(-(result.service_margin_db or 0), 2))
        statement = (
            f"It is {over} dB above the radio service's limit of {limit.stated} ({limit.citation})."
        )
        yield _caution("service-limit", statement, "Lower the antenna gain or the power.", rule)
    if rule.id in row.evaluated_sar and result.evaluated is None:
        statement = "The local SAR is not used: at this distance the whole body is exposed."
        advice = "For a whole-body SAR, give its limit too, as in 0.05 / 0.08 W/kg."
        yield _caution("local-sar-only", statement, advice, rule)
    own = result.own_finding
    if (
        result.evaluated is not None
        and own
        and not own.is_bound
        and result.evaluated <= 1 < own.ratio
    ):
        statement = (
            f"The ratio from the row's own figures is {rounding.ratio(own.ratio)}; only the "
            "measured one passes."
        )
        advice = "Check that the measurement covers this row and distance."
        yield _caution("evaluated-overrides-failure", statement, advice, rule)
    if result.verdict.complies and (result.fraction or 0) > LOW_MARGIN:
        yield _low_margin("This", result.fraction, rule)


def obstacle_cautions(rule: RuleSet, result: ConfigurationResult) -> Iterator[Caution]:
    emission = result.emission
    for obstacle in result.obstacles:
        why = needs.why(obstacle, rule, result)
        caution = _caution(obstacle, _joined(why, needs.outcome(result)), rule=rule)
        minor = obstacle == "near-field" and len(result.obstacles) > 1 and bool(emission.source)
        yield _about(emission, caution)._replace(minor=minor)


def _needs(case: Case, result: RuleResult) -> Iterator[Caution]:
    """For each row and group that is inconclusive."""
    rule, undecided = result.rule, Verdict.INCONCLUSIVE
    rows = [i for i, each in enumerate(result.configurations) if each.verdict is undecided]
    groups = [i for i, each in enumerate(result.groups) if each.verdict is undecided]
    otherwise, switch = result, ""
    if (rows or groups) and (other := needs.other_procedure(case, result)):
        otherwise = under(other, rule, [each.emission for each in result.configurations])
        switch = needs.procedure_advice(other, otherwise)
    for index in rows:
        each = result.configurations[index]
        found = list(obstacle_cautions(rule, each))
        reasons = [caution for caution in found if not caution.minor]
        whys = [needs.why(obstacle, rule, each) for obstacle in each.obstacles]
        statement = _joined(
            *whys[: len(reasons) - 1],
            reasons[-1].statement if reasons else "",
            needs.row_needs(case, rule, each),
        )
        clears = otherwise.configurations[index].verdict.complies
        advice = _joined(switch * clears, *needs.row_advice(case, rule, each))
        first = _caution(found[0].code if found else "general-limits", statement, advice, rule)
        yield _about(each.emission, first)._replace(is_need=True)
        yield from (caution._replace(minor=True) for caution in found[1:])
    for index in groups:
        group = result.groups[index]
        statement = f"“{group.group.label}”: {needs.group_needs(case, rule, group)}"
        advice = switch * otherwise.groups[index].verdict.complies
        yield _caution("sum-inconclusive", statement, advice, rule)._replace(is_need=True)


def _low_margin(subject: str, fraction: float | None, rule: RuleSet) -> Caution:
    return _caution(
        "low-margin",
        f"{subject} reaches {rounding.ratio(fraction or 0)} of what is allowed.",
        "Confirm the tolerance and the antenna gain, since a small change would exceed it.",
        rule,
    )
