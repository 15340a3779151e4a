"""Review and issue a revision, and tell whether a PDF is one that was issued here."""

from typing import Any

from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from ..access.rules import allow, require, user_of
from ..busy import Busy
from ..engine import Evaluation, InputError, evaluate
from ..forms.review import ReviewForm
from ..forms.uploads import PdfForm
from ..history import review, trial, waiting
from ..history.effect import compare_revisions
from ..history.saving import Refused
from ..models import IssuedFile, IssuedReport, Product, Revision, Role, State, User
from ..reports.writers.pdf import RenderError
from . import render_progress
from .common import explains_refusals
from .mail import tell_of_last_step
from .report_tabs import View
from .signing import for_the_signer, report_in_view


@allow(get=Role.VIEWER, post=Role.ENGINEER)
@explains_refusals
def review_page(request: HttpRequest, pk: int) -> HttpResponse:
    revision, user = Revision.find(pk), user_of(request)
    product, previous = revision.product, review.last_issue(revision.product)
    stated = revision.case.product.report_number.strip()
    initial = {"report_number": stated or (previous.report_number if previous else "")}
    form = ReviewForm(request.POST or None, initial=initial)
    form.fields["report_number"].disabled = bool(stated)
    evaluation = evaluate(revision.case)
    before_issue = _before_issue(revision, evaluation, user, previous)
    if previous and product.state == State.APPROVED and not before_issue.get("is_held"):
        form.fields["comment"].label = f"Why this replaces {previous}"
    if form.is_valid():
        try:
            _take_step(request, product, form.cleaned_data)
            tell_of_last_step(request, revision)
            return redirect("review", pk)
        except (Refused, InputError, RenderError) as error:
            form.add_error(None, str(error))
    reports = IssuedReport.objects.filter(revision__product=product).select_related("revision")
    reports = reports.prefetch_related(Prefetch("files", IssuedFile.objects.defer("content")))
    reports = reports.defer("pdf", "revision__document", "revision__result_json")
    is_amendment = previous and previous.revision.number != revision.number
    context = before_issue | report_in_view(revision, evaluation, View.of(request))
    context |= {
        "product": product,
        "revision": revision,
        "form": form,
        "previous": previous,
        "comparison": previous and is_amendment and compare_revisions(previous.revision, revision),
        "reports": [(each, *_listed(each)) for each in reports.order_by("-issue_number")],
        "can_submit": user.can_edit and review.can_become(product, State.SUBMITTED),
        "can_return": user.can_review and review.can_become(product, State.RETURNED),
        "can_approve": user.can_review and review.can_become(product, State.APPROVED),
        "can_issue": user.can_review and review.can_become(product, State.ISSUED),
        "may_approve": review.may_approve(revision, user),
    }
    return render(request, "review/review.html", context, status=409 if form.errors else 200)


def _listed(report: IssuedReport) -> tuple[IssuedFile | None, list[list[IssuedFile]]]:
    """Give an issue's own Word file, and its exhibits' files by market."""
    word = None
    exhibits: dict[str, list[IssuedFile]] = {}
    for file in report.files.all():
        if file.is_exhibit:
            exhibits.setdefault(file.market, []).append(file)
        else:
            word = file
    return word, list(exhibits.values())


def _before_issue(
    revision: Revision, evaluation: Evaluation, user: User, previous: IssuedReport | None
) -> dict[str, Any]:
    """Gather what the reviewer signs for and what stands in the way, without any render."""
    is_pending = _may_be_issued_later(revision.product)
    context = for_the_signer(revision, evaluation, lists_obstacles=is_pending)
    if not is_pending:
        return context
    warnings = trial.known_warnings(revision, trial.added_names(revision, user, previous))
    obstacles = review.obstacles_to_issue(revision, evaluation)
    return context | {
        "obstacles": obstacles,
        "render_warnings": warnings,
        "needs_trial": warnings is None,
        "is_held": bool(obstacles or warnings),
    }


def _may_be_issued_later(product: Product) -> bool:
    return not product.archived and product.state != State.ISSUED


@allow(get=Role.VIEWER)
def waiting_page(request: HttpRequest) -> HttpResponse:
    return render(request, "review/waiting.html", {"lists": waiting.waiting_for(user_of(request))})


@allow(get=Role.VIEWER)
def renderer_notice(request: HttpRequest, pk: int) -> HttpResponse:
    """Give the renderer's warnings. The Review page loads these later, as a render is slow."""
    revision = Revision.find(pk)
    context: dict[str, Any] = {"product": revision.product}
    if _may_be_issued_later(revision.product):
        names = trial.added_names(revision, user_of(request), review.last_issue(revision.product))
        try:
            context["render_warnings"] = trial.warnings(revision, names)
        except (Busy, InputError, RenderError) as error:
            context["failure"] = str(error)
    return render(request, "review/renderer.html", context)


def _take_step(request: HttpRequest, product: Product, data: dict[str, Any]) -> None:
    user, number, comment = user_of(request), data["revision"], data["comment"]
    if data["step"] != "submit":
        require(user, Role.REVIEWER)
    if data["step"] == "issue":
        with render_progress.shown(request):
            report, warning = review.issue(product, number, user, data["report_number"], comment)
        messages.success(request, f"Issued {report}.")
        if warning:
            messages.warning(request, warning)
    else:
        steps = {"submit": review.submit, "return": review.send_back, "approve": review.approve}
        steps[data["step"]](product, number, user, comment)


@allow(get=Role.VIEWER, post=Role.VIEWER)
def check_pdf(request: HttpRequest) -> HttpResponse:
    form = PdfForm(request.POST, request.FILES) if request.method == "POST" else PdfForm()
    report = review.find_issued(form.cleaned_data["file"]) if form.is_valid() else None
    latest = report and review.last_issue(report.revision.product)
    return render(request, "review/check.html", {"form": form, "report": report, "latest": latest})
