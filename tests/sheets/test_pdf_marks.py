"""A mark lands on its cell however the page is cropped or turned, and the copy keeps its notes."""

import io

import numpy as np
import pypdf
import pypdfium2
from pypdf.annotations import FreeText, Link
from pypdf.generic import DictionaryObject, NameObject, RectangleObject, TextStringObject
from pytest import approx

from calculations.sheets.containers.pdf import marked_pdf, pictures_of
from tests.sheets.drawing import STRONG, grid_of, pdf_of, table, turned

# The cell of "1.580" is painted blue, so that a picture of the page shows where it is.
PAINTED = "q 0 0 1 rg 435 390 90 20 re f Q\n" + table(STRONG)
APPENDIX = pdf_of("")
CROPPED, OFFSET = [40, 100, 570, 700], [-50, -30, 620, 830]
PAGES = [
    (PAINTED, {}, 0),
    (PAINTED, {"/CropBox": CROPPED}, 0),
    (PAINTED, {"/MediaBox": OFFSET}, 0),
    (PAINTED, {"/MediaBox": CROPPED}, 0),
    (PAINTED, {"/MediaBox": OFFSET, "/CropBox": CROPPED}, 90),
    (PAINTED, {"/MediaBox": OFFSET, "/CropBox": CROPPED}, 180),
    (PAINTED, {"/MediaBox": OFFSET, "/CropBox": CROPPED}, 270),
    (turned(PAINTED, 90), {"/CropBox": CROPPED}, 0),
]


def box_of(content, index, colour):
    """Find a colour on a page as a viewer shows it, in points from the top left corner."""
    document = pypdfium2.PdfDocument(content)
    pixels = np.asarray(document[index].render(scale=2).to_pil().convert("RGB"), dtype=int)
    document.close()
    ys, xs = np.nonzero(abs(pixels - colour).sum(axis=2) < 40)
    return xs.min() / 2, ys.min() / 2, xs.max() / 2, ys.max() / 2


def test_a_ring_lands_on_its_cell():
    def reframe(writer):
        for page, (_, boxes, angle) in zip(writer.pages, PAGES, strict=True):
            page.update({NameObject(key): RectangleObject(box) for key, box in boxes.items()})
            page.rotate(angle)

    content = pdf_of(*(drawn for drawn, _, _ in PAGES), touch=reframe)
    places = [c.at for line in grid_of(content).lines for c in line.cells if c.text == "1.580"]
    copy = marked_pdf(content, [(each.page, each.box, "wrong", "") for each in places], APPENDIX)
    assert len(places) == len(PAGES)
    for index, place in enumerate(places):
        painted = box_of(content, index, (0, 0, 255))
        assert place.box == approx(painted, abs=1.5)
        assert box_of(copy, index, (0, 0, 255)) == approx(painted, abs=1.5)
        assert box_of(copy, index, (200, 30, 30)) == approx(painted, abs=3)
    sizes = [(each.width, each.height) for each in pictures_of(content, [2, 5])]
    assert sizes == [(530, 600), (600, 530)]


def test_the_marked_copy_keeps_a_note_and_drops_links_and_scripts():
    def annotate(writer):
        note = FreeText(text="SUPERSEDED", rect=(100, 600, 300, 640))
        script = {"/S": NameObject("/JavaScript"), "/JS": TextStringObject("app.alert(1)")}
        note[NameObject("/A")] = DictionaryObject({NameObject(k): v for k, v in script.items()})
        writer.add_annotation(1, note)
        writer.add_annotation(1, Link(rect=(0, 0, 50, 50), url="https://lab.example"))

    copy = marked_pdf(pdf_of(PAINTED, PAINTED, touch=annotate), [], APPENDIX)
    first, second, _ = pypdf.PdfReader(io.BytesIO(copy)).pages
    [note] = (each.get_object() for each in second.annotations)
    assert (note["/Contents"], note["/Rect"]) == ("SUPERSEDED", [100, 600, 300, 640])
    assert "/A" not in note
    assert not first.annotations
    assert b"lab.example" not in copy
