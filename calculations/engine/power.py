"""Turn a configuration's stated power into its time-averaged conducted power and EIRP.

The EIRP sum is written here alone. Reports, the workbook and the audit print its terms.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from . import rounding, units
from .case import Configuration
from .errors import refusal
from .units import from_db, to_db


class Term(NamedTuple):
    """Holds one term of the EIRP sum."""

    key: str  # of the input that gives it; "" for a constant
    name: str
    unit: str  # "dBm", "dB", "dBi" or "%"
    sign: int = 1
    value: float = 0

    def of(self, value: float) -> "Term":
        return Term(self.key, self.name, self.unit, self.sign, value)

    @property
    def factor(self) -> float:
        return self.value / 100 if self.unit == "%" else from_db(self.sign * self.value)

    @property
    def db(self) -> float:
        return to_db(self.factor) if self.unit == "%" else self.sign * self.value

    @property
    def is_shown(self) -> bool:
        """Return whether to print the term. A power and a gain are printed even if they are 0."""
        return self.unit in ("dBm", "dBi") or self.db != 0


POWER = Term("power_dbm", "power", "dBm")
MEASURED = Term("measured_dbm", "measured", "dBm")
TOLERANCE = Term("tolerance_db", "tolerance", "dB")
GAIN = Term("gain_dbi", "antenna gain", "dBi")
# These terms lie between the transmitter and the air. A radiated power includes them already.
PATH = (
    Term("cable_loss_db", "cable loss", "dB", sign=-1),
    GAIN,
)
DIPOLE = Term("", "ERP to EIRP", "dB", value=units.DIPOLE_GAIN_DB)
DUTY = Term("duty_percent", "duty cycle", "%")


class Power(NamedTuple):
    stated_dbm: float  # as entered: conducted (all chains together), ERP or EIRP
    tune_up_dbm: float  # with tolerance, or the measured power where that is higher
    gain_dbi: float | None  # directional gain, for chains
    conducted_mw: float | None  # time-averaged, before the cable
    eirp_mw: float  # time-averaged; for the power into a coil, that power
    measured_is_used: bool
    tune_up_terms: tuple[Term, ...] = ()  # these add up to the tune-up power
    later_terms: tuple[Term, ...] = ()  # and these lead from there to the EIRP

    @property
    def terms(self) -> tuple[Term, ...]:
        return (*self.tune_up_terms, *self.later_terms)


# A measured field stands in place of a power. Its emission has no `source`, which says so.
_NO_POWER = Power(math.nan, math.nan, None, None, math.nan, measured_is_used=False)


def power_of(configuration: Configuration) -> Power:
    row = configuration
    if row.measured_field:
        return _NO_POWER
    if row.lacks_gain and not row.is_coil_power:
        raise refusal("a conducted power needs its antenna gain", "gain_dbi")
    stated_mw, gain_dbi = _stated(row)
    stated_dbm = to_db(stated_mw)
    tune_up_terms = (POWER.of(stated_dbm), TOLERANCE.of(row.tolerance_db))
    tune_up_mw = stated_mw * from_db(row.tolerance_db)
    measured_mw = 0 if row.measured_dbm is None else from_db(row.measured_dbm)
    measured_is_used = units.settle(measured_mw / tune_up_mw) > 1
    if measured_is_used:
        tune_up_mw = measured_mw

    path, duty = _path(row, gain_dbi), DUTY.of(row.duty_percent)
    later: tuple[Term, ...]
    conducted_mw: float | None
    if row.radiated:
        later = (DIPOLE, duty) if row.power_key.startswith("erp") else (duty,)
        eirp_mw = tune_up_mw * _factor(later)
        # What a coil radiates says nothing of the power that goes into it.
        may_be_coil = row.range_mhz[0] < units.LOOP_BELOW_MHZ
        conducted_mw = eirp_mw / _factor(path) if path and not may_be_coil else None
    else:
        later = (*path, duty)
        eirp_mw = tune_up_mw * _factor(later)
        conducted_mw = tune_up_mw * duty.factor
    return Power(
        stated_dbm,
        to_db(tune_up_mw),
        gain_dbi,
        conducted_mw,
        eirp_mw,
        measured_is_used,
        (MEASURED.of(to_db(tune_up_mw)),) if measured_is_used else tune_up_terms,
        later,
    )


def _path(row: Configuration, gain_dbi: float | None) -> tuple[Term, ...]:
    """Return the terms between the transmitter and the air, or none if the gain is not known."""
    if gain_dbi is None:
        return ()
    return tuple(term.of(gain_dbi if term is GAIN else getattr(row, term.key)) for term in PATH)


def _factor(terms: Iterable[Term]) -> float:
    return math.prod(term.factor for term in terms)


def written_sum(terms: Iterable[Term], figure: Callable[[float], str]) -> str:
    """Write the terms out, as in “20 dBm + 1 dB (tolerance) − 2 dB (cable loss) + 3 dBi”."""
    level, *others = (term for term in terms if term.is_shown)
    words = [f"{figure(level.value)} dBm"]
    if level.key == MEASURED.key:
        words.append(f"({level.name})")
    for term in others:
        if term.unit == "dBi":  # a gain keeps its sign, so that nobody reads it as positive
            gain = f"{figure(term.value)} dBi"
            words.append(f"+ ({gain})" if term.value < 0 else f"+ {gain}")
            continue
        name = f"{term.name} of {rounding.duty(term.value)} %" if term.unit == "%" else term.name
        words.append(f"{'−' if term.db < 0 else '+'} {figure(abs(term.db))} dB ({name})")
    return " ".join(words)


def terms_in_use(powers: Iterable[Power]) -> list[Term]:
    """List the inputs after the power that some row's sum shows, in the order of the sum."""
    keys = {term.key for power in powers for term in power.terms if term.is_shown}
    return [term for term in (TOLERANCE, *PATH, DUTY) if term.key in keys]


def array_gain_db(configuration: Configuration) -> float:
    """Return what correlated chains add to the gain of each antenna, if all have the same gain."""
    if not (configuration.chains and configuration.correlated):
        return 0
    each_mw = [from_db(chain.power_dbm) for chain in configuration.chains]
    return to_db(sum(map(math.sqrt, each_mw)) ** 2 / sum(each_mw))


def _stated(configuration: Configuration) -> tuple[float, float | None]:
    """Return the power as it was entered, in mW, and the gain that goes with it."""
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
