"""A PDF's table is read at any angle, or else its page is named as not read."""

import random

import pytest
from pypdf.generic import ArrayObject, DictionaryObject, FloatObject, NameObject

from calculations.engine import InputError
from calculations.sheets.files import read_grids
from tests.sheets.drawing import (
    STRONG,
    WEAK,
    grid_of,
    lines,
    pdf_of,
    photograph,
    picture_of,
    rows_in,
    table,
    text,
    turned,
    unread_in,
)

FIRST = lines("RF exposure evaluation, at a distance of 20 cm") + table(WEAK)
CAPTION = lines("The results for the second radio follow.")


@pytest.mark.parametrize("ruled", [True, False], ids=["ruled", "bare"])
def test_a_table_is_read_sideways_upside_down_and_askew(ruled):
    angles = [90, 180, 270, 0.3, -1, 3, -7, 92, 268.5]
    grid = grid_of(pdf_of(*(CAPTION + turned(table(STRONG, ruled=ruled), a) for a in angles)))
    assert rows_in(grid) == STRONG * len(angles)
    assert not grid.unread


def test_a_table_is_read_on_a_rotated_page():
    def rotate(writer):
        for page, angle in zip(writer.pages, [90, 180, 270, 90], strict=True):
            page.rotate(angle)

    grid = grid_of(pdf_of(*[table(STRONG)] * 3, turned(table(STRONG), 90), touch=rotate))
    assert rows_in(grid) == STRONG * 4


def test_two_tables_at_different_angles_share_a_page():
    upper = f"q 1 0 0 1 0 330 cm {table(WEAK)} Q\n"
    assert rows_in(grid_of(pdf_of(upper + turned(table(STRONG), 90)))) == WEAK + STRONG


def test_a_heading_on_its_side_stays_in_its_cell():
    heading = "q 0 1 -1 0 120 411 cm " + text("Mode", 0, 0, size=7) + "Q\n"
    rows = [["", *STRONG[0][1:]], *STRONG[1:]]
    assert rows_in(grid_of(pdf_of(table(rows) + heading))) == STRONG


def test_a_watermark_is_neither_read_nor_named():
    grid = grid_of(pdf_of(FIRST + turned(text("DRAFT 2 OF 2024", 100, 390, size=50), 45)))
    assert rows_in(grid) == WEAK
    assert not grid.unread


@pytest.mark.parametrize("angle", [10, 30, 45])
def test_a_table_at_a_steep_angle_is_named(angle):
    grid = grid_of(pdf_of(FIRST, CAPTION + turned(table(STRONG), angle)))
    assert unread_in(grid) == [("text at an angle", "Page 2")]


def test_a_picture_of_a_table_is_named_and_a_photograph_is_not():
    pictures = [
        picture_of(STRONG),
        picture_of(STRONG, ruled=False),
        picture_of(STRONG[:2]),
        picture_of(STRONG).rotate(90, expand=True),
        picture_of(STRONG).rotate(2, expand=True, fillcolor="white"),
        photograph(),
    ]
    grid = grid_of(pdf_of(FIRST, *((CAPTION, each) for each in pictures)))
    assert unread_in(grid) == [("a picture", f"Page {page}") for page in range(2, 7)]


@pytest.mark.parametrize(
    ("caption", "is_named"),
    [
        ("Table 1: Limits for maximum permissible exposure", False),
        ("The results are compared with the limit below.", True),
        ("Wi-Fi power density and limit", True),
    ],
)
def test_a_picture_of_a_rule_s_limits_gives_only_a_note(caption, is_named):
    grid = grid_of(pdf_of(FIRST, (lines(caption, y=400), picture_of(STRONG))))
    assert bool(grid.unread) == is_named
    assert any("Page 2: a picture was taken to show" in each for each in grid.notes) != is_named


def test_a_letterhead_is_not_named():
    letterhead = picture_of(
        [["Lab", "Street 1", "Town", "Phone"], ["Ltd", "Hall 2", "1000", "555"]]
    )
    assert not grid_of(pdf_of(FIRST, *[(CAPTION, letterhead)] * 3)).unread


def with_second_page(change):
    def touch(writer):
        stream = writer.pages[1]["/Contents"].get_object()
        stream._data = change(stream._data)

    return pdf_of(FIRST, CAPTION + table(STRONG), touch=touch)


@pytest.mark.parametrize(
    "change",
    [lambda data: data[: len(data) // 2], lambda data: data[:60] + bytes(20) + data[80:], lambda data: data[::-1]],
    ids=["cut", "overwritten", "noise"],
)  # fmt: skip
def test_a_damaged_page_is_named_once(change):
    grid = grid_of(with_second_page(change))
    assert unread_in(grid) == [("a damaged page", "Page 2")]
    assert rows_in(grid)[:3] == WEAK
    assert not grid.notes


def test_an_empty_page_gives_only_a_note():
    grid = grid_of(pdf_of(FIRST, ""))
    assert not grid.unread
    assert grid.notes == ("These pages are blank or scanned, and were not read: 2.",)


def struck_in(grid):
    return [(c.text, c.struck) for line in grid.lines for c in line.cells if c.struck]


# The first row's power begins at (260, 396), and "30.0" is 17.5 points wide.
@pytest.mark.parametrize("ruled", [True, False], ids=["ruled", "bare"])
def test_a_line_through_a_value_strikes_it_and_one_under_it_does_not(ruled):
    drawn = table(STRONG, ruled=ruled)
    pages = [
        drawn + "260 398.7 m 277.5 398.7 l S\n",
        drawn + "260 398.4 17.5 0.5 re f\n",
        turned(drawn + "260 398.7 m 277.5 398.7 l S\n", 90),
        drawn + "260 394.8 m 277.5 394.8 l S\n",
    ]
    grid = grid_of(pdf_of(*pages))
    assert rows_in(grid) == STRONG * 4
    assert struck_in(grid) == [("30.0", "30.0")] * 3


def test_a_struck_value_gives_way_to_the_one_beside_it():
    drawn = table(STRONG) + "260 398.7 m 277.5 398.7 l S\n" + text("31.5", 281, 396)
    assert struck_in(grid_of(pdf_of(drawn))) == [("31.5", "30.0")]


def test_a_reviewer_s_strike_out_counts():
    def strike(writer):
        corners = ArrayObject(map(FloatObject, [260, 404, 278, 404, 260, 394, 278, 394]))
        note = {
            "/Subtype": NameObject("/StrikeOut"),
            "/Rect": ArrayObject(map(FloatObject, [260, 394, 278, 404])),
            "/QuadPoints": corners,
        }
        writer.add_annotation(0, DictionaryObject({NameObject(k): v for k, v in note.items()}))

    assert struck_in(grid_of(pdf_of(table(STRONG), touch=strike))) == [("30.0", "30.0")]


def test_a_pdf_may_be_ten_times_as_large_as_a_sheet():
    def attach(writer):
        writer.add_attachment("photographs", random.Random(1).randbytes(11 << 20))

    content = pdf_of(FIRST, touch=attach)
    assert rows_in(grid_of(content)) == WEAK
    with pytest.raises(InputError, match="A PDF may have 100 MB"):
        read_grids(content.ljust((100 << 20) + 1))
