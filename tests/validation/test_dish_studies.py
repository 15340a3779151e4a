"""Two filed radiation hazard studies, with the figures that they print."""

import pytest

from calculations.engine import evaluate
from tests.cases import case, row


def dish(mhz, watts, gain_dbi, **aperture):
    given = case(
        row(mhz, power_mw=1000 * watts, gain_dbi=gain_dbi, aperture=aperture), distance_cm=1000
    )
    return evaluate(given).as_dict()["rules"][0]["configurations"][0]["aperture"]


def test_a_terminal_with_a_stated_efficiency():
    found = dish(14250, 87.1, 43.2, diameter_m=1.2, efficiency=0.65)
    keys = ("near_field_end_m", "near_field_w_m2", "far_field_start_m", "far_field_w_m2")
    assert [found[key] for key in keys] == pytest.approx([17.112, 200.23, 41.068, 85.86], rel=2e-4)


def test_a_terminal_whose_efficiency_follows_from_its_gain():
    found = dish(14200, 2.17, 49.2, diameter_m=2.4)
    assert [round(found[key], 2) for key in ("surface_w_m2", "near_field_w_m2")] == [1.92, 1.25]
