"""Importing a sheet, and auditing one."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from ..access.rules import allow, user_of
from ..engine import Case, InputError, units
from ..engine.power import power_of
from ..forms.sheets import AuditForm, ImportForm, SheetForm
from ..history.files import File
from ..history.saving import Refused, Stale, save_module, save_product
from ..models import Product, RadioModule, Role
from ..reports.formats import MEDIA_TYPES
from ..reports.numbers import decibels, frequency
from ..reports.sections.audit import findings_table
from ..reports.writers import html
from ..sheets.audit import Conditions, audit
from ..sheets.headings import ROLES
from ..sheets.reading import Entry, Reading
from ..sheets.rows import SheetRow
from ..sheets.template import template
from .common import base_of

REASON = "Imported from a sheet"
MOST_NOTES = 30
Target = Product | RadioModule

_CHOICES = [
    (
        f"{role}:{unit}",
        f"{about.label}, {unit or 'unit in each cell'}" if about.units else about.label,
    )
    for role, about in ROLES.items()
    for unit in (*about.units, "")
]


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
    is_seen = request.POST.get("seen") == _fingerprint(reading)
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
    return render(
        request, "sheets/import.html", context | _preview(reading, names) | {"form": form}
    )


def _fingerprint(reading: Reading) -> str:
    read = [
        (row.radio, row.configuration, row.distance and row.distance.value) for row in reading.rows
    ]
    return hashlib.sha256(ascii(read).encode()).hexdigest()


def _preview(reading: Reading, names: Iterator[str] | None) -> dict[str, Any]:
    def line(entry: Entry) -> dict[str, Any]:
        cells = [entry.line.at(column.position).text[:80] for column in entry.table.columns]
        radio = next(names) if names and entry.row else None
        return {
            "number": entry.line.number,
            "cells": cells,
            "radio": radio,
            "problem": entry.problem,
            "read": entry.row and _as_read(entry.row),
        }

    return {
        "tables": [
            {
                "sheet": table.sheet,
                "columns": [(column, f"{column.role}:{column.unit}") for column in table.columns],
                "lines": [line(entry) for entry in reading.entries if entry.table is table],
            }
            for table in reading.tables
        ],
        "choices": _CHOICES,
        "names_radios": names is not None,
        "problems": reading.problems,
        "notes": reading.notes[:MOST_NOTES],
        "row_count": len(reading.rows),
        "seen": _fingerprint(reading),
    }


def _as_read(row: SheetRow) -> str:
    configuration, power = row.configuration, power_of(row.configuration)
    parts = [
        f"{frequency(configuration)} MHz",
        f"{decibels(power.tune_up_dbm)} dBm" + " radiated" * configuration.radiated,
    ]
    if not configuration.radiated:
        parts.append(f"{decibels(power.gain_dbi)} dBi")
    if configuration.cable_loss_db:
        parts.append(f"loss {configuration.cable_loss_db:g} dB")
    if configuration.duty_percent < 100:
        parts.append(f"{configuration.duty_percent:g} %")
    if row.distance:
        parts.append(f"{row.distance.value:g} cm")
    return f"{', '.join(parts)} → EIRP {decibels(units.to_db(power.eirp_mw))} dBm"


@allow(get=Role.VIEWER, post=Role.VIEWER)
def audit_page(request: HttpRequest) -> HttpResponse:
    sheet, form = _sheet_form(request), AuditForm(request.POST or None)
    context: dict[str, Any] = {"sheet": sheet, "form": form}
    if reading := sheet.reading(auditing=True):
        context |= _preview(reading, None)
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
