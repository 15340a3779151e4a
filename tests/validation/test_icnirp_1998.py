"""Where the guidelines of 1998 differ from those of 2020 and from Europe's rule."""

import math

import pytest

from calculations.engine.rules import RULE_SETS
from tests.cases import EU, ICNIRP, ICNIRP98, codes, first, result, row


def verdicts(given, *rules, **keys):
    return [first(given, rules=[rule], distance_cm=100, **keys)["verdict"] for rule in rules]


def eirp_mw(w_m2):
    """Give the EIRP that makes this density at 1 m."""
    return 4000 * math.pi * w_m2


def test_at_27_mhz_it_fails_what_the_guidelines_of_2020_pass():
    # The limits are 2 W/m², and (300 / 27^0.7)² / 377 = 2.37 W/m².
    given = row(27, eirp_mw=eirp_mw(2.2) * 4)
    found = [first(given, rules=[rule], distance_cm=200) for rule in (ICNIRP98, ICNIRP)]
    assert [each["verdict"] for each in found] == ["fail", "pass"]
    assert found[0]["ratio"] == pytest.approx(1.1)


def test_the_density_alone_is_the_limit():
    # Europe also holds E to 61 V/m, which is 9.87 W/m².
    assert verdicts(row(eirp_mw=eirp_mw(9.95)), ICNIRP98, EU) == ["pass", "fail"]


@pytest.mark.parametrize(("population", "limit"), [("general", 10), ("occupational", 50)])
def test_a_pulse_may_be_a_thousand_times_the_limit(population, limit):
    radar = row(9400, eirp_mw=eirp_mw(1500 * limit), duty_percent=0.01)
    found = first(radar, rules=[ICNIRP98], distance_cm=100, population=population)
    assert (found["ratio"], found["verdict"]) == (pytest.approx(1.5), "fail")


@pytest.mark.parametrize("population", ["general", "occupational"])
@pytest.mark.parametrize(("mhz", "minutes"), [(900, 6), (10_000, 6), (60_000, 68 / 60**1.05)])
def test_averaging_time(population, mhz, minutes):
    found = RULE_SETS[ICNIRP98].minutes(population, mhz, mhz)
    assert min(found) == max(found) == pytest.approx(minutes)


def test_it_has_no_exemption_and_no_level_below_10_mhz():
    close = first(row(power_mw=1, gain_dbi=0), rules=[ICNIRP98], distance_cm=0.5)
    assert close["verdict"] == "inconclusive"
    assert verdicts(row(9, eirp_mw=1), ICNIRP98) == ["inconclusive"]


def test_it_is_neither_superseded_nor_unchecked():
    found = result(row(eirp_mw=100), rules=[ICNIRP98])
    assert not codes(found) & {"superseded-rule", "unchecked-rule-data"}
