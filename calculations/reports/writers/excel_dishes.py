"""Write the formulas of a dish in the workbook: its density, and where that reaches the limit."""

from typing import NamedTuple

from ...engine import units
from ...engine.beam import LEAST_EFFICIENCY, Beam


class BeamCells(NamedTuple):
    """Holds a beam's quantities, each as a piece of a formula."""

    power_w: str  # at the feed, with any reflection
    gain: str  # as a factor
    diameter_m: str
    stated_efficiency: str
    wavelength_m: str

    @classmethod
    def of(cls, beam: Beam, power_w: str, gain: str, diameter: str, efficiency: str) -> "BeamCells":
        wavelength = f"{units.wavelength_m(beam.frequency_mhz):.12g}"
        return cls(power_w, gain, diameter, efficiency, wavelength)

    @property
    def _by_gain(self) -> str:
        return f"{self.gain}*({self.wavelength_m}/PI()/{self.diameter_m})^2"

    @property
    def _surface(self) -> str:
        return f"16*{self.power_w}/PI()/{self.diameter_m}^2"

    @property
    def _near_field(self) -> str:
        return f"{self.stated_efficiency or self._by_gain}*{self._surface}"

    @property
    def _near_field_end(self) -> str:
        return f"({self.diameter_m}^2/4/{self.wavelength_m})"

    @property
    def _far_field_start(self) -> str:
        return f"(0.6*{self.diameter_m}^2/{self.wavelength_m})"

    def density(self, distance_m: str) -> str:
        """Give the highest density from a distance on, in W/m²."""
        if not self.diameter_m:
            return f"{self.power_w}*{self.gain}/(4*PI()*{distance_m}^2)"
        start = f"MAX({distance_m},{self.diameter_m})"
        surface = f"IF(ROUND({distance_m}-{self.diameter_m},12)<0,{self._surface},0)"
        fresnel = f"{self._near_field}*MIN(1,{self._near_field_end}/{start})"
        far = f"{self.power_w}*{self.gain}/(4*PI()*MAX({start},{self._far_field_start})^2)"
        highest = f"MAX({surface},IF({start}<{self._far_field_start},{fresnel},0),{far})"
        return f"IF({self._by_gain}<{LEAST_EFFICIENCY},NA(),{highest})"

    def reach_m(self, limit: str) -> str:
        """Give the greatest distance at which the density exceeds a limit in W/m²."""
        far = f"SQRT({self.power_w}*{self.gain}/4/PI()/{limit})"
        if not self.diameter_m:
            return far
        transition = (
            f"MIN({self._far_field_start},{self._near_field}*{self._near_field_end}/{limit})"
        )
        return (
            f"MAX(IF({self._surface}>{limit},{self.diameter_m},0),"
            f"IF(AND({self._near_field}>{limit},{transition}>{self.diameter_m}),{transition},0),"
            f"IF({far}>MAX({self._far_field_start},{self.diameter_m}),{far},0))"
        )
