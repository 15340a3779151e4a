"""Makes a configuration of one row's cells."""

from functools import partial
from typing import Any

from ...engine import InputError, units
from ...engine.case import POWER_KEYS, Configuration
from ...engine.power import power_of
from ...engine.reading import parse
from ...parsing import quantities
from ...parsing.numbers import Mark
from ..cells import CellError, RowCells
from ..headings import OWN_HEADINGS, OWN_INPUTS, only_rule_in
from ..roles import OF_OUR_WORKBOOK, ColumnRole
from ..tables import Column
from .powers import RowPower

# An audit can check a row's arithmetic without its frequency, though not its limit.
_ANY_MHZ = 2450
_OF_THE_POWER = (*POWER_KEYS, "field_distance_m", "tolerance_db", "cable_loss_db", "measured_dbm")


def _own_input(key: str, text: str, unit: str, mark: Mark) -> object:
    return (OWN_INPUTS[key].parse or str)(text)


def eirp_before_duty_dbm(configuration: Configuration) -> float:
    return units.to_db(power_of(configuration).eirp_mw * 100 / configuration.duty_percent)


class SheetRow:
    """A row that has been read. Making one raises `CellError` if the row cannot be read."""

    def __init__(self, cells: RowCells) -> None:
        self.cells = cells
        self.radio = " ".join(" ".join(map(cells.text, cells.filled(ColumnRole.RADIO))).split())
        cells.keys |= {"band": cells.label(ColumnRole.BAND), "mode": cells.label(ColumnRole.MODE)}
        self._frequency()
        self._own_inputs()
        self.lower_powers_dbm: list[float] = []
        self.power_role = ColumnRole.NONE
        if "measured_field" not in cells.keys:
            power = RowPower(cells)
            self.lower_powers_dbm, self.power_role = power.lower_dbm, power.role
        distances = cells.values(ColumnRole.DISTANCE, quantities.separation_cm)
        self.distance = min(distances, key=lambda each: each.value, default=None)
        if self.distance is None and cells.table.having(ColumnRole.DISTANCE):
            cells.notes.append("A row with no separation takes the product's.")
        if any(
            not each.value for each in cells.values(ColumnRole.DISTANCE, quantities.distance_cm)
        ):
            cells.notes.append(f"A separation of 0 is taken as {units.CONTACT_CM} cm.")
        self._remarks()
        self.from_power = self.configuration = self._parsed(cells.keys)
        if cells.filled(ColumnRole.HIGHER_EIRP, ColumnRole.HIGHER_ERP):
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
        cells, found = self.cells, self.cells.values(ColumnRole.FREQUENCY, quantities.frequency)
        self.has_frequency = bool(found)
        each = [
            f for one in found for f in (one.value if isinstance(one.value, list) else [one.value])
        ]
        if found:
            cells.take(
                "frequency_mhz", found[0], each[0] if len(each) == 1 else [min(each), max(each)]
            )
        elif cells.as_printed:
            cells.keys["frequency_mhz"] = _ANY_MHZ
        else:
            raise cells.missing((ColumnRole.FREQUENCY,), "a frequency")

    def _raise_to_stated_eirp(self) -> None:
        cells, own = self.cells, self.configuration
        stated = [
            (each.value + (units.DIPOLE_GAIN_DB if role is ColumnRole.HIGHER_ERP else 0), each)
            for role in (ColumnRole.HIGHER_EIRP, ColumnRole.HIGHER_ERP)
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
        for column in cells.filled(*OF_OUR_WORKBOOK):
            if own := OWN_INPUTS.get(column.role) or OWN_HEADINGS.get(column.heading):
                own.put(cells.keys, cells.read(column, partial(_own_input, own.key)).value)

    def _remarks(self) -> None:
        cells = self.cells
        for role in (
            ColumnRole.DUTY_REASON,
            ColumnRole.NEAR_FIELD_REASON,
            ColumnRole.EVALUATED_SOURCE,
        ):
            cells.keys[role.value] = " ".join(map(cells.text, cells.filled(role)))
        ratios = cells.values(ColumnRole.EVALUATED, quantities.plain)
        cells.keys["evaluated"] = {self._rule_of(each.column): each.value for each in ratios}
        for role, key in ((ColumnRole.SAR, "value_w_kg"), (ColumnRole.SAR_LIMIT, "limit_w_kg")):
            for each in cells.values(role, quantities.plain):
                by_rule = cells.keys.setdefault("evaluated_sar", {})
                by_rule.setdefault(self._rule_of(each.column), {})[key] = each.value
        for column in cells.filled(ColumnRole.SAR_POSITION):
            by_rule = cells.keys.setdefault("evaluated_sar", {})
            by_rule.setdefault(self._rule_of(column), {})["position"] = cells.text(column)

    def _rule_of(self, column: Column) -> str:
        if (rule := only_rule_in(column.heading)) is None:
            raise self.cells.error(column, "name one rule set in the heading, such as fcc-1.1310")
        return rule
