"""Show a product's timeline and its revisions, and compare and restore them."""

from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from ..access.rules import allow, user_of
from ..engine import evaluate
from ..history import library
from ..history.effect import compare_revisions
from ..history.files import with_options
from ..history.open_verdicts import with_shown_verdicts
from ..history.recalculation import recalculated
from ..history.saving import save_product
from ..models import IssuedReport, Product, Revision, Role
from ..reports import workers
from .common import base_of, explains_refusals, number_in, page_of
from .verdict_cards import details, summary


@allow(get=Role.VIEWER)
def timeline(request: HttpRequest, pk: int) -> HttpResponse:
    product = get_object_or_404(Product, pk=pk)
    revisions = (
        with_shown_verdicts(product.revisions.defer("document", "result_json"))
        .prefetch_related("events", Prefetch("issued", IssuedReport.objects.defer("pdf")))
        .order_by("-number")
    )
    return render(
        request, "history/timeline.html", {"product": product, "page": page_of(request, revisions)}
    )


@allow(get=Role.VIEWER)
def revision(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    return revision_page(request, Revision.find(pk, number))


def revision_page(request: HttpRequest, revision: Revision) -> HttpResponse:
    evaluation = evaluate(with_options(revision.case, {"all_rows": True}))
    context = {
        "product": revision.product,
        "revision": revision,
        "is_intact": revision.is_intact,
        "differences": recalculated(revision, evaluation),
        "outdated": library.outdated(revision.case),
        "tables": workers.as_html(list(details(evaluation, with_inputs=True))),
    }
    return render(request, "history/revision.html", context | summary(evaluation))


@allow(get=Role.VIEWER)
def compare(request: HttpRequest, pk: int) -> HttpResponse:
    product = get_object_or_404(Product, pk=pk)
    last = number_in(request.GET, "to", product.revision_number)
    first = number_in(request.GET, "from", max(last - 1, 1))
    old, new = Revision.find(pk, first), Revision.find(pk, last)
    context = {
        "product": product,
        "old": old,
        "new": new,
        "pair": (old, new),
        "comparison": compare_revisions(old, new),
    }
    return render(request, "history/compare.html", context)


@allow(post=Role.ENGINEER)
@explains_refusals
def restore(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    old, base = Revision.find(pk, number), base_of(request)
    reason = f"Restored revision {number}. {request.POST.get('reason', '')}"
    outcome = save_product(old.case, user_of(request), reason, product=old.product, base=base)
    if outcome.is_new:
        messages.success(
            request, f"Revision {number} is restored as revision {outcome.revision.number}."
        )
    else:
        messages.info(request, f"The product is the same as revision {number} already.")
    return redirect(old.product)
