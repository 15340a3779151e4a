"""The product page: an editor whose results follow each edit, and one Save."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django_htmx.http import HttpResponseClientRedirect

from ..access.rules import allow, user_of
from ..engine import Evaluation, InputError, evaluate
from ..engine.errors import refusal
from ..forms import actions
from ..forms.editors import Editor, ProductEditor
from ..history import library
from ..history.compare import module_changes
from ..history.effect import compare_cases, compare_revisions
from ..history.files import imprint
from ..history.recalculation import recalculated
from ..history.saving import Saved, Stale, save_product
from ..models import Event, Lab, Revision, Role, State
from ..reports import workers
from ..reports.sections import charts as chart_data
from ..reports.sections import worked as worked_steps
from .common import explains_refusals, number_in
from .history import revision_page
from .reports import preview_page
from .summary import details, summary
from .table import editor_context, marks

MOST_FAULTS = 30


@allow(get=Role.ENGINEER, post=Role.ENGINEER)
@explains_refusals
def new(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return _save(request, None)
    editor = ProductEditor.blank(Lab.get())
    return render(
        request, "products/workbench.html", editor_context(editor) | results(editor, None)
    )


@allow(get=Role.VIEWER, post=Role.ENGINEER)
@explains_refusals
def product(request: HttpRequest, pk: int) -> HttpResponse:
    revision = Revision.find(pk)
    if request.method == "POST":
        return _save(request, revision)
    if revision.product.archived or not user_of(request).can_edit:
        return revision_page(request, revision)
    editor, evaluation = ProductEditor.of(revision.case), evaluate(revision.case)
    returned = revision.product.state == State.RETURNED
    context = {
        "product": revision.product,
        "revision": revision,
        "details": workers.as_html(list(details(evaluation))),
        "differences": recalculated(revision),
        "returned": returned and revision.events.filter(kind=Event.Kind.RETURNED).last(),
        **_module_updates(revision),
    }
    return render(
        request,
        "products/workbench.html",
        context | editor_context(editor) | results(editor, evaluation),
    )


def _module_updates(revision: Revision) -> dict[str, Any]:
    updates = [
        (radio, held, module_changes(held.content, held.module.latest.content))
        for radio, held in library.outdated(revision.case)
    ]
    if not updates:
        return {}
    try:
        return {
            "updates": updates,
            "effect": compare_cases(revision.case, library.updated(revision.case)),
        }
    except InputError as error:
        return {"updates": updates, "update_problem": error}


def results(editor: Editor, evaluation: Evaluation | None) -> dict[str, Any]:
    context = {
        "marks": marks(editor, evaluation),
        "faults": editor.faults[:MOST_FAULTS],
        "fault_count": len(editor.faults),
        "is_product": isinstance(editor, ProductEditor),
    }
    return context | (summary(evaluation) if evaluation else {})


def not_saved(request: HttpRequest, editor: Editor) -> HttpResponse:
    return render(
        request, "editor/live.html", results(editor, None) | {"not_saved": True}, status=422
    )


def saved(request: HttpRequest, outcome: Saved[Any], url: str) -> HttpResponse:
    if outcome.is_new:
        messages.success(request, f"Saved as revision {outcome.revision.number}.")
    else:
        messages.info(request, "Nothing had changed, so no revision was made.")
    return HttpResponseClientRedirect(url, headers={"X-Revision": outcome.revision.number})


def _save(request: HttpRequest, latest: Revision | None) -> HttpResponse:
    editor = ProductEditor.posted(request.POST)
    case = editor.case(latest and latest.case)
    if case is None:
        return not_saved(request, editor)
    base = latest and number_in(request.POST, "base")
    try:
        reason = request.POST.get("reason", "")
        outcome = save_product(
            case, user_of(request), reason, product=latest and latest.product, base=base
        )
    except InputError as error:
        editor.refuse(error)
        return not_saved(request, editor)
    except Stale as stale:
        assert isinstance(stale.latest, Revision)  # noqa: S101 - a product was saved
        comparison = compare_revisions(Revision.find(stale.latest.product_id, base), stale.latest)
        return render(
            request,
            "editor/stale.html",
            {"latest": stale.latest, "changes": comparison.changes},
            status=409,
        )
    return saved(request, outcome, outcome.revision.product.get_absolute_url())


def _typed(request: HttpRequest) -> tuple[ProductEditor, Evaluation | None]:
    """A name is needed to save, but not to see results."""
    data = request.POST.copy()
    data["name"] = data.get("name", "").strip() or "Unnamed product"
    editor = ProductEditor.posted(data)
    case = editor.case()
    return editor, case and evaluate(case)


@allow(post=Role.ENGINEER)
@explains_refusals
def live(request: HttpRequest) -> HttpResponse:
    return render(request, "editor/live.html", results(*_typed(request)))


@allow(post=Role.ENGINEER)
@explains_refusals
def live_details(request: HttpRequest) -> HttpResponse:
    _, evaluation = _typed(request)
    return HttpResponse(workers.as_html(list(details(evaluation))) if evaluation else "")


@allow(post=Role.ENGINEER)
@explains_refusals
def live_charts(request: HttpRequest) -> HttpResponse:
    _, evaluation = _typed(request)
    return HttpResponse(workers.as_html(chart_data.charts(evaluation)) if evaluation else "")


def _evaluated(request: HttpRequest) -> Evaluation:
    editor, evaluation = _typed(request)
    if evaluation is None:
        raise refusal(f"Correct this first. {editor.faults[0].where}: {editor.faults[0].message}")
    return evaluation


@allow(post=Role.ENGINEER)
@explains_refusals
def worked(request: HttpRequest) -> HttpResponse:
    evaluation, index = _evaluated(request), number_in(request.POST, "index")
    if index >= len(evaluation.emissions):
        raise Http404
    steps = [worked_steps.configuration(evaluation, index), *worked_steps.groups(evaluation)]
    return HttpResponse(workers.as_html(steps))


@allow(post=Role.ENGINEER)
@explains_refusals
def unsaved_preview(request: HttpRequest) -> HttpResponse:
    return preview_page(request, _evaluated(request), imprint(timezone.now()), {})


@allow(post=Role.ENGINEER)
@explains_refusals
def restructure(request: HttpRequest) -> HttpResponse:
    """Draws the editor again from what was typed, after one action."""
    editor = ProductEditor.posted(request.POST)
    actions.apply(editor, request.POST, user_of(request))
    editor.show_as_typed()
    return render(request, "products/editor.html", editor_context(editor))
