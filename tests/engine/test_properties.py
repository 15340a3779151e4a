import itertools

from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from calculations.engine import evaluate, parse_case
from calculations.engine.remedies import remedies
from calculations.engine.rules import RULE_SETS
from tests.cases import case, first, result, row

rules = st.sampled_from(list(RULE_SETS)).map(lambda rule: [rule])
far_rows = st.builds(
    row,
    st.floats(300, 90_000),
    power_dbm=st.floats(-10, 40),
    gain_dbi=st.floats(-5, 15),
    duty_percent=st.floats(1, 100),
)
any_rows = st.builds(
    row,
    st.floats(0, 5.5).map(lambda e: 10**e),
    power_dbm=st.floats(-10, 45),
    gain_dbi=st.floats(-5, 15),
)
distances = st.floats(20, 2000)


@given(far_rows, rules, distances, st.floats(0, 20), st.floats(1, 10))
def test_more_power_or_less_distance_never_improves_a_ratio(given_row, rule, cm, more_db, farther):
    base = first(given_row, rules=rule, distance_cm=cm * farther)["ratio"]
    stronger = given_row | {"power_dbm": given_row["power_dbm"] + more_db}
    assert first(stronger, rules=rule, distance_cm=cm * farther)["ratio"] >= base
    assert first(given_row, rules=rule, distance_cm=cm)["ratio"] >= base


@given(st.lists(any_rows, min_size=1, max_size=3), rules, st.floats(0.1, 100), st.floats(0, 20))
def test_more_power_never_turns_a_refusal_into_compliance(rows, rule, cm, more_db):
    stronger = [each | {"power_dbm": each["power_dbm"] + more_db} for each in rows]
    before, after = (evaluate(case(*each, rules=rule, distance_cm=cm)) for each in (rows, stronger))
    assert before.verdict.complies or not after.verdict.complies


@given(st.lists(far_rows, min_size=1, max_size=3), rules)
def test_the_ratio_at_the_compliance_distance_is_one(rows, rule):
    rows = [*rows, row(eirp_mw=20_000)]  # so that the distance is past 20 cm
    distance_cm = result(*rows, rules=rule)["rules"][0]["min_distance_cm"]
    found = result(*rows, rules=rule, distance_cm=distance_cm)
    assert (found["rules"][0]["groups"][0]["sum"], found["verdict"]) == (approx(1), "pass")
    alone_cm = first(rows[-1], rules=rule)["min_distance_cm"]
    assert first(rows[-1], rules=rule, distance_cm=alone_cm)["ratio"] == approx(1)


@given(st.lists(st.lists(far_rows, min_size=1, max_size=3), min_size=2, max_size=4), rules)
def test_a_group_s_sum_is_the_worst_of_all_combinations(radios, rule):
    ratios = [[first(each, rules=rule)["ratio"] for each in radio] for radio in radios]
    worst = max(map(sum, itertools.product(*ratios)))
    assert result(*radios, rules=rule)["rules"][0]["groups"][0]["sum"] == approx(worst)


@given(
    st.lists(st.lists(any_rows, min_size=1, max_size=2), min_size=1, max_size=3),
    rules,
    st.floats(0.5, 100),
)
def test_every_remedy_that_is_offered_works(radios, rule, cm):
    for remedy in remedies(evaluate(case(*radios, rules=rule, distance_cm=cm))):
        assert evaluate(parse_case(remedy.case.as_dict())).verdict.complies
