"""Auditing somebody's report: its pages with ticks and rings, or a summary of several."""

from collections.abc import Iterator
from functools import partial
from pathlib import PurePath
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from ..access.rules import allow, user_of
from ..engine import InputError, bounds
from ..forms.audit import AuditForm
from ..forms.sheet_upload import KEPT_MINUTES, SheetForm, grids_for
from ..history.files import File, file_name
from ..models import Role
from ..reports import audit_files, workers
from ..reports.formats import MEDIA_TYPES
from ..reports.sections.audit import MOST_UNCHECKED, Item, headline, items, taken
from ..reports.writers import pdf
from ..sheets.audit import Audit, Options, audit_reading
from ..sheets.containers.mark_positions import label_start, tick_start
from ..sheets.containers.pdf import pictures_of
from ..sheets.files import is_pdf, is_worth_opening
from ..sheets.reading import read_sheet
from .common import explains_refusals
from .sheet_preview import preview
from .sheets import sheet_form

MOST_FILES = 50
MOST_BYTES = 120 << 20  # of all the files in one request, which the server refuses from 124 MB
MOST_PAGES = 20
_MOST_TICKS = 3000
_MOST_NAMES = 1000
_LIMITS = {"most_files": MOST_FILES, "most_bytes": MOST_BYTES, "most_mb": MOST_BYTES >> 20}


@allow(get=Role.VIEWER, post=Role.VIEWER)
@explains_refusals
def audit_page(request: HttpRequest) -> HttpResponse:
    sheet, form = sheet_form(request), AuditForm(request.POST or None)
    sheet.fields["file"].widget.attrs["multiple"] = True
    context: dict[str, Any] = {"sheet": sheet, "form": form, "kept_minutes": KEPT_MINUTES}
    context |= _LIMITS
    in_folder = [f for f in request.FILES.getlist("folder") if is_worth_opening(f.name or "")]
    unsent = request.POST.get("unsent", "").splitlines()  # the page keeps back what does not fit
    if in_folder or unsent or len(request.FILES.getlist("file")) > 1:
        uploads = [*request.FILES.getlist("file"), *in_folder]
        files = [
            _summary(each, user_of(request).pk, form.options()) for each in uploads[:MOST_FILES]
        ]
        unread = [*(each.name for each in uploads[MOST_FILES:]), *unsent]
        context |= {"files": files, "more": len(unread), "unread": unread[:_MOST_NAMES]}
        return render(request, "sheets/audits.html", context)
    if (reading := sheet.reading(auditing=True)) is None:
        return render(request, "sheets/audit.html", context)
    audit = audit_reading(reading, form.options())
    if kind := request.POST.get("download"):
        return _download(sheet, audit, kind).as_response()
    found = items(audit)[:_MOST_TICKS]
    context |= preview(reading, None, sheet) | {
        "audit": audit,
        "headline": headline(audit),
        "taken": taken(audit),
        "items": list(enumerate(found)),
        "unchecked": audit.unchecked[:MOST_UNCHECKED],
        **_marked(sheet, found),
    }
    return render(request, "sheets/audit.html", context)


def _summary(upload: UploadedFile, reader: int, options: Options) -> dict[str, Any]:
    try:
        reading = read_sheet(
            grids_for(upload.read(bounds.MAX_PDF_BYTES + 1), reader), auditing=True
        )
        audit = audit_reading(reading, options)
    except InputError as error:
        return {"name": upload.name, "error": str(error)}
    if not audit.checked:
        return {
            "name": upload.name,
            "error": headline(audit) if reading.tables else reading.faults[0],
        }
    return {
        "name": upload.name,
        "audit": audit,
        "changes": audit.verdict_changes,
        "items_found": [each for each in items(audit) if each.label],
    }


def _download(sheet: SheetForm, audit: Audit, kind: str) -> File:
    name, day = sheet.file_name or "pasted text", timezone.localdate()
    in_worker = partial(workers.run, pdf.write)
    if kind == "marked":
        content = audit_files.marked_copy(name, sheet.content, sheet.grids, audit, day, in_worker)
    else:
        kind, content = "findings", audit_files.findings_pdf(name, audit, day, in_worker)
    return File(file_name(PurePath(name).stem, kind, extension="pdf"), MEDIA_TYPES["pdf"], content)


def _marked(sheet: SheetForm, found: list[Item]) -> dict[str, Any]:
    numbers = {id(item): index for index, item in enumerate(found)}
    if not is_pdf(sheet.content):
        tables = audit_files.marked_tables(sheet.grids, found)
        return {
            "marked_text": [
                [(text, item, numbers.get(id(item))) for text, item in line]
                for line in audit_files.marked_text(sheet.grids, found)
            ],
            "marked_tables": [
                (
                    title,
                    [
                        [(cell.text[:200], item, numbers.get(id(item))) for cell, item in row]
                        for row in rows
                    ],
                )
                for title, rows in tables
            ],
        }
    # The items come worst first, so the pages with rings are among those that are shown.
    pages = list(dict.fromkeys(each.place.page for each in found if each.place and each.place.box))
    pictures = pictures_of(sheet.content, sorted(pages[:MOST_PAGES])) if pages else []
    return {
        "pages": [(each, list(_shapes(found, each.page))) for each in pictures],
        "more_pages": len(pages) - len(pictures),
    }


def _shapes(found: list[Item], page: int) -> Iterator[dict[str, Any]]:
    """Rings last, so that they lie on top."""
    for index, item in reversed(list(enumerate(found))):
        if item.place and item.place.box and item.place.page == page:
            left, top, right, bottom = item.place.box
            sizes = {
                "x": left - 1,
                "y": top - 1,
                "width": right - left + 2,
                "height": bottom - top + 2,
            }
            yield {name: f"{value:.1f}" for name, value in sizes.items()} | {
                "index": index,
                "item": item,
                "tick": "M{:.1f} {:.1f}l2 2.5l4-5.5".format(*tick_start(item.place.box)),
                "label": "translate({:.1f} {:.1f})".format(*label_start(item.place.box)),
            }
