"""What an audit asks where a document's tables and its text disagree."""

import math

import pytest

from calculations.reports.sections.audit import headline
from calculations.sheets.audit import Options, audit_reading
from tests.sheets.writing import Page, as_docx, read

HEAD = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Distance (cm)", "S (mW/cm2)"]
MANUAL = "The user manual tells people to keep 20 cm from the antenna."


def density(eirp_dbm, cm):
    return 10 ** (eirp_dbm / 10) / (4 * math.pi * cm**2)


def row(mode, mhz, dbm, dbi=0, cm=20):
    return [mode, str(mhz), str(dbm), str(dbi), str(cm), f"{density(dbm + dbi, cm):.5f}"]


def audited(*parts, **options):
    content = as_docx(Page(["RF exposure under 47 CFR 1.1310", *parts]))
    found = audit_reading(read(content, auditing=True), Options(**options))
    assert found.checked
    return found


def asked(code, *parts, **options):
    return [each for each in audited(*parts, **options).queries if each.code == code]


def test_a_product_that_fails_at_the_manual_s_separation():
    # 10 W gives 0.650 mW/cm² at 35 cm, and 1.989 at 20 cm.
    found = audited([HEAD, row("802.11b", 2412, 30, 10, cm=35)], MANUAL)
    [query] = found.queries
    assert (query.code, query.is_serious, found.findings) == ("distance-mismatch", True, [])
    assert "worked at 35 cm, but the text says 20 cm" in query.message
    assert "1 row fails: the row “802.11b” gives 1.989 mW/cm² against 1 mW/cm²" in query.message
    assert headline(found).endswith("Compliance is not shown: see Q1.")


def test_a_closer_separation_at_which_it_still_passes_is_not_serious():
    [query] = asked("distance-mismatch", [HEAD, row("802.11b", 2412, 30, cm=35)], MANUAL)
    assert not query.is_serious
    assert "every row still passes" in query.message


def test_radios_that_fail_only_together_at_the_closer_separation():
    # 35 dBm at 20 cm is 0.629 mW/cm².
    table = [HEAD, row("802.11b", 2412, 35, cm=35), row("LTE Band 2", 1850, 35, cm=35)]
    [query] = asked("distance-mismatch", table, MANUAL)
    assert query.is_serious
    assert "all radios on together give 1.258" in query.message


def test_a_separation_below_20_cm_makes_it_portable():
    text = "The device is worn 5 mm from the body."
    [query] = asked("distance-mismatch", [HEAD, row("BLE", 2440, 10)], text)
    assert query.is_serious
    assert "portable" in query.message


@pytest.mark.parametrize("text", [
    "The user manual tells people to keep 35 cm from the antenna.",
    "The user manual tells people to keep 50 cm from the antenna.",
    "A mobile device is defined as one that is used at least 20 cm from the body.",
    "The cable is 20 cm long.",
])  # fmt: skip
def test_other_distances_in_the_text_are_no_contradiction(text):
    assert asked("distance-mismatch", [HEAD, row("802.11b", 2412, 30, 10, cm=35)], text) == []


def test_the_user_s_separation_sets_the_text_aside():
    table = [HEAD, row("802.11b", 2412, 30, 10, cm=35)]
    assert asked("distance-mismatch", table, MANUAL, distance_cm=35) == []


@pytest.mark.parametrize(("declared", "used", "is_serious"), [(5, 1, False), (9, 1, True), (3, 2, False)])  # fmt: skip
def test_a_gain_below_the_declared_one(declared, used, is_serious):
    description = [["Product name:", "Hub"], ["Antenna gain:", f"{declared} dBi"]]
    [query] = asked("gain-mismatch", description, [HEAD, row("802.11b", 2412, 30, used)])
    assert f"worked with {used} dBi, but the document declares {declared} dBi" in query.message
    assert f"up to {density(30 + declared, 20):.4g} of its limit" in query.message
    assert query.is_serious == is_serious


@pytest.mark.parametrize(("declared", "rows"), [
    ("2.15 dBi", [row("802.11b", 2412, 20, 2.1)]),
    ("1 dBi", [row("802.11b", 2412, 20, 4)]),
    ("BLE: 1 dBi; Wi-Fi: 4 dBi", [row("BLE", 2440, 10, 1), row("802.11b", 2412, 20, 4)]),
    ("Internal: 1 dBi; external: 4 dBi", [row("802.11b", 2412, 20, 1), row("802.11b", 2412, 20, 4)]),
])  # fmt: skip
def test_gains_that_agree_with_the_description(declared, rows):
    description = [["Product name:", "Hub"], ["Antenna gain:", declared]]
    assert asked("gain-mismatch", description, [HEAD, *rows]) == []


def test_a_gain_is_compared_with_its_own_radio_s_rows():
    description = [["Product name:", "Hub"], ["Antenna gain:", "BLE: 3 dBi; Wi-Fi: 4 dBi"]]
    table = [HEAD, row("BLE", 2440, 10, 1), row("802.11b", 2412, 20, 4)]
    [query] = asked("gain-mismatch", description, table)
    assert "The row “BLE” is worked with 1 dBi" in query.message


def declaring(radios):
    return [["Product name:", "Hub"], ["Operation frequency:", radios]]


def test_a_declared_radio_with_no_row():
    description = declaring("Wi-Fi: 2412-2462 MHz; LoRa: 902-928 MHz")
    [query] = asked("radio-without-row", description, [HEAD, row("802.11b", 2412, 20)])
    assert query.is_serious
    assert "declares LoRa" in query.message


@pytest.mark.parametrize(("radios", "more", "text"), [
    ("LoRa: 902-928 MHz", [row("LoRa", 915, 14)], "End"),
    ("LoRa: 902-928 MHz", [row("Mode 2", 915, 14)], "End"),
    ("NFC: 13.56 MHz (passive)", [], "End"),
    ("NFC: 13.56 MHz", [], "The NFC reader is exempt, at less than 1 mW."),
])  # fmt: skip
def test_a_declared_radio_that_is_accounted_for(radios, more, text):
    table = [HEAD, row("802.11b", 2412, 20), *more]
    assert asked("radio-without-row", declaring(radios), table, text) == []


def test_the_total_counts_a_radio_that_only_a_title_names():
    head, wifi, lora = HEAD[1:], row("", 2412, 30)[1:], row("", 915, 30)[1:]
    [query] = asked("no-sum", [head, ["Wi-Fi"], wifi, ["LoRa"], lora])
    assert "(Wi-Fi, LoRa)" in query.message
    assert f"they give {density(30, 20) * (1 + 1500 / 915):.4f}." in query.message


def test_the_total_counts_a_radio_that_nothing_names():
    [query] = asked("no-sum", [HEAD, row("802.11b", 2412, 34), row("Mode 2", 915, 34)])
    assert query.is_serious
    assert f"they give {density(34, 20) * (1 + 1500 / 915):.3f}." in query.message


def test_two_wifi_bands_are_asked_about_only_if_they_fail_together():
    def table(dbm):
        return [HEAD, row("802.11b", 2412, dbm), row("802.11a", 5180, dbm)]

    assert asked("no-sum", table(30)) == []
    [query] = asked("no-sum", table(35))
    assert query.is_serious
    assert "(Wi-Fi at 2.4 GHz, Wi-Fi at 5 GHz)" in query.message
    assert f"they give {2 * density(35, 20):.3f}." in query.message


def test_two_antennas_are_asked_about_only_if_they_fail_together():
    def tables(dbm):
        table = [HEAD, row("802.11n", 2412, dbm)]
        return "Antenna 1", table, "Antenna 2", table

    assert asked("no-sum", *tables(30)) == []
    [query] = asked("no-sum", *tables(35))
    assert query.is_serious
    assert "on Antenna 2" in query.message
    assert f"they give {2 * density(35, 20):.3f}." in query.message


@pytest.mark.parametrize("text", [
    "Users must stay at least 200 mm away from the antenna.",
    "People stand at 20 cm from the device.",
])  # fmt: skip
def test_a_separation_from_people_counts_without_a_manual(text):
    [query] = asked("distance-mismatch", [HEAD, row("802.11b", 2412, 30, 10, cm=35)], text)
    assert query.is_serious


@pytest.mark.parametrize(("text", "name"), [
    ("NFC: 13.56 MHz", "NFC"),
    ("The device also contains a Bluetooth transmitter at 2402-2480 MHz.", "Bluetooth"),
    ("Frequency range: 802.11b: 2412-2462 MHz; 802.11a: 5180-5825 MHz", "Wi-Fi at 5 GHz"),
])  # fmt: skip
def test_other_ways_to_declare_a_radio_with_no_row(text, name):
    [query] = asked("radio-without-row", text, [HEAD, row("802.11b", 2412, 20)])
    assert f"declares {name} (" in query.message


def test_one_row_stands_for_its_whole_wifi_band():
    description = declaring("802.11a: 5180-5240 MHz; 802.11a: 5745-5825 MHz")
    assert asked("radio-without-row", description, [HEAD, row("802.11a", 5180, 20)]) == []
