"""Works out which values a row's results may have, allowing for rounding and for labs' habits."""

import math
from collections.abc import Iterator
from functools import cached_property

from ...engine import units
from ...engine.rules import kdb_447498
from ...engine.rules.model import Exemption
from ..printed import Printed, exponent_of
from ..roles import RADIATED, ColumnRole
from ..rows import SheetRow
from .figures import Basis, Figures

# Kinds of result; see `RowResults.kind`.
NEED_NO_LIMIT = (*RADIATED, ColumnRole.DENSITY, ColumnRole.E_FIELD)
AGAINST_LIMIT = (ColumnRole.RATIO, ColumnRole.MIN_DISTANCE)
OF_EXEMPTION = (ColumnRole.THRESHOLD, ColumnRole.COMPARED, "fraction")
OF_TEST_VALUE = (ColumnRole.TEST_VALUE, "test_fraction")

TEST_LIMITS = [each.threshold for each in kdb_447498.TISSUES.values()]
_CONSTANTS = 1.001  # labs take π as 3.14, or 120π as 377
_TABULATED = 1.02  # thresholds are often copied from a table of round frequencies
_NEAR_A_PRESET = 1.06
# A result that was worked from these, rounded but right, is right too.
_EARLIER: dict[ColumnRole, tuple[ColumnRole, ...]] = {
    **dict.fromkeys((ColumnRole.DENSITY, ColumnRole.E_FIELD, ColumnRole.COMPARED), RADIATED),
    **dict.fromkeys(AGAINST_LIMIT, (*NEED_NO_LIMIT, ColumnRole.COMPARED, ColumnRole.TEST_VALUE)),
}


def _spans_meant(row: SheetRow) -> list[tuple[float, float]]:
    """List the furthest frequencies at which the lab may have taken the limit."""
    frequency, (low, high) = row.cells.used.get("frequency_mhz"), row.configuration.range_mhz
    # A preset's range is ours, so the lab may have meant any frequency near it.
    is_preset = bool(frequency and not frequency.column.place)
    slack_db = min(frequency.slack_db, 1) if frequency else 0
    wider = _NEAR_A_PRESET if is_preset else units.from_db(slack_db)
    spans = [(low / wider, high / wider), (low * wider, high * wider)]
    if is_preset:
        spans.append((high * wider, high * wider))
    return spans


class RowResults:
    """The results that a row prints under one rule set, and what each may rightly be."""

    def __init__(self, row: SheetRow, basis: Basis, printed: list[Printed]) -> None:
        self.row, self.printed, self.figures = row, printed, Figures(row, basis)
        self._power_slack_db = row.cells.power_slack_db
        self._distance_slack_db = 2 * row.distance.slack_db if row.distance else 0
        self._spans = _spans_meant(row)

    def having(self, *roles: ColumnRole) -> list[Printed]:
        return [each for each in self.printed if each.column.role in roles]

    def kind(self, printed: Printed) -> str:
        """Give the result's role. For a ratio, say what it is the ratio of."""
        if printed.column.role is not ColumnRole.RATIO:
            return printed.column.role
        beside = {p.column.role for p in self.printed if p.column.caption == printed.column.caption}
        if ColumnRole.DENSITY in beside or not beside & {
            ColumnRole.THRESHOLD,
            ColumnRole.TEST_VALUE,
        }:
            return ColumnRole.RATIO
        return "fraction" if ColumnRole.THRESHOLD in beside else "test_fraction"

    @cached_property
    def exemption(self) -> Exemption | None:
        """Find the exemption whose threshold the row prints, or else the nearest one."""
        stated = [each for each in self.having(ColumnRole.THRESHOLD) if each.value > 0]
        found = self.figures.exemptions
        if not stated or not found:
            return None
        fitting = (each for each in found if stated[0].fits(each.threshold_mw, _TABULATED))
        usual = found[: len({each.route for each in found})]
        return next(
            fitting, min(usual, key=lambda e: abs(math.log(e.threshold_mw / stated[0].value)))
        )

    def right(self, kind: str, factor: float = 1, limit: float | None = None) -> list[float]:
        """List the right value, and after it any others that labs may rightly print."""
        figures, exemption = self.figures, self.exemption
        if kind in OF_TEST_VALUE:
            return self._of_test_value(kind, factor)
        if kind == ColumnRole.TEST_LIMIT:
            return TEST_LIMITS
        if kind in OF_EXEMPTION:
            return self._of_exemption(kind, exemption, factor) if exemption else []
        if kind in (ColumnRole.LIMIT, ColumnRole.E_LIMIT):
            return figures.limits_w_m2() if kind == ColumnRole.LIMIT else figures.limits_v_m()
        return self._of_far_field(kind, factor, limit)

    def _of_test_value(self, kind: str, factor: float) -> list[float]:
        values = self.figures.test_values(factor)
        if kind != "test_fraction":
            return list(values)
        printed = [each.value for each in self.having(ColumnRole.TEST_LIMIT) if each.value > 0]
        limit = (printed or TEST_LIMITS)[0]
        return [value / limit for value in values]

    def _of_far_field(self, kind: str, factor: float, limit: float | None) -> list[float]:
        figures = self.figures
        limits = [limit or 0] if limit or kind in NEED_NO_LIMIT else figures.limits_w_m2()
        values = [figures.value(ColumnRole(kind), factor, each) for each in limits]
        if kind in (ColumnRole.EIRP, ColumnRole.ERP):  # often printed before the duty cycle
            values.append(values[0] * 100 / self.row.configuration.duty_percent)
        if kind == ColumnRole.MIN_DISTANCE:  # or with the floor for a mobile device
            values += [max(each, units.MOBILE_CM) for each in values]
        if kind == ColumnRole.RATIO and self.having(ColumnRole.E_FIELD):
            of_fields = [
                figures.value(ColumnRole.E_FIELD, factor) / each for each in figures.limits_v_m()
            ]
            values += [*of_fields, *(each**2 for each in of_fields)]
        return values

    def _of_exemption(self, kind: str, exemption: Exemption, factor: float) -> list[float]:
        if kind == ColumnRole.THRESHOLD:
            return [exemption.threshold_mw]
        eirp_mw = self.figures.power.eirp_mw
        least = 0 if exemption.route == "kdb-v06" else exemption.compared_mw
        others = (self.figures.conducted_mw, eirp_mw, units.erp_mw(eirp_mw))
        powers = [
            mw * factor for mw in (exemption.compared_mw, *(mw for mw in others if mw >= least))
        ]
        if kind == ColumnRole.COMPARED:
            return powers
        thresholds = [
            exemption.threshold_mw,
            *(p.value for p in self.having(ColumnRole.THRESHOLD) if self.is_right(p)),
        ]
        return [
            exemption.fraction * factor,
            *(mw / each for mw in powers for each in thresholds if each > 0),
        ]

    def room(self, kind: str) -> float:
        """Give the factor by which the rounding of the inputs lets the value move."""
        limits = self.figures.limits_w_m2(*self._spans) if kind not in NEED_NO_LIMIT else []
        own = self.figures.limits_w_m2()
        limit = max((min(abs(units.to_db(a / b)) for b in own) for a in limits), default=0)
        power, distance = self._power_slack_db, self._distance_slack_db
        by_kind: dict[str, float] = {
            ColumnRole.DENSITY: power + distance,
            ColumnRole.E_FIELD: (power + distance) / 2,
            ColumnRole.LIMIT: limit,
            ColumnRole.E_LIMIT: limit / 2,
            ColumnRole.RATIO: power + distance + limit,
            ColumnRole.MIN_DISTANCE: (power + limit) / 2,
            ColumnRole.THRESHOLD: units.to_db(_TABULATED) + limit,
            ColumnRole.TEST_LIMIT: 0,
        }
        return units.from_db(min(by_kind.get(kind, power), 30)) * _CONSTANTS

    def fits(self, printed: Printed, values: list[float], *, cut_off: bool = False) -> bool:
        room = self.room(self.kind(printed))
        return any(printed.fits(value, room, cut_off=cut_off) for value in values)

    def _allowed(self, printed: Printed) -> Iterator[float]:
        """Give the right values, and those that follow from the row's earlier printed results."""
        kind, power = self.kind(printed), self.figures.power
        factors = [1.0]
        if power.measured_is_used:  # that is a finding of its own
            factors.append(
                units.from_db(
                    power.stated_dbm + self.row.configuration.tolerance_db - power.tune_up_dbm
                )
            )
        for each in self.having(*_EARLIER.get(printed.column.role, ())):
            for right in self.right(each.column.role):
                if each.value > 0 and right > 0 and self.fits(each, [right], cut_off=True):
                    factors.append((each.value / right) ** exponent_of(each.column.role))
        limits = self.having(ColumnRole.LIMIT) if kind in AGAINST_LIMIT else []
        stated = [
            p.value
            for p in limits
            if p.value > 0 and self.fits(p, self.right(ColumnRole.LIMIT), cut_off=True)
        ]
        for factor in factors:
            for limit in (None, *stated):
                yield from self.right(kind, factor, limit)

    def is_right(self, printed: Printed) -> bool:
        usual = self.right(self.kind(printed))
        return self.fits(printed, usual) or self.fits(printed, list(self._allowed(printed)))

    def is_cut_off(self, printed: Printed) -> bool:
        allowed = list(self._allowed(printed))
        if printed.digits < 2:  # cutting it off leaves so much room that the inputs get none
            return any(printed.fits(value, _CONSTANTS, cut_off=True) for value in allowed)
        return self.fits(printed, allowed, cut_off=True)
