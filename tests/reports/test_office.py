"""Word and Excel."""

import io
from datetime import date

import docx
import openpyxl
import pypdf
import pytest

from calculations.engine import InputError, evaluate, parse_case
from calculations.history.saving import save_product
from calculations.reports.document import Imprint
from calculations.reports.formats import write_file
from calculations.reports.writers import excel
from calculations.sheets import radios
from calculations.sheets.files import read_grids
from calculations.sheets.reading import read_sheet
from tests.cases import (
    ARPANSA,
    EU,
    EXAMPLES,
    FCC,
    ISED5,
    ISED6,
    V06,
    case,
    example,
    in_many_groups,
    row,
    together,
)
from tests.files import HOSTILE, Tables, convert, pdf_text, word_tables

DAY = Imprint(date(2026, 1, 2))
CHAINS = [{"power_dbm": 17, "gain_dbi": 3}, {"power_dbm": 14.5, "gain_dbi": -1}]
EVERY_KIND = case(
    [
        row(
            [2412, 2462],
            band="a",
            power_dbm=15,
            gain_dbi=2,
            tolerance_db=1,
            cable_loss_db=0.5,
            measured_dbm=17,
        ),
        row(
            915,
            band="b",
            mode="N/A",
            power_mw=250,
            gain_dbi=-2,
            duty_percent=0.5,
            duty_reason="TDMA",
        ),
        row(band="a", chains=CHAINS, cable_loss_db=1, measured_dbm=20),
        row(band="b", chains=CHAINS[:1], correlated=False, tolerance_db=2),
    ],
    {
        "distance_cm": 35,
        "configurations": [
            row(eirp_dbm=20, gain_dbi=3, measured_dbm=21),
            row(eirp_mw=50),
            row(erp_dbm=20, duty_percent=50),
            row(erp_mw=80, gain_dbi=1),
            row(
                13.56,
                field_dbuv_m=70,
                field_distance_m=3,
                gain_dbi=0,
                near_field_reason="Measured H",
            ),
        ],
    },
    row(power_dbm=30, gain_dbi=0, evaluated={FCC: 0.3, ISED6: 0.4}, evaluated_source="Report 9"),
    rules=[FCC, ISED6, EU],
    reflection_factor=2.56,
    simultaneous=[together(("A", "a"), ("A", "b"), "B", "C")],
)

SMALL = [
    row([2402, 2480], power_mw=2.4, gain_dbi=3, tolerance_db=0.5, cable_loss_db=0.3),
    row([902, 928], erp_mw=3, gain_dbi=-2, duty_percent=50, duty_reason="TDMA"),
    row(13.56, power_mw=0.4, gain_dbi=0),
    row([80, 120], power_mw=200, gain_dbi=0),
    row(7000, power_mw=0.3, gain_dbi=1),
    row(5800, eirp_mw=1.5),
    row(chains=CHAINS),
]
EXEMPTED = [
    *(
        case(*radios, rules=[FCC, ISED5, ISED6, EU, ARPANSA], **keys)
        for radios in (SMALL, [SMALL[:2], SMALL[0], SMALL[4]])
        for keys in (
            {"distance_cm": 0.3, "body_part": "limb"},
            {"distance_cm": 3, "population": "occupational"},
            {"distance_cm": 0.74, "fcc_procedure": V06},
            {"distance_cm": 8, "fcc_procedure": V06},
        )
    ),
    case(*SMALL[:2], rules=[FCC, ISED6], distance_cm=50, report={"by_exemption": True}),
]
ANTENNAS = [
    {"name": name, "cable_loss_db": loss, "gains": [
        {"frequency_mhz": [2400, 2500], "gain_dbi": low}, {"frequency_mhz": [5150, 5850], "gain_dbi": high}
    ]}
    for name, loss, low, high in (("Whip", 1, -1, 9), ("Chip", 0, -3, 2))
]  # fmt: skip
BESIDE_ANTENNAS = [
    row(power_dbm=20, cable_loss_db=0.5),
    row(power_dbm=0, gain_dbi=4),
    row(5500, chains=[{"power_dbm": 0, "gain_dbi": 10}, {"power_dbm": 0}]),
    row(eirp_mw=1),
]


def values(content, **options):
    book = openpyxl.load_workbook(io.BytesIO(content), **options)
    return [
        cell
        for sheet in book
        for line in sheet.iter_rows()
        for cell in line
        if cell.value not in (None, "")
    ]


@pytest.mark.parametrize("name", ["two-modules", "gateway", "wearable"])
@pytest.mark.pdf
def test_page_word_and_pdf_have_the_same_tables(name, engineer):
    url = save_product(example(name), None).revision.product.get_absolute_url()
    page = Tables(engineer.get(f"{url}preview/").text).tables
    assert word_tables(engineer.get(f"{url}report.docx").content) == page
    printed, position = pdf_text(engineer.get(f"{url}report.pdf").content).replace(" ", ""), 0
    for table in page:
        for cells in table:
            position = printed.index("".join(cells).replace(" ", ""), position)
    assert len(page) > 8


def test_word_uses_real_styles_and_repeats_headings(tmp_path):
    content, _ = write_file("docx", example("access-point"), DAY)
    document = docx.Document(io.BytesIO(content))
    assert [p.text for p in document.paragraphs if p.style.name == "Heading 1"] == [
        "11. Maximum Permissible Exposure"
    ]
    wide = [table for table in document.tables if len(table.columns) > 2]
    assert len(wide) > 8
    assert all("tblHeader" in table.rows[0]._tr.xml for table in wide)
    assert len(document.inline_shapes) == 2
    (tmp_path / "report.docx").write_bytes(content)
    [rendered] = convert([tmp_path / "report.docx"], "pdf", tmp_path)
    assert "11.7 Co-location" in pdf_text(rendered.read_bytes())


def test_libreoffice_recalculates_the_workbook_to_the_engine_s_numbers(tmp_path):
    sar = {"evaluated_sar": {FCC: {"value_w_kg": 1.18}}, "evaluated_source": "R"}
    loop = row([13.1, 14], field_dbuv_m=75, field_distance_m=10, tolerance_db=1, duty_percent=0.01)
    cases = [
        EVERY_KIND,
        *map(example, EXAMPLES),
        case(loop, row(eirp_dbm=60, duty_percent=0.01), rules=[FCC, EU], reflection_factor=4),
        case(*[row(power_dbm=23, gain_dbi=0, **sar)] * 2, row(6500, eirp_mw=1), distance_cm=1),
        *EXEMPTED,
        case({"antennas": ANTENNAS, "configurations": BESIDE_ANTENNAS}, distance_cm=1),
        case(row(eirp_mw=1), *[{"antennas": ANTENNAS, "configurations": BESIDE_ANTENNAS}] * 2),
    ]
    books = [write_file("xlsx", each, DAY)[0] for each in cases]
    paths = [tmp_path / f"{index}.xlsx" for index in range(len(books))]
    for content, path in zip(books, paths, strict=True):
        openpyxl.load_workbook(io.BytesIO(content)).save(path)  # which drops the stored values
    for given, content, path in zip(cases, books, convert(paths, "xlsx", tmp_path), strict=True):
        stored = [cell.value for cell in values(content, data_only=True)]
        assert [cell.value for cell in values(path.read_bytes(), data_only=True)] == [
            each if isinstance(each, str) else pytest.approx(each, rel=1e-9) for each in stored
        ]
        for result in evaluate(given).rules:
            ratios = [each.ratio for each in result.configurations] + [
                each.sum for each in result.groups
            ]
            assert all(pytest.approx(ratio) in stored for ratio in ratios if ratio is not None)
    assert sum(cell.data_type == "f" for cell in values(books[0])) > 120


@pytest.mark.parametrize(
    "given", [EVERY_KIND, *map(example, EXAMPLES[:3])], ids=["every kind", *EXAMPLES[:3]]
)
def test_the_configurations_import_back_unchanged(given):
    rows = read_sheet(read_grids(write_file("xlsx", given, DAY)[0])).checked().rows
    back = parse_case(
        given.as_dict()
        | {"radios": radios.as_radios(rows, radios.separate_names(rows), given.distance_cm)}
    )
    assert [(r.name, r.distance_cm, r.configurations) for r in back.radios] == [
        (r.name, r.distance_cm, r.configurations) for r in given.radios
    ]


def test_labels_never_become_formulas():
    labels = ["=1+1", "{=1+1}", "+1", "@SUM(1)", "http://example.invalid", HOSTILE]
    given = case(
        *({"name": text, "configurations": [row(band=text, eirp_mw=1)]} for text in labels),
        product={"name": "=2+2"},
    )
    cells = values(write_file("xlsx", given, DAY)[0])
    assert {cell.data_type for cell in cells if cell.value in (*labels, "=2+2")} == {"s"}
    assert not any(cell.hyperlink for cell in cells)


def test_an_edited_workbook_shows_no_pass_that_no_longer_holds(tmp_path):
    plain = row(power_dbm=20, gain_dbi=0)
    measured = plain | {"evaluated": {FCC: 0.5}, "evaluated_source": "R"}
    given = case(plain, plain, measured, simultaneous=[together("A", "B")])
    book = openpyxl.load_workbook(io.BytesIO(write_file("xlsx", given, DAY)[0]))
    inputs = book["Configurations"]
    column = {cell.value: cell.column for cell in inputs[1]}
    inputs.cell(2, column["Separation Distance (cm)"], 5)
    inputs.cell(4, column["Conducted Power (dBm)"], 50)
    book.save(tmp_path / "edited.xlsx")
    found = openpyxl.load_workbook(
        convert([tmp_path / "edited.xlsx"], "xlsx", tmp_path)[0], data_only=True
    )
    header, *lines = found["Results"].values
    column = header.index("FCC §1.1310 Result")
    assert [line[column] for line in lines] == ["Inconclusive", "Pass", "#N/A"]
    assert lines[1][header.index("FCC §1.1310 Limit (mW/cm²)")] == 1
    assert list(found["Co-location"].values)[-1][-1] == "#N/A"


def recalculated(tmp_path, *edits):
    """Each edit is a case, and its changes: a sheet, a heading and the first line's new value."""
    paths = []
    for given, *changes in edits:
        book = openpyxl.load_workbook(io.BytesIO(write_file("xlsx", given, DAY)[0]))
        for name, heading, value in changes:
            book[name].cell(2, [cell.value for cell in book[name][1]].index(heading) + 1, value)
        paths.append(tmp_path / f"{len(paths)}.xlsx")
        book.save(paths[-1])
    for path in convert(paths, "xlsx", tmp_path):
        book = openpyxl.load_workbook(path, data_only=True)
        tables = {sheet.title: list(sheet.values) for sheet in book}
        yield {
            name: [dict(zip(header, line, strict=True)) for line in lines]
            for name, (header, *lines) in tables.items()
        }


def test_the_worst_antenna_follows_its_sheet(tmp_path):
    given = case({"antennas": ANTENNAS, "configurations": BESIDE_ANTENNAS[:1]})
    raised, lowered = (
        book["Results"][0]
        for book in recalculated(
            tmp_path,
            (given, ("Antennas", "Gain (dBi)", 21.5)),
            (given, ("Configurations", "Antenna Gain (dBi)", -20)),
        )
    )
    # 20 dBm − 0.5 dB + 21.5 dBi − 1 dB is 10 W, twice what 20 cm allows.
    assert raised["Worst Antenna's Net Gain (dBi)"] == 20.5
    assert raised["Time-averaged EIRP (mW)"] == pytest.approx(10_000)
    assert raised["FCC §1.1310 Result"] == "Fail"
    # The whip is still sold with it: 20 − 0.5 − 1 − 1 = 17.5 dBm.
    assert lowered["Time-averaged EIRP (mW)"] == pytest.approx(56.23, abs=0.01)


def test_exemptions_follow_an_edit_and_are_never_granted_by_one(tmp_path):
    small, close = row(power_mw=1.2, gain_dbi=0), {"distance_cm": 0.5}
    power = ("Configurations", "Conducted Power (mW)")
    farther = ("Configurations", "Separation Distance (cm)", 2.5)
    moved, summed, v06, table, too_strong = recalculated(
        tmp_path,
        (case(small, **close), farther),
        (case(small, small, **close), (*power, 2)),
        (case(small, fcc_procedure=V06, **close), (*power, 10)),
        (case(small, rules=[ISED5], **close), farther),
        (case(small | {"power_mw": 50}, **close), (*power, 1.2)),
    )
    [line] = moved["Exemptions"]  # the FCC publishes 59 mW for 2450 MHz and 25 mm
    assert (round(line["Threshold (mW)"]), line["Threshold Is"]) == (59, "a formula")
    assert moved["Results"][0]["FCC §1.1310 Result"] == "Exempt, as exported"
    total = summed["Co-location"][-1]  # (2 + 1.2) / 2.744
    assert (round(total["Worst Share"], 2), total["Result"]) == (1.17, "Inconclusive")
    assert v06["Exemptions"][0]["Fraction"] == pytest.approx(3.1 / 3)
    assert v06["Results"][0]["FCC §1.1310 Result"] == "Inconclusive"
    [line] = table["Exemptions"]
    assert (line["Threshold (mW)"], line["Threshold Is"]) == ("#N/A", "a value")
    assert "Exempt, as exported" not in table["Results"][0].values()
    assert too_strong["Results"][0]["FCC §1.1310 Result"] == "Inconclusive, as exported"


def test_a_share_that_no_formula_gives_says_so():
    # Its 1 mW route decides alone, and the sum has to take another.
    tiny = row(power_mw=0.1, gain_dbi=12)
    book = openpyxl.load_workbook(
        io.BytesIO(write_file("xlsx", case(tiny, tiny, distance_cm=0.5), DAY)[0])
    )
    assert [line[-1] for line in book["Co-location"].values][1:3] == ["value, as exported"] * 2


def test_a_sheet_that_excel_cannot_hold_is_refused(monkeypatch):
    assert excel._MOST_ROWS == 2**20
    given = in_many_groups(4, 2)  # a heading, and twice three members and their sum
    monkeypatch.setattr(excel, "_MOST_ROWS", 9)
    book = openpyxl.load_workbook(io.BytesIO(write_file("xlsx", given, DAY)[0]))
    assert book["Co-location"].max_row == 9
    monkeypatch.setattr(excel, "_MOST_ROWS", 8)
    with pytest.raises(InputError, match="“Co-location” would need 9 rows"):
        write_file("xlsx", given, DAY)


def test_the_workbook_prints_legibly_on_few_pages(tmp_path):
    paths = [tmp_path / f"{name}.xlsx" for name in ("gateway", "access-point")]
    for path in paths:
        path.write_bytes(write_file("xlsx", example(path.stem), DAY)[0])
    sizes = []

    def note_size(text, matrix, text_matrix, font, size):
        sizes.extend([size * matrix[0] * text_matrix[0]] * bool(text.strip()))

    for path in convert(paths, "pdf", tmp_path):
        pages = pypdf.PdfReader(path).pages
        assert len(pages) <= 6
        for page in pages:
            page.extract_text(visitor_text=note_size)
    assert min(sizes) >= 6.5


def test_long_texts_and_large_numbers_get_room():
    reason = "The module transmits in one TDMA slot of eight, and cannot be set otherwise."
    given = case(row(eirp_dbm=83, duty_percent=50, duty_reason=reason))
    book = openpyxl.load_workbook(io.BytesIO(write_file("xlsx", given, DAY)[0]))
    assert book["Configurations"].row_dimensions[2].height >= 3 * 12
    assert book["Results"]["E1"].value == "Tune-up Power (mW)"
    assert book["Results"].column_dimensions["E"].width >= len("199526231.5")


def test_a_long_sheet_of_exemptions_does_not_stop_the_import():
    # 1,100 rows and four lines for each are more than the 5,200 that an import reads.
    rows = [row(mode=f"m{n}", power_mw=1.5, gain_dbi=0) for n in range(1100)]
    given = case(rows, rules=[FCC, ISED6, EU, ARPANSA], distance_cm=1)
    assert read_sheet(read_grids(write_file("xlsx", given, DAY)[0])).case == given


def test_a_dish_follows_its_cells(tmp_path):
    dish = row(5800, power_mw=1600, gain_dbi=29, aperture={"diameter_m": 0.6})
    given = case(dish, distance_cm=300)
    moved = [("Configurations", "Separation Distance (cm)", cm) for cm in (30, 100, 300, 1000)]
    wider = ("Configurations", "Dish Diameter (m)", 0.8)
    books = recalculated(tmp_path, *((given, edit) for edit in (*moved, wider)))
    found = [book["Results"][0] for book in books]
    ratios = [next(v for k, v in each.items() if k.endswith("Ratio")) for each in found]
    # With 0.8 m, η is 0.336, and 3 m lies in the near field: 16 × 0.336 × 1.6 W / (π × 0.64 m²).
    assert ratios == pytest.approx([2.2635, 1.352, 0.7847, 0.1011, 0.4278], rel=1e-3)
    assert found[0]["FCC §1.1310 Compliance Distance (cm)"] == pytest.approx(235.4, rel=1e-3)
