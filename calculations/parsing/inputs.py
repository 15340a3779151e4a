"""Each input of a configuration is described here, and nowhere else.

The editor, compare, the import preview, the workbook and the report's columns all read `INPUTS`.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal

from ..engine import rounding
from ..engine.case import TALK_PERCENT, Chain, Configuration, Sar
from ..engine.rules import RULE_SETS
from . import markets, quantities

Entry = str | float | None
# In the workbook: the name that formulas know a column by, its heading, and this row's entry.
Column = tuple[str, str, Entry]
Place = Literal["grid", "details", "fields", "results"]

STATED = "Stated"  # opens the heading of a radiated power that is an input, not a result


@dataclass(frozen=True)
class Input:
    key: str  # in a configuration; with a dot, in a part of it
    label: str
    unit: str = ""
    places: int = 0  # decimals to show at least
    # In the editor. One with no place is typed in a cell that it shares with others.
    cell: str = ""
    place: Place | None = None
    parse: Callable[[str], object] | None = None
    hint: str = ""
    is_prose: bool = False
    is_products_own: bool = False  # a product may set it in a row from the library
    in_report: bool = False  # an exhibit lists this level, though it is no term of the EIRP sum
    # For what is neither a number nor a text.
    format: Callable[[Any], str] | None = None
    columns: Callable[[Configuration], list[Column]] | None = None
    own_heading: str = ""

    @cached_property
    def default(self) -> object:
        field = Configuration.model_fields.get(self.key)
        return field.get_default(call_default_factory=True) if field else None

    def of(self, row: Configuration) -> Any:
        part, _, name = self.key.rpartition(".")
        return getattr(getattr(row, part), name, None) if part else getattr(row, name)

    def put(self, data: dict[str, Any], value: object) -> None:
        """Set this input in a configuration that is still to be validated."""
        part, _, name = self.key.rpartition(".")
        (data.setdefault(part, {}) if part else data)[name] = value

    def is_used(self, row: Configuration) -> bool:
        return bool(self.of(row) != self.default)

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def heading(self) -> str:
        """Return the heading of this input's column in the workbook or a report."""
        words = " ".join(word[0].upper() + word[1:] for word in self.label.split())
        return self.own_heading or self.title.replace(self.label, words, 1)

    def shown(self, value: Any) -> str:
        """Format a value without its unit."""
        if isinstance(value, bool):
            return "yes" if value else "no"
        if value is None or value in ("", [], {}):
            return "none"
        if self.format:
            return self.format(value)
        return f"“{value}”" if isinstance(value, str) else rounding.exact(value, self.places)

    def phrase(self, *rows: Configuration) -> str:
        """Describe the input or its change, as in `gain 2.00 dBi` or `gain 2.00 → 3.00 dBi`."""
        name = self.label[0].lower() + self.label[1:] if self.label[1:2].islower() else self.label
        return f"{name} {' → '.join(self.shown(self.of(row)) for row in rows)} {self.unit}".strip()

    def workbook_columns(self, row: Configuration) -> list[Column]:
        if self.columns:
            return self.columns(row)
        value = self.of(row)
        if self.format:
            value = self.format(value) if value else None
        return [(self.key, self.heading, value)]


def _span(value: float | list[float]) -> str:
    return rounding.span(*value) if isinstance(value, list) else rounding.exact(value)


def _frequency_columns(row: Configuration) -> list[Column]:
    low, high = row.range_mhz
    return [
        ("low", "Low Frequency (MHz)", low),
        ("high", "High Frequency (MHz)", high if isinstance(row.frequency_mhz, list) else None),
    ]


def _chains(chains: list[Chain]) -> str:
    return ", ".join(
        f"{rounding.exact(chain.power_dbm)} dBm"
        + ("" if chain.gain_dbi is None else f" into {rounding.exact(chain.gain_dbi)} dBi")
        for chain in chains
    )


def _chain_columns(row: Configuration) -> list[Column]:
    return [
        column
        for index, chain in enumerate(row.chains or ())
        for column in (
            (f"power{index}", f"Chain {index + 1} Power (dBm)", chain.power_dbm),
            (f"gain{index}", f"Chain {index + 1} Gain (dBi)", chain.gain_dbi),
        )
    ]


def _correlated_columns(row: Configuration) -> list[Column]:
    is_stated = row.chains or not row.correlated
    return [("correlated", "Correlated", "yes" if row.correlated else "no")] if is_stated else []


def _talk_columns(row: Configuration) -> list[Column]:
    return [("push_to_talk", "Push to Talk", "yes" if row.push_to_talk else None)]


def _measured_columns(row: Configuration) -> list[Column]:
    if row.radiated:
        return [("measured_radiated", "Measured Radiated Level (dBm)", row.measured_dbm)]
    return [("measured", "Measured Power (dBm)", row.measured_dbm)]


def _by_rule(results: dict[str, float] | dict[str, Sar]) -> str:
    def shown(result: float | Sar) -> str:
        if not isinstance(result, Sar):
            return rounding.exact(result)
        limit = f" of {rounding.exact(result.limit_w_kg)}" if result.limit_w_kg else ""
        return f"{rounding.exact(result.value_w_kg)}{limit} W/kg {result.position or ''}".strip()

    return ", ".join(f"{RULE_SETS[rule].name} {shown(each)}" for rule, each in results.items())


def _ratio_columns(row: Configuration) -> list[Column]:
    return [(rule, f"Measured Ratio {rule}", ratio) for rule, ratio in row.evaluated.items()]


def _sar_columns(row: Configuration) -> list[Column]:
    return [
        column
        for rule, sar in row.evaluated_sar.items()
        for column in (
            (f"sar:{rule}", f"SAR {rule} (W/kg)", sar.value_w_kg),
            (f"sar_limit:{rule}", f"SAR Limit {rule} (W/kg)", sar.limit_w_kg),
            (f"sar_position:{rule}", f"SAR Position {rule}", sar.position),
        )
    ]


def _levels() -> Iterator[Input]:
    for kind, label in (("power", "Power"), ("eirp", "EIRP"), ("erp", "ERP")):
        heading = "Conducted Power" if kind == "power" else f"{STATED} {label}"
        for unit, places in (("dBm", 2), ("mW", 0)):
            key = f"{kind}_{unit.lower()}"
            yield Input(key, label, unit, places, "power", own_heading=f"{heading} ({unit})")


def _prose(key: str, label: str, heading: str, place: Place) -> Input:
    return Input(
        key, label, "", 0, key, place, str, is_prose=True, is_products_own=True, own_heading=heading
    )


# fmt: off
INPUTS = (
    Input("band", "Band", cell="band", place="grid", parse=str.strip),
    Input("mode", "Mode", cell="mode", place="grid", parse=str.strip),
    Input("frequency_mhz", "Frequency", "MHz", 0, "frequency", "grid", quantities.typed_frequency,
          format=_span, columns=_frequency_columns),
    *_levels(),
    Input("field_dbuv_m", "Field strength", "dBµV/m", 2, "power"),
    Input("field_distance_m", "Measuring distance", "m", 0, "power"),
    Input("chains", "MIMO chains", cell="power", format=_chains, columns=_chain_columns),
    Input("correlated", "Correlated", cell="correlated", columns=_correlated_columns),
    Input("gain_dbi", "Gain", "dBi", 2, "gain", "grid", partial(quantities.gain_dbi, unit="dBi"),
          is_products_own=True, own_heading="Antenna Gain (dBi)"),
    Input("tolerance_db", "Tolerance", "dB", 2, "tolerance", "grid", quantities.tolerance),
    Input("cable_loss_db", "Cable loss", "dB", 2, "loss", "grid",
          partial(quantities.plain, unit="dB"), is_products_own=True),
    Input("duty_percent", "Duty cycle", "%", 0, "duty", "grid",
          partial(quantities.duty_percent, unit="")),
    Input("not_in", "Not in", "", 0, "not_in", "grid", markets.market_ids, is_products_own=True,
          format=markets.codes),
    Input("measured_dbm", "Measured power", "dBm", 2, "measured", "details",
          partial(quantities.highest_dbm, unit="dBm"),
          "Of the same kind as the power; used if higher", in_report=True,
          columns=_measured_columns),
    Input("push_to_talk", "Push to talk", "", 0, "push_to_talk", "details", quantities.yes_or_no,
          f"Counts as {TALK_PERCENT} % duty, and the manual limits the talk time",
          columns=_talk_columns, own_heading="Push to Talk"),
    Input("aperture.diameter_m", "Dish diameter", "m", 0, "diameter", "details",
          quantities.distance_m, "For a dish, in place of the far-field formula",
          is_products_own=True),
    Input("aperture.efficiency", "Dish efficiency", "", 0, "efficiency", "details",
          quantities.efficiency, "Such as 0.65; if empty, it follows from the gain",
          is_products_own=True),
    _prose("duty_reason", "Reason for the duty cycle", "Duty Reason", "details"),
    _prose("near_field_reason", "Reason to use the formula in the near field",
           "Near-field Reason", "details"),
    Input("measured_field.e_v_m", "Measured E", "V/m", 0, "e_field", "fields",
          quantities.e_field_v_m),
    Input("measured_field.h_a_m", "Measured H", "A/m", 0, "h_field", "fields",
          quantities.h_field_a_m, "Or in µT"),
    Input("measured_field.distance_cm", "E and H measured at", "cm", 0, "probe_distance", "fields",
          partial(quantities.separation_cm, unit="cm"), own_heading="E and H Measured at (cm)"),
    Input("measured_field.source", "Source of E and H", "", 0, "probe_source", "fields", str.strip,
          own_heading="Source of E and H"),
    Input("evaluated", "Measured ratio", cell="evaluated", is_products_own=True,
          format=_by_rule, columns=_ratio_columns),
    Input("evaluated_sar", "SAR", cell="evaluated", is_products_own=True,
          format=_by_rule, columns=_sar_columns),
    _prose("evaluated_source", "Source of the measured ratios", "Source of the Measured Ratio",
           "results"),
)
# fmt: on
BY_KEY = {each.key: each for each in INPUTS}
LABELS = ("band", "mode")


def described(row: Configuration, *, prose: bool = True) -> str:
    """Describe all that a row states, other than its labels."""
    used = (each for each in INPUTS if each.key not in LABELS and each.is_used(row))
    return ", ".join(each.phrase(row) for each in used if prose or not each.is_prose)


def differences(old: Configuration, new: Configuration) -> list[str]:
    changed = (each for each in INPUTS if each.key not in LABELS and each.of(old) != each.of(new))
    return [each.phrase(old, new) for each in changed]
