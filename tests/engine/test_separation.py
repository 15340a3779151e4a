"""Distances other than the evaluated one: remedies, "or more", bystanders and contact."""

import math

import pytest

from calculations.engine import evaluate, separation
from calculations.engine.remedies import remedies
from calculations.engine.separation import allows_contact, bystander_cm, lapses_at_cm
from tests.cases import ARPANSA, AT_LIMIT_MW, EU, FCC, ISED6, V06, case, row, together


def fed(mhz, mw, gain_dbi=0, **keys):
    return row(mhz, power_mw=mw, gain_dbi=gain_dbi, **keys)


def nfc(dbuv_m):
    return row(13.56, field_dbuv_m=dbuv_m, field_distance_m=3)


def probed(h_a_m, cm):
    return row(0.2, measured_field={"e_v_m": 1, "h_a_m": h_a_m, "distance_cm": cm, "source": "R7"})


def reach_cm(eirp_w, limit_w_m2):
    return math.ceil(1000 * math.sqrt(eirp_w / (4 * math.pi * limit_w_m2))) / 10


@pytest.mark.parametrize(
    ("radios", "cm", "expected"),
    [
        # 0.04865 at 65 dBµV/m, so 1.538 here; it falls with the sixth power of distance.
        ([nfc(80)], 20, {"distance": 21.5, "power": 1.9, "duty": 65.0}),
        ([nfc(65)], 1, {"distance": 20}),
        ([row(13.56, eirp_dbm=-10)], 20, {}),  # not λ/2π, which is 351.9 cm
        ([row(13.56, eirp_dbm=-10)], 150, {"distance": 351.9}),  # this is an antenna
        ([probed(0.5, 30)], 20, {"distance": 30}),
        ([probed(0.5, 5) | {"frequency_mhz": 4}], 5, {"distance": 20}),
        ([probed(2, 20)], 20, {}),
        # The field keeps its quarter at any distance, which leaves the radio 0.75.
        ([probed(0.815, 20), row(eirp_mw=AT_LIMIT_MW * 0.9)], 20, {"distance": 22, "power": 0.8, "duty": 83.3}),
    ],
)  # fmt: skip
def test_remedies_follow_the_method(radios, cm, expected):
    found = remedies(evaluate(case(*radios, distance_cm=cm)))
    assert {each.kind: each.value for each in found} == expected
    assert not any("gain" in each.sentence for each in found)


@pytest.mark.parametrize(("radios", "keys", "lapse"), [
    ([fed(2450, 2)], {"distance_cm": 0.1}, None),
    ([fed(60_000, 0.8, 7)], {"distance_cm": 0.1}, None),
    ([fed(60_000, 0.8, 40)], {"distance_cm": 0.1}, 20),
    ([nfc(65), row(eirp_mw=100)], {}, None),
    # Each passes alone. Their sum is excused by the 1 mW rule, but only closer than 20 cm.
    ([fed(60_000, 0.3, 40)] * 2, {"distance_cm": 19}, 20),
    # Beyond 50 mm each counts as a quarter, however weak.
    ([fed(2450, 1)] * 5, {"distance_cm": 0.1, "fcc_procedure": V06}, 5.1),
])  # fmt: skip
def test_or_more(radios, keys, lapse):
    found = evaluate(case(*radios, **keys))
    assert (found.verdict.complies, lapses_at_cm(found)) == (True, lapse)


@pytest.mark.parametrize("rule", [FCC, ISED6, EU, ARPANSA])
@pytest.mark.parametrize("mhz", [13.56, 150, 2450, 6500, 24_000, 60_000])
def test_a_millimetre_or_more_holds_at_every_distance(rule, mhz):
    for rows in (
        [fed(mhz, mw, dbi)] * n for mw in (0.4, 2, 15) for dbi in (0, 9, 40) for n in (1, 2)
    ):
        found = evaluate(case(*rows, rules=[rule], distance_cm=0.1))
        if found.verdict.complies and lapses_at_cm(found) is None:
            for cm in (0.2, 0.5, 1, 5, 19.9, 20, 41, 400):
                assert evaluate(case(*rows, rules=[rule], distance_cm=cm)).verdict.complies, (
                    rows,
                    cm,
                )


def test_half_a_centimetre_is_tried_where_the_exemptions_start(monkeypatch):
    monkeypatch.setattr(separation, "_holds_at", lambda here, cm, change: cm != 0.5)
    assert lapses_at_cm(evaluate(case(fed(2450, 2), distance_cm=0.1))) == 0.5


UHF = fed([450, 470], 45_000, 3.5, duty_percent=50)


@pytest.mark.parametrize(("radios", "keys", "expected"), [
    ([UHF], {"rules": [FCC, ISED6]}, 153.4),
    ([UHF], {}, reach_cm(22.5 * 10**0.35, 3)),
    ([UHF, UHF], {"reflection_factor": 4}, reach_cm(180 * 10**0.35, 3)),
    ([{"distance_cm": 500, "configurations": [UHF]}], {}, reach_cm(22.5 * 10**0.35, 3)),
    ([fed(450, 5000, evaluated={FCC: 0.1}, evaluated_source="R1")], {"distance_cm": 2.5}, reach_cm(5, 3)),
    ([fed(2450, 10)], {"distance_cm": 1, "body_part": "limb"}, 20),
    ([fed(146, 100)], {}, 32.7),  # λ/2π
    ([fed(13.56, 50_000)], {"distance_cm": 500}, 351.9),
    ([probed(1, 30)], {}, 30),
    ([row(100, measured_field={"e_v_m": 50, "h_a_m": 0.1, "distance_cm": 30, "source": "R7"})], {}, None),
])  # fmt: skip
def test_the_distance_for_bystanders(radios, keys, expected):
    keys = {"population": "occupational", "distance_cm": 100} | keys
    assert bystander_cm(case(*radios, **keys)) == expected


@pytest.mark.parametrize(("radios", "keys", "allowed"), [
    ([fed(2450, 2)], {}, True),
    ([fed(2450, 2)], {"rules": [FCC, ISED6, EU, ARPANSA]}, True),
    ([fed(2450, 9)], {"fcc_procedure": V06}, True),
    ([fed(2450, 3)], {}, False),  # not exempt at all
    ([fed(2450, 2)] * 2, {}, False),
    ([fed(2450, 1.2)] * 2, {}, True),
    ([fed(2450, 2)], {"distance_cm": 0.6}, False),
    ([fed(2450, 2)], {"distance_cm": 1, "rules": [EU, ISED6]}, False),
    ([fed(2450, 2)], {"distance_cm": 5, "rules": [EU]}, True),
    ([fed(13.56, 1)] * 2, {"distance_cm": 5, "simultaneous": [together("A", "B", antenna_spacing_cm=2)]}, True),
    ([fed(60_000, 2)], {}, False),  # by power density
    ([fed(2450, 2)], {"distance_cm": 20}, False),
    ([fed(2450, 200, evaluated={FCC: 0.5}, evaluated_source="R1")], {}, False),
])  # fmt: skip
def test_contact(radios, keys, allowed):
    assert allows_contact(evaluate(case(*radios, **{"distance_cm": 0.5} | keys))) == allowed
