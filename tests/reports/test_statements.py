"""What a report may state: to whom, how close, and on whose word."""

import dataclasses
import io

import openpyxl
import pytest

from calculations.engine import evaluate, parse_case
from calculations.reports.formats import write_file
from calculations.reports.writers import text
from tests.cases import EU, EXAMPLES, FCC, ISED6, V06, case, example, row, together
from tests.files import word_tables
from tests.reading import DAY, Read

EXHIBIT = {"layout": "exhibit", "worked": True}
BURSTS = row([2402, 2480], eirp_dbm=41, duty_percent=16.7)
BLE = row([2402, 2480], power_dbm=0, gain_dbi=0)


def answered(given, ground="Timer U4 enforces it."):
    keys = [each.key for each in evaluate(given).questions]
    return parse_case(given.as_dict() | {"answers": dict.fromkeys(keys, ground)})


def workbook_text(given):
    book = openpyxl.load_workbook(io.BytesIO(write_file("xlsx", given, DAY)[0]))
    return " ".join(str(cell) for line in book["Summary"].values for cell in line)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_that_comply_get_their_statement_once(name):
    assert Read(example(name)).text.count("complies with") == (name != "vhf-radio")


def test_an_open_question_withholds_the_statement_in_every_format():
    given = case(BURSTS, rules=[FCC, ISED6], report=EXHIBIT)
    read = Read(given)
    for claim in ("complies with", "User Manual", "Cover Sheet", "Give the ground"):
        assert claim not in read.text
    assert "holds in every period of 6 minutes" in read.text
    assert "Outcome Pass" not in read.lines
    assert "compliance is not stated" in workbook_text(given)
    assert "open question duty-period:" in text.write(evaluate(given))


def test_an_answer_is_printed_with_its_declaration_in_every_format():
    given = answered(case(BURSTS, rules=[FCC, ISED6], report=EXHIBIT), "Timer <U4> enforces it.")
    read = Read(given)
    assert "complies with" in read.text
    assert ["Justification", "Timer <U4> enforces it."] in read.rows
    word = [cells for table in word_tables(write_file("docx", given, DAY)[0]) for cells in table]
    assert ["Justification", "Timer <U4> enforces it."] in word
    assert "Justification: Timer <U4>" in workbook_text(given)
    assert "Justification: Timer <U4>" in text.write(evaluate(given))


def test_an_occupational_product_states_both_distances():
    # 45 W × 2.239 × 0.5 = 50.37 W. Canada's 1.703 W/m² at 450 MHz is met from 153.4 cm.
    radio = row([450, 470], power_mw=45_000, gain_dbi=3.5, duty_percent=50, duty_reason="PTT")
    keys = {"population": "occupational", "distance_cm": 100, "report": EXHIBIT}
    read = Read(case(radio, rules=[FCC, ISED6], **keys))
    assert (
        "The distance for its user is 100 cm. The distance for bystanders is 153.4 cm" in read.text
    )
    [manual] = [line for line in read.lines if line.startswith("English")]
    assert "occupational use only" in manual
    assert "100 cm between its antennas and the user. Keep bystanders at least 153.4 cm" in manual
    assert "153,4 cm" in read.text
    assert "any person" not in read.text
    assert ["Distance for bystanders", "1.534 m"] in read.rows
    assert "supervised" in read.text  # Note 1, as it has stood since 2020


def test_no_distance_for_bystanders_is_made_up():
    field = {"e_v_m": 10, "h_a_m": 0.3, "distance_cm": 20, "source": "R"}  # the public has 0.16 A/m
    read = Read(case(row(13.56, measured_field=field), population="occupational", report=EXHIBIT))
    assert "No distance is shown at which bystanders" in read.text
    assert "does not protect bystanders" in read.text


def test_a_limb_result_says_so_three_times():
    read = Read(example("wearable"))
    assert "Used on a limb, in contact with the body or at any distance from it," in read.text
    assert ["Use", "Used on a limb, in contact with the body"] in read.rows
    assert "for use on a limb only" in read.text
    assert "any person" not in read.text


@pytest.mark.parametrize(
    ("given", "keys", "opening"),
    [
        (BLE, {"distance_cm": 0.5}, "Used at the head or body, in contact with the body"),
        (BLE, {"distance_cm": 5, "rules": [EU]}, "Used at the head or body, in contact with the body"),
        (BLE | {"power_dbm": 9}, {"distance_cm": 1}, "At a separation of 1 cm or more"),
        (BLE | {"power_dbm": 9}, {"distance_cm": 0.5, "fcc_procedure": V06}, "Used at the head or body, in contact"),
        (row(60_000, eirp_mw=1), {"distance_cm": 0.5}, "At a separation of 0.5 cm or more"),
        (BLE | {"evaluated": {FCC: 0.5}, "evaluated_source": "R"}, {"distance_cm": 0.5}, "Used in the positions in which it was tested, at a sep"),
        (BLE, {"body_part": "limb"}, "At a separation of 20 cm or more"),
    ],
)  # fmt: skip
def test_contact_is_stated_only_where_every_route_allows_it(given, keys, opening):
    assert f'<p class="good">{opening}' in Read(case(given, **keys)).text


def test_a_sar_result_shows_its_value_and_limit():
    sar = {"evaluated_sar": {FCC: {"value_w_kg": 1.18}}, "evaluated_source": "SAR-12"}
    read = Read(
        case(row(band="b", power_dbm=23, gain_dbi=0, **sar), distance_cm=0.5, report=EXHIBIT)
    )
    assert "A, b FCC SAR-12 1 g of tissue 1.18 1.6 0.738 Pass" in read.lines
    assert "1.18 W/kg / 1.6 W/kg = 0.7375" in read.text


def test_the_loop_estimate_can_be_followed():
    read = Read(example("door-reader", report={"worked": True}))
    assert "NFC ISO 14443 FCC 13.56 20 0.0356 0.162 100 0.049 12.1 Pass" in read.lines
    assert "Ratio = (0.03562 / 0.07280)<sup>2</sup> = 0.2394" in read.text
    assert (
        "The separation of 20 cm is inside the reactive near field (λ/2π is 351.9 cm)" in read.text
    )
    assert "keeps at least 351.9" not in read.text


def test_measured_fields_have_two_totals():
    read = Read(example("charger", report={"worked": True}))
    assert "Charger, Qi 15 W FCC 0.111–0.205 4 614 0.5 1.63 0.094 Pass" in read.lines
    assert "Charger, Qi 15 W EU 0.111–0.205 4 87.0 0.5 5.00 0.100 Pass" in read.lines
    assert "Nerve stimulation: BLE + Charger (ISED RSS-102 Issue 6)" in read.text
    assert "Stimulation ratio = max(4 / 83.00, 0.5 / 90.00) = 0.04819" in read.text
    assert "Example field report EX-0015" in read.text


def test_a_pulse_is_marked_where_it_decides():
    radar = row(9400, power_mw=12e6, gain_dbi=24, duty_percent=0.024)
    read = Read(case(radar, rules=[EU], distance_cm=250, report=EXHIBIT))
    assert any(line.endswith("3.89§ Fail") for line in read.lines)
    assert "divided by 1000" in read.text


def test_europe_cites_only_what_it_used():
    public, workers = (
        Read(case(BLE, rules=[EU], population=p)).text for p in ("general", "occupational")
    )
    assert ("2013/35" in public, "62479" in public, "1999/519" in workers) == (False, False, False)
    assert (
        "rests on the Low-power exclusion (EN 62479:2010)"
        in Read(case(BLE, rules=[EU], distance_cm=1)).text
    )


@pytest.mark.parametrize(
    ("groups", "together_", "apart"),
    [
        (None, "A (x or y) + B (z) All radios are taken", "The modes and channels of A, which are taken one at a time."),
        ([], "", "The radios are stated never to transmit at the same time."),
        ([together(("A", "x"), "B")], "A (x) + B (z)", "A (y) and B (z)."),
        ([together(("A", "x"), ("A", "y"))], "A (x) + A (y)", "A and B."),
    ],
)  # fmt: skip
def test_every_report_says_what_transmits_together(groups, together_, apart):
    x, y, z = (row(band=name, eirp_mw=1) for name in "xyz")
    facts = dict(
        cells for cells in Read(case([x, y], z, simultaneous=groups)).rows if len(cells) == 2
    )
    assert facts.get("Transmit together", "").startswith(together_)
    assert facts["Do not transmit together"].startswith(apart)


def test_a_report_holds_no_advice():
    cases = [
        case(row(eirp_dbm=33.9), row(band="LTE Band 5", eirp_dbm=33.9, duty_percent=90)),
        case(row(power_dbm=10, gain_dbi=0, measured_dbm=36.9), rules=[FCC, "ised-rss102-5"]),
        case(row(eirp_dbm=9), row(13.56, eirp_dbm=0, near_field_reason="x"), distance_cm=0.5),
        case(row(power_dbm=9, gain_dbi=0), distance_cm=0.5, population="occupational"),
        case(
            row(eirp_dbm=20), row(eirp_dbm=20), row(eirp_dbm=20), simultaneous=[together("A", "B")]
        ),
    ]
    words = " ".join(Read(each).text for each in cases).lower()
    for advice in (
        "confirm the",
        "state w",
        "check ",
        "have the",
        "keep a",
        "lower the",
        "hold the",
        "add it",
        "choose",
        "give the",
        "enter ",
        "for a new filing",
    ):
        assert f". {advice}" not in words
        assert f"• {advice}" not in words
    assert "a reduction in the power" in words


def test_unchecked_data_marks_a_draft_until_the_lab_has_compared_it():
    given = example("charger")
    prints = [each.fingerprint for each in evaluate(given).unchecked]
    assert len(prints) == 2
    marks = [
        "Draft, not for filing"
        in Read(given, dataclasses.replace(DAY, compared=frozenset(done))).text
        for done in ([], prints[:1], prints)
    ]
    assert marks == [True, True, False]
    assert "compared" not in Read(
        given, dataclasses.replace(DAY, compared=frozenset(prints))
    ).text.replace("is compared with", "")
    assert "Draft, not for filing" in workbook_text(given)
