import pytest
from pytest import approx

from calculations.engine import InputError, evaluate
from calculations.engine.case import Module
from calculations.engine.reading import parse
from tests.cases import EU, FCC, ISED6, case, first, group, row

LIMB, WORK = {"body_part": "limb"}, {"population": "occupational"}


def sar(value, rule=FCC, mhz=2450, **limit):
    results = {rule: {"value_w_kg": value, **limit}}
    return row(mhz, power_mw=200, gain_dbi=0, evaluated_sar=results, evaluated_source="SAR-1")


@pytest.mark.parametrize(
    ("given", "keys", "limit", "verdict"),
    [
        (sar(1.6), {}, 1.6, "pass"),
        (sar(1.61), {}, 1.6, "fail"),
        (sar(0), {}, 1.6, "pass"),
        (sar(2), LIMB, 4, "pass"),
        (sar(2), WORK, 8, "pass"),
        (sar(2), LIMB | WORK, 20, "pass"),
        (sar(2, mhz=5800), WORK, 1.6, "fail"),
        (sar(2, limit_w_kg=1.6), LIMB, 1.6, "fail"),
        (sar(1.8, ISED6), {}, 1.6, "fail"),
        (sar(1.8, EU), {}, 2, "pass"),
        (sar(1.8, EU), WORK, 10, "pass"),
    ],
)
def test_a_sar_is_held_to_its_limit(given, keys, limit, verdict):
    [(rule, stated)] = given["evaluated_sar"].items()
    [found] = evaluate(case(given, rules=[rule], distance_cm=0.5, **keys)).rules[0].configurations
    value = stated["value_w_kg"]
    assert (found.method, found.ratio, found.verdict) == ("measured-ratio", approx(value / limit), verdict)  # fmt: skip
    assert found.finding.sar_w_kg == (value, limit)


def test_it_decides_for_its_own_rule_set_only():
    assert first(sar(0.1), rules=[ISED6], distance_cm=0.5)["verdict"] == "inconclusive"


def test_in_sums():
    found = group(sar(1.2), sar(0.8), distance_cm=0.5)
    assert (found["sum"], found["verdict"]) == (approx(1.25), "inconclusive")
    exempt = row(1000, power_mw=6, gain_dbi=0)  # a tenth of Pth; the sum takes general limits
    assert group(sar(0.8), exempt, distance_cm=2, **WORK)["sum"] == approx(0.6)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (sar(1) | {"evaluated_source": " "}, "evaluated_source: name the report"),
        (sar(1) | {"evaluated": {FCC: 0.5}}, "not both"),
        (sar(-1), "value_w_kg: must be at least 0"),
        (sar(1, limit_w_kg=0), "limit_w_kg: must be at least"),
        (sar(1, limit_w_kg=4), "is 1.6 W/kg"),
        (sar(1, "fcc"), "unknown rule set"),
        (sar(1, mhz=[5925, 6425]), "only within 0.1–6000 MHz"),
        (sar(1, mhz=0.09), "only within 0.1–6000 MHz"),
        (sar(1, ISED6, 6.78), "only within 10–6000 MHz"),
    ],
)
def test_refusals(given, words):
    with pytest.raises(InputError, match=words):
        case(given)


def test_a_library_module_holds_none():
    with pytest.raises(InputError, match="holds for one product"):
        parse(Module, {"model": "M", "configurations": [sar(1)]})
