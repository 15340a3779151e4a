"""Importing a sheet, and auditing one."""

from collections.abc import Callable, Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from ..access.rules import allow, user_of
from ..engine import Case, InputError
from ..forms.sheets import AuditForm, ImportForm, SheetForm
from ..history.files import File
from ..history.saving import Refused, Stale, save_module, save_product
from ..models import Product, RadioModule, Role
from ..reports.formats import MEDIA_TYPES
from ..reports.sections.audit import findings_table
from ..reports.writers import html
from ..sheets.audit import Conditions, audit
from ..sheets.rows import SheetRow
from ..sheets.template import template
from .common import base_of
from .sheet_preview import MOST_NOTES, fingerprint, preview

REASON = "Imported from a sheet"
Target = Product | RadioModule


@allow(get=Role.VIEWER)
def blank_sheet(request: HttpRequest) -> HttpResponse:
    return File("mpe-template.xlsx", MEDIA_TYPES["xlsx"], template()).as_response()


@allow(get=Role.ENGINEER, post=Role.ENGINEER)
def into_product(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    product = None if pk is None else get_object_or_404(Product, pk=pk)

    def save(form: ImportForm, rows: Sequence[SheetRow]) -> Target:
        case, base = (
            form.case(rows, product.latest.case if product else None),
            base_of(request),
        )
        return save_product(
            case, user_of(request), REASON, product=product, base=base
        ).revision.product

    return _import(
        request, product, ["existing"] if product else ["name", "distance_cm"], save, "product"
    )


@allow(get=Role.ENGINEER, post=Role.ENGINEER)
def into_module(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    module = None if pk is None else get_object_or_404(RadioModule, pk=pk)

    def save(form: ImportForm, rows: Sequence[SheetRow]) -> Target:
        content, base = (
            form.module(rows, module.latest.content if module else None),
            base_of(request),
        )
        return save_module(
            content, user_of(request), REASON, module=module, base=base
        ).revision.module

    return _import(request, module, ["existing"] if module else ["name"], save, "module")


def _sheet_form(request: HttpRequest) -> SheetForm:
    return SheetForm(request.POST, request.FILES) if request.method == "POST" else SheetForm()


def _import(
    request: HttpRequest,
    target: Target | None,
    fields: list[str],
    save: Callable[[ImportForm, Sequence[SheetRow]], Target],
    kind: str,
) -> HttpResponse:
    sheet = _sheet_form(request)
    context: dict[str, Any] = {"sheet": sheet, "target": target, "kind": kind}
    if (reading := sheet.reading()) is None:
        return render(request, "sheets/import.html", context)
    rows = reading.rows
    if kind == "product" and len(rows) > 1 and not all(row.radio for row in rows):
        fields = [*fields, "grouping"]
    initial = {"grouping": "separate", "distance_cm": Case.model_fields["distance_cm"].default}
    confirming = "confirm" in request.POST
    form = ImportForm(
        request.POST if confirming else None, fields=fields, initial=initial | request.POST.dict()
    )
    form.data = request.POST
    # What is saved must be what the preview showed.
    is_seen = request.POST.get("seen") == fingerprint(reading)
    if confirming and is_seen and not reading.problems and form.is_valid():
        try:
            saved = save(form, rows)
        except Stale as stale:
            form.add_error(None, f"{stale} Look at it in the history, then start again.")
        except (InputError, Refused) as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, f"Imported as revision {saved.revision_number}.")
            return redirect(saved)
    elif confirming and not is_seen:
        messages.warning(
            request, "Not saved yet: your changes read the sheet differently. Check it again."
        )
    names = iter(form.radio_names(rows)) if kind == "product" else None
    return render(request, "sheets/import.html", context | preview(reading, names) | {"form": form})


@allow(get=Role.VIEWER, post=Role.VIEWER)
def audit_page(request: HttpRequest) -> HttpResponse:
    sheet, form = _sheet_form(request), AuditForm(request.POST or None)
    context: dict[str, Any] = {"sheet": sheet, "form": form}
    if reading := sheet.reading(auditing=True):
        context |= preview(reading, None)
        if form.is_valid() and not reading.problems:
            chosen = form.cleaned_data
            try:
                found = audit(
                    reading.rows,
                    Conditions([chosen["rule"]], chosen["population"], chosen["distance_cm"]),
                )
            except InputError as error:
                context["problems"] = [str(error)]
            else:
                changed = {each.row for each in found.findings if each.verdict_changes}
                context |= {
                    "audit": found,
                    "changed": len(changed),
                    "findings": html.blocks([findings_table(found.findings)]),
                }
                context["notes"] = (found.notes + reading.notes)[:MOST_NOTES]
    return render(request, "sheets/audit.html", context)
