"""Find the rows that comply only thanks to their duty cycle."""

from collections.abc import Iterator

from ..case import Case
from ..methods.measured_ratio import shortfall
from ..results import ConfigurationResult, RuleResult
from . import withdrawal
from .credits import DUTY_CYCLE
from .doubt import Doubt, takes_duty_credit


def credited_rows(result: RuleResult) -> set[int]:
    """Return the positions of the rows whose result is lowered by a duty cycle taken on trust.

    Push to talk is not among them: its duty cycle is the rule's, and the manual states it.
    """
    return {
        index
        for index, each in enumerate(result.configurations)
        for row in [each.emission.configuration]
        if takes_duty_credit(row) and not row.push_to_talk and _follows_duty(each)
    }


def _follows_duty(row: ConfigurationResult) -> bool:
    """Return whether the row's result depends on its duty cycle.

    A measured ratio does not, unless a higher calculated one would take its place.
    """
    if row.finding is None or not row.is_measured:
        return True
    return row.own_finding is not None and shortfall(row.emission, row.finding) is not None


def rows_that_need_it(case: Case, result: RuleResult) -> dict[int, float | None]:
    """Map each row that needs its duty cycle to the ratio or sum that it would reach at 100 %."""
    if not (credited := credited_rows(result)):
        return {}
    at_full = withdrawal.without(case, result, DUTY_CYCLE)
    bare = withdrawal.evaluated_with(case, result, {index: at_full[index] for index in credited})
    return withdrawal.needing_it(result, bare, credited)


def doubts(result: RuleResult, needed: dict[int, float | None]) -> Iterator[Doubt]:
    return withdrawal.by_radio(result, DUTY_CYCLE, needed)
