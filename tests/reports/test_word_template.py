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
from tests.cases import example_data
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
