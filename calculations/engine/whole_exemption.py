"""Decide whether a product that passes by calculation could also be filed as exempt."""

import math
from collections.abc import Callable

from . import units
from .declared import Declared, declared_in, without_undeclared_credits
from .pairings import Combination, Pairings
from .results import ConfigurationResult, Evaluation, GroupResult, RuleResult, Verdict
from .rules.model import Exemption
from .words import is_justification


def _holds(exemption: Exemption | None) -> bool:
    """Return whether an exemption holds without resting on unchecked data.

    The verdict does not rest on that data, so nobody was asked to check it.
    """
    return bool(exemption and exemption.exempt and not exemption.unchecked)


def _term(row: ConfigurationResult) -> float:
    found = row.summed_exemption
    if not (found and _holds(found)) or found.share is None or found.unchecked_in_sum:
        return math.inf
    return found.share


def exemption_terms(group: GroupResult) -> list[float]:
    """List each member's worst term, which is infinite if one of its rows has no term."""
    return [max(map(_term, share.candidates)) for share in group.shares]


def is_exempt_as_stated(result: RuleResult) -> bool:
    """Return whether every row and every group is exempt. An exemption never excuses a failure."""
    totals = (math.fsum(exemption_terms(group)) for group in result.groups)
    return (
        result.verdict.complies
        and all(each.is_calculated and _holds(each.exemption) for each in result.configurations)
        and all(math.isfinite(total) and units.settle(total) <= 1 for total in totals)
    )


def is_exempt_as_a_whole(evaluation: Evaluation, result: RuleResult) -> bool:
    """Return whether the product stays exempt under every reading that no answer rules out.

    The questions guard only the limits. A threshold can be lower, so it is tested again here.
    """
    if evaluation.open_questions or not is_exempt_as_stated(result):
        return False
    case, declared = evaluation.case, declared_in(evaluation)
    cautious = without_undeclared_credits(evaluation, result)
    if not is_exempt_as_stated(cautious):
        return False
    pairings, duties = Pairings(case, cautious), _Duties(declared, result, cautious)
    ways = [[radio] for radio in pairings.radios] + pairings.stated
    ways += [combination for combination, _ in pairings.widened(declared.one_row_at_a_time)]
    if not declared.only_groups or any(map(duties.takes_turns, cautious.configurations)):
        ways += pairings.ways_to_have_all_on(declared.one_row_at_a_time)
    totals = (duties.highest(way, _term if len(way) > 1 else _fraction) for way in ways)
    return units.settle(max(totals)) <= 1


def with_exempt_verdicts(evaluation: Evaluation) -> Evaluation:
    """Call each rule set's pass exempt, where an exemption covers the whole product."""
    rules = tuple(
        each._replace(verdict=Verdict.EXEMPT) if is_exempt_as_a_whole(evaluation, each) else each
        for each in evaluation.rules
    )
    return evaluation._replace(rules=rules, verdict=Verdict.worst(each.verdict for each in rules))


def _fraction(row: ConfigurationResult) -> float:
    return row.exemption.fraction if row.exemption else math.inf


class _Duties:
    """Finds the worst that duty cycles and turns allow, where no justification rules it out."""

    def __init__(self, declared: Declared, result: RuleResult, cautious: RuleResult) -> None:
        rows = cautious.configurations
        self.justified = {id(rows[i]) for i in declared.rows_under(result, "duty-period")}
        self.without_turns = {id(rows[i]) for i in declared.rows_under(result, "taking-turns")}

    def _duty(self, each: ConfigurationResult) -> float:
        row = each.emission.configuration
        holds = row.push_to_talk or is_justification(row.duty_reason) or id(each) in self.justified
        return row.duty_percent / 100 if holds else 1

    def takes_turns(self, each: ConfigurationResult) -> bool:
        return self._duty(each) < 1 and id(each) not in self.without_turns

    def highest(self, way: Combination, term: Callable[[ConfigurationResult], float]) -> float:
        total = 0.0
        for _, rows in way:
            peaks = [(term(e) * 100 / e.emission.configuration.duty_percent, e) for e in rows]
            alone = max(peak * self._duty(each) for peak, each in peaks)
            in_turn, left = 0.0, 1.0  # the strongest rows fill one averaging period
            for peak, each in sorted(peaks, key=lambda pair: pair[0], reverse=True):
                if left > 0 and id(each) not in self.without_turns:
                    time = min(self._duty(each), left)
                    in_turn, left = in_turn + peak * time, left - time
            total += max(alone, in_turn)
        return total
