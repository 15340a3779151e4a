"""From one row's cells to a configuration."""

from functools import partial
from typing import Any

from ..engine import InputError, units
from ..engine.case import POWER_KEYS, Configuration
from ..engine.power import power_of
from ..engine.reading import parse
from ..parsing import quantities
from ..parsing.numbers import Mark
from .cells import CellError, RowCells
from .headings import OWN_INPUTS, rules_in
from .powers import RowPower
from .tables import Column

# An audit can check a row's arithmetic without its frequency, though not its limit.
_ANY_MHZ = 2450
_OF_THE_POWER = (*POWER_KEYS, "field_distance_m", "tolerance_db", "cable_loss_db", "measured_dbm")


def _own_input(key: str, text: str, unit: str, mark: Mark) -> object:
    return (OWN_INPUTS[key].parse or str)(text)


def eirp_before_duty_dbm(configuration: Configuration) -> float:
    return units.to_db(power_of(configuration).eirp_mw * 100 / configuration.duty_percent)


class SheetRow:
    """A row, read. Raises `CellError` if it cannot be."""

    def __init__(self, cells: RowCells) -> None:
        self.cells = cells
        self.radio = " ".join(" ".join(map(cells.text, cells.filled("radio"))).split())
        cells.keys |= {"band": cells.label("band"), "mode": cells.label("mode")}
        self._frequency()
        self._own_inputs()
        self.lower_powers_dbm: list[float] = []
        self.power_role = ""
        if "measured_field" not in cells.keys:
            power = RowPower(cells)
            self.lower_powers_dbm, self.power_role = power.lower_dbm, power.role
        distances = cells.values("distance", quantities.separation_cm)
        self.distance = min(distances, key=lambda each: each.value, default=None)
        if self.distance is None and cells.table.having("distance"):
            cells.notes.append("A row with no separation takes the product's.")
        if any(not each.value for each in cells.values("distance", quantities.distance_cm)):
            cells.notes.append(f"A separation of 0 is taken as {units.CONTACT_CM} cm.")
        self._remarks()
        self.from_power = self.configuration = self._parsed(cells.keys)
        if cells.filled("higher_eirp", "higher_erp"):
            self._raise_to_stated_eirp()

    def _parsed(self, keys: dict[str, Any]) -> Configuration:
        try:
            return parse(Configuration, keys)
        except InputError as error:
            cells, problem = self.cells, error.problems[0]
            if source := cells.used.get(str(problem.path[0]) if problem.path else ""):
                raise cells.error(source.column, problem.message) from None
            raise CellError(f"{cells.table.row_name(cells.line)}: {problem}") from None

    def _frequency(self) -> None:
        cells, found = self.cells, self.cells.values("frequency", quantities.frequency)
        self.has_frequency = bool(found)
        each = [
            f for one in found for f in (one.value if isinstance(one.value, list) else [one.value])
        ]
        if found:
            cells.take(
                "frequency_mhz", found[0], each[0] if len(each) == 1 else [min(each), max(each)]
            )
        elif cells.auditing:
            cells.keys["frequency_mhz"] = _ANY_MHZ
        else:
            raise cells.missing(("frequency",), "a frequency")

    def _raise_to_stated_eirp(self) -> None:
        cells, own = self.cells, self.configuration
        stated = [
            (each.value + (units.DIPOLE_GAIN_DB if role == "higher_erp" else 0), each)
            for role in ("higher_eirp", "higher_erp")
            for each in [cells.one(cells.values(role, quantities.highest_dbm), float)]
            if each
        ]
        dbm, source = max(stated, key=lambda pair: pair[0])
        power = power_of(own)
        if not own.measured_field and dbm > eirp_before_duty_dbm(own) + 0.01:
            kept = {key: value for key, value in cells.keys.items() if key not in _OF_THE_POWER}
            cells.used["eirp_dbm"] = source
            cells.notes.append(
                f"“{source.column.heading}” is used where it is above power and gain."
            )
            # The lower gain stands for more conducted power, which is the cautious side.
            gain = None if power.gain_dbi is None else power.gain_dbi - own.cable_loss_db
            self.configuration = self._parsed(kept | {"eirp_dbm": dbm, "gain_dbi": gain})

    def _own_inputs(self) -> None:
        cells = self.cells
        for column in cells.filled(*OWN_INPUTS):
            value = cells.read(column, partial(_own_input, column.role)).value
            OWN_INPUTS[column.role].put(cells.keys, value)

    def _remarks(self) -> None:
        cells = self.cells
        for key in ("duty_reason", "near_field_reason", "evaluated_source"):
            cells.keys[key] = " ".join(map(cells.text, cells.filled(key)))
        ratios = cells.values("evaluated", quantities.plain)
        cells.keys["evaluated"] = {self._rule_of(each.column): each.value for each in ratios}
        for role, key in (("sar", "value_w_kg"), ("sar_limit", "limit_w_kg")):
            for each in cells.values(role, quantities.plain):
                by_rule = cells.keys.setdefault("evaluated_sar", {})
                by_rule.setdefault(self._rule_of(each.column), {})[key] = each.value
        for column in cells.filled("sar_position"):
            by_rule = cells.keys.setdefault("evaluated_sar", {})
            by_rule.setdefault(self._rule_of(column), {})["position"] = cells.text(column)

    def _rule_of(self, column: Column) -> str:
        if len(rules := rules_in(column.heading)) != 1:
            raise self.cells.error(column, "name one rule set in the heading, such as fcc-1.1310")
        return rules[0]
