"""What one method finds for one configuration under one rule set."""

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
    """The steps of a loop estimate, at the worst frequency of its range."""

    frequency_mhz: float
    field_v_m: float  # the emissions reading, with tolerance
    moment_a_m2: float
    h_a_m: float  # at the separation
    level_a_m: float


class Finding(NamedTuple):
    method: Method
    ratio: float  # for heating; 0 at frequencies where only stimulation is limited
    stimulation_ratio: float | None = None
    is_bound: bool = False  # above 1 it shows nothing, where others fail
    by_pulse: bool = False  # the limit on pulses decides, not the average
    loop: Loop | None = None
    levels: FieldLevels | None = None
    sar_w_kg: tuple[float, float] | None = None  # value and limit
    unchecked: str = ""  # the title of the unchecked data that it rests on
    unchecked_use: str = ""  # and of an unchecked reading that lets this method decide

    def loop_ratio_at(self, distance_cm: float) -> float:
        """Only a loop estimate follows the distance here."""
        if (loop := self.loop) is None:
            return self.ratio
        h_a_m = units.loop_h_a_m(loop.moment_a_m2, loop.frequency_mhz, distance_cm)
        return self.ratio * (h_a_m / loop.h_a_m) ** 2


def distance_for_one_cm(ratio_at: Callable[[float], float]) -> float:
    """Where a ratio that falls with distance is 1, from the side on which it complies."""
    near, far = _CM
    for _ in range(_HALVINGS):
        middle = (near * far) ** 0.5
        near, far = (middle, far) if ratio_at(middle) > 1 else (near, middle)
    return far
