"""One row of the table: from a configuration to its cells, and from typed cells back."""

import hashlib
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeVar

from ..engine import Case, InputError, bounds, rounding, units
from ..engine.case import POWER_KEYS, Configuration, Radio
from ..engine.errors import Path
from ..engine.power import power_of
from ..engine.reading import parse
from ..engine.rules import RULE_SETS
from ..parsing import quantities
from ..parsing.numbers import Unreadable, written
from ..reports.document import printable
from .draft import Cells

T = TypeVar("T")

COLUMNS = {
    "band": "Band",
    "mode": "Mode",
    "frequency": "Frequency (MHz)",
    "power": "Power (dBm)",
    "gain": "Gain (dBi)",
    "tolerance": "Tolerance (dB)",
    "loss": "Cable loss (dB)",
    "duty": "Duty (%)",
}
KINDS = {"": "Conducted", "eirp": "EIRP", "erp": "ERP"}
DETAILS = {
    "chain_powers": "Chain powers (dBm)",
    "chain_gains": "Chain gains (dBi)",
    "correlated": "Chain signals",
    "field": "Field strength (dBµV/m)",
    "field_distance": "Measured at (m)",
    "measured": "Measured power (dBm)",
    "e_field": "E (V/m)",
    "h_field": "H (A/m)",
    "probe_distance": "E and H measured at (cm)",
    "probe_source": "Source of E and H",
    "duty_reason": "Reason for the duty cycle",
    "near_field_reason": "Reason to use the formula in the near field",
    **{f"evaluated:{rule.id}": rule.name for rule in RULE_SETS.values()},
    "evaluated_source": "Source of the measured ratios",
}
REASONS = ("duty_reason", "near_field_reason", "evaluated_source")
MEASURED_FIELD = {
    "e_field": "e_v_m",
    "h_field": "h_a_m",
    "probe_distance": "distance_cm",
    "probe_source": "source",
}
ASK_AGAIN = "evaluated_for"  # the cell that holds `basis` as it was when the ratio was confirmed
_COULD_BE_GHZ = 10
_POWER_NEEDED = {
    False: "is needed",
    True: "is needed. For a loop or coil, type its field strength, as “65 dBµV/m at 3 m”, or "
    "enter measured E and H under Details",
}

# The cell that shows a problem with each key of a configuration.
_CELL_OF = dict.fromkeys(POWER_KEYS, "power") | {
    "frequency_mhz": "frequency",
    "gain_dbi": "gain",
    "tolerance_db": "tolerance",
    "cable_loss_db": "loss",
    "duty_percent": "duty",
    "chains": "chain_powers",
    "field_dbuv_m": "field",
    "field_distance_m": "field_distance",
    "measured_dbm": "measured",
}


def cell_of(path: Path) -> str:
    """The cell that shows a problem at this path within a configuration."""
    key, *rest = map(str, path)
    if key in ("evaluated", "evaluated_sar"):
        return f"evaluated:{rest[0]}" if rest else "evaluated_source"
    if key == "measured_field" and rest:
        return next(cell for cell, name in MEASURED_FIELD.items() if name == rest[0])
    return "chain_gains" if rest[-1:] == ["gain_dbi"] else _CELL_OF.get(key, key)


def one_line(text: str) -> str:
    """What a text box can hold."""
    return re.sub(r"[\r\n]+", " ", printable(text)).strip()


def basis(row: Configuration, case: Case, radio: Radio) -> str:
    """Changes whenever a measured ratio may no longer hold."""
    conditions = float(case.distance_of(radio)), case.population, case.body_part
    return hashlib.sha256(f"{row.figures}{conditions}".encode()).hexdigest()[:12]


def cells_of(row: Configuration) -> Cells:
    def text(value: float | None, default: float | None = None) -> str:
        return "" if value is None or value == default else written(value)

    span = row.frequency_mhz if isinstance(row.frequency_mhz, list) else [row.frequency_mhz]
    cells = {
        "band": one_line(row.band),
        "mode": one_line(row.mode),
        "frequency": "–".join(map(written, span)) + " MHz" * (span[0] < _COULD_BE_GHZ),
        "gain": text(row.gain_dbi),
        "tolerance": text(row.tolerance_db, 0),
        "loss": text(row.cable_loss_db, 0),
        "duty": text(row.duty_percent, 100) + " %" * (row.duty_percent <= 1),
        "chain_powers": "; ".join(written(chain.power_dbm) for chain in row.chains or ()),
        "chain_gains": "; ".join(written(chain.gain_dbi) for chain in row.chains or ()),
        "correlated": "" if row.correlated else "no",
        "field": text(row.field_dbuv_m),
        "field_distance": text(row.field_distance_m),
        "measured": text(row.measured_dbm),
        **{name: getattr(row, name) for name in REASONS},
        **{f"evaluated:{rule}": written(ratio) for rule, ratio in row.evaluated.items()},
    }
    for rule, sar in row.evaluated_sar.items():
        figures = (written(each) for each in (sar.value_w_kg, sar.limit_w_kg) if each is not None)
        cells[f"evaluated:{rule}"] = f"{' / '.join(figures)} {quantities.SAR_UNIT}"
    for cell, key in MEASURED_FIELD.items() if row.measured_field else ():
        value = getattr(row.measured_field, key)
        cells[cell] = one_line(value) if isinstance(value, str) else written(value)
    kind, _, unit = row.power_key.partition("_")
    if unit in ("dbm", "mw"):
        cells["power"] = written(getattr(row, row.power_key)) + " mW" * (unit == "mw")
        cells["kind"] = kind if kind in KINDS else ""
    return {name: value for name, value in cells.items() if value}


def is_blank(cells: Cells) -> bool:
    return not any(cells.get(name, "").strip() for name in (*COLUMNS, *DETAILS))


@dataclass
class RowReading:
    """What a row's cells mean, or what is wrong with them."""

    cells: Cells
    configuration: Configuration | None = None
    errors: dict[str, str] = field(default_factory=dict)
    echo: dict[str, str] = field(default_factory=dict)  # what was understood, where it is not plain
    _data: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._data = {name: self.cells.get(name, "").strip() for name in ("band", "mode")}
        self._data |= {name: self.cells.get(name, "") for name in REASONS}
        self._frequency()
        self._amount("gain", "gain_dbi", "dBi", lambda text: quantities.gain_dbi(text, "dBi"))
        self._amount("tolerance", "tolerance_db", "dB", quantities.tolerance)
        self._amount("loss", "cable_loss_db", "dB", lambda text: quantities.plain(text, "dB"))
        self._amount("duty", "duty_percent", "%", lambda text: quantities.duty_percent(text, ""))
        self._power()
        self._details()
        if self.errors:
            return
        try:
            self.configuration = parse(Configuration, self._data)
        except InputError as error:
            for problem in error.problems:
                self.errors[cell_of(problem.path)] = problem.message
        else:
            self._echo_details(self.configuration)

    def _echo_details(self, row: Configuration) -> None:
        """What the details come to, in the cells that they leave empty."""
        if row.chains:
            power = power_of(row)
            self.echo |= {
                "power": f"Σ {power.stated_dbm:.4g} dBm",
                "gain": f"{power.gain_dbi:.3g} dBi",
            }
        elif row.field_distance_m:
            self.echo["power"] = f"{row.field_dbuv_m:.4g} dBµV/m at {row.field_distance_m:g} m"
        elif probed := row.measured_field:
            self.echo["power"] = f"{probed.e_v_m:.4g} V/m, {probed.h_a_m:.4g} A/m"

    def _read(self, cell: str, parser: Callable[[str], T]) -> T | None:
        text = self.cells.get(cell, "").strip()
        try:
            return parser(text) if text else None
        except Unreadable as error:
            self.errors[cell] = str(error)
            return None

    def _amount(self, cell: str, key: str, unit: str, parser: Callable[[str], float]) -> None:
        if (value := self._read(cell, parser)) is not None:
            self._data[key] = value
            if not is_plain(self.cells[cell]):
                self.echo[cell] = f"{value:.5g} {unit}"

    def _frequency(self) -> None:
        value = self._read("frequency", lambda text: quantities.frequency(text, "MHz"))
        text = self.cells.get("frequency", "").strip()
        if value is None:
            self.errors.setdefault("frequency", "is needed")
            return
        low, high = value if isinstance(value, list) else (value, value)
        if 0 < low < _COULD_BE_GHZ and not re.search("[a-df-z]", text.lower().replace("to", "")):
            self.errors["frequency"] = f"is “{text}” in MHz or GHz? Write the unit"
        elif not all(map(is_plain, re.split("[-–]", text))):
            self.echo["frequency"] = f"{rounding.span(low, high)} MHz"
        self._data["frequency_mhz"] = value

    def _power(self) -> None:
        others = ("chain_powers", "field", *MEASURED_FIELD)
        elsewhere = [name for name in others if self.cells.get(name, "").strip()]
        if not self.cells.get("power", "").strip():
            if not elsewhere:
                self.errors["power"] = _POWER_NEEDED[self._may_be_coil()]
        elif elsewhere:
            self.errors["power"] = (
                f"leave this empty, since “{DETAILS[elsewhere[0]]}” takes its place"
            )
        elif field := self._read("power", quantities.field_strength):
            self._data["field_dbuv_m"], self._data["field_distance_m"] = field
        elif "power" not in self.errors:
            self._level()

    def _may_be_coil(self) -> bool:
        value = self._data.get("frequency_mhz", units.LOOP_BELOW_MHZ)
        return bool((value[0] if isinstance(value, list) else value) < units.LOOP_BELOW_MHZ)

    def _level(self) -> None:
        if (power := self._read("power", lambda text: quantities.power(text, "dBm"))) is None:
            return
        chosen = self.cells.get("kind", "")
        if chosen not in KINDS or (chosen and power.kind and chosen != power.kind):
            self.errors["power"] = "is it EIRP or ERP? The cell and the row's choice disagree"
        kind = power.kind or chosen
        self._data[f"{kind or 'power'}_{power.unit}"] = power.value
        if power.tolerance_db is not None:
            if self._data.setdefault("tolerance_db", power.tolerance_db) != power.tolerance_db:
                self.errors["tolerance"] = "the power has another tolerance; keep one of the two"
        if not is_plain(self.cells["power"]):
            more = f" + {power.tolerance_db:.3g} dB" if power.tolerance_db else ""
            self.echo["power"] = (
                f"{power.dbm:.4g} dBm{more} {KINDS.get(power.kind or '-', '')}".strip()
            )
        if kind and "gain_dbi" in self._data:
            self.echo["gain"] = "not added"

    def _details(self) -> None:
        if not any(self.cells.get(name) for name in self.cells.keys() & DETAILS.keys()):
            return
        self._amount(
            "field", "field_dbuv_m", "dBµV/m", lambda t: quantities.plain(t, quantities.FIELD_UNIT)
        )
        self._amount("field_distance", "field_distance_m", "m", quantities.distance_m)
        self._amount(
            "measured", "measured_dbm", "dBm", lambda text: quantities.highest_dbm(text, "dBm")
        )
        self._data["correlated"] = self.cells.get("correlated") != "no"
        self._measured_field()
        self._measured_ratios()
        self._chains()

    def _measured_field(self) -> None:
        parsers: list[Callable[[str], object]] = [
            quantities.e_field_v_m,
            quantities.h_field_a_m,
            lambda text: quantities.separation_cm(text, "cm"),
            str,
        ]
        pairs = zip(MEASURED_FIELD.items(), parsers, strict=True)
        values = {key: self._read(cell, parser) for (cell, key), parser in pairs}
        if given := {key: value for key, value in values.items() if value is not None}:
            self._data["measured_field"] = given

    def _measured_ratios(self) -> None:
        for rule in RULE_SETS:
            cell = f"evaluated:{rule}"
            if sar := self._read(cell, quantities.sar_w_kg):
                value = {"value_w_kg": sar[0], "limit_w_kg": sar[1]}
                self._data.setdefault("evaluated_sar", {})[rule] = value
            elif (
                cell not in self.errors
                and (ratio := self._read(cell, quantities.plain)) is not None
            ):
                self._data.setdefault("evaluated", {})[rule] = ratio

    def _chains(self) -> None:
        powers = self._read(
            "chain_powers", lambda t: [quantities.highest_dbm(p, "dBm") for p in _items(t)]
        )
        gains = self._read(
            "chain_gains", lambda t: [quantities.gain_dbi(g, "dBi") for g in _items(t)]
        )
        if powers or gains:
            powers, gains = powers or [], gains or []
            gains = gains * len(powers) if len(gains) == 1 else gains
            if powers and len(gains) == len(powers):
                pairs = zip(powers, gains, strict=True)
                self._data["chains"] = [{"power_dbm": p, "gain_dbi": g} for p, g in pairs]
            else:
                self.errors.setdefault(
                    "chain_gains", "give one gain for each chain's power, or one for all"
                )


@lru_cache(maxsize=2000)
def _remembered(cells: tuple[tuple[str, str], ...]) -> RowReading:
    return RowReading(dict(cells))


def read_row(cells: Cells) -> RowReading:
    """Each edit sends every row again, and all but one are as they were."""
    is_short = sum(map(len, (*cells, *cells.values()))) < bounds.MAX_TEXT
    return _remembered(tuple(cells.items())) if is_short else RowReading(cells)


def _items(text: str) -> list[str]:
    return re.split(r";|, ", text.strip("; "))


def is_plain(text: str) -> bool:
    return bool(re.fullmatch(r"-?\d+(\.\d+)?", text.strip()))
