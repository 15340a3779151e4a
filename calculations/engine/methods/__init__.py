"""Each module here is one way to find a ratio. Its `find` returns None where it does not apply."""

from . import aperture, far_field, loop_estimate, measured_field, measured_ratio
from .subject import Subject

# Without a measured ratio, the first of these that applies decides.
FROM_THE_ROW = (measured_field.find, loop_estimate.find, aperture.find, far_field.find)

__all__ = [
    "FROM_THE_ROW",
    "Subject",
    "aperture",
    "far_field",
    "loop_estimate",
    "measured_field",
    "measured_ratio",
]
