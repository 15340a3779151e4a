"""A finding is what one method gives for one configuration under one rule set."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from . import units
from .rules.fields import FieldLevels

Method = Literal[
    "far-field", "aperture", "loop-estimate", "measured-field", "measured-ratio", "exemption"
]
BY_DENSITY = ("far-field", "aperture")

_CM = (1e-12, 1e12)
_HALVINGS = 64


class Loop(NamedTuple):
    """Holds the steps of a loop estimate, at the worst frequency of its range."""

    frequency_mhz: float
    field_v_m: float  # the emissions reading, with tolerance
    moment_a_m2: float
    h_a_m: float  # at the separation
    level_a_m: float


class Finding(NamedTuple):
    method: Method
    ratio: float  # for heating; 0 at frequencies where only stimulation is limited
    stimulation_ratio: float | None = None
    is_bound: bool = False  # an upper bound: above 1 it is inconclusive, not a failure
    by_pulse: bool = False  # the limit on pulses decides, not the average
    loop: Loop | None = None
    levels: FieldLevels | None = None
    sar_w_kg: tuple[float, float] | None = None  # value and limit
    unchecked: str = ""  # the title of the unchecked data that it rests on
    unchecked_use: str = ""  # the title of an unchecked reading that lets this method decide

    def loop_ratio_at(self, distance_cm: float) -> float:
        """Return a loop estimate's ratio at another distance. Any other ratio stays as it is."""
        if (loop := self.loop) is None:
            return self.ratio
        h_a_m = units.loop_h_a_m(loop.moment_a_m2, loop.frequency_mhz, distance_cm)
        return self.ratio * (h_a_m / loop.h_a_m) ** 2


def distance_for_one_cm(ratio_at: Callable[[float], float]) -> float:
    """Find the distance at which a falling ratio reaches 1, erring on the side that complies."""
    near, far = _CM
    for _ in range(_HALVINGS):
        middle = (near * far) ** 0.5
        near, far = (middle, far) if ratio_at(middle) > 1 else (near, middle)
    return far
