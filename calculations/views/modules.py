"""List, edit and update the radio modules in the library."""

import re

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from ..access.rules import allow, user_of
from ..forms.editor import actions
from ..forms.editor.module_editor import ModuleEditor
from ..forms.editor.pasted_table import insert_pasted
from ..forms.filters import matching
from ..history import updates
from ..history.compare import module_changes
from ..history.saving import Stale, save_module, set_removed
from ..models import RadioModule, Role
from .common import base_of, explains_refusals, number_in, page_of
from .editor.grid_context import editor_context
from .editor.responses import not_saved, overtaken, results, saved

MOST_USES_SHOWN = 200


@allow(get=Role.VIEWER)
def modules(request: HttpRequest) -> HttpResponse:
    query, removed = request.GET.get("q", ""), "removed" in request.GET
    found = RadioModule.objects.filter(matching(query), removed=removed)
    found = found.annotate(uses=Count("fitted__product", distinct=True)).order_by("search", "pk")
    return render(
        request,
        "modules/list.html",
        {"page": page_of(request, found), "q": query, "removed": removed},
    )


@allow(get=Role.ENGINEER)
def pick(request: HttpRequest) -> HttpResponse:
    return render(
        request, "modules/pick.html", {"modules": RadioModule.objects.filter(removed=False)}
    )


@allow(get=Role.ENGINEER, post=Role.ENGINEER)
@explains_refusals
def new(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return _save(request, None)
    editor = ModuleEditor.of(None)
    return render(request, "modules/module.html", editor_context(editor) | results(editor, None))


@allow(get=Role.VIEWER, post=Role.ENGINEER)
@explains_refusals
def module(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(RadioModule, pk=pk)
    if request.method == "POST":
        return _save(request, found)
    revision = get_object_or_404(
        found.revisions, number=number_in(request.GET, "revision", found.revision_number)
    )
    editor = ModuleEditor.of(revision.content)
    context = {
        "module": found,
        "revision": revision,
        "read_only": found.removed
        or revision.number != found.revision_number
        or not user_of(request).can_edit,
        "behind": updates.behind(found).count(),
        "uses": found.fitted.select_related("product").order_by("product__name")[:MOST_USES_SHOWN],
    }
    return render(
        request, "modules/module.html", context | editor_context(editor) | results(editor, None)
    )


def _save(request: HttpRequest, found: RadioModule | None) -> HttpResponse:
    editor = ModuleEditor.posted(request.POST)
    content = editor.module(found.latest.content if found else None)
    if content is None:
        return not_saved(request, editor)
    base = base_of(request)
    try:
        outcome = save_module(
            content, user_of(request), request.POST.get("reason", ""), module=found, base=base
        )
    except Stale as stale:
        return overtaken(request, stale)
    return saved(request, outcome, outcome.revision.module.get_absolute_url())


@allow(post=Role.ENGINEER)
@explains_refusals
def live(request: HttpRequest) -> HttpResponse:
    editor = ModuleEditor.posted(request.POST)
    editor.module()
    return render(request, "editor/live.html", results(editor, None))


@allow(post=Role.ENGINEER)
@explains_refusals
def redraw(request: HttpRequest) -> HttpResponse:
    """Apply one action, and draw the editor again from what was typed."""
    editor = ModuleEditor.posted(request.POST)
    if (action := request.POST.get("action", "")) == "paste:0":
        insert_pasted(editor.draft, 0, request.POST, names_radios=False)
    actions.apply_to_radio(editor.draft, action)
    editor.show_as_typed()
    return render(request, "modules/editor.html", editor_context(editor))


@allow(get=Role.VIEWER)
def history(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(RadioModule, pk=pk)
    page = page_of(request, found.revisions.order_by("-number"))
    earlier = {
        r.number + 1: r
        for r in found.revisions.filter(number__in=[each.number - 1 for each in page])
    }
    entries = [
        (
            each,
            module_changes(earlier[each.number].content, each.content)
            if each.number in earlier
            else [],
        )
        for each in page
    ]
    return render(
        request, "modules/history.html", {"module": found, "page": page, "entries": entries}
    )


@allow(get=Role.VIEWER, post=Role.ENGINEER)
@explains_refusals
def products_to_update(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(RadioModule, pk=pk)
    if request.method == "POST":
        chosen = (
            re.fullmatch(r"(\d{1,9}):(\d{1,9})", each) for each in request.POST.getlist("products")
        )
        bases = {int(each[1]): int(each[2]) for each in chosen if each}
        updates.take(found, number_in(request.POST, "seen"), bases, user_of(request))
        noun = "product" if len(bases) == 1 else "products"
        messages.success(request, f"Updated {len(bases)} {noun}.")
        return redirect("module-updates", pk)
    page = page_of(request, updates.behind(found))
    previews = [updates.preview(product, found) for product in page]
    return render(
        request, "modules/updates.html", {"module": found, "page": page, "updates": previews}
    )


@allow(post=Role.ENGINEER)
@explains_refusals
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    found, removed = get_object_or_404(RadioModule, pk=pk), "bring_back" not in request.POST
    set_removed(found, removed=removed)
    messages.success(
        request, "Deleted from the library; its history is kept." if removed else "Brought back."
    )
    return redirect("modules" if removed else found)
