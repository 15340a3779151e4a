"""A report says only what was calculated or stated."""

import io

import openpyxl
import pytest
from pytest import approx

from calculations.engine import evaluate
from calculations.engine.markets import for_market
from calculations.reports.build import build_report
from calculations.reports.formats import write_file
from calculations.reports.writers import html
from tests.cases import AT_LIMIT_MW, EU, EXAMPLES, FCC, ISED6, V06, case, example, row
from tests.reading import DAY, Read

CLOSE = {"distance_cm": 0.5}


def exhibit(*radios, report=None, **keys):
    return Read(case(*radios, report={"layout": "exhibit"} | (report or {}), **keys))


def at(ratio, mhz, **keys):
    return row(mhz, eirp_mw=AT_LIMIT_MW * ratio, **keys)


def sar(rule=FCC, mw=500, mhz=2450, **keys):
    found = {rule: {"value_w_kg": 1.2} | keys}
    return row(mhz, power_mw=mw, gain_dbi=6, evaluated_sar=found, evaluated_source="S-1")


def test_rows_that_nobody_declared_to_take_turns_are_summed():
    found = exhibit([at(0.3, 2437), at(0.4, 5200)], at(0.2, 1900))
    assert "one at a time" not in found.text
    assert ["Sum (limit 1.000)", "", "", "", "0.900", "Pass"] in found.rows
    assert "FCC §1.1310 A, 5200 MHz 0.900 19.0 Pass" in found.lines  # 20 cm × √0.9


def test_rows_are_said_to_take_turns_if_that_is_declared_or_on_the_short_list():
    assert "one at a time" in exhibit([at(0.6, 2412), at(0.6, 2462)]).text
    rows = [at(0.6, 2437), at(0.6, 5200)]
    assert "Do not transmit together" not in exhibit(rows).text
    declared = exhibit(rows, answers={evaluate(case(rows)).questions[0].key: "One synthesiser."})
    assert "as declared below" in declared.text
    assert "with all bands on" not in declared.text


def test_a_product_that_needed_a_sar_test_is_not_called_exempt():
    found = exhibit(sar(EU), row(power_mw=1, gain_dbi=0), rules=[EU], **CLOSE)
    assert "Exempt from further evaluation" not in found.text
    assert "rests on the measured results and the Low-power exclusion" in found.text


@pytest.mark.parametrize(("given", "keys", "said", "unsaid"), [
    (sar(position="body"), {}, ["Used on the body", "Body 1 g of tissue 1.2 1.6"], ["at the head"]),
    (sar(position="head"), {}, ["Used at the head,"], ["on the body,"]),
    (sar(position="head-and-body"), {}, ["at the head or body"], []),
    (sar(), {}, ["in the positions in which it was tested"], ["at the head", "Position"]),
    (sar(), {"body_part": "limb"}, ["on a limb", "10 g of tissue 1.2 4.0"], ["keep at least"]),
    (sar(EU), {"rules": [EU]}, ["10 g of tissue 1.2 2.0"], []),
    # 4 W of EIRP would exceed the limit at 20 cm.
    (sar(ISED6, 1000, 915), {"rules": [ISED6]}, ["User Manual", "separation of 0.5 cm,"], ["not shown"]),
    (row(1900, power_mw=250, gain_dbi=0), {"distance_cm": 10}, ["keep at least 10 cm"], ["at the head"]),
])  # fmt: skip
def test_the_manual_fits_the_use(given, keys, said, unsaid):
    found = exhibit(given, **CLOSE | keys)
    text = " ".join([found.text, *found.lines])
    assert [each for each in said if each not in text] == []
    assert [each for each in unsaid if each in text] == []


def test_the_manual_limits_the_talk_time():
    found = exhibit(at(1.5, 1900, push_to_talk=True), rules=[FCC, ISED6], distance_cm=40).text
    assert all(words in found for words in ("no more than 50 % of the time", "50 % du temps"))
    assert "inherent" not in found


def test_a_confirmed_reason_is_printed_once():
    given = at(1.5, 1900, duty_percent=50, duty_reason="TDD frame")
    [question] = evaluate(case(given)).questions
    assert exhibit(given, answers={question.key: question.offered}).text.count("TDD frame") == 1


def test_antennas_get_no_ratio_beside_a_sar_and_none_drops_out():
    antennas = [
        {"name": "Patch", "gains": [{"gain_dbi": 6}]},
        {"name": "Stub", "gains": [{"frequency_mhz": [400, 470], "gain_dbi": 2}]},
    ]
    found = exhibit({"configurations": [sar()], "antennas": antennas}, **CLOSE)
    assert "Each antenna" not in found.text
    assert any(line.startswith("A Stub*") for line in found.lines)


def test_a_service_limit_is_no_accusation():
    given = row([788, 798], band="LTE Band 14", power_dbm=32, gain_dbi=6)
    assert "service-limit" in [each.code for each in evaluate(case(given, distance_cm=40)).warnings]
    assert "dB above" not in exhibit(given, distance_cm=40).text


@pytest.mark.parametrize(("left_out", "is_declared"), [
    (row([699, 716], band="LTE Band 12"), True),
    (row([2402, 2480], band="Bluetooth"), True),
    (row([832, 862], band="LTE Band 20"), False),
    (row(868.3, band="Telemetry"), False),
    (row([2412, 2462], band="Wi-Fi", mode="Higher power"), False),
])  # fmt: skip
def test_a_usable_band_that_is_left_out_is_declared(left_out, is_declared):
    rows = [at(0.1, [2412, 2462], band="Wi-Fi"), left_out | {"eirp_mw": 1, "not_in": ["us"]}]
    narrowed = for_market(evaluate(case(rows, rules=[FCC, EU])), "us")
    text = html.blocks(build_report(narrowed, DAY).blocks)
    assert (f"Not used in the United States, and not evaluated for it: A, {left_out['band']}" in text) == is_declared  # fmt: skip


@pytest.mark.parametrize(("band", "gains", "is_printed"), [
    ("", None, False), ("", True, True), ("LTE Band 2", None, True), ("LTE Band 2", False, False),
])  # fmt: skip
def test_where_the_highest_gains_are_printed(band, gains, is_printed):
    found = exhibit(row(1880, band=band, power_dbm=20, gain_dbi=0), report={"gains": gains})
    assert ("It is not the declared gain" in found.text) == is_printed


def test_each_gain_for_workers_has_its_bystanders_distance():
    found = exhibit(row(1880, power_mw=AT_LIMIT_MW, gain_dbi=0), population="occupational", report={"gains": True})  # fmt: skip
    assert "A 1880 MHz 6.98 44.8" in found.lines  # 10·log 5, and 20 cm × √5


def test_the_highest_gain_takes_no_credit_that_nobody_declared():
    # At 4 slots of 8, 1585 mW reach 0.5493 mW/cm² at 20 cm with 5.42 dBi.
    gprs = row([824, 849], band="GSM 850", mode="class 12", power_dbm=32, gain_dbi=0, duty_percent=12.5)  # fmt: skip
    assert "A GSM 850 5.42" in exhibit(gprs).lines
    # One gain for the band would raise both terms of its sum.
    both = [row(band="Wi-Fi", mode=f"Ant {n}", power_dbm=25, gain_dbi=0) for n in (1, 2)]
    assert "A Wi-Fi 12.01" in exhibit(both, report={"gains": True}).lines


def test_the_workbook_has_the_reports_gains():
    antennas = [
        {"name": "Far", "cable_loss_db": 1, "gains": [{"gain_dbi": 5}]},
        {"name": "Near", "gains": [{"gain_dbi": 2}]},
    ]
    radio = {"configurations": [row([1710, 1755], band="B4", power_dbm=24)], "antennas": antennas}
    assert any(line.endswith("13.01 6.00 6.00") for line in exhibit(radio).lines)
    book = openpyxl.load_workbook(
        io.BytesIO(write_file("xlsx", case(radio), DAY)[0]), data_only=True
    )
    cells = dict(zip(*book["Results"].values, strict=True))
    gains = [value for heading, value in cells.items() if "Max. Gain" in heading]
    assert gains == approx([13.0127, 6], abs=1e-4)


def test_the_test_value_has_a_column_of_its_own():
    found = exhibit(row(433.92, power_mw=0.1, gain_dbi=0), fcc_procedure=V06, **CLOSE)
    assert any(line.endswith("0.100 0.0132 0.0 3.0 Exempt") for line in found.lines)
    assert "0.000" not in {cell for cells in found.rows for cell in cells}


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_empty_statements(name):
    text = Read(example(name, report={"layout": "exhibit"})).text
    assert [each for each in ("Not stated", "None.", "None is", "Not given") if each in text] == []


def test_a_family_and_a_loop_estimate_have_their_conditions():
    product = {"name": "Gate", "other_models": [{"name": "G-2"}]}
    text = exhibit(row(13.56, field_dbuv_m=60, field_distance_m=3), product=product).text
    assert all(words in text for words in ("G-2 too, on the condition", "assumes a single coil"))
