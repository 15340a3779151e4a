"""Measured E and H. The levels are written out here a second time from the rules."""

import math

import pytest
from pytest import approx

from calculations.engine import InputError
from calculations.engine.rules import RULE_SETS
from tests.cases import (
    ARPANSA,
    EU,
    FCC,
    ICNIRP,
    ICNIRP98,
    ISED5,
    ISED6,
    SC6,
    case,
    codes,
    first,
    group,
    result,
    row,
)

NO = math.inf
# From MHz, to MHz, and E and H: for heating, and then for stimulation.
FCC_STIMULATION = [(0.003, 0.1 - 1e-12, lambda f: (83, 90))]
CANADA = {
    "general": (
        [
            (0.1, 10, lambda f: (NO, 0.73 / f)),
            (1.1, 10, lambda f: (87 / f**0.5, NO)),
            (10, 20, lambda f: (27.46, 0.0728)),
            (20, 48, lambda f: (58.07 / f**0.25, 0.1540 / f**0.25)),
            (48, 300, lambda f: (22.06, 0.05852)),
            (300, 300, lambda f: (3.142 * f**0.3417, 0.008335 * f**0.3417)),
        ],
        [(0.003, 10, lambda f: (83, 90))],
    ),
    "occupational": (
        [
            (0.1, 10, lambda f: (NO, 1.6 / f)),
            (1.29, 10, lambda f: (193 / f**0.5, NO)),
            (10, 20, lambda f: (61.4, 0.163)),
            (20, 48, lambda f: (129.8 / f**0.25, 0.3444 / f**0.25)),
            (48, 100, lambda f: (49.33, 0.1309)),
            (100, 300, lambda f: (15.60 * f**0.25, 0.04138 * f**0.25)),
        ],
        [(0.003, 10, lambda f: (170, 180))],
    ),
}
WHOLE_BODY = {
    "general": ([(10, 30, lambda f: (300 / f**0.7, 2.2 / f)), (30, 300, lambda f: (27.7, 0.073))], []),
    "occupational": ([(10, 30, lambda f: (660 / f**0.7, 4.9 / f)), (30, 300, lambda f: (61, 0.16))], []),
}  # fmt: skip
LEVELS = {
    FCC: {
        "general": (
            [
                (0.1, 1.34, lambda f: (614, 1.63)),
                (1.34, 30, lambda f: (824 / f, 2.19 / f)),
                (30, 300, lambda f: (27.5, 0.073)),
            ],
            FCC_STIMULATION,
        ),
        "occupational": (
            [
                (0.1, 3, lambda f: (614, 1.63)),
                (3, 30, lambda f: (1842 / f, 4.89 / f)),
                (30, 300, lambda f: (61.4, 0.163)),
            ],
            FCC_STIMULATION,
        ),
    },
    ISED5: CANADA,
    ISED6: CANADA,
    EU: {
        "general": (
            [(0.1, 10, lambda f: (87 / f**0.5, 0.73 / f)), (10, 300, lambda f: (28, 0.073))],
            [(0.003, 10, lambda f: (87, 5))],
        ),
        "occupational": ([(10, 300, lambda f: (61, 0.2 / (0.4 * math.pi)))], []),
    },
    ICNIRP: WHOLE_BODY,
    ARPANSA: WHOLE_BODY,
}


def probed(mhz, e_v_m, h_a_m, cm=20):
    field = {"e_v_m": e_v_m, "h_a_m": h_a_m, "distance_cm": cm, "source": "Field report 7"}
    return row(mhz, measured_field=field)


def reached(rows, f, e, h):
    levels = [at(f) for low, high, at in rows if low <= f <= high]
    return max((max(e / e_level, h / h_level) for e_level, h_level in levels), default=None)


@pytest.mark.parametrize("population", ["general", "occupational"])
@pytest.mark.parametrize("rule", LEVELS)
def test_rows_and_edges(rule, population):
    heating, stimulation = LEVELS[rule][population]
    edges = {0.003, 0.1, 0.3, *(edge for each in heating for edge in each[:2])}
    points = [edge * step for edge in edges for step in (0.7, 1 - 1e-6, 1, 1 + 1e-6)]
    for f, e, h in ((f, *fields) for f in points for fields in ((50, 1e-9), (1e-9, 0.5))):
        found = first(probed(f, e, h), rules=[rule], population=population)
        heat, nerve = reached(heating, f, e, h), reached(stimulation, f, e, h)
        expected = (None, None, "inconclusive")
        if heat or nerve:
            verdict = "pass" if max(heat or 0, nerve or 0) <= 1 else "fail"
            expected = (approx((heat or 0) ** 2), approx(nerve), verdict)
        assert (found["ratio"], found["stimulation_ratio"], found["verdict"]) == expected, f


@pytest.mark.parametrize(
    ("rule", "span", "ratio", "stimulation"),
    [
        (FCC, [0.111, 0.205], (0.5 / 1.63) ** 2, None),
        (FCC, [0.087, 0.205], (0.5 / 1.63) ** 2, 4 / 83),
        (ISED6, [0.111, 0.205], (0.5 * 0.205 / 0.73) ** 2, 4 / 83),
        (ISED6, [6.78, 13.56], (0.5 / 0.0728) ** 2, 4 / 83),
        (EU, [0.02, 0.09], 0, 0.1),
        (SC6, 13.56, (0.5 * 13.56 / 2.19) ** 2, None),
        (FCC, [0.002, 0.05], None, None),
        (FCC, [200, 301], None, None),
        (ICNIRP, [6.78, 13.56], None, None),
    ],
)
def test_a_range_takes_its_worst_frequency_and_needs_levels_throughout(
    rule, span, ratio, stimulation
):
    found = first(probed(span, 4, 0.5), rules=[rule])
    assert (found["ratio"], found["stimulation_ratio"]) == (approx(ratio), approx(stimulation))


@pytest.mark.parametrize("rule", RULE_SETS)
def test_where_a_measured_field_decides(rule):
    def method(at_cm, separation_cm, **keys):
        given = probed(13.56, 1, 0.01, at_cm)
        return first(given, rules=[rule], distance_cm=separation_cm, **keys)["method"]

    assert method(20, 20) == method(5, 30) == "measured-field"
    assert method(20.1, 20) is method(20, 20, body_part="implant") is None
    decides_close_by = rule in (EU, ICNIRP, ICNIRP98, ARPANSA)
    assert method(19.9, 19.9) == ("measured-field" if decides_close_by else None)


def test_a_field_at_its_level_passes_and_takes_no_reflection():
    found = first(probed(0.2, 614, 1.63), reflection_factor=4)
    assert (found["ratio"], found["verdict"]) == (1, "pass")
    assert (found["eirp_mw"], found["min_distance_cm"], found["exemption"]) == (None, None, None)


COIL = probed(0.125, 5, 3)
HEAT = (3 * 0.125 / 0.73) ** 2
RADIO = row(900, eirp_mw=0.7 * 4.5 * 4 * math.pi * 0.2**2 * 1000)  # 0.7 of Europe's 4.5 W/m²


@pytest.mark.parametrize(
    ("radios", "total", "stimulation", "verdict"),
    [
        ([COIL, COIL], 2 * HEAT, 1.2, "fail"),
        ([COIL, probed(0.05, 5, 2)], HEAT, 1, "pass"),
        ([COIL, RADIO], HEAT + 0.7, 0.6, "pass"),  # the totals are never added
        ([COIL, RADIO, probed(0.5, 1, 0.73)], HEAT + 0.95, 0.746, "fail"),
        ([[COIL, probed(0.05, 5, 4)], probed(0.05, 5, 1.5)], HEAT, 1.1, "fail"),
        ([RADIO, probed(13.56, 14, 0.01)], 0.95, None, "pass"),
        (
            [COIL | {"evaluated": {EU: 0.1}, "evaluated_source": "R1"}, COIL],
            HEAT + 0.1,
            1.2,
            "fail",
        ),
    ],
)
def test_heating_and_stimulation_have_a_total_each(radios, total, stimulation, verdict):
    found = group(*radios, rules=[EU])
    assert (found["sum"], found["stimulation_sum"], found["verdict"]) == (approx(total), approx(stimulation), verdict)  # fmt: skip


@pytest.mark.parametrize(
    ("rule", "mhz", "warned"),
    [(FCC, 0.05, False), (ISED5, 0.125, False), (ISED6, 0.125, True), (ISED6, 13.56, False), (EU, 0.125, True), (EU, 13.56, False)],
)  # fmt: skip
def test_unchecked_levels_are_named(rule, mhz, warned):
    assert ("unchecked-rule-data" in codes(result(probed(mhz, 1, 0.01), rules=[rule]))) == warned


FIELD = COIL["measured_field"]


@pytest.mark.parametrize(
    ("change", "key"),
    [
        *(({key: 1}, key) for key in ("gain_dbi", "tolerance_db", "cable_loss_db", "duty_percent", "power_mw", "measured_dbm")),
        *(({"measured_field": {k: v for k, v in FIELD.items() if k != key}}, key) for key in FIELD),
        *(({"measured_field": FIELD | {key: value}}, key) for key, value in (("e_v_m", 0), ("h_a_m", -1), ("source", " "))),
    ],
)  # fmt: skip
def test_refusals(change, key):
    with pytest.raises(InputError) as refused:
        case(COIL | change)
    assert refused.value.problems[0].path[-1] == key


@pytest.mark.parametrize("population", ["general", "occupational"])
@pytest.mark.parametrize("rule", [RULE_SETS[ISED5], RULE_SETS[ISED6]], ids=["5", "6"])
def test_canada_s_fields_are_the_plane_wave_of_its_density(rule, population):
    """E and H were compared with no copy of the rule. This is what lets verdicts use them."""
    for f in [*range(11, 301), 10.001, 19.999, 47.999, 99.999]:
        e, h = rule.field_levels(population, f, f).heating
        s = rule.limit(population, f, f).w_m2
        assert (e * e / 377, 377 * h * h) == approx((s, s), rel=0.002), f
