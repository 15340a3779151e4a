"""Radios that transmit together."""

from collections.abc import Iterator
from itertools import product

from ...engine import Verdict, units
from ...engine.results import GroupResult, RuleResult, Share
from ..document import Block, Heading, Paragraph, Row, Table
from ..numbers import NONE, frequency, needed_cm
from ..scope import Scope
from .exemptions import route_title

MOST_COMBINATIONS = 8
UNROUNDED = "Sums use unrounded values, so they can differ from the sum of the printed terms."


def section(scope: Scope) -> Iterator[Block]:
    if len(scope.case.radios) == 1 and not scope.case.groups:
        return
    yield Heading("Co-location")
    if not scope.case.groups:
        yield Paragraph(
            "The radios are stated never to transmit at the same time, so no sum is taken."
        )
        return
    yield Paragraph(
        "Where radios can transmit at the same time, their shares of the limit are added, and the "
        "sum may be at most 1. A radio uses one configuration at a time.",
        "lead-in",
    )
    for index in range(len(scope.case.groups)):
        for result in scope.evaluation.rules:
            group = result.groups[index]
            few = _has_few_combinations(group)
            yield _combinations(scope, result, group) if few else worst_case(scope, result, group)


def _has_few_combinations(group: GroupResult) -> bool:
    if len(group.shares) != 2:
        return False
    first, second = (share.candidates for share in group.shares)
    return group.is_calculated and len(first) * len(second) <= MOST_COMBINATIONS


def _caption(result: RuleResult, group: GroupResult) -> str:
    return f"Result: {group.group.label} ({result.rule.name})"


def _notes(group: GroupResult) -> list[str]:
    distance = f" The compliance distance is {needed_cm(group.min_distance_cm)} cm."
    return [UNROUNDED + (distance if group.is_calculated else "")]


def _combinations(scope: Scope, result: RuleResult, group: GroupResult) -> Table:
    unit = result.rule.tables[scope.case.population].unit
    first, second = group.shares
    header = ["Technology"]
    for name in (second.member.label, first.member.label):
        header += [
            f"{name} {result.rule.market} Power Density ({unit.name})",
            f"{name} / MPE Limit",
        ]
    rows = []
    for own, other in product(first.candidates, second.candidates):
        pair = (other, own)
        configurations = [each.emission.configuration for each in pair]
        label = (
            f"{configurations[0].mode or configurations[0].band} {frequency(configurations[0])} MHz"
        )
        if len(first.candidates) > 1:
            label = f"{configurations[0].label} + {configurations[1].label}"
        cells = [label.strip()]
        for each in pair:
            cells += [
                scope.numbers.density_and_limit(each, unit)[0],
                scope.numbers.ratio(each.ratio),
            ]
        total = units.settle((own.ratio or 0) + (other.ratio or 0))
        verdict = Verdict.of_ratio(total)
        rows.append(Row([*cells, scope.numbers.ratio(total), "1.000", verdict.word], verdict))
    header += ["Sum of Fractions", "Limit", "Pass/Fail"]
    return Table(header, rows, 1, _caption(result, group), _notes(group))


def worst_case(scope: Scope, result: RuleResult, group: GroupResult) -> Table:
    rows = [
        Row(
            [
                share.member.radio,
                share.worst.emission.configuration.label,
                _basis(result, share),
                frequency(share.worst.emission.configuration),
                scope.numbers.ratio(share.share),
                "",
            ]
        )
        for share in group.shares
    ]
    total = scope.numbers.ratio(group.sum)
    rows.append(Row(["Sum (limit 1.000)", "", "", "", total, group.verdict.word], group.verdict))
    notes = _notes(group) if group.sum is not None else []
    if group.exempt_because:
        notes = [f"The sum does not decide. {group.exempt_because}"]
    elif group.verdict is Verdict.INCONCLUSIVE:
        notes.append(inconclusive_because(group))
    if not group.of_ratios and scope.case.population == "occupational":
        if factor := result.rule.occupational_sum_factor:
            notes.append(
                f"This sum uses the general limits; a measured ratio counts {factor} times."
            )
    header = ["Radio", "Worst Configuration", "Basis", "Frequency (MHz)", "Share", "Result"]
    return Table(header, rows, 3, _caption(result, group), notes)


def inconclusive_because(group: GroupResult) -> str:
    if missing := [share.worst.emission.label for share in group.shares if share.share is None]:
        return f"No term can enter the sum for {'; '.join(missing)}. A measured ratio is needed."
    return "The sum is above 1, so the radios are not exempt together. Measured ratios are needed."


def _basis(result: RuleResult, share: Share) -> str:
    worst = share.worst
    if share.share is None:
        return NONE
    if worst.ratio is None and worst.summed_exemption:
        return route_title(result, worst.summed_exemption.route)
    return "Power density" if worst.is_calculated else "Measured"
