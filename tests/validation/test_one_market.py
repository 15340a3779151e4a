"""One market's report takes no more on trust than a product sold only there."""

from calculations.engine import evaluate
from calculations.engine.markets import for_market
from calculations.engine.whole_exemption import is_exempt_as_a_whole
from calculations.reports.use import use_of
from tests.cases import EU, FCC, case, row, together


def without_its_group(each, **keys):
    abroad = row(power_mw=1, gain_dbi=0, not_in=["us"])
    given = case(each, each, abroad, rules=[FCC, EU], simultaneous=[together("A", "C")], **keys)
    return for_market(evaluate(given), "us")


def test_a_group_that_is_left_out_does_not_make_the_other_radios_exempt():
    # Together they have 4000 mW, where 3060 are exempt.
    found = without_its_group(row(power_mw=2000, gain_dbi=0))
    assert (found.states_compliance, is_exempt_as_a_whole(found, found.rules[0])) == (True, False)


def test_a_group_that_is_left_out_does_not_bring_bystanders_closer():
    # Against 1 mW/cm², 30 W need 48.86 cm and 60 W need 69.10 cm.
    use = use_of(without_its_group(row(eirp_mw=30_000), population="occupational", distance_cm=40))
    assert (use.bare_bystander_cm, use.bystander_cm) == (48.9, 69.1)
