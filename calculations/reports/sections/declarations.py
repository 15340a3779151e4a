"""List what the result takes on the engineer's word, each with its justification."""

from collections.abc import Iterator

from ...engine import Evaluation, rounding
from ...engine.case import TALK_PERCENT
from ...engine.declared import declared_in
from ...engine.markets import withheld
from ...engine.methods.far_field import reason_holds
from ...engine.rules.model import MARKETS
from ...engine.words import is_justification, some_of
from .. import wording
from ..document import Block, Facts, Heading
from ..scope import Scope

_MOST_ROWS = 40


def declarations(evaluation: Evaluation) -> list[tuple[str, str]]:
    """List each declaration with its justification, which is "" if it needs none."""
    found = [(each.declaration, each.ground) for each in evaluation.questions if each.answered]
    found += _of_rows(evaluation)
    for market in evaluation.case.markets:
        if rows := withheld(evaluation.entered or evaluation.case, market):
            name = "the United States" if market == "us" else MARKETS[market]
            found.append((wording.WITHHELD.format(market=name, rows=some_of(rows, _MOST_ROWS)), ""))
    return found


def _of_rows(evaluation: Evaluation) -> list[tuple[str, str]]:
    answered = declared_in(evaluation).rows.get("duty-period", ())
    places: dict[tuple[str, str], list[str]] = {}
    for index, emission in enumerate(evaluation.emissions):
        row, found = emission.configuration, []
        reason = row.duty_reason if is_justification(row.duty_reason) else ""
        if row.push_to_talk:
            found.append((wording.PUSH_TO_TALK.format(percent=TALK_PERCENT), reason))
        elif reason and index not in answered:
            duty = wording.DUTY_CYCLE.format(percent=rounding.duty(row.duty_percent))
            found.append((duty, reason))
        if reason_holds(row, emission.distance_cm):
            found.append((wording.FAR_FIELD_HOLDS, row.near_field_reason))
        for text, justification in found:
            places.setdefault((text, justification.strip()), []).append(emission.label)
    return [(f"{some_of(where, 12)}: {text}", why) for (text, why), where in places.items()]


def section(scope: Scope) -> Iterator[Block]:
    if found := declarations(scope.evaluation):
        yield Heading("Declarations")
    for number, (declaration, justification) in enumerate(found, 1):
        items = [(f"Declaration {number}", declaration), ("Justification", justification)]
        yield Facts([(name, text) for name, text in items if text])
