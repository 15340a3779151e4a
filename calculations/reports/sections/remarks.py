"""Gather the warnings into sentences that say where each holds."""

from collections.abc import Iterable, Iterator

from ...engine import Evaluation
from ...engine.results import Caution, row_label
from ...engine.rules import RULE_SETS
from ...engine.words import listed, some_of
from ..document import Block, Facts, Heading, Paragraph
from ..scope import Scope


def grouped(warnings: Iterable[Caution], *, advice: bool = True) -> list[tuple[str, str]]:
    """List the warnings as pairs of a code and a sentence.

    Rule sets share a sentence only if it holds for the same rows in each.
    """
    places: dict[tuple[str, str, str | None], list[str]] = {}
    for each in warnings:
        if each.minor or not (text := each.message if advice else each.statement):
            continue
        rows = places.setdefault((each.code, text, each.rule), [])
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


def needs(evaluation: Evaluation, *, advice: bool = True) -> list[str]:
    """List what is still needed where the verdict is inconclusive."""
    found = (warning for warning in evaluation.warnings if warning.is_need)
    return [text for _, text in grouped(found, advice=advice)]


def section(scope: Scope) -> Iterator[Block]:
    others = [each for each in scope.evaluation.warnings if not each.is_need]
    if scope.as_exhibit:  # its tables say already what stands in place of a power density
        others = [each for each in others if each.code not in ("portable", "no-limit")]
    lines, own = grouped(others, advice=False), scope.case.report.remarks.strip()
    if lines or own:
        yield Heading("Remarks")
        yield from (Paragraph(text) for _, text in lines)
    if own:
        yield Facts([("The engineer's remarks", own)])
