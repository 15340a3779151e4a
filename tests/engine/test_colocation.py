import pytest
from pytest import approx

from calculations.engine import evaluate
from tests.cases import AT_LIMIT_MW, EU, FCC, ISED6, V06, case, group, result, row, together


def share(ratio, **keys):
    return row(eirp_mw=AT_LIMIT_MW * ratio, **keys)


def measured(ratio, rule=FCC):
    return row(eirp_mw=1, evaluated={rule: ratio}, evaluated_source="SAR-1")


def worn(fraction):
    """At 2 cm and 1 GHz, Pth is 60 mW."""
    return {"distance_cm": 2, "configurations": [row(1000, power_mw=60 * fraction, gain_dbi=0)]}


def nfc(mw):
    return row(13.56, power_mw=mw, gain_dbi=0)


def test_one_group_in_full():
    radios = [share(0.1, band="a"), share(0.2, band="b", mode="m")], share(0.44, band="c")
    assert group(*radios) == {
        "name": "A + B",
        "sum": approx(0.64),
        "stimulation_sum": None,
        "min_distance_cm": approx(16),
        "verdict": "pass",
        "worst": [
            {"radio": "A", "band": "b", "mode": "m", "share": approx(0.2)},
            {"radio": "B", "band": "c", "mode": "", "share": approx(0.44)},
        ],
    }
    assert result(*radios)["rules"][0]["min_distance_cm"] == approx(16)


@pytest.mark.parametrize(
    ("radios", "total", "verdict"),
    [
        ([share(0.7), share(0.3)], 1, "pass"),
        ([share(0.7), share(0.30001)], 1.00001, "fail"),
        ([measured(0), measured(0.5)], 0.5, "pass"),
        ([share(0.5), worn(0.5)], 1, "exempt"),
        ([share(1), worn(0.1)], 1.1, "inconclusive"),
        ([measured(0.5), worn(0.6)], 1.1, "inconclusive"),
        ([share(0.6), share(0.6), worn(0.1)], 1.2, "fail"),
        ([share(0.6), [share(0.6), nfc(5)]], 1.2, "fail"),
        ([share(0.1), [share(0.6), nfc(0.1)]], None, "inconclusive"),
        ([share(0.1), row(200e3, eirp_mw=1)], None, "inconclusive"),
    ],
)
def test_sums_and_verdicts(radios, total, verdict):
    found = group(*radios)
    assert (found["sum"], found["verdict"]) == (approx(total), verdict)


def test_a_member_with_no_term_shows_none():
    assert [each["share"] for each in group(share(1.5), worn(0.1))["worst"]] == [approx(1.5), None]
    found = group(share(0.1), [share(0.6, band="x"), row(200e3, eirp_mw=1, band="y")])
    assert (found["worst"][1]["band"], found["worst"][1]["share"], found["min_distance_cm"]) == (
        "y",
        None,
        None,
    )


@pytest.mark.parametrize(
    ("powers", "spacing", "verdict"),
    [
        ((0.5, 0.49), None, "exempt"),
        ((0.5, 0.5), None, "inconclusive"),
        ((0.7, 0.2, 0.1), None, "inconclusive"),
        ((1, 1), 2, "exempt"),
        ((1, 1), 1.99, "inconclusive"),
        ((0.1, 1.01), 5, "inconclusive"),
    ],
)
def test_the_fcc_s_milliwatt_rules(powers, spacing, verdict):
    groups = [together(*"ABC"[: len(powers)], antenna_spacing_cm=spacing)]
    assert group(*map(nfc, powers), simultaneous=groups)["verdict"] == verdict


def test_the_milliwatt_rules_need_every_row_s_power_and_their_procedure():
    assert group(nfc(0.1), [nfc(0.1), nfc(0.95)])["verdict"] == "inconclusive"
    assert group(nfc(0.1), [nfc(0.1), row(13.56, eirp_mw=0.1)])["verdict"] == "inconclusive"
    assert group(nfc(0.1), nfc(0.1), fcc_procedure=V06)["verdict"] == "inconclusive"
    found = evaluate(case(nfc(0.1009), nfc(0.25))).rules[0]
    assert "0.35 mW" in found.groups[0].exempt_because
    assert found.worst_ratio == approx(0.25)


def test_a_milliwatt_source_enters_the_sum_by_another_route():
    strong_antenna = {"distance_cm": 2, "configurations": [row(1000, power_mw=0.3, gain_dbi=22.15)]}
    found = result(strong_antenna, share(0.2))["rules"][0]
    assert found["configurations"][0]["exemption"]["route"] == "1-mw"
    assert found["groups"][0]["sum"] == approx(30 / 60 + 0.2)


def test_an_occupational_sum_of_exemptions_uses_general_limits():
    keys = {"population": "occupational"}
    assert group(share(0.5), share(0.5), **keys)["sum"] == approx(0.2)
    assert group(share(0.5), worn(0.1), **keys)["sum"] == approx(0.6)
    assert group(measured(0.1), worn(0.1), **keys)["sum"] == approx(0.6)
    assert group(measured(0.1, EU), worn(0.1), rules=[EU], **keys)["sum"] == approx(0.1 + 6 / 100)


def test_two_canadian_sources_exempt_alone_are_not_exempt_together():
    each = row(100, eirp_mw=400)
    found = result(each, each, rules=[ISED6])["rules"][0]
    assert [each["verdict"] for each in found["configurations"]] == ["exempt", "exempt"]
    assert (found["groups"][0]["sum"], found["verdict"]) == (approx(800 / 600), "inconclusive")


def test_the_dominant_radio_and_the_worst_ratio():
    groups = [together("B", "C"), together("B", "D", name="Named")]
    found = evaluate(
        case(share(0.6), share(0.3), share(0.1), share(0.4), simultaneous=groups, rules=[FCC, EU])
    )
    fcc = found.rules[0]
    assert (fcc.dominant.emission.radio, fcc.worst_ratio) == ("D", approx(0.7))
    assert found.worst_ratio == approx(0.7 * 10 * 377 / 61**2)
    assert [each.group.label for each in fcc.groups] == ["B + C", "Named"]
    alone = evaluate(case(share(0.6), share(0.3), share(0.1), simultaneous=groups[:1]))
    assert alone.rules[0].dominant.emission.radio == "A"
    assert evaluate(case(row(200e3, eirp_mw=1))).worst_ratio is None


def test_the_lower_of_two_routes_enters_the_sum():
    each = row(power_mw=30, gain_dbi=2.15)  # at 19 cm: Pth is 2776 mW, the ERP threshold 693 mW
    found = group(each, each, distance_cm=19)
    assert (found["sum"], found["verdict"]) == (approx(60 / 2775.53, rel=1e-4), "exempt")
    assert found["min_distance_cm"] == approx(20 * (2 * 49.2177 / AT_LIMIT_MW) ** 0.5, rel=1e-5)


def test_what_a_sum_rests_on():
    cases = [case(share(0.1), share(0.1)), case(worn(0.001), worn(0.001))]
    found = [evaluate(each).rules[0].groups[0] for each in cases]
    assert [(each.of_ratios, each.exempt_because) for each in found] == [(True, ""), (False, "")]


def test_the_near_field_does_not_excuse_a_group_with_reflection():
    each = row(150, eirp_mw=150)
    assert group(each, each, rules=[ISED6])["sum"] == approx(0.5)
    found = group(each, each, rules=[ISED6], reflection_factor=4)
    assert (found["sum"], found["verdict"]) == (approx(12000 / AT_LIMIT_MW / 1.291), "inconclusive")


def test_the_dominant_radio_is_in_the_worst_group():
    groups = [together("A", "B"), together("C", "D", "E")]
    found = evaluate(
        case(share(0.4), share(0.1), measured(0), share(0.3), share(0.35), simultaneous=groups)
    )
    assert found.rules[0].dominant.emission.radio == "E"
    undecided = row(200e3, eirp_mw=1)
    found = evaluate(case(undecided, worn(1.2), simultaneous=[]))
    assert found.rules[0].dominant.emission.radio == "B"
    assert found.worst_ratio == approx(1.2)
    assert evaluate(case(undecided, worn(1))).worst_ratio is None


def test_a_coil_s_bare_measured_ratio_enters_both_totals():
    field = {"e_v_m": 1, "h_a_m": 3, "distance_cm": 20, "source": "R"}
    other = row(0.125, eirp_dbm=-20, evaluated={"eu-62311": 0.5}, evaluated_source="R")
    found = group(row(0.125, measured_field=field), other, rules=["eu-62311"])
    assert (found["stimulation_sum"], found["verdict"]) == (approx(3 / 5 + 0.5), "fail")
