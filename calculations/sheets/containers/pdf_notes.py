"""Carry a document's own notes and stamps over to its marked copy. This runs in the PDF worker."""

import io
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

# Links, attachments, sounds and films are not among these.
_KINDS = {
    *("/Text", "/FreeText", "/Stamp", "/Watermark", "/Ink", "/Caret", "/Redact", "/Widget"),
    *("/Line", "/Square", "/Circle", "/Polygon", "/PolyLine"),
    *("/Highlight", "/Underline", "/Squiggly", "/StrikeOut"),
}
# These keys hold what a note says and how it looks. Its actions can be scripts, so they are left
# out.
_KEYS = {
    *("/Type", "/Subtype", "/Rect", "/Contents", "/T", "/Subj", "/M", "/F", "/Name", "/Open"),
    *("/AP", "/AS", "/C", "/IC", "/CA", "/DA", "/DS", "/Q", "/BS", "/Border", "/RD", "/Rotate"),
    *("/QuadPoints", "/InkList", "/L", "/LE", "/CL", "/IT", "/Vertices"),
}


def with_notes(copy: bytes, document: Any) -> bytes:
    """Put the annotations of each page of `document` on the same page of `copy`."""
    indices = [index for index in range(len(document)) if _has_notes(document[index])]
    if not indices:
        return copy
    # pypdf is slow to load, and most documents have no notes.
    from pypdf import PdfReader, PdfWriter
    from pypdf.generic import ArrayObject, DictionaryObject, NameObject

    # PDFium writes the pages anew, since it opens files that pypdf does not.
    pages = pypdfium2.PdfDocument.new()
    pages.import_pages(document, indices)
    pages.save(saved := io.BytesIO())
    pages.close()
    writer = PdfWriter(clone_from=io.BytesIO(copy))
    for index, page in zip(indices, PdfReader(saved).pages, strict=True):
        for note in (each.get_object() for each in page.annotations or ArrayObject()):
            if isinstance(note, DictionaryObject) and note.get("/Subtype") in _KINDS:
                kept = DictionaryObject({key: note[key] for key in note if key in _KEYS})
                # A form's field keeps only its appearance.
                if kept["/Subtype"] == NameObject("/Widget"):
                    if "/AP" not in kept:
                        continue
                    kept[NameObject("/Subtype")] = NameObject("/Stamp")
                writer.add_annotation(index, kept.clone(writer))
    writer.write(output := io.BytesIO())
    return output.getvalue()


def _has_notes(page: Any) -> bool:
    kinds = set()
    for index in range(pdfium.FPDFPage_GetAnnotCount(page)):
        note = pdfium.FPDFPage_GetAnnot(page, index)
        kinds.add(pdfium.FPDFAnnot_GetSubtype(note))
        pdfium.FPDFPage_CloseAnnot(note)
    page.close()
    return bool(kinds - {pdfium.FPDF_ANNOT_LINK})
