"""Upload, duplicate, archive or update a product as a whole."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from ..access.rules import allow, user_of
from ..engine import InputError, bounds, parse_case
from ..forms.uploads import CaseUploadForm
from ..history import library, review
from ..history.saving import Refused, save_product
from ..models import Product, Revision, Role
from .common import base_of, explains_refusals


@allow(get=Role.VIEWER)
def home(request: HttpRequest) -> HttpResponse:
    return redirect("products")


@allow(get=Role.ENGINEER, post=Role.ENGINEER)
def upload(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    product = None if pk is None else get_object_or_404(Product, pk=pk)
    form = (
        CaseUploadForm(request.POST, request.FILES)
        if request.method == "POST"
        else CaseUploadForm()
    )
    if form.is_valid():
        try:
            base = base_of(request)
            case, reason = form.cleaned_data["file"], "Uploaded a case file"
            return redirect(
                save_product(
                    case, user_of(request), reason, product=product, base=base
                ).revision.product
            )
        except (InputError, Refused) as error:
            form.add_error("file", str(error))
    return render(request, "products/upload.html", {"form": form, "product": product})


@allow(post=Role.ENGINEER)
@explains_refusals
def duplicate(request: HttpRequest, pk: int) -> HttpResponse:
    revision = Revision.find(pk)
    data, name = revision.case.as_dict(), revision.case.product.name
    suffix = " (copy)"
    data["product"] |= {
        "name": name[: bounds.MAX_LABEL - len(suffix)] + suffix,
        "report_number": "",
    }
    reason = f"Duplicated from {name}, revision {revision.number}"
    return redirect(save_product(parse_case(data), user_of(request), reason).revision.product)


@allow(post=Role.ENGINEER)
def archive(request: HttpRequest, pk: int) -> HttpResponse:
    product, archived = get_object_or_404(Product, pk=pk), "bring_back" not in request.POST
    review.set_archived(product, user_of(request), archived=archived)
    messages.success(request, "Archived, with its whole history." if archived else "Brought back.")
    return redirect(product)


@allow(post=Role.ENGINEER)
@explains_refusals
def take_updates(request: HttpRequest, pk: int) -> HttpResponse:
    revision = Revision.find(pk, base_of(request))
    modules = [held.module for _, held in library.outdated(revision.case)]
    if [str(module.revision_number) for module in modules] != request.POST.getlist("seen"):
        raise Refused(
            "A module changed again since this page was opened. Look at the new difference."
        )
    names = ", ".join(
        dict.fromkeys(f"{module} revision {module.revision_number}" for module in modules)
    )
    case, reason = library.updated(revision.case), f"Took {names}"[: bounds.MAX_TEXT]
    outcome = save_product(
        case, user_of(request), reason, product=revision.product, base=revision.number
    )
    messages.success(request, f"Saved as revision {outcome.revision.number}.")
    return redirect(revision.product)
