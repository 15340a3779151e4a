"""One product, with other rows in each market."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from calculations.engine import InputError, evaluate, parse_case
from calculations.engine.gains import largest_gains
from calculations.engine.markets import for_market, left_out
from calculations.engine.remedies import remedies
from tests.cases import (
    ARPANSA,
    AT_LIMIT_MW,
    EU,
    FCC,
    ISED6,
    case,
    codes,
    example,
    result,
    row,
    together,
)
from tests.reading import Read

LORA = [
    row([902, 928], band="ISM 915 MHz", eirp_dbm=29, not_in=["eu"]),
    row([863, 870], band="SRD 868 MHz", eirp_dbm=19, not_in=["us", "ca"]),
]
WIFI = [
    row([2412, 2462], band="2.4 GHz", eirp_dbm=30, not_in=["eu"]),
    row([2412, 2472], band="2.4 GHz", eirp_dbm=20, not_in=["us", "ca"]),
]
RULES = {"us": FCC, "ca": ISED6, "eu": EU}


def test_each_market_sums_its_own_rows_and_a_later_one_takes_all():
    found = result(LORA, WIFI, rules=[FCC, EU, ARPANSA])["rules"]
    sums = [
        (794.33 / 0.60133 + 1000) / AT_LIMIT_MW,
        (79.433 / (1.375**2 * 863 / 3770) + 100 / (61**2 / 3770)) / AT_LIMIT_MW,
        (794.33 / 0.451 + 1000) / AT_LIMIT_MW,
    ]
    assert [each["groups"][0]["sum"] for each in found] == approx(sums, rel=4e-3)
    skipped = found[0]["configurations"][1]
    assert (skipped["verdict"], skipped["band"]) == ("excluded", "SRD 868 MHz")
    labels = {"radio", "band", "mode", "frequency_mhz", "verdict"}
    assert {value for key, value in skipped.items() if key not in labels} == {None}


@pytest.mark.parametrize(
    ("not_in", "words"), [(["eu"], "left out of Europe"), (["europe"], "“europe”")]
)
def test_refusals(not_in, words):
    with pytest.raises(InputError, match=words):
        case(row(eirp_mw=1, not_in=not_in), rules=[FCC, EU])
    with pytest.raises(InputError, match="no rule set for “eu”"):
        for_market(evaluate(example()), "eu")


rows = st.builds(
    row,
    st.sampled_from([13.56, 868, [902, 928], [2412, 2462], [5180, 5240]]),
    band=st.sampled_from("ab"),
    power_dbm=st.floats(-5, 34),
    gain_dbi=st.floats(-2, 4),
    duty_percent=st.sampled_from([100, 100, 40]),
    not_in=st.lists(st.sampled_from(list(RULES)), max_size=2, unique=True),
)


@given(st.lists(st.lists(rows, min_size=1, max_size=3), min_size=1, max_size=3), st.sampled_from(list(RULES)), st.sampled_from([0.5, 20, 40]), st.booleans())  # fmt: skip
def test_a_market_s_result_is_that_of_the_product_without_the_other_rows(radios, market, cm, apart):
    named = [
        {"name": f"R{i}", "configurations": each}
        for i, each in enumerate([[row(eirp_mw=1), *radios[0]], *radios[1:]])
    ]
    keys = {"distance_cm": cm, "simultaneous": [] if apart else None}
    whole = evaluate(case(*named, rules=RULES.values(), **keys))
    own = [
        radio | {"configurations": kept}
        for radio in named
        if (kept := [each | {"not_in": []} for each in radio["configurations"] if market not in each.get("not_in", ())])
    ]  # fmt: skip
    alone = evaluate(case(*own, rules=[RULES[market]], **keys))
    [expected], found = alone.rules, whole.rules[list(RULES).index(market)]
    for part in ("configurations", "groups"):
        assert [e.as_dict() for e in getattr(found, part)] == [
            e.as_dict() for e in getattr(expected, part)
        ]
    assert (found.verdict, found.min_distance_cm) == (expected.verdict, expected.min_distance_cm)
    assert largest_gains(found) == largest_gains(expected)
    narrowed = for_market(whole, market)
    assert narrowed.as_dict()["rules"] == alone.as_dict()["rules"]
    assert {q.code for q in narrowed.questions} <= {q.code for q in alone.questions}
    assert {q.code for q in alone.questions} - {q.code for q in narrowed.questions} <= {
        "not-together"
    }
    assert [r.value for r in remedies(narrowed)] == [r.value for r in remedies(alone)]


def test_one_answer_serves_the_whole_product_and_each_market():
    bursts = {"eirp_dbm": 38, "duty_percent": 10}
    given = case([LORA[0] | bursts, LORA[1] | bursts], rules=[FCC, EU])
    [question] = evaluate(given).questions
    answered = evaluate(parse_case(given.as_dict() | {"answers": {question.key: "Timer U4"}}))
    [own] = for_market(answered, "us").questions
    assert (own.key, own.ground, own.rows) == (question.key, "Timer U4", (0,))
    assert "868" not in own.declaration


def test_a_market_that_loses_its_groups_is_still_asked_about_the_pairs_left_out():
    strong = row(eirp_mw=3000)
    given = case(
        strong,
        strong,
        row(eirp_mw=1, not_in=["us"]),
        rules=[FCC, EU],
        simultaneous=[together("A", "C")],
    )
    assert [q.code for q in for_market(evaluate(given), "us").open_questions] == ["not-together"]


def test_a_remedy_touches_only_the_rows_of_the_market_that_fails():
    given = case([WIFI[0] | {"eirp_dbm": 38}, WIFI[1]], rules=[FCC, EU])
    [power] = [each for each in remedies(evaluate(given)) if each.kind == "power"]
    assert "A (2.4 GHz for US)" in power.sentence
    assert [each.eirp_dbm for each in power.case.radios[0].configurations] == [37, 20]


def test_a_foreign_band_gets_a_hint_and_still_counts():
    found = result(row([863, 870], band="LoRa", eirp_dbm=14))
    assert (codes(found), found["rules"][0]["configurations"][0]["verdict"]) == (
        {"foreign-band"},
        "pass",
    )
    assert "foreign-band" not in codes(result(LORA, WIFI, rules=[FCC, EU]))


def test_a_report_names_what_is_left_out_and_holds_no_row_of_a_market_that_it_lacks():
    both, us = (case(LORA, WIFI, rules=rules) for rules in ([FCC, EU], [FCC]))
    names = ["A, ISM 915 MHz (902–928 MHz)", "B, 2.4 GHz (2412–2462 MHz)"]
    assert left_out(both)["Europe"] == names
    assert ["Left out: Europe", "; ".join(names)] in Read(both).rows
    assert "863" not in Read(us).text


def test_canada_is_ised_but_in_a_section_s_headings():
    section, exhibit = (Read(example(report={"layout": each})) for each in ("section", "exhibit"))
    assert "11.2 IC Rules" in section.headings
    assert "2 ISED Rules" in exhibit.headings
    assert "IC " not in exhibit.text
