"""Format each quantity as a report prints it."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from ..engine import rounding, units
from ..engine.case import Configuration
from ..engine.results import ConfigurationResult
from ..engine.rules.limits import DensityUnit, value_at
from ..engine.rules.model import Exemption

NONE = "–"


class Numbers(NamedTuple):
    digits: int | None = None  # significant digits; None for the usual decimals

    def ratio(self, value: float | None) -> str:
        return NONE if value is None else rounding.ratio(value, self.digits)

    def amount(self, value: float | None) -> str:
        """Format a value in W, mW or V/m."""
        return NONE if value is None else rounding.shown(value, 2, self.digits)

    def field(self, value: float | None) -> str:
        """Format V/m or A/m near a coil, where a fixed number of decimals would not do."""
        return NONE if value is None else rounding.shown(value, 0, self.digits or 3)

    def density(self, w_m2: float, unit: DensityUnit) -> str:
        return rounding.shown(w_m2 / unit.w_m2, unit.places, self.digits)

    def against(self, value: float, limit: float, places: int = 2) -> tuple[str, str]:
        """Format a value and its limit, with enough digits to show it if the limit is exceeded."""
        needed = rounding.places_for(value, places, self.digits, limit)
        usual = rounding.places_for(limit, places, self.digits)
        limit_places = max(needed, usual) if value > limit else usual
        return rounding.fixed(value, needed), rounding.fixed(limit, limit_places)

    def density_and_limit(self, result: ConfigurationResult, unit: DensityUnit) -> tuple[str, str]:
        density = result.emission.density_w_m2
        if result.limit is None or density is None or result.calculated is None:
            return NONE, NONE
        return self.against(density / unit.w_m2, result.limit.w_m2 / unit.w_m2, unit.places)

    def field_and_limit(self, result: ConfigurationResult) -> tuple[str, str]:
        field, limit = result.emission.e_field_v_m, result.limit
        if field is None or limit is None or limit.row.e is None:
            return self.amount(field), NONE
        return self.against(field, value_at(limit.row.e, limit.frequency_mhz))

    def power_and_threshold(self, exemption: Exemption) -> tuple[str, str]:
        return self.against(exemption.compared_mw, exemption.threshold_mw)


def decibels(value: float | None) -> str:
    return NONE if value is None else rounding.decibels(value)


def needed_cm(value: float | None) -> str:
    return NONE if value is None else rounding.distance(value)


def metres(distance_cm: float) -> str:
    return rounding.exact(distance_cm / 100, 2)


def consecutive(numbers: Iterable[int]) -> list[list[int]]:
    """Split numbers into consecutive runs, so that 1, 2, 3, 6 gives [1, 2, 3] and [6]."""
    runs = groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    return [[number for _, number in run] for _, run in runs]


def frequency(configuration: Configuration) -> str:
    return rounding.span(*configuration.range_mhz)


def margin(ratio: float | None) -> str:
    """Format the margin to the limit in dB, which is negative above the limit."""
    return f"{rounding.allowed_gain(-units.to_db(ratio))} dB" if ratio else NONE
