"""The radios and band names that an import proposes."""

import pytest

from calculations.engine import evaluate, parse_case
from calculations.sheets.radios import as_radios, proposed_names
from calculations.sheets.row_labels import labelled, split_label
from tests.sheets.writing import HEAD, Page, as_docx, read


def rows_of(*labels, mhz=2440):
    return read("\n".join([HEAD, *(f"{label},{mhz},10,0" for label in labels)])).checked().rows


@pytest.mark.parametrize(("labels", "expected"), [
    (["BT", "BLE", "802.11b", "WLAN 11n"], ["Bluetooth", "Bluetooth", "Wi-Fi", "Wi-Fi"]),
    (["BLE 1M", "BLE 2 Mbps", "BT 3.0"], ["Bluetooth"] * 3),
    (["Wi-Fi 2.4 GHz", "Wi-Fi 6", "WLAN 2G"], ["Wi-Fi"] * 3),
    (["GFSK", "OQPSK"], ["2440 MHz GFSK", "2440 MHz OQPSK"]),
    (["BLE module 1", "BLE module 2"], ["Bluetooth (module 1)", "Bluetooth (module 2)"]),
    (["WLAN 1 802.11b", "WLAN 1 802.11g", "WLAN 2 802.11b"], ["WLAN 1", "WLAN 1", "WLAN 2"]),
])  # fmt: skip
def test_one_technology_is_one_radio_unless_its_modules_are_numbered(labels, expected):
    assert proposed_names(rows_of(*labels)) == expected


def test_a_title_names_only_the_rows_in_its_technology_s_bands():
    head = ["Frequency (MHz)", "EIRP (dBm)", "Power Density (mW/cm2)"]
    table = [head, *([mhz, "20", "0.0199"] for mhz in ("2402", "2480", "1920"))]
    rows = read(as_docx(Page(["Bluetooth", table]))).checked().rows
    assert proposed_names(rows) == ["Bluetooth", "Bluetooth", "1920 MHz"]
    assert [each.band for each in labelled(rows)] == ["Bluetooth", "Bluetooth", ""]


@pytest.mark.parametrize(("label", "band", "mode"), [
    ("LTE Band 12 QPSK", "LTE Band 12", "QPSK"),
    ("WCDMA V", "WCDMA V", ""),
    ("GSM 900", "GSM 900", ""),
    ("2.4G WIFI 802.11b", "2.4G WIFI", "802.11b"),
    ("BLE GFSK", "BLE", "GFSK"),
    ("902-928 MHz", "902-928 MHz", ""),
    ("802.11b", "", "802.11b"),
    ("16 QAM", "", "16 QAM"),
])  # fmt: skip
def test_a_band_s_name_goes_into_band(label, band, mode):
    assert split_label(label) == (band, mode)


def test_band_names_change_no_number():
    [row] = rows_of("LTE Band 2 QPSK", mhz=1880)
    [named] = labelled([row])
    assert named == row.configuration.model_copy(update={"band": "LTE Band 2", "mode": "QPSK"})


# 35 dBm at 20 cm is 0.629 mW/cm², so two such rows fail together.
HEADINGS = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)"]
ROW = ["802.11n", "2412", "30", "5"]


def with_column(heading, *texts):
    return [[[heading, *HEADINGS], *([text, *ROW] for text in texts)]]


def proposed(parts):
    rows = read(as_docx(Page(parts))).checked().rows
    radios = as_radios(rows, proposed_names(rows), 20)
    data = {"format": 1, "product": {"name": "Router"}, "rules": ["fcc-1.1310"], "radios": radios}
    return evaluate(parse_case(data))


@pytest.mark.parametrize(("parts", "paths"), [
    (["Antenna 1", [HEADINGS, ROW], "Antenna 2", [HEADINGS, ROW]], ["Antenna 1", "Antenna 2"]),
    (["1) Chain 0:", "At 20 cm", [HEADINGS, ROW], "2) Chain 1:", "At 20 cm", [HEADINGS, ROW]], ["Chain 0", "Chain 1"]),
    ([[HEADINGS, ["ANT 1", "", "", ""], ROW, ["ANT 2", "", "", ""], ROW]], ["ANT 1", "ANT 2"]),
    (with_column("Ant. No.", "A", "B"), ["Antenna A", "Antenna B"]),
    (with_column("Port", "Main", "Aux"), ["Port Main", "Port Aux"]),
])  # fmt: skip
def test_rows_on_two_antennas_do_not_pass_unasked(parts, paths):
    result = proposed(parts)
    [radio] = result.case.radios
    assert [row.mode for row in radio.configurations] == [f"802.11n, {path}" for path in paths]
    assert [question.code for question in result.open_questions] == ["not-together"]


@pytest.mark.parametrize("parts", [
    ["Main board", [HEADINGS, ROW], "USB dongle", [HEADINGS, ROW]],
    with_column("FCC ID", "2AAAA-ONE", "2BBBB-TWO"),
])  # fmt: skip
def test_a_row_that_repeats_is_another_radio(parts):
    result = proposed(parts)
    assert [radio.name for radio in result.case.radios] == ["Wi-Fi", "Wi-Fi (2)"]
    assert result.verdict == "fail"


def test_two_data_rates_on_one_antenna_are_one_radio():
    result = proposed(["Antenna 1", *with_column("Data rate", "MCS0", "MCS7")])
    assert [radio.name for radio in result.case.radios] == ["Wi-Fi"]
    assert (result.verdict, list(result.open_questions)) == ("pass", [])
