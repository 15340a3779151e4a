"""Each exemption's published thresholds, its edges, and where it does not apply."""

import math

import pytest
from pytest import approx

from calculations.engine import evaluate
from calculations.engine.rules import RULE_SETS
from calculations.engine.rules.model import Source
from tests.cases import ARPANSA, EU, FCC, ICNIRP, ISED5, ISED6, SC6, V06, case, first, group, row

E = 1e-6


def check(rule, route, f, cm, conducted=1.0, eirp=1.0, population="general", part="body"):
    low, high = f if isinstance(f, list) else (f, f)
    [found] = [each for each in RULE_SETS[rule].routes if each.id == route]
    exemption = found.check(Source(low, high, cm, conducted, eirp, population, part))
    assert exemption is None or exemption.route == route
    return exemption


def threshold(*args, **keys):
    exemption = check(*args, **keys)
    return exemption and exemption.threshold_mw


# The FCC's published example thresholds, in mW at 5, 10, 15, 20 and 25 mm.
PTH = {
    300: (39, 65, 88, 110, 129),
    835: (9, 25, 44, 66, 90),
    2450: (3, 10, 22, 38, 59),
    5800: (1, 6, 14, 25, 40),
}


@pytest.mark.parametrize("f", PTH)
def test_published_pth(f):
    assert [round(threshold(FCC, "sar-based", f, mm / 10)) for mm in (5, 10, 15, 20, 25)] == list(
        PTH[f]
    )


@pytest.mark.parametrize(
    ("f", "cm", "expected"),
    [
        (300, 20, 612), (300 - E, 20, None), (6000, 40, 3060), (6000 + E, 20, None), (2450, 40 + E, None),
        (1499, 20.5, 3057.96), (1500, 30, 3060), (1501, 30, 3060), ([400, 2000], 20, 816), ([200, 400], 20, None),
        (2450, 0.1, 2.743834), (2450, 0.5, 2.743834), (1000, 2, 60),
    ],
)  # fmt: skip
def test_sar_based_edges(f, cm, expected):
    assert threshold(FCC, "sar-based", f, cm) == approx(expected)


def test_sar_based_says_when_it_uses_half_a_centimetre():
    assert "0.5 cm" in check(FCC, "sar-based", 2450, 0.4).note
    assert check(FCC, "sar-based", 2450, 0.5).note == ""


@pytest.mark.parametrize(
    ("f", "watts_at_1_m"),
    [
        (0.3, 1920), (1.34 - E, 1920), (1.34, 1920), (1.34 + E, 3450 / 1.340001**2), (30 - E, 3450 / 900),
        (30, 3.83), (30 + E, 3.83), (300 - E, 3.83), (300, 3.83), (300 + E, 3.84), (1500 - E, 19.2), (1500, 19.2),
        (1501, 19.2), (100e3, 19.2), ([10, 20], 3450 / 400), ([20, 450], 3.83), ([400, 900], 5.12),
    ],
)  # fmt: skip
def test_mpe_based_edges(f, watts_at_1_m):
    assert threshold(FCC, "mpe-based", f, 20_000) == approx(watts_at_1_m * 200**2 * 1000)


def test_mpe_based_needs_the_far_field_at_the_lowest_frequency():
    edge_cm = 29_979.2458 / 100 / (2 * math.pi)
    assert check(FCC, "mpe-based", [100, 900], edge_cm - E) is None
    assert check(FCC, "mpe-based", [100, 900], edge_cm, eirp=1640.59).compared_mw == approx(
        1000, rel=1e-5
    )


@pytest.mark.parametrize(
    ("rule", "route", "cm", "compared", "name"),
    [
        (FCC, "1-mw", 1, 2, "Conducted"), (FCC, "sar-based", 1, 6.095369, "ERP"), (FCC, "mpe-based", 10, 6.095369, "ERP"),
        (FCC, "kdb-v06", 1, 2, "Conducted, rounded"), (FCC, "kdb-v06", 6, 2, "Conducted"), (ISED5, "eirp", 20, 10, "EIRP"),
        (ISED5, "sar-table", 1, 10, "EIRP"), (ISED5, "1-mw", 1, 10, "EIRP"), (EU, "low-power", 1, 10, "EIRP"),
        (ARPANSA, "low-power", 1, 2, "Conducted"),
    ],
)  # fmt: skip
def test_which_power_each_route_compares(rule, route, cm, compared, name):
    found = check(rule, route, 6000, cm, conducted=2, eirp=10)
    assert (found.compared_mw, found.quantity, found.frequency_mhz) == (
        approx(compared),
        name,
        6000,
    )
    lossy, unknown = (check(rule, route, 6000, cm, conducted=mw, eirp=10) for mw in (30, None))
    if route in ("mpe-based", "eirp"):
        assert lossy == unknown == found
    elif rule == EU:  # an EIRP alone will do
        assert (lossy.compared_mw, unknown) == (30, found)
    else:
        assert (lossy.compared_mw, lossy.quantity[:9], unknown) == (30, "Conducted", None)


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [
        ({"power_mw": 1}, "exempt"),
        ({"power_mw": 1.0001}, "inconclusive"),
        ({"power_dbm": -1.3, "tolerance_db": 1.3}, "exempt"),
        ({"power_mw": 8, "duty_percent": 12.5}, "exempt"),
        ({"power_mw": 1.5, "cable_loss_db": 3}, "inconclusive"),  # taken before the cable
    ],
)
def test_one_milliwatt_holds_even_outside_the_table(keys, verdict):
    assert first(row(0.125, gain_dbi=0, **keys))["verdict"] == verdict


@pytest.mark.parametrize("rule", [ISED5, ISED6, EU, ARPANSA])
def test_no_other_exemption_holds_below_10_mhz(rule):
    found = first(row([9, 14], power_mw=0.001, gain_dbi=0), rules=[rule])
    assert (found["verdict"], found["exemption"]) == ("inconclusive", None)


@pytest.mark.parametrize("rule", [SC6, ICNIRP, EU, ARPANSA])
def test_an_implant_has_no_route(rule):
    assert (
        first(row(power_mw=0.001, gain_dbi=0), rules=[rule], body_part="implant")["exemption"]
        is None
    )


def test_the_fcc_s_procedures_never_mix():
    weak = row(power_mw=0.1, gain_dbi=0)
    assert first(weak, distance_cm=1, fcc_procedure=V06)["exemption"]["route"] == "kdb-v06"
    assert first(weak, distance_cm=1)["exemption"]["route"] == "sar-based"
    assert first(weak, body_part="implant", fcc_procedure=V06)["exemption"] is None
    assert first(weak, body_part="implant")["exemption"]["route"] == "1-mw"


@pytest.mark.parametrize(
    ("f", "mm", "mw", "part", "exempt"),
    [
        (1000, 5, 15, "body", True), (1000, 5, 15.49, "body", True), (1000, 5, 15.5, "body", False),
        (1000, 1, 15, "body", True), (1000, 5.4, 16, "body", False), (1000, 5.5, 18, "body", True),
        (1000, 50, 152, "body", True), (1000, 50, 153, "body", False), (1000, 50.1, 152, "body", False),
        (1000, 10, 75, "limb", True), (1000, 10, 76, "limb", False), ([1000, 4000], 10, 16, "body", False),
    ],
)  # fmt: skip
def test_v06_rounds_before_it_compares(f, mm, mw, part, exempt):
    found = check(FCC, "kdb-v06", f, mm / 10, mw, part=part)
    assert (found.exempt, found.fraction <= 1, found.share is not None) == (exempt,) * 3


def test_v06_shows_its_test_value():
    found = check(FCC, "kdb-v06", 2450, 0.5, 10)
    assert found.note == "(10 mW / 5 mm)·√2.45 rounds to 3.1, where 3.0 is allowed."
    assert found.fraction == approx(3.1 / 3)


@pytest.mark.parametrize(
    ("f", "mm", "keys", "expected"),
    [
        (4000, 20, {}, 30), (1000, 80, {}, 350), (4000, 60, {}, 175), (4000, 60, {"part": "limb"}, 287.5),
        (1500, 60, {}, 150 / 1.5**0.5 + 100), (100, 10, {}, 30 / 0.1**0.5), (6000, 10, {}, 30 / 6**0.5),
        (100 - E, 10, {}, None), (6000 + E, 10, {}, None), (1000, 200, {}, None),
        (1000, 10, {"population": "occupational"}, None),
        ([100, 1400], 150, {}, min(150 / (f / 1000) ** 0.5 + f / 1.5 for f in range(100, 1400))),
    ],
)  # fmt: skip
def test_v06_thresholds(f, mm, keys, expected):
    assert threshold(FCC, "kdb-v06", f, mm / 10, **keys) == (
        expected and approx(expected, rel=2e-6)
    )


@pytest.mark.parametrize(
    ("cm", "part", "share"),
    [
        (1, "body", 1.2 / 7.5 / 1.6),
        (1, "limb", 1.2 / 18.75 / 4),
        (0.1, "body", 0.2),
        (6, "body", 0.25),
        (6, "limb", 0.25),
    ],
)
def test_v06_sums_estimated_sar(cm, part, share):
    each = row(4000, power_mw=6, gain_dbi=0)
    found = group(each, each, distance_cm=cm, body_part=part, fcc_procedure=V06)
    assert (found["sum"], found["verdict"]) == (approx(2 * share), "exempt")


@pytest.mark.parametrize("rule", [ISED5, ISED6])
@pytest.mark.parametrize(
    ("f", "watts"),
    [
        (20 - E, 1), (20, 4.49 / 20**0.5), (48 - E, 4.49 / 48**0.5), (48, 0.6), (300 - E, 0.6),
        (300, 0.0131 * 300**0.6834), (6000 - E, 0.0131 * 6000**0.6834), (6000, 5), (300e3, 5),
        ([21, 40], 4.49 / 40**0.5), ([15, 900], 0.6), ([400, 900], 0.0131 * 400**0.6834),
    ],
)  # fmt: skip
def test_canadian_eirp_edges(rule, f, watts):
    assert threshold(rule, "eirp", f, 20) == approx(watts * 1000)


def test_canadian_routes_part_at_20_cm():
    assert check(ISED6, "eirp", 2450, 20 - E) is None
    assert "at 20 cm" in check(ISED6, "eirp", 2450, 20).note
    assert check(ISED6, "eirp", 2450, 21).note == ""
    assert check(ISED6, "sar-table", 2450, 20) is check(ISED6, "1-mw", 7000, 20) is None
    assert check(ISED6, "eirp", 2450, 30, part="implant") is None


SAR_TABLES = {
    ISED5: """71 101 132 162 193 223 254 284 315 345 / 52 70 88 106 123 141 159 177 195 213 /
        17 30 42 55 67 80 92 105 117 130 / 7 10 18 34 60 99 153 225 316 431 /
        4 7 15 30 52 83 123 173 235 309 / 2 6 16 32 55 86 124 170 225 290 /
        1 6 15 27 41 56 71 85 97 106""",
    ISED6: """45 116 139 163 189 216 246 280 319 362 / 32 71 87 104 124 147 175 208 248 296 /
        21 32 41 54 72 96 129 172 228 298 / 6 10 18 33 57 92 138 194 257 323 /
        3 7 16 32 56 89 128 170 209 245 / 2 6 15 29 50 72 94 114 134 158 /
        1 5 13 23 32 41 54 74 102 128""",
}


@pytest.mark.parametrize("rule", SAR_TABLES)
def test_every_cell_of_the_sar_tables(rule):
    for f, line in zip(
        (300, 450, 835, 1900, 2450, 3500, 5800), SAR_TABLES[rule].split("/"), strict=True
    ):
        values = list(map(int, line.split()))
        for index, value in enumerate(values):
            cm, before = (index + 1) / 2, values[max(index - 1, 0)]
            on_edge = before if (rule, cm) == (ISED6, 5) else value
            found = [threshold(rule, "sar-table", f, cm + step) for step in (-E, 0, E)]
            assert found == [before, on_edge, value], (f, cm)


@pytest.mark.parametrize(
    ("f", "cm", "keys", "expected", "unchecked"),
    [
        (50, 0.5, {}, 71, False), (375, 0.5, {}, 61.5, True), (6000, 1, {}, 6, False), (2450, 0.5, {}, 4, False),
        ([500, 1500], 5, {}, 130, False), ([2000, 2175], 0.5, {}, 5.5, True),
        (2450, 0.5, {"part": "limb"}, 10, True), (2450, 0.5, {"population": "occupational"}, 20, True),
        (2450, 0.5, {"population": "occupational", "part": "limb"}, 20, True),
        (403, 30, {"population": "occupational", "part": "implant"}, 1, True),
    ],
)  # fmt: skip
def test_reading_the_sar_table(f, cm, keys, expected, unchecked):
    found = check(ISED5, "sar-table", f, cm, **keys)
    assert (found.threshold_mw, bool(found.unchecked)) == (approx(expected), unchecked)
    assert check(ISED6, "sar-table", f, cm, **keys).unchecked


def test_the_sar_table_s_end():
    assert check(ISED5, "sar-table", 5800, 1).note == ""
    assert "last row" in check(ISED5, "sar-table", [5700, 5801], 1).note
    assert check(ISED5, "sar-table", [5900, 6000 + E], 1) is None


@pytest.mark.parametrize(
    ("f", "expected"), [(6000 - E, None), (6000, 1), (30e3, 1), (30e3 + E, None)]
)
def test_canadian_milliwatt_edges(f, expected):
    assert threshold(ISED6, "1-mw", f, 1) == expected


def test_canadian_milliwatt_counts_a_tenth_and_only_if_exempt():
    uwb = row(8000, power_mw=0.5, gain_dbi=0)
    assert group(uwb, uwb, rules=[ISED6], distance_cm=1)["sum"] == approx(0.1)
    found = group(uwb, uwb | {"power_mw": 2}, rules=[ISED6], distance_cm=1)
    assert (found["sum"], found["verdict"]) == (None, "inconclusive")


@pytest.mark.parametrize(
    ("population", "part", "mw"),
    [
        ("general", "body", 20),
        ("general", "limb", 40),
        ("occupational", "body", 100),
        ("occupational", "limb", 200),
    ],
)
def test_european_low_power(population, part, mw):
    keys = {"rules": [EU], "distance_cm": 1, "population": population, "body_part": part}
    verdicts = [first(row(power_mw=p, gain_dbi=0), **keys)["verdict"] for p in (mw, mw + E)]
    assert verdicts == ["exempt", "inconclusive"]


@pytest.mark.parametrize(
    ("f", "public", "workers"),
    [
        (6000, 20, 100),
        (6000 + E, 8, 40),
        (30e3, 8, 40),
        (30e3 + E, 4, 20),
        ([5000, 7000], 8, 40),
        (300e3, 4, 20),
    ],
)
def test_australian_low_power(f, public, workers):
    found = [
        check(ARPANSA, "low-power", f, 1, population=each) for each in ("general", "occupational")
    ]
    assert [(each.threshold_mw, bool(each.unchecked)) for each in found] == [
        (public, True),
        (workers, False),
    ]


def test_the_reported_route_is_the_one_with_the_lowest_fraction():
    found = evaluate(case(row(power_mw=100, gain_dbi=0), distance_cm=39)).rules[0].configurations[0]
    assert (
        found.exemption.route == found.summed_exemption.route == "mpe-based"
    )  # 61/2920 < 100/3060
