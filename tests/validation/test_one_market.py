"""One market's report takes no more on trust than a product sold only there."""

from calculations.engine import evaluate
from calculations.engine.markets import for_market
from calculations.engine.whole_exemption import is_exempt_as_a_whole
from calculations.reports.use import use_of
from tests.cases import AT_LIMIT_MW, EU, FCC, ISED6, case, row, together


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


def dual_band(ratio, *mhz, **keys):
    return [row(f, eirp_mw=ratio * AT_LIMIT_MW, duty_percent=50, **keys) for f in mhz]


def test_a_doubt_stays_when_the_market_that_asked_about_it_goes():
    # Both bands at 100 % reach 1.4 of the FCC's limit. Canada's questions cover that.
    given = case(dual_band(0.7, 2437, 5200), rules=[FCC, ISED6])
    whole = evaluate(given)
    [asked] = for_market(whole, "us").questions
    assert asked.key in {each.key for each in whole.questions}
    answered = given.model_copy(update={"answers": {asked.key: "One synthesiser serves both."}})
    assert for_market(evaluate(answered), "us").states_compliance


def test_another_markets_question_stays_out_where_nothing_rests_on_it():
    # Both bands at 100 % reach 0.9 of the FCC's limit, and 1.3 of Canada's.
    whole = evaluate(case(dual_band(0.45, 2437, 5200), rules=[FCC, ISED6]))
    assert (whole.states_compliance, for_market(whole, "us").states_compliance) == (False, True)


def test_a_declaration_about_other_markets_rows_does_not_cover_these():
    # Europe asks about 2.4 and 5 GHz. In the US, 5 and 6 GHz reach 1.4 at 100 %.
    europe = [row(f, eirp_mw=0.6 * AT_LIMIT_MW, not_in=["us"]) for f in (2437, 5200)]
    whole = evaluate(case(europe + dual_band(0.7, 5200, 6500, not_in=["eu"]), rules=[FCC, EU]))
    [asked] = whole.questions
    assert "2.4 GHz, 5 GHz and 6 GHz" in asked.declaration
    assert not for_market(whole, "us").states_compliance
