"""Every row of every table, inside it, on each edge and to both sides of each edge.

The expected limits, in W/m², are written out here a second time from the rules.
"""

import math

import pytest

from calculations.engine.rules import RULE_SETS
from calculations.engine.rules.limits import f_over, over_f, printed, times_f, value_at
from tests.cases import ARPANSA, EU, FCC, ICNIRP, ICNIRP98, ISED5, ISED6, SC6, first, row


def fields(e, h):
    return min(e * e / 377, 377 * h * h)


def flux(e, microtesla):
    return fields(e, microtesla / (0.4 * math.pi))


CANADA = {
    "general": [
        (10, 20, lambda f: 2),
        (20, 48, lambda f: 8.944 / f**0.5),
        (48, 300, lambda f: 1.291),
        (300, 6000, lambda f: 0.02619 * f**0.6834),
        (6000, 15e3, lambda f: 10),
        (15e3, 150e3, lambda f: 10),
        (150e3, 300e3, lambda f: 6.67e-5 * f),
    ],
    "occupational": [
        (10, 20, lambda f: 10),
        (20, 48, lambda f: 44.72 / f**0.5),
        (48, 100, lambda f: 6.455),
        (100, 6000, lambda f: 0.6455 * f**0.5),
        (6000, 15e3, lambda f: 50),
        (15e3, 150e3, lambda f: 50),
        (150e3, 300e3, lambda f: 3.33e-4 * f),
    ],
}
WHOLE_BODY = {
    "general": [
        (10, 30, lambda f: fields(300 / f**0.7, 2.2 / f)),
        (30, 400, lambda f: 2),
        (400, 2000, lambda f: f / 200),
        (2000, 300e3, lambda f: 10),
    ],
    "occupational": [
        (10, 30, lambda f: fields(660 / f**0.7, 4.9 / f)),
        (30, 400, lambda f: 10),
        (400, 2000, lambda f: f / 40),
        (2000, 300e3, lambda f: 50),
    ],
}
TABLES = {
    FCC: {
        "general": [
            (0.3, 1.34, lambda f: 1000),
            (1.34, 30, lambda f: 1800 / f**2),
            (30, 300, lambda f: 2),
            (300, 1500, lambda f: f / 150),
            (1500, 100e3, lambda f: 10),
        ],
        "occupational": [
            (0.3, 3, lambda f: 1000),
            (3, 30, lambda f: 9000 / f**2),
            (30, 300, lambda f: 10),
            (300, 1500, lambda f: f / 30),
            (1500, 100e3, lambda f: 50),
        ],
    },
    ISED5: CANADA,
    ISED6: CANADA,
    SC6: {
        "general": [
            (0.003, 1, lambda f: fields(280, 2.19)),
            (1, 10, lambda f: fields(280 / f, 2.19 / f)),
            (10, 30, lambda f: fields(28, 2.19 / f)),
            (30, 100, lambda f: fields(28, 0.073)),
            (100, 300, lambda f: 2 if f > 100 else fields(28, 0.073)),
            (300, 1500, lambda f: f / 150),
            (1500, 15e3, lambda f: 10),
            *CANADA["general"][-2:],
        ],
        "occupational": [
            (0.003, 1, lambda f: fields(600, 4.9)),
            (1, 10, lambda f: fields(600 / f, 4.9 / f)),
            (10, 30, lambda f: fields(60, 4.9 / f)),
            (30, 100, lambda f: fields(60, 0.163)),
            (100, 300, lambda f: 10),
            (300, 1500, lambda f: f / 30),
            (1500, 15e3, lambda f: 50),
            *CANADA["occupational"][-2:],
        ],
    },
    EU: {
        "general": [
            (10, 400, lambda f: 2),
            (400, 2000, lambda f: f / 200),
            (2000, 300e3, lambda f: 61**2 / 377),
        ],
        "occupational": [
            (10, 400, lambda f: flux(61, 0.2)),
            (400, 2000, lambda f: flux(3 * f**0.5, 0.01 * f**0.5)),
            (2000, 6000, lambda f: flux(140, 0.45)),
            (6000, 300e3, lambda f: 50),
        ],
    },
    ICNIRP: WHOLE_BODY,
    ICNIRP98: {
        "general": [
            (10, 400, lambda f: 2),
            (400, 2000, lambda f: f / 200),
            (2000, 300e3, lambda f: 10),
        ],
        "occupational": [
            (10, 400, lambda f: 10),
            (400, 2000, lambda f: f / 40),
            (2000, 300e3, lambda f: 50),
        ],
    },
    ARPANSA: WHOLE_BODY,
}


def limit(rule, population, frequency):
    return first(row(frequency, eirp_mw=1), rules=[rule], population=population)["limit_w_m2"]


def test_every_rule_set_is_covered():
    assert TABLES.keys() == RULE_SETS.keys()


@pytest.mark.parametrize("population", ["general", "occupational"])
@pytest.mark.parametrize("rule", TABLES)
def test_rows_and_edges(rule, population):
    rows = TABLES[rule][population]
    for low, high, _ in rows:
        edges = [edge * step for edge in (low, high) for step in (1 - 1e-6, 1, 1 + 1e-6)]
        for f in [*edges, math.sqrt(low * high)]:
            expected = min((s(f) for a, b, s in rows if a <= f <= b), default=None)
            assert limit(rule, population, f) == (
                expected and pytest.approx(expected, rel=1e-12)
            ), f


@pytest.mark.parametrize(
    ("span", "expected"),
    [
        ([5, 10], 18),
        ([400, 900], 400 / 150),
        ([0.2, 5], None),
        ([90e3, 110e3], None),
        ([1, 2000], 2),
    ],
)
def test_a_range_takes_its_lowest_limit(span, expected):
    assert limit(FCC, "general", span) == pytest.approx(expected)


@pytest.mark.parametrize("rule", RULE_SETS.values(), ids=RULE_SETS)
def test_printed_fields_agree_with_their_density(rule):
    """E and H are mostly only printed. As plane waves they must come close to S."""
    for table in rule.tables.values():
        for each in (r for r in table.rows if r.s and r.e and r.h):
            f = math.sqrt(each.low_mhz * each.high_mhz)
            s = value_at(each.s, f) * table.unit.w_m2
            assert value_at(each.e, f) ** 2 / 377 == pytest.approx(s, rel=0.05)
            assert 377 * value_at(each.h, f) ** 2 == pytest.approx(s, rel=0.04)


@pytest.mark.parametrize(
    ("build", "arguments", "text", "at_4_mhz"),
    [
        (f_over, [1500], "f/1500", 4 / 1500),
        (over_f, [824], "824/f", 206),
        (over_f, [616_000, 0.5], "616,000/f^{0.5}", 308_000),
        (times_f, [6.67e-5], "6.67×10^{−5}·f", 26.68e-5),
        (times_f, [0.001, 2], "0.001·f^{2}", 0.016),
        (times_f, [10_000], "10,000·f", 40_000),
        (times_f, [1842], "1842·f", 7368),
    ],
)
def test_an_entry_prints_as_it_calculates(build, arguments, text, at_4_mhz):
    entry = build(*arguments)
    assert (printed(entry), value_at(entry, 4)) == (text, pytest.approx(at_4_mhz))


def test_plain_entries_print_as_the_rule_has_them():
    assert [printed(each) for each in (None, "6 †", 1.0, 5)] == ["–", "6 †", "1.0", "5"]
