"""The ways through for everyday products, each against independent arithmetic."""

import math

import pytest
from pytest import approx

from calculations.engine import InputError, evaluate
from tests.cases import EU, FCC, ISED6, V06, case, codes, first, group, result, row

CLOSE, AUTO = {"distance_cm": 0.5}, {"distance_cm": 0.5, "fcc_procedure": "auto"}
PTH_MW = 3060 * (0.5 / 20) ** -math.log10(60 / (3060 * math.sqrt(2.48)))  # 2.717, at 2480 MHz


def fed(mw, mhz=2480, **keys):
    return row(mhz, power_mw=mw, gain_dbi=0, **keys)


def nfc(dbuv_m, metres=3, mhz=13.56):
    return row(mhz, field_dbuv_m=dbuv_m, field_distance_m=metres)


@pytest.mark.parametrize(("radios", "procedure", "verdict"), [
    ([fed(2)], "1.1307", "exempt"),
    ([fed(5)], V06, "exempt"),
    ([fed(50)], "1.1307", "inconclusive"),
    # Each procedure clears one of these, and a filing never mixes them.
    ([fed(5), fed(0.5, 7000)], "1.1307", "inconclusive"),
])  # fmt: skip
def test_the_automatic_procedure(radios, procedure, verdict):
    found = evaluate(case(*radios, simultaneous=[], **AUTO))
    assert (found.case.fcc_procedure, found.entered.fcc_procedure, found.verdict) == (procedure, "auto", verdict)  # fmt: skip


def test_the_test_value_is_unrounded():
    found = first(fed(0.1, 433.92), fcc_procedure=V06, **CLOSE)["exemption"]
    assert (found["test_value"], found["compared_mw"]) == (approx(0.1 / 5 * math.sqrt(0.43392)), 0)


@pytest.mark.parametrize(("rule", "mw", "verdict"), [
    # ½ × 3 × 50 / √0.1 × (1 + log(100 / 13.56)) = 442.97 mW
    (FCC, 442, "exempt"), (FCC, 443, "inconclusive"), (ISED6, 45, "exempt"), (ISED6, 46, "inconclusive"),
    (EU, 20, "exempt"), (EU, 21, "inconclusive"),
])  # fmt: skip
def test_the_power_into_a_coil_serves_the_exemptions(rule, mw, verdict):
    found = first(row(13.56, power_mw=mw), rules=[rule], **AUTO)
    assert (found["verdict"], found["eirp_mw"], found["density_w_m2"]) == (verdict, None, None)


def test_a_forgotten_gain_never_gives_a_pass():
    assert first(row(27, power_mw=4000), distance_cm=1000)["verdict"] == "inconclusive"
    with pytest.raises(InputError, match="needs its antenna gain"):
        case(row([27, 40], power_mw=1))


@pytest.mark.parametrize(("rule", "mhz", "verdict"), [
    (FCC, 3.9, "pass"), (FCC, 4, "inconclusive"), (ISED6, 6.78, "pass"), (ISED6, 13.56, "inconclusive"),
])  # fmt: skip
def test_fields_decide_for_a_portable_charger(rule, mhz, verdict):
    field = {"e_v_m": 1, "h_a_m": 0.05, "distance_cm": 0.5, "source": "F-1"}
    assert first(row(mhz, measured_field=field), rules=[rule], **CLOSE)["verdict"] == verdict


@pytest.mark.parametrize("reading", [nfc(72), nfc(62, 10)])
def test_canada_exempts_a_loop_whose_estimate_is_too_high(reading):
    found = first(reading, rules=[ISED6])
    volts = 10 ** (reading["field_dbuv_m"] / 20 - 6) * reading["field_distance_m"]
    assert (found["verdict"], found["exemption"]["compared_mw"]) == ("exempt", approx(volts**2 / 30 * 1000))  # fmt: skip
    assert first(reading, rules=[EU])["verdict"] == "inconclusive"


def test_canada_exempts_a_loop_whose_estimate_spoils_only_the_sum():
    radio = row(2450, eirp_mw=0.5 * 0.02619 * 2450**0.6834 * 502.65)  # half the limit
    assert first(nfc(70), radio, rules=[ISED6])["ratio"] == approx(0.2395 * 10**0.5, rel=2e-3)
    found = group(nfc(70), radio, rules=[ISED6])
    assert (found["verdict"], found["sum"]) == ("exempt", approx(0.5, rel=1e-3))


def test_a_source_under_1_mw_enters_a_sum_by_what_it_could_deposit():
    found = group(fed(0.05, 150), fed(1.2), **CLOSE)
    assert (found["verdict"], found["sum"]) == ("exempt", approx(0.05 / 1.6 + 1.2 / PTH_MW))
    assert group(fed(0.05, 13.56), fed(1.2), **CLOSE)["verdict"] == "inconclusive"
    assert group(fed(1.01, 150), fed(0.1), **CLOSE)["verdict"] == "inconclusive"


@pytest.mark.parametrize("cm", [175, 177])
def test_a_loop_keeps_its_estimate_in_a_sum_on_both_sides_of_the_near_field(cm):
    radios = nfc(116, 10, 27.12), row(2450, eirp_dbm=54.93)
    assert result(*radios, distance_cm=cm)["verdict"] == "inconclusive"
    needed_cm = group(*radios, distance_cm=cm)["min_distance_cm"]
    assert group(*radios, distance_cm=needed_cm)["sum"] == approx(1)


@pytest.mark.parametrize(("mhz", "limit"), [([1921.5, 1928.5], 10), ([1920, 1980], 50)])
def test_dect_takes_the_general_limits(mhz, limit):
    assert first(fed(100, mhz), population="occupational")["limit_w_m2"] == limit


@pytest.mark.parametrize(("band", "keys", "levels"), [
    ("Band 5 downlink", {}, []),
    ("Band 5", {"report": {"fixed": True}}, []),
    ("Band 5", {}, ["note"]),
    ("Band 2 downlink", {}, ["action"]),
])  # fmt: skip
def test_a_downlink_is_no_band_mismatch(band, keys, levels):
    warnings = result(fed(1, [869, 894], band=band), **keys)["warnings"]
    assert [each["level"] for each in warnings if each["code"] == "band-mismatch"] == levels


def test_a_fixed_station_has_no_service_limit():
    cell = fed(1000, [3550, 3700], band="LTE Band 48")
    assert codes(result(cell)) == {"service-limit"}
    assert codes(result(cell, report={"fixed": True})) == set()
    assert first(fed(1, [814, 824], band="LTE Band 26"))["service_gain_dbi"] is None


@pytest.mark.parametrize(("radios", "keys", "code", "level"), [
    ([fed(2)], CLOSE, "portable", "note"),
    ([fed(50)], CLOSE, "portable", "action"),
    ([fed(1), fed(1)], {}, "assumed-simultaneous", "note"),
    ([fed(3000), fed(3000)], {}, "assumed-simultaneous", "action"),
])  # fmt: skip
def test_only_what_needs_doing_is_an_action(radios, keys, code, level):
    [found] = (each for each in result(*radios, **keys)["warnings"] if each["code"] == code)
    assert found["level"] == level
