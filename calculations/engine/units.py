"""Conversions and far-field formulas."""

import math

DIPOLE_GAIN_DB = 2.15
FREE_SPACE_OHMS = 120 * math.pi
TABLE_OHMS = 377  # the rounded impedance by which a table's field limits become densities
W_M2_PER_MW_CM2 = 10
LIGHT_CM_PER_US = 29_979.2458
MOBILE_CM = 20  # closer than this, a device is portable


def from_db(decibels: float) -> float:
    return math.pow(10, decibels / 10)


def to_db(linear: float) -> float:
    return 10 * math.log10(linear)


def erp_mw(eirp_mw: float) -> float:
    return eirp_mw / from_db(DIPOLE_GAIN_DB)


def eirp_mw_from_field(field_dbuv_m: float, distance_m: float) -> float:
    field_v_m = math.pow(10, field_dbuv_m / 20) / 1e6
    return (field_v_m * distance_m) ** 2 / 30 * 1000


def density_w_m2(eirp_mw: float, distance_cm: float, reflection_factor: float) -> float:
    return reflection_factor * eirp_mw / (4 * math.pi * distance_cm**2) * W_M2_PER_MW_CM2


def e_field_v_m(density: float) -> float:
    return math.sqrt(FREE_SPACE_OHMS * density)


def near_field_cm(frequency_mhz: float) -> float:
    """λ/2π, where the reactive near field ends."""
    return LIGHT_CM_PER_US / frequency_mhz / (2 * math.pi)


def settle(ratio: float) -> float:
    """Equality with a limit complies, so the last bits of a float must not decide it."""
    return 1.0 if abs(ratio - 1) < 1e-12 else ratio
