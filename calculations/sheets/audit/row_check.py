"""Checks one row under one rule set, and gives its verdict and a mark for each printed result."""

from functools import cached_property

from ...engine import Verdict, rounding
from ..printed import Printed, exponent_of
from ..roles import FAR_FIELD, RADIATED, ColumnRole
from .causes import cause_of
from .result import OF_A_DISH, Log, Mark
from .row_results import (
    AGAINST_LIMIT,
    NEED_NO_LIMIT,
    OF_EXEMPTION,
    OF_TEST_VALUE,
    TEST_LIMITS,
    RowResults,
)
from .working import working

_NEED_NO_GAIN = (
    ColumnRole.LIMIT,
    ColumnRole.E_LIMIT,
    ColumnRole.THRESHOLD,
    ColumnRole.TEST_LIMIT,
    *OF_TEST_VALUE,
)


class RowCheck(RowResults):
    @cached_property
    def share(self) -> float | None:
        """Give how much of its allowance the row takes, by the method that the table uses."""
        if self.is_in_doubt:
            return None
        if self.having(ColumnRole.TEST_VALUE) and self.row.has_frequency:
            stated = (p.value for p in self.having(ColumnRole.TEST_LIMIT) if p.value in TEST_LIMITS)
            value = rounding.half_up(self.figures.test_values()[1], 1)
            return value / next(stated, TEST_LIMITS[0])
        if self.having(ColumnRole.THRESHOLD) and self.is_exemption:
            return self.exemption.fraction if self.exemption else None
        return self.figures.value(ColumnRole.RATIO) if self.figures.limit else None

    @cached_property
    def is_in_doubt(self) -> bool:
        """Say whether its printed results differ, and an open question or a dish may be why."""
        table = self.row.cells.table
        if not (table.doubted or table.is_of_a_dish):
            return False
        results = self.having(*FAR_FIELD, ColumnRole.RATIO, ColumnRole.TEST_VALUE)
        return not results or not all(map(self.is_right, results))

    @property
    def is_exemption(self) -> bool:
        is_far_field = self.having(ColumnRole.DENSITY, ColumnRole.E_FIELD)
        return bool(self.having(ColumnRole.TEST_VALUE, ColumnRole.THRESHOLD)) and not is_far_field

    @property
    def is_borderline(self) -> bool:
        room = self.room(ColumnRole.RATIO)
        return self.share is not None and 1 / room < self.share < room * 1.015

    def _verdict_of(self, share: float) -> Verdict:
        if self.is_exemption:
            return Verdict.EXEMPT if share <= 1 else Verdict.INCONCLUSIVE
        return Verdict.of_ratio(share)

    @property
    def verdict(self) -> Verdict | None:
        return None if self.share is None else self._verdict_of(self.share)

    @property
    def said(self) -> Verdict | None:
        """Give the verdict that the row's own printed figures show."""
        shown = {each.column.role: each.value for each in reversed(self.printed)}
        if ColumnRole.RATIO in shown:
            return self._verdict_of(shown[ColumnRole.RATIO])
        if ColumnRole.MIN_DISTANCE in shown and ColumnRole.DENSITY not in shown:
            return self._verdict_of(shown[ColumnRole.MIN_DISTANCE] / self.figures.basis.distance_cm)

        def factor(*roles: ColumnRole) -> float:
            role = next((each for each in roles if each in shown and self.right(each)), None)
            right = self.right(role)[0] if role else 0
            return (shown[role] / right) ** exponent_of(role) if role and right else 1

        power = factor(
            ColumnRole.DENSITY,
            ColumnRole.E_FIELD,
            ColumnRole.TEST_VALUE,
            ColumnRole.COMPARED,
            *RADIATED,
        )
        limit = factor(ColumnRole.LIMIT, ColumnRole.E_LIMIT, ColumnRole.THRESHOLD)
        if self.share is not None and limit > 0:
            return self._verdict_of(self.share * power / limit)
        return None

    def _why_not_checked(self, printed: Printed) -> str:
        kind, table = self.kind(printed), self.row.cells.table
        if kind not in (*NEED_NO_LIMIT, ColumnRole.TEST_LIMIT) and not self.row.has_frequency:
            return "the row has no frequency"
        if not self.right(kind):
            return f"{self.figures.rule.name} has no such limit or threshold here"
        if self.is_right(printed):
            return ""
        if table.is_of_a_dish and kind in (*FAR_FIELD, *AGAINST_LIMIT):
            return OF_A_DISH
        if kind in OF_EXEMPTION:
            stated = self.having(ColumnRole.THRESHOLD)[0]
            is_named = (
                stated.column.says("thresh|exem|exclu|pth") and self.figures.basis.knows_distance
            )
            if not is_named and not self.is_right(stated):
                return "it is not clear which exemption is meant"
        if table.lacks_gain and kind not in _NEED_NO_GAIN:
            return "the antenna gain is not given"
        needs_frequency_only = (
            kind in (ColumnRole.LIMIT, ColumnRole.E_LIMIT)
            and ColumnRole.FREQUENCY not in table.doubted
        )
        if table.doubted and not needs_frequency_only:
            return "it rests on a question that is open"
        return ""

    def write_to(self, log: Log) -> None:
        for printed in self.printed:
            if reason := self._why_not_checked(printed):
                log.skip(self.row.cells, printed.column, reason)
                continue
            values = self.right(self.kind(printed))
            right = next((v for v in values if self.fits(printed, [v], cut_off=True)), values[0])
            cause = "" if self.is_right(printed) else cause_of(self, printed)
            mark = Mark.of(self.row.cells, printed, right, working(self, printed), cause)
            log.marks.append(mark._replace(said=self.said, verdict=self.verdict) if cause else mark)
