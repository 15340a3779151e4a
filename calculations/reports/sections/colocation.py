"""Radios that transmit together."""

from collections.abc import Iterator, Sequence
from itertools import product

from ...engine import Verdict, units
from ...engine.needs import group_needs
from ...engine.results import GroupResult, RuleResult, Share
from .. import wording
from ..document import Block, Heading, Paragraph, Row, Table
from ..numbers import NONE, frequency, needed_cm
from ..scope import Scope
from .exemptions import route_title
from .pairings import pairings

MOST_COMBINATIONS = 8
UNROUNDED = wording.UNROUNDED
_HEADER = ("Radio", "Worst Configuration", "Basis", "Frequency (MHz)", "Share", "Result")
_BASES = {
    "far-field": "Power density",
    "loop-estimate": "Loop estimate",
    "measured-field": "Measured field",
    "measured-ratio": "Measured",
}


def section(scope: Scope) -> Iterator[Block]:
    yield Heading("Co-location")
    yield pairings(scope.case)
    if scope.case.groups:
        yield Paragraph(
            wording.SUMS,
            "lead-in",
        )
    for index in range(len(scope.case.groups)):
        for result in scope.evaluation.rules:
            if not (group := result.every_group[index]).is_summed:
                continue
            few = not scope.as_exhibit and _has_few_combinations(group)
            yield _combinations(scope, result, group) if few else worst_case(scope, result, group)
            yield from stimulation(scope, result, group)


def _has_few_combinations(group: GroupResult) -> bool:
    if len(group.shares) != 2:
        return False
    first, second = (share.candidates for share in group.shares)
    return group.is_calculated and len(first) * len(second) <= MOST_COMBINATIONS


def _caption(result: RuleResult, group: GroupResult) -> str:
    return f"Result: {group.group.label} ({result.rule.name})"


def _notes(group: GroupResult) -> list[str]:
    distance = wording.SUM_DISTANCE.format(cm=needed_cm(group.min_distance_cm))
    return [
        UNROUNDED + (distance if all(each.follows_distance for each in group.candidates) else "")
    ]


def _combinations(scope: Scope, result: RuleResult, group: GroupResult) -> Table:
    unit = result.rule.tables[scope.case.population].unit
    first, second = group.shares
    header = ["Technology"]
    for name in (second.member.label, first.member.label):
        header += [
            f"{name} {scope.heading(result, unique=False)} Power Density ({unit.name})",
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


def _terms(
    scope: Scope, result: RuleResult, shares: Sequence[Share], total: float | None, verdict: Verdict
) -> list[Row]:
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
        for share in shares
    ]
    last = ["Sum (limit 1.000)", "", "", "", scope.numbers.ratio(total), verdict.word]
    return [*rows, Row(last, verdict)]


def stimulation(scope: Scope, result: RuleResult, group: GroupResult) -> Iterator[Table]:
    if (total := group.stimulation_sum) is not None:
        rows = _terms(scope, result, group.stimulation_shares, total, Verdict.of_ratio(total))
        caption = f"Nerve stimulation: {group.group.label} ({result.rule.name})"
        yield Table(_HEADER, rows, 3, caption, [wording.STIMULATION_APART])


def worst_case(scope: Scope, result: RuleResult, group: GroupResult) -> Table:
    rows = _terms(scope, result, group.shares, group.sum, group.verdict)
    notes = _notes(group) if group.sum is not None else []
    if group.exempt_because:
        notes = [wording.SUM_NOT_NEEDED.format(reason=group.exempt_because)]
    elif group.verdict is Verdict.INCONCLUSIVE:
        notes.append(group_needs(scope.case, result.rule, group))
    if (group.stimulation_sum or 0) > 1:
        notes.append(wording.STIMULATION_ABOVE_ONE)
    if not group.of_ratios and scope.case.population == "occupational":
        if factor := result.rule.occupational_sum_factor:
            notes.append(wording.GENERAL_SUM.format(factor=factor))
    return Table(_HEADER, rows, 3, _caption(result, group), notes)


def _basis(result: RuleResult, share: Share) -> str:
    if share.share is None:
        return NONE
    if share.exemption:
        return route_title(result, share.exemption.route)
    return _BASES.get(share.worst.method or "", NONE)
