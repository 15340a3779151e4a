"""The radios and band names that an import proposes."""

import pytest

from calculations.sheets.radios import proposed_names
from calculations.sheets.technologies import split_label, with_band_names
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
    assert [each.band for each in with_band_names(rows)] == ["Bluetooth", "Bluetooth", ""]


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
    [named] = with_band_names([row])
    assert named == row.configuration.model_copy(update={"band": "LTE Band 2", "mode": "QPSK"})
