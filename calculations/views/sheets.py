"""Import a sheet or a report into a product or a module."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render

from ..access.rules import allow, user_of
from ..engine import Case, InputError, evaluate, parse_case
from ..engine.rules import RULE_SETS
from ..forms.sheet_upload import SheetForm, progress_of
from ..forms.sheets import COVER_FIELDS, ImportForm
from ..history.files import File
from ..history.listing import verdict_under
from ..history.saving import Refused, Stale, save_module, save_product
from ..models import Lab, Product, RadioModule, Role
from ..reports.formats import MEDIA_TYPES
from ..reports.numbers import Numbers
from ..sheets.audit import Options, contradictions_in
from ..sheets.cover import read_cover
from ..sheets.radios import DEFAULT_DISTANCE_CM, GROUPINGS
from ..sheets.reading import Reading
from ..sheets.template import template
from .common import base_of
from .sheet_preview import fingerprint, preview

REASON = "Imported from a file"
Target = Product | RadioModule


class Outcome(NamedTuple):
    """This says what the import would give with one way of grouping its rows."""

    grouping: str
    words: str
    radios: int = 0
    verdicts: tuple[tuple[str, str, str], ...] = ()  # market, verdict, worst ratio
    questions: int = 0
    refusal: str = ""


@allow(get=Role.VIEWER)
def blank_sheet(request: HttpRequest) -> HttpResponse:
    return File("mpe-template.xlsx", MEDIA_TYPES["xlsx"], template()).as_response()


@allow(get=Role.VIEWER)
def reading_progress(request: HttpRequest) -> HttpResponse:
    return JsonResponse(progress_of(user_of(request).pk))


@allow(get=Role.ENGINEER, post=Role.ENGINEER)
def into_product(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    product = None if pk is None else get_object_or_404(Product, pk=pk)
    return import_page(request, sheet_form(request), product, "product")


@allow(get=Role.ENGINEER, post=Role.ENGINEER)
def into_module(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    module = None if pk is None else get_object_or_404(RadioModule, pk=pk)
    return import_page(request, sheet_form(request), module, "module")


def sheet_form(request: HttpRequest) -> SheetForm:
    given = (request.POST, request.FILES) if request.method == "POST" else ()
    return SheetForm(*given, reader=user_of(request).pk)


def _fields(reading: Reading, target: Target | None, kind: str) -> list[str]:
    rows, fields = reading.rows, ["existing" if target else "name"]
    if not target and not reading.case:
        fields += COVER_FIELDS[kind]
    if kind == "product" and not reading.case:
        if not target:
            fields += ["audited_rules", "audited_population"]
        if not target and not all(row.distance for row in rows):
            fields.append("distance_cm")
        if len(rows) > 1 and not all(row.radio for row in rows):
            fields.append("grouping")
    return fields


def _proposed(sheet: SheetForm, reading: Reading, kind: str) -> dict[str, Any]:
    """Give what the form holds until the user changes it."""
    cover = read_cover(sheet.grids)
    name = (cover.model or cover.product) if kind == "module" else (cover.product or cover.model)
    if reading.case:
        name = reading.case.product.name
    return {key: getattr(cover, key) for key in COVER_FIELDS[kind]} | {
        "name": name or PurePath(sheet.file_name).stem,
        "grouping": "named",
        "existing": "keep",
        "distance_cm": DEFAULT_DISTANCE_CM,
    }


def _audited(request: HttpRequest) -> Options:
    """Give the rule sets that the audit took, if the file comes from one."""
    named = request.POST.get("audited_rules", "").split()
    return Options(rules=[rule for rule in named if rule in RULE_SETS])


def _save(request: HttpRequest, form: ImportForm, target: Target | None, kind: str) -> Target:
    author, base = user_of(request), base_of(request)
    if kind == "product":
        product = target if isinstance(target, Product) else None
        case = form.case(product.latest.case if product else None)
        return save_product(case, author, REASON, product=product, base=base).revision.product
    module = target if isinstance(target, RadioModule) else None
    content = form.module(module.latest.content if module else None)
    return save_module(content, author, REASON, module=module, base=base).revision.module


def _case(form: ImportForm, target: Target | None, kind: str, grouping: str) -> Case:
    if kind == "product":
        return form.case(target.latest.case if isinstance(target, Product) else None, grouping)
    module = form.module(target.latest.content if isinstance(target, RadioModule) else None)
    radio = {"name": "Module", "configurations": module.configurations, "antennas": module.antennas}
    data = {"format": 1, "product": {"name": module.model}, "rules": Lab.get().rules}
    return parse_case(data | {"radios": [radio]})


def _outcomes(form: ImportForm, target: Target | None, kind: str) -> Iterator[Outcome]:
    groupings = GROUPINGS if "grouping" in form.fields else {"named": ""}
    for grouping, words in groupings.items():
        try:
            evaluation = evaluate(_case(form, target, kind, grouping))
        except InputError as error:
            yield Outcome(grouping, words, refusal=str(error))
            continue
        verdicts = (
            (
                each.rule.market_name,
                verdict_under(evaluation, each),
                Numbers(None).ratio(
                    each.worst_ratio if each.verdict.complies else each.exposure_ratio
                ),
            )
            for each in evaluation.rules
        )
        count, asked = len(evaluation.case.radios), len(evaluation.open_questions)
        yield Outcome(grouping, words, count, tuple(verdicts), asked)


def import_page(
    request: HttpRequest, sheet: SheetForm, target: Target | None, kind: str
) -> HttpResponse:
    """Ask for a file, show how it was read, or save what the user has confirmed."""
    context: dict[str, Any] = {"sheet": sheet, "target": target, "kind": kind}
    if (reading := sheet.reading()) is None:
        return render(request, "sheets/import.html", context)
    about: dict[str, Any] = {
        "fields": _fields(reading, target, kind),
        "reading": reading,
        "source": sheet.source,
        "contradictions": contradictions_in(reading, _audited(request)),
    }
    posted = request.POST.dict()
    if "from_audit" in posted:  # An audit's separation is an override, and may be empty.
        posted = {name: value for name, value in posted.items() if value}
    values = _proposed(sheet, reading, kind) | posted
    confirming = "confirm" in request.POST
    form = ImportForm(values if confirming else None, initial=values, **about)
    # What is saved must be what the preview showed.
    is_seen = request.POST.get("seen") == fingerprint(reading)
    if confirming and is_seen and not reading.problems and form.is_valid():
        try:
            saved = _save(request, form, target, kind)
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
    context |= {"form": form, "grouping": values["grouping"], "is_whole_product": reading.case}
    # The verdict does not wait for the name or the cover.
    trial = ImportForm(
        values | dict.fromkeys(COVER_FIELDS[kind], "") | {"name": "Preview"}, **about
    )
    return render(request, "sheets/import.html", context | _tried(trial, sheet, target, kind))


def _tried(trial: ImportForm, sheet: SheetForm, target: Target | None, kind: str) -> dict[str, Any]:
    """Give the preview of the rows, with the radios and the verdicts that they would have."""
    reading = trial.reading
    context: dict[str, Any] = {}
    is_whole = reading.rows and not reading.faults and not any(t.waiting for t in reading.tables)
    if is_whole and trial.is_valid():
        context["outcomes"] = list(_outcomes(trial, target, kind))
    names = iter(trial.radio_names()) if kind == "product" and not reading.case else None
    if names and trial.data["grouping"] == "named":
        context["radios"] = list(dict.fromkeys(trial.radio_names()))
    return context | preview(reading, names, sheet)
