import pytest

from calculations.engine import evaluate, parse_case
from calculations.engine.questions import topic_of
from tests.cases import (
    ARPANSA,
    AT_LIMIT_MW,
    EU,
    FCC,
    ICNIRP,
    ISED5,
    ISED6,
    SC6,
    V06,
    case,
    row,
    together,
)

DUTY, TURNS, APART = "duty-period", "taking-turns", "not-together"
ALONE = {"simultaneous": []}


def on(ratio, duty=100, mhz=1900, **keys):
    """`ratio` is the FCC's while the row is on."""
    return row(mhz, eirp_mw=AT_LIMIT_MW * ratio, duty_percent=duty, **keys)


def wifi(*ratios, duty=100):
    bands = {"2.4 GHz": 2437, "5.2 GHz": 5200, "6 GHz": 6500}
    return [on(r, duty, bands[band], band=band) for r, band in zip(ratios, bands, strict=False)]


def worn(mw, duty=100, mhz=1000):
    """At 2 cm and 1 GHz, Pth is 60 mW."""
    return {"distance_cm": 2, "configurations": [row(mhz, power_mw=mw, gain_dbi=0, duty_percent=duty)]}  # fmt: skip


def asked(*radios, **keys):
    found = evaluate(case(*radios, **keys))
    assert found.verdict.complies
    return found.questions


LTE = [on(0.6, band="a"), on(0.2, band="b")]
CROSSED = [together(("A", "a"), ("B", "b")), together(("A", "b"), ("B", "a"))]
MILLIWATT = row(13.56, power_mw=0.95, gain_dbi=0)


@pytest.mark.parametrize(("radios", "keys", "expected"), [
    ([on(1.01, 50)], {}, [DUTY]),
    ([on(1, 50)], {}, []),
    ([on(0.6, 50), on(0.5)], {}, [DUTY]),
    ([on(0.6, 50), on(0.5, 50)], {}, [DUTY, DUTY]),
    ([on(0.5, 50), on(0.5, 50)], {}, []),
    ([on(0.6, 50)], {"rules": [FCC, ISED6]}, [DUTY]),
    ([worn(61, 1)], {}, [DUTY]),
    ([worn(59, 1)], {}, []),
    ([on(5, 10, evaluated={FCC: 0.5}, evaluated_source="R1")], {}, []),
    # Taking turns
    ([on(1.2, 50), on(1.2, 50)], ALONE, [DUTY, DUTY, TURNS]),
    ([[on(1.2, 25)] * 4], {}, [DUTY, TURNS]),
    ([[on(1.2, 25)] * 3], {}, [DUTY]),
    ([on(0.9, 80), on(0.9, 80)], ALONE, []),  # their times cannot add up to 160 %
    ([on(1.2, 40), on(1.2, 40)], {}, [DUTY, DUTY]),
    ([[on(6, 10), on(0.5)]], {}, [DUTY, TURNS]),  # 0.6 + 0.9 × 0.5
    ([[on(6, 10), on(0.44)]], {}, [DUTY]),
    ([worn(80, 50), worn(80, 50)], ALONE, [DUTY, DUTY, TURNS]),
    # Only the weaker row's duty cycle keeps these turns at 0.65.
    ([on(6, 10), on(0.5, 10)], ALONE, [DUTY, DUTY]),
    # An exempt group's fractions add up to 1.9, which is no allowance for the others.
    ([on(1.2, 50), on(1.2, 50), MILLIWATT, MILLIWATT], {"simultaneous": [together("C", "D", antenna_spacing_cm=2)]}, [DUTY, DUTY, TURNS]),
    ([row(9400, eirp_mw=AT_LIMIT_MW * 600, duty_percent=0.001)] * 2, ALONE | {"rules": [EU]}, [DUTY, DUTY]),
    # Not together
    ([wifi(0.6, 0.5)], {}, [APART]),
    ([wifi(0.6, 0.5)], ALONE, [APART]),
    ([wifi(0.5, 0.5)], {}, []),
    ([wifi(0.4, 0.4, 0.4)], {}, [APART]),
    ([wifi(0.4, 0.4), on(0.3)], {}, [APART]),
    ([wifi(0.4, 0.4), on(0.3)], ALONE, []),
    ([wifi(0.4, 0.4)], {"simultaneous": [together(("A", "2.4 GHz"), ("A", "5.2 GHz"))]}, []),
    ([[on(0.6, mhz=5200), on(0.6, mhz=5800)]], {}, []),
    ([[on(0.6, mhz=2440, band="Bluetooth"), on(0.6, mhz=5800)]], {}, [APART]),
    ([LTE, LTE], {"simultaneous": CROSSED}, [APART]),
    ([LTE, [on(0.4, band="a"), on(0.2, band="b")]], {"simultaneous": CROSSED}, []),
    ([on(0.4)] * 3, {"simultaneous": [together("A", "B"), together("B", "C")]}, [APART]),
    ([on(0.6)] * 2, ALONE, []),
    # Neither the duty cycle nor the pairing alone could hide a failure, but the two can.
    ([wifi(0.8, 0.8, duty=50)], {}, [APART]),
    ([wifi(0.5, 0.5, duty=50)], {}, []),
    ([on(0.4, 50)] * 3, {"simultaneous": [together("A", "B")]}, [APART]),
    ([wifi(0.6, 0.6, duty=20)], {"rules": [FCC, ISED6]}, [DUTY]),
])  # fmt: skip
def test_what_is_asked(radios, keys, expected):
    assert sorted(each.code for each in asked(*radios, **keys)) == expected


@pytest.mark.parametrize(
    ("band", "mode", "mhz", "duty", "expected"),
    [
        ("GSM 850", "GPRS", [824, 849], 12.5, []),
        ("GSM 1900", "", [1850, 1910], 25, []),
        ("PCS 1900", "EDGE", 1880, 50, []),
        ("GSM 1900", "", 1880, 10, [DUTY, TURNS]),
        ("PCS 1900", "WCDMA", 1880, 25, [DUTY, TURNS]),
        ("LTE Band 2", "Band edge", 1880, 25, [DUTY, TURNS]),
        ("GSM", "", 2450, 25, [DUTY, TURNS]),
    ],
)
def test_only_whole_gsm_slots_go_unasked(band, mode, mhz, duty, expected):
    rows = [on(50 / duty, duty, mhz, band=band, mode=mode)] * 3
    assert sorted(each.code for each in asked(rows)) == expected


@pytest.mark.parametrize(
    ("rules", "mhz", "keys", "minutes"),
    [
        ([FCC], 2450, {}, "30"),
        ([FCC], 2450, {"population": "occupational"}, "6"),
        ([FCC], 5800, {"population": "occupational"}, "30"),
        *(([FCC, rule], 2450, {}, "6") for rule in (ISED6, ISED5, SC6, EU, ICNIRP, ARPANSA)),
        ([FCC], 60_000, {}, "30"),
        ([ICNIRP], 60_000, {}, "6"),
        ([ISED6], 60_000, {}, "1.13"),  # 616000 / 60000^1.2 = 1.137
        ([ISED6], [57_000, 64_000], {}, "1.05"),
        ([ISED6, EU], 60_000, {}, "0.923"),  # 68 / 60^1.05
    ],
)
def test_the_period_is_the_shortest_of_the_rule_sets(rules, mhz, keys, minutes):
    [question] = asked(on(10, 1, mhz), rules=rules, **keys)
    assert f"every period of {minutes} minutes" in question.declaration


@pytest.mark.parametrize(
    ("radios", "code", "total", "other_way"),
    [
        ([on(1.5, 50)], DUTY, "1.500", "correct the duty cycle"),
        ([[on(6, 10), on(0.5)]], TURNS, "1.050", "sum them"),
        ([wifi(0.6, 0.5)], APART, "1.100", "sum them"),
        ([wifi(0.8, 0.7, duty=50)], APART, "1.500", "worst duty cycles"),
    ],
)
def test_a_question_gives_the_total_and_the_other_way_out(radios, code, total, other_way):
    [question] = (each for each in asked(*radios) if each.code == code)
    assert all(words in question.message for words in (total, other_way, question.declaration))


def test_the_group_that_is_offered_shows_the_sum():
    [question] = asked(wifi(0.6, 0.5))
    groups = [each.as_dict() for each in question.groups]
    assert evaluate(case(wifi(0.6, 0.5), simultaneous=groups)).worst_ratio == pytest.approx(1.1)


def test_a_product_that_does_not_comply_is_asked_nothing():
    assert evaluate(case(on(3, 50), wifi(0.6, 0.5))).questions == ()


def test_nothing_goes_unasked_on_unchecked_data_that_the_report_does_not_name():
    assert [each.code for each in asked(worn(100, 50), body_part="limb")] == [DUTY]
    assert asked(worn(120, 75), body_part="limb") == ()
    assert asked(worn(30, 50), worn(30, 50), fcc_procedure=V06) == ()


@pytest.mark.parametrize(
    ("ground", "answered"),
    [
        *((text, False) for text in ("", " \n", "n/a", "N.A.", "Not applicable", "-", "__", "TBD", "yes")),
        *((text, True) for text in ("TDMA", "No mode sends for longer.", "时分多址")),
    ],
)  # fmt: skip
def test_only_a_ground_is_an_answer_and_it_changes_no_verdict(ground, answered):
    before = evaluate(case(on(1.5, 50)))
    key = before.questions[0].key
    after = evaluate(case(on(1.5, 50), answers={key: ground}))
    [entry] = after.as_dict()["questions"]
    assert entry == {"key": key, "code": DUTY, "message": before.questions[0].message, "answered": answered}  # fmt: skip
    assert (after.rules, after.states_compliance) == (before.rules, answered)


BURST, SECOND, WIFI = on(1.5, 50), on(1.4, 50, mode="m"), wifi(0.6, 0.5)


def key(code, *radios, **keys):
    return next(each.key for each in asked(*radios, **keys) if each.code == code)


@pytest.mark.parametrize(("code", "radios", "keys", "lapses"), [
    *((DUTY, [[BURST | change, SECOND]], {}, True) for change in (
        {"duty_percent": 51}, {"eirp_mw": 7000}, {"tolerance_db": 0.1}, {"frequency_mhz": 1901},
    )),
    (DUTY, [[BURST, SECOND]], {"rules": [FCC, EU]}, True),  # another period is declared
    (DUTY, [[BURST | {"duty_reason": "TDD", "duty_percent": 50.0}, SECOND]], {}, False),
    (DUTY, [[BURST, SECOND]], {"product": {"name": "Other"}, "report": {"paper": "a4"}, "distance_cm": 21}, False),
    (DUTY, [[BURST, SECOND], on(0.01)], {}, False),
    (DUTY, [[SECOND, BURST]], {}, False),
    (TURNS, [[SECOND, BURST]], {}, False),
    (TURNS, [[BURST | {"duty_percent": 51}, SECOND]], {}, True),
    (TURNS, [[BURST, SECOND], on(0.01)], {}, True),  # it speaks of every other row
    (APART, [wifi(0.6, 0.51)], {}, True),
    (APART, [wifi(0.6, 0.5, 0.1)], {}, True),
    (APART, [WIFI[::-1]], {}, False),
    (APART, [WIFI, on(0.01)], {}, False),
])  # fmt: skip
def test_a_key_lapses_with_what_was_declared(code, radios, keys, lapses):
    before, after = (
        key(code, WIFI if code == APART else [BURST, SECOND]),
        key(code, *radios, **keys),
    )
    assert (before != after, topic_of(before)) == (lapses, topic_of(after))


def test_a_key_survives_saving_and_a_lapsed_answer_does_not_count():
    answered = case(BURST, answers={key(DUTY, BURST): "TDD"})
    assert evaluate(parse_case(answered.as_dict())).states_compliance
    assert not evaluate(case(on(1.6, 50), answers=answered.answers)).states_compliance


def test_many_radios_share_one_question():
    [question] = asked(*[on(2, 1)] * 11, **ALONE)
    assert (question.code, len(question.rows)) == (DUTY, 11)
