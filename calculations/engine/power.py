"""From a configuration's stated power to its time-averaged conducted power and EIRP."""

import math
from typing import NamedTuple

from . import units
from .case import Configuration
from .errors import refusal
from .units import from_db, to_db


class Power(NamedTuple):
    stated_dbm: float  # as entered: conducted (all chains together), ERP or EIRP
    tune_up_dbm: float  # with tolerance, or the measured power where that is higher
    gain_dbi: float | None  # directional gain, for chains
    conducted_mw: float | None  # time-averaged, before the cable
    eirp_mw: float  # time-averaged
    measured_is_used: bool


# A measured field stands in place of a power. Its emission has no `source`, which says so.
_NO_POWER = Power(math.nan, math.nan, None, None, math.nan, measured_is_used=False)


def power_of(configuration: Configuration) -> Power:
    if configuration.measured_field:
        return _NO_POWER
    if configuration.lacks_gain:
        raise refusal("a conducted power needs its antenna gain", "gain_dbi")
    stated_mw, gain_dbi = _stated(configuration)
    stated_dbm = to_db(stated_mw)
    tune_up_mw = stated_mw * from_db(configuration.tolerance_db)
    measured_mw = 0 if configuration.measured_dbm is None else from_db(configuration.measured_dbm)
    measured_is_used = units.settle(measured_mw / tune_up_mw) > 1
    if measured_is_used:
        tune_up_mw = measured_mw
    averaged_mw = tune_up_mw * configuration.duty_percent / 100

    conducted_mw: float | None
    if configuration.radiated or gain_dbi is None:
        is_erp = configuration.power_key.startswith("erp")
        eirp_mw = averaged_mw * from_db(units.DIPOLE_GAIN_DB) if is_erp else averaged_mw
        # What a coil radiates says nothing of the power that goes into it.
        may_be_coil = configuration.range_mhz[0] < units.LOOP_BELOW_MHZ
        conducted_mw = None if gain_dbi is None or may_be_coil else eirp_mw / from_db(gain_dbi)
    else:
        conducted_mw = averaged_mw
        eirp_mw = averaged_mw * from_db(gain_dbi - configuration.cable_loss_db)
    return Power(stated_dbm, to_db(tune_up_mw), gain_dbi, conducted_mw, eirp_mw, measured_is_used)


def array_gain_db(configuration: Configuration) -> float:
    """What correlated chains add to the gain of each antenna, if all have the same."""
    if not (configuration.chains and configuration.correlated):
        return 0
    each_mw = [from_db(chain.power_dbm) for chain in configuration.chains]
    return to_db(sum(map(math.sqrt, each_mw)) ** 2 / sum(each_mw))


def _stated(configuration: Configuration) -> tuple[float, float | None]:
    """The power as entered, in mW, and the gain that goes with it."""
    if chains := configuration.chains:
        # Summed chain by chain: KDB 662911's gain formula understates unequal powers.
        total_mw = sum(from_db(chain.power_dbm) for chain in chains)
        each_mw = [from_db(chain.power_dbm + (chain.gain_dbi or 0)) for chain in chains]
        eirp_mw = sum(map(math.sqrt, each_mw)) ** 2 if configuration.correlated else sum(each_mw)
        return total_mw, to_db(eirp_mw / total_mw)
    key = configuration.power_key
    value: float = getattr(configuration, key)
    if configuration.field_distance_m is not None:
        value = units.eirp_mw_from_field(value, configuration.field_distance_m)
    elif key.endswith("_dbm"):
        value = from_db(value)
    return value, configuration.gain_dbi
