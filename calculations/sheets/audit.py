"""Recomputes a sheet's printed results, and names the likely cause where they disagree."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..engine import Verdict, evaluate, parse_case, units
from ..engine.results import ConfigurationResult
from ..engine.rules import RULE_SETS
from ..engine.rules.model import POPULATIONS, Population
from .headings import RADIATED
from .printed import Printed, in_unit, printed_in
from .rows import SheetRow

CAUSES = {
    "gain-as-voltage-ratio": "The gain was made linear as 10^(G/20), not 10^(G/10).",
    "gain-omitted": "The antenna gain was left out.",
    "gain-dbi-as-numeric": "The gain in dBi was used as if it were the numeric gain.",
    "erp-as-eirp": "ERP and EIRP were confused; they differ by 2.15 dB.",
    "tolerance-omitted": "The tune-up tolerance was left out.",
    "distance-not-squared": "The distance was not squared.",
    "unit-factor-10": "A power of ten is wrong, as between mW/cm² and W/m².",
    "wrong-population": "The limit is that of the other population.",
    "wrong-limit": "The limit is that of another band, country or edition.",
    "unexplained": "No usual mistake explains it.",
}
_AT_CM = re.compile(r"(?:at|@) ?([1-9][0-9]*) ?cm", re.IGNORECASE)
_CONSTANTS = 1.001  # labs take π as 3.14, or 120π as 377


class Conditions(NamedTuple):
    rules: Sequence[str]
    population: Population
    distance_cm: float
    overrides_distance: bool = False


class Finding(NamedTuple):
    row: int
    column: str
    printed: float
    computed: float
    cause: str
    cell: str
    verdict_changes: bool
    printed_verdict: str | None
    computed_verdict: str


class Audit(NamedTuple):
    findings: list[Finding]
    checked: int
    notes: list[str]

    def as_dict(self) -> dict[str, Any]:
        return {"findings": [each._asdict() for each in self.findings]}


def audit(rows: Sequence[SheetRow], conditions: Conditions) -> Audit:
    findings: list[Finding] = []
    notes: list[str] = []
    checked = 0
    for row in rows:
        printed = list(printed_in(row, conditions.rules, notes))
        for rule, population in dict.fromkeys((each.rule, each.population) for each in printed):
            own = [each for each in printed if (each.rule, each.population) == (rule, population)]
            check = _Check(
                row, rule, conditions._replace(population=population or conditions.population), own
            )
            checked += len(check.comparable)
            findings += check.findings()
            if len(check.comparable) < len(check.printed):
                where = row.cells.table.row_name(row.cells.line)
                notes.append(f"Not checked in full: {where} has no limit or no power under {rule}.")
    if not checked:
        notes.append(
            "The sheet prints no EIRP, density, limit, ratio or distance, so nothing was checked."
        )
    return Audit(findings, checked, list(dict.fromkeys(notes)))


class _Check:
    """One row's printed results under one rule set."""

    def __init__(
        self, row: SheetRow, rule: str, conditions: Conditions, printed: list[Printed]
    ) -> None:
        self.row, self.rule, self.population, self.printed = (
            row,
            rule,
            conditions.population,
            printed,
        )
        stated = None if conditions.overrides_distance else row.distance
        self.distance_cm = stated.value if stated else conditions.distance_cm
        headings = " ".join(column.heading for column in row.cells.table.having("density"))
        if not stated and not conditions.overrides_distance and (at := _AT_CM.search(headings)):
            self.distance_cm = float(at[1])
        self.result = self._evaluated()
        self.emission = self.result.emission
        self.limit = self.result.limit.w_m2 if self.result.limit else None
        self.power_slack_db = sum(
            v.slack_db for key, v in row.cells.used.items() if key != "frequency_mhz"
        )
        self.distance_slack_db = 2 * stated.slack_db if stated else 0
        self.limit_slack_db = self._limit_slack_db()
        needs_limit = ("limit", "ratio", "min_distance")
        self.comparable = [
            each
            for each in printed
            if self.emission.source and (self.limit or each.column.role not in needs_limit)
        ]

    def _evaluated(self) -> ConfigurationResult:
        case = {
            "format": 1,
            "product": {"name": "Audit"},
            "rules": [self.rule],
            "population": self.population,
            "distance_cm": self.distance_cm,
            "radios": [{"name": "Radio", "configurations": [self.row.configuration]}],
        }
        return evaluate(parse_case(case)).rules[0].configurations[0]

    def _limit_slack_db(self) -> float:
        """How far the limit moves within the rounding of the printed frequency."""
        source = self.row.cells.used.get("frequency_mhz")
        wider = units.from_db(source.slack_db if source else 0)
        low, high = self.row.configuration.range_mhz
        near = (
            RULE_SETS[self.rule].limit(self.population, low * k, high * k)
            for k in (wider, 1 / wider)
        )
        return max(
            (abs(units.to_db(n.w_m2 / self.limit)) for n in near if n and self.limit), default=0
        )

    def _formula(self, role: str, factor: float = 1, limit: float | None = None) -> float:
        """What a column should hold, with the power times `factor` or with another limit."""
        limit = limit or self.limit or math.nan
        eirp_mw = self.emission.power.eirp_mw * factor
        density = (self.emission.density_w_m2 or 0) * factor
        if role in RADIATED:
            return eirp_mw if role.endswith("eirp") else units.erp_mw(eirp_mw)
        ratio = density / limit
        values = {"density": density, "limit": limit, "ratio": ratio}
        return values.get(role, self.distance_cm * math.sqrt(ratio))

    def _fits(self, printed: Printed, value: float) -> bool:
        power, distance, limit = self.power_slack_db, self.distance_slack_db, self.limit_slack_db
        slacks = {"density": power + distance, "limit": limit, "ratio": power + distance + limit}
        slack_db = (slacks | {"min_distance": (power + limit) / 2}).get(printed.column.role, power)
        room = units.from_db(slack_db) * _CONSTANTS
        return printed.low <= value * room and value / room <= printed.high

    def _right_values(self, role: str) -> Iterator[float]:
        yield self._formula(role)
        duty = self.row.configuration.duty_percent / 100
        if role in ("eirp", "erp"):  # often printed before the duty cycle
            yield self._formula(role, 1 / duty)
        if role == "min_distance":  # or with the floor for a mobile device
            yield max(self._formula(role), units.MOBILE_CM)
        # A result that was worked from the row's own rounded, but right, figures is right too.
        earlier = {
            "density": RADIATED,
            "ratio": (*RADIATED, "density"),
            "min_distance": (*RADIATED, "density"),
        }
        right = [
            p
            for p in self.comparable
            if p.value > 0 and self._fits(p, self._formula(p.column.role))
        ]
        factors = [
            p.value / self._formula(p.column.role)
            for p in right
            if p.column.role in earlier.get(role, ())
        ]
        limits = [p.value for p in right if p.column.role == "limit" and role != "limit"]
        yield from (
            self._formula(role, factor, limit)
            for factor in [1, *factors]
            for limit in [None, *limits]
        )

    def _mistaken_factors(self, role: str) -> Iterator[tuple[str, float]]:
        power, configuration = self.emission.power, self.row.configuration
        if (gain := power.gain_dbi) and not configuration.radiated:
            yield "gain-omitted", units.from_db(-gain)
            yield "gain-as-voltage-ratio", units.from_db(-gain / 2)
            if gain > 0:
                yield "gain-dbi-as-numeric", gain / units.from_db(gain)
        for level_dbm in (power.stated_dbm, *self.row.lower_powers_dbm):
            if level_dbm < power.tune_up_dbm:
                yield "tolerance-omitted", units.from_db(level_dbm - power.tune_up_dbm)
        yield (
            "erp-as-eirp",
            1 / units.erp_mw(1) if role in ("erp", "averaged_erp") else units.erp_mw(1),
        )
        if role not in RADIATED:
            yield from (("distance-not-squared", self.distance_cm / unit) for unit in (1, 100))
        yield from (("unit-factor-10", 10.0**exponent) for exponent in (1, -1, 2, -2, 3, -3, 4, -4))

    def _mistaken_limits(self) -> Iterator[tuple[str, float]]:
        low, high = self.row.configuration.range_mhz
        own = RULE_SETS[self.rule]
        other = next(each for each in POPULATIONS if each != self.population)
        limits = [
            ("wrong-population", own.limit(other, low, high)),
            ("wrong-limit", own.limit(self.population, high, high)),
        ]
        limits += [
            ("wrong-limit", rule.limit(self.population, low, high)) for rule in RULE_SETS.values()
        ]
        yield from ((cause, limit.w_m2) for cause, limit in limits if limit)
        if self.limit:
            yield from (("unit-factor-10", self.limit * factor) for factor in (10, 0.1))
        table = own.tables[self.population]
        yield from (
            ("wrong-limit", r.s * table.unit.w_m2)
            for r in table.rows
            if isinstance(r.s, int | float)
        )
        yield from (
            ("wrong-limit", p.value)
            for p in self.printed
            if p.column.role == "limit" and p.value > 0
        )

    def _cause(self, printed: Printed) -> str:
        role = printed.column.role
        factors = list(self._mistaken_factors(role)) if role != "limit" else []
        limits = list(self._mistaken_limits()) if role in ("limit", "ratio", "min_distance") else []
        stated = [
            p for p in self.printed if p.column.role == "limit" and p.value > 0 and role != "limit"
        ]
        if stated:  # the row says which limit it used
            fitting = [pair for pair in limits if self._fits(stated[0], pair[1])]
            limits = (
                []
                if self._fits(stated[0], self._formula("limit"))
                else [(fitting[0][0], stated[0].value)]
            )
        guesses = [(cause, self._formula(role, limit=limit)) for cause, limit in limits if stated]
        guesses += [(cause, self._formula(role, factor)) for cause, factor in factors]
        guesses += [(cause, self._formula(role, limit=limit)) for cause, limit in limits]
        if role in ("eirp", "erp"):
            duty = self.row.configuration.duty_percent / 100
            guesses += [(cause, self._formula(role, factor / duty)) for cause, factor in factors]
        fits = [(cause, value) for cause, value in guesses if self._fits(printed, value)]
        if (
            role != "limit"
        ):  # the nearest wins; of several that round to the printed value, the first
            fits.sort(key=lambda fit: max(printed.low - fit[1], fit[1] - printed.high, 0))
        return fits[0][0] if fits else "unexplained"

    def _printed_verdict(self) -> Verdict | None:
        """What the row's own figures say."""
        shown = {each.column.role: each.value for each in reversed(self.comparable)}
        limit = shown.get("limit") or self.limit
        if "ratio" in shown:
            return Verdict.of_ratio(shown["ratio"])
        if "min_distance" in shown and "density" not in shown:
            return Verdict.of_ratio(shown["min_distance"] / self.distance_cm)
        factor = next(
            (shown[role] / self._formula(role) for role in ("density", *RADIATED) if role in shown),
            1,
        )
        return (
            Verdict.of_ratio(self._formula("ratio", factor, limit))
            if limit and factor >= 0
            else None
        )

    def findings(self) -> Iterator[Finding]:
        cells, said, verdict = self.row.cells, self._printed_verdict(), self.result.verdict
        for printed in self.comparable:
            column = printed.column
            if not any(self._fits(printed, value) for value in self._right_values(column.role)):
                yield Finding(
                    row=cells.line.number,
                    column=column.heading,
                    printed=printed.shown,
                    computed=in_unit(self._formula(column.role), printed.unit),
                    cause=self._cause(printed),
                    cell=cells.table.address(column, cells.line),
                    verdict_changes=said is not None and said.complies != verdict.complies,
                    printed_verdict=said and said.value,
                    computed_verdict=verdict.value,
                )
