import io

import openpyxl
import pytest

from calculations.engine import InputError, evaluate
from calculations.reports.formats import write_file
from tests.cases import EXAMPLES, FCC, ISED6, case, example, row, together
from tests.reading import DAY
from tests.sheets.writing import read


def exported(given, edit=None):
    content = write_file("xlsx", given, DAY)[0]
    if edit:
        edit(book := openpyxl.load_workbook(io.BytesIO(content)))
        book.save(output := io.BytesIO())
        content = output.getvalue()
    return read(content).checked()


def setting(heading, value, line=2):
    def edit(book):
        sheet = book["Configurations"]
        sheet.cell(line, [cell.value for cell in sheet[1]].index(heading) + 1, value)

    return edit


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_comes_back_whole(name):
    reading = exported(example(name))
    assert (reading.case, reading.notes) == (example(name), [])


# Each band alone has 2800 mW / (4π·400 cm²) = 0.557 mW/cm², so both have 1.11.
BOTH_BANDS = case(
    {
        "name": "A",
        "configurations": [row(2412, band="2.4", eirp_mw=2800), row(5500, band="5", eirp_mw=2800)],
    },
    rules=[FCC],
    simultaneous=[
        {
            "name": "Both",
            "members": [{"radio": "A", "bands": ["2.4"]}, {"radio": "A", "bands": ["5"]}],
        }
    ],
)


@pytest.mark.parametrize(
    "edit",
    [None, lambda book: book.remove(book["Case"]), setting("Band", "renamed")],
    ids=["as it is", "from 1.0", "edited"],
)
def test_a_product_that_fails_by_its_groups_still_fails(edit):
    back = evaluate(exported(BOTH_BANDS, edit).case)
    assert (back.verdict, back.case.rules) == ("fail", [FCC])
    assert back.worst_ratio == pytest.approx(1.114, abs=0.001)


def test_edits_are_taken_and_end_a_measurement():
    measured = row(power_dbm=10, gain_dbi=0, evaluated={ISED6: 0.2}, evaluated_source="R1")
    given = case({"name": "A", "configurations": [measured]}, rules=[ISED6], distance_cm=1)
    for edit in (setting("Conducted Power (dBm)", 20), setting("Separation Distance (cm)", 0.5)):
        reading = exported(given, edit)
        assert not reading.case.radios[0].configurations[0].evaluated
        assert "its measured result is dropped" in reading.notes[-1]
    assert exported(given, lambda book: book["Summary"].cell(3, 2, 4)).case.reflection_factor == 4


def test_an_edited_row_takes_no_antenna_s_loss_off_the_others():
    antennas = [
        {
            "name": name,
            "gains": [{"frequency_mhz": [2400, 2500], "gain_dbi": dbi}],
            "cable_loss_db": loss,
        }
        for name, dbi, loss in (("Long cable", 9, 3), ("Chip", 5, 0))
    ]
    given = case({"name": "A", "configurations": [row(2412, power_dbm=10)], "antennas": antennas})
    back = exported(given, setting("Conducted Power (dBm)", 14)).case
    assert evaluate(back).emissions[0].power.eirp_mw == pytest.approx(100)  # 14 + 9 − 3 dBm


def test_a_gain_that_was_raised_among_the_antennas_is_not_lost():
    def edit(book):
        book["Antennas"]["E3"] = 20

    with pytest.raises(InputError, match="row 3 of the sheet Antennas was edited"):
        exported(example("us-eu-gateway"), edit)


def test_a_market_with_no_group_left_makes_no_declaration():
    rows = [row(eirp_mw=1), row(eirp_mw=1), row(eirp_mw=1, not_in=["us"])]
    given = case(*rows, rules=[FCC, ISED6], simultaneous=[together("A", "C")])
    content = write_file("xlsx", given, DAY, "us")[0]
    assert read(content).checked().case.simultaneous is None
    summary = openpyxl.load_workbook(io.BytesIO(content))["Summary"].values
    assert "since no group" in dict(summary)["Do not transmit together"]
