"""What stands in a text box, a cell or an object of an Office file is read, or named as not read."""

import io

import docx
import openpyxl
import pytest
import xlsxwriter
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

from calculations.sheets.containers.formatting import Run, text_cell
from tests.files import convert
from tests.sheets.drawing import (
    STRONG,
    WEAK,
    grid_of,
    photograph,
    picture_of,
    png,
    rows_in,
    unread_in,
)
from tests.sheets.writing import read as reading_of
from tests.sheets.writing import workbook

SPACES = (
    nsdecls("w", "r")
    + ' xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office"'
    + ' xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)
TEXT_BOX = "<w:pict><v:shape><v:textbox><w:txbxContent/></v:textbox></v:shape></w:pict>"


def add_table(parent, rows):
    table = parent.add_table(len(rows), len(rows[0]))
    for own, texts in zip(table.rows, rows, strict=True):
        for cell, text in zip(own.cells, texts, strict=True):
            cell.text = text
    return table


def add_run(document, xml):
    run = parse_xml(f"<w:r {SPACES}>{xml}</w:r>")
    document.add_paragraph()._p.append(run)
    return run


def embed(document, content, program="Excel.Sheet.12"):
    name = PackURI("/word/embeddings/object1.bin")
    part = Part(name, "application/octet-stream", content, document.part.package)
    key = document.part.relate_to(part, RELATIONSHIP_TYPE.PACKAGE)
    add_run(document, f'<w:object><o:OLEObject ProgID="{program}" r:id="{key}"/></w:object>')


def read(document):
    document.save(output := io.BytesIO())
    return grid_of(output.getvalue())


@pytest.fixture
def document():
    made = docx.Document()
    add_table(made, WEAK)
    return made


@pytest.mark.parametrize(
    "xml",
    [TEXT_BOX, f"<mc:AlternateContent><mc:Choice>{TEXT_BOX}</mc:Choice><mc:Fallback>{TEXT_BOX}</mc:Fallback></mc:AlternateContent>"],
    ids=["alone", "with a copy for older programs"],
)  # fmt: skip
def test_a_table_in_a_text_box_is_read_once(document, xml):
    for box in add_run(document, xml).iter(qn("w:txbxContent")):
        box.append(add_table(document, STRONG)._tbl)
    assert rows_in(read(document)) == WEAK + STRONG


def test_a_table_in_a_frame_is_read(document):
    add_table(document.add_table(1, 1).cell(0, 0), STRONG)
    assert rows_in(read(document)) == WEAK + STRONG


def test_a_table_in_another_table_s_cell_is_read_after_it(document):
    add_table(document.tables[0].cell(1, 0), STRONG)
    assert rows_in(read(document)) == WEAK + STRONG


def test_a_small_table_in_a_cell_gives_that_cell_s_text(document):
    cell = document.tables[0].cell(1, 2)
    cell.text = ""
    add_table(cell, [["4.0"]])
    assert rows_in(read(document)) == WEAK


def test_an_embedded_workbook_is_read(document, tmp_path):
    (tmp_path / "new.xlsx").write_bytes(workbook(STRONG))
    paths = [tmp_path / "new.xlsx", *convert([tmp_path / "new.xlsx"], "xls", tmp_path)]
    for path in paths:
        document = docx.Document()
        embed(document, path.read_bytes())
        grid = read(document)
        assert (rows_in(grid), grid.unread) == (STRONG, ())


@pytest.mark.parametrize(
    ("content", "program", "is_named"),
    [
        (b"\xd0\xcf\x11\xe0 cut short", "Excel.Sheet.8", True),
        (workbook(STRONG)[:900], "Excel.Sheet.12", True),
        (b"%PDF-1.7", "AcroExch.Document.DC", True),
        (b"x = y", "Equation.3", False),
    ],
    ids=["old workbook", "new workbook", "PDF", "equation"],
)
def test_an_object_that_cannot_be_opened_is_named(document, content, program, is_named):
    embed(document, content, program)
    named = [("an embedded object that cannot be opened", "The text after table 1")]
    assert unread_in(read(document)) == (named if is_named else [])


def test_a_picture_of_a_table_in_word_is_named_and_a_photograph_is_not(document):
    document.add_picture(png(photograph()))
    assert not read(document).unread
    document.add_picture(png(picture_of(STRONG)))
    assert unread_in(read(document)) == [("a picture", "The text after table 1")]


@pytest.mark.parametrize("kind", ["xlsx", "ods", "xls"])
def test_a_picture_of_a_table_in_a_workbook_is_named_and_a_photograph_is_not(kind, tmp_path):
    paths = [tmp_path / "table.xlsx", tmp_path / "photograph.xlsx"]
    for path, picture in zip(paths, [picture_of(STRONG), photograph()], strict=True):
        image = openpyxl.drawing.image.Image(png(picture))
        path.write_bytes(workbook(WEAK, touch=lambda sheet, i=image: sheet.add_image(i, "A6")))
    paths = paths if kind == "xlsx" else convert(paths, kind, tmp_path)
    found = [[each.what for each in grid_of(path.read_bytes()).unread] for path in paths]
    assert found == [["a picture"], []]


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_a_workbook_s_text_box_is_read_as_a_note(kind, tmp_path):
    path = tmp_path / "box.xlsx"
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(WEAK):
            sheet.write_row(number, 0, row[:4])
        sheet.insert_textbox("G2", "Worn on the belt.\nThe separation distance is 5 cm.")
    content = (path if kind == "xlsx" else convert([path], kind, tmp_path)[0]).read_bytes()
    assert grid_of(content).lines[-1].text == "Text box: The separation distance is 5 cm."
    assert [row.distance.value for row in reading_of(content).rows] == [5, 5]


@pytest.mark.parametrize("way", ["character", "paragraph", "inherited"])
def test_a_style_strikes_a_value_in_word(document, way):
    kinds = docx.enum.style.WD_STYLE_TYPE
    style = document.styles.add_style(
        "Withdrawn", kinds.PARAGRAPH if way == "paragraph" else kinds.CHARACTER
    )
    style.font.strike = True
    if way == "inherited":
        base, style = style, document.styles.add_style("Withdrawn in red", kinds.CHARACTER)
        style.base_style = base
    paragraph = document.tables[0].cell(1, 2).paragraphs[0]
    (paragraph if way == "paragraph" else paragraph.runs[0]).style = style
    assert [c.struck for line in read(document).lines for c in line.cells if c.struck] == ["4.0"]


@pytest.mark.parametrize(
    ("superscript", "expected"),
    [
        (["2"], "20²"),
        (["(1)"], "20⁽¹⁾"),
        (["a"], "20*"),
        (["Note 1"], "20 (Note 1)"),
        (["(see", " note)"], "20 (see note)"),
        (["(max. tune-up)"], "20 (max. tune-up)"),
    ],
)
def test_a_superscript_keeps_its_words_and_never_joins_the_number(superscript, expected):
    runs = [Run("20"), *(Run(each, is_raised=True) for each in superscript)]
    assert text_cell(runs).text == expected
