"""Builds the answers of the product and module editors to an edit or a save."""

from collections import defaultdict
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django_htmx.http import HttpResponseClientRedirect

from ...access.rules import user_of
from ...engine import Case, Evaluation, bands
from ...engine.rules.model import MARKETS
from ...engine.words import some_of
from ...forms.editor.base import Editor
from ...forms.editor.product_editor import ProductEditor
from ...forms.editor.remedies import enterable_remedies
from ...history.compare import case_changes, module_changes
from ...history.saving import Saved, Stale
from ...models import KeptWork, Revision
from ..common import base_of
from ..verdict_cards import Asked, summary
from .grid_marks import marks

MOST_FAULTS = 30
# Each remedy is tried on the whole product. Above this size, that would hold up the results.
MOST_TERMS_WITH_REMEDIES = 150


def results(editor: Editor, evaluation: Evaluation | None) -> dict[str, Any]:
    context: dict[str, Any] = {
        "marks": marks(editor, evaluation),
        "faults": editor.faults[:MOST_FAULTS],
        "fault_count": len(editor.faults),
        "is_product": isinstance(editor, ProductEditor),
    }
    if evaluation is None:
        return context
    remedies_follow = not evaluation.verdict.complies and _is_large(evaluation.case)
    shown = summary(evaluation, [] if remedies_follow else enterable_remedies(evaluation))
    shown["remedies_follow"] = remedies_follow
    shown["can_apply"] = True
    shown["questions"] = [_with_its_cell(editor, each) for each in shown["questions"]]
    shown["loops"] = _loops(editor, evaluation)
    shown["foreign"] = _foreign_rows(editor, evaluation)
    shown["warnings"] = [each for each in shown["warnings"] if each[0] != "foreign-band"]
    return context | shown | {"several_radios": len(evaluation.case.radios) > 1}


def _is_large(case: Case) -> bool:
    rows = sum(len(radio.configurations) for radio in case.radios)
    members = sum(len(group.members) for group in case.groups)
    return (rows + members) * len(case.rules) > MOST_TERMS_WITH_REMEDIES


def _with_its_cell(editor: Editor, asked: Asked) -> Asked:
    """Add the cell in which the engineer would correct what the question doubts."""
    cell = "duty" if asked.question.code in ("duty-period", "taking-turns") else "power"
    return asked._replace(cell=_target(editor, asked.question.rows[0], cell))


def _target(editor: Editor, index: int, cell: str) -> str:
    position, row = editor.places[index]
    return f"row:{position}:{row}:{cell}"


def _loops(editor: Editor, evaluation: Evaluation) -> list[tuple[str, str]]:
    """List the label and the place of each loop or coil that lacks a figure to be evaluated by."""
    return [
        (emission.label, _target(editor, index, "loop"))
        for index, emission in enumerate(evaluation.emissions)
        if any(result.every_row[index].is_unevaluated_loop for result in evaluation.rules)
    ][:MOST_FAULTS]


def _foreign_rows(editor: Editor, evaluation: Evaluation) -> list[dict[str, str]]:
    """List, for each market, the rows that it gets although it does not use their bands."""
    by_market: dict[str, list[int]] = defaultdict(list)
    for index, emission in enumerate(evaluation.emissions):
        row = emission.configuration
        for market in bands.foreign_to(row.band, *row.range_mhz).difference(row.not_in):
            by_market[market].append(index)
    return [
        {
            "code": market.upper(),
            "name": MARKETS[market],
            "rows": some_of(list(dict.fromkeys(evaluation.emissions[i].label for i in indexes))),
            "targets": " ".join(_target(editor, index, "not_in") for index in indexes),
        }
        for market in evaluation.case.markets
        if (indexes := by_market[market])
    ]


def not_saved(request: HttpRequest, editor: Editor) -> HttpResponse:
    return render(
        request, "editor/live.html", results(editor, None) | {"not_saved": True}, status=422
    )


def overtaken(request: HttpRequest, stale: Stale) -> HttpResponse:
    """Show what somebody else has changed since this editor was opened."""
    latest, base = stale.latest, base_of(request)
    if isinstance(latest, Revision):
        changes = case_changes(Revision.find(latest.product_id, base).case, latest.case)
    else:
        changes = module_changes(
            get_object_or_404(latest.module.revisions, number=base).content, latest.content
        )
    return render(request, "editor/stale.html", {"latest": latest, "changes": changes}, status=409)


def saved(request: HttpRequest, outcome: Saved[Any], url: str) -> HttpResponse:
    if "X-Kept-Work" in request.headers:  # this editor took it up, or made it
        KeptWork.objects.filter(owner=user_of(request), path=request.path).delete()
    if outcome.is_new:
        messages.success(request, f"Saved as revision {outcome.revision.number}.")
    else:
        messages.info(request, "Nothing had changed, so no revision was made.")
    return HttpResponseClientRedirect(url, headers={"X-Revision": outcome.revision.number})
