"""Find what keeps a revision from being issued, and say how to resolve each obstacle."""

from typing import NamedTuple

from django.urls import reverse

from ..engine import Evaluation
from ..models import Revision
from .recalculation import recalculated

RECALCULATED = ("This version calculates the revision differently.", "Save it again first.")
NUMBER_IS_TAKEN = "Report number {} belongs to another product."


class Obstacle(NamedTuple):
    problem: str
    way_out: str
    link: str
    url: str

    def __str__(self) -> str:
        return f"{self.problem} {self.way_out}"


def obstacles(
    revision: Revision, evaluation: Evaluation, compared: frozenset[str]
) -> list[Obstacle]:
    """List the obstacles. `compared` holds the fingerprints of the rule data compared so far."""
    found = []
    if recalculated(revision, evaluation):
        found.append(_in_workbench(revision, *RECALCULATED))
    found += [
        _in_workbench(
            revision,
            f"A question is open. {question.message}",
            "Either way, save a new revision and submit that.",
        )
        for question in evaluation.open_questions
    ]
    return found + uncompared(evaluation, compared)


def uncompared(evaluation: Evaluation, compared: frozenset[str]) -> list[Obstacle]:
    return [
        Obstacle(
            f"The report rests on {piece.title}, which this lab has not compared with the "
            "rule's text.",
            "A reviewer records that comparison once, under Lab. It needs no new revision.",
            "See the rule data",
            f"{reverse('rule-checks')}#{piece.id}",
        )
        for piece in evaluation.unchecked
        if piece.fingerprint not in compared
    ]


def taken_number(revision: Revision, report_number: str) -> Obstacle:
    problem = NUMBER_IS_TAKEN.format(report_number)
    return _in_workbench(revision, problem, "Save a new revision with another number.")


def _in_workbench(revision: Revision, problem: str, way_out: str) -> Obstacle:
    return Obstacle(problem, way_out, "Open the workbench", revision.product.get_absolute_url())
