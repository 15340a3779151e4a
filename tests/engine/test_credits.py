"""A credit is granted only if it is on the short list, or the engineer has stated it."""

import itertools
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from calculations.engine import InputError, evaluate, parse_case
from calculations.engine.markets import for_market
from calculations.engine.whole_exemption import is_exempt_as_a_whole
from tests.cases import AT_LIMIT_MW, EU, FCC, ISED6, case, codes, data, first, result, row, together

APART, DUTY, TURNS = "not-together", "duty-period", "taking-turns"
CLOSE = {"distance_cm": 0.5}


def at(ratio, mhz, band="", mode="", **keys):
    """A row with this ratio to the FCC's limit at 20 cm."""
    return row(mhz, band=band, mode=mode, eirp_mw=AT_LIMIT_MW * ratio * min(mhz / 1500, 1), **keys)


def asked(*radios, **keys):
    found = evaluate(case(*radios, **keys))
    assert found.verdict.complies
    return {each.code: each for each in found.questions}


@pytest.mark.parametrize(("one", "other", "is_asked"), [
    ((5800, "Wi-Fi", "MIMO Ant 1"), (5800, "Wi-Fi", "MIMO Ant 2"), True),
    ((5800, "Wi-Fi", "Chain0"), (5800, "Wi-Fi", "Chain1"), True),
    ((915, "RFID", "Port A"), (915, "RFID", "Port B"), True),
    ((2437, "", "Main"), (2437, "", "Aux"), True),
    ((2437, "", "Front antenna"), (2437, "", "Rear antenna"), True),
    ((2437, "", "11b"), (2437, "", "11g Ant 2"), True),
    ((2437, "", "11b Ant 1"), (2437, "", "11g Ant 1"), True),
    *(((2437, "", one), (2437, "", other), True) for one, other in (("MainAnt", "AuxAnt"), ("WiFiAnt1", "WiFiAnt2"), ("Antenne 1", "Antenne 2"), ("TX1", "TX2"))),
    *(((1880, "B2", mode), (2600, "n41", mode), True) for mode in ("DC_2A_n41A", "EN–DC", "NSA", "2CC", "Carrier-aggregation")),
    ((836, "GSM 850", "2 Tx slots"), (1880, "GSM 1900", "4Tx"), False),
    ((2437, "", "portable"), (2437, "", "constant"), False),
    ((707, "B12"), (1880, "B2"), False),
    ((707,), (1880,), False),
    ((707, "B12", "EN-DC"), (2600, "n41", "EN-DC"), True),
    ((707, "CA_2A-12A"), (1880, "CA_2A-12A"), True),
    ((707, "Booster"), (1880, "Booster"), True),
    ((737, "Downlink"), (1960, "Downlink"), True),
    ((707, "B12"), (2437, "Wi-Fi"), True),
    ((707, "B12"), (905, "LoRa"), True),
    ((707, "B12"), (905,), True),
    ((707, "B12"), (905, "B8"), False),
    ((903, "Low"), (927, "High"), False),
    ((410, "UHF"), (470, "UHF"), False),
    ((410,), (470,), True),
    ((2437, "WLAN"), (5200, "WLAN"), True),
    ((5200, "WLAN"), (6500, "WLAN"), True),
    ((760, "Unit"), (2140, "Unit"), True),
])  # fmt: skip
def test_which_rows_are_alternatives(one, other, is_asked):
    assert (APART in asked([at(0.6, *one), at(0.6, *other)])) == is_asked
    assert not asked([at(0.5, *one), at(0.49, *other)])


def test_a_wide_row_does_not_join_the_rows_that_it_overlaps():
    wide = row([2400, 5900], eirp_mw=1)
    assert asked([at(0.6, 2437), wide, at(0.6, 5200)])[APART].total == approx(1.2)


def test_a_product_that_is_named_a_booster_has_its_bands_on_together():
    assert APART in asked([at(0.6, 707), at(0.6, 1880)], product={"name": "Signal booster"})


def test_no_group_is_offered_for_two_rows_of_one_band():
    question = asked([at(0.6, 5800, "5 GHz", f"Ant {n}") for n in (1, 2)])[APART]
    assert (question.groups, "as the chains of one row" in question.message) == ((), True)


def test_rows_that_take_turns_are_not_asked_about_twice():
    rows = [at(1.2, mhz, duty_percent=50) for mhz in (2437, 5200)]
    assert asked(rows).keys() == {DUTY, TURNS}


def test_a_radio_beside_rows_that_take_turns_is_still_asked_about():
    bursts = [at(1, 2450, duty_percent=45)] * 2
    found = asked(bursts, [at(0.4, 5200, mode=f"Ant {n}") for n in (1, 2)])
    assert (TURNS in found, found[APART].total) == (True, approx(1.25))


def test_an_answer_that_version_1_1_stored_still_counts():
    rows = [at(0.6, 2437, "2.4 GHz"), at(0.5, 5200, "5.2 GHz")]
    assert evaluate(
        case(rows, answers={"not-together:7651b17f:5d4cb70442d6": "One synthesiser."})
    ).states_compliance


LABELS = [
    "",
    "",
    "",
    "A",
    "Wi-Fi",
    "LTE",
    "B12",
    "Ant 1",
    "Ant 2",
    "coil",
    "EN-DC",
    "GSM 850",
    "BT",
]
# With the known band of each. All the cellular uplinks count as one.
BANDS = {
    433.9: "433", 707: "cellular", 760: "760", 836: "cellular", 920: "ISM", 926: "ISM", 1880: "cellular",
    1990: "1990", 2412: "2.4", 2480: "2.4", 5200: "5", 5800: "5", 6500: "6",
}  # fmt: skip


def are_alternatives(one, other):
    """The short list, at its most lenient."""
    if {"Ant 1", "Ant 2", "coil", "EN-DC"} & {*one[2:], *other[2:]}:
        return False
    return BANDS[one[1]] == BANDS[other[1]] or (one[2] and one[2] == other[2])


@settings(max_examples=300)
@given(
    st.lists(
        st.lists(
            st.tuples(st.floats(0.1, 0.7), *map(st.sampled_from, (list(BANDS), LABELS, LABELS))),
            min_size=1,
            max_size=4,
        ),
        min_size=1,
        max_size=2,
    )
)
def test_with_no_open_question_all_rows_off_the_short_list_can_be_on_together(radios):
    def most(rows):
        sets = (s for n in range(1, len(rows) + 1) for s in itertools.combinations(rows, n))
        possible = (s for s in sets if not any(are_alternatives(*p) for p in itertools.combinations(s, 2)))  # fmt: skip
        return max(sum(each[0] for each in rows) for rows in possible)

    found = evaluate(case(*([at(*each) for each in rows] for rows in radios)))
    assert not found.states_compliance or sum(map(most, radios)) <= 1 + 1e-9


def antennas(*gains_dbi, mhz=None):
    return [
        {"name": f"N{n}", "gains": [{"gain_dbi": gain} | ({"frequency_mhz": mhz} if mhz else {})]}
        for n, gain in enumerate(gains_dbi)
    ]


def chains(mode, count=4):
    mw = AT_LIMIT_MW * 0.5 / count
    each = {"power_dbm": 10 * math.log10(mw), "gain_dbi": 0}
    return row(5800, mode=mode, chains=[each] * count, correlated=False)


def sar(w_kg, source="S-1", **keys):
    found = {FCC: {"value_w_kg": w_kg} | keys}
    return row(power_dbm=18, gain_dbi=0, evaluated_sar=found, evaluated_source=source)


def gprs(mode, ratio):
    return at(ratio * 8, 836, "GSM 850", mode, duty_percent=12.5)


@pytest.mark.parametrize(("radio", "keys", "code", "total"), [
    ({"configurations": [at(0.5, 2450, gain_dbi=6)], "antennas": antennas(6, 12)}, {}, "eirp-antenna", 0.5 * 10**0.6),
    ({"configurations": [at(0.5, 2450)], "antennas": antennas(2, 12)}, {}, "eirp-antenna", 5),
    ({"configurations": [at(0.5, 2450, gain_dbi=12)], "antennas": antennas(2, 12)}, {}, None, None),
    ({"configurations": [at(0.2, 2450, gain_dbi=6)], "antennas": antennas(6, 12)}, {}, None, None),
    (chains("beamforming"), {}, "uncorrelated", 2),
    (chains("HT20 CDD"), {}, "uncorrelated", 2),
    (chains("TxBF", count=2), {}, None, None),
    (chains("non-beamforming"), {}, None, None),
    (chains("4 streams"), {}, None, None),
    (sar(1.45) | {"tolerance_db": 1.5, "measured_dbm": 17.8}, CLOSE, "sar-scaled", 1.45 * 10**0.17 / 1.6),
    (sar(0.8) | {"tolerance_db": 1.5, "measured_dbm": 17.8}, CLOSE, None, None),
    (sar(1.45) | {"tolerance_db": 1.5}, CLOSE, None, None),
    (gprs("GPRS class 12", 0.3), {}, DUTY, 1.2),
    (gprs("GPRS multi-slot 12", 0.3), {}, DUTY, 1.2),
    (chains("ETxBF"), {}, "uncorrelated", 2),
    (gprs("GPRS class 10", 0.3), {}, None, None),
    (gprs("GPRS power class 12", 0.3), {}, None, None),
    # 65 dBµV/m at 3 m gives 0.03563 A/m, and this stands for 76.
    (row(13.56, field_dbuv_m=36, field_distance_m=30), {"rules": [EU]}, "extrapolated", (0.03563 / 0.073) ** 2 * 10**1.1),
    (row(13.56, field_dbuv_m=36, field_distance_m=30), {}, None, None),
])  # fmt: skip
def test_a_credit_is_asked_about_where_the_verdict_needs_it(radio, keys, code, total):
    found = asked(radio, **keys)
    assert {each: found[each].total for each in found} == ({code: approx(total, rel=2e-3)} if code else {})  # fmt: skip
    answers = {each.key: "See the test report." for each in found.values()}
    assert evaluate(case(radio, answers=answers, **keys)).states_compliance


@pytest.mark.parametrize("other", [
    at(0.5, 707, duty_percent=50),
    {"configurations": [at(0.25, 707, gain_dbi=0)], "antennas": antennas(3)},
])  # fmt: skip
def test_two_credits_cannot_hide_what_neither_does_alone(other):
    # 0.3 + 0.25 as stated, 0.85 or 0.8 without one credit, and 1.1 without both.
    beamformed = chains("TxBF", count=2) | {"cable_loss_db": 10 * math.log10(0.5 / 0.3)}
    assert asked(beamformed, other)


def test_a_whole_product_is_not_exempt_on_a_credit():
    # 2513 mW of EIRP is 1532 mW of ERP, and 3060 mW is exempt. Correlated, the ERP is 6128 mW.
    exempt, doubted = (evaluate(case(chains(mode), distance_cm=40)) for mode in ("", "CDD"))
    assert [is_exempt_as_a_whole(each, each.rules[0]) for each in (exempt, doubted)] == [
        True,
        False,
    ]


def test_a_reason_is_offered_as_the_answer_and_an_answer_needs_no_reason():
    assert asked(at(1.5, 2450, duty_percent=50, duty_reason="TDD"))[DUTY].offered == "TDD"
    bare = at(1.5, 2450, duty_percent=50)
    question = asked(bare)[DUTY]
    assert (question.offered, codes(result(bare))) == ("", {"duty-unjustified"})
    answered = evaluate(case(bare, rules=[FCC, EU], answers={asked(bare, rules=[FCC, EU])[DUTY].key: "TDD"}))  # fmt: skip
    assert answered.warnings == for_market(answered, "us").warnings == ()


# Push to talk


def test_push_to_talk_counts_half_and_asks_nothing():
    high, low = (at(ratio, 450, "UHF", push_to_talk=True) for ratio in (1.8, 1.6))
    found = evaluate(case([high, low]))
    assert (found.worst_ratio, found.questions, found.warnings) == (approx(0.9), (), ())
    assert parse_case(found.case.as_dict()) == found.case
    assert first(high | {"duty_percent": 55})["ratio"] == approx(0.99)


def test_push_to_talk_shares_its_time_only_within_one_radio():
    talk = at(1.8, 450, "UHF", push_to_talk=True)
    assert asked(talk, talk, simultaneous=[])[TURNS].total == approx(1.8)
    assert asked([talk, at(0.5, 450, "UHF", "data")])[TURNS].total == approx(1.15)


def test_push_to_talk_gives_no_more_credit_than_half():
    with pytest.raises(InputError, match="duty_percent: push to talk counts as 50 %"):
        case(at(1, 450, push_to_talk=True, duty_percent=10))


# Antennas


@pytest.mark.parametrize(("mhz", "reaches"), [(915, True), ([915, 915], True), (None, True), (830, False), ([902, 920], False)])  # fmt: skip
def test_which_gains_reach_a_row(mhz, reaches):
    radio = {"configurations": [row(923, power_dbm=20, gain_dbi=2)], "antennas": antennas(8, mhz=mhz)}  # fmt: skip
    assert first(radio)["eirp_mw"] == approx(10**2.8 if reaches else 10**2.2)
    assert ("antenna-unused" in codes(result(radio))) != reaches


def test_an_antenna_that_just_misses_one_row_is_pointed_out():
    rows = [row(mhz, power_dbm=20, gain_dbi=2) for mhz in (910, 923, 2450)]
    found = evaluate(case({"configurations": rows, "antennas": antennas(8, mhz=[902, 920])}))
    assert [each.code for each in found.warnings] == ["antenna-misses-row"]


def test_a_gain_with_no_frequency_does_not_lower_the_power_into_a_coil():
    radio = {"configurations": [row(13.56, power_mw=1500), row(power_mw=1)], "antennas": antennas(-5)}  # fmt: skip
    assert first(radio, rules=[ISED6])["exemption"]["compared_mw"] == 1500


# Measured results


@pytest.mark.parametrize(("given", "keys", "verdict", "code"), [
    (sar(0.01, limit_w_kg=0.08), CLOSE, "inconclusive", "whole-body-sar-only"),
    (sar(0.01, limit_w_kg=0.08) | {"power_dbm": 40}, {}, "fail", "whole-body-sar-only"),
    (sar(0.09, limit_w_kg=0.08), CLOSE, "fail", "portable"),
    (sar(0.5, "n/a"), CLOSE, "inconclusive", "no-source"),
    (sar(0.5, "N/A - not tested"), CLOSE, "inconclusive", "no-source"),
    (sar(0.5, "To be measured"), CLOSE, "inconclusive", "no-source"),
    (sar(2, "n/a"), CLOSE, "fail", "portable"),
    (row(0.2, measured_field={"e_v_m": 1, "h_a_m": 0.1, "distance_cm": 20, "source": "-"}), {}, "inconclusive", "no-source"),
    (sar(3), CLOSE | {"body_part": "limb"}, "pass", "portable"),
    (sar(3, position="head"), CLOSE | {"body_part": "limb"}, "fail", "portable"),
])  # fmt: skip
def test_a_measurement_that_falls_short_lowers_nothing(given, keys, verdict, code):
    found = result(given, **keys)
    assert (found["verdict"], code in codes(found)) == (verdict, True)


def test_a_market_that_empties_every_group_declares_nothing():
    rows = at(0.1, 2450), at(0.1, 707), at(0.1, 868, not_in=["us"])
    whole = evaluate(parse_case(data(*rows, rules=[FCC, ISED6], simultaneous=[together("A", "C")])))
    narrowed = for_market(whole, "us").case
    assert (narrowed.groups, narrowed.states_never_together) == ([], False)
    assert parse_case(narrowed.as_dict()).simultaneous is None
