"""Build the result's warnings. A report prints the statement in each, and never the advice."""

from collections.abc import Iterator, Sequence
from itertools import islice

from . import bands, needs, rounding
from .antennas import just_misses
from .assessment import under
from .beam import DISH_FROM_DBI, LEAST_EFFICIENCY, USUAL_EFFICIENCY
from .case import Case
from .dishes import lowest_efficiency
from .questions.doubt import takes_duty_credit
from .results import (
    Caution,
    ConfigurationResult,
    Emission,
    Level,
    Question,
    RuleResult,
    Shortfall,
    Verdict,
)
from .rules.model import RuleSet

LOW_MARGIN = 0.9
IMPORT_NOTE = "import-note"
# Why a measured result is not used, and what to do about it.
_UNUSED: dict[Shortfall, tuple[str, str]] = {
    "no-source": (
        "The measured result names no report as its source, and is not used.",
        "Name the report.",
    ),
    "whole-body-sar-only": (
        "The whole-body SAR is not used: the limits on local SAR apply as well.",
        "Enter the local SAR, or the greater of the two ratios.",
    ),
    "local-sar-only": (
        "The local SAR is not used: at this distance the whole body is exposed.",
        "If the whole-body SAR is known too, enter the greater of the two ratios.",
    ),
}


def cautions(
    case: Case,
    emissions: Sequence[Emission],
    rules: Sequence[RuleResult],
    asked: Sequence[Question] = (),
) -> tuple[Caution, ...]:
    complies = all(result.verdict.complies for result in rules)
    found = [*_of_product(case, complies=complies), *_of_antennas(case, emissions)]
    justified = {i for q in asked if q.code == "duty-period" and q.answered for i in q.rows}
    for index in sorted({position for result in rules for position in result.positions}):
        found += _of_input(case, emissions[index], is_justified=index in justified)
        fails = any(_fails_with_a_high_gain(result, index) for result in rules if not complies)
        found += (_about(emissions[index], e) for e in _of_a_dish(emissions[index], fails=fails))
    for result in rules:
        found += _of_rule(case, result)
    found += (Caution(IMPORT_NOTE, note, level="note") for note in case.import_notes)
    return tuple(dict.fromkeys(found))


def _fails_with_a_high_gain(result: RuleResult, index: int) -> bool:
    row = result.every_row[index]
    if (row.emission.power.gain_dbi or 0) < DISH_FROM_DBI or not row.is_calculated:
        return False
    failing = (group for group in result.groups if group.verdict is Verdict.FAIL)
    is_worst = any(share.worst is row for group in failing for share in group.shares)
    return row.verdict is Verdict.FAIL or is_worst


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def _caution(
    code: str,
    statement: str,
    advice: str = "",
    rule: RuleSet | None = None,
    level: Level = "action",
) -> Caution:
    message, rule_id = _joined(statement, advice), rule.id if rule else None
    return Caution(code, message, rule_id, statement=statement, level=level)


def _about(emission: Emission, caution: Caution) -> Caution:
    row = emission.configuration
    return caution._replace(radio=emission.radio, band=row.band, mode=row.mode)


def _of_product(case: Case, *, complies: bool) -> Iterator[Caution]:
    """Yield the warnings about the whole product.

    They have no statement, because a report says all this in its own sections.
    """
    if case.simultaneous is None and case.groups:
        yield Caution(
            "assumed-simultaneous",
            "All radios are taken to transmit at the same time. If some cannot, state which do.",
            level="note" if complies else "action",
        )
    if case.population == "occupational":
        yield Caution(
            "occupational",
            "Occupational limits are for people who are exposed through their work, know it and "
            "can control it. A consumer product may not use them: choose the general population.",
            level="note",
        )
    if case.simultaneous and case.groups:
        yield from _of_ungrouped(case)


def _of_ungrouped(case: Case) -> Iterator[Caution]:
    """Yield a note for each radio or band that no group lists."""
    members = [member for group in case.groups for member in group.members]
    whole = {member.radio for member in members if member.bands is None}
    named = {member.radio for member in members}
    narrowed = {(member.radio, band) for member in members for band in member.bands or ()}
    for radio in case.radios:
        if radio.name not in named:
            yield _in_no_group("radio", radio.name)
        elif radio.name not in whole:
            left = (band for band in radio.bands if (radio.name, band) not in narrowed)
            yield from (_in_no_group("band", radio.name, band) for band in left)


def _in_no_group(what: str, radio: str, band: str | None = None) -> Caution:
    """Build only a note, since a question is asked wherever the verdict depends on this."""
    message = (
        f"This {what} is in no group, so it is taken to transmit alone. Add it to a group if it "
        "does not."
    )
    return Caution("radio-in-no-group", message, None, radio, band, level="note")


def _of_antennas(case: Case, emissions: Sequence[Emission]) -> Iterator[Caution]:
    remaining = iter(emissions)
    for radio in case.radios:
        rows = list(islice(remaining, len(radio.configurations)))
        for antenna in radio.antennas:
            missed = [e for e in rows if antenna.gain_dbi(*e.configuration.range_mhz) is None]
            if len(missed) == len(rows):
                message = (
                    f"The antenna “{antenna.name}” has no gain at the frequency of any row, so it "
                    "is not evaluated. Correct its frequencies, or remove it."
                )
                yield Caution("antenna-unused", message, radio=radio.name)
                continue
            for each in (each for each in missed if just_misses(antenna, each)):
                message = (
                    f"The antenna “{antenna.name}” has a higher gain just beside this row's "
                    "frequencies, which is not counted. If it is used here, widen its range."
                )
                yield _about(each, Caution("antenna-misses-row", message))


def _of_input(case: Case, emission: Emission, *, is_justified: bool) -> Iterator[Caution]:
    row, found = emission.configuration, list(_band_mismatch(case, emission))
    if emission.power.measured_is_used:
        statement = (
            f"The measured {rounding.decibels(emission.power.tune_up_dbm)} dBm is above the power "
            "plus tolerance, and is the one used."
        )
        advice = "Have the manufacturer correct the tune-up power."
        found.append(_caution("measured-above-tune-up", statement, advice))
    has_reason = is_justified or row.push_to_talk or row.duty_reason.strip()
    if takes_duty_credit(row) and not has_reason:
        # It is a note, since a question is asked wherever the verdict depends on it.
        message = (
            f"A duty cycle of {rounding.duty(row.duty_percent)} % is used with no reason. State "
            "what in the source enforces it; a pattern of use does not count for a consumer "
            "product."
        )
        found.append(Caution("duty-unjustified", message, level="note"))
    return (_about(emission, each) for each in found)


def _band_mismatch(case: Case, emission: Emission) -> Iterator[Caution]:
    row = emission.configuration
    label, span = row.band or row.mode, row.range_mhz
    if (expected := bands.mismatch(label, *span)) is None:
        return
    if not bands.lies_in_downlink(label, *span):
        statement = (
            f"The label suggests {rounding.span(*expected)} MHz, but the frequency is "
            f"{rounding.span(*span)} MHz."
        )
        yield _caution("band-mismatch", statement, "Check both against the test data.")
    elif not (bands.says_downlink(emission.label) or case.is_fixed(emission.distance_cm)):
        message = (
            f"This is the band's downlink. A terminal sends at {rounding.span(*expected)} MHz."
        )
        yield Caution("band-mismatch", message, level="note")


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
    """Warn of unchecked rule data. A report is marked for it until the lab has compared it."""
    return Caution(
        "unchecked-rule-data",
        f"The verdict rests on {title}, which was not compared with a copy of the rule. Before "
        "a report is issued, a reviewer must compare it and record that under Lab.",
        rule.id,
    )


def _of_row(case: Case, rule: RuleSet, result: ConfigurationResult) -> Iterator[Caution]:
    emission, row = result.emission, result.emission.configuration
    if case.population != "general" and (because := rule.always_general(*row.range_mhz)):
        yield _caution("general-limits", because, rule=rule, level="note")
    if row.near_field_reason.strip() and result.is_calculated and not result.obstacles:
        if near := needs.near_field_sentence(emission):
            statement = f"{near} The far-field formula is used for the reason that is declared."
            yield _caution("near-field", statement, "A reviewer may ask for E and H.", rule, "note")
    if rule.market_id in bands.foreign_to(row.band, *row.range_mhz):
        yield Caution(
            "foreign-band",
            "This band is not normally used in that market. If the product does not use it "
            f"there, untick {rule.market_id.upper()} under “Markets”.",
            rule.id,
        )
    if (limit := result.service_limit) and rounding.half_up(result.service_margin_db or 0, 6) < 0:
        over = rounding.decibels(rounding.up(-(result.service_margin_db or 0), 2))
        # No report prints this: another kind of station may lawfully have more.
        message = (
            f"It is {over} dB above the radio service's limit for a hand-held device, "
            f"{limit.stated} ({limit.citation}). Check which limit applies to this product."
        )
        yield Caution("service-limit", message, rule.id)
    yield from _of_measurement(rule, result)
    if result.verdict.complies and (result.fraction or 0) > LOW_MARGIN:
        yield _low_margin("This", result.fraction, rule)


def _of_measurement(rule: RuleSet, result: ConfigurationResult) -> Iterator[Caution]:
    """Warn of a measured result that is not used, or that hides a calculated failure."""
    if unused := result.unused_measurement:
        needs_nothing = result.verdict.complies and unused != "no-source"
        yield _caution(unused, *_UNUSED[unused], rule, "note" if needs_nothing else "action")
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


def _of_a_dish(emission: Emission, *, fails: bool) -> Iterator[Caution]:
    row = emission.configuration
    if fails and not (row.aperture or emission.dish):
        message = (
            "Close to an antenna of this gain, the far-field formula overstates the density. If it "
            "is a dish, its diameter may clear it: enter that in the row's details"
        )
        needs_power = ", with the conducted power" if row.radiated else ""
        yield Caution("dish-diameter", f"{message}{needs_power}.")
    efficiency = lowest_efficiency(row)
    efficiency = min([efficiency, *(each.efficiency for each in emission.beams if each.diameter_m)])
    if efficiency < USUAL_EFFICIENCY:
        statement = f"The dish has an efficiency of only {rounding.shown(efficiency, 0, digits=2)}."
        if efficiency < LEAST_EFFICIENCY:
            statement += " Its diameter is therefore not used."
        yield _caution("dish-efficiency", statement, "Check its diameter and its gain.")


def obstacle_cautions(rule: RuleSet, result: ConfigurationResult) -> Iterator[Caution]:
    emission = result.emission
    for obstacle in result.obstacles:
        why = needs.why(obstacle, rule, result)
        caution = _caution(obstacle, _joined(why, needs.outcome(result)), rule=rule)
        minor = obstacle == "near-field" and len(result.obstacles) > 1 and bool(emission.source)
        level: Level = "action" if result.verdict is Verdict.INCONCLUSIVE else "note"
        yield _about(emission, caution)._replace(minor=minor, level=level)


def _needs(case: Case, result: RuleResult) -> Iterator[Caution]:
    """Yield a warning that says what each inconclusive row and group needs."""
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
        why = _joined(*whys[: len(reasons) - 1], reasons[-1].statement if reasons else "")
        clears = otherwise.configurations[index].verdict.complies
        ways = (switch if clears else "", needs.cheapest_way(case, rule, each))
        first = Caution(
            found[0].code if found else "general-limits",
            _joined(why, *ways, *needs.row_advice(case, rule, each)),
            rule.id,
            statement=_joined(why, needs.row_needs(case, rule, each)),
            is_need=True,
        )
        yield _about(each.emission, first)
        yield from (caution._replace(minor=True) for caution in found[1:])
    for index in groups:
        group = result.groups[index]
        statement = f"“{group.group.label}”: {needs.group_needs(case, rule, group)}"
        advice = switch if otherwise.groups[index].verdict.complies else ""
        yield _caution("sum-inconclusive", statement, advice, rule)._replace(is_need=True)


def _low_margin(subject: str, fraction: float | None, rule: RuleSet) -> Caution:
    return _caution(
        "low-margin",
        f"{subject} reaches {rounding.ratio(fraction or 0)} of what is allowed.",
        "Confirm the tolerance and the antenna gain, since a small change would exceed it.",
        rule,
    )
