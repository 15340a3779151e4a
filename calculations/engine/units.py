"""Convert units, and apply the formulas for the far field and for a loop."""

import math

DIPOLE_GAIN_DB = 2.15
FREE_SPACE_OHMS = 120 * math.pi
TABLE_OHMS = 377  # the rounded impedance by which a table's field limits become densities
W_M2_PER_MW_CM2 = 10
LIGHT_CM_PER_US = 29_979.2458
MOBILE_CM = 20  # closer than this, a device is portable
CONTACT_CM = 0.5  # the distance at which a device in contact with the body is evaluated
LOOP_BELOW_MHZ = 30  # below this, a source may be a coil that radiates almost nothing


def from_db(decibels: float) -> float:
    return math.pow(10, decibels / 10)


def to_db(linear: float) -> float:
    return 10 * math.log10(linear)


def erp_mw(eirp_mw: float) -> float:
    return eirp_mw / from_db(DIPOLE_GAIN_DB)


def field_v_m(field_dbuv_m: float) -> float:
    return math.pow(10, field_dbuv_m / 20) / 1e6


def eirp_mw_from_field(field_dbuv_m: float, distance_m: float) -> float:
    return (field_v_m(field_dbuv_m) * distance_m) ** 2 / 30 * 1000


def density_w_m2(eirp_mw: float, distance_cm: float, reflection_factor: float) -> float:
    return reflection_factor * eirp_mw / (4 * math.pi * distance_cm**2) * W_M2_PER_MW_CM2


def e_field_v_m(density: float) -> float:
    return math.sqrt(FREE_SPACE_OHMS * density)


def wavelength_m(frequency_mhz: float) -> float:
    return LIGHT_CM_PER_US / frequency_mhz / 100


def near_field_cm(frequency_mhz: float) -> float:
    """Return λ/2π, where the reactive near field ends."""
    return LIGHT_CM_PER_US / frequency_mhz / (2 * math.pi)


def loop_moment_a_m2(e_v_m: float, frequency_mhz: float, distance_m: float) -> float:
    """Return the magnetic moment behind an emissions reading, at the weaker of two couplings."""
    x = distance_m * 100 / near_field_cm(frequency_mhz)
    coupling = min(2 * math.sqrt(1 + x**2), math.sqrt(1 - x**2 + x**4))
    return 4 * math.pi * distance_m**3 * (e_v_m / TABLE_OHMS) / coupling


def loop_h_a_m(moment_a_m2: float, frequency_mhz: float, distance_cm: float) -> float:
    """Return the magnetic field on the axis of a magnetic dipole."""
    kd = distance_cm / near_field_cm(frequency_mhz)
    return moment_a_m2 * math.sqrt(1 + kd**2) / (2 * math.pi * (distance_cm / 100) ** 3)


def settle(ratio: float) -> float:
    """Round a ratio that is almost 1 to 1.

    Equality with a limit complies, so the last bits of a float must not decide it.
    """
    return 1.0 if abs(ratio - 1) < 1e-12 else ratio
