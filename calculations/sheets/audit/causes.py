"""The usual mistakes, each as what it does to the power or the limit."""

from collections.abc import Iterator

from ...engine import units
from ...engine.rules import RULE_SETS
from ...engine.rules.model import POPULATIONS
from ..headings import RADIATED
from .figures import Figures


def mistaken_factors(figures: Figures, role: str) -> Iterator[tuple[str, float]]:
    power, row = figures.power, figures.row
    if (gain := power.gain_dbi) and not row.configuration.radiated and role != "test_value":
        yield "gain-omitted", units.from_db(-gain)
        yield "gain-as-voltage-ratio", units.from_db(-gain / 2)
        if gain > 0:
            yield "gain-dbi-as-numeric", gain / units.from_db(gain)
    for level_dbm in (power.stated_dbm, *row.lower_powers_dbm):
        if level_dbm < power.tune_up_dbm:
            yield "tolerance-omitted", units.from_db(level_dbm - power.tune_up_dbm)
    if role != "test_value":
        yield "erp-as-eirp", 1 / units.erp_mw(1) if role.endswith("erp") else units.erp_mw(1)
    if role in ("density", "ratio", "min_distance"):
        yield from (("distance-not-squared", figures.basis.distance_cm / cm) for cm in (1, 100))
    yield from (("unit-factor-10", 10.0**exponent) for exponent in (1, -1, 2, -2, 3, -3, 4, -4))
    if power.tune_up_dbm > 0 and role not in RADIATED:
        yield "dbm-as-mw", power.tune_up_dbm / units.from_db(power.tune_up_dbm)


def mistaken_limits(figures: Figures) -> Iterator[tuple[str, float]]:
    """In W/m²."""
    (low, high), own, population = figures.span, figures.rule, figures.population
    other = next(each for each in POPULATIONS if each != population)
    limits = [("wrong-population", own.limit(other, low, high))]
    limits.append(("wrong-limit", own.limit(population, high, high)))
    limits += [("wrong-limit", rule.limit(population, low, high)) for rule in RULE_SETS.values()]
    yield from ((cause, limit.w_m2) for cause, limit in limits if limit)
    if figures.limit:
        yield from (("unit-factor-10", figures.limit.w_m2 * factor) for factor in (10, 0.1))
    table = own.tables[population]
    flat = (row.s for row in table.rows if isinstance(row.s, int | float))
    yield from (("wrong-limit", each * table.unit.w_m2) for each in flat)
