"""Gains and distances that a report prints must themselves comply."""

import math

import pytest
from pytest import approx

from calculations.engine import evaluate
from calculations.engine.by_antenna import antenna_result
from calculations.engine.gains import band_bounds
from tests.cases import AT_LIMIT_MW, V06, case, first, row, together


def antenna(name, gain_dbi, loss_db=0):
    gains = [{"frequency_mhz": [600, 6000], "gain_dbi": gain_dbi}]
    return {"name": name, "gains": gains, "cable_loss_db": loss_db}


def bounds(*radios, **keys):
    [found] = band_bounds(evaluate(case(*radios, **keys)).rules[0]).values()
    return found


@pytest.mark.parametrize(
    ("own", "others", "loss_db"),
    [({}, [], 5), ({}, [antenna("Whip", 3)], 0), ({}, [antenna("Puck", 3, 2)], 2), ({"gain_dbi": 1}, [], 0)],
)  # fmt: skip
def test_the_largest_gain_holds_for_the_antenna_with_the_shortest_cable(own, others, loss_db):
    given = row([1850, 1910], band="LTE Band 2", power_dbm=24, **own)
    found = bounds({"configurations": [given], "antennas": [antenna("Mast", 9, 5), *others]})
    assert found.alone_dbi == approx(10 * math.log10(AT_LIMIT_MW) - 24 + loss_db)
    assert found.service_dbi == approx(10 * math.log10(2000) - 24 + loss_db)


@pytest.mark.parametrize(
    ("mhz", "power_mw", "gain_dbi"),
    [
        (8000, 10, 8.96),  # 19.2 × 0.05² = 48 mW ERP, where the limit alone would allow 14.97 dBi
        (8000, 1, 24.97),  # 1 mW is exempt at any gain, so 4π × 25 = 314 mW EIRP decides
        (24_000, 10, 14.97),  # from 10 GHz the calculation stands alone
    ],
)
def test_a_portables_largest_gain_keeps_the_exemption_that_its_pass_needs(mhz, power_mw, gain_dbi):
    given = row(mhz, power_mw=power_mw, gain_dbi=0)
    assert bounds(given, distance_cm=5).alone_dbi == approx(gain_dbi, abs=0.005)
    assert first(given | {"gain_dbi": gain_dbi}, distance_cm=5)["verdict"] == "pass"


def test_no_gain_is_given_where_no_exemption_could_hold():
    strong = row(8000, power_mw=1000, gain_dbi=0)
    assert bounds(strong, distance_cm=5, fcc_procedure=V06).alone_dbi is None


@pytest.mark.parametrize(
    ("power", "keys"),
    [
        ({"power_mw": 1000}, {"simultaneous": [together(("A", "2.4"), ("A", "5"))]}),
        ({"eirp_mw": 20_000}, {}),
    ],
)
def test_an_antennas_distance_covers_all_that_its_radio_sends_through_it(power, keys):
    rows = [row(2437, band="2.4", power_mw=1000), row(5200, band="5", **power)]
    given = case(
        {"configurations": rows, "antennas": [antenna("Panel", 10)]}, distance_cm=50, **keys
    )
    [radio], rule = given.radios, evaluate(given).rules[0].rule
    # 20 W against 1 mW/cm², as two bands of 10 W or as one.
    expected = (20_000 / (4 * math.pi * 50**2), math.sqrt(20_000 / (4 * math.pi)))
    assert antenna_result(given, rule, radio, radio.antennas[0]) == approx(expected)
