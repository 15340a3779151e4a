"""Print the conclusion. Only a product that complies is said to comply."""

from collections.abc import Iterator
from operator import itemgetter

from ...engine import Verdict, rounding, units
from ...engine.remedies import remedies
from ...engine.results import RuleResult
from ...engine.separation import floor_cm
from ...engine.whole_exemption import exemption_terms, is_exempt_as_stated
from ...engine.words import listed
from .. import wording
from ..document import Block, Heading, Paragraph, Row, Table
from ..numbers import needed_cm
from ..scope import Scope
from ..use import conditions, lapse_sentence, occupational_sentence, separation, use_of
from . import paperwork
from .remarks import needs


def compliance_distance_cm(result: RuleResult) -> float | None:
    """Return the compliance distance, or None if a verdict rests on anything but a formula."""
    return (
        result.min_distance_cm if all(r.follows_distance for r in result.configurations) else None
    )


def section(scope: Scope) -> Iterator[Block]:
    evaluation = scope.evaluation
    # What follows Canada's cover sheet is enough to fill a last page by itself.
    has_sheet = evaluation.states_compliance and paperwork.cover_sheet_rules(scope)
    yield Heading("Conclusion", keeps_rest=scope.as_exhibit and not has_sheet)
    results = list(map(scope.with_all_sums, evaluation.rules))
    distances = [  # an exemption holds at the stated separation, not at the formula's distance
        None if scope.is_exempt_on_request(result) else compliance_distance_cm(result)
        for result in results
    ]
    yield Table(
        [
            "Rules",
            "Worst Case",
            "Worst Ratio or Sum",
            "Compliance Distance (cm)",
            "Result",
        ],
        [
            _row(scope, result, distance)
            for result, distance in zip(results, distances, strict=True)
        ],
        2,
        notes=_distance_notes(scope, distances),
    )
    if evaluation.states_compliance:
        yield from _compliance(scope)
    elif evaluation.verdict.complies:
        yield Paragraph(
            wording.NOT_DECLARED.format(product=scope.case.product.name),
            "bad",
        )
        yield from (Paragraph(f"• {each.declaration}") for each in evaluation.open_questions)
    else:
        yield Paragraph(_refusal(scope), "bad")
        yield from map(Paragraph, needs(evaluation, advice=False))
        if found := remedies(evaluation):
            yield Paragraph(wording.REMEDIES, "lead-in")
            yield from (Paragraph(f"• {remedy.change}") for remedy in found)


def _distance_notes(scope: Scope, distances: list[float | None]) -> list[str]:
    """Say that distances are rounded up, and where the least separation exceeds one of them."""
    rules = scope.evaluation.rules
    notes = [wording.ROUNDED_UP] if scope.as_exhibit and any(distances) else []
    floors = [floor_cm(result.configurations) for result in rules]
    if any(cm and cm < least for cm, least in zip(distances, floors, strict=True)):
        has_classes = any(result.rule.has_device_classes for result in rules)
        sentence = wording.LEAST_SEPARATION if has_classes else wording.CALCULATED_FROM
        ending = ", to clear the near field." if max(floors) > units.MOBILE_CM else "."
        notes.append(sentence.format(cm=rounding.exact(max(floors))) + ending)
    return [" ".join(notes)] if notes else []


def _row(scope: Scope, result: RuleResult, distance_cm: float | None) -> Row:
    largest, worst, verdict = result.dominant, result.worst_ratio, scope.verdict(result)
    if scope.is_exempt_on_request(result):
        found = [(e.exemption.fraction, e) for e in result.configurations if e.exemption]
        for group in result.groups:
            terms = ((e.summed_exemption, e) for e in group.candidates)
            shares = [(by.share or 0, e) for by, e in terms if by]
            found.append((sum(exemption_terms(group)), max(shares, key=itemgetter(0))[1]))
        worst, largest = max(found, key=itemgetter(0))
    cells = [result.rule.name, largest.emission.label, scope.numbers.ratio(worst)]
    return Row([*cells, needed_cm(distance_cm), verdict.word], verdict)


def _names(scope: Scope, verdict: Verdict) -> list[str]:
    return [r.rule.name for r in scope.evaluation.rules if r.verdict is verdict]


def _compliance(scope: Scope) -> Iterator[Block]:
    case, use = scope.case, use_of(scope.evaluation)
    rules = "; ".join(r.rule.wording(case.population).citation for r in scope.evaluation.rules)
    together = wording.ALSO_TOGETHER if case.groups else ""
    laws = (result.rule.supports for result in scope.evaluation.rules)
    models = [each.name for each in case.product.other_models]
    sentences = [
        wording.COMPLIES.format(
            conditions=conditions(case, use),
            product=case.product.name,
            population="occupational exposure" if use.is_occupational else "the general population",
            together=together,
            rules=rules,
        ),
        wording.OTHER_MODELS.format(models=listed(models)) if models else "",
        *(_exemptions_used(scope, result) for result in scope.evaluation.rules),
        *(wording.SUPPORTS.format(law=law) for law in laws if law),
        wording.ON_DECLARATIONS if scope.evaluation.questions else "",
        occupational_sentence(case, use),
    ]
    yield Paragraph(" ".join(filter(None, sentences)), "good")
    if lapse := lapse_sentence(use.exemption_ends_cm):
        yield Paragraph(lapse, "bad")
    if scope.as_exhibit:
        yield from paperwork.section(scope, use)


def _exemptions_used(scope: Scope, result: RuleResult) -> str:
    routes = [f"the {route.title} ({route.citation})" for route in scope.routes_used(result)]
    if scope.is_exempt_on_request(result):
        return wording.EXEMPT_AS_A_WHOLE.format(rule=result.rule.name, routes=listed(routes))
    if routes:
        if any(each.is_measured for each in result.configurations):
            routes.insert(0, "the measured results")
        return wording.RESTS_ON.format(rule=result.rule.name, routes=listed(routes))
    if not scope.case.report.by_exemption:
        return ""
    is_doubted = is_exempt_as_stated(result)
    sentence = wording.EXEMPTION_UNDECLARED if is_doubted else wording.NOT_EXEMPT_AS_A_WHOLE
    return sentence.format(rule=result.rule.name)


def _refusal(scope: Scope) -> str:
    name, sentences = scope.case.product.name, []
    if failed := _names(scope, Verdict.FAIL):
        sentences.append(
            wording.DOES_NOT_COMPLY.format(
                product=name, separation=separation(scope.case), rules=listed(failed)
            )
        )
    if undecided := _names(scope, Verdict.INCONCLUSIVE):
        sentences.append(wording.INCONCLUSIVE.format(rules=listed(undecided), product=name))
    return " ".join(sentences)
