"""Find the power density of a point source by the far-field formula."""

from .. import units
from ..case import Configuration
from ..finding import Finding
from ..results import Obstacle
from ..words import is_justification
from .subject import Subject

# Below 30 MHz and closer than this, the source is as likely a coil as an antenna.
REASON_FROM_CM = 100


def find(subject: Subject) -> Finding | None:
    if (found := by_formula(subject)) is None:
        return None
    ratio, by_pulse = found
    hindrances = obstacles(subject)
    # The near field cannot show a pass, but it is no excuse for a failure.
    is_mobile = subject.emission.distance_cm >= units.MOBILE_CM
    if hindrances and not (hindrances == ("near-field",) and is_mobile and ratio > 1):
        return None
    return Finding("far-field", ratio, by_pulse=by_pulse, unchecked=subject.unchecked_table)


def by_formula(subject: Subject) -> tuple[float, bool] | None:
    """Return the ratio, even where the formula does not apply, and whether a pulse sets it."""
    density, limit = subject.emission.density_w_m2, subject.limit
    return subject.with_pulses(density / limit.w_m2) if limit and density is not None else None


def obstacles(subject: Subject) -> tuple[Obstacle, ...]:
    """List the reasons why a far-field power density cannot decide this row."""
    emission = subject.emission
    found: list[Obstacle] = []
    if subject.limit is None:
        found.append("no-limit")
    if subject.case.body_part == "implant" or _is_too_close(subject):
        found.append("portable")
    if emission.source is None or (
        emission.is_near and not reason_holds(emission.configuration, emission.distance_cm)
    ):
        found.append("near-field")
    if not found and emission.eirp_mw is None:
        found.append("no-gain")
    return tuple(found)


def reason_could_hold(row: Configuration, distance_cm: float) -> bool:
    return row.range_mhz[0] >= units.LOOP_BELOW_MHZ or distance_cm >= REASON_FROM_CM


def reason_holds(row: Configuration, distance_cm: float) -> bool:
    return is_justification(row.near_field_reason) and reason_could_hold(row, distance_cm)


def _is_too_close(subject: Subject) -> bool:
    if subject.emission.distance_cm >= units.MOBILE_CM:
        return False
    rule, low_mhz = subject.rule, subject.emission.configuration.range_mhz[0]
    if low_mhz <= rule.portable_density_above_mhz:
        return True
    found = by_formula(subject)
    return bool(found and not rule.close_density_decides(low_mhz, found[0], subject.is_exempt))
