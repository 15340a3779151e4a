"""A credit lowers one row's result on trust. Each can give the row as it would be without it."""

import math
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .. import bands, units
from ..case import Antenna, Configuration
from ..results import Emission, QuestionCode
from .doubt import GSM_SLOT_PERCENT, takes_duty_credit

EXTRAPOLATED_FROM_M = 10
USUAL_READING_M = 3
_DB_A_DECADE = 40  # 47 CFR §15.31(f)(2)
_CORRELATED_WORDS = re.compile(
    r"(?<![a-z])(non?[ -]?|without )?"
    r"(beam.?(?:form|steer)|(?:[ei]?tx)?bf(?![a-z])|cdd|cyclic (?:delay|shift))"
)

Antennas = Sequence[Antenna]


class Credit(NamedTuple):
    code: QuestionCode
    supposing: str  # opens the question
    # This is given the row's emission and its radio's antennas, and returns None if the row takes
    # no such credit.
    without: Callable[[Emission, Antennas], Configuration | None]


def _at_full_duty(emission: Emission, antennas: Antennas) -> Configuration | None:
    row = emission.configuration
    if row.push_to_talk or not takes_duty_credit(row):
        return None
    return row.model_copy(update={"duty_percent": 100})


def _in_all_slots(emission: Emission, antennas: Antennas) -> Configuration | None:
    row = emission.configuration
    if row.duty_percent == 100 or row.push_to_talk or takes_duty_credit(row):
        return None
    duty = bands.class_slots(emission.label) * GSM_SLOT_PERCENT
    return row.model_copy(update={"duty_percent": duty}) if duty > row.duty_percent else None


def _with_highest_antenna(emission: Emission, antennas: Antennas) -> Configuration | None:
    row = emission.configuration
    if not (antennas and row.radiated) or row.measured_field:
        return None
    gains = ((each.gain_dbi(*row.range_mhz), each.cable_loss_db) for each in antennas)
    if not (net := [gain - loss for gain, loss in gains if gain is not None]):
        return None
    more_db = max(net) - (min(net) if row.gain_dbi is None else row.gain_dbi)
    if more_db <= 0:
        return None
    raised = {
        key: getattr(row, key) + more_db
        for key in ("tolerance_db", "measured_dbm", "gain_dbi")
        if getattr(row, key) is not None
    }
    return row.model_copy(update=raised)


def _correlated(emission: Emission, antennas: Antennas) -> Configuration | None:
    row = emission.configuration
    if not row.chains or row.correlated:
        return None
    named = _CORRELATED_WORDS.findall(emission.label.lower())
    if all(negation for negation, _ in named):
        return None
    return row.model_copy(update={"correlated": True})


def _scaled_to_tune_up(emission: Emission, antennas: Antennas) -> Configuration | None:
    row = emission.configuration
    if not row.evaluated_rules or row.measured_dbm is None:
        return None
    factor = units.settle(units.from_db(emission.power.tune_up_dbm - row.measured_dbm))
    if factor <= 1:
        return None
    sars = {
        rule: sar.model_copy(update={"value_w_kg": sar.value_w_kg * factor})
        for rule, sar in row.evaluated_sar.items()
    }
    ratios = {rule: ratio * factor for rule, ratio in row.evaluated.items()}
    return row.model_copy(update={"evaluated_sar": sars, "evaluated": ratios})


def _read_at_3_m(emission: Emission, antennas: Antennas) -> Configuration | None:
    row = emission.configuration
    if row.field_dbuv_m is None or row.range_mhz[0] >= units.LOOP_BELOW_MHZ:
        return None
    if (at_m := row.field_distance_m or 0) < EXTRAPOLATED_FROM_M:
        return None
    level = row.field_dbuv_m + _DB_A_DECADE * math.log10(at_m / USUAL_READING_M)
    return row.model_copy(update={"field_dbuv_m": level, "field_distance_m": USUAL_READING_M})


DUTY_CYCLE = Credit("duty-period", "At 100 % duty", _at_full_duty)
# The duty cycle is not among these, since it also bears on how rows can take turns.
CREDITS = (
    Credit("duty-period", "With all the slots of its multislot class in use", _in_all_slots),
    Credit(
        "eirp-antenna",
        "If the radiated power rose with the highest listed antenna",
        _with_highest_antenna,
    ),
    Credit("uncorrelated", "With the chains correlated, as their label suggests", _correlated),
    Credit(
        "sar-scaled",
        "With the SAR scaled from the measured power to the tune-up maximum",
        _scaled_to_tune_up,
    ),
    Credit(
        "extrapolated",
        f"If the reading was extrapolated from {USUAL_READING_M} m at {_DB_A_DECADE} dB a decade",
        _read_at_3_m,
    ),
)
