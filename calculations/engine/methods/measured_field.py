"""Compare E and H, as a probe measured them, with the rule set's levels."""

from .. import units
from ..finding import Finding
from ..results import Obstacle
from ..words import is_justification
from .subject import Subject


def find(subject: Subject) -> Finding | None:
    field = subject.emission.configuration.measured_field
    if field is None or obstacles(subject) or (levels := subject.field_levels) is None:
        return None
    heating, stimulation = (each.reached_by(field.e_v_m, field.h_a_m) for each in levels)
    low = subject.rule.low_fields.get(subject.population)
    close = subject.rule.close_fields
    is_close = subject.emission.distance_cm < subject.rule.fields_from_cm
    return Finding(
        "measured-field",
        units.settle((heating or 0.0) ** 2),
        None if stimulation is None else units.settle(stimulation),
        levels=levels,
        unchecked=low.unchecked if low and stimulation is not None else subject.unchecked_table,
        unchecked_use=close.data.title if close and is_close else "",
    )


def obstacles(subject: Subject) -> tuple[Obstacle, ...]:
    """List why measured fields would not decide here, whether or not the row has any."""
    emission, field = subject.emission, subject.emission.configuration.measured_field
    found: list[Obstacle] = []
    if subject.field_levels is None:
        found.append("no-limit")
    from_cm = subject.rule.fields_decide_from_cm(emission.configuration.range_mhz[1])
    if subject.case.body_part == "implant" or emission.distance_cm < from_cm:
        found.append("portable")
    if field and field.distance_cm > emission.distance_cm:
        found.append("measured-too-far")
    if field and not is_justification(field.source):
        found.append("no-source")
    return tuple(found)
