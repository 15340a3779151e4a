"""One row's printed results under one rule set."""

import math
from collections.abc import Iterator
from functools import cached_property

from ...engine import Verdict, units
from ...engine.rules import kdb_447498
from ...engine.rules.model import Exemption
from ..headings import RADIATED
from ..printed import Printed, in_unit
from ..rows import SheetRow
from .causes import mistaken_factors, mistaken_limits
from .figures import Basis, Figures, figure
from .result import CUT_OFF, Log, Mark, Unchecked

_CONSTANTS = 1.001  # labs take π as 3.14, or 120π as 377
_TABULATED = 1.02  # thresholds are often copied from a table of round frequencies
_LIMITS = ("limit", "e_limit", "threshold", "test_limit")
_NEED_NO_LIMIT = (*RADIATED, "density", "e_field")
_TEST_LIMITS = [each.threshold for each in kdb_447498.TISSUES.values()]
# A result that was worked from these, rounded but right, is right too.
_EARLIER = {
    **dict.fromkeys(("density", "e_field", "compared"), RADIATED),
    **dict.fromkeys(
        ("ratio", "min_distance"), (*RADIATED, "density", "e_field", "compared", "test_value")
    ),
}


class RowCheck:
    def __init__(self, row: SheetRow, basis: Basis, printed: list[Printed]) -> None:
        self.row, self.printed, self.figures = row, printed, Figures(row, basis)
        used = row.cells.used
        self.power_slack_db = sum(v.slack_db for key, v in used.items() if key != "frequency_mhz")
        self.distance_slack_db = 2 * row.distance.slack_db if row.distance else 0
        # A preset's range is ours, so the lab may have meant any frequency near it.
        frequency = used.get("frequency_mhz")
        self.is_preset = bool(frequency and not frequency.column.place)
        wider = (
            1.06
            if self.is_preset
            else units.from_db(min(frequency.slack_db, 1) if frequency else 0)
        )
        low, high = self.figures.span
        self.spans = [(low / wider, high / wider), (low * wider, high * wider)]
        self.spans += [(high * wider, high * wider)] * self.is_preset

    def _having(self, *roles: str) -> list[Printed]:
        return [each for each in self.printed if each.column.role in roles]

    def _kind(self, printed: Printed) -> str:
        """Its role; for a ratio, what it is the ratio of."""
        if printed.column.role != "ratio":
            return printed.column.role
        beside = {p.column.role for p in self.printed if p.column.caption == printed.column.caption}
        if "density" in beside or not beside & {"threshold", "test_value"}:
            return "ratio"
        return "fraction" if "threshold" in beside else "test_fraction"

    @cached_property
    def exemption(self) -> Exemption | None:
        """The route whose threshold the row prints, or else the nearest."""
        stated = [each for each in self._having("threshold") if each.value > 0]
        found = self.figures.exemptions
        if not stated or not found:
            return None
        fitting = (
            each for each in found if self._is_within(stated[0], each.threshold_mw, _TABULATED)
        )
        usual = found[: len({each.route for each in found})]
        return next(
            fitting, min(usual, key=lambda e: abs(math.log(e.threshold_mw / stated[0].value)))
        )

    def _right(self, kind: str, factor: float = 1, limit: float | None = None) -> list[float]:
        """The right value, and after it any others that labs may rightly print."""
        figures, exemption = self.figures, self.exemption
        if kind in ("test_value", "test_fraction"):
            limits = [p.value for p in self._having("test_limit") if p.value > 0] or _TEST_LIMITS
            return [
                v / (limits[0] if kind == "test_fraction" else 1)
                for v in figures.test_values(factor)
            ]
        if kind == "test_limit":
            return _TEST_LIMITS
        if kind in ("threshold", "compared", "fraction"):
            return self._of_exemption(kind, exemption, factor) if exemption else []
        if kind in ("limit", "e_limit"):
            return figures.limits_w_m2() if kind == "limit" else figures.limits_v_m()
        limits = [limit or 0] if limit or kind in _NEED_NO_LIMIT else figures.limits_w_m2()
        values = [figures.value(kind, factor, each) for each in limits]
        if kind in ("eirp", "erp"):  # often printed before the duty cycle
            values.append(values[0] * 100 / self.row.configuration.duty_percent)
        if kind == "min_distance":  # or with the floor for a mobile device
            values += [max(each, units.MOBILE_CM) for each in values]
        if kind == "ratio" and self._having("e_field"):
            of_fields = [figures.value("e_field", factor) / each for each in figures.limits_v_m()]
            values += [*of_fields, *(each**2 for each in of_fields)]
        return values

    def _of_exemption(self, kind: str, exemption: Exemption, factor: float) -> list[float]:
        if kind == "threshold":
            return [exemption.threshold_mw]
        eirp_mw = self.figures.power.eirp_mw
        least = 0 if exemption.route == "kdb-v06" else exemption.compared_mw
        others = (self.figures.conducted_mw, eirp_mw, units.erp_mw(eirp_mw))
        powers = [
            mw * factor for mw in (exemption.compared_mw, *(mw for mw in others if mw >= least))
        ]
        if kind == "compared":
            return powers
        thresholds = [
            exemption.threshold_mw,
            *(p.value for p in self._having("threshold") if self.is_right(p)),
        ]
        return [
            exemption.fraction * factor,
            *(mw / each for mw in powers for each in thresholds if each > 0),
        ]

    def _room(self, kind: str) -> float:
        """As a factor: how far the rounding of the inputs lets the value move."""
        limits = self.figures.limits_w_m2(*self.spans) if kind not in _NEED_NO_LIMIT else []
        own = self.figures.limits_w_m2()
        limit = max((min(abs(units.to_db(a / b)) for b in own) for a in limits), default=0)
        power, distance = self.power_slack_db, self.distance_slack_db
        slack_db = {
            "density": power + distance,
            "e_field": (power + distance) / 2,
            "limit": limit,
            "e_limit": limit / 2,
            "ratio": power + distance + limit,
            "min_distance": (power + limit) / 2,
            "threshold": units.to_db(_TABULATED) + limit,
            "test_limit": 0,
        }.get(kind, power)
        return units.from_db(min(slack_db, 30)) * _CONSTANTS

    @staticmethod
    def _is_within(printed: Printed, value: float, room: float, *, cut_off: bool = False) -> bool:
        return printed.low <= value * room and value / room <= (
            printed.cut_off_below if cut_off else printed.high
        )

    def _fits(self, printed: Printed, values: list[float], *, cut_off: bool = False) -> bool:
        room = self._room(self._kind(printed))
        return any(self._is_within(printed, value, room, cut_off=cut_off) for value in values)

    def _allowed(self, printed: Printed) -> Iterator[float]:
        kind, power = self._kind(printed), self.figures.power
        factors = [1.0]
        if power.measured_is_used:  # that is a finding of its own
            factors.append(
                units.from_db(
                    power.stated_dbm + self.row.configuration.tolerance_db - power.tune_up_dbm
                )
            )
        for each in self._having(*_EARLIER.get(printed.column.role, ())):
            for right in self._right(each.column.role):
                if each.value > 0 and right > 0 and self._fits(each, [right], cut_off=True):
                    factors.append(
                        (each.value / right) ** (2 if each.column.role == "e_field" else 1)
                    )
        limits = self._having("limit") if kind in ("ratio", "min_distance") else []
        stated = [
            p.value
            for p in limits
            if p.value > 0 and self._fits(p, self._right("limit"), cut_off=True)
        ]
        for factor in factors:
            for limit in (None, *stated):
                yield from self._right(kind, factor, limit)

    def is_right(self, printed: Printed) -> bool:
        return self._fits(printed, self._right(self._kind(printed))) or self._fits(
            printed, list(self._allowed(printed))
        )

    def _why_not_checked(self, printed: Printed) -> str:
        kind, table = self._kind(printed), self.row.cells.table
        if kind not in (*_NEED_NO_LIMIT, "test_limit") and not self.row.has_frequency:
            return "the row has no frequency"
        if not self._right(kind):
            return f"{self.figures.rule.name} has no such limit or threshold here"
        if self.is_right(printed):
            return ""
        if kind in ("threshold", "compared", "fraction"):
            stated = self._having("threshold")[0]
            is_named = (
                stated.column.says("thresh|exem|exclu|pth") and self.figures.basis.knows_distance
            )
            if not is_named and not self.is_right(stated):
                return "it is not clear which exemption is meant"
        if table.lacks_gain and kind not in (*_LIMITS, "test_value", "test_fraction"):
            return "the antenna gain is not given"
        return ""

    def _cause(self, printed: Printed) -> str:
        kind = self._kind(printed)
        if self._fits(printed, list(self._allowed(printed)), cut_off=True):
            return CUT_OFF
        if kind in ("e_limit", "threshold", "test_limit"):
            other = self.figures.basis._replace(
                population="general" if self.figures.population != "general" else "occupational"
            )
            is_others = kind == "e_limit" and self._fits(
                printed, Figures(self.row, other).limits_v_m()
            )
            return "wrong-population" if is_others else "wrong-limit"
        if kind == "limit":
            fitting = (
                cause
                for cause, limit in mistaken_limits(self.figures)
                if self._fits(printed, [limit])
            )
            return next(fitting, "wrong-limit")
        if printed.digits < 2:  # too many mistakes give the same single digit
            return "unexplained"
        factors = [
            (cause, self._right(kind, factor))
            for cause, factor in mistaken_factors(self.figures, kind)
        ]
        guesses = factors
        if kind in ("ratio", "min_distance"):
            stated = [p for p in self._having("limit") if p.value > 0]
            wrong = [
                (self._cause(p), self._right(kind, 1, p.value))
                for p in stated
                if not self.is_right(p)
            ]
            usual = (
                []
                if stated
                else [
                    (c, self._right(kind, 1, limit)) for c, limit in mistaken_limits(self.figures)
                ]
            )
            guesses = [*wrong, *factors, *usual]
        count = 2 if kind in ("eirp", "erp", "test_value") else 1
        fits = [
            (cause, v)
            for cause, values in guesses
            for v in values[:count]
            if self._fits(printed, [v])
        ]
        # The nearest wins; of several that round to the printed value, the first.
        fits.sort(key=lambda fit: max(printed.low - fit[1], fit[1] - printed.high, 0))
        return fits[0][0] if fits else "unexplained"

    @cached_property
    def share(self) -> float | None:
        """How much of its allowance the row takes, by the method that the table uses."""
        if self._having("test_value") and self.row.has_frequency:
            value = round(self.figures.test_values()[1], 1)
            return (
                value
                / (
                    [p.value for p in self._having("test_limit") if p.value in _TEST_LIMITS]
                    or _TEST_LIMITS
                )[0]
            )
        if self._having("threshold") and not self._having("density", "e_field"):
            return self.exemption.fraction if self.exemption else None
        return self.figures.value("ratio") if self.figures.limit else None

    @property
    def is_exemption(self) -> bool:
        return bool(self._having("test_value", "threshold")) and not self._having(
            "density", "e_field"
        )

    @property
    def is_borderline(self) -> bool:
        return (
            self.share is not None
            and 1 / self._room("ratio") < self.share < self._room("ratio") * 1.015
        )

    def _verdict_of(self, share: float | None) -> Verdict | None:
        if share is None or not self.is_exemption:
            return None if share is None else Verdict.of_ratio(share)
        return Verdict.EXEMPT if share <= 1 else Verdict.INCONCLUSIVE

    @property
    def verdict(self) -> Verdict | None:
        return self._verdict_of(self.share)

    @property
    def said(self) -> Verdict | None:
        """What the row's own figures say."""
        shown = {each.column.role: each.value for each in reversed(self.printed)}
        if "ratio" in shown:
            return self._verdict_of(shown["ratio"])
        if "min_distance" in shown and "density" not in shown:
            return self._verdict_of(shown["min_distance"] / self.figures.basis.distance_cm)

        def factor(*roles: str) -> float:
            role = next((each for each in roles if each in shown and self._right(each)), "")
            right = self._right(role)[0] if role else 0
            return (shown[role] / right) ** (2 if role.startswith("e_") else 1) if right else 1

        power, limit = (
            factor("density", "e_field", "test_value", "compared", *RADIATED),
            factor("limit", "e_limit", "threshold"),
        )
        return (
            self._verdict_of(self.share * power / limit)
            if self.share is not None and limit > 0
            else None
        )

    def _working(self, printed: Printed) -> str:
        kind, figures, exemption = self._kind(printed), self.figures, self.exemption
        if kind in ("test_value", "test_fraction"):
            mm, ghz = (
                max(figures.basis.distance_cm * 10, kdb_447498.CLOSEST_MM),
                figures.span[1] / 1000,
            )
            unrounded, rounded = map(figure, figures.test_values()[:2])
            return (
                f"{figure(figures.conducted_mw)} mW / {figure(mm)} mm × √{figure(ghz)} = "
                f"{unrounded}; from whole mW and mm, {rounded}"
            )
        if kind == "test_limit":
            return f"KDB 447498 D01 v06 allows {_TEST_LIMITS[0]}, or {_TEST_LIMITS[1]} on a limb"
        if exemption and kind in ("threshold", "compared", "fraction"):
            title = next(
                route.title for route in figures.rule.routes if route.id == exemption.route
            )
            threshold = (
                f"{title} of {figures.rule.name}, at {figure(exemption.frequency_mhz)} MHz: "
                f"{figure(exemption.threshold_mw)} mW"
            )
            compared = (
                f"{figures.eirp_working()}; compared is the "
                f"{exemption.quantity.replace('Conducted', 'conducted power')}, "
                f"{figure(exemption.compared_mw)} mW"
            )
            return threshold if kind == "threshold" else f"{compared}. {threshold}"
        return figures.working(kind)

    def write_to(self, log: Log) -> None:
        cells = self.row.cells
        for printed in self.printed:
            column, cell = printed.column, cells.line.at(printed.column.position)
            if reason := self._why_not_checked(printed):
                log.unchecked.append(Unchecked(str(cell.at), cell.text, reason))
                continue
            values, cause = (
                self._right(self._kind(printed)),
                "" if self.is_right(printed) else self._cause(printed),
            )
            right = next((v for v in values if self._fits(printed, [v], cut_off=True)), values[0])
            computed = in_unit(right, printed.unit)
            mark = Mark(
                cell.at,
                column.heading,
                printed.shown,
                computed,
                self._working(printed),
                printed.unit,
                cause,
            )
            log.marks.append(mark._replace(said=self.said, verdict=self.verdict) if cause else mark)
