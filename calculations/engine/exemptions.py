"""Choose the exemptions of a rule set that serve one configuration best."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from .rules.model import Exemption, Route, Source


class Exemptions(NamedTuple):
    alone: Exemption | None = None  # the route with the lowest fraction
    summed: Exemption | None = None  # the best of the routes that have a term in a sum
    relieved_alone: Exemption | None = None  # unchecked relief that exempts it
    relieved_summed: Exemption | None = None  # unchecked relief that gives a lower term


@lru_cache(maxsize=4096)  # an edit leaves most rows as they were
def exemptions_of(routes: tuple[Route, ...], source: Source) -> Exemptions:
    plain, relief = [], []
    for route in routes:
        if found := route.check(source):
            plain.append(found)
        if route.relief and (found := route.relief(source)):
            relief.append(found)
    alone, summed = _least_fraction(plain), _least_share(plain)
    if not relief:
        return Exemptions(alone, summed)
    relieved = _least_share(plain + relief)
    return Exemptions(
        alone,
        summed,
        _least_fraction(each for each in relief if each.exempt),
        None if relieved is summed else relieved,
    )


def _least_fraction(found: Iterable[Exemption]) -> Exemption | None:
    return min(found, key=lambda each: each.fraction, default=None)


def _least_share(found: Iterable[Exemption]) -> Exemption | None:
    summed = (each for each in found if each.share is not None)
    return min(summed, key=lambda each: each.share or 0, default=None)
