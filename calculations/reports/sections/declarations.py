"""What the result takes on the engineer's word, each with its ground."""

from collections.abc import Iterator

from ...engine import Evaluation, rounding
from ...engine.methods.far_field import reason_holds
from ...engine.words import some_of
from .. import wording
from ..document import Block, Facts, Heading
from ..scope import Scope


def declarations(evaluation: Evaluation) -> list[tuple[str, str]]:
    """Each with its ground, or "" if it has none."""
    asked = {i for q in evaluation.questions if q.code == "duty-period" for i in q.rows}
    places: dict[tuple[str, str], list[str]] = {}
    for index, emission in enumerate(evaluation.emissions):
        row, found = emission.configuration, []
        if row.duty_reason.strip() or (row.duty_percent < 100 and index not in asked):
            found.append(
                (
                    wording.DUTY_CYCLE.format(percent=rounding.duty(row.duty_percent)),
                    row.duty_reason,
                )
            )
        if reason_holds(row, emission.distance_cm):
            found.append((wording.FAR_FIELD_HOLDS, row.near_field_reason))
        for text, ground in found:
            places.setdefault((text, ground.strip()), []).append(emission.label)
    return [(each.declaration, each.ground) for each in evaluation.questions if each.answered] + [
        (f"{some_of(where, 12)}: {text}", ground) for (text, ground), where in places.items()
    ]


def section(scope: Scope) -> Iterator[Block]:
    if found := declarations(scope.evaluation):
        yield Heading("Declarations")
    for number, (declaration, ground) in enumerate(found, 1):
        yield Facts(
            [(f"Declaration {number}", declaration), ("Ground", ground or wording.NO_GROUND)]
        )
