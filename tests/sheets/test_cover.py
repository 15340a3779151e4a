import pytest

from calculations.sheets.cover import Cover, read_cover
from calculations.sheets.files import read_grids
from tests.sheets.writing import Page, as_csv, as_docx, as_pdf

PAIRS = [
    ["Report No.:", "LAB-2031-07"],
    ["Applicant:", "Heron Devices Ltd."],
    ["Address:", "1 Weir Lane, Marlow"],
    ["Manufacturer:", "Other Works"],
    ["Address:", "9 Kiln Road, Leeds"],
    ["Product Name:", "Pond Sensor"],
    ["Model No.:", "PS-2"],
    ["FCC ID:", "2ZZZZ-PS2"],
    ["IC:", "12345-PS2"],
]
WHOLE = Cover("Pond Sensor", "PS-2", "Heron Devices Ltd.", "1 Weir Lane, Marlow", "2ZZZZ-PS2", "12345-PS2", "LAB-2031-07")  # fmt: skip


def cover_of(*parts, write=as_docx):
    return read_cover(read_grids(write(Page(list(parts)))))


@pytest.mark.parametrize("write", [as_csv, as_docx, pytest.param(as_pdf, marks=pytest.mark.pdf)])
def test_a_cover_in_a_table(write):
    assert cover_of(PAIRS, write=write) == WHOLE


@pytest.mark.parametrize("write", [as_docx, pytest.param(as_pdf, marks=pytest.mark.pdf)])
def test_a_cover_in_lines(write):
    assert cover_of(*map(" ".join, PAIRS), write=write) == WHOLE


@pytest.mark.parametrize(("lines", "expected"), [
    (["Applicant: Heron Ltd. Date of issue: 3 May 2031"], Cover(applicant="Heron Ltd.")),
    (["Report No: LAB-7 Page 1 of 9"], Cover(report_number="LAB-7")),
    (["FCC ID 2ZZZZ-PS2"], Cover(fcc_id="2ZZZZ-PS2")),
    (["Product description: A sensor", "Product name: Pond Sensor"], Cover("Pond Sensor")),
    (["Model: PS-2,", "PS-3"], Cover(model="PS-2, PS-3")),
    (["Model: N/A", "FCC ID: see the label", "Report No.: pending"], Cover()),
    (["Laboratory: Test House", "Address: 9 Kiln Road"], Cover()),
    (["Product: Pond Sensor", "Support equipment", "Model: Laptop 7", "FCC ID: 2YYYY-L7"], Cover("Pond Sensor")),
])  # fmt: skip
def test_only_labelled_values_of_this_product_are_taken(lines, expected):
    assert cover_of(*lines) == expected


def test_a_table_s_headings_are_no_cover():
    assert cover_of([["Model", "Frequency (MHz)", "EIRP (dBm)"], ["A", "2412", "20"]]) == Cover()
    assert cover_of([["Model", "EIRP (dBm)"], ["A", "20"]]) == Cover()
