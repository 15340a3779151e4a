"""Reports to download or to preview."""

import json
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from ..access.rules import allow
from ..engine import Evaluation, evaluate
from ..engine.markets import for_market
from ..history import files
from ..models import Revision, Role
from ..reports import workers
from ..reports.build import build_report
from ..reports.document import Imprint
from ..reports.formats import Format
from . import render_progress
from .common import explains_refusals, number_in
from .report_tabs import View, tabs_context

_HAS_LEFT = "waitress.client_disconnected"


def _revision(request: HttpRequest, pk: int) -> Revision:
    return Revision.find(
        pk, number_in(request.GET, "revision") if "revision" in request.GET else None
    )


@allow(get=Role.VIEWER)
@explains_refusals
def report(request: HttpRequest, pk: int, kind: Format) -> HttpResponse:
    with workers.until(request.META.get(_HAS_LEFT)), render_progress.shown(request):
        file = files.report_file(_revision(request, pk), kind, *View.of(request))
    return file.as_response()


@allow(get=Role.VIEWER)
@explains_refusals
def exhibits(request: HttpRequest, pk: int) -> HttpResponse:
    with workers.until(request.META.get(_HAS_LEFT)), render_progress.shown(request):
        return files.exhibits_file(_revision(request, pk)).as_response()


@allow(get=Role.VIEWER)
def case_file(request: HttpRequest, pk: int) -> HttpResponse:
    revision = _revision(request, pk)
    name = files.file_name(revision.case.product.name, f"rev {revision.number}", extension="json")
    content = json.dumps(revision.case.as_dict(), indent=2, ensure_ascii=False).encode()
    return files.File(name, "application/json", content).as_response()


@allow(get=Role.VIEWER)
@explains_refusals
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    revision, view = _revision(request, pk), View.of(request)
    evaluation = evaluate(files.with_options(revision.case, view.options))
    shown = for_market(evaluation, view.market)
    context = {"product": revision.product, "revision": revision} | tabs_context(revision, view)
    return preview_page(request, shown, files.draft_imprint(revision, evaluation), context)


def preview_page(
    request: HttpRequest, evaluation: Evaluation, imprint: Imprint, context: dict[str, Any]
) -> HttpResponse:
    built = build_report(evaluation, imprint)
    return render(
        request,
        "products/preview.html",
        context | {"report": built, "body": workers.as_html(built.blocks)},
    )
