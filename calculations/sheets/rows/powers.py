"""Reads a row's power, gain and corrections, from however many columns give them.

Where columns contradict each other, the reading with more power wins or the row is refused.
"""

import math
import re
from collections.abc import Callable
from typing import Any

from ...engine import bounds, units
from ...engine.case import CONDUCTED_KEYS, POWER_KEYS
from ...parsing import quantities
from ...parsing.inputs import BY_KEY, STATED
from ...parsing.numbers import UNSIGNED, Mark, NoUnit, Unreadable
from ...parsing.quantities import Power
from ..band_names import is_coil
from ..cells import RowCells, Value
from ..headings import AFTER_LOSS, MIMO
from ..roles import CONDUCTED, GAINS, POWER_ROLES, RADIATED, TUNE_UPS, ColumnRole
from ..tables import Column
from ..values import MOST_TOLERANCE_DB

_AGREE_DB = 0.25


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


def _chain_count(text: str, unit: str, mark: Mark) -> int:
    found = re.fullmatch(r"(\d{1,2})(?:\.0+| ?[x×] ?\d| ?tx?| ?t\dr)?", text.strip().lower())
    if not found or not 1 <= int(found[1]) <= bounds.MAX_CHAINS:
        raise Unreadable(
            f"enter a number of chains from 1 to {bounds.MAX_CHAINS}, not “{text[:40]}”"
        )
    return int(found[1])


def _top_dbm(power: Power) -> float:
    return power.dbm + (power.tolerance_db or 0)


def _size(each: Value[float]) -> float:
    return each.value


class RowPower:
    """Fills `cells.keys` with the configuration's keys that concern power."""

    def __init__(self, cells: RowCells) -> None:
        self.cells, self.keys = cells, cells.keys
        self.lower_dbm: list[float] = []  # in the columns that lost, for the audit
        self.amplified_db = 0.0
        self.count = max(
            (c.value for c in cells.values(ColumnRole.CHAIN_COUNT, _chain_count)), default=1
        )
        self.role = self._deciding_role()
        if self.role is ColumnRole.FIELD:
            self._from_field()
        elif not self._from_chains() and (level := self._level(self.role)):
            self._from_level(level)
        self.radiated = not self.keys.keys() & {"power_dbm", "power_mw", "chains"}
        self._corrections()
        self._other_columns()

    def _chains(self, role: ColumnRole) -> dict[str, Value[Power]]:
        by_chain: dict[str, list[Value[Power]]] = {}
        for each in self.cells.values(role, quantities.power):
            by_chain.setdefault(each.column.chain, []).append(each)
        chains = {
            name: one
            for name, found in by_chain.items()
            if (one := self.cells.one(found, _top_dbm))
        }
        if self.count > 1 and role in CONDUCTED and list(chains) == [""]:
            return {f"#{index}": chains[""] for index in range(self.count)}
        return chains

    def _level(self, role: ColumnRole) -> Value[Power] | None:
        """Give the power in a role's columns. For chains, that is their sum or a higher total."""
        chains = self._chains(role)
        totals = [chains.pop("")] if "" in chains else []
        if chains:
            first = next(iter(chains.values()))
            total_mw = sum(
                units.from_db(min(_top_dbm(each.value), quantities.HIGHEST_DB))
                for each in chains.values()
            )
            totals.append(
                first._replace(value=Power(units.to_db(total_mw or 1e-99), "dbm"))
                if len(chains) > 1
                else first
            )
        return max(totals, key=lambda each: _top_dbm(each.value), default=None)

    def _dbm(self, role: ColumnRole) -> float:
        """Give a role's power with its tolerance, and an ERP as EIRP. With none, give −∞."""
        level = self._level(role)
        dipole = units.DIPOLE_GAIN_DB if role.is_erp else 0
        return _top_dbm(level.value) + dipole if level else -math.inf

    def _is_above(self, role: ColumnRole, other: ColumnRole) -> bool:
        return self._dbm(role) > self._dbm(other) + _AGREE_DB

    def _deciding_role(self) -> ColumnRole:
        """Choose the role whose columns give the row's power."""
        filled = [role for role in POWER_ROLES if self.cells.filled(role)]
        conducted = [role for role in filled if role in CONDUCTED]
        radiated = [role for role in filled if role not in CONDUCTED]
        if not filled:
            raise self.cells.missing(POWER_ROLES, "a power")
        if conducted and (self.cells.filled(*GAINS) or not radiated):
            return self._conducted_role(conducted)
        return self._radiated_role(radiated)

    def _conducted_role(self, filled: list[ColumnRole]) -> ColumnRole:
        role = filled[0]
        if self._is_above(ColumnRole.AVERAGED_POWER, role):
            return ColumnRole.AVERAGED_POWER
        if role is ColumnRole.MAX_TUNE_UP and ColumnRole.TUNE_UP in filled:
            allowed = self._dbm(ColumnRole.TUNE_UP) + self._tolerance_db(of=ColumnRole.TUNE_UP)
            if allowed > self._dbm(role) + _AGREE_DB:
                self.cells.notes.append(
                    "A tune-up power plus its tolerance is above the maximum, and is used."
                )
                return ColumnRole.TUNE_UP
        return role

    def _radiated_role(self, filled: list[ColumnRole]) -> ColumnRole:
        cells, role = self.cells, filled[0]
        if (
            role is ColumnRole.EIRP
            and self._is_above(ColumnRole.ERP, role)
            and not cells.as_printed
        ):
            role = ColumnRole.ERP
        # An EIRP beside power and gain is a result, and here it would be the result of nothing.
        is_input = role is ColumnRole.FIELD or cells.filled(role)[0].heading.startswith(STATED)
        if cells.table.having(*CONDUCTED) and cells.filled(*GAINS) and not is_input:
            raise cells.missing(CONDUCTED, "a power")
        for other in TUNE_UPS:
            if role in RADIATED and self._is_above(other, role):
                message = (
                    "is above the radiated power. Add the antenna gain, or head it EIRP or ERP"
                )
                raise cells.error(cells.filled(other)[0], message)
        return role

    def _gain(self) -> Value[float] | None:
        def one(role: ColumnRole, parser: Any = quantities.gain_dbi) -> Value[float] | None:
            return self.cells.one(self.cells.values(role, parser), float)

        of_chains = max(
            self.cells.values(ColumnRole.CHAIN_GAIN, quantities.gain_dbi), default=None, key=_size
        )
        gain = max(filter(None, (one(ColumnRole.GAIN), of_chains)), key=_size, default=None)
        if gain and (array := one(ColumnRole.ARRAY_GAIN, _decibels)):
            gain = gain._replace(value=gain.value + max(array.value, 0))
        directional = one(ColumnRole.DIRECTIONAL_GAIN)
        if gain and directional and gain.value > directional.value + _AGREE_DB / 5:
            self.cells.notes.append(
                f"“{gain.column.heading}” is above “{directional.column.heading}”, and is used."
            )
        return max(filter(None, (directional, gain)), key=_size, default=None)

    def _from_field(self) -> None:
        cells = self.cells
        field = max(cells.values(ColumnRole.FIELD, _field), key=lambda each: each.value)
        distances = cells.values(ColumnRole.FIELD_DISTANCE, quantities.distance_m)
        if stated := cells.in_heading(field.column, rf"(?:@|\bat) ?({UNSIGNED}) ?m\b"):
            distances.append(stated)
        if not distances:
            raise cells.missing((ColumnRole.FIELD_DISTANCE,), "the measuring distance")
        cells.take("field_dbuv_m", field)
        cells.take("field_distance_m", max(distances, key=lambda each: each.value))
        cells.take("gain_dbi", self._gain())

    def _from_level(self, level: Value[Power]) -> None:
        cells, gain = self.cells, self._gain()
        kind = level.value.kind or (
            "power" if self.role in CONDUCTED else self.role.removeprefix("averaged_")
        )
        cells.take(f"{kind}_{level.value.unit}", level, level.value.value)
        cells.take("gain_dbi", gain)
        if level.value.tolerance_db is not None:
            self.keys["tolerance_db"] = level.value.tolerance_db
        if (
            kind == "power"
            and gain
            and (array_dbi := self._array_gain_dbi(level.column)) > gain.value
        ):
            self.keys["gain_dbi"] = array_dbi
            cells.notes.append("A MIMO row with one power takes its antennas' correlated gain.")
        if kind == "power" and gain is None and not self._is_into_a_coil(level.column):
            raise cells.missing(GAINS, "the antenna gain")

    def _is_into_a_coil(self, power: Column) -> bool:
        """Say whether the row has no gain because its power goes into a coil.

        Our own workbook leaves such a row's gain empty, and a report has a dash for it.
        """
        frequency = self.keys["frequency_mhz"]
        high_mhz = frequency[1] if isinstance(frequency, list) else frequency
        is_ours = power.heading in (BY_KEY[key].heading for key in CONDUCTED_KEYS)
        if is_ours and high_mhz < units.LOOP_BELOW_MHZ:
            return True
        return is_coil(self.cells.table, self.cells.line)

    def _array_gain_dbi(self, power: Column) -> float:
        """Give the correlated gain of the antennas that share a MIMO row's power, or else −∞."""
        cells = self.cells
        gains = {
            g.column.chain: min(g.value, 99)
            for g in sorted(cells.values(ColumnRole.CHAIN_GAIN, quantities.gain_dbi), key=_size)
        }
        is_mimo = MIMO.search(cells.label(ColumnRole.MODE)) or power.says("total")
        if (
            len(gains) < 2
            or not is_mimo
            or cells.filled(ColumnRole.DIRECTIONAL_GAIN, ColumnRole.ARRAY_GAIN)
        ):
            return -math.inf
        return units.to_db(
            sum(units.from_db(max(g, -99) / 2) for g in gains.values()) ** 2 / len(gains)
        )

    def _from_chains(self) -> bool:
        """Read the row chain by chain, and say whether that was done.

        It is not done where a directional gain goes with the sum of the chains.
        """
        cells = self.cells
        powers = {name: each for name, each in self._chains(self.role).items() if name}
        own_gains = len(powers) > 1 or cells.filled(ColumnRole.CHAIN_GAIN, ColumnRole.CORRELATED)
        if (
            self.role not in CONDUCTED
            or not powers
            or not own_gains
            or cells.filled(ColumnRole.DIRECTIONAL_GAIN, ColumnRole.ARRAY_GAIN)
        ):
            return False
        gains: dict[str, list[Value[float]]] = {}
        for each in cells.values(ColumnRole.CHAIN_GAIN, quantities.gain_dbi):
            gains.setdefault(each.column.chain, []).append(each)
        chains, slack_db = [], 0.0
        for name, power in powers.items():
            own = cells.one(gains.get(name, []), float)
            shared = (
                cells.one(cells.values(ColumnRole.GAIN, quantities.gain_dbi), float)
                if own
                else self._gain()
            )
            if (gain := max(filter(None, (own, shared)), key=_size, default=None)) is None:
                raise cells.error(power.column, "this chain has no antenna gain")
            chains.append({"power_dbm": _top_dbm(power.value), "gain_dbi": gain.value})
            slack_db = max(slack_db, power.slack_db + gain.slack_db)
        cells.take("chains", power._replace(slack_db=slack_db), chains)
        self.keys["correlated"] = cells.label(ColumnRole.CORRELATED).lower() not in (
            "no",
            "false",
            "uncorrelated",
        )
        if (total := self._chains(self.role).get("")) and _top_dbm(total.value) >= self._dbm(
            self.role
        ):
            self.keys["measured_dbm"] = _top_dbm(total.value)
        return True

    def _stated_tolerance(self, role: ColumnRole) -> Value[float] | None:
        cells = self.cells
        found = cells.values(ColumnRole.TOLERANCE, _tolerance)
        for column in cells.filled(role):
            if stated := cells.in_heading(column, rf"± ?({UNSIGNED}) ?db\b"):
                found.append(stated)
        return max(found, key=lambda each: each.value, default=None)

    def _tolerance_db(self, of: ColumnRole) -> float:
        """Give what a column of tolerances adds to the tolerance in the power's own cell."""
        level, stated = self._level(of), self._stated_tolerance(of)
        return max(stated.value - (level.value.tolerance_db or 0), 0) if level and stated else 0

    def _includes(self, tolerance_db: float) -> bool:
        """Say whether the power includes the tolerance, as a “Max EIRP” above an “EIRP” may."""
        if self.role is ColumnRole.FIELD:
            return False
        levels = [
            each
            for each in self.cells.values(self.role, quantities.power)
            if each.column.unit == "dBm"
        ]
        top = max(levels, key=lambda each: each.value.dbm, default=None)
        if top is None or not re.search("max|tune", top.column.heading, re.IGNORECASE):
            return False
        return any(abs(top.value.dbm - each.value.dbm - tolerance_db) < 0.01 for each in levels)

    def _corrections(self) -> None:
        cells, tolerance = self.cells, self._stated_tolerance(self.role)
        if (
            tolerance
            and self.role is not ColumnRole.MAX_TUNE_UP
            and not (tolerance.value and self._includes(tolerance.value))
        ):
            cells.take(
                "tolerance_db", tolerance, max(tolerance.value, self.keys.get("tolerance_db", 0))
            )
        elif (
            not tolerance
            and cells.table.having(ColumnRole.TOLERANCE)
            and "tolerance_db" not in self.keys
        ):
            cells.notes.append("Where the tolerance is empty, it is taken as 0 dB.")
        headings = [each.column.words for each in cells.used.values()]
        if not self.radiated and not any(map(AFTER_LOSS.search, headings)):
            losses = cells.values(ColumnRole.LOSS, _decibels)
            cells.take("cable_loss_db", min(losses, key=lambda each: each.value, default=None))
        if not self.role.is_time_averaged:
            duties = cells.values(ColumnRole.DUTY, quantities.duty_percent)
            cells.take("duty_percent", max(duties, key=lambda each: each.value, default=None))
        for each in cells.values(ColumnRole.ADDITION, _tolerance):
            self._add(each)

    def _add(self, addition: Value[float]) -> None:
        """Add a small addition as a tolerance, and a large one as an amplifier's gain."""
        cells, db = self.cells, max(addition.value, 0)
        level = next((key for key in self.keys if key.endswith(("_dbm", "_mw"))), "")
        if db <= MOST_TOLERANCE_DB or level not in POWER_KEYS:
            cells.take("tolerance_db", addition, self.keys.get("tolerance_db", 0) + db)
            return
        own = self.keys[level]
        self.keys[level] = own + db if level.endswith("_dbm") else own * quantities.from_any_db(db)
        self.amplified_db += db
        cells.notes.append(f"“{addition.column.heading}” is added to the power.")

    def _other_columns(self) -> None:
        """Keep the powers of the columns that lost, so that a higher one is not overlooked."""
        cells = self.cells
        roles = (
            [ColumnRole.MEASURED_RADIATED]
            if self.radiated
            else [ColumnRole.TUNE_UP, ColumnRole.POWER, ColumnRole.MEASURED]
        )
        found = [level for role in roles if role != self.role and (level := self._level(role))]
        self.lower_dbm = [each.value.dbm for each in found]
        measured = [
            each.value.dbm + self.amplified_db
            for each in found
            if each.column.role is not ColumnRole.TUNE_UP
        ]
        if measured:
            self.keys["measured_dbm"] = max([*measured, self.keys.get("measured_dbm", -math.inf)])
        better = cells.table.having(*POWER_ROLES[: POWER_ROLES.index(self.role)])
        empty = [c for c in better if c.role in TUNE_UPS and c.place and not cells.filled(c.role)]
        if empty and not self.radiated:
            used = cells.filled(self.role)[0].heading
            cells.notes.append(f"Where “{empty[0].heading}” is empty, “{used}” is used.")
