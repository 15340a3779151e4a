"""The loop estimate, against its formulas written out a second time."""

import math

import pytest
from pytest import approx

from calculations.engine import evaluate
from tests.cases import AT_LIMIT_MW, EU, FCC, ICNIRP, ISED6, case, codes, first, group, result, row


def nfc(dbuv_m=65, at_m=3, mhz=13.56, **keys):
    return row(mhz, field_dbuv_m=dbuv_m, field_distance_m=at_m, **keys)


def h_a_m(dbuv_m=65, r=3, f=13.56, d=0.2):
    k = 2 * math.pi * f / 299.792458
    x, e = k * r, 10 ** (dbuv_m / 20 - 6)
    m = 4 * math.pi * r**3 * e / 377 / min(2 * (1 + x**2) ** 0.5, (1 - x**2 + x**4) ** 0.5)
    return m * (1 + (k * d) ** 2) ** 0.5 / (2 * math.pi * d**3)


def fcc(f=13.56, **keys):
    return (h_a_m(f=f, **keys) * f / 2.19) ** 2


def test_the_check_values():
    us, canada = (
        each.configurations[0] for each in evaluate(case(nfc(), rules=[FCC, ISED6])).rules
    )
    assert (us.finding.loop.h_a_m, us.ratio, canada.ratio) == approx(
        (0.0356, 0.0487, 0.240), rel=3e-3
    )


@pytest.mark.parametrize(("given", "keys", "ratio"), [
    (nfc(tolerance_db=3), {}, fcc(dbuv_m=68)),
    (nfc(duty_percent=25), {}, fcc() / 4),
    (nfc(), {"reflection_factor": 2.56}, fcc() * 2.56),
    (nfc(gain_dbi=-40), {}, fcc()),
    (nfc(near_field_reason="A whip."), {"distance_cm": 150}, fcc(d=1.5)),
    (nfc(), {"distance_cm": 351}, fcc(d=3.51)),
    (nfc(40, 10), {}, fcc(dbuv_m=40, r=10)),
    (nfc(40, 30), {}, fcc(dbuv_m=40, r=30)),
    (nfc(mhz=10), {}, fcc(10)),
    (nfc(mhz=30), {}, fcc(30)),
    (nfc(), {"population": "occupational"}, (h_a_m() * 13.56 / 4.89) ** 2),
    (nfc(), {"rules": [EU]}, (h_a_m() / 0.073) ** 2),
    (nfc(), {"rules": [EU], "population": "occupational"}, (h_a_m() * 0.4 * math.pi / 0.2) ** 2),
    (nfc(duty_percent=0.01), {"rules": [EU]}, (h_a_m() / 0.073) ** 2 / 1000),
    (nfc(), {"rules": [ICNIRP]}, (h_a_m() * 13.56 / 2.2) ** 2),
])  # fmt: skip
def test_ratios(given, keys, ratio):
    found = first(given, **keys)
    assert (found["method"], found["ratio"], found["verdict"]) == ("loop-estimate", approx(ratio, abs=0, rel=1e-6), "pass")  # fmt: skip
    assert "near-field" in codes(result(given, **keys))


@pytest.mark.parametrize("r", [1, 3, 10])
@pytest.mark.parametrize(
    ("rule", "level"),
    [(FCC, lambda f: 2.19 / f), (ISED6, lambda f: 0.0728 if f < 20 else 0.154 / f**0.25)],
)
def test_a_range_takes_its_worst_frequency(rule, level, r):
    worst = max((h_a_m(r=r, f=f / 100) / level(f / 100)) ** 2 for f in range(1000, 3001))
    # 20 dB less, or Canada's exemption would take the estimate's place.
    assert first(nfc(45, r, [10, 30]), rules=[rule])["ratio"] == approx(worst / 100, rel=2e-4)


@pytest.mark.parametrize(
    ("given", "keys"),
    [
        *((nfc(mhz=mhz), {}) for mhz in (9.99, 30.01, [9, 14], [27, 31])),
        (nfc(), {"distance_cm": 19.9}),
        (nfc(at_m=10), {"distance_cm": 352}),
        (nfc(), {"body_part": "implant"}),
        (row(13.56, eirp_dbm=-30), {}),
    ],
)
def test_where_it_does_not_apply(given, keys):
    assert first(given, **keys)["method"] != "loop-estimate"


def test_above_one_the_bound_decides_nothing():
    found = first(nfc(100, near_field_reason="As usual."))
    assert (found["ratio"], found["verdict"]) == (approx(fcc(dbuv_m=100)), "inconclusive")
    assert fcc(dbuv_m=100, d=found["min_distance_cm"] / 100) == approx(1)


@pytest.mark.parametrize(
    ("others", "verdict"), [([0.95], "pass"), ([0.96], "inconclusive"), ([0.5, 0.51], "fail")]
)
def test_in_a_sum(others, verdict):
    found = group(nfc(), *(row(eirp_mw=AT_LIMIT_MW * each) for each in others))
    assert (found["sum"], found["verdict"]) == (approx(fcc() + sum(others)), verdict)
    d = found["min_distance_cm"] / 100
    assert fcc(d=d) + sum(others) * (0.2 / d) ** 2 == approx(1)


def test_an_occupational_sum_of_exemptions_takes_the_general_level():
    worn = {"distance_cm": 2, "configurations": [row(1000, power_mw=30, gain_dbi=0)]}  # Pth 60 mW
    assert group(nfc(), worn, population="occupational")["sum"] == approx(fcc() + 0.5)
