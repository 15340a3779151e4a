"""E and H as a probe measured them."""

from .. import units
from ..finding import Finding
from ..results import Obstacle
from .subject import Subject


def find(subject: Subject) -> Finding | None:
    field = subject.emission.configuration.measured_field
    if field is None or obstacles(subject) or (levels := subject.field_levels) is None:
        return None
    heating, stimulation = (each.reached_by(field.e_v_m, field.h_a_m) for each in levels)
    low = subject.rule.low_fields.get(subject.population)
    return Finding(
        "measured-field",
        units.settle((heating or 0.0) ** 2),
        None if stimulation is None else units.settle(stimulation),
        levels=levels,
        unchecked=low.unchecked if low and stimulation is not None else subject.unchecked_table,
    )


def obstacles(subject: Subject) -> tuple[Obstacle, ...]:
    """Why measured fields would not decide here, whether or not the row has any."""
    emission, field = subject.emission, subject.emission.configuration.measured_field
    found: list[Obstacle] = []
    if subject.field_levels is None:
        found.append("no-limit")
    if subject.case.body_part == "implant" or emission.distance_cm < subject.rule.fields_from_cm:
        found.append("portable")
    if field and field.distance_cm > emission.distance_cm:
        found.append("measured-too-far")
    return tuple(found)
