import io
import logging
from datetime import date

import pypdf
import pytest
from PIL import Image

from calculations.reports.document import Imprint, Issue
from calculations.reports.formats import write_file
from calculations.reports.writers import pdf, pieces
from tests.cases import EXAMPLES, FCC, case, example, row
from tests.files import pdf_pages, pdf_text

DAY = Imprint(date(2026, 1, 2))
pytestmark = pytest.mark.pdf


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_renders_with_no_warning(name, caplog):
    with caplog.at_level(logging.WARNING):
        content, warning = write_file("pdf", example(name), DAY)
    assert (warning, caplog.messages) == ("", [])
    assert all("Draft · 2026-01-02" in page for page in pdf_pages(content))


def test_section_number_first_page_paper_and_bookmarks():
    given = example(
        product={"name": "P", "report_number": "R-7"},
        report={"section": "8.2", "first_page": 41, "paper": "a4"},
    )
    content, _ = write_file("pdf", given, DAY)
    reader = pypdf.PdfReader(io.BytesIO(content))
    assert round(reader.pages[0].mediabox.width) == 595
    assert reader.outline[0].title.lower() == "8.2. maximum permissible exposure"
    assert reader.outline[1][0].title == "8.2.1 FCC Rules"
    for number, page in enumerate(pdf_pages(content), 41):
        assert f"Page {number}" in page
        assert "Report R-7" in page


def test_headings_repeat_and_nothing_runs_off_the_page():
    rows = [row(band="W" * 300 if n == 0 else f"band {n}", eirp_mw=1) for n in range(60)]
    content, _ = write_file("pdf", case(rows, rules=[FCC], product={"name": "M" * 300}), DAY)
    with_rows = [page for page in pdf_pages(content) if " 0.20 0.00 EIRP" in page]
    assert len(with_rows) > 1
    assert all("Separation" in page for page in with_rows)
    assert pdf_text(content).replace(" ", "").count("M" * 300) >= 2  # wrapped, not cut


def test_an_issued_report_is_pdf_a_and_no_draft():
    content, _ = write_file(
        "pdf", example(), Imprint(date(2026, 1, 2), issue=Issue(2, "P", "A", "I"))
    )
    assert (
        b'pdfaid:part="2"'
        in pypdf.PdfReader(io.BytesIO(content)).root_object["/Metadata"].get_data()
    )
    assert "Draft" not in pdf_text(content)
    assert "Approved by A" in pdf_text(content)


@pytest.mark.parametrize(("mode", "count"), [("RGB", 1), ("RGBA", 2)])
def test_no_image_or_mask_is_interpolated_as_pdf_a_forbids_it(mode, count):
    logo = io.BytesIO()
    Image.new(mode, (90, 24), "#17365d80").save(logo, "PNG")
    imprint = Imprint(date(2026, 1, 2), logo_png=logo.getvalue(), issue=Issue(1, "P", "A", "I"))
    content, _ = write_file("pdf", example(report={"charts": True}), imprint)
    reader = pypdf.PdfReader(io.BytesIO(content))
    objects = [reader.get_object(number) for number in reader.xref[0]]
    images = [
        each for each in objects if isinstance(each, dict) and each.get("/Subtype") == "/Image"
    ]
    assert [each["/Interpolate"].value for each in images] == [False] * count


def test_a_missing_glyph_is_reported():
    _, warning = write_file("pdf", example(product={"name": "\U0010fff0"}), DAY)
    assert "U+10FFF0" in warning


def test_the_renderer_reads_no_file(tmp_path):
    secret = tmp_path / "secret.css"
    secret.write_text("p::after { content: 'SECRET' }")
    content, _ = pdf.from_html(f'<link rel="stylesheet" href="{secret.as_uri()}"><p>text</p>')
    assert pdf_text(content) == "text"


def long_report(**options):
    rows = [row(band=f"band {n}", eirp_mw=1 + n) for n in range(130)]
    report = {"layout": "exhibit", "all_rows": True, "remarks": "word " * 390} | options
    return case(rows, rules=[FCC], report=report)


def outline_of(reader, items):
    return [
        outline_of(reader, each)
        if isinstance(each, list)
        else (each.title, reader.get_destination_page_number(each))
        for each in items
    ]


def test_pieces_give_the_pages_numbers_and_bookmarks_of_one_layout(monkeypatch):
    imprint, told = Imprint(date(2026, 1, 2), issue=Issue(1, "P", "A", "I")), []
    whole, _ = write_file("pdf", long_report(), imprint)
    monkeypatch.setattr(pieces, "MOST_CELLS", 400)  # less than a page, so a piece has to grow
    joined, warning = write_file("pdf", long_report(), imprint, progress=told.append)
    assert (pdf_pages(joined), warning) == (pdf_pages(whole), "")
    one, other = (pypdf.PdfReader(io.BytesIO(each)) for each in (whole, joined))
    assert f"Page 4 of {len(one.pages)}" in pdf_pages(joined)[3]
    assert outline_of(other, other.outline) == outline_of(one, one.outline)
    assert other.metadata == one.metadata
    assert other.root_object["/Metadata"].get_data() == one.root_object["/Metadata"].get_data()
    assert "/DestOutputProfile" in other.root_object["/OutputIntents"][0]
    assert "/ID" in other.trailer
    assert len(told) > 1
    assert told == sorted(told)
    assert 0 < told[0] < told[-1] < 1


def test_pieces_keep_a_section_s_first_page_and_report_a_missing_glyph(monkeypatch):
    monkeypatch.setattr(pieces, "MOST_CELLS", 1200)
    given = long_report(layout="section", first_page=41, remarks="\U0010fff0")
    content, warning = write_file("pdf", given, DAY)
    assert "U+10FFF0" in warning
    assert all(f"Page {n}" in page for n, page in enumerate(pdf_pages(content), 41))
