"""Verdicts that the plain formula, or a plain reading of an exemption, would get wrong."""

import math

import pytest
from pytest import approx

from calculations.engine import evaluate
from tests.cases import (
    AT_LIMIT_MW,
    EU,
    FCC,
    ISED5,
    ISED6,
    V06,
    case,
    codes,
    first,
    group,
    result,
    row,
)

CLOSE, WORK = {"distance_cm": 0.5}, {"population": "occupational"}
LIMB, REASON = CLOSE | {"body_part": "limb"}, {"near_field_reason": "A whip."}
IN_EU = {"rules": [EU]}


def fed(mhz, mw, gain_dbi=0, **keys):
    return row(mhz, power_mw=mw, gain_dbi=gain_dbi, **keys)


def measured(ratio, mhz=2450):
    return fed(mhz, 200, evaluated={FCC: ratio}, evaluated_source="SAR report 12")


@pytest.mark.parametrize(("given", "keys", "verdict", "method"), [
    # Below 30 MHz, a radiated power gives no conducted one.
    (row([0.11, 0.148], eirp_dbm=-20, gain_dbi=0), CLOSE, "inconclusive", None),
    (row(13.56, field_dbuv_m=84, field_distance_m=10, gain_dbi=0), CLOSE, "inconclusive", None),
    (row([29.9, 40], eirp_dbm=-20, gain_dbi=0), CLOSE, "inconclusive", None),
    (row(30, eirp_dbm=-20, gain_dbi=0), CLOSE, "exempt", "exemption"),
    (fed(0.125, 1), CLOSE, "exempt", "exemption"),
    # Nor does a reason count there, closer than 1 m.
    (row(13.56, eirp_dbm=5, **REASON), {"distance_cm": 99.9}, "inconclusive", None),
    (row(13.56, eirp_dbm=5, **REASON), {"distance_cm": 100}, "pass", "far-field"),
    (row(30, eirp_dbm=5, **REASON), {}, "pass", "far-field"),
    # The FCC, closer than 20 cm and above 6 GHz
    (fed([6535, 6855], 20, 1), {"distance_cm": 1.5}, "inconclusive", None),
    (fed([9999, 10_500], 20, 1), {"distance_cm": 1.5}, "inconclusive", None),
    (fed(10_000, 20, 1), {"distance_cm": 1.5}, "pass", "far-field"),
    (fed(6500, 1), {"distance_cm": 1.5}, "pass", "far-field"),
    (fed(6500, 100), {"distance_cm": 1.5}, "fail", "far-field"),
    (fed(60_000, 1, 7), CLOSE, "exempt", "exemption"),
    (fed(60_000, 1.01, 7), CLOSE, "fail", "far-field"),
    (fed(60_000, 1, 40), {}, "fail", "far-field"),
    # Europe's exclusion
    (fed(10_000, 40), IN_EU | LIMB, "exempt", "exemption"),
    (fed([9000, 10_001], 21), IN_EU | LIMB, "inconclusive", None),
    (fed(60_000, 20), IN_EU | LIMB, "exempt", "exemption"),
    (fed(60_000, 101), IN_EU | LIMB | WORK, "inconclusive", None),
    (row(30, eirp_mw=20), IN_EU | CLOSE, "exempt", "exemption"),
    (row(30, eirp_mw=20.1), IN_EU | CLOSE, "inconclusive", None),
    (row(29.9, eirp_mw=1), IN_EU | CLOSE, "inconclusive", None),
    (fed(2450, 21, -5), IN_EU | CLOSE, "inconclusive", None),
])  # fmt: skip
def test_verdicts(given, keys, verdict, method):
    found = first(given, **keys)
    assert (found["verdict"], found["method"]) == (verdict, method)


def test_a_reason_leaves_the_near_field_warning():
    found = evaluate(case(row(169.4, eirp_mw=100, **REASON)))
    [warning] = found.warnings
    assert (found.verdict, found.worst_ratio) == ("pass", approx(500 / AT_LIMIT_MW))
    assert warning.code == "near-field"
    assert all(words in warning.statement for words in ("20 cm", "λ/2π is 28.2 cm"))


@pytest.mark.parametrize(
    ("mhz", "limit"),
    [(2450, 50), (5100, 50), ([5100, 5200], 10), (5300, 10), (5400, 50), (5600, 10), (5800, 10), (6500, 10), (7200, 50)],
)  # fmt: skip
def test_u_nii_takes_the_fcc_s_general_limits(mhz, limit):
    found = result(row(mhz, eirp_mw=AT_LIMIT_MW), rules=[FCC, EU], **WORK)
    us, europe = (each["configurations"][0] for each in found["rules"])
    assert (us["limit_w_m2"], us["ratio"]) == (limit, approx(10 / limit))
    assert ("general-limits" in codes(found), europe["limit_w_m2"] > 48) == (limit == 10, True)


def test_a_measured_ratio_for_workers_counts_five_times_in_u_nii():
    found = [first(measured(ratio, 5800), **WORK, **CLOSE) for ratio in (0.2, 0.3)]
    assert [(each["ratio"], each["verdict"]) for each in found] == [
        (1, "pass"),
        (1.5, "inconclusive"),
    ]


@pytest.mark.parametrize(
    ("ratios", "cm", "calculated", "verdict"),
    [
        ((0.74, 0.5), 0.5, (), "inconclusive"),
        ((0.5, 0.5), 0.5, (), "pass"),
        ((0.74, 0.5), 20, (), "fail"),
        ((0.5,), 0.5, (0.6,), "inconclusive"),
        ((0.1,), 0.5, (0.6, 0.6), "fail"),
    ],
)
def test_a_sum_with_a_portable_s_measured_ratio(ratios, cm, calculated, verdict):
    near = [{"distance_cm": cm, "configurations": [measured(each)]} for each in ratios]
    found = group(*near, *(row(eirp_mw=AT_LIMIT_MW * each) for each in calculated))
    assert (found["sum"], found["verdict"]) == (approx(sum(ratios + calculated)), verdict)


@pytest.mark.parametrize(
    ("keys", "duty", "part", "limit"),
    [(IN_EU, 0.024, 0.001, 61**2 / 377), (IN_EU, 0.2, 0.002, 61**2 / 377), (IN_EU | WORK, 0.024, 0.001, 50), ({}, 0.024, 0.00024, 10)],
)  # fmt: skip
def test_europe_limits_a_pulse(keys, duty, part, limit):
    found = first(fed(9400, 12e6, 24, duty_percent=duty), distance_cm=250, **keys)
    ratio = 12e3 * 10**2.4 / (4 * math.pi * 2.5**2) * part / limit
    assert (found["ratio"], found["min_distance_cm"]) == approx((ratio, 250 * ratio**0.5))


P50 = 3 * 50 / 0.1**0.5
K = 1 + math.log10(100 / 13.56)


@pytest.mark.parametrize(("given", "keys", "threshold_mw", "verdict", "warned"), [
    (fed(1000, 60), {"body_part": "limb"}, 60, "exempt", False),  # Pth at 2 cm
    (fed(1000, 149), {"body_part": "limb"}, 150, "exempt", True),
    (fed(1000, 151), {"body_part": "limb"}, 60, "inconclusive", False),
    (fed(1000, 61), {}, 60, "inconclusive", False),
    (fed(13.56, 442, -50), {"fcc_procedure": V06}, P50 * K / 2, "exempt", True),
    (fed(13.56, 444, -50), {"fcc_procedure": V06}, None, "inconclusive", False),
    (fed(13.56, 900, -50), {"fcc_procedure": V06, "distance_cm": 8}, (P50 + 20) * K, "exempt", True),
])  # fmt: skip
def test_unchecked_relief_is_the_last_resort(given, keys, threshold_mw, verdict, warned):
    found = result(given, **{"distance_cm": 2} | keys)
    exemption = found["rules"][0]["configurations"][0]["exemption"] or {}
    assert (exemption.get("threshold_mw"), found["verdict"]) == (approx(threshold_mw), verdict)
    assert ("unchecked-rule-data" in codes(found)) == warned


@pytest.mark.parametrize(("given", "keys", "total", "verdict", "unchecked"), [
    (fed(2450, 1.2), CLOSE | {"rules": [ISED6]}, 0.8, "exempt", {"ised-6-sar-table"}),
    (fed(2450, 2.4), CLOSE | {"rules": [ISED6]}, 0.4, "exempt", {"ised-6-sar-table", "ised-6-sar-sum"}),
    (fed(2450, 3.3), CLOSE | {"rules": [ISED6]}, 2.2, "inconclusive", {"ised-6-sar-table"}),
    (fed(2450, 2.4), CLOSE | {"rules": [ISED5]}, 1.2, "inconclusive", set()),
    (fed(1000, 24), LIMB | {"distance_cm": 2}, 0.8, "exempt", set()),
    (fed(1000, 45), LIMB | {"distance_cm": 2}, 0.6, "exempt", {"fcc-d04-limb"}),
    (fed(13.56, 200), CLOSE | {"fcc_procedure": V06}, 800 / P50 / K, "exempt", {"fcc-v06-below-100-mhz"}),
])  # fmt: skip
def test_so_it_is_in_a_sum_of_two(given, keys, total, verdict, unchecked):
    found = evaluate(case(given, given, **keys))
    assert (found.rules[0].groups[0].sum, found.verdict) == (approx(total), verdict)
    assert {each.id for each in found.unchecked} == unchecked
