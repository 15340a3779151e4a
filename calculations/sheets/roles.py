"""Lists what a column of a table can hold."""

from enum import StrEnum

from ..engine.units import W_M2_PER_MW_CM2
from ..parsing import quantities
from ..parsing.inputs import BY_KEY

DENSITY_UNITS = {"mW/cm²": W_M2_PER_MW_CM2, "W/m²": 1.0, "µW/cm²": 0.01, "mW/m²": 0.001}
_POWER = quantities.POWER_UNITS
_DISTANCE = tuple(quantities.DISTANCE_UNITS)
_FREQUENCY = tuple(quantities.FREQUENCY_UNITS)
_DENSITY = tuple(DENSITY_UNITS)


class ColumnRole(StrEnum):
    """Each role has its name in answers and forms, its label, and the units that it can have."""

    label: str
    units: tuple[str, ...]

    def __new__(cls, value: str, label: str = "", units: tuple[str, ...] = ()) -> "ColumnRole":
        role = str.__new__(cls, value)
        role._value_, role.units = value, units
        role.label = label or BY_KEY[value].label
        return role

    NONE = "", "Not read"
    RADIO = "radio", "Radio"
    BAND = "band", "Band"
    MODE = "mode", "Mode"
    FREQUENCY = "frequency", "Frequency", _FREQUENCY
    CHANNEL = "channel", "Channel number"
    MAX_TUNE_UP = "max_tune_up", "Maximum tune-up power", _POWER
    TUNE_UP = "tune_up", "Tune-up power", _POWER
    POWER = "power", "Conducted power", _POWER
    MEASURED = "measured", "Measured power", _POWER
    AVERAGED_POWER = "averaged_power", "Time-averaged power", _POWER
    OTHER_POWER = "other_power", "Some other power", _POWER
    EIRP = "eirp", "EIRP", _POWER
    ERP = "erp", "ERP", _POWER
    AVERAGED_EIRP = "averaged_eirp", "Time-averaged EIRP", _POWER
    AVERAGED_ERP = "averaged_erp", "Time-averaged ERP", _POWER
    HIGHER_EIRP = "higher_eirp", "EIRP, used where it is higher", _POWER
    HIGHER_ERP = "higher_erp", "ERP, used where it is higher", _POWER
    MEASURED_RADIATED = "measured_radiated", "Measured radiated level", _POWER
    FIELD = "field", "Field strength", (quantities.FIELD_UNIT,)
    FIELD_DISTANCE = "field_distance", "Measuring distance", _DISTANCE
    GAIN = "gain", "Antenna gain", quantities.GAIN_UNITS
    DIRECTIONAL_GAIN = "directional_gain", "Directional gain", quantities.GAIN_UNITS
    CHAIN_GAIN = "chain_gain", "One chain's gain", quantities.GAIN_UNITS
    ARRAY_GAIN = "array_gain", "Array gain, added", ("dB",)
    CHAIN_COUNT = "chain_count", "Number of chains, each with that power"
    CORRELATED = "correlated", "Chains are correlated"
    TOLERANCE = "tolerance", "Tolerance", ("dB",)
    ADDITION = "addition", "Added to the power", ("dB",)
    LOSS = "loss", "Cable loss", ("dB",)
    DUTY = "duty", "Duty cycle", quantities.DUTY_UNITS
    DUTY_CORRECTION = "duty_correction", "Duty correction", ("dB",)
    DISTANCE = "distance", "Separation", _DISTANCE
    DUTY_REASON = "duty_reason", "Reason for the duty cycle"
    NEAR_FIELD_REASON = "near_field_reason", "Near-field reason"
    EVALUATED = "evaluated", "Measured ratio"
    EVALUATED_SOURCE = "evaluated_source", "Source of the measured ratio"
    DENSITY = "density", "Printed power density", _DENSITY
    LIMIT = "limit", "Printed limit", _DENSITY
    RATIO = "ratio", "Printed ratio", ("fraction", "%")
    MIN_DISTANCE = "min_distance", "Printed compliance distance", _DISTANCE
    E_FIELD = "e_field", "Printed E field", ("V/m",)
    E_LIMIT = "e_limit", "Printed limit of E", ("V/m",)
    H_FIELD = "h_field", "Printed H field", ("A/m",)
    H_LIMIT = "h_limit", "Printed limit of H", ("A/m",)
    COMPARED = "compared", "Printed power for an exemption", _POWER
    THRESHOLD = "threshold", "Printed exemption threshold", _POWER
    TEST_VALUE = "test_value", "Printed test value of KDB 447498"
    TEST_LIMIT = "test_limit", "Printed limit of that value"
    TOTAL = "total", "Printed sum", ("fraction", "%")
    VERDICT = "verdict", "Printed verdict"
    OTHER_RESULT = "other_result", "Some other printed result"
    POPULATION = "population", "Population"
    SAR = "sar", "Measured SAR"
    SAR_POSITION = "sar_position", "Position of the measured SAR"
    SAR_LIMIT = "sar_limit", "Limit of the measured SAR"
    # These stand only in our own workbook, under exactly their own headings.
    NOT_IN = "not_in"
    MEASURED_E = "measured_field.e_v_m"
    MEASURED_H = "measured_field.h_a_m"
    MEASURED_DISTANCE = "measured_field.distance_cm"
    MEASURED_SOURCE = "measured_field.source"
    OWN_INPUT = "own_input", "Another input of our own workbook"

    @property
    def is_power(self) -> bool:
        return self in POWER_ROLES

    @property
    def is_erp(self) -> bool:
        return self in (ColumnRole.ERP, ColumnRole.AVERAGED_ERP, ColumnRole.HIGHER_ERP)

    @property
    def is_time_averaged(self) -> bool:
        return self in (
            ColumnRole.AVERAGED_POWER,
            ColumnRole.AVERAGED_EIRP,
            ColumnRole.AVERAGED_ERP,
        )

    @property
    def lowers_exposure(self) -> bool:
        """Say whether a row has less exposure with such a column than without it."""
        return self in (ColumnRole.LOSS, ColumnRole.DUTY)


# Of each of these groups, a row uses the first that it has.
TUNE_UPS = (ColumnRole.MAX_TUNE_UP, ColumnRole.TUNE_UP)
CONDUCTED = (*TUNE_UPS, ColumnRole.POWER, ColumnRole.MEASURED, ColumnRole.AVERAGED_POWER)
RADIATED = (ColumnRole.EIRP, ColumnRole.ERP, ColumnRole.AVERAGED_EIRP, ColumnRole.AVERAGED_ERP)
POWER_ROLES = (*CONDUCTED, *RADIATED, ColumnRole.FIELD)

GAINS = (ColumnRole.DIRECTIONAL_GAIN, ColumnRole.GAIN, ColumnRole.CHAIN_GAIN)
LABELS = (ColumnRole.RADIO, ColumnRole.BAND, ColumnRole.MODE)
IN_DECIBELS = (
    ColumnRole.TOLERANCE,
    ColumnRole.ADDITION,
    ColumnRole.LOSS,
    ColumnRole.ARRAY_GAIN,
    ColumnRole.DUTY_CORRECTION,
)
FAR_FIELD = (ColumnRole.DENSITY, ColumnRole.E_FIELD)
# Only a table on exposure prints these.
RESULTS = (
    *FAR_FIELD,
    ColumnRole.E_LIMIT,
    ColumnRole.RATIO,
    ColumnRole.MIN_DISTANCE,
    ColumnRole.THRESHOLD,
    ColumnRole.TEST_VALUE,
)
OF_OUR_WORKBOOK = (
    ColumnRole.NOT_IN,
    ColumnRole.MEASURED_E,
    ColumnRole.MEASURED_H,
    ColumnRole.MEASURED_DISTANCE,
    ColumnRole.MEASURED_SOURCE,
    ColumnRole.OWN_INPUT,
)
