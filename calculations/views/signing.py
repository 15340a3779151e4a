"""Gather what a person needs to see before they put their name to a revision."""

from typing import Any

from ..engine import Evaluation, evaluate
from ..engine.markets import for_market
from ..engine.results import Verdict
from ..history import files, library, updates
from ..history.effect import compare_revisions
from ..models import Event, Revision
from ..reports.build import build_report
from ..reports.document import Chart
from ..reports.writers import html
from .report_tabs import View, tabs_context
from .verdict_cards import summary


def for_the_signer(
    revision: Revision, evaluation: Evaluation, *, lists_obstacles: bool
) -> dict[str, Any]:
    """Gather the verdicts, module updates, last comment and declarations.

    A page that lists the obstacles shows uncompared rule data there, so it is not repeated as a
    warning.
    """
    return (
        summary(evaluation, offered=[], with_rule_data=not lists_obstacles)
        | _module_updates(revision)
        | _last_comment(revision)
        | {"declarations": [each for each in evaluation.questions if each.answered]}
    )


def report_in_view(revision: Revision, evaluation: Evaluation, view: View) -> dict[str, Any]:
    stamp = files.draft_imprint(revision, evaluation)
    if view.options:
        evaluation = evaluate(files.with_options(revision.case, view.options))
    report = build_report(for_market(evaluation, view.market), stamp)
    # Charts would wait for a renderer.
    body = html.blocks(each for each in report.blocks if not isinstance(each, Chart))
    return tabs_context(revision, view) | {"report": report, "body": body}


def _module_updates(revision: Revision) -> dict[str, Any]:
    held = {each.module_id: each for _, each in library.outdated(revision.case)}.values()
    found = [(each, updates.preview(revision.product, each.module)) for each in held]
    together = updates.preview(revision.product, None) if len(found) > 1 else None
    verdicts = [update.verdict for _, update in found] + ([together.verdict] if together else [])
    return {
        "module_updates": found,
        "all_updates": together,
        "update_is_a_doubt": any(each not in (Verdict.PASS, Verdict.EXEMPT) for each in verdicts),
    }


def _last_comment(revision: Revision) -> dict[str, Any]:
    """Find the last comment on an earlier revision. This one's are listed with its steps."""
    earlier = Event.objects.filter(
        revision__product=revision.product, revision__number__lt=revision.number
    ).exclude(comment="")
    event = earlier.last()
    return {
        "last_comment": event,
        "since_comment": event and compare_revisions(event.revision, revision),
    }
