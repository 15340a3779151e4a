"""Evaluate the whole product under each of its rule sets."""

from .assessment import emissions_of, under
from .case import Case
from .cautions import cautions
from .questions import questions
from .results import Evaluation, Verdict
from .rules import RULE_SETS
from .rules.model import FCC_PROCEDURES
from .signs import with_signs
from .whole_exemption import with_exempt_verdicts


def evaluate(case: Case) -> Evaluation:
    entered, case = case, with_procedure(case)
    emissions = emissions_of(case)
    results = (under(case, RULE_SETS[rule], emissions) for rule in case.rules)
    rules = tuple(with_signs(case, each, emissions) for each in results)
    verdict = Verdict.worst(result.verdict for result in rules)
    asked = questions(case, emissions, rules) if verdict.complies else ()
    warnings = cautions(case, emissions, rules, asked)
    evaluation = Evaluation(case, emissions, rules, warnings, verdict, asked, entered=entered)
    return with_exempt_verdicts(evaluation) if case.claims_exemption else evaluation


def complies(case: Case) -> bool:
    """Return only whether the product complies, which is enough for trying out a change."""
    case, emissions = with_procedure(case), emissions_of(case)
    return all(under(case, RULE_SETS[rule], emissions).verdict.complies for rule in case.rules)


def with_procedure(case: Case) -> Case:
    """Turn "auto" into §1.1307, unless only KDB 447498 v06 clears the whole product."""
    if case.fcc_procedure != "auto":
        return case
    usual, other = (case.model_copy(update={"fcc_procedure": each}) for each in FCC_PROCEDURES)
    rules = [rule for rule in case.rules if RULE_SETS[rule].has_procedures]
    if not any(case.is_portable(case.distance_of(radio)) for radio in case.radios):
        return usual  # v06 excludes only a SAR test

    def clears(choice: Case) -> bool:
        return complies(choice.model_copy(update={"rules": rules}))

    return other if not clears(usual) and clears(other) else usual
