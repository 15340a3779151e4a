"""The workbook's sheet of inputs. The importer reads it back unchanged."""

from collections.abc import Callable, Iterator, Sequence
from operator import attrgetter

from ...engine.case import Configuration
from ...engine.results import Emission
from ...sheets.headings import STATED

Entry = str | float | None
Getter = Callable[[Emission], Entry]

# A key of the case, and the heading that the importer knows it by.
_PLAIN = {
    "power_dbm": "Conducted Power (dBm)",
    "power_mw": "Conducted Power (mW)",
    "eirp_dbm": f"{STATED} EIRP (dBm)",
    "eirp_mw": f"{STATED} EIRP (mW)",
    "erp_dbm": f"{STATED} ERP (dBm)",
    "erp_mw": f"{STATED} ERP (mW)",
    "field_dbuv_m": "Field Strength (dBµV/m)",
    "field_distance_m": "Measuring Distance (m)",
    "gain_dbi": "Antenna Gain (dBi)",
    "tolerance_db": "Tolerance (dB)",
    "cable_loss_db": "Cable Loss (dB)",
    "duty_percent": "Duty Cycle (%)",
    "duty_reason": "Duty Reason",
    "near_field_reason": "Near-field Reason",
    "evaluated_source": "Source of the Measured Ratio",
}
_FIELD = {
    "e_v_m": "Measured E (V/m)",
    "h_a_m": "Measured H (A/m)",
    "distance_cm": "E and H Measured at (cm)",
    "source": "Source of E and H",
}


def input_columns(emissions: Sequence[Emission]) -> dict[str, tuple[str, list[Entry]]]:
    """By key: the heading and each row's entry. Columns that no row uses are left out."""
    columns = {
        key: (heading, [getter(emission) for emission in emissions])
        for key, heading, getter in _candidates([each.configuration for each in emissions])
    }
    return {
        key: column
        for key, column in columns.items()
        if any(v not in (None, "") for v in column[1])
    }


def _of_row(getter: Callable[[Configuration], Entry]) -> Getter:
    return lambda emission: getter(emission.configuration)


def _chain(index: int, name: str) -> Getter:
    return _of_row(
        lambda row: (
            getattr(row.chains[index], name) if row.chains and index < len(row.chains) else None
        )
    )


def _evaluated(rule: str) -> Getter:
    return _of_row(lambda row: row.evaluated.get(rule))


def _sar(rule: str) -> Callable[[Configuration], object]:
    return lambda row: row.evaluated_sar.get(rule)


def _of_part(part: Callable[[Configuration], object], name: str) -> Getter:
    return _of_row(lambda row: getattr(part(row), name, None))


def _candidates(rows: Sequence[Configuration]) -> Iterator[tuple[str, str, Getter]]:
    yield "radio", "Radio", attrgetter("radio")
    yield "band", "Band", attrgetter("configuration.band")
    yield "mode", "Mode", attrgetter("configuration.mode")
    yield "low", "Low Frequency (MHz)", _of_row(lambda row: row.range_mhz[0])
    yield (
        "high",
        "High Frequency (MHz)",
        _of_row(lambda row: row.range_mhz[1] if isinstance(row.frequency_mhz, list) else None),
    )
    yield "distance", "Separation Distance (cm)", attrgetter("distance_cm")
    for key, heading in _PLAIN.items():
        yield key, heading, attrgetter(f"configuration.{key}")
    yield (
        "measured",
        "Measured Power (dBm)",
        _of_row(lambda row: None if row.radiated else row.measured_dbm),
    )
    yield (
        "measured_radiated",
        "Measured Radiated Level (dBm)",
        _of_row(lambda row: row.measured_dbm if row.radiated else None),
    )
    yield (
        "correlated",
        "Correlated",
        _of_row(lambda row: ("yes" if row.correlated else "no") if row.chains else None),
    )
    for index in range(max(len(row.chains or ()) for row in rows)):
        yield f"power{index}", f"Chain {index + 1} Power (dBm)", _chain(index, "power_dbm")
        yield f"gain{index}", f"Chain {index + 1} Gain (dBi)", _chain(index, "gain_dbi")
    for name, heading in _FIELD.items():
        yield f"field_{name}", heading, _of_part(attrgetter("measured_field"), name)
    for rule in dict.fromkeys(rule for row in rows for rule in row.evaluated):
        yield rule, f"Measured Ratio {rule}", _evaluated(rule)
    for rule in dict.fromkeys(rule for row in rows for rule in row.evaluated_sar):
        yield f"sar:{rule}", f"SAR {rule} (W/kg)", _of_part(_sar(rule), "value_w_kg")
        yield f"sar_limit:{rule}", f"SAR Limit {rule} (W/kg)", _of_part(_sar(rule), "limit_w_kg")
