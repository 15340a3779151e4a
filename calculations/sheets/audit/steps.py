"""Works out what each result in a passage may rightly be, from the steps printed before it."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine import rounding, units
from ...engine.rules import kdb_447498
from ...engine.rules.limits import value_at
from ...engine.rules.model import BodyPart, Population, RuleSet, Source
from ..prose.amounts import Amount, lowered
from ..prose.cues import CONDUCTED_POWERS, OLD_THRESHOLD
from ..prose.inputs import comes_from_the_field, frequencies, gain_factor, tolerance_db
from ..prose.passages import Passage
from ..roles import ColumnRole
from .figures import figure

_MOST_TRIED = 8  # values of one quantity, the latest first
_MOST_PRODUCTS = 200
_DIPOLE = units.from_db(units.DIPOLE_GAIN_DB)
_BODY_PARTS: tuple[BodyPart, ...] = ("body", "limb")


class Value(NamedTuple):
    """In mW, as a factor, or in MHz, cm, W/m² or V/m."""

    linear: float
    working: str
    room: float = 1  # the factor within which the rounding of its inputs fixes it

    @classmethod
    def of(cls, amount: Amount) -> "Value":
        unit = amount.unit.name if amount.unit.name != "numeric" else "as a factor"
        return cls(amount.linear(), f"{amount.shown:g} {unit}".strip(), amount.room)

    def times(self, other: "Value") -> "Value":
        working = f"{self.working} with {other.working}" if other.working else self.working
        return Value(self.linear * other.linear, working, self.room * other.room)


_ONE = Value(1, "")


def whole_mw(power_mw: float) -> float:
    return rounding.half_up(power_mw) if abs(power_mw) < 1e9 else power_mw


def _products(values: Sequence[Value], factors: Sequence[Value]) -> list[Value]:
    return [value.times(factor) for value in values for factor in factors][:_MOST_PRODUCTS]


class Setting(NamedTuple):
    """What a passage is checked under. The values are those that its own text lacks."""

    rules: Sequence[RuleSet]
    populations: Sequence[Population]
    frequencies_mhz: Sequence[float] = ()
    gain_dbi: float | None = None
    distance_cm: float | None = None


class Steps:
    """Each method lists the values that a result may have, the usual one first."""

    def __init__(self, passage: Passage, setting: Setting) -> None:
        self.passage, self.setting = passage, setting
        stated = [each.linear() for each in frequencies(passage)]
        self.mhz = list(dict.fromkeys(stated or setting.frequencies_mhz))[:_MOST_TRIED]

    def _before(self, result: Amount, *roles: ColumnRole) -> list[Amount]:
        found = self.passage.having(*roles)
        return [e for e in reversed(found) if e.start < result.start and e.linear() > 0][
            :_MOST_TRIED
        ]

    def _with_tolerance(self, amounts: Sequence[Amount]) -> Iterator[Value]:
        for each in amounts:
            if db := tolerance_db(each, self.passage):
                yield Value.of(each).times(
                    Value(units.from_db(min(db, 99)), f"{db:g} dB of tolerance")
                )
            yield Value.of(each)

    def gains(self) -> list[Value]:
        stated = [each for each in self.passage.having(ColumnRole.GAIN) if each.linear() > 0][
            :_MOST_TRIED
        ]
        found = [Value.of(e)._replace(linear=gain_factor(e, self.passage)) for e in stated]
        if not found and self.setting.gain_dbi is not None:
            return [Value(units.from_db(self.setting.gain_dbi), f"{self.setting.gain_dbi:g} dBi")]
        return found

    def _credits(self, role: ColumnRole) -> list[Value]:
        """List the losses or duty cycles that a step may have taken, or not yet taken."""
        found = [each for each in self.passage.having(role) if each.linear() > 0][:2]
        if role is ColumnRole.DUTY:
            return [
                *(Value(e.linear(), f"{100 * e.linear():g} % duty", e.room) for e in found),
                _ONE,
            ]
        return [*(Value(1 / e.linear(), f"{e.shown:g} dB of loss", e.room) for e in found), _ONE]

    def conducted(self, result: Amount) -> list[Value]:
        stated = self._before(result, *CONDUCTED_POWERS) or self.passage.having(*CONDUCTED_POWERS)
        own = [each for each in stated if each is not result and each.repeats is not result]
        return list(self._with_tolerance([each for each in own if each.linear() > 0][:_MOST_TRIED]))

    def from_the_field(self, result: Amount) -> list[Value]:
        metres = [each.linear() / 100 for each in self.passage.having(ColumnRole.FIELD_DISTANCE)][
            :2
        ]
        return [
            Value(
                units.eirp_mw_from_field(min(units.to_db(field.linear), 300), m),
                f"{field.working} at {m:g} m",
                field.room * 1.018,  # labs take 104.77 dB as 104.7 or 104.8
            )
            for field in self._with_tolerance(self._before(result, ColumnRole.FIELD))
            for m in metres
            if m > 0
        ]

    def worked_eirps(self, result: Amount) -> list[Value]:
        """Work out the EIRP from the power and the gain, or from the field strength."""
        powers = self.conducted(result) if self._before(result, *CONDUCTED_POWERS) else []
        at_the_antenna = _products(powers, self._credits(ColumnRole.LOSS))
        return _products(at_the_antenna, self.gains()) + self.from_the_field(result)

    def eirps(self, result: Amount) -> list[Value]:
        printed = list(self._with_tolerance(self._before(result, ColumnRole.EIRP)))
        as_erp = [Value.of(each) for each in self._before(result, ColumnRole.ERP)]
        from_erp = _products(as_erp, [Value(_DIPOLE, f"{units.DIPOLE_GAIN_DB} dB")])
        later = _products(self.conducted(result), self.gains())
        return self.averaged(printed + from_erp + (self.worked_eirps(result) or later))

    def averaged(self, values: Sequence[Value]) -> list[Value]:
        return _products(values, self._credits(ColumnRole.DUTY))

    def distances(self) -> list[Value]:
        stated = [
            Value.of(each) for each in self.passage.having(ColumnRole.DISTANCE) if each.shown > 0
        ]
        given = self.setting.distance_cm
        return stated[:_MOST_TRIED] or ([Value(given, f"{given:g} cm")] if given else [])

    def powers(self, result: Amount) -> list[Value]:
        if result.role is ColumnRole.EIRP:
            worked = self.worked_eirps(result)
            return worked + self.averaged(
                worked + [Value.of(e) for e in self._before(result, ColumnRole.EIRP) if e.formula]
            )
        if result.role is ColumnRole.ERP:
            eirps = (
                self.eirps(result)
                if self._before(result, ColumnRole.EIRP) or self.worked_eirps(result)
                else []
            )
            return _products(eirps, [Value(1 / _DIPOLE, f"{units.DIPOLE_GAIN_DB} dB less", 1.003)])
        if comes_from_the_field(result, self.passage):
            radiated = [
                Value.of(e) for e in self._before(result, ColumnRole.EIRP)
            ] + self.from_the_field(result)
            less = [Value(1 / e.linear, f"{e.working} less", e.room) for e in self.gains()]
            return self.averaged(_products(radiated, [*less, _ONE]))
        return []

    def densities(self, result: Amount, distances: Sequence[Value] = ()) -> list[Value]:
        return [
            Value(
                units.density_w_m2(eirp.linear, cm.linear, 1),
                f"S = EIRP / (4π × R²), for {eirp.working} at {cm.working}",
                eirp.room * cm.room**2,
            )
            for eirp in self.eirps(result)
            for cm in distances or self.distances()
        ]

    def fields(self, result: Amount) -> list[Value]:
        return [
            Value(
                units.e_field_v_m(s.linear),
                f"E = √(120π × S), where {s.working}",
                math.sqrt(s.room),
            )
            for s in self.densities(result)
        ]

    def limits(self, *, as_field: bool = False) -> list[Value]:
        found = []
        for rule in self.setting.rules:
            for population in self.setting.populations:
                for mhz in self.mhz:
                    if not (limit := rule.limit(population, mhz, mhz)):
                        continue
                    who = "workers" if population == "occupational" else "the general population"
                    working = f"The limit of {rule.name}, for {who} at {figure(mhz)} MHz"
                    stated, scale = (
                        (limit.row.e, 1.0)
                        if as_field
                        else (limit.row.s, rule.tables[population].unit.w_m2)
                    )
                    own = [value_at(stated, mhz) * scale] if stated else []
                    own.append(units.e_field_v_m(limit.w_m2) if as_field else limit.w_m2)
                    found += [Value(each, working, 1.003) for each in own]
        return found

    def min_distances(self, result: Amount) -> list[Value]:
        printed = [Value.of(each) for each in self._before(result, ColumnRole.LIMIT)]
        as_fields = (Value.of(each) for each in self._before(result, ColumnRole.E_LIMIT))
        printed += [
            Value(e.linear**2 / units.e_field_v_m(1) ** 2, e.working, e.room**2) for e in as_fields
        ]
        return [
            Value(
                math.sqrt(units.density_w_m2(eirp.linear, 1, 1) / limit.linear),
                f"R = √(EIRP / (4π × S)), for {eirp.working} and {figure(limit.linear)} W/m²",
                math.sqrt(eirp.room * limit.room),
            )
            for limit in (self.limits() + printed)[: 2 * _MOST_TRIED]
            for eirp in self.eirps(result)
        ]

    def thresholds(self) -> list[Value]:
        distances = [each.linear for each in self.distances()] or [
            units.CONTACT_CM,
            2 * units.MOBILE_CM,
        ]
        found = []
        if re.search(OLD_THRESHOLD, lowered(self.passage.flow.text)):
            middle = [(min(self.mhz) + max(self.mhz)) / 2] if self.mhz else []
            found += [
                Value(60_000 / f, f"60/f, at {figure(f)} MHz", 1.02) for f in self.mhz + middle
            ]
        for rule in self.setting.rules:
            for mhz, cm, part in (
                (f, d, p) for p in _BODY_PARTS for f in self.mhz for d in distances
            ):
                source = Source(mhz, mhz, max(cm, units.CONTACT_CM), 1, 1, "general", part)
                # At just 20 cm, labs take the route for beyond it.
                for each in (source, source._replace(distance_cm=source.distance_cm * 1.0001)):
                    for route in rule.routes if rule.limit("general", mhz, mhz) else ():
                        if exemption := route.check(each) or (route.relief and route.relief(each)):
                            working = (
                                f"{route.title} of {rule.name}, at {figure(mhz)} MHz and "
                                f"{figure(cm)} cm"
                            )
                            found.append(Value(exemption.threshold_mw, working, 1.005))
        return found

    def test_values(self, result: Amount) -> list[Value]:
        powers = self.averaged(self.conducted(result)) + self.eirps(result)
        found = []
        for power in powers[: 2 * _MOST_TRIED]:
            for distance in self.distances() or [Value(units.CONTACT_CM, "5 mm")]:
                mm = max(10 * distance.linear, kdb_447498.CLOSEST_MM)
                for mhz in sorted(self.mhz, reverse=True):
                    for mw in (power.linear, whole_mw(power.linear)):
                        working = f"{figure(mw)} mW / {figure(mm)} mm × √{figure(mhz / 1000)}"
                        found.append(Value(mw / mm * math.sqrt(mhz / 1000), working, power.room))
        return found


def populations_for(text: str, chosen: Population | None) -> list[Population]:
    """List the populations whose limits are right here.

    A sentence seldom says which of its limits is whose, so either is right if both are named.
    """
    if chosen:
        return [chosen]
    names_workers = re.search(r"(?i)occupational|\bcontrolled|workers?\b|staff", text)
    return ["general", "occupational"] if names_workers else ["general"]
