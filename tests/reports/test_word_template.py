"""A lab's own Word template, and the fonts of a chart in Word."""

import dataclasses
import io

import docx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from docx.shared import Pt

from calculations.engine import InputError, parse_case
from calculations.models import WordTemplate
from calculations.reports.formats import write_file
from calculations.reports.writers.word_template import sample
from tests.cases import example, example_data
from tests.files import convert, pdf_pages
from tests.reading import DAY


def template(*lines):
    """With a cover, a header, its own heading style, and without three styles that a report needs."""
    document = docx.Document()
    document.styles["Heading 2"].font.size = Pt(21)
    for name in ("Table Grid", "Caption", "Heading 3"):
        document.styles[name].delete()
    cover = document.add_paragraph()
    for piece in ("Cover of {", "{ pro", "duct }} ({{model}", "})"):
        cover.add_run(piece)
    document.add_section().header.paragraphs[0].text = "Lab header {{ report_number }}"
    for line in lines:
        document.add_paragraph(line)
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def written(content, **product):
    data = example_data()
    data["product"] |= product
    imprint = dataclasses.replace(DAY, word_template=content)
    return docx.Document(io.BytesIO(write_file("docx", parse_case(data), imprint)[0]))


def test_the_report_goes_into_the_template():
    content = template("Before", "{{ report }}", "After")
    document = written(content, name="{{ model }} <b>", model="M&1", report_number="R-7")
    texts = [each.text for each in document.paragraphs if each.text]
    assert texts[:2] == ["Cover of {{ model }} <b> (M&1)", "Before"]
    assert texts[2].startswith("Draft")
    assert (texts[3], texts[-1]) == ("11. Maximum Permissible Exposure", "After")
    assert document.sections[1].header.paragraphs[0].text == "Lab header R-7"
    assert document.styles["Heading 2"].font.size == Pt(21)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ([], "once"),
        (["{{ report }}"] * 2, "once"),
        (["See {{ report }}"], "of its own"),
        (["{{ report }}", "{{ 7*7 }}"], "not one of"),
    ],
)
def test_a_template_that_cannot_work_is_refused(lines, words):
    with pytest.raises(InputError, match=words):
        written(template(*lines))


def test_upload_trial_and_sample(as_role):
    client = as_role("administrator")

    def upload(content):
        return client.post("/lab/template/", {"file": SimpleUploadedFile("lab.docx", content)})

    assert upload(client.get("/lab/template/sample.docx").content).status_code == 302
    good = template("{{ report }}")
    upload(good)
    assert "not a readable Word file" in upload(b"PK nonsense").text
    assert WordTemplate.current() == good
    trial = docx.Document(io.BytesIO(client.get("/lab/template/trial.docx").content))
    assert trial.paragraphs[0].text.startswith("Cover of Fernhollow")


@pytest.mark.parametrize(("name", "warns"), [("Radio é", False), ("Radio \U0010fff0", True)])
def test_a_chart_warns_of_a_glyph_that_no_font_has(name, warns):
    data = example_data() | {"report": {"charts": True}, "simultaneous": None}
    data["radios"][0]["name"] = name
    assert ("U+10FFF0" in write_file("docx", parse_case(data), DAY)[1]) == warns


def exhibit_in(content, market, name="gateway"):
    imprint = dataclasses.replace(DAY, word_template=content)
    return write_file("docx", example(name), imprint, market)[0]


@pytest.mark.parametrize("is_sample", [True, False])
@pytest.mark.parametrize(
    ("market", "shown"), [("us", [True, False]), ("ca", [False, True]), ("", [True, True])]
)
def test_a_cover_has_only_the_numbers_of_the_exhibit_s_markets(is_sample, market, shown):
    content = sample() if is_sample else template("{{ fcc_id }} {{ ic_id }}", "{{ report }}")
    document = docx.Document(io.BytesIO(exhibit_in(content, market)))
    cover = document.element.xml.partition("MPE Workbench")[0]
    assert [number in cover for number in ("EXAMPLE-FG30", "00000-FG30")] == shown


def test_the_widest_table_is_legible_and_keeps_its_numbers_and_notes(tmp_path):
    contents = [exhibit_in(each, "us") for each in (sample(), template("{{ report }}"))]
    [table] = [t for t in docx.Document(io.BytesIO(contents[0])).tables if len(t.columns) == 14]
    assert table.cell(2, 2).paragraphs[0].runs[0].font.size >= Pt(7)
    paths = [tmp_path / f"{index}.docx" for index in range(2)]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    for path in convert(paths, "pdf", tmp_path):
        pages = pdf_pages(path.read_bytes())
        # 25 dBm − 0.8 dB + 3.5 dBi is 589 mW, and 0.117 mW/cm² at 20 cm.
        [page] = [p for p in pages if "1850–1910 25.00 316 0.80 3.50 100 589 20 0.117 1.00" in p]
        assert "The tune-up power includes its tolerance." in page
        [page] = [each for each in pages if "It is not the declared gain" in each]
        assert "cannot all be used at once" in page


def test_a_failure_stands_out_in_word():
    document = docx.Document(io.BytesIO(exhibit_in(b"", "us", "vhf-radio")))
    cells = [row.cells[-1] for table in document.tables for row in table.rows]
    inks = {c.text: c.paragraphs[0].runs[0].font.color.rgb for c in cells if c.text}
    [refusal] = [each for each in document.paragraphs if "does not comply" in each.text]
    for red, green, _ in (inks["Fail"], refusal.runs[0].font.color.rgb):
        assert red > 2 * green
    assert inks["Pass"][1] > inks["Pass"][0]
