"""Lists the usual mistakes, each as what it does to the power or the limit."""

from collections.abc import Iterator

from ...engine import units
from ...engine.rules import RULE_SETS
from ...engine.rules.model import POPULATIONS, Population
from ..printed import Printed
from ..roles import RADIATED, ColumnRole
from .figures import Figures
from .result import CUT_OFF
from .row_results import AGAINST_LIMIT, RowResults


def cause_of(results: RowResults, printed: Printed) -> str:
    """Name the likely cause of a printed result that is not right."""
    kind, figures = results.kind(printed), results.figures
    if results.is_cut_off(printed):
        return CUT_OFF
    if kind == ColumnRole.E_LIMIT:
        other = Figures(results.row, figures.basis._replace(population=_other_population(figures)))
        return "wrong-population" if results.fits(printed, other.limits_v_m()) else "wrong-limit"
    if kind in (ColumnRole.THRESHOLD, ColumnRole.TEST_LIMIT):
        return "wrong-limit"
    if kind == ColumnRole.LIMIT:
        fitting = (c for c, limit in _mistaken_limits(figures) if results.fits(printed, [limit]))
        return next(fitting, "wrong-limit")
    if printed.digits < 2:  # too many mistakes give the same single digit
        return "unexplained"
    count = 2 if kind in (ColumnRole.EIRP, ColumnRole.ERP, ColumnRole.TEST_VALUE) else 1
    fits = [
        (cause, value)
        for cause, values in _guesses(results, kind)
        for value in values[:count]
        if results.fits(printed, [value])
    ]
    # The nearest wins; of several that round to the printed value, the first.
    fits.sort(key=lambda fit: max(printed.low - fit[1], fit[1] - printed.high, 0))
    return fits[0][0] if fits else "unexplained"


def _guesses(results: RowResults, kind: str) -> Iterator[tuple[str, list[float]]]:
    """Give each mistake with the values that it would lead to, the likeliest first."""
    limits = [p for p in results.having(ColumnRole.LIMIT) if p.value > 0 and kind in AGAINST_LIMIT]
    for each in limits:
        if not results.is_right(each):
            yield cause_of(results, each), results.right(kind, limit=each.value)
    for cause, factor in _mistaken_factors(results.figures, kind):
        yield cause, results.right(kind, factor)
    if kind in AGAINST_LIMIT and not limits:
        for cause, limit in _mistaken_limits(results.figures):
            yield cause, results.right(kind, limit=limit)


def _other_population(figures: Figures) -> Population:
    return next(each for each in POPULATIONS if each != figures.population)


def _mistaken_factors(figures: Figures, role: str) -> Iterator[tuple[str, float]]:
    power, row = figures.power, figures.row
    if (
        (gain := power.gain_dbi)
        and not row.configuration.radiated
        and role != ColumnRole.TEST_VALUE
    ):
        yield "gain-omitted", units.from_db(-gain)
        yield "gain-as-voltage-ratio", units.from_db(-gain / 2)
        if gain > 0:
            yield "gain-dbi-as-numeric", gain / units.from_db(gain)
    for level_dbm in (power.stated_dbm, *row.lower_powers_dbm):
        if level_dbm < power.tune_up_dbm:
            yield "tolerance-omitted", units.from_db(level_dbm - power.tune_up_dbm)
    if role != ColumnRole.TEST_VALUE:
        yield (
            "erp-as-eirp",
            1 / units.erp_mw(1)
            if role in (ColumnRole.ERP, ColumnRole.AVERAGED_ERP)
            else units.erp_mw(1),
        )
    if role in (ColumnRole.DENSITY, ColumnRole.RATIO, ColumnRole.MIN_DISTANCE):
        yield from (("distance-not-squared", figures.basis.distance_cm / cm) for cm in (1, 100))
    yield from (("unit-factor-10", 10.0**exponent) for exponent in (1, -1, 2, -2, 3, -3, 4, -4))
    if power.tune_up_dbm > 0 and role not in RADIATED:
        yield "dbm-as-mw", power.tune_up_dbm / units.from_db(power.tune_up_dbm)


def _mistaken_limits(figures: Figures) -> Iterator[tuple[str, float]]:
    """Give each mistake about the limit, with the limit in W/m² that it leads to."""
    (low, high), own, population = figures.span, figures.rule, figures.population
    limits = [("wrong-population", own.limit(_other_population(figures), low, high))]
    limits.append(("wrong-limit", own.limit(population, high, high)))
    limits += [("wrong-limit", rule.limit(population, low, high)) for rule in RULE_SETS.values()]
    yield from ((cause, limit.w_m2) for cause, limit in limits if limit)
    if figures.limit:
        yield from (("unit-factor-10", figures.limit.w_m2 * factor) for factor in (10, 0.1))
    table = own.tables[population]
    flat = (row.s for row in table.rows if isinstance(row.s, int | float))
    yield from (("wrong-limit", each * table.unit.w_m2) for each in flat)
