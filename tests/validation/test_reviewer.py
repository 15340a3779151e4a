"""Passes that a certification reviewer would refuse."""

import pytest

from calculations.engine import evaluate
from calculations.engine.remedies import remedies
from calculations.engine.separation import lapses_at_cm
from calculations.reports.use import use_of
from tests.cases import AT_LIMIT_MW, FCC, V06, case, codes, first, group, result, row


def sar(value, **limit):
    return {"evaluated_sar": {FCC: {"value_w_kg": value, **limit}}, "evaluated_source": "S1"}


def test_a_loop_does_not_pass_by_stepping_over_the_edge_of_the_near_field():
    # λ/2π is 175.9 cm. The far-field ratio is 0.35, but H on the axis may be 4.7 times its limit.
    gate = row(27.12, field_dbuv_m=130, field_distance_m=10)
    assert [first(gate, distance_cm=cm)["verdict"] for cm in (175, 177, 600)] == [
        "inconclusive",
        "inconclusive",
        "pass",
    ]
    assert first(gate | {"field_dbuv_m": 90}, distance_cm=177)["method"] == "far-field"


def test_a_reading_beside_the_coil_gives_no_estimate():
    assert first(row(13.56, field_dbuv_m=100, field_distance_m=0.02))["verdict"] == "inconclusive"


@pytest.mark.parametrize(
    ("rows", "cm", "bare", "safe"),
    [
        # 99.76 W against 3 W/m² needs 162.7 cm, and √0.05 of that at 5 %.
        ([row(450, power_mw=50_000, gain_dbi=3, duty_percent=5)], 100, 36.4, 162.7),
        ([row(450, power_mw=50_000, gain_dbi=3, duty_percent=5, duty_reason="TDMA frame")], 100, 36.4, 36.4),
        # 31.85 W and 7.96 W against 10 W/m²: 50.4 cm for one band, 56.3 cm for both.
        ([row(2437, power_mw=8000, gain_dbi=6), row(5200, power_mw=2000, gain_dbi=6)], 50, 50.4, 56.3),
    ],
)  # fmt: skip
def test_the_bystanders_distance_rests_on_nothing_undeclared(rows, cm, bare, safe):
    use = use_of(evaluate(case(rows, population="occupational", distance_cm=cm)))
    assert (use.bare_bystander_cm, use.bystander_cm) == (bare, safe)


@pytest.mark.parametrize(
    ("given", "keys"),
    [
        (row(2440, power_mw=1400, gain_dbi=12, duty_percent=10), {"distance_cm": 19, "fcc_procedure": V06}),
        (row(5800, power_mw=1000, gain_dbi=23, **sar(1.2)), {"distance_cm": 1}),
        (row(5800, power_mw=1000, gain_dbi=23, evaluated={FCC: 0.7}, evaluated_source="S"), {"distance_cm": 1}),
    ],
)  # fmt: skip
def test_or_more_is_not_said_over_a_doubt_at_20_cm(given, keys):
    found = evaluate(case(given, **keys))
    assert (found.states_compliance, lapses_at_cm(found)) == (True, 20)


def test_a_local_sar_does_not_excuse_a_mobile_failure():
    strong = row(900, power_mw=1e6, gain_dbi=10)
    found = result(strong | sar(0.5), distance_cm=100)
    assert (found["verdict"], "local-sar-only" in codes(found)) == ("fail", True)
    assert result(strong | sar(0.05, limit_w_kg=0.08), distance_cm=100)["verdict"] == "fail"


def test_gsm_slots_that_the_label_contradicts_are_asked_about():
    gsm = row(
        [824, 849],
        band="GSM 850",
        mode="GPRS 4 slots",
        power_mw=2000,
        gain_dbi=8,
        duty_percent=12.5,
    )
    assert [each["code"] for each in result(gsm)["questions"]] == ["duty-period"]


def test_a_placeholder_is_no_reason_at_any_frequency():
    assert (
        first(row(30, power_mw=500, gain_dbi=0, near_field_reason="n/a"))["verdict"]
        == "inconclusive"
    )


def test_a_local_sar_does_not_excuse_a_mobile_sum():
    each = row(eirp_mw=0.9 * AT_LIMIT_MW, **sar(0.16))
    found = group(each, each)
    assert (found["sum"], found["verdict"]) == (pytest.approx(1.8), "fail")


@pytest.mark.parametrize("w_kg", [0.16, 1.2])
def test_a_local_sar_does_not_excuse_a_mobile_duty_cycle(w_kg):
    found = result(row(eirp_mw=5 * AT_LIMIT_MW, duty_percent=10, **sar(w_kg)))
    assert [each["code"] for each in found["questions"]] == ["duty-period"]


@pytest.mark.parametrize(
    "measured", [sar(0.48), {"evaluated": {FCC: 0.3}, "evaluated_source": "S"}]
)
@pytest.mark.parametrize(("ratio", "lapses"), [(0.9, 20), (0.5, None)])
def test_or_more_is_not_said_over_a_sum_that_fails_at_20_cm(measured, ratio, lapses):
    each = row(eirp_mw=ratio * AT_LIMIT_MW, **measured)
    found = evaluate(case(each, each, distance_cm=1))
    assert (found.states_compliance, lapses_at_cm(found)) == (True, lapses)


def test_a_remedy_does_not_carry_a_portables_measurement_out_to_20_cm():
    # 199.5 W and 0.1 W against 1 mW/cm² need 126.04 cm.
    dish = row(5800, power_mw=1000, gain_dbi=23, evaluated={FCC: 0.3}, evaluated_source="S")
    found = remedies(evaluate(case(dish, row(power_mw=100, gain_dbi=0), distance_cm=1)))
    assert (found[0].kind, found[0].value) == ("distance", 126.1)
