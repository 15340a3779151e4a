"""Serves the product page, an editor whose results follow each edit."""

from dataclasses import replace
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from ...access.rules import allow, user_of
from ...engine import Evaluation, InputError, evaluate
from ...engine.errors import refusal
from ...engine.markets import for_market
from ...forms.editor import actions
from ...forms.editor.product_editor import ProductEditor, named
from ...forms.editor.remedies import enterable_remedies
from ...forms.editor.starters import started
from ...history import library
from ...history.compare import module_changes
from ...history.effect import compare_cases
from ...history.files import earlier_issues, imprint, with_options
from ...history.recalculation import recalculated
from ...history.saving import Stale, save_product
from ...models import Event, Lab, Revision, Role, State
from ...reports import workers
from ...reports.sections import charts as chart_data
from ...reports.sections import worked as worked_steps
from ..common import base_of, explains_refusals, number_in
from ..history import revision_page
from ..report_tabs import View, tabs
from ..reports import preview_page
from ..verdict_cards import details
from .grid_context import editor_context
from .responses import not_saved, overtaken, results, saved


@allow(get=Role.ENGINEER, post=Role.ENGINEER)
@explains_refusals
def new(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return _save(request, None)
    editor = started(request.GET.get("kind", ""), Lab.get())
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
        "differences": recalculated(revision, evaluation),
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


def _save(request: HttpRequest, latest: Revision | None) -> HttpResponse:
    editor = ProductEditor.posted(request.POST)
    case = editor.case(latest.case if latest else None)
    if case is None:
        return not_saved(request, editor)
    base = base_of(request)
    try:
        reason = request.POST.get("reason", "")
        outcome = save_product(
            case, user_of(request), reason, product=latest.product if latest else None, base=base
        )
    except InputError as error:
        editor.refuse(error)
        return not_saved(request, editor)
    except Stale as stale:
        return overtaken(request, stale)
    return saved(request, outcome, outcome.revision.product.get_absolute_url())


def _typed(request: HttpRequest) -> tuple[ProductEditor, Evaluation | None]:
    editor = ProductEditor.posted(named(request.POST))
    case = editor.case()
    return editor, evaluate(case) if case else None


@allow(post=Role.ENGINEER)
@explains_refusals
def live(request: HttpRequest) -> HttpResponse:
    return render(request, "editor/live.html", results(*_typed(request)))


@allow(post=Role.ENGINEER)
@explains_refusals
def live_remedies(request: HttpRequest) -> HttpResponse:
    """Give the remedies of a large product, which the page asks for once typing pauses."""
    _, evaluation = _typed(request)
    remedies = enterable_remedies(evaluation) if evaluation else []
    return render(request, "parts/remedies.html", {"remedies": remedies, "can_apply": True})


@allow(post=Role.ENGINEER)
@explains_refusals
def live_details(request: HttpRequest) -> HttpResponse:
    _, evaluation = _typed(request)
    return HttpResponse(workers.as_html(list(details(evaluation))) if evaluation else "")


@allow(post=Role.ENGINEER)
@explains_refusals
def live_charts(request: HttpRequest) -> HttpResponse:
    _, evaluation = _typed(request)
    if evaluation is None or len(evaluation.case.radios) == 1:
        return HttpResponse("")
    return HttpResponse(workers.as_html(chart_data.charts(evaluation)))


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
    """Preview unsaved work. Each tab posts it again, since the server keeps none of it."""
    evaluation, view = _evaluated(request), View.of(request)
    case = evaluation.entered or evaluation.case
    if view.options:
        evaluation = evaluate(with_options(case, view.options))
    pk = number_in(request.GET, "product", 0)
    earlier = earlier_issues(pk, base_of(request) + 1)
    context = {"tabs": tabs(case, view), "typed": list(request.POST.lists()), "product_id": pk}
    stamp = replace(imprint(timezone.now()), earlier_issues=earlier)
    return preview_page(request, for_market(evaluation, view.market), stamp, context)


@allow(post=Role.ENGINEER)
@explains_refusals
def redraw(request: HttpRequest) -> HttpResponse:
    """Draw the editor again from what was typed, after one action."""
    editor = ProductEditor.posted(request.POST)
    actions.apply(editor, request.POST, user_of(request))
    editor.show_as_typed()
    return render(request, "products/editor.html", editor_context(editor))
