"""Put an audit into words, for the page, the command line and the list that goes to the lab."""

from collections.abc import Iterator
from typing import NamedTuple

from ...engine import Verdict, rounding
from ...engine.rules import RULE_SETS
from ...engine.rules.model import POPULATIONS
from ...sheets.audit import CAUSES, Audit
from ...sheets.audit.result import Mark, Query
from ...sheets.grid import Place
from ..document import Block, Facts, Heading, Paragraph, Row, Table, shortened

MOST_UNCHECKED = 40


class Item(NamedTuple):
    """Holds one mark on the audited report, a tick or a ring, with what is said of it."""

    kind: str  # "right", "cut-off", "wrong" or "query"
    label: str  # its number in the list
    place: Place | None
    column: str = ""
    printed: str = ""
    computed: str = ""
    working: str = ""
    cause: str = ""
    outcome: str = ""
    is_serious: bool = False

    @property
    def sentence(self) -> str:
        if self.kind == "query":
            return f"{self.place}: {self.cause}" if self.place else self.cause
        stated = f"{self.place} ({self.column}): printed {self.printed}, computed {self.computed}."
        return f"{stated} {self.cause} {self.outcome}".strip()


def _of_mark(mark: Mark, label: str) -> Item:
    unit = "" if mark.unit in ("", "fraction") else f" {mark.unit}"
    printed, computed = mark.printed, mark.computed
    outcome = "Does not affect pass/fail." if mark.is_mistake and mark.verdict else ""
    if mark.verdict_changes and mark.said and mark.verdict:
        outcome = f"The verdict changes: {mark.said.value} → {mark.verdict.value}."
    return Item(
        "wrong" if mark.is_mistake else mark.cause or "right",
        label,
        mark.place,
        shortened(mark.column, 80),
        printed if isinstance(printed, str) else rounding.exact(printed, mark.decimals) + unit,
        computed if isinstance(computed, str) else rounding.shown(computed, 0, digits=4) + unit,
        mark.working,
        CAUSES.get(mark.cause, ""),
        outcome,
        mark.verdict_changes,
    )


def _of_query(query: Query, label: str) -> Item:
    return Item("query", label, query.place, cause=query.message, is_serious=query.is_serious)


def items(audit: Audit) -> list[Item]:
    """List the mistakes, then the questions, and then the other marks."""
    found = [_of_mark(mark, str(number)) for number, mark in enumerate(audit.mistakes, 1)]
    found += [_of_query(query, f"Q{number}") for number, query in enumerate(audit.queries, 1)]
    return found + [_of_mark(mark, "") for mark in audit.marks if not mark.is_mistake]


def _counted(count: int, one: str, several: str) -> str:
    return f"{count} {one if count == 1 else several}"


def headline(audit: Audit) -> str:
    if not audit.checked:
        reasons = dict.fromkeys(each.reason for each in audit.unchecked)
        why = (
            "; ".join(list(reasons)[:3]) or "no table prints a result that follows from its inputs"
        )
        return f"Nothing was checked: {why}" + ("" if why.endswith((".", "?")) else ".")
    checked, wrong = (
        _counted(audit.checked, "printed result", "printed results"),
        len(audit.mistakes),
    )
    parts = [
        f"{wrong} of {checked} {'disagrees' if wrong == 1 else 'disagree'}."
        if wrong
        else f"No mistake in {checked}."
    ]
    if audit.verdict_changes:
        parts.append("A verdict changes.")
    if audit.queries:
        parts.append(f"{_counted(len(audit.queries), 'question', 'questions')} for the lab.")
    if serious := [f"Q{n}" for n, query in enumerate(audit.queries, 1) if query.is_serious]:
        named = ", ".join(serious[:5]) + (" and others" if serious[5:] else "")
        parts.append(f"Compliance is not shown: see {named}.")
    if audit.unchecked:
        parts.append(f"{len(audit.unchecked)} not checked.")
    return " ".join(parts)


def taken(audit: Audit) -> list[tuple[str, str]]:
    if (found := audit.taken) is None:
        return []
    populations = {str(key): name for key, name in POPULATIONS.items()}
    lists = {
        "Rules": [f"{RULE_SETS[rule].name} ({why})" for rule, why in found.rules.items()],
        "Population": [f"{populations[key]} ({why})" for key, why in found.populations.items()],
        "Separation": [
            f"{rounding.exact(cm)} cm ({why})" for cm, why in found.distances_cm.items()
        ],
        "Date": [found.dated.isoformat()] if found.dated else [],
    }
    return [(name, "; ".join(values[:6])) for name, values in lists.items() if values]


def as_text(audit: Audit) -> Iterator[str]:
    yield from (f"{name}: {value}" for name, value in taken(audit))
    found = items(audit)
    yield from (f"{each.label}. {each.sentence}" for each in found if each.label)
    yield from (f"Minor: {each.sentence}" for each in found if each.kind == "cut-off")
    yield from audit.notes[:MOST_UNCHECKED]
    yield headline(audit)


def findings_list(audit: Audit) -> Iterator[Block]:
    found = items(audit)
    yield Paragraph(headline(audit), "bad" if audit.needs_attention else "good")
    if facts := taken(audit):
        yield Facts(facts, "Checked against")
    for title, kind in (("Mistakes", "wrong"), ("Minor: digits cut off, not rounded", "cut-off")):
        rows = [
            Row(
                [
                    e.label or "–",
                    f"{e.place}\n{e.column}",
                    f"{e.cause} {e.outcome}\n{e.working}" if e.label else e.working,
                    e.printed,
                    e.computed,
                ],
                Verdict.FAIL if e.is_serious else None,
            )
            for e in found
            if e.kind == kind
        ]
        if rows:
            yield Heading(title, 3)
            yield Table(
                ["No.", "Where", "Likely cause and arithmetic", "Printed", "Computed"], rows, 3
            )
        if kind == "wrong" and audit.queries:
            yield Heading("Questions", 3)
            yield from (Paragraph(f"{e.label}. {e.sentence}") for e in found if e.kind == "query")
    if audit.unchecked:
        yield Heading("Not checked", 3)
        yield from (
            Paragraph(text.removeprefix("Not checked: "), "note")
            for text in audit.notes[:MOST_UNCHECKED]
        )
        if (more := len(audit.notes) - MOST_UNCHECKED) > 0:
            yield Paragraph(f"There are {more} more.", "note")
