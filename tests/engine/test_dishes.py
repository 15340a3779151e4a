"""Dishes, and the signs at a fixed site. Expected values are worked out by hand from OET 65."""

import math
import random

import pytest

from calculations.engine import InputError, evaluate
from calculations.engine.remedies import remedies
from tests.cases import case, row

LINK = row(5800, power_mw=500, gain_dbi=30)
SMALL = {"diameter_m": 0.65}


def first(given):
    return evaluate(given).rules[0].configurations[0]


def test_a_diameter_clears_what_the_far_field_formula_fails():
    without = evaluate(case(LINK, distance_cm=100))
    assert without.rules[0].configurations[0].ratio == pytest.approx(3.979, rel=1e-3)
    assert "dish-diameter" in [each.code for each in without.warnings]
    result = first(case(LINK | {"aperture": SMALL}, distance_cm=100))
    # η = 1000 × 0.05169² / (π × 0.65)² = 0.6407, and 16 × η × 0.5 W / (π × 0.65²) = 3.862 W/m².
    assert (result.method, result.ratio) == ("aperture", pytest.approx(0.3862, rel=1e-3))
    assert (result.min_distance_cm, result.max_gain_dbi) == (0, None)


@pytest.mark.parametrize(("cm", "w_m2"), [(64, 6.027), (65, 3.862), (300, 2.630), (1000, 0.3979)])
def test_each_region(cm, w_m2):
    result = first(case(LINK | {"aperture": SMALL}, distance_cm=cm))
    assert result.emission.density_w_m2 == pytest.approx(w_m2, rel=1e-3)


def test_a_pass_must_hold_beyond_the_step_too():
    # With η = 0.3 the transition ends at 0.753 W/m², and the far field starts at 1.654 W/m².
    result = first(case(LINK | {"aperture": SMALL | {"efficiency": 0.3}}, distance_cm=480))
    assert result.emission.density_w_m2 == pytest.approx(1.654, rel=1e-3)


@pytest.mark.parametrize("seed", range(60))
def test_beyond_the_compliance_distance_the_limit_is_never_exceeded(seed):
    pick = random.Random(seed)
    mhz, diameter, watts = (
        pick.uniform(2000, 40000),
        pick.uniform(0.2, 5),
        10 ** pick.uniform(-1, 3),
    )
    wavelength, implied = 299.792458 / mhz, pick.uniform(0.3, 0.95)
    gain, stated = implied * (math.pi * diameter / wavelength) ** 2, pick.choice([None, 0.4, 0.9])
    aperture = {"diameter_m": diameter, "efficiency": stated}
    dish = row(mhz, power_mw=1000 * watts, gain_dbi=10 * math.log10(gain), aperture=aperture)
    reach_m = first(case(dish, distance_cm=100)).min_distance_cm / 100
    near_m, far_m = diameter**2 / 4 / wavelength, 0.6 * diameter**2 / wavelength

    def w_m2(metres):
        if metres < diameter:
            return 16 * watts / (math.pi * diameter**2)
        if metres >= far_m:
            return watts * gain / (4 * math.pi * metres**2)
        return 16 * (stated or implied) * watts / (math.pi * diameter**2) * min(1, near_m / metres)

    tried = [diameter, near_m, far_m * 0.9999, far_m, *(0.01 * 1.05**step for step in range(300))]
    assert all(w_m2(each) <= 10.00001 for each in tried if each >= reach_m + 1e-9)
    assert reach_m == 0 or w_m2(reach_m * 0.999) > 10


def test_too_much_gain_is_refused_with_what_the_diameter_allows():
    # (π × 0.3 / 0.05169)² = 332.5, or 25.21 dBi.
    with pytest.raises(InputError, match=r"efficiency above 1.*at most 25\.21 dBi"):
        case(LINK | {"aperture": {"diameter_m": 0.3}})
    with pytest.raises(InputError, match="needs a conducted power"):
        case(row(5800, eirp_dbm=57, aperture=SMALL))


def test_a_diameter_that_is_far_too_large_for_the_gain_is_not_used():
    evaluation = evaluate(case(LINK | {"aperture": {"diameter_m": 6.5}}, distance_cm=100))
    assert (evaluation.verdict, evaluation.rules[0].configurations[0].method) == (
        "fail",
        "far-field",
    )
    assert "dish-efficiency" in [each.code for each in evaluation.warnings]


def test_chains_count_with_their_total_power_and_directional_gain():
    chains = [{"power_dbm": 10 * math.log10(250), "gain_dbi": 30}] * 2
    for correlated, w_m2 in ((False, 3.862), (True, 7.723)):
        given = row(5800, chains=chains, correlated=correlated, aperture=SMALL)
        assert first(case(given, distance_cm=100)).emission.density_w_m2 == pytest.approx(
            w_m2, rel=1e-3
        )


def with_antennas(*antennas, distance_cm):
    listed = [
        {"name": name, "gains": [{"gain_dbi": dbi}], "aperture": m and {"diameter_m": m}}
        for name, dbi, m in antennas
    ]
    radio = {"configurations": [row(5800, power_mw=5000)], "antennas": listed}
    return first(case(radio, distance_cm=distance_cm))


def test_the_smaller_dish_is_worse_close_by_and_the_larger_far_off():
    result = with_antennas(("Small", 30, 0.65), ("Large", 33, 0.92), distance_cm=150)
    assert (result.emission.dish.antenna, result.ratio) == ("Small", pytest.approx(3.862, rel=1e-3))
    # The large one is in its transition there: 19.20 W/m² × 4.094 m / 10 W/m².
    assert result.min_distance_cm == pytest.approx(786, rel=2e-3)


def test_a_listed_antenna_without_a_diameter_stays_a_point_source():
    result = with_antennas(("Dish", 30, 0.65), ("Panel", 23, None), distance_cm=100)
    assert (result.method, result.ratio) == ("far-field", pytest.approx(7.939, rel=1e-3))


def test_sums_and_remedies_follow_the_regions():
    dish = row(5800, power_mw=1000, gain_dbi=30, aperture=SMALL)
    evaluation = evaluate(case(dish, dish, distance_cm=100))
    [group] = evaluation.rules[0].groups
    # Each has 7.723 W/m² to 2.044 m, which falls as 1/R: together 10 W/m² at 3.156 m.
    assert (group.sum, group.min_distance_cm) == pytest.approx((1.5446, 315.6), rel=1e-3)
    by_distance, by_power, _ = remedies(evaluation)
    assert (by_distance.value, by_power.by_gain) == (pytest.approx(315.7), None)


SECTOR = row([1930, 1995], power_dbm=46, gain_dbi=17)


@pytest.mark.parametrize("population", ["general", "occupational"])
def test_the_distances_of_the_signs(population):
    given = case(SECTOR, SECTOR, distance_cm=1500, population=population, report={"fixed": True})
    # √(2 × 1,995,262 mW / 4π / S) for 1, 5 and 50 mW/cm².
    assert evaluate(given).rules[0].sign_distances_cm == pytest.approx(
        (563.5, 252.0, 79.69), rel=1e-3
    )


def test_only_a_fixed_product_under_the_fcc_has_signs():
    rules = ["fcc-1.1310", "eu-62311"]
    fixed = evaluate(case(SECTOR, distance_cm=1500, rules=rules, report={"fixed": True}))
    assert [each["sign_distances_cm"] is None for each in fixed.as_dict()["rules"]] == [False, True]
    assert evaluate(case(SECTOR, distance_cm=1500)).rules[0].sign_distances_cm is None
