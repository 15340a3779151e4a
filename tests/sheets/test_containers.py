"""What each kind of file adds: formatting, formulas, pages and locks."""

import io

import docx
import pypdf
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from pytest import approx

from calculations.engine import InputError
from calculations.parsing.arithmetic import calculated
from calculations.parsing.numbers import Unreadable
from calculations.sheets.containers import pdf
from calculations.sheets.files import read_grids
from tests.files import convert
from tests.sheets import writing
from tests.sheets.writing import HEAD, Page, eirps, read, workbook

HEADINGS = HEAD.split(",")


def formatted():
    def touch(sheet):
        sheet["C2"] = CellRichText("20", TextBlock(InlineFont(vertAlign="superscript"), "1"))
        sheet["C3"] = CellRichText(
            TextBlock(InlineFont(strike=True), "3"), TextBlock(InlineFont(), "10")
        )
        sheet.row_dimensions[5].hidden = True
        for cell in sheet[6]:
            cell.font = Font(strike=True)

    rows = [["b", 2412, power, 0] for power in (0, 0, 5, 27, 30)]
    return workbook([HEADINGS, *rows], formats={"C4": r"0\ \W"}, merged=["D2:D3"], touch=touch)


def check_formatting(content):
    assert [each.key for each in read(content).open_questions] == ["hidden-rows", "struck-rows"]
    assert eirps(content, **{"hidden-rows": "leave-out", "struck-rows": "read"}) == approx(
        [100, 10, 5000, 1000]
    )


def test_formatting_counts_in_xlsx():
    check_formatting(formatted())


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_formatting_and_errors_count_in_other_workbooks(kind, tmp_path):
    paths = [tmp_path / "formatted.xlsx", tmp_path / "error.xlsx"]
    paths[0].write_bytes(formatted())
    paths[1].write_bytes(workbook([HEADINGS, ["b", 2412, 20, "=1/0"]]))
    good, bad = (path.read_bytes() for path in convert(paths, kind, tmp_path))
    check_formatting(good)
    assert "D2 (Antenna Gain (dBi)): holds the error #DIV/0!" in read(bad).problems[0]


def test_a_filter_is_only_a_view_and_a_hidden_sheet_is_named():
    def filtered(sheet):
        sheet.auto_filter.ref = "A1:D3"
        sheet.row_dimensions[3].hidden = True
        sheet.parent.create_sheet("Old").sheet_state = "hidden"

    content = workbook([HEADINGS, ["b", 2412, 10, 0], ["a", 5180, 20, 0]], touch=filtered)
    assert eirps(content) == approx([10, 100])
    assert "The hidden sheet “Old” was not read." in read(content).notes


def with_formulas(*cells):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:  # which stores 0 for each
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADINGS)
        sheet.write_row(1, 0, ["b", 2412, *cells])
        book.add_worksheet("My data").write_row(0, 0, [100, "=A1*2"])
    return output.getvalue()


def test_a_formula_s_placeholder_is_never_taken_for_its_value():
    assert eirps(with_formulas("=10*LOG10('My data'!$B$1)", "=C2-20")) == approx([400])
    for formula in ("=VLOOKUP(1,A:B,2)", "=C2"):
        assert (
            "C2 (Output Power (dBm)): holds a formula"
            in read(with_formulas(formula, 0)).problems[0]
        )


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("=17+1.5", 18.5),
        ("=10^(20/10)/4", 25),
        ("=round(2.675, 2)", 2.68),
        ("=MAX(1,-3)*-2", -2),
        ("=10^-1", 0.1),
    ],
)
def test_arithmetic(formula, value):
    assert calculated(formula) == value


@pytest.mark.parametrize(
    "formula",
    [
        "=-2^2",
        "=2^3^2",
        "=1/0",
        "=9^9^9",
        "=A1",
        "=__import__('os')",
        "=1e999",
        "=0x10",
        "=True",
        "=(" * 150,
    ],
)
def test_anything_else_is_not_calculated(formula):
    with pytest.raises(Unreadable):
        calculated(formula)


def test_word_s_footnotes_struck_values_and_merged_cells():
    document = docx.Document(
        io.BytesIO(
            writing.as_docx(Page([[HEADINGS, ["b", "2412", "20", "3"], ["a", "5180", "", ""]]]))
        )
    )
    table = document.tables[0]
    table.cell(1, 3).merge(table.cell(2, 3))
    table.cell(1, 2).paragraphs[0].add_run("2").font.superscript = True
    table.cell(2, 2).paragraphs[0].add_run("1").font.strike = True
    table.cell(2, 2).paragraphs[0].add_run("7")
    document.save(output := io.BytesIO())
    assert eirps(output.getvalue()) == approx([10**2.3, 10])


EXPOSURE = [*HEADINGS, "Power Density (mW/cm2)"]
REPORT = Page([
    "Conducted output power", [[*HEADINGS[:3], "Limit (dBm)"], ["b", "2412", "26.1", "30"]],
    "RF exposure, at a distance of 25 cm", [EXPOSURE, *(["b", str(2400 + n), "17.0", "3.0", "0.01273"] for n in range(70))],
])  # fmt: skip


def check_report(content):
    reading = read(content).checked()
    assert [(row.configuration.frequency_mhz, row.distance.value) for row in reading.rows] == [
        (2400 + n, 25) for n in range(70)
    ]
    return reading


@pytest.mark.pdf
@pytest.mark.parametrize("style", [writing.RULED, writing.BARE], ids=["ruled", "bare"])
def test_a_table_runs_over_pages_and_others_are_left_alone(style):
    reading = check_report(writing.as_pdf(REPORT, style))
    assert reading.rows[-1].cells.line.first.at.page == 2


def test_the_same_from_word_and_through_libreoffice(tmp_path):
    (tmp_path / "r.docx").write_bytes(writing.as_docx(REPORT))
    check_report((tmp_path / "r.docx").read_bytes())
    check_report(convert([tmp_path / "r.docx"], "pdf", tmp_path)[0].read_bytes())


def blank_pdf(password=None):
    writer = pypdf.PdfWriter()
    writer.add_blank_page(200, 200)
    if password:
        writer.encrypt(password)
    writer.write(output := io.BytesIO())
    return output.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (blank_pdf, "is a scan"),
        (lambda: blank_pdf("secret"), "locked with a password"),
        (lambda: b"%PDF-1.7 nonsense", "not a readable PDF"),
    ],
)
def test_a_pdf_that_gives_no_text_says_why(content, words):
    with pytest.raises(InputError, match=words):
        read_grids(content())


def test_a_worker_that_takes_too_long_is_stopped(monkeypatch):
    monkeypatch.setattr(pdf, "MOST_SECONDS", 0.01)
    with pytest.raises(InputError, match="could not be read within"):
        read_grids(blank_pdf())
