"""What a person needs to see before they put their name to a revision."""

from typing import Any

from ..engine import Evaluation
from ..history import files, library, updates
from ..history.effect import compare_revisions
from ..models import Event, Revision
from ..reports.build import build_report
from ..reports.document import Chart
from ..reports.writers import html
from .verdict_cards import summary


def for_the_signer(revision: Revision, evaluation: Evaluation) -> dict[str, Any]:
    options = revision.case.report
    unstated = {
        "the source of the powers and gains": options.power_source,
        "the reason for the separation": options.separation_reason,
    }
    blocks = build_report(evaluation, files.draft_imprint(revision, evaluation)).blocks
    return (
        summary(evaluation, offered=[])
        | _module_updates(revision)
        | _last_comment(revision)
        | {
            "declarations": [each for each in evaluation.questions if each.answered],
            "unstated": [name for name, text in unstated.items() if not text.strip()],
            # Charts would wait for a renderer.
            "report_body": html.blocks(each for each in blocks if not isinstance(each, Chart)),
        }
    )


def _module_updates(revision: Revision) -> dict[str, Any]:
    held = {each.module_id: each for _, each in library.outdated(revision.case)}.values()
    found = [(each, updates.preview(revision.product, each.module)) for each in held]
    together = updates.preview(revision.product, None) if len(found) > 1 else None
    verdicts = [update.verdict for _, update in found] + ([together.verdict] if together else [])
    return {
        "module_updates": found,
        "all_updates": together,
        "update_is_a_doubt": not all(verdict and verdict.complies for verdict in verdicts),
    }


def _last_comment(revision: Revision) -> dict[str, Any]:
    """The last one on an earlier revision; this revision's own are listed with its steps."""
    earlier = Event.objects.filter(
        revision__product=revision.product, revision__number__lt=revision.number
    ).exclude(comment="")
    event = earlier.last()
    return {
        "last_comment": event,
        "since_comment": event and compare_revisions(event.revision, revision),
    }
