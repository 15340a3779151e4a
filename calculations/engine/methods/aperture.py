"""Find the power density on the axis of a dish, wherever that of a point source would apply."""

from ..finding import Finding
from . import far_field
from .subject import Subject


def find(subject: Subject) -> Finding | None:
    found = far_field.find(subject) if subject.emission.dish else None
    return found and found._replace(method="aperture")
