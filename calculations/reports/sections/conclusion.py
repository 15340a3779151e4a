"""What follows from it all. Only a product that complies is said to."""

from collections.abc import Iterator

from ...engine import Verdict, rounding, units
from ...engine.remedies import remedies
from ...engine.results import RuleResult
from ...engine.separation import floor_cm
from ...engine.words import listed
from ..document import Block, Heading, Paragraph, Row, Table
from ..numbers import needed_cm
from ..scope import Scope
from ..use import conditions, lapse_sentence, occupational_sentence, separation, use_of
from . import paperwork
from .remarks import needs


def compliance_distance_cm(result: RuleResult) -> float | None:
    """Left out where a verdict rests on something other than a formula."""
    return (
        result.min_distance_cm if all(r.follows_distance for r in result.configurations) else None
    )


def section(scope: Scope) -> Iterator[Block]:
    evaluation = scope.evaluation
    yield Heading("Conclusion")
    distances = [compliance_distance_cm(result) for result in evaluation.rules]
    floors = [floor_cm(result.configurations) for result in evaluation.rules]
    short = any(cm and cm < least for cm, least in zip(distances, floors, strict=True))
    least = rounding.exact(max(floors))
    floor = f"Also where the compliance distance is less, a mobile device keeps at least {least} cm"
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
    if evaluation.states_compliance:
        yield from _compliance(scope)
    elif evaluation.verdict.complies:
        yield Paragraph(
            f"Compliance of {scope.case.product.name} is not stated. The results above hold only "
            "if the following is true, and it has not been declared.",
            "bad",
        )
        yield from (Paragraph(f"• {each.declaration}") for each in evaluation.open_questions)
    else:
        yield Paragraph(_refusal(scope), "bad")
        yield from map(Paragraph, needs(evaluation, advice=False))
        if found := remedies(evaluation):
            yield Paragraph("Any one of these changes would be enough:", "lead-in")
            yield from (Paragraph(f"• {remedy.change}") for remedy in found)


def _names(scope: Scope, verdict: Verdict) -> list[str]:
    return [r.rule.name for r in scope.evaluation.rules if r.verdict is verdict]


def _compliance(scope: Scope) -> Iterator[Block]:
    case, use = scope.case, use_of(scope.evaluation)
    rules = "; ".join(r.rule.wording(case.population).citation for r in scope.evaluation.rules)
    together = ", alone and with its radios transmitting together as listed" if case.groups else ""
    models = [each.name for each in case.product.other_models]
    sentences = [
        f"{conditions(case, use)}, {case.product.name} complies with the RF exposure requirements "
        f"for {'occupational exposure' if use.is_occupational else 'the general population'}"
        f"{together}, under: {rules}.",
        f"This covers the other models listed: {listed(models)}." if models else "",
        *map(_exemptions_used, scope.evaluation.rules),
        "It depends on the declarations above." * bool(scope.evaluation.questions),
        occupational_sentence(case, use),
    ]
    yield Paragraph(" ".join(filter(None, sentences)), "good")
    if lapse := lapse_sentence(use.lapses_at_cm):
        yield Paragraph(lapse, "bad")
    if case.report.layout == "exhibit":
        yield from paperwork.section(scope, use)


def _exemptions_used(result: RuleResult) -> str:
    used = {e.exemption.route for e in result.configurations if e.ratio is None and e.exemption}
    used |= {exemption.route for group in result.groups for exemption in group.exemptions}
    together = any(group.exempt_because for group in result.groups)
    routes = [r for r in result.rule.routes if r.id in used or (together and r.together)]
    names = [f"the {route.title} ({route.citation})" for route in routes]
    return f"Under {result.rule.name}, this rests on {listed(names)}." if names else ""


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
