"""Reads a pasted table and saves a draft, for both editors."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import Resolver404, resolve
from django.utils import timezone

from ...access.rules import allow, user_of
from ...engine import bounds
from ...engine.errors import refusal
from ...forms.editor.pasted_table import read_pasted
from ...models import KeptWork, Role
from ...reports.document import printable
from ..common import explains_refusals
from ..sheet_preview import MOST_NOTES, as_read

_EDITORS = ("product", "new-product", "module", "new-module")
_MOST_SHOWN = 12


@allow(post=Role.ENGINEER)
@explains_refusals
def pasted_table(request: HttpRequest) -> HttpResponse:
    reading = read_pasted(request.POST)
    context = {
        "reading": reading,
        "rows": [
            (row.radio, row.configuration.label, as_read(row)) for row in reading.rows[:_MOST_SHOWN]
        ],
        "more": len(reading.rows[_MOST_SHOWN:]),
        "questions": [
            {"question": each, "typed": request.POST.get(f"typed-{each.key}", "")}
            for each in reading.questions
        ],
        "notes": reading.notes[:MOST_NOTES],
    }
    return render(request, "editor/pasted_table.html", context)


@allow(post=Role.ENGINEER)
@explains_refusals
def keep(request: HttpRequest) -> HttpResponse:
    """Save what was typed as a draft, or delete the draft if nothing was typed."""
    path, typed = request.POST.get("path", "")[:100], printable(request.POST.get("typed", ""))
    try:
        is_editor = resolve(path).url_name in _EDITORS
    except Resolver404:
        is_editor = False
    if not is_editor:
        raise refusal("Only an editor's work can be kept.")
    owner = user_of(request)
    if typed:
        name = printable(request.POST.get("name", ""))[: bounds.MAX_LABEL]
        KeptWork.objects.update_or_create(
            owner=owner,
            path=path,
            defaults={"name": name, "typed": typed, "updated": timezone.now()},
        )
    else:
        KeptWork.objects.filter(owner=owner, path=path).delete()
    return HttpResponse(status=204)
