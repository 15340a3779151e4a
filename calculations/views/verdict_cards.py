"""Prepare an evaluation for the pages. Numbers are formatted here, not in templates."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..engine import Case, Evaluation, Verdict, rounding
from ..engine.cautions import IMPORT_NOTE, unchecked_caution
from ..engine.markets import left_out
from ..engine.questions import questions, topic_of
from ..engine.remedies import Remedy, remedies
from ..engine.results import Caution, Question, RuleResult
from ..engine.rules import UNCHECKED
from ..engine.separation import floor_cm
from ..history.filing import lacking_for_filing
from ..history.listing import OPEN, verdict_under
from ..history.rule_checks import compared
from ..reports.document import Block, Heading
from ..reports.numbers import Numbers, margin, needed_cm
from ..reports.scope import Scope, stated_verdict
from ..reports.sections import (
    antennas,
    colocation,
    conclusion,
    exemptions,
    fields,
    gains,
    remarks,
    results,
)
from ..reports.use import lapse_sentence, occupational_sentence, use_of

MOST_REMARKS = 40


class Card(NamedTuple):
    market: str
    name: str
    superseded: bool
    verdict: Verdict
    is_open: bool  # It would comply, but a question is unanswered.
    ratio: str
    # This is the fraction of an exemption's threshold, where the product complies by it.
    of_threshold: str
    margin: str
    distance: str
    floor: str  # This is the minimum separation to state, where the formula gives less.
    dominant: str  # This names the worst case, where there is more than one row.
    left_out: int  # This counts the rows that are left out of the market.
    warnings: int


class Asked(NamedTuple):
    question: Question
    old_ground: str  # This is the justification of an answer that lapsed when the figures changed.
    cell: str = ""  # In an editor, this names the cell that the question is about.


def _old_justification(case: Case, question: Question) -> str:
    topic = topic_of(question.key)
    earlier = [text for key, text in case.answers.items() if topic_of(key) == topic]
    return earlier[-1] if earlier and not question.answered else ""


def _warnings(evaluation: Evaluation) -> list[Caution]:
    """List the warnings, except an import's notes and those on rule data already compared."""
    done = compared() if evaluation.unchecked else frozenset()
    settled = {
        unchecked_caution(title, result.rule)
        for result in evaluation.rules
        for title in result.unchecked
        if UNCHECKED[title].fingerprint in done
    }
    shown = (each for each in evaluation.warnings if each.code != IMPORT_NOTE)
    return [each for each in shown if not each.is_need and each not in settled]


def _questions(evaluation: Evaluation) -> tuple[Question, ...]:
    """List the questions. Even if one market fails, another's exhibit may need an answer."""
    if evaluation.verdict.complies:
        return evaluation.questions
    return questions(evaluation.case, evaluation.emissions, evaluation.rules)


def _in_no_market(case: Case) -> Iterator[tuple[str, str]]:
    for radio in case.radios:
        for row in radio.configurations:
            if set(case.markets) <= set(row.not_in):
                said = "is used in none of the product's markets, so it is not evaluated"
                yield "no-market", f"{radio.name}, {row.label} {said}."


def _card(evaluation: Evaluation, result: RuleResult, warnings: list[Caution]) -> Card:
    numbers, ratio = Numbers(evaluation.case.report.digits), result.exposure_ratio
    distance = conclusion.compliance_distance_cm(result)
    least = floor_cm(result.configurations)
    worst = result.worst_ratio if result.verdict.complies else ratio
    has_mobile_class = bool(result.rule.categories) or result.rule.market_id == "ca"
    return Card(
        result.rule.market_name,
        result.rule.name,
        bool(result.rule.replaced_by),
        stated_verdict(result.verdict, result.configurations),
        verdict_under(evaluation, result) == OPEN,
        "" if ratio is None else numbers.ratio(ratio),
        "" if worst == ratio else numbers.ratio(worst),
        margin(worst) if worst else "",
        f"{needed_cm(distance)} cm" if distance else "",
        rounding.exact(least) if has_mobile_class and distance and distance < least else "",
        result.dominant.emission.label if len(result.every_row) > 1 else "",
        len(result.every_row) - len(result.configurations),
        len(remarks.grouped(each for each in warnings if each.rule in (None, result.rule.id))),
    )


def summary(
    evaluation: Evaluation, offered: list[Remedy] | None = None, *, with_rule_data: bool = True
) -> dict[str, Any]:
    """Gather the verdict cards, remedies, questions and warnings for a page.

    A page that lists uncompared rule data elsewhere turns `with_rule_data` off.
    """
    cautions = _warnings(evaluation)
    if not with_rule_data:
        cautions = [each for each in cautions if each.code != "unchecked-rule-data"]
    notes = remarks.grouped(each for each in cautions if each.level == "note")
    cautions = [each for each in cautions if each.level == "action"]
    needs, warnings = remarks.needs(evaluation), remarks.grouped(cautions)
    case, statement, asked = evaluation.case, "", _questions(evaluation)
    warnings[:0] = _in_no_market(case)
    if evaluation.verdict.complies:
        use = use_of(evaluation)
        if lapse := lapse_sentence(use.exemption_ends_cm):
            advice = "Evaluate each distance at which it is used."
            warnings.insert(0, ("this-distance-only", f"{lapse} {advice}"))
        statement = occupational_sentence(case, use)
    return {
        "verdict": evaluation.verdict,
        "cards": [_card(evaluation, result, cautions) for result in evaluation.rules],
        "remedies": remedies(evaluation) if offered is None else offered,
        "needs": needs[:MOST_REMARKS],
        "questions": [Asked(each, _old_justification(case, each)) for each in asked],
        "open_count": sum(not each.answered for each in asked),
        "occupational": statement,
        "lacking": lacking_for_filing(case),
        "left_out": left_out(case),
        "import_notes": case.import_notes,
        "warnings": warnings[:MOST_REMARKS],
        "notes": notes[:MOST_REMARKS],
        "more_remarks": max(0, len(warnings) - MOST_REMARKS) + max(0, len(needs) - MOST_REMARKS),
    }


def details(evaluation: Evaluation, *, with_inputs: bool = False) -> Iterator[Block]:
    """Give the report's own tables for a page. Without the inputs, none repeats the grid."""
    scope = Scope(evaluation)
    if with_inputs:
        yield from results.section(scope)
        yield from exemptions.section(scope)
    elif tables := list(fields.tables(scope)):
        yield Heading("Electric and Magnetic Fields")
        yield from tables
    if sums := list(colocation.sums(scope)):
        yield Heading("Co-location")
        yield from sums
    yield from antennas.section(scope)
    if with_inputs or len(evaluation.case.radios) > 1:
        yield from gains.section(scope)
