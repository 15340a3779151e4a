"""An evaluation as the pages show it. Numbers are formatted here, not in templates."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..engine import Evaluation, Verdict, rounding
from ..engine.remedies import remedies
from ..engine.results import RuleResult
from ..engine.separation import floor_cm
from ..reports.document import Block, Heading
from ..reports.numbers import NONE, Numbers, margin, needed_cm
from ..reports.scope import Scope
from ..reports.sections import answers, colocation, conclusion, exemptions, remarks, results

MOST_REMARKS = 40


class Card(NamedTuple):
    name: str
    superseded: bool
    verdict: Verdict
    ratio: str
    margin: str
    distance: str
    floor: str  # the least separation to state, where the formula gives less
    dominant: str


def _card(result: RuleResult, numbers: Numbers) -> Card:
    distance = conclusion.compliance_distance_cm(result)
    least = floor_cm(result.configurations)
    return Card(
        result.rule.name,
        bool(result.rule.replaced_by),
        result.verdict,
        numbers.ratio(result.worst_ratio),
        margin(result.worst_ratio),
        f"{needed_cm(distance)} cm" if distance else NONE,
        f"{rounding.exact(least)} cm" if distance and distance < least else "",
        result.dominant.emission.label,
    )


def summary(evaluation: Evaluation) -> dict[str, Any]:
    numbers = Numbers(evaluation.case.report.digits)
    questions = remarks.open_questions(evaluation)
    warnings = remarks.other_warnings(evaluation, questions)
    if lapse := conclusion.lapse_sentence(evaluation):
        warnings.insert(0, ("this-distance-only", lapse))
    return {
        "verdict": evaluation.verdict,
        "cards": [_card(result, numbers) for result in evaluation.rules],
        "remedies": [remedy.sentence for remedy in remedies(evaluation)],
        "questions": questions[:MOST_REMARKS],
        "warnings": warnings[:MOST_REMARKS],
        "more_remarks": max(0, len(warnings) - MOST_REMARKS)
        + max(0, len(questions) - MOST_REMARKS),
    }


def details(evaluation: Evaluation, *, with_inputs: bool = False) -> Iterator[Block]:
    """The report's own tables, for a page."""
    scope = Scope(evaluation)
    if with_inputs:
        yield from results.section(scope)
    elif scope.calculated_rules:
        some = len(scope.rows) < len(evaluation.emissions)
        yield Heading("Compliance Distances" + ", for each band's worst row" * some)
        yield from results.comparisons(scope)
    yield from exemptions.section(scope)
    if evaluation.case.groups:
        yield Heading("Co-location")
        for result in evaluation.rules:
            yield from (colocation.worst_case(scope, result, group) for group in result.groups)
    yield from answers.section(scope)
