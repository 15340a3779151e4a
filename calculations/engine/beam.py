"""Calculate the density on the axis of a dish, by OET Bulletin 65 (97-01), equations 11 to 18."""

import math
from collections.abc import Iterable
from typing import Literal, NamedTuple

from . import units

Region = Literal["surface", "near field", "transition", "far field"]

DISH_FROM_DBI = 20  # an antenna with this much gain is likely to be one
USUAL_EFFICIENCY = 0.3  # dishes lie above this
# Below this, the diameter is too large for the gain, and would spread the power far too thin.
LEAST_EFFICIENCY = 0.1


def efficiency_of(gain_dbi: float, diameter_m: float, frequency_mhz: float) -> float:
    return units.from_db(gain_dbi - highest_gain_dbi(diameter_m, frequency_mhz))


def highest_gain_dbi(diameter_m: float, frequency_mhz: float) -> float:
    """Give the gain of a dish whose efficiency is 1."""
    return 2 * units.to_db(math.pi * diameter_m / units.wavelength_m(frequency_mhz))


class Beam(NamedTuple):
    """Describes one antenna at one frequency. With no diameter, it is a point source."""

    antenna: str  # "" for the row's own
    frequency_mhz: float
    power_w: float  # time-averaged, at the feed
    gain_dbi: float
    reflection_factor: float
    diameter_m: float = 0
    efficiency: float = 0

    @property
    def surface_w_m2(self) -> float:
        return self.reflection_factor * 4 * self.power_w / (math.pi * self.diameter_m**2 / 4)

    @property
    def near_field_w_m2(self) -> float:
        return self.efficiency * self.surface_w_m2

    @property
    def near_field_end_m(self) -> float:
        return self.diameter_m**2 / (4 * units.wavelength_m(self.frequency_mhz))

    @property
    def far_field_start_m(self) -> float:
        return 0.6 * self.diameter_m**2 / units.wavelength_m(self.frequency_mhz)

    @property
    def far_field_w_m2(self) -> float:
        return self._as_a_point_w_m2(self.far_field_start_m)

    def _as_a_point_w_m2(self, distance_m: float) -> float:
        eirp_mw = 1000 * self.power_w * units.from_db(self.gain_dbi)
        return units.density_w_m2(eirp_mw, 100 * distance_m, self.reflection_factor)

    def region_at(self, distance_m: float) -> Region:
        if self.diameter_m and units.settle(distance_m / self.diameter_m) < 1:
            return "surface"
        if distance_m >= self.far_field_start_m:
            return "far field"
        return "near field" if distance_m <= self.near_field_end_m else "transition"

    def on_axis_w_m2(self, distance_m: float) -> float:
        match self.region_at(distance_m):
            case "surface":
                return self.surface_w_m2
            case "near field":
                return self.near_field_w_m2
            case "transition":
                return self.near_field_w_m2 * self.near_field_end_m / distance_m
        return self._as_a_point_w_m2(distance_m)

    def highest_from_w_m2(self, distance_m: float) -> float:
        """Give the highest density from this distance on, since it can step up between regions."""
        edges = (each for each in (self.diameter_m, self.far_field_start_m) if each > distance_m)
        return max(map(self.on_axis_w_m2, (distance_m, *edges)))

    def as_dict(self) -> dict[str, float]:
        keys = (
            "efficiency", "surface_w_m2", "near_field_end_m", "near_field_w_m2",
            "far_field_start_m", "far_field_w_m2",
        )  # fmt: skip
        return {key: getattr(self, key) for key in keys}


def highest_w_m2(beams: Iterable[Beam], distance_cm: float) -> float:
    return max(each.highest_from_w_m2(distance_cm / 100) for each in beams)
