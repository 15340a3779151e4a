"""What was assumed, and what follows. Only a product that complies is said to."""

from collections.abc import Iterator, Sequence

from ...engine import Evaluation, Verdict, rounding, units
from ...engine.cautions import OBSTACLE_CODES
from ...engine.remedies import remedies
from ...engine.results import Caution, RuleResult
from ...engine.rules import RULE_SETS
from ...engine.rules.limits import W_PER_M2
from ...engine.rules.model import POPULATIONS
from ..document import Block, Facts, Heading, Paragraph, Row, Table
from ..numbers import NONE, listed, metres, needed_cm
from ..scope import Scope
from .colocation import inconclusive_because
from .front import separation

_MOST_NAMED = 4


def grouped(warnings: Sequence[Caution]) -> list[tuple[str, str]]:
    """Each message once, as its code and a sentence that says where it holds."""
    places: dict[tuple[str, str], list[Caution]] = {}
    portable = {(w.rule, w.radio, w.band) for w in warnings if w.code == "portable"}
    for warning in warnings:
        # That a portable device is in the near field too adds nothing for a reader.
        if (
            warning.code != "near-field"
            or (warning.rule, warning.radio, warning.band) not in portable
        ):
            places.setdefault((warning.code, warning.message), []).append(warning)
    found = []
    for (code, message), same in places.items():
        rows = list(dict.fromkeys(_place(w.radio, w.band) for w in same if w.radio))
        rules = list(dict.fromkeys(RULE_SETS[w.rule].name for w in same if w.rule))
        where = _some(rows)
        if rules and code != "superseded-rule":
            where = f"{where} ({listed(rules)})" if where else listed(rules)
        found.append((code, f"{where}: {message}" if where else message))
    return found


def _place(radio: str, band: str | None) -> str:
    return f"{radio}, {band}" if band and band != radio else radio


def _some(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return "; ".join(names[:_MOST_NAMED]) + (f"; and {more} more" if more > 0 else "")


def assumptions(scope: Scope) -> Iterator[Block]:
    reasons: dict[str, list[str]] = {}
    for emission in scope.evaluation.emissions:
        row = emission.configuration
        where = _place(emission.radio, row.band_label)
        if row.duty_reason.strip():
            text = f"The duty cycle is {rounding.exact(row.duty_percent)} %. {row.duty_reason}"
            reasons.setdefault(text, []).append(where)
        if row.near_field_reason.strip():
            text = f"The far-field formula is used on this ground: {row.near_field_reason}"
            reasons.setdefault(text, []).append(where)
    lines = [f"{_some(list(dict.fromkeys(where)))}: {text}" for text, where in reasons.items()]
    lines += [text for _, text in grouped(scope.evaluation.warnings)]
    if lines:
        yield Heading("Assumptions and Remarks")
        yield from map(Paragraph, lines)


def compliance_distance_cm(result: RuleResult) -> float | None:
    """Left out where a verdict rests on something other than the formula."""
    return result.min_distance_cm if all(r.is_calculated for r in result.configurations) else None


def open_questions(evaluation: Evaluation) -> list[str]:
    """What is still needed where the verdict is inconclusive."""
    undecided = {
        (result.rule.id, each.emission.radio, each.emission.configuration.band)
        for result in evaluation.rules
        for each in result.configurations
        if each.verdict is Verdict.INCONCLUSIVE
    }
    warnings = [
        warning
        for warning in evaluation.warnings
        if warning.code in OBSTACLE_CODES
        and (warning.rule, warning.radio, warning.band) in undecided
    ]
    return [text for _, text in grouped(warnings)] + [
        f"{group.group.label} ({result.rule.name}): {inconclusive_because(group)}"
        for result in evaluation.rules
        for group in result.groups
        if group.verdict is Verdict.INCONCLUSIVE
    ]


def section(scope: Scope) -> Iterator[Block]:
    evaluation = scope.evaluation
    yield Heading("Conclusion")
    distances = [compliance_distance_cm(result) for result in evaluation.rules]
    short = any(distance and distance < units.MOBILE_CM for distance in distances)
    floor = f"Whatever the formula gives, a mobile device keeps at least {units.MOBILE_CM} cm."
    yield Table(
        [
            "Rules",
            "Largest Contribution",
            "Worst Ratio or Sum",
            "Compliance Distance (cm)",
            "Result",
        ],
        [
            Row(
                [
                    result.rule.name,
                    result.dominant.emission.label,
                    scope.numbers.ratio(result.worst_ratio),
                    needed_cm(distance),
                    result.verdict.word,
                ],
                result.verdict,
            )
            for result, distance in zip(evaluation.rules, distances, strict=True)
        ],
        2,
        notes=[floor] if short else [],
    )
    if evaluation.verdict.complies:
        yield Paragraph(_statement(scope), "good")
        if scope.case.report.layout == "exhibit":
            yield from _paperwork(scope)
        return
    yield Paragraph(_refusal(scope), "bad")
    yield from map(Paragraph, open_questions(evaluation))
    if found := remedies(evaluation):
        yield Paragraph("Any one of these changes would be enough:", "lead-in")
        yield from (Paragraph(f"• {remedy.sentence}") for remedy in found)


def _names(scope: Scope, verdict: Verdict) -> list[str]:
    return [r.rule.name for r in scope.evaluation.rules if r.verdict is verdict]


def _statement(scope: Scope) -> str:
    case = scope.case
    rules = "; ".join(result.rule.citation for result in scope.evaluation.rules)
    where = f"At a separation of {separation(case)} or more"
    if case.body_part == "implant":
        where = "As an implant"
    together = ", alone and with its radios transmitting together as listed" if case.groups else ""
    text = (
        f"{where}, {case.product.name} complies with the RF exposure requirements for "
        f"{'the general population' if case.population == 'general' else 'occupational exposure'}"
        f"{together}, under: {rules}."
    )
    if exempt := _names(scope, Verdict.EXEMPT):
        text += f" Under {listed(exempt)}, this rests on the exemptions above."
    return text


def _refusal(scope: Scope) -> str:
    name, sentences = scope.case.product.name, []
    if failed := _names(scope, Verdict.FAIL):
        sentences.append(
            f"{name} does not comply: at {separation(scope.case)} it exceeds the limits of "
            f"{listed(failed)}."
        )
    if undecided := _names(scope, Verdict.INCONCLUSIVE):
        sentences.append(
            f"Under {listed(undecided)} the evaluation of {name} is inconclusive: compliance has "
            "not been shown."
        )
    return " ".join(sentences)


def _paperwork(scope: Scope) -> Iterator[Block]:
    for result in scope.evaluation.rules:
        if result.rule.has_cover_sheet:
            yield Heading(f"Values for the Canadian Cover Sheet ({result.rule.name})")
            yield _cover_sheet(scope, result)
    if scope.case.body_part != "implant":
        cm = rounding.exact(max(emission.distance_cm for emission in scope.evaluation.emissions))
        yield Heading("Statement for the User Manual")
        english = (
            f"To meet the limits on radio-frequency exposure, install and use this equipment with "
            f"at least {cm} cm between its antennas and any person."
        )
        french = (
            "Pour respecter les limites d’exposition aux radiofréquences, installez et utilisez "
            f"cet appareil en laissant au moins {cm.replace('.', ',')} cm entre ses antennes et "
            "toute personne."
        )
        yield Facts([("English", english), ("Français", french)])


def _cover_sheet(scope: Scope, result: RuleResult) -> Facts:
    product = scope.case.product
    calculated = [each for each in result.configurations if each.is_calculated]
    worst = max(calculated or result.configurations, key=lambda each: each.fraction or 0)
    company, dash, _ = product.ic_id.partition("-")
    method = "Exempt" if worst.ratio is None else "Calculated" if calculated else "Measured"
    density = scope.numbers.density_and_limit(worst, W_PER_M2)[0] if calculated else NONE
    return Facts(
        [
            ("Company number", company if dash else "Not given"),
            ("Model number", product.model or "Not given"),
            ("Population", POPULATIONS[scope.case.population]),
            ("Duty cycle", f"{rounding.exact(worst.emission.configuration.duty_percent)} %"),
            ("Standard", result.rule.citation),
            ("Distance", f"{metres(worst.emission.distance_cm)} m"),
            ("RF field value", f"{density} W/m²" if calculated else "Not calculated"),
            ("Method", method),
            ("Worst configuration", worst.emission.label),
        ]
    )
