"""The whole product under each of its rule sets."""

from .assessment import emissions_of, under
from .case import Case
from .cautions import cautions
from .questions import questions
from .results import Evaluation, Verdict
from .rules import RULE_SETS


def evaluate(case: Case) -> Evaluation:
    emissions = emissions_of(case)
    rules = tuple(under(case, RULE_SETS[rule], emissions) for rule in case.rules)
    verdict = Verdict.worst(result.verdict for result in rules)
    asked = questions(case, emissions, rules) if verdict.complies else ()
    return Evaluation(case, emissions, rules, cautions(case, emissions, rules), verdict, asked)


def complies(case: Case) -> bool:
    """The verdict alone, for trying out a change."""
    emissions = emissions_of(case)
    return all(under(case, RULE_SETS[rule], emissions).verdict.complies for rule in case.rules)
