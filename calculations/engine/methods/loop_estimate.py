"""Bound a loop's magnetic field from its emissions test. This is physics, and not from a rule."""

import math

from .. import units
from ..case import Configuration
from ..finding import Finding, Loop
from ..rules.model import NERVE_STIMULATION_MHZ
from . import far_field
from .subject import Subject

RANGE_MHZ = (NERVE_STIMULATION_MHZ, units.LOOP_BELOW_MHZ)
READING_FROM_M = 1  # closer than this, a coil does not look like a point
_STEPS = 64


def in_range(row: Configuration) -> bool:
    return RANGE_MHZ[0] <= row.range_mhz[0] and row.range_mhz[1] <= RANGE_MHZ[1]


def find(subject: Subject) -> Finding | None:
    found = estimate(subject)
    if found is None or subject.emission.is_near:
        return found
    # Beyond λ/2π the far-field formula takes over, unless it would pass a row whose estimate is
    # above 1.
    formula = far_field.find(subject)
    return found if found.ratio > 1 and formula and formula.ratio <= 1 else None


def estimate(subject: Subject) -> Finding | None:
    """Estimate the field at the separation, on either side of λ/2π."""
    emission, row = subject.emission, subject.emission.configuration
    if row.field_dbuv_m is None or row.field_distance_m is None or not in_range(row):
        return None
    if subject.case.is_portable(emission.distance_cm) or row.field_distance_m < READING_FROM_M:
        return None
    above_stated_db = emission.power.tune_up_dbm - emission.power.stated_dbm
    field_v_m = units.field_v_m(row.field_dbuv_m + above_stated_db)
    loops = []
    for f in _frequencies(subject, row.field_distance_m):
        levels = subject.rule.field_levels(subject.population, f, f)
        if levels is None or levels.heating.h_a_m is None:
            return None
        moment = units.loop_moment_a_m2(field_v_m, f, row.field_distance_m)
        h_a_m = units.loop_h_a_m(moment, f, emission.distance_cm)
        loops.append(Loop(f, field_v_m, moment, h_a_m, levels.heating.h_a_m))
    loop = max(loops, key=lambda each: each.h_a_m / each.level_a_m)
    factor = row.duty_percent / 100 * subject.case.reflection_factor
    ratio, by_pulse = subject.with_pulses((loop.h_a_m / loop.level_a_m) ** 2 * factor)
    return Finding(
        "loop-estimate",
        ratio,
        is_bound=True,
        by_pulse=by_pulse,
        loop=loop,
        unchecked=subject.unchecked_table,
    )


def _frequencies(subject: Subject, measured_at_m: float) -> list[float]:
    """List the frequencies to try, since the worst can lie inside the range.

    It can be at an edge of the limit table, or near the weakest coupling.
    """
    low, high = subject.emission.configuration.range_mhz
    weakest = units.near_field_cm(1) / (measured_at_m * 100) / math.sqrt(2)
    edges = (row.low_mhz for row in subject.rule.tables[subject.population].rows)
    steps = (low + (high - low) * step / _STEPS for step in range(_STEPS))
    return sorted({f for f in (*steps, high, weakest, *edges) if low <= f <= high})
