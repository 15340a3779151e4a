"""A lab's own Word template, and the fonts of a chart in Word."""

import dataclasses
import io
import zipfile

import docx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from docx.enum.section import WD_SECTION
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, Twips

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
    [table] = [t for t in docx.Document(io.BytesIO(contents[0])).tables if len(t.columns) == 12]
    number = table.cell(2, 2).paragraphs[0]
    assert (number.runs[0].font.size or number.style.font.size) >= Pt(7)
    paths = [tmp_path / f"{index}.docx" for index in range(2)]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    for path in convert(paths, "pdf", tmp_path):
        pages = pdf_pages(path.read_bytes())
        # 25 dBm − 0.8 dB + 3.5 dBi is 589 mW, and 0.117 mW/cm² at 20 cm.
        [page] = [p for p in pages if "1850–1910 25.00 0.80 3.50 100 589 0.117 1.00" in p]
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


def line(text):
    return f"<w:p><w:r><w:t>{text}</w:t></w:r></w:p>"


PLACE = line("{{ report }}")


def holding(body=PLACE):
    """Make a document with this XML as its body."""
    document = docx.Document()
    document.element.body[0:0] = list(parse_xml(f"<w:body {nsdecls('w')}>{body}</w:body>"))
    return document


def saved(document):
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


def used(document):
    """Give the key fob's US exhibit in this template. Its model is BC-4."""
    return docx.Document(io.BytesIO(exhibit_in(saved(document), "us", "key-fob")))


def part_text(document, name):
    return zipfile.ZipFile(io.BytesIO(saved(document))).read(name).decode()


def add_part(document, name, content_type, kind, xml):
    part = Part(PackURI(name), content_type, xml.encode(), document.part.package)
    relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    document.part.relate_to(part, f"{relationships}/{kind}")


def set_on_page(document, tag, **values):
    for name, value in values.items():
        document.sections[0]._sectPr.find(qn(f"w:{tag}")).set(qn(f"w:{name}"), value)


def table_twips(document):
    return sum(column.width.twips for column in document.tables[0].columns)


def test_measures_with_decimals_are_rounded_and_names_are_not():
    document = holding('<w:bookmarkStart w:id="1" w:name="1.5"/>' + PLACE)
    set_on_page(document, "pgMar", left="1133.8582677165355", right="0.0", gutter="100.2")
    set_on_page(document, "pgSz", w="11905.511811023624")
    style = document.styles.add_style("Table Text", WD_STYLE_TYPE.PARAGRAPH)
    style.font.size = Pt(9)
    style.element.rPr.sz.set(qn("w:val"), "18.0")
    result = used(document)
    assert result.sections[0].left_margin == Twips(1134)
    assert table_twips(result) == pytest.approx(11906 - 1134 - 100, abs=2)
    assert result.styles["Table Text"].font.size == Pt(9)
    assert result.element.xpath("//w:bookmarkStart/@w:name") == ["1.5"]


@pytest.mark.parametrize(
    ("tag", "values", "words"),
    [
        ("pgMar", {"left": "wide"}, "a margin of “wide”"),
        ("pgSz", {"w": ""}, "a page size of"),
        ("pgMar", {"left": "9000", "right": "9000"}, "leaves 0 mm between its margins"),
    ],
)
def test_a_page_that_cannot_be_used_is_refused_with_the_cause(tag, values, words):
    document = holding()
    set_on_page(document, tag, **values)
    with pytest.raises(InputError, match=words):
        used(document)


def test_a_style_that_cannot_be_read_is_refused():
    document = holding()
    document.styles["Caption"].element.set(qn("w:type"), "poster")
    with pytest.raises(InputError, match="fault in its styles"):
        used(document)


def test_an_old_word_file_is_refused_as_one():
    with pytest.raises(InputError, match=r"old \.doc file"):
        written(bytes.fromhex("d0cf11e0a1b11ae1"))


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Formula", WD_STYLE_TYPE.CHARACTER),
        ("table text", WD_STYLE_TYPE.TABLE),
        ("TableNote", WD_STYLE_TYPE.CHARACTER),
        ("Table Grid", WD_STYLE_TYPE.PARAGRAPH),
    ],
)
def test_a_style_of_another_kind_keeps_its_look_beside_ours(name, kind):
    document = holding()
    document.styles["Table Grid"].delete()
    theirs = document.styles.add_style(name, kind)
    theirs.font.size = Pt(31)
    result = used(document)
    [kept] = [each for each in result.styles if each.style_id == theirs.style_id]
    assert (kept.type, kept.font.size) == (kind, Pt(31))
    assert {"Formula", "Table Note"} <= {each.style.name for each in result.paragraphs}
    assert result.tables[0].style.name == "Table Grid"


@pytest.mark.parametrize("kind", ["footnote", "endnote"])
def test_names_in_notes_are_filled_in(kind):
    document = holding()
    note = f'<w:{kind} w:id="2">{line("Only for {{ model }}")}</w:{kind}>'
    media_type = f"application/vnd.openxmlformats-officedocument.wordprocessingml.{kind}s+xml"
    xml = f"<w:{kind}s {nsdecls('w')}>{note}</w:{kind}s>"
    add_part(document, f"/word/{kind}s.xml", media_type, f"{kind}s", xml)
    assert "Only for BC-4" in part_text(used(document), f"word/{kind}s.xml")


def control(content, path=""):
    binding = path and f'<w:dataBinding w:xpath="{path}"/>'
    return f"<w:sdt><w:sdtPr>{binding}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def test_word_cannot_put_a_bound_control_s_name_back():
    title = "/ns1:coreProperties[1]/ns0:title[1]"
    bound = {title: "For {{ model }}", "/lab/model": "{{ model }}", "/lab/empty": "{{ product }}"}
    document = holding("".join(control(line(text), path) for path, text in bound.items()) + PLACE)
    document.core_properties.title = "For {{ model }}"
    data = "<lab><model>{{ model }}</model><empty/><other>{{ theirs }}</other></lab>"
    add_part(document, "/customXml/item2.xml", "application/xml", "customXml", data)
    result = used(document)
    shown = result.element.xpath("//w:sdt//w:t/text()")
    assert shown == ["For BC-4", "BC-4", "Brindlecombe key fob"]
    assert result.core_properties.title == "For BC-4"
    stored = part_text(result, "customXml/item2.xml")
    assert "<model>BC-4</model><empty/><other>{{ theirs }}</other>" in stored
    assert result.element.xpath("//w:dataBinding/@w:xpath") == [title, "/lab/model"]


def test_page_breaks_stay_on_their_side_of_the_report(tmp_path):
    name, page = "<w:t>{{ report }}</w:t>", '<w:br w:type="page"/>'
    openings = [
        f"<w:r>{page}</w:r><w:r>{name}",
        f"<w:r>{page}{name}",
        f"<w:pPr><w:pageBreakBefore/></w:pPr><w:r>{name}",
    ]
    paths = [tmp_path / f"{index}.docx" for index in range(len(openings))]
    for path, opening in zip(paths, openings, strict=True):
        used(holding(f"{line('Front')}<w:p>{opening}{page}</w:r></w:p>{line('Back')}")).save(path)
    for path in convert(paths, "pdf", tmp_path):
        pages = pdf_pages(path.read_bytes())
        assert (pages[0], pages[1][:5], pages[-1]) == ("Front", "Draft", "Back")
        assert pages[-2].endswith("End of report")


@pytest.mark.parametrize(
    "body",
    [
        control(PLACE),
        control(control(PLACE)),
        f"<w:p>{control('<w:r><w:t>{{ report }}</w:t></w:r>', '/lab/report')}</w:p>",
    ],
)
def test_the_report_replaces_a_content_control(body):
    result = used(holding(line("Front") + body + line("Back")))
    texts = [each.text for each in result.paragraphs]
    assert (texts[0], texts[1][:5], texts[-2:]) == ("Front", "Draft", ["End of report", "Back"])
    assert not result.element.xpath("//w:sdt")


def test_the_report_is_refused_in_a_table():
    document = docx.Document()
    document.add_table(1, 1).cell(0, 0).text = "{{ report }}"
    with pytest.raises(InputError, match="not in a table"):
        used(document)


@pytest.mark.parametrize(
    ("body", "columns"),
    [(PLACE, "1"), (line("Front") + PLACE, "21"), (line("Front") + PLACE + line("Back"), "212")],
)
def test_the_report_spans_a_template_s_columns(body, columns):
    document = holding(body)
    set_on_page(document, "cols", num="2")
    result = used(document)
    counts = [each.get(qn("w:num"), "1") for each in result.element.xpath("//w:cols")]
    assert "".join(counts) == columns
    assert all(each.start_type == WD_SECTION.CONTINUOUS for each in result.sections[1:])
    assert next(result.sections[columns.index("1")].iter_inner_content()).text[:5] == "Draft"


def mark(kind):
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def field(instruction):
    opening = f"{mark('begin')}<w:r><w:instrText>{instruction}</w:instrText></w:r>"
    stale = f"{mark('separate')}<w:r><w:t>Stale</w:t></w:r></w:p>{line('Stale')}"
    return f"<w:p>{opening}{stale}<w:p>{mark('end')}</w:p>"


@pytest.mark.parametrize(
    "contents",
    [
        field(r'TOC \o "1-2" \h'),
        control(field(r'TOC \o "1-2" \h')),
        r"""<w:p><w:fldSimple w:instr='TOC \o "1-2"'><w:r><w:t>Stale</w:t></w:r></w:fldSimple></w:p>""",
    ],
)
def test_a_table_of_contents_lists_the_headings_and_is_renewed_on_opening(contents):
    document = holding(contents + PLACE)
    document.add_heading("Photographs", 1)
    document.add_heading("Too deep", 3)
    result = used(document)
    links = result.element.xpath("//w:hyperlink")
    entries = [each.text.strip() for each in links]
    assert (entries[1], entries[-1]) == ("1 FCC Rules", "Photographs")
    for link, entry in zip(links, entries, strict=True):
        [heading] = result.element.xpath(f"//w:p[w:bookmarkStart/@w:name='{link.anchor}']")
        assert heading.text == entry
    assert "Stale" not in result.element.xml
    assert result.element.xpath("//w:fldChar/@w:fldCharType") == ["begin", "separate", "end"]
    assert result.settings.element.xpath("w:updateFields/@w:val") == ["true"]


def test_a_list_of_figures_is_left_to_word():
    result = used(holding(field(r'TOC \c "Figure"') + PLACE))
    assert not result.element.xpath("//w:hyperlink")
    assert result.settings.element.xpath("w:updateFields/@w:val") == ["true"]


def test_word_is_not_asked_to_update_a_template_without_contents():
    assert not used(holding()).settings.element.xpath("w:updateFields")
