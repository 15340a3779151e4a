"""Find the figures at which an inconclusive row would be exempt."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from . import bounds, rounding, units
from .case import Case
from .exposure import routes_open_to
from .results import ConfigurationResult
from .rules.model import FCC_PROCEDURES, Route, RuleSet, Source

_HALVINGS = 40
_WORTH_NAMING = 2  # the other FCC procedure is named if it allows this many times the power
_MOST_LESS_DB = 10  # nobody gives up more power than this to save a test

Routes = tuple[Route, ...]


class MissingInput(NamedTuple):
    what: str
    bound: str  # such as "at −28.8 dBi or more"


def under_other_procedure(case: Case) -> Case:
    usual, older = FCC_PROCEDURES
    other = usual if case.fcc_procedure == older else older
    return case.model_copy(update={"fcc_procedure": other})


def missing_input(case: Case, rule: RuleSet, result: ConfigurationResult) -> MissingInput | None:
    """Find the gain, or the power into a coil, that a radiated power lacks for an exemption."""
    emission, row = result.emission, result.emission.configuration
    if emission.power.conducted_mw is not None or row.measured_field or result.finding:
        return None
    is_coil = row.range_mhz[0] < units.LOOP_BELOW_MHZ
    population = rule.population_at(case.population, *row.range_mhz)
    powers = (None, emission.power.eirp_mw)
    source = Source(
        *row.range_mhz, emission.distance_cm, *powers, population, case.body_part, is_coil
    )

    def bound(most_mw: float) -> str:
        if is_coil:
            nominal_mw = most_mw / units.from_db(row.tolerance_db)
            return f"at {rounding.exact(rounding.significant_down(nominal_mw, 3))} mW or less"
        least_dbi = rounding.up(units.to_db(source.eirp_mw / most_mw), 1)
        return f"at {rounding.exact(least_dbi).replace('-', '−')} dBi or more"

    own_mw = _most_conducted_mw(routes_open_to(case, rule, result.limit), source)
    found = [bound(own_mw)] if 0 < own_mw < math.inf else []
    if rule.has_procedures:
        other = under_other_procedure(case)
        other_mw = _most_conducted_mw(routes_open_to(other, rule, result.limit), source)
        if own_mw * _WORTH_NAMING < other_mw < math.inf:
            found.append(f"{bound(other_mw)} under {FCC_PROCEDURES[other.fcc_procedure]}")
    what = "the power into the coil" if is_coil else "the antenna gain"
    return MissingInput(what, ", or ".join(found)) if found else None


def exempting_changes(case: Case, rule: RuleSet, result: ConfigurationResult) -> list[str]:
    """List the least changes of power and of separation that would each make a row exempt."""
    source = result.emission.source
    if source is None or result.finding or result.exemption is None:
        return []
    population = rule.population_at(case.population, source.low_mhz, source.high_mhz)
    routes = routes_open_to(case, rule, result.limit)
    return list(_changes(routes, source._replace(population=population)))


@lru_cache(maxsize=1024)
def _changes(routes: Routes, source: Source) -> tuple[str, ...]:
    def with_less(db: float) -> Source:
        factor, conducted_mw = units.from_db(-db), source.conducted_mw
        conducted_mw = conducted_mw and conducted_mw * factor
        return source._replace(conducted_mw=conducted_mw, eirp_mw=source.eirp_mw * factor)

    def at(cm: float) -> Source:
        return source._replace(distance_cm=cm)

    found = []
    if less_db := _least_tenth(routes, with_less, 0, _MOST_LESS_DB):
        found.append(f"with {rounding.exact(less_db)} dB less power")
    if cm := _least_tenth(routes, at, source.distance_cm, units.MOBILE_CM - 0.1):
        found.append(f"at a separation of {rounding.exact(cm)} cm")
    return tuple(found)


def _least_tenth(
    routes: Routes, changed: Callable[[float], Source], low: float, high: float
) -> float | None:
    """Find the least value, in tenths, at which the changed source is exempt."""
    fails, holds = int(low * 10), round(high * 10)
    if fails >= holds or not _is_exempt(routes, changed(holds / 10)):
        return None
    while holds - fails > 1:
        middle = (fails + holds) // 2
        if _is_exempt(routes, changed(middle / 10)):
            holds = middle
        else:
            fails = middle
    return holds / 10


@lru_cache(maxsize=1024)
def _most_conducted_mw(routes: Routes, source: Source) -> float:
    """Find the highest conducted power that is exempt; 0 if none is."""

    def is_exempt(mw: float) -> bool:
        eirp_mw = mw if source.is_coil else source.eirp_mw
        return _is_exempt(routes, source._replace(conducted_mw=mw, eirp_mw=eirp_mw))

    holds, fails = bounds.POWER_MW
    if not is_exempt(holds):
        return 0
    if is_exempt(fails):
        return math.inf
    for _ in range(_HALVINGS):
        middle = (holds * fails) ** 0.5
        holds, fails = (middle, fails) if is_exempt(middle) else (holds, middle)
    # A threshold of exactly 1 mW should read as 1, and not as 0.999.
    rounded = float(f"{holds:.6g}")
    return rounded if is_exempt(rounded) else holds


def _is_exempt(routes: Routes, source: Source) -> bool:
    checks = (check for route in routes for check in (route.check, route.relief) if check)
    return any(found.exempt for check in checks if (found := check(source)))
