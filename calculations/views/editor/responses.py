"""What the product and module editors answer to an edit or a save."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django_htmx.http import HttpResponseClientRedirect

from ...access.rules import user_of
from ...engine import Evaluation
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


def results(
    editor: Editor, evaluation: Evaluation | None, *, with_limits: bool = False
) -> dict[str, Any]:
    context: dict[str, Any] = {
        "marks": marks(editor, evaluation, with_limits=with_limits),
        "faults": editor.faults[:MOST_FAULTS],
        "fault_count": len(editor.faults),
        "is_product": isinstance(editor, ProductEditor),
    }
    if evaluation is None:
        return context
    shown = summary(evaluation, enterable_remedies(evaluation))
    shown["can_apply"] = True
    shown["questions"] = [_with_its_cell(editor, each) for each in shown["questions"]]
    return context | shown | {"several_radios": len(evaluation.case.radios) > 1}


def _with_its_cell(editor: Editor, asked: Asked) -> Asked:
    """Add the cell in which the engineer would correct what the question doubts."""
    position, index = editor.places[asked.question.rows[0]]
    cell = "duty" if asked.question.code in ("duty-period", "taking-turns") else "power"
    return asked._replace(cell=f"row:{position}:{index}:{cell}")


def not_saved(request: HttpRequest, editor: Editor) -> HttpResponse:
    return render(
        request, "editor/live.html", results(editor, None) | {"not_saved": True}, status=422
    )


def overtaken(request: HttpRequest, stale: Stale) -> HttpResponse:
    """What somebody else changed since this editor was opened."""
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
