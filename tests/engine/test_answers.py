"""The largest gains, and what would mend a failure."""

import math

import pytest
from pytest import approx

from calculations.engine import evaluate
from calculations.engine.gains import largest_gains
from calculations.engine.remedies import remedies
from calculations.engine.separation import floor_cm, lapses_at_cm
from tests.cases import AT_LIMIT_MW, FCC, ISED6, case, row, together


def share(ratio, band="x", **keys):
    return row(power_mw=AT_LIMIT_MW * ratio, gain_dbi=0, band=band, **keys)


def measured(ratio, **keys):
    return share(9, evaluated={FCC: ratio}, evaluated_source="SAR-1", **keys)


def gains(*radios, **keys):
    return largest_gains(evaluate(case(*radios, **keys)).rules[0])


def offered(*radios, **keys):
    return {each.kind: each for each in remedies(evaluate(case(*radios, **keys)))}


def values(*radios, **keys):
    return {kind: each.value for kind, each in offered(*radios, **keys).items()}


def db(linear):
    return approx(10 * math.log10(linear))


def test_gains_alone_and_together():
    groups = [together(("A", "x"), "B"), together(("A", "x"), "C")]
    found = gains(
        [share(0.01), share(0.1), share(0.2, "y")], share(0.5), share(0.3), simultaneous=groups
    )
    assert found == {
        ("A", "x"): (db(10), db(5)),
        ("A", "y"): (db(5), db(5)),
        ("B", "x"): (db(2), db(1.8)),
        ("C", "x"): (db(1 / 0.3), db(3)),
    }


@pytest.mark.parametrize("other", [share(1), share(1.5), row(200e3, eirp_mw=1)])
def test_no_gain_together_where_the_others_leave_no_known_room(other):
    assert gains(share(0.125), other)["A", "x"] == (db(8), None)


def test_no_gain_for_a_band_with_a_measured_row():
    found = gains([share(0.1), measured(0)], share(0.1))
    assert found["A", "x"] == (None, None)
    assert gains(measured(0), share(0.1))["B", "x"] == (db(10), db(10))


def test_a_product_that_complies_needs_no_remedy():
    assert offered(share(1)) == {}


def test_remedies_round_the_safe_way():
    # 20·√3 = 34.64 cm, 10·log 3 = 4.77 dB, and a third of 50 %.
    found = offered(share(6, duty_percent=50))
    assert [each.sentence for each in found.values()] == [
        "Keep a separation of at least 34.7 cm.",
        "Lower the power or the antenna gain of A by 4.8 dB.",
        "Hold the duty cycle of A to 16.6 %, enforced by the radio itself.",
    ]
    assert [each.value for each in found.values()] == [34.7, 4.8, 16.6]


def test_only_the_dominant_radio_s_offending_bands_are_lowered():
    found = offered([share(0.7), share(0.8, "y"), share(0.6, "z")], share(0.4))
    assert "A (x, y) by 1.3 dB" in found["power"].sentence  # 0.8 down to 0.6
    assert found["duty"].value == 75
    after = evaluate(found["power"].case).rules[0].configurations
    expected = [0.7 / 10**0.13, 0.8 / 10**0.13, 0.6, 0.4]
    assert [each.ratio for each in after] == approx(
        expected, rel=1e-3
    )  # a power in mW has 4 digits


def test_all_radios_are_lowered_where_one_is_not_enough():
    found = offered(share(1.5), share(1.5), share(1))
    assert "A, B and C by 6.1 dB" in found["power"].sentence
    assert (found["distance"].value, found["duty"].value) == (40, 25)


def test_the_strictest_rule_set_decides():
    limit = 0.02619 * 2450**0.6834
    assert (
        values(share(1), rules=[FCC, ISED6])["distance"]
        == math.ceil(200 * math.sqrt(10 / limit)) / 10
    )


def test_in_the_near_field_only_distance_helps():
    assert values(row(50, power_mw=2000, gain_dbi=0)) == {
        "distance": 95.5
    }  # λ/2π, not the formula's 28.3
    assert values(row([50, 400], power_mw=2000, gain_dbi=0)) == {"distance": 95.5}
    assert (
        values(row(50, power_mw=2000, gain_dbi=0, near_field_reason="Modelled"))["distance"] == 28.3
    )


def test_nothing_is_offered_that_cannot_work():
    assert values(measured(1.2)) == {}
    assert values(row(200e3, eirp_mw=1), share(2)) == {}
    assert values(measured(1), share(0.5)) == {}


def test_a_measured_ratio_leaves_the_rest_to_the_others():
    assert values(measured(0.75), share(1)) == {"distance": 40, "power": 6.1, "duty": 25}
    assert values([measured(0.1), share(2, "y")]) == {"distance": 28.3, "power": 3.1, "duty": 50}


def test_a_portable_radio_can_be_moved_or_made_exempt():
    worn = {
        "distance_cm": 2,
        "configurations": [row(1000, power_mw=120, gain_dbi=0)],
    }  # Pth is 60 mW
    far = {"distance_cm": 50, "configurations": [share(0.001)]}
    found = offered(worn, far, distance_cm=30, simultaneous=[])
    assert {kind: each.value for kind, each in found.items()} == {
        "distance": 20,
        "power": 3.1,
        "duty": 50,
    }
    moved = found["distance"].case
    assert [moved.distance_cm, *(radio.distance_cm for radio in moved.radios)] == [30, 20, 50]
    assert "own separation (A)" in found["distance"].sentence


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"eirp_dbm": 40}, "the power of A by 3 dB."),
        ({"power_dbm": 30, "measured_dbm": 40, "gain_dbi": 0}, "(measured powers too)"),
        ({"chains": [{"power_dbm": 40, "gain_dbi": 0}]}, "antenna gain of A by 3 dB."),
    ],
)
def test_each_kind_of_power_is_lowered(keys, words):
    remedy = offered(row(**keys))["power"]
    assert words in remedy.sentence
    assert evaluate(remedy.case).emissions[0].power.eirp_mw == approx(10**3.7)


def test_less_gain_is_offered_only_where_it_works():
    worn = offered(row(power_dbm=10, gain_dbi=0), distance_cm=0.5)  # the conducted power decides
    assert worn["power"].sentence == "Lower the power of A by 5.7 dB."
    assert "gain" not in offered(row(eirp_dbm=40, gain_dbi=3))["power"].sentence


def test_a_remedy_that_could_not_be_entered_is_not_offered():
    chains = [{"power_dbm": 40, "gain_dbi": 0}, {"power_dbm": -150, "gain_dbi": 0}]
    assert offered(row(chains=chains)).keys() == {"distance", "duty"}


def test_the_radio_to_lower_is_the_worst_under_any_rule_set():
    low = row(700, power_mw=800, gain_dbi=0)  # 0.34 of the FCC's limit and 0.69 of Canada's
    high = row(5800, power_mw=3000, gain_dbi=0)  # 0.60 and 0.61
    assert " of A by" in offered(low, high, rules=[FCC, ISED6])["power"].sentence
    assert " of B by" in offered(high, low, rules=[FCC, ISED6])["power"].sentence


def test_every_group_and_only_the_chosen_radio_count_towards_a_remedy():
    groups = [together("A", "B"), together("B", "C", "D")]
    assert (
        values(share(0.1), share(0.8), share(0.6), measured(0), simultaneous=groups)["duty"] == 50
    )
    assert "of A and B by" in offered(share(2), share(4), simultaneous=[])["power"].sentence
    assert values(share(2), share(2), measured(0))["duty"] == 25


def test_a_band_that_stands_twice_gets_no_gain_together():
    found = gains([share(0.1), share(0.01, "y")], simultaneous=[together("A", ("A", "x"))])
    assert found == {("A", "x"): (db(10), None), ("A", "y"): (db(100), db(90))}


@pytest.mark.parametrize(
    ("given", "keys", "lapse"),
    [
        (share(0.5), {}, None),
        (row(power_mw=1, gain_dbi=0), {"distance_cm": 0.5}, None),
        (
            row(power_dbm=27, gain_dbi=12),
            {"distance_cm": 10, "fcc_procedure": "kdb-447498-v06"},
            20,
        ),
        (row(power_dbm=34, gain_dbi=0), {"distance_cm": 19, "reflection_factor": 2.56}, 20),
        (
            row(150, power_dbm=31, gain_dbi=0),
            {"distance_cm": 5.1, "rules": [ISED6], "population": "occupational"},
            20,
        ),
        (row(150, eirp_mw=100), {"distance_cm": 20, "rules": [ISED6]}, None),
    ],
)
def test_compliance_close_up_can_lapse_farther_out(given, keys, lapse):
    evaluation = evaluate(case(given, **keys))
    assert evaluation.verdict.complies
    assert lapses_at_cm(evaluation) == lapse


def test_a_second_failing_radio_counts_in_the_sum():
    assert values(share(900), share(1.1))["duty"] == 0.11  # 100 / 901.1


def test_the_least_separation_clears_the_near_field():
    rows = [row(146, eirp_mw=1), row(900, eirp_mw=1)]
    assert [floor_cm(evaluate(case(each)).rules[0].configurations) for each in rows] == [32.7, 20]
