"""Gives roles to the numbers inside a printed formula."""

import re

from ...engine import units
from ..roles import ColumnRole
from .amounts import DBI, DBM, GHZ, MM, MW, NO_UNIT, Amount, Unit
from .cues import EIRP, TEST_LIMITS
from .decibel_roles import role_of_decibels

# No radio transmits at these in GHz, so in the formula they are a root that was worked out.
_ROOTS_OF_2_4_GHZ = (1.54, 1.58)


def name_the_operands(result: Amount) -> None:
    """Give roles to the numbers in KDB 447498's two formulas, and in a sum of decibels."""
    if not (formula := result.formula):
        return
    pairs = zip(formula.operands, formula.exponents(), strict=True)
    entering = [(each, exponent) for each, exponent in pairs if each.shown != 1000]
    operands, shape = [each for each, _ in entering], [exponent for _, exponent in entering]
    if shape in ([1, -1, 0.5], [1, -1, 1]) and not result.unit.kind and operands[1].shown >= 1:
        result.role = ColumnRole.TEST_VALUE
        named = [
            (ColumnRole.POWER, MW),
            (ColumnRole.DISTANCE, MM),
            (ColumnRole.FREQUENCY if shape[2] == 0.5 else ColumnRole.NONE, GHZ),
        ]
    elif shape == [1, 1, -0.5] and operands[0].shown in TEST_LIMITS:
        result.role = ColumnRole.THRESHOLD
        result.unit = result.unit if result.unit.kind else MW
        named = [
            (ColumnRole.TEST_LIMIT, NO_UNIT),
            (ColumnRole.DISTANCE, MM),
            (ColumnRole.FREQUENCY, GHZ),
        ]
    else:
        _give_dbm_to_a_bare_term(result, operands)
        return
    if shape[2] == 1 and _ROOTS_OF_2_4_GHZ[0] <= operands[2].shown <= _ROOTS_OF_2_4_GHZ[1]:
        named[2] = ColumnRole.FREQUENCY, Unit("√GHz", "frequency", 1000 * operands[2].shown)
    for operand, (role, unit) in zip(operands, named, strict=True):
        is_in_mhz = unit is GHZ and operand.shown > 100
        operand.role = role
        if role and not operand.unit.kind:
            operand.unit = unit._replace(name="MHz", scale=1) if is_in_mhz else unit


def _give_dbm_to_a_bare_term(result: Amount, operands: list[Amount]) -> None:
    """Give the first term its unit in a sum such as "20 + 3 dBi = 23 dBm"."""
    if result.unit is DBM and len(operands) > 1 and operands[1].unit is DBI:
        if not operands[0].unit.kind:
            operands[0].unit = DBM


def role_in_a_formula(operand: Amount) -> ColumnRole:
    if operand.unit.kind == "db":
        operand.words = operand.lead[-12:]
        is_added = operand.lead.rstrip().endswith("+") and operand.shown != units.DIPOLE_GAIN_DB
        role = role_of_decibels(operand)
        if role is not ColumnRole.ADDITION:
            return role
        return ColumnRole.TOLERANCE if is_added else ColumnRole.NONE
    if operand.unit.kind == "power":
        takes_off_dipole = re.match(r"\s*-\s*2[.,]1[45]", operand.tail)
        takes_off_gain = re.match(r"\s*-\s*[\d.,]+ ?dbi", operand.tail) and not re.search(
            EIRP, operand.lead
        )
        return ColumnRole.EIRP if takes_off_dipole or takes_off_gain else ColumnRole.POWER
    kinds = {
        "gain": ColumnRole.GAIN,
        "length": ColumnRole.DISTANCE,
        "frequency": ColumnRole.FREQUENCY,
        "field": ColumnRole.FIELD,
    }
    return kinds.get(operand.unit.kind, ColumnRole.NONE)
