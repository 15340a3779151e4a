"""Warnings and assumptions, gathered into sentences that say where each holds."""

from collections.abc import Iterable, Iterator

from ...engine import Evaluation, Verdict, rounding
from ...engine.cautions import obstacle_cautions
from ...engine.results import Caution, row_label
from ...engine.rules import RULE_SETS
from ...engine.words import listed, some_of
from ..document import Block, Heading, Paragraph
from ..scope import Scope
from .colocation import inconclusive_because


def grouped(warnings: Iterable[Caution]) -> list[tuple[str, str]]:
    """Codes and sentences. Rule sets share one only if it holds for the same rows in each."""
    places: dict[tuple[str, str, str | None], list[str]] = {}
    for each in (warning for warning in warnings if not warning.minor):
        rows = places.setdefault((each.code, each.message, each.rule), [])
        if each.radio:
            row = f"{each.band or ''} {each.mode or ''}".strip()
            rows.append(row_label(each.radio, row) if row else each.radio)
    rules: dict[tuple[str, str, tuple[str, ...]], list[str]] = {}
    for (code, message, rule), rows in places.items():
        names = rules.setdefault((code, message, tuple(dict.fromkeys(rows))), [])
        if rule and code != "superseded-rule":
            names.append(RULE_SETS[rule].name)
    found = []
    for (code, message, same_rows), names in rules.items():
        where = some_of(same_rows)
        if names:
            where = f"{where} ({listed(names)})" if where else listed(names)
        found.append((code, f"{where}: {message}" if where else message))
    return found


def open_questions(evaluation: Evaluation) -> list[str]:
    """What is still needed where the verdict is inconclusive."""
    warnings = (
        warning
        for result in evaluation.rules
        for each in result.configurations
        if each.verdict is Verdict.INCONCLUSIVE
        for warning in obstacle_cautions(result.rule, each)
    )
    return [text for _, text in grouped(warnings)] + [
        f"{group.group.label} ({result.rule.name}): {inconclusive_because(group)}"
        for result in evaluation.rules
        for group in result.groups
        if group.verdict is Verdict.INCONCLUSIVE
    ]


def other_warnings(evaluation: Evaluation, questions: Iterable[str]) -> list[tuple[str, str]]:
    asked = set(questions)
    return [each for each in grouped(evaluation.warnings) if each[1] not in asked]


def section(scope: Scope) -> Iterator[Block]:
    reasons: dict[str, list[str]] = {}
    for emission in scope.evaluation.emissions:
        row = emission.configuration
        if row.duty_reason.strip():
            text = f"The duty cycle is {rounding.duty(row.duty_percent)} %. {row.duty_reason}"
            reasons.setdefault(text, []).append(emission.label)
        if row.near_field_reason.strip():
            text = f"The far-field formula is used on this ground: {row.near_field_reason}"
            reasons.setdefault(text, []).append(emission.label)
    lines = [f"{some_of(where)}: {text}" for text, where in reasons.items()]
    lines += [
        text for _, text in other_warnings(scope.evaluation, open_questions(scope.evaluation))
    ]
    if lines:
        yield Heading("Assumptions and Remarks")
        yield from map(Paragraph, lines)
