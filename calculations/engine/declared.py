"""Collect what the answered questions settle, and sum whatever nobody has declared to be apart."""

from collections import defaultdict
from typing import NamedTuple

from .colocation import farthest
from .pairings import Pairings, rows_in
from .questions import is_about_all_radios, withdrawal
from .questions.credits import CREDITS
from .results import Evaluation, GroupResult, QuestionCode, RuleResult


class Declared(NamedTuple):
    rows: dict[QuestionCode, set[int]]  # positions among the emissions, by the question's code
    one_row_at_a_time: set[str]  # radios
    only_groups: bool  # radios transmit together only as the groups list them

    def rows_under(self, result: RuleResult, code: QuestionCode) -> set[int]:
        """Return the positions, among one rule set's rows, of those declared under this code."""
        declared = self.rows.get(code, ())
        return {index for index, position in enumerate(result.positions) if position in declared}


def declared_in(evaluation: Evaluation, *, or_asked: bool = False) -> Declared:
    rows, radios = defaultdict[QuestionCode, set[int]](set), set()
    only_groups = evaluation.case.states_never_together
    for question in (each for each in evaluation.questions if each.answered or or_asked):
        rows[question.code].update(question.rows)
        if is_about_all_radios(question):
            only_groups = True
        elif question.code == "not-together":
            radios |= {evaluation.emissions[index].radio for index in question.rows}
    return Declared(dict(rows), radios, only_groups)


def without_undeclared_credits(evaluation: Evaluation, result: RuleResult) -> RuleResult:
    """Evaluate again without the credits that nobody has justified.

    A question guards only the verdict, so a report's other claims must do without the credit.
    """
    case, declared, cautious = evaluation.case, declared_in(evaluation), result
    for credit in CREDITS:
        granted = declared.rows_under(result, credit.code)
        found = withdrawal.without(case, cautious, credit)
        if changed := {index: row for index, row in found.items() if index not in granted}:
            cautious = withdrawal.evaluated_with(case, cautious, changed)
    return cautious._replace(every_row=result.every_row)  # its rows keep their positions


def undeclared_sums(evaluation: Evaluation, result: RuleResult) -> list[GroupResult]:
    """Sum the rows of one radio that nothing shows to be alternatives, alone and in its groups.

    These comply, or else a question would be asked about them.
    """
    if not evaluation.verdict.complies:
        return []
    declared = declared_in(evaluation, or_asked=True)
    pairings = Pairings(evaluation.case, result, declared.rows_under(result, "taking-turns"))
    widened = {
        str(rows_in(combination)): combination
        for combination, _ in pairings.widened(declared.one_row_at_a_time)
    }
    held = [set(map(tuple, rows_in(combination))) for combination in widened.values()]
    # A radio's own sum says nothing beside that of a group that holds it.
    widest = (
        combination
        for combination, own in zip(widened.values(), held, strict=True)
        if not any(own < other for other in held if len(other) > len(own))
    )
    return [total for total in map(pairings.sum_of, widest) if total and total.verdict.complies]


def with_sums(result: RuleResult, sums: list[GroupResult]) -> RuleResult:
    """Count these sums in the result's worst ratio and compliance distance."""
    distance_cm = farthest([result.min_distance_cm, *(each.min_distance_cm for each in sums)])
    return result._replace(groups=(*result.groups, *sums), min_distance_cm=distance_cm)
