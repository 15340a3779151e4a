"""The workbook recomputes an exemption from the powers that its route says it compares."""

import pytest

from calculations.engine import units
from calculations.engine.rules import RULE_SETS
from calculations.engine.rules.model import Source

ROUTES = {f"{rule.id}/{route.id}": route for rule in RULE_SETS.values() for route in rule.routes}


@pytest.mark.parametrize("route", ROUTES.values(), ids=ROUTES)
@pytest.mark.parametrize(("conducted_mw", "eirp_mw"), [(8, 2), (2, 8)])
def test_a_route_compares_the_greatest_of_the_powers_that_it_names(route, conducted_mw, eirp_mw):
    powers = {"Conducted": conducted_mw, "EIRP": eirp_mw, "ERP": units.erp_mw(eirp_mw)}
    sources = (
        Source(mhz, mhz, cm, conducted_mw, eirp_mw, "general", "body")
        for mhz in (2450, 24_000)
        for cm in (1, 30)
    )
    compared = {found.compared_mw for source in sources if (found := route.check(source))}
    assert compared == {max(powers[name] for name in route.compares)}
