import math

import pytest
from pytest import approx

from calculations.engine import evaluate
from calculations.engine.power import power_of
from tests.cases import AT_LIMIT_MW, EU, FCC, ISED6, SC6, case, codes, first, result, row

MEASURED = {"evaluated_source": "SAR-1"}
NEAR_CM_AT_100_MHZ = 29_979.2458 / 100 / (2 * math.pi)


def power(**keys):
    return power_of(case(row(**keys)).radios[0].configurations[0])


def test_one_result_in_full():
    # (20 + 1 − 4 + 3) dBm is 100 mW; half of that, four times over, on 4π·0.25 m² is 0.2/π W/m².
    given = row(
        [900, 930],
        band="b",
        mode="m",
        power_dbm=20,
        tolerance_db=1,
        cable_loss_db=4,
        gain_dbi=3,
        duty_percent=50,
        duty_reason="TDD",
    )
    density = 0.2 / math.pi
    assert result(given, distance_cm=50, reflection_factor=4) == {
        "format": 1,
        "verdict": "pass",
        "warnings": [],
        "questions": [],
        "rules": [
            {
                "rule": FCC,
                "verdict": "pass",
                "min_distance_cm": approx(5.150323),
                "groups": [],
                "sign_distances_cm": None,
                "configurations": [
                    {
                        "radio": "A",
                        "band": "b",
                        "mode": "m",
                        "frequency_mhz": [900, 930],
                        "eirp_mw": approx(50),
                        "density_w_m2": approx(density),
                        "e_field_v_m": approx(24**0.5),
                        "limit_w_m2": approx(6),
                        "ratio": approx(density / 6),
                        "min_distance_cm": approx(5.150323),
                        "max_gain_dbi": approx(3 + 10 * math.log10(6 / density)),
                        "verdict": "pass",
                        "exemption": {
                            "route": "mpe-based",
                            "compared_mw": approx(30.476845),
                            "threshold_mw": approx(2880),
                            "exempt": True,
                            "test_value": None,
                        },
                        "method": "far-field",
                        "antenna": None,
                        "stimulation_ratio": None,
                        "service_gain_dbi": None,
                        "aperture": None,
                    }
                ],
            }
        ],
    }


@pytest.mark.parametrize(
    ("keys", "conducted", "eirp"),
    [
        ({"power_mw": 100, "gain_dbi": 10, "cable_loss_db": 20}, 100, 10),
        ({"eirp_dbm": 20}, None, 100),
        ({"eirp_mw": 100, "gain_dbi": 10, "tolerance_db": 10}, 100, 1000),
        ({"erp_dbm": 17.85, "gain_dbi": 10}, 10, 100),
        ({"erp_mw": 100, "duty_percent": 10}, None, 16.405898),
        ({"field_dbuv_m": 120, "field_distance_m": 3, "gain_dbi": 0}, 300, 300),
        ({"power_dbm": 10, "tolerance_db": 3, "measured_dbm": 20, "gain_dbi": 0}, 100, 100),
        ({"power_dbm": 10, "tolerance_db": 10, "measured_dbm": 19, "gain_dbi": 0}, 100, 100),
        ({"power_dbm": -20, "gain_dbi": 0}, 0.01, 0.01),
        (
            {"chains": [{"power_dbm": 20, "gain_dbi": 0}, {"power_dbm": 10, "gain_dbi": 10}]},
            110,
            400,
        ),
        (
            {
                "chains": [{"power_dbm": 20, "gain_dbi": 0}] * 2,
                "correlated": False,
                "cable_loss_db": 10,
            },
            200,
            20,
        ),
    ],
)
def test_powers(keys, conducted, eirp):
    found = power(**keys)
    assert (found.conducted_mw, found.eirp_mw) == (approx(conducted), approx(eirp))


@pytest.mark.parametrize(
    ("gains", "correlated", "expected"),
    [([1.41, 1.41, 1.41, 0.86], True, 7.30), ([2.66, 2.76], False, 2.71)],
)
def test_directional_gain_is_kdb_662911_s_at_equal_powers(gains, correlated, expected):
    chains = [{"power_dbm": 15, "gain_dbi": gain} for gain in gains]
    assert power(chains=chains, correlated=correlated).gain_dbi == approx(expected, abs=0.005)


def test_a_measured_power_equal_to_the_tune_up_is_not_above_it():
    found = power(power_dbm=12.1, tolerance_db=1.2, measured_dbm=13.3, gain_dbi=0)
    assert (found.stated_dbm, found.tune_up_dbm, found.measured_is_used) == (
        approx(12.1),
        approx(13.3),
        False,
    )


@pytest.mark.parametrize(
    ("factor", "verdict"), [(1, "pass"), (1 + 1e-13, "pass"), (1 + 1e-11, "fail")]
)
def test_a_ratio_of_exactly_one_passes(factor, verdict):
    assert first(row(eirp_mw=AT_LIMIT_MW * factor))["verdict"] == verdict


@pytest.mark.parametrize(
    ("given", "keys", "verdict", "why"),
    [
        (row(eirp_mw=3000), {"distance_cm": 19.99}, "inconclusive", {"portable"}),
        (row(eirp_mw=9000), {"distance_cm": 19.99}, "inconclusive", {"portable"}),
        (row(eirp_mw=1), {"body_part": "implant", "distance_cm": 30}, "inconclusive", {"portable"}),
        (row(6000, eirp_mw=500), {"distance_cm": 10}, "inconclusive", {"portable"}),
        (row([5990, 7000], eirp_mw=500), {"distance_cm": 10}, "inconclusive", {"portable"}),
        (row(6001, eirp_mw=500), {"distance_cm": 10}, "inconclusive", {"portable"}),
        (row(6001, eirp_mw=300), {"distance_cm": 10}, "pass", set()),  # its ERP is exempt too
        (row(10_000, eirp_mw=500), {"distance_cm": 10}, "pass", set()),
        (row(6001, eirp_mw=5000), {"distance_cm": 10}, "fail", set()),
        (
            row(6001, eirp_mw=500),
            {"distance_cm": 10, "rules": [ISED6]},
            "inconclusive",
            {"portable"},
        ),
        (row(7000, eirp_mw=1), {"body_part": "implant"}, "inconclusive", {"portable"}),
        (row(7000, eirp_mw=500), {"distance_cm": 0.5}, "inconclusive", {"near-field"}),
        (
            row([100, 400], eirp_mw=1),
            {"distance_cm": NEAR_CM_AT_100_MHZ - 1e-6},
            "inconclusive",
            {"near-field"},
        ),
        (row(100, eirp_mw=1), {"distance_cm": NEAR_CM_AT_100_MHZ}, "pass", set()),
        (row(100, eirp_mw=AT_LIMIT_MW / 5), {}, "inconclusive", {"near-field"}),
        (row(100, eirp_mw=1100), {}, "fail", {"near-field"}),
        (row(100, eirp_mw=1, near_field_reason="Measured"), {}, "pass", {"near-field"}),
        (row(100, eirp_mw=1, near_field_reason="  "), {}, "inconclusive", {"near-field"}),
        (
            row(100, eirp_mw=9000),
            {"body_part": "implant"},
            "inconclusive",
            {"portable", "near-field"},
        ),
        (row(5, eirp_mw=1e9), {"distance_cm": 1000, "rules": [EU]}, "inconclusive", {"no-limit"}),
    ],
)
def test_where_the_calculation_applies(given, keys, verdict, why):
    found = result(given, **keys)
    assert found["verdict"] == verdict
    assert codes(found) == why
    assert (found["rules"][0]["configurations"][0]["ratio"] is None) == (verdict == "inconclusive")


def test_a_field_measured_in_the_near_field_gives_no_power():
    loop = row(100, field_dbuv_m=40, field_distance_m=0.477, gain_dbi=0)
    found = first(loop, distance_cm=100)
    assert found["verdict"] == "inconclusive"
    assert (found["radio"], found["limit_w_m2"]) == ("A", 2)
    assert [
        found[k]
        for k in (
            "eirp_mw",
            "density_w_m2",
            "e_field_v_m",
            "min_distance_cm",
            "max_gain_dbi",
            "exemption",
        )
    ] == [None] * 6
    assert first(loop | {"field_distance_m": 0.478}, distance_cm=100)["verdict"] == "pass"
    assert (
        first(loop | {"field_distance_m": NEAR_CM_AT_100_MHZ / 100}, distance_cm=100)["verdict"]
        == "pass"
    )
    assert first(loop | {"near_field_reason": "Extrapolated"}, distance_cm=100)["verdict"] == "pass"


@pytest.mark.parametrize(("ratio", "verdict"), [(0, "pass"), (1, "pass"), (1.01, "fail")])
def test_a_measured_ratio_decides_for_its_own_rule_set_only(ratio, verdict):
    found = result(
        row(eirp_mw=9000, evaluated={FCC: ratio}, **MEASURED), rules=[FCC, SC6], distance_cm=1
    )
    assert [each["verdict"] for each in found["rules"]] == [verdict, "inconclusive"]
    assert found["rules"][0]["configurations"][0]["ratio"] == ratio


def test_a_radio_s_own_distance():
    found = first({"distance_cm": 40, "configurations": [row(eirp_mw=AT_LIMIT_MW)]})
    assert (found["ratio"], found["min_distance_cm"]) == (approx(0.25), approx(20))


def test_a_gain_is_offered_only_where_the_formula_can_show_a_pass():
    assert first(row(eirp_mw=1))["max_gain_dbi"] is None
    assert first(row(100, power_mw=9000, gain_dbi=0))["max_gain_dbi"] is None


def test_the_product_takes_its_worst_part():
    close = {"distance_cm": 1, "configurations": [row(power_mw=1, gain_dbi=0)]}
    parts = [row(eirp_mw=1), close, row(200e3, eirp_mw=1), row(eirp_mw=9000)]
    found = [evaluate(case(*parts[: n + 1], simultaneous=[])) for n in range(4)]
    assert [each.verdict for each in found] == ["pass", "exempt", "inconclusive", "fail"]
    assert [each.verdict.complies for each in found] == [True, True, False, False]
    assert [each.rules[0].dominant.emission.radio for each in found] == list("ABCD")
    assert [each.rules[0].min_distance_cm is None for each in found] == [False, False, True, True]


@pytest.mark.parametrize(
    ("rule", "span", "population", "frequency", "quantity"),
    [
        (EU, [2400, 2500], "general", 2400, "E"),
        (EU, 900, "general", 900, "S"),
        (EU, 100, "occupational", 100, "H"),
        (SC6, [40, 90], "general", 40, "H"),
    ],
)
def test_the_limit_says_what_decided_it(rule, span, population, frequency, quantity):
    limit = (
        evaluate(case(row(span, eirp_mw=1), rules=[rule], population=population))
        .rules[0]
        .configurations[0]
        .limit
    )
    assert (limit.frequency_mhz, limit.decided_by) == (frequency, quantity)
    assert limit.row.low_mhz <= frequency <= limit.row.high_mhz
