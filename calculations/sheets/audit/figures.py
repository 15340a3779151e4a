"""Calculates what a row's inputs give under one rule set."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ...engine import rounding, units
from ...engine.power import power_of
from ...engine.rules import kdb_447498
from ...engine.rules.limits import value_at
from ...engine.rules.model import BodyPart, Exemption, FccProcedure, Population, RuleSet, Source
from ..roles import RADIATED, ColumnRole
from ..rows import SheetRow

_USUAL_CM = (units.CONTACT_CM, 1, 1.5, 2, 2.5, 5)


def figure(value: float) -> str:
    return (
        f"{value:.4g}"
        if 1e-3 <= abs(value) < 1e4 or not 1e-12 < abs(value) < 1e12
        else rounding.shown(value, 0, digits=4)
    )


class Basis(NamedTuple):
    rule: RuleSet
    population: Population
    distance_cm: float
    body_part: BodyPart = "body"
    knows_distance: bool = True
    procedure: FccProcedure | None = None  # if the user has chosen one


class Figures:
    def __init__(self, row: SheetRow, basis: Basis) -> None:
        self.row, self.basis, self.power = row, basis, power_of(row.configuration)
        self.span, self.rule = row.configuration.range_mhz, basis.rule
        self.population = self.rule.population_at(basis.population, *self.span)
        self.limit = self.rule.limit(self.population, *self.span) if row.has_frequency else None
        self.density_w_m2 = units.density_w_m2(self.power.eirp_mw, basis.distance_cm, 1)
        self.conducted_mw = self.power.conducted_mw or self.power.eirp_mw

    def limits_w_m2(self, *spans: tuple[float, float]) -> list[float]:
        """List the lowest limit, and the table's power density where a field limit is lower."""
        found = [self.rule.limit(self.population, *span) for span in spans or [self.span]]
        unit = self.rule.tables[self.population].unit.w_m2
        return [each.w_m2 for each in found if each and self.limit] + [
            value_at(e.row.s, e.frequency_mhz) * unit for e in found if e and e.row.s and self.limit
        ]

    def limits_v_m(self, *spans: tuple[float, float]) -> list[float]:
        found = [self.rule.limit(self.population, *span) for span in spans or [self.span]]
        stated = [value_at(e.row.e, e.frequency_mhz) for e in found if e and e.row.e and self.limit]
        return stated + [units.e_field_v_m(each) for each in self.limits_w_m2(*spans)]

    def value(self, role: ColumnRole, factor: float = 1, limit: float | None = None) -> float:
        """Give a result with the power times `factor`, or against another limit in W/m².

        A result that needs a limit is NaN where the rule set has none.
        """
        limit = limit or (self.limit.w_m2 if self.limit else math.nan)
        if role in RADIATED:
            eirp_mw = power_of(self.row.from_power).eirp_mw * factor
            return units.erp_mw(eirp_mw) if role.is_erp else eirp_mw
        density = self.density_w_m2 * factor
        return {
            ColumnRole.DENSITY: density,
            ColumnRole.E_FIELD: units.e_field_v_m(density),
            ColumnRole.LIMIT: limit,
            ColumnRole.E_LIMIT: next(iter(self.limits_v_m()), math.nan)
            if role is ColumnRole.E_LIMIT
            else 0,
            ColumnRole.RATIO: density / limit,
            ColumnRole.MIN_DISTANCE: self.basis.distance_cm * math.sqrt(density / limit),
        }[role]

    @property
    def test_mm(self) -> float:
        return max(self.basis.distance_cm * 10, kdb_447498.CLOSEST_MM)

    def test_values(self, factor: float = 1) -> list[float]:
        """List the test value of KDB 447498 D01 v06, unrounded and from whole mW and mm."""
        mm = self.test_mm
        powers = (
            mw * factor for mw in (self.conducted_mw, max(self.conducted_mw, self.power.eirp_mw))
        )
        pairs = [
            pair
            for mw in powers
            for pair in ((mw, mm), (rounding.half_up(mw), rounding.half_up(mm)))
        ]
        return [mw / d * math.sqrt(mhz / 1000) for mhz in reversed(self.span) for mw, d in pairs]

    @cached_property
    def exemptions(self) -> list[Exemption]:
        """List every threshold that a lab could mean, those of the row's own conditions first."""
        if not self.limit:
            return []
        basis = self.basis
        own = Source(
            *self.span,
            basis.distance_cm,
            self.conducted_mw,
            self.power.eirp_mw,
            self.population,
            basis.body_part,
        )
        sources = [own, own._replace(body_part="limb"), own._replace(low_mhz=own.high_mhz)]
        sources += [own._replace(distance_cm=cm) for cm in _USUAL_CM if not basis.knows_distance]
        found = []
        for route in self.rule.routes_for(basis.procedure) if basis.procedure else self.rule.routes:
            near = [
                own._replace(low_mhz=mhz, high_mhz=mhz) for mhz in self._tabulated_mhz(route.table)
            ]
            for check in filter(None, (route.check, route.relief)):
                found += [
                    (index, each) for index, s in enumerate(sources + near) if (each := check(s))
                ]
        return [each for _, each in sorted(found, key=lambda pair: pair[0])]

    def _tabulated_mhz(self, table: object) -> Iterator[float]:
        """Give the nearest frequencies of a table, which labs often take for interpolating."""
        listed = [row[0].lstrip("≤") for row in getattr(table, "rows", ())]
        frequencies = [float(each) for each in listed if each.isdecimal()]
        yield from [each for each in frequencies if each <= self.span[0]][-1:]
        yield from [each for each in frequencies if each >= self.span[1]][:1]
