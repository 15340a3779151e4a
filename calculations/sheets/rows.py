"""From one row's cells to a configuration."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from ..engine import InputError, bands, rounding, units
from ..engine.case import Configuration
from ..engine.reading import parse
from ..parsing import quantities
from ..parsing.numbers import Mark, NoUnit, Unreadable
from ..parsing.quantities import Power
from .cells import CellError, RowCells, Value
from .headings import chain_in, rules_in
from .tables import POWER_ROLES, Column

T = TypeVar("T")

CONDUCTED = ("max_tune_up", "tune_up", "power", "chain_power", "measured", "averaged_power")
GAINS = ("directional_gain", "gain", "chain_gain")
STATED = "Stated"  # opens the heading of a radiated power that is an input, not a result


def _in_db(parser: Callable[[str, Mark], float]) -> Callable[[str, str, Mark], float]:
    def read(text: str, unit: str, mark: Mark) -> float:
        if not unit and "db" not in text.lower():
            raise NoUnit
        return parser(text, mark)

    return read


_tolerance = _in_db(quantities.tolerance)
_decibels = _in_db(lambda text, mark: quantities.plain(text, "dB", mark))


def _field(text: str, unit: str, mark: Mark) -> float:
    return quantities.plain(text, quantities.FIELD_UNIT, mark)


def _top_dbm(power: Power) -> float:
    return power.dbm + (power.tolerance_db or 0)


class SheetRow:
    """A row, read. Raises `CellError` if it cannot be."""

    def __init__(self, cells: RowCells, *, auditing: bool = False) -> None:
        self.cells, self.auditing = cells, auditing
        self.notes: list[str] = []
        self.used: dict[str, Value[Any]] = {}  # by the key of the case that it gave
        self.lower_powers_dbm: list[float] = []  # in columns that lost to the tune-up power
        self.radio = cells.label("radio")
        self._data: dict[str, Any] = {"band": cells.label("band"), "mode": cells.label("mode")}
        self._frequency()
        self._power()
        distances = cells.values("distance", quantities.distance_cm)
        self.distance = min(distances, key=lambda each: each.value, default=None)
        if self.distance is None and cells.table.having("distance"):
            self.notes.append("A row with no separation takes the product's.")
        self._remarks()
        try:
            self.configuration = parse(Configuration, self._data)
        except InputError as error:
            problem = error.problems[0]
            if source := self.used.get(str(problem.path[0])):
                raise cells.error(source.column, problem.message) from None
            raise CellError(f"{cells.table.row_name(cells.line)}: {problem}") from None

    def _set(self, key: str, source: Value[Any] | None, value: object = None) -> None:
        if source is not None:
            self.used[key] = source
            self._data[key] = source.value if value is None else value

    def _missing(self, roles: tuple[str, ...], what: str) -> CellError:
        if columns := self.cells.table.having(*roles):
            shown = self.cells.text(columns[0])
            return self.cells.error(
                columns[0], f"is {f'“{shown}”' if shown else 'empty'}, and {what} is needed"
            )
        return CellError(f"No column gives {what}. Add one, with the unit in its heading")

    def _frequency(self) -> None:
        cells = self.cells
        if found := cells.values("frequency", quantities.frequency):
            each = [
                f
                for one in found
                for f in (one.value if isinstance(one.value, list) else [one.value])
            ]
            self._set(
                "frequency_mhz", found[0], each[0] if len(each) == 1 else [min(each), max(each)]
            )
            return
        band, mode = self._data["band"], self._data["mode"]
        span = None if cells.table.having("frequency") else _span_of(band, mode)
        if span is None:
            raise self._missing(("frequency",), "a frequency")
        self._data["frequency_mhz"] = list(span)
        self.notes.append(
            f"There is no frequency column: the band preset gives "
            f"{rounding.span(*span)} MHz for “{band or mode}”."
        )

    def _one(self, found: list[Value[T]], decibels: Callable[[T], float]) -> Value[T] | None:
        """Reads a quantity once: in decibels if its columns agree, else the highest."""
        if len(found) < 2:
            return next(iter(found), None)
        logarithmic = [each for each in found if each.column.unit.startswith("dB")]
        first = max(logarithmic or found, key=lambda each: decibels(each.value))
        highest = max(found, key=lambda each: decibels(each.value))
        slack = first.slack_db + self.cells.slack_db(highest.column, whole_is_exact=False) + 0.01
        if self.auditing or decibels(highest.value) - decibels(first.value) <= slack:
            return first
        self.notes.append(
            f"“{highest.column.heading}” is above “{first.column.heading}”, so it is used."
        )
        return highest

    def _level(self, role: str) -> Value[Power] | None:
        return self._one(self.cells.values(role, quantities.power), _top_dbm)

    def _gain(self) -> Value[float] | None:
        gain = self._one(self.cells.values("gain", quantities.gain_dbi), float)
        if directional := self._one(
            self.cells.values("directional_gain", quantities.gain_dbi), float
        ):
            return directional
        array = self._one(self.cells.values("array_gain", _decibels), float)
        return gain._replace(value=gain.value + array.value) if gain and array else gain

    def _power(self) -> None:
        cells = self.cells
        role = next((each for each in POWER_ROLES if cells.filled(each)), None)
        has_gains = bool(cells.table.having(*GAINS))
        if role in CONDUCTED and not has_gains:  # then a radiated power is all there is to go by
            role = next(
                (each for each in POWER_ROLES if each not in CONDUCTED and cells.filled(each)), role
            )
        if role is None:
            raise self._missing(POWER_ROLES, "a power")
        if role not in CONDUCTED and cells.table.having(*CONDUCTED) and cells.filled(*GAINS):
            # An EIRP beside power and gain is a result, and here it is the result of nothing.
            if role != "field" and not cells.filled(role)[0].heading.startswith(STATED):
                raise self._missing(CONDUCTED, "a power")
        if role == "chain_power":
            self._chains()
        elif role == "field":
            self._set("field_dbuv_m", cells.values("field", _field)[0])
            self._set(
                "field_distance_m",
                next(iter(cells.values("field_distance", quantities.distance_m)), None),
            )
        elif level := self._level(role):
            self._stated(role, level)
        if role != "chain_power":
            self._set("gain_dbi", self._gain())
        self._corrections(role)

    def _stated(self, role: str, level: Value[Power]) -> None:
        kind = level.value.kind or (
            "power" if role in CONDUCTED else role.removeprefix("averaged_")
        )
        self._set(f"{kind}_{level.value.unit}", level, level.value.value)
        if level.value.tolerance_db is not None:
            self._data["tolerance_db"] = level.value.tolerance_db
        if kind == "power" and self._gain() is None:
            if self.cells.filled("chain_gain"):
                raise self._missing(
                    ("directional_gain",), "the directional gain of the antennas together"
                )
            raise self._missing(GAINS, "the antenna gain")

    def _chains(self) -> None:
        cells = self.cells
        powers = {}
        for name in dict.fromkeys(
            chain_in(column.heading) for column in cells.filled("chain_power")
        ):
            columns = [c for c in cells.filled("chain_power") if chain_in(c.heading) == name]
            if found := self._one([cells.read(c, quantities.power) for c in columns], _top_dbm):
                powers[name] = found
        first, shared = next(iter(powers.values())), self._gain()
        if cells.filled("directional_gain", "array_gain") and shared:
            total_mw = sum(units.from_db(_top_dbm(each.value)) for each in powers.values())
            self._set("power_dbm", first, units.to_db(total_mw))
            self._set("gain_dbi", shared)
            return
        gains = {
            chain_in(each.column.heading): each
            for each in cells.values("chain_gain", quantities.gain_dbi)
        }
        chains = []
        for name, power in powers.items():
            if (gain := gains.get(name, shared)) is None:
                raise cells.error(power.column, "this chain has no antenna gain")
            chains.append({"power_dbm": _top_dbm(power.value), "gain_dbi": gain.value})
            first = first._replace(slack_db=max(first.slack_db, power.slack_db + gain.slack_db))
        self._set("chains", first, chains)
        self._data["correlated"] = cells.label("correlated").lower() not in (
            "no",
            "false",
            "uncorrelated",
        )

    def _corrections(self, role: str) -> None:
        cells = self.cells
        radiated = not self._data.keys() & {"power_dbm", "power_mw", "chains"}
        if role != "max_tune_up" and (
            tolerance := self._one(cells.values("tolerance", _tolerance), float)
        ):
            self._set(
                "tolerance_db", tolerance, max(tolerance.value, self._data.get("tolerance_db", 0))
            )
        if not radiated:
            losses = cells.values("loss", _decibels)
            self._set("cable_loss_db", min(losses, key=lambda each: each.value, default=None))
        if not role.startswith("averaged"):
            duties = cells.values("duty", quantities.duty_percent)
            self._set("duty_percent", max(duties, key=lambda each: each.value, default=None))

        # The tune-up power wins, but the engine still checks that nothing higher was measured.
        others = [each for each in ("tune_up", "power", "measured") if each != role]
        found = [
            level
            for each in (["measured_radiated"] if radiated else others)
            if (level := self._level(each))
        ]
        self.lower_powers_dbm = [each.value.dbm for each in found]
        measured = [each for each in found if each.column.role != "tune_up"]
        if highest := max(measured, key=lambda each: each.value.dbm, default=None):
            self._data["measured_dbm"] = highest.value.dbm
        better = cells.table.having(*POWER_ROLES[: POWER_ROLES.index(role)])
        if role in CONDUCTED and any(column.role.endswith("tune_up") for column in better):
            self.notes.append(
                f"Where “{better[0].heading}” is empty, “{cells.filled(role)[0].heading}” is used."
            )

    def _remarks(self) -> None:
        for key in ("duty_reason", "near_field_reason", "evaluated_source"):
            self._data[key] = " ".join(map(self.cells.text, self.cells.filled(key)))
        ratios = self.cells.values("evaluated", quantities.plain)
        self._data["evaluated"] = {self._rule_of(each.column): each.value for each in ratios}

    def _rule_of(self, column: Column) -> str:
        if len(rules := rules_in(column.heading)) != 1:
            raise self.cells.error(column, "name one rule set in the heading, such as fcc-1.1310")
        return rules[0]


def _span_of(band: str, mode: str) -> tuple[float, float] | None:
    """The frequencies that a row's labels name."""
    with suppress(Unreadable):
        if isinstance(stated := quantities.frequency(band, ""), list):
            return stated[0], stated[1]
    named = bands.named_by(band) or bands.named_by(mode)
    if not named and re.search(r"(?<![\d.,])5 ?ghz", f"{band} {mode}".lower()):
        named = tuple(each for each in bands.PRESETS if each.name.startswith("Wi-Fi 5"))
    if named and named[0].family == "Wi-Fi":  # "2.4 GHz" with the mode "BT" is Bluetooth
        named = (
            tuple(
                b for b in bands.named_by(f"{band} {mode}") if b.family in ("Bluetooth", "802.15.4")
            )
            or named
        )
    if not named:
        return None
    return min(each.range_mhz[0] for each in named), max(each.range_mhz[1] for each in named)
