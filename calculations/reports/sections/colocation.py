"""Print the sums of the radios that transmit together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from ...engine import Verdict, units
from ...engine.needs import group_needs
from ...engine.results import GroupResult, RuleResult, Share
from ...engine.rules.fcc_exemptions import ONE_MW_BOUND
from .. import wording
from ..document import Block, Heading, Paragraph, Row, Table
from ..numbers import NONE, consecutive, frequency, needed_cm
from ..scope import Scope, stated_verdict
from .exemptions import route_title
from .pairings import pairings

MOST_COMBINATIONS = 8
UNROUNDED = wording.UNROUNDED
_HEADER = ("Radio", "Worst Configuration", "Basis", "Frequency (MHz)", "Share", "Result")
_BASES = {
    "far-field": "Power density",
    "aperture": "Power density of a dish",
    "loop-estimate": "Loop estimate",
    "measured-field": "Measured field",
    "measured-ratio": "Measured",
}


def section(scope: Scope) -> Iterator[Block]:
    stated = pairings(scope.evaluation, by_terms=scope.has_many_terms)
    has_sums = scope.case.groups or any(scope.undeclared_sums.values())
    if stated.items or has_sums:
        yield Heading("Co-location")
    if stated.items:
        yield stated
    if has_sums:
        yield Paragraph(wording.SUMS, "lead-in")
    if scope.has_many_terms:
        yield from sums(scope)
        return
    for index in range(len(scope.case.groups)):
        for result in scope.evaluation.rules:
            if not (group := result.every_group[index]).is_summed:
                continue
            few = not scope.as_exhibit and _has_few_combinations(group)
            yield _combinations(scope, result, group) if few else worst_case(scope, result, group)
            yield from stimulation(scope, result, group)
    yield from _undeclared(scope)


def sums(scope: Scope) -> Iterator[Table]:
    """Yield a table of each group's worst case, rule set by rule set."""
    for result in scope.evaluation.rules:
        if scope.has_many_terms and result.groups:
            yield from _by_numbered_terms(scope, result)
            continue
        for group in result.groups:
            yield worst_case(scope, result, group)
            yield from stimulation(scope, result, group)
    yield from _undeclared(scope)


def _undeclared(scope: Scope) -> Iterator[Table]:
    """Give the sums of rows that nobody has declared to take turns."""
    for result in scope.evaluation.rules:
        for group in scope.undeclared_sums[result.rule.id]:
            table = worst_case(scope, result, group)
            caption = f"Result: {group.group.label}, with all bands on ({result.rule.name})"
            yield replace(table, caption=caption, notes=[wording.UNDECLARED_SUM, *table.notes])
            yield from stimulation(scope, result, group)


def _by_numbered_terms(scope: Scope, result: RuleResult) -> Iterator[Table]:
    numbers: dict[object, int] = {}
    terms, rows, notes = [], [], [UNROUNDED]

    def add(name: str, shares: Sequence[Share], total: float | None, verdict: Verdict) -> None:
        own = []
        for share in shares:
            if (key := (share.member.label, id(share.worst), share.share)) not in numbers:
                numbers[key] = len(numbers) + 1
                cells = _term(scope, result, share)[1:]
                terms.append(Row([str(numbers[key]), share.member.label, *cells]))
            own.append(numbers[key])
        rows.append(Row([name, str(len(own)), scope.numbers.ratio(total), verdict.word], verdict))
        notes.append(wording.TERMS_OF_GROUP.format(group=name, numbers=_runs(own)))

    for group in result.groups:
        name = group.group.label
        add(name, group.shares, group.sum, group.verdict)
        notes += (f"{name}: {note}" for note in _remarks(scope, result, group))
        if (total := group.stimulation_sum) is not None:
            name += ", nerve stimulation"
            add(name, group.stimulation_shares, total, Verdict.of_ratio(total))
    yield Table(["Term", *_HEADER[:-1]], terms, 4, f"Terms ({result.rule.name})")
    header = ["Group", "Terms", "Sum (limit 1.000)", "Result"]
    yield Table(header, rows, 1, f"Result: all groups ({result.rule.name})", notes)


def _runs(numbers: list[int]) -> str:
    """Write numbers as runs, as in "1–4, 6"."""
    spans = consecutive(sorted(numbers))
    return ", ".join(f"{span[0]}–{span[-1]}" if span[1:] else str(span[0]) for span in spans)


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


def _term(scope: Scope, result: RuleResult, share: Share) -> list[str]:
    row = share.worst.emission.configuration
    cells = [share.member.radio, row.label, _basis(result, share), frequency(row)]
    return [*cells, scope.numbers.ratio(share.share)]


def _terms(
    scope: Scope, result: RuleResult, shares: Sequence[Share], total: float | None, verdict: Verdict
) -> list[Row]:
    rows = [Row([*_term(scope, result, share), ""]) for share in shares]
    last = ["Sum (limit 1.000)", "", "", "", scope.numbers.ratio(total), verdict.word]
    return [*rows, Row(last, verdict)]


def stimulation(scope: Scope, result: RuleResult, group: GroupResult) -> Iterator[Table]:
    if (total := group.stimulation_sum) is not None:
        rows = _terms(scope, result, group.stimulation_shares, total, Verdict.of_ratio(total))
        caption = f"Nerve stimulation: {group.group.label} ({result.rule.name})"
        yield Table(_HEADER, rows, 3, caption, [wording.STIMULATION_APART])


def worst_case(scope: Scope, result: RuleResult, group: GroupResult) -> Table:
    verdict = stated_verdict(group.verdict, group.candidates)
    rows = _terms(scope, result, group.shares, group.sum, verdict)
    notes = [] if group.sum is None or group.exempt_because else _notes(group)
    notes += _remarks(scope, result, group)
    return Table(_HEADER, rows, 3, _caption(result, group), notes)


def _remarks(scope: Scope, result: RuleResult, group: GroupResult) -> list[str]:
    notes = []
    if group.exempt_because:
        notes.append(wording.SUM_NOT_NEEDED.format(reason=group.exempt_because))
    elif group.verdict is Verdict.INCONCLUSIVE:
        notes.append(group_needs(scope.case, result.rule, group))
    if (group.stimulation_sum or 0) > 1:
        notes.append(wording.STIMULATION_ABOVE_ONE)
    if not group.of_ratios and scope.case.population == "occupational":
        if factor := result.rule.occupational_sum_factor:
            notes.append(wording.GENERAL_SUM.format(factor=factor))
    return notes


def _basis(result: RuleResult, share: Share) -> str:
    if share.share is None:
        return NONE
    if share.exemption and share.exemption.unchecked_in_sum == ONE_MW_BOUND.title:
        return "All its power in 1 g"
    if share.exemption:
        return route_title(result, share.exemption.route)
    method = "loop-estimate" if share.worst.sums_by_estimate else share.worst.method
    return _BASES.get(method or "", NONE)
