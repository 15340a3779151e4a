"""In a report on many tests, the section on exposure is found, and only its pictures are named."""

import io

import docx
import pytest

from calculations.sheets.containers.sections import exposure_section
from tests.sheets.drawing import (
    STRONG,
    WEAK,
    grid_of,
    lines,
    pdf_of,
    picture_of,
    png,
    rows_in,
    table,
    unread_in,
)

COVER = ["Test report", "FCC Part 15.247"]
CONTENTS = ["Contents", "3 Radiated emissions 4", "5 RF exposure 13"]
TESTS = [
    page
    for heading in ("2 Occupied bandwidth", "3 Radiated emissions", "4 Band edge")
    for page in (
        [heading],
        *([f"Plot {letter} of the {heading[2:]} was taken."] for letter in "abc"),
    )
]
BEFORE = [COVER, CONTENTS, *TESTS]  # 14 pages
AFTER = [["6 Photographs of the test setup"], ["The product is seen from above."]]


@pytest.mark.parametrize(
    ("pages", "expected"),
    [
        ([["5 RF exposure"], ["The second radio is as follows."]], {14, 15}),
        ([["5 RF exposure"], ["5.1 Antenna requirement"], ["1. The gain was declared"]], {14, 15, 16}),
        ([["5 Maximum permissible exposure"], []], {14, 15}),
        ([["5 Other matters", "At 20 dBm the density is 0.02 mW/cm2."]], {14}),
        ([["5 Other matters"]], set()),
    ],
    ids=["heading", "subheadings", "scanned page", "result under another heading", "none"],
)  # fmt: skip
def test_the_section_runs_from_its_heading_to_the_next(pages, expected):
    found = exposure_section([*BEFORE, *pages, *AFTER])
    assert found == expected


def test_a_long_exhibit_on_exposure_has_no_section():
    pages = [
        ["RF exposure report"],
        *([f"{n} Results for band {n}", "20 dBm"] for n in range(1, 20)),
    ]
    assert exposure_section(pages) == set()


def test_a_pdf_gives_its_section_and_the_product_s_description():
    pages = [lines(*each) for each in BEFORE]
    pages[3] = lines("Model: X1", "Operation Frequency: 5745-5825 MHz")
    pages[7] = (pages[7], picture_of(WEAK))
    pages += [
        lines("5 RF exposure") + table(STRONG),
        (lines("The second radio follows."), picture_of(STRONG)),
    ]
    grid = grid_of(pdf_of(*pages, *(lines(*each) for each in AFTER)))
    assert grid.exposure_pages == {15, 16}
    assert unread_in(grid) == [("a picture", "Page 16")]
    assert rows_in(grid)[-3:] == STRONG
    assert all(line.number in grid.exposure_lines for line in grid.lines[-8:] if line.block)
    [described] = (line for line in grid.lines if "5745-5825 MHz" in line.text)
    assert described.number not in grid.exposure_lines


def test_a_word_file_gives_the_lines_of_its_section():
    document = docx.Document()
    for number in range(1, 14):
        document.add_paragraph(f"{number} Radiated emissions in mode {chr(64 + number)}")
    document.add_picture(png(picture_of(WEAK)))
    document.add_paragraph("14 RF exposure")
    document.add_paragraph("The separation is 20 cm.")
    document.add_picture(png(picture_of(STRONG)))
    document.add_paragraph("15 Photographs")
    document.save(output := io.BytesIO())
    grid = grid_of(output.getvalue())
    texts = [line.text for line in grid.lines if line.number in grid.exposure_lines]
    assert texts == ["14 RF exposure", "The separation is 20 cm."]
    assert [each.what for each in grid.unread] == ["a picture"]
