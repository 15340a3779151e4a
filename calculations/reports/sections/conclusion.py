"""What follows from it all. Only a product that complies is said to."""

from collections.abc import Iterator

from ...engine import Evaluation, Verdict, rounding, units
from ...engine.remedies import remedies
from ...engine.results import RuleResult
from ...engine.rules.limits import W_PER_M2
from ...engine.rules.model import POPULATIONS
from ...engine.separation import floor_cm, lapses_at_cm
from ...engine.words import listed
from ..document import Block, Facts, Heading, Paragraph, Row, Table
from ..numbers import NONE, metres, needed_cm
from ..scope import Scope
from .front import separation
from .remarks import open_questions


def compliance_distance_cm(result: RuleResult) -> float | None:
    """Left out where a verdict rests on something other than the formula."""
    return result.min_distance_cm if all(r.is_calculated for r in result.configurations) else None


def section(scope: Scope) -> Iterator[Block]:
    evaluation = scope.evaluation
    yield Heading("Conclusion")
    distances = [compliance_distance_cm(result) for result in evaluation.rules]
    floors = [floor_cm(result.configurations) for result in evaluation.rules]
    short = any(cm and cm < least for cm, least in zip(distances, floors, strict=True))
    least = rounding.exact(max(floors))
    floor = f"Whatever the formula gives, a mobile device keeps at least {least} cm"
    floor += ", to clear the near field." if max(floors) > units.MOBILE_CM else "."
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
        lapse = lapse_sentence(evaluation)
        yield Paragraph(_statement(scope, farther_too=not lapse), "good")
        if lapse:
            yield Paragraph(lapse, "bad")
        if scope.case.report.layout == "exhibit":
            yield from _paperwork(scope, farther_too=not lapse)
        return
    yield Paragraph(_refusal(scope), "bad")
    yield from map(Paragraph, open_questions(evaluation))
    if found := remedies(evaluation):
        yield Paragraph("Any one of these changes would be enough:", "lead-in")
        yield from (Paragraph(f"• {remedy.sentence}") for remedy in found)


def _names(scope: Scope, verdict: Verdict) -> list[str]:
    return [r.rule.name for r in scope.evaluation.rules if r.verdict is verdict]


def lapse_sentence(evaluation: Evaluation) -> str:
    if not evaluation.verdict.complies or (cm := lapses_at_cm(evaluation)) is None:
        return ""
    return (
        f"This does not hold at every greater distance: at {rounding.exact(cm)} cm an exemption "
        "has ended, and compliance is not shown. Evaluate each distance at which it is used."
    )


def _statement(scope: Scope, *, farther_too: bool) -> str:
    case = scope.case
    rules = "; ".join(result.rule.citation for result in scope.evaluation.rules)
    where = f"At a separation of {separation(case)}" + " or more" * farther_too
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


def _paperwork(scope: Scope, *, farther_too: bool) -> Iterator[Block]:
    for result in scope.evaluation.rules:
        if result.rule.has_cover_sheet:
            yield Heading(f"Values for the Canadian Cover Sheet ({result.rule.name})")
            yield _cover_sheet(scope, result)
    if farther_too and scope.case.body_part != "implant":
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
    worst = max(result.configurations, key=lambda each: each.fraction or 0)
    calculated = worst.is_calculated
    sums = [group.sum for group in result.groups if group.sum is not None]
    company, dash, _ = product.ic_id.partition("-")
    method = "Exempt" if worst.ratio is None else "Calculated" if calculated else "Measured"
    density = scope.numbers.density_and_limit(worst, W_PER_M2)[0] if calculated else NONE
    return Facts(
        [
            ("Company number", company if dash else "Not given"),
            ("Model number", product.model or "Not given"),
            ("Population", POPULATIONS[scope.case.population]),
            ("Duty cycle", f"{rounding.duty(worst.emission.configuration.duty_percent)} %"),
            ("Standard", result.rule.citation),
            ("Distance", f"{metres(worst.emission.distance_cm)} m"),
            ("RF field value", f"{density} W/m²" if calculated else "Not calculated"),
            ("Method", method),
            ("Worst configuration", worst.emission.label),
            *([("Worst sum of ratios", scope.numbers.ratio(max(sums)))] if sums else []),
        ]
    )
