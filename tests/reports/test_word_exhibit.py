"""An exhibit's cover and pages in Word."""

import dataclasses
import io
from datetime import date

import docx
import pytest
from docx.enum.text import WD_ALIGN_PARAGRAPH
from PIL import Image

from calculations.engine import Verdict
from calculations.engine.case import ReportOptions
from calculations.reports.document import (
    Cover,
    Facts,
    Heading,
    Imprint,
    Paragraph,
    Report,
    Row,
    Signature,
    Table,
)
from calculations.reports.formats import write_file
from calculations.reports.writers import word
from tests.cases import example
from tests.files import convert, pdf_pages, word_tables

DAY = Imprint(date(2026, 1, 2))


def logo():
    output = io.BytesIO()
    Image.new("RGB", (900, 100), "navy").save(output, "png")
    return output.getvalue()


COVER = Cover(
    title="Exposure",
    subtitle="Canada",
    facts=[Facts([("Applicant", "Acme")]), Facts([("HVIN", "H1"), ("PMN", "P1")])],
    outcome="Fail",
    verdict=Verdict.FAIL,
    signatures=[Signature("Prepared by", "Ann Lee"), Signature("Approved by", "")],
    notices=["Not for filing."],
    lab_name="Northfield",
    lab_lines=["12 Harbour Road"],
    logo_png=logo(),
)
TABLES = [
    [["Applicant", "Acme"]],
    [["HVIN", "H1"], ["PMN", "P1"]],
    [["Result", "Fail"]],
    [["Ann Lee Prepared by", "Approved by"]],
]
END = Paragraph("End of report", "end")


def written(*blocks, paper="letter", template=b""):
    imprint = dataclasses.replace(DAY, logo_png=logo(), word_template=template)
    options = ReportOptions(layout="exhibit", paper=paper)
    return word.write(Report("Title", "Running head", "", "Draft", options, imprint, blocks))


def pages_of(contents, folder):
    paths = [folder / f"{index}.docx" for index in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    return [pdf_pages(path.read_bytes()) for path in convert(paths, "pdf", folder)]


def test_the_cover_is_a_page_of_its_own_without_the_running_header(tmp_path):
    contents = [written(COVER, each) for each in (Heading("Next"), Facts([("Next", "value")]))]
    for cover, second in pages_of(contents, tmp_path):
        for text in ("Northfield", "12 Harbour Road", "Canada", "Not for filing.", "Page 1 of 2"):
            assert text in cover
        assert "Running head" not in cover
        assert "Running head" in second
        assert "Next" in second
    assert word_tables(contents[0]) == TABLES
    [picture] = docx.Document(io.BytesIO(contents[0])).element.xpath("//wp:extent")
    assert picture.cx == 60 * 36000


def test_in_a_template_the_cover_has_no_letterhead_and_no_page_break():
    template = io.BytesIO()
    document = docx.Document()
    document.add_paragraph("{{ report }}")
    document.save(template)
    content = written(COVER, Heading("Next"), template=template.getvalue())
    result = docx.Document(io.BytesIO(content))
    texts = [each.text for each in result.paragraphs if each.text]
    assert texts == ["Draft", "Exposure", "Canada", "Not for filing.", "Next"]
    assert word_tables(content) == TABLES
    assert not result.element.xpath("//w:drawing | //w:pageBreakBefore | //w:br[@w:type]")


@pytest.mark.parametrize(("paper", "size_mm"), [("a4", (210, 297)), ("letter", (216, 279))])
def test_the_paper_is_the_report_s(paper, size_mm):
    [section] = docx.Document(io.BytesIO(written(COVER, END, paper=paper))).sections
    assert (round(section.page_width.mm), round(section.page_height.mm)) == size_mm


def test_a_table_s_lead_stays_between_its_caption_and_its_rows():
    table = Table(["Band"], [Row(["LTE"])], caption="Results", lead="Distance: 20 cm")
    document = docx.Document(io.BytesIO(written(table, END)))
    _, caption, lead, rows, end = document.iter_inner_content()
    assert (caption.text, lead.text, rows.cell(1, 0).text) == ("Results", "Distance: 20 cm", "LTE")
    assert lead.paragraph_format.keep_with_next
    assert (end.text, end.alignment) == ("End of report", WD_ALIGN_PARAGRAPH.CENTER)


def test_the_last_line_is_never_alone_on_a_page(tmp_path):
    ending = [Heading("Manual"), Facts([("English", "Keep your distance. " * 20)]), END]
    contents = [written(*[Paragraph("Line")] * count, *ending) for count in range(38, 48)]
    reports = pages_of(contents, tmp_path)
    assert {len(pages) for pages in reports} == {1, 2}
    assert all("Keep your distance." in pages[-1] for pages in reports)


def test_a_one_radio_exhibit_has_at_most_three_pages(tmp_path):
    [pages] = pages_of([write_file("docx", example("key-fob"), DAY, "us")[0]], tmp_path)
    assert len(pages) <= 3
    assert "End of report" in pages[-1]
