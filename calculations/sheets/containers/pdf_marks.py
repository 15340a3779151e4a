"""Draw pages as pictures, and make a copy with ticks and rings. This runs in the PDF worker."""

import base64
import ctypes
import io
from collections.abc import Iterator, Sequence
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from ..grid import Box
from .mark_positions import label_start, tick_start
from .pdf_notes import with_notes
from .pdf_space import from_shown

_WIDTH_PX = 1200
_MOST_HEIGHT_PX = 2400
_COLOURS = {
    "right": (22, 128, 61),
    "cut-off": (154, 103, 0),
    "query": (154, 103, 0),
    "wrong": (200, 30, 30),
}


def pictures(document: Any, pages: Sequence[int]) -> Iterator[dict[str, Any]]:
    for number in pages:
        page = document[number - 1]
        width, height = page.get_size()
        scale = min(_WIDTH_PX / width, _MOST_HEIGHT_PX / height)
        output = io.BytesIO()
        page.render(scale=scale, may_draw_forms=False).to_pil().save(
            output, "WEBP", quality=75, method=0
        )
        yield {
            "page": number,
            "size": (width, height),
            "webp": base64.b64encode(output.getvalue()).decode(),
        }


def marked_copy(document: Any, details: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Copy only what each page shows and its notes, leaving out scripts, links and attachments."""
    copy = pypdfium2.PdfDocument.new()
    for index in range(len(document)):
        source = document[index]
        # The copy keeps the page's own coordinates, in which its notes are placed.
        page, back = copy.new_page(*source.get_size()), from_shown(source)
        page.set_mediabox(*source.get_bbox())
        page.set_rotation(source.get_rotation())
        shown = document.page_as_xobject(index, copy).as_pageobject()
        shown.transform(back)
        page.insert_obj(shown)
        for number, box, kind, label in details["marks"]:
            if number == index + 1:
                for drawn in _mark(copy, source.get_height(), box, kind, label):
                    pdfium.FPDFPageObj_Transform(drawn, *back.get())
                    pdfium.FPDFPage_InsertObject(page, drawn)
        page.gen_content()
        page.close()
        source.close()
    copy.import_pages(pypdfium2.PdfDocument(base64.b64decode(details["appendix"])))
    copy.save(output := io.BytesIO())
    copy.close()
    yield {"pdf": base64.b64encode(with_notes(output.getvalue(), document)).decode()}


def _mark(copy: Any, height: float, box: Box, kind: str, label: str) -> Iterator[Any]:
    """Draw a tick, or a ring with its label, on the page as it is shown."""
    left, right = box[0], box[2]
    top, bottom = height - box[1], height - box[3]
    if kind == "right":
        x, from_top = tick_start(box)
        y = height - from_top
        path = pdfium.FPDFPageObj_CreateNewPath(x, y)
        pdfium.FPDFPath_LineTo(path, x + 2, y - 2.5)
        pdfium.FPDFPath_LineTo(path, x + 6, y + 3)
    else:
        path = pdfium.FPDFPageObj_CreateNewRect(
            left - 1, bottom - 1, right - left + 2, top - bottom + 2
        )
    pdfium.FPDFPageObj_SetStrokeColor(path, *_COLOURS[kind], 255)
    pdfium.FPDFPageObj_SetStrokeWidth(path, 1.8 if kind == "wrong" else 1.1)
    pdfium.FPDFPageObj_SetLineJoin(path, pdfium.FPDF_LINEJOIN_ROUND)
    pdfium.FPDFPath_SetDrawMode(path, pdfium.FPDF_FILLMODE_NONE, True)
    yield path
    if label:
        text = pdfium.FPDFPageObj_NewTextObj(copy, b"Helvetica-Bold", 7)
        wide = ctypes.create_string_buffer(f"{label}\0".encode("utf-16-le"))
        pdfium.FPDFText_SetText(text, ctypes.cast(wide, pdfium.FPDF_WIDESTRING))
        pdfium.FPDFPageObj_SetFillColor(text, *_COLOURS[kind], 255)
        x, from_top = label_start(box)
        pdfium.FPDFPageObj_Transform(text, 1, 0, 0, 1, x, height - from_top)
        yield text
