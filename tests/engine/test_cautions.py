import pytest

from calculations.engine import evaluate, parse_case
from calculations.engine.bands import PRESETS, mismatch
from tests.cases import (
    ARPANSA,
    AT_LIMIT_MW,
    FCC,
    ISED5,
    ISED6,
    SC6,
    V06,
    codes,
    data,
    result,
    row,
    together,
)

WEAK = row(power_mw=1, gain_dbi=0, band="x")


def warnings_of(given):
    return evaluate(parse_case(given)).as_dict()["warnings"]


def share(ratio, **keys):
    return row(eirp_mw=AT_LIMIT_MW * ratio, band="x", **keys)


def measured(calculated, ratio):
    return share(calculated, evaluated={FCC: ratio}, evaluated_source="SAR-1")


@pytest.mark.parametrize(
    ("code", "given", "places"),
    [
        ("assumed-simultaneous", data(WEAK, WEAK), [(None, None, None)]),
        ("assumed-simultaneous", data(WEAK), []),
        ("assumed-simultaneous", data(WEAK, WEAK, simultaneous=[together("A", "B")]), []),
        ("occupational", data(WEAK, population="occupational"), [(None, None, None)]),
        (
            "superseded-rule",
            data(WEAK, rules=[SC6, ISED5, ISED6]),
            [(SC6, None, None), (ISED5, None, None)],
        ),
        (
            "radio-in-no-group",
            data(WEAK, WEAK, WEAK, simultaneous=[together("A", "B")]),
            [(None, "C", None)],
        ),
        (
            "radio-in-no-group",
            data([WEAK, WEAK | {"band": "y"}], WEAK, simultaneous=[together(("A", "x"), "B")]),
            [(None, "A", "y")],
        ),
        ("radio-in-no-group", data(WEAK, WEAK, simultaneous=[]), []),
        ("duty-unjustified", data(WEAK | {"duty_percent": 99.5}), [(None, "A", "x")]),
        ("duty-unjustified", data(WEAK | {"duty_percent": 50, "duty_reason": "TDMA"}), []),
        ("measured-above-tune-up", data(WEAK | {"measured_dbm": 0.1}), [(None, "A", "x")]),
        ("band-mismatch", data(WEAK | {"band": "GSM 850"}), [(None, "A", "GSM 850")]),
        ("portable", data(WEAK, distance_cm=5), [(FCC, "A", "x")]),
        ("low-margin", data(share(0.91)), [(FCC, "A", "x")]),
        ("low-margin", data(measured(0.1, 0.9), measured(0.1, 0)), []),
        ("low-margin", data(share(1.1), share(0.1)), []),
        ("low-margin", data(share(0.5), share(0.45)), [(FCC, None, None)]),
        ("evaluated-overrides-failure", data(measured(1.5, 1)), [(FCC, "A", "x")]),
        ("evaluated-overrides-failure", data(measured(1.5, 1.1)), []),
        ("evaluated-overrides-failure", data(measured(1, 0.5)), []),
        ("evaluated-overrides-failure", data(measured(9, 0.5), distance_cm=5), []),
        (
            "unchecked-rule-data",
            data(WEAK, rules=[SC6, ARPANSA, FCC], population="occupational"),
            [(SC6, None, None), (ARPANSA, None, None)],
        ),
        ("unchecked-rule-data", data(WEAK, rules=[SC6, ARPANSA, ISED6]), []),
        (
            "unchecked-rule-data",
            data(WEAK, rules=[ISED6, ISED5, ARPANSA], distance_cm=1),
            [(ISED6, None, None), (ARPANSA, None, None)],
        ),
        (
            "unchecked-rule-data",
            data(WEAK, rules=[ARPANSA], distance_cm=1, population="occupational"),
            [],
        ),
        (
            "unchecked-rule-data",
            data(WEAK, WEAK, distance_cm=1, fcc_procedure=V06),
            [(FCC, None, None)],
        ),
        ("unchecked-rule-data", data(WEAK, distance_cm=1, fcc_procedure=V06), []),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_when_and_where_each_warning_is_given(code, given, places):
    warnings = [each for each in warnings_of(given) if each["code"] == code]
    assert [(each["rule"], each["radio"], each["band"]) for each in warnings] == places
    assert all(
        each["message"].count(". ") >= 1 for each in warnings
    )  # what was found, then what to do


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (data(row(200e3, eirp_mw=1)), "within 0.3–100,000 MHz"),
        (data(row(5, eirp_mw=1), rules=[ISED6], distance_cm=5000), "within 10–300,000 MHz"),
        (data(row([100, 200], eirp_mw=1)), "λ/2π is 47.8 cm"),
        (data(row(eirp_mw=9000), distance_cm=5, rules=[ISED6]), "needs a SAR test"),
        (data(row(eirp_mw=90), distance_cm=5, rules=[ISED6]), "Enter the antenna gain"),
        (data(share(0.95)), "0.950"),
        (data(share(0.5), share(0.45)), "0.950"),
        (data(measured(1.5, 0.5)), "1.500"),
        (data(WEAK | {"band": "GSM 850"}), "suggests 824–849 MHz, but the frequency is 2450 MHz"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_warnings_say(given, words):
    assert any(words in each["message"] for each in warnings_of(given))


@pytest.mark.parametrize("band", PRESETS, ids=lambda band: band.name)
def test_each_preset_fits_its_own_name_and_no_far_frequency(band):
    low, high = band.range_mhz
    assert mismatch(band.name, low, high) is None
    assert (
        mismatch(band.name, low / 2, high) == mismatch(band.name, low, high * 2) == band.range_mhz
    )


@pytest.mark.parametrize(
    ("label", "mhz", "suggested"),
    [
        ("LTE B12", 1710, (699, 716)), ("WCDMA Band V", 1850, (824, 849)), ("n77", 700, (3300, 4200)),
        ("5.2 GHz", 5745, (5180, 5240)), ("WLAN 2.4G", 5180, (2412, 2462)), ("BLE", 915, (2402, 2480)),
        ("915 MHz", 2400, (915, 915)), ("3.5 GHz", 900, (3500, 3500)), ("1800 MHz", 900, (1800, 1800)), ("Band 5", 822.9, (824, 849)), ("Band 5", 850.1, (824, 849)),
        ("Band 5", 823, None), ("Band 5", 850, None), ("U-NII Band 1", 5180, None), ("2.4 GHz", 2484, None),
        ("5 GHz", 5825, None), ("2100 MHz", 1710, None), ("700 MHz", 798, None), ("Sub-6 GHz", 700, None),
        ("Test", 1, None), ("LTE 10 MHz", 700, None), ("2.4 GHz / 5.8 GHz", 5800, None), ("Band 5", 836, None),
    ],
)  # fmt: skip
def test_labels_as_labs_write_them(label, mhz, suggested):
    assert mismatch(label, mhz, mhz) == suggested


def test_a_mode_stands_in_for_a_missing_band_label():
    found = [codes(result(row(f, mode="LTE Cat M/NB Band 4", eirp_mw=1))) for f in (824, 1710)]
    assert ["band-mismatch" in each for each in found] == [True, False]
