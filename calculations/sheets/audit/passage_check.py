"""Checks a passage step by step, so that one slip is one finding."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...engine import Verdict, units
from ..prose.amounts import MW_PER_CM2, Amount
from ..prose.cues import CONDUCTED_POWERS
from ..prose.inputs import comes_from_the_field
from ..prose.passages import CONCLUSIONS, LEVELS, Passage
from ..roles import FAR_FIELD, ColumnRole
from .figures import figure
from .result import CUT_OFF, OF_A_DISH, Log, Mark, Query, Unchecked
from .steps import Setting, Steps, Value, whole_mw

_CONSTANTS = 1.002  # labs take π as 3.14
_CONVERTED = (*LEVELS, *CONCLUSIONS, ColumnRole.GAIN, ColumnRole.LIMIT, ColumnRole.E_LIMIT)
_RULES_OWN_MW = (1, 20, 600, 1000, 3060, 5000)  # exhibits quote these, whatever their frequency
_NAMES = {
    ColumnRole.TEST_VALUE: "Test value",
    ColumnRole.LIMIT: "Limit",
    ColumnRole.E_LIMIT: "Limit",
    ColumnRole.DENSITY: "Power density",
    ColumnRole.E_FIELD: "E field",
    ColumnRole.MIN_DISTANCE: "Compliance distance",
    ColumnRole.THRESHOLD: "Threshold",
}


class PassageCheck:
    def __init__(
        self, passage: Passage, setting: Setting, log: Log, pending: Sequence[Steps] = ()
    ) -> None:
        """Start on a passage. `pending` are earlier ones whose results may be listed with it."""
        self.passage, self.steps, self.log = passage, Steps(passage, setting), log
        self.pending = pending
        self.marks: dict[Amount, Mark] = {}
        self.of_others: set[Amount] = set()

    def check(self) -> None:
        for amount in self.passage.amounts:
            if amount.is_operand or amount.role in (ColumnRole.OTHER_RESULT, ColumnRole.RATIO):
                if not amount.is_operand:
                    self._skip(amount, "it is not recomputed")
            elif amount.repeats or (self._same_before(amount) and not amount.formula):
                self._check_conversion(amount)
            else:
                self._check_step(amount)

    def _same_before(self, amount: Amount) -> Amount | None:
        """Find the same quantity in another unit, as a list gives it on the line above."""
        earlier = [e for e in self.passage.amounts if e.start < amount.start and not e.is_operand]
        like = [e for e in earlier if e.role is amount.role and e.unit != amount.unit]
        if amount.role not in _CONVERTED or not like or not amount.unit.kind:
            return None
        for each in reversed(like):
            if amount.fits(each.linear(), each.room * _CONSTANTS):
                return each
        is_next = earlier[-1] is like[-1] and amount.statement is not like[-1].statement
        is_same_label = _letters(amount.words) in ("", _letters(like[-1].words))
        is_gain_again = amount.role is ColumnRole.GAIN and not amount.unit.is_decibels
        return like[-1] if is_next and (is_same_label or is_gain_again) else None

    def _check_conversion(self, amount: Amount) -> None:
        source = amount.repeats or self._same_before(amount)
        if source is None or amount.role not in _CONVERTED or source.linear() <= 0:
            return
        own = Value.of(source)
        # A rounded number may stand first, as in "2 mW (3.1 dBm)".
        values = [own._replace(room=max(own.room, _rounding(source)))]
        if amount.role in LEVELS:
            values += self.steps.averaged([own, *self.steps.conducted(amount)])
        self._mark(amount, values, _cause_of_conversion(amount, source))

    def _check_step(self, amount: Amount) -> None:
        by_formula, by_inputs = _by_formula(amount), _by_inputs(amount, self.steps)
        formula, steps = amount.formula, self.steps
        if amount.role is ColumnRole.TEST_VALUE and formula and formula.exponents()[-1] == 0.5:
            # The procedure rounds the power to whole milliwatts.
            power = formula.operands[0]
            whole = formula.value(power, whole_mw(power.shown)) or 0
            by_inputs = [*by_formula, Value(whole, "With whole milliwatts, its formula")]
        if amount.unit.name == "mW/m²" and by_inputs and not _fits(amount, by_inputs):
            message = f"{amount.shown:g} mW/m² is checked as mW/cm². Is that what is meant?"
            self.log.queries.append(Query("column", message, self.passage.place(amount)))
            amount = replace(amount, unit=MW_PER_CM2)
        if _fits(amount, by_inputs, cut_off=self._is_a_result(amount)):
            self._mark(amount, by_inputs)
        elif _fits(amount, others := self._under_another_name(amount)):
            self._mark(amount, others)
        elif _fits(amount, others := [v for e in self.pending for v in _by_inputs(amount, e)]):
            self._mark(amount, others)
            self.of_others.add(amount)
        elif by_inputs and self._is_a_result(amount):
            self._mark(amount, by_inputs, _cause(amount, by_inputs[0].linear, steps))
        elif formula and by_formula and (_fits(amount, by_formula) or self._is_certain(amount)):
            self._mark(amount, by_formula, _cause(amount, by_formula[0].linear, steps))
        elif amount.formula or amount.role in (*CONCLUSIONS, ColumnRole.LIMIT, ColumnRole.E_LIMIT):
            self._skip(amount, self._what_lacks(amount))

    def _is_certain(self, amount: Amount) -> bool:
        """Say whether its formula can be read in one way only, and gives its own unit."""
        formula = amount.formula
        if formula is None or (
            amount.role in (ColumnRole.TEST_VALUE, ColumnRole.THRESHOLD)
            and formula.exponents()[-1] in (0.5, -0.5)
        ):
            return formula is not None
        units_used = {each.unit.name for each in formula.operands} - {"", "dB", "dBi", "ms"}
        return formula.is_plain and units_used <= {amount.unit.name} and amount.unit.is_decibels

    def _under_another_name(self, amount: Amount) -> list[Value]:
        """List what the amount may rightly be, if its words were taken for the wrong result.

        Words tell a limit from a result less surely than they tell an input.
        """
        match amount.role:
            case ColumnRole.DENSITY:
                return self._as_a_limit_or_at_another_distance(amount)
            case ColumnRole.THRESHOLD:  # it may be that of a rule that we do not have
                return _by_formula(amount)
            case ColumnRole.E_FIELD:
                return self.steps.limits(as_field=True)
            case ColumnRole.LIMIT:
                return self.steps.densities(amount)
            case ColumnRole.E_LIMIT:
                return self.steps.fields(amount)
            case ColumnRole.MIN_DISTANCE:
                return self._as_a_declared_distance(amount)
        if amount.role in CONDUCTED_POWERS and not comes_from_the_field(amount, self.passage):
            return self._as_a_corrected_power(amount)
        return []

    def _as_a_limit_or_at_another_distance(self, density: Amount) -> list[Value]:
        steps, passage = self.steps, self.passage
        usual = [] if steps.distances() else [Value(units.MOBILE_CM, "20 cm")]
        lengths = [Value.of(e) for e in passage.having(ColumnRole.MIN_DISTANCE) if e.shown > 0]
        limits = [Value.of(each) for each in passage.having(ColumnRole.LIMIT)] + steps.limits()
        at_others = steps.densities(density, [*usual, *lengths[:2]]) if usual or lengths else []
        return at_others + limits

    def _as_a_declared_distance(self, distance: Amount) -> list[Value]:
        cm = distance.linear()
        right = min((each.linear for each in self.steps.min_distances(distance)), default=math.inf)
        if distance.formula or cm % 1 or cm < right:
            return []
        return [Value(cm, f"{figure(right)} cm, rounded up,")]

    def _as_a_corrected_power(self, power: Amount) -> list[Value]:
        if power is self.passage.having(*CONDUCTED_POWERS)[0]:
            return []
        conducted = self.steps.conducted(power)
        raised = [each for each in conducted if "tolerance" in each.working]
        return raised + [each for each in self.steps.averaged(conducted) if "duty" in each.working]

    def _is_a_result(self, amount: Amount) -> bool:
        """Say whether it must follow from the inputs. A declared or measured value need not."""
        if self.passage.table.is_of_a_dish and amount.role in (*FAR_FIELD, ColumnRole.MIN_DISTANCE):
            return False
        if self.passage.is_beside_tables and not amount.formula:
            near = (amount.statement, amount.statement.previous)
            if not any(each.statement in near for each in self.passage.having(*LEVELS)):
                return False
        if amount.role is ColumnRole.THRESHOLD:
            is_quoted = amount.linear() in _RULES_OWN_MW and not amount.formula
            is_named = amount.formula or re.search(r"thresh|p ?th|exem|exclu", amount.lead)
            return bool(is_named and not is_quoted and (amount.half_step < 0.5 or amount.formula))
        if amount.unit.kind == "power":
            is_declared = re.search(
                r"measur|declar|nominal|specif|rated|tune|radiated", amount.words
            )
            return bool(amount.formula or not is_declared)
        return True

    def _what_lacks(self, amount: Amount) -> str:
        if self.passage.table.is_of_a_dish and amount.role in FAR_FIELD:
            return OF_A_DISH
        needs_frequency = amount.role in (
            ColumnRole.LIMIT,
            ColumnRole.E_LIMIT,
            ColumnRole.THRESHOLD,
            ColumnRole.TEST_VALUE,
        )
        if needs_frequency and not self.steps.mhz:
            return "no frequency is given"
        if amount.role in (ColumnRole.DENSITY, ColumnRole.E_FIELD):
            return (
                "no separation is given" if self.steps.eirps(amount) else "no antenna gain is given"
            )
        return "it is not clear how it was worked out"

    def _mark(self, amount: Amount, values: Sequence[Value], cause: str = "unexplained") -> None:
        fitting = next((e for e in values if amount.fits(e.linear, e.room * _CONSTANTS)), None)
        cut = (e for e in values if amount.fits(e.linear, e.room * _CONSTANTS, cut_off=True))
        right = fitting or next(cut, None)
        cause = "" if fitting else CUT_OFF if right else cause
        right = right or values[0]
        computed = amount.in_own_unit(right.linear)
        unit = "" if amount.unit.name == "numeric" else amount.unit.name
        working = f"{right.working} gives {figure(computed)} {unit}".strip()
        decimals = max(round(-math.log10(2 * amount.half_step)), 0)
        name, place = _NAMES.get(amount.role, amount.role.label), self.passage.place(amount)
        self.marks[amount] = Mark(
            place,
            name,
            amount.shown,
            computed,
            working,
            unit or "fraction",
            cause,
            decimals=decimals,
        )

    def _skip(self, amount: Amount, reason: str) -> None:
        printed = f"{amount.shown:g} {amount.unit.name}".strip()
        self.log.unchecked.append(Unchecked(str(self.passage.place(amount)), printed, reason))

    def write(self, verdict: Verdict | None) -> None:
        """Write the marks. The figures of an exhibit are taken to claim compliance."""
        said = verdict and (verdict if verdict.complies else Verdict.PASS)
        for mark in self.marks.values():
            self.log.marks.append(mark._replace(said=said, verdict=verdict) if mark.cause else mark)


def _by_inputs(amount: Amount, steps: Steps) -> list[Value]:
    match amount.role:
        case ColumnRole.DENSITY:
            return steps.densities(amount)
        case ColumnRole.E_FIELD:
            return steps.fields(amount)
        case ColumnRole.LIMIT | ColumnRole.E_LIMIT:
            return steps.limits(as_field=amount.role is ColumnRole.E_LIMIT)
        case ColumnRole.MIN_DISTANCE:
            return steps.min_distances(amount)
        case ColumnRole.THRESHOLD:
            return sorted(steps.thresholds(), key=lambda e: _unlikeliness(amount, e))
        case ColumnRole.TEST_VALUE:
            return steps.test_values(amount)
    return steps.powers(amount) if amount.unit.kind == "power" else []


def _unlikeliness(amount: Amount, threshold: Value) -> float:
    """Put first the threshold that its formula gives, or else the nearest."""
    meant = next(iter(_by_formula(amount)), Value.of(amount)).linear
    return abs(math.log(threshold.linear / meant)) if meant > 0 else 0


def _letters(words: str) -> str:
    return re.sub(r"\([^)]*\)|[^a-z]", "", words)


def _rounding(amount: Amount) -> float:
    low = amount.linear(amount.shown - amount.half_step)
    return amount.linear() / low if low > 0 and not amount.unit.is_decibels else 1


def _fits(amount: Amount, values: Sequence[Value], *, cut_off: bool = True) -> bool:
    return any(amount.fits(each.linear, each.room * _CONSTANTS, cut_off=cut_off) for each in values)


def _by_formula(amount: Amount) -> list[Value]:
    if not (formula := amount.formula) or (value := formula.value()) is None:
        return []
    linear = amount.linear(value)
    if not 0 < linear < 1e30:
        return []
    room = amount.linear(value + formula.slack()) / linear
    start = amount.statement.start
    printed = " ".join(
        amount.statement.text[max(formula.start - start, 0) : formula.end - start].split()
    )
    return [Value(linear, f"Its own formula, “{printed}”,", room)]


def _cause_of_conversion(amount: Amount, source: Amount) -> str:
    if amount.role is ColumnRole.GAIN and source.unit.is_decibels:
        if amount.fits(math.sqrt(source.linear()), _CONSTANTS):
            return "gain-as-voltage-ratio"
        if amount.shown == source.shown:
            return "gain-dbi-as-numeric"
    is_tenfold = any(
        amount.fits(source.linear() * 10**n, source.room) for n in (1, -1, 2, -2, 3, -3)
    )
    return "unit-factor-10" if is_tenfold else "unexplained"


def _cause(amount: Amount, right: float, steps: Steps) -> str:
    if amount.role in (ColumnRole.LIMIT, ColumnRole.E_LIMIT, ColumnRole.THRESHOLD):
        return "unexplained" if amount.formula else "wrong-limit"
    exponent = 0.5 if amount.role in (ColumnRole.E_FIELD, ColumnRole.MIN_DISTANCE) else 1
    for cause, factor in _mistaken_factors(amount, steps):
        if amount.fits(right * factor**exponent, 1.005) and amount.shown > 20 * amount.half_step:
            return cause
    return "unexplained"


def _mistaken_factors(amount: Amount, steps: Steps) -> Iterator[tuple[str, float]]:
    for gain in steps.gains()[:1]:
        yield "gain-omitted", 1 / gain.linear
        yield "gain-as-voltage-ratio", 1 / math.sqrt(gain.linear)
        if gain.linear > 1:
            yield "gain-dbi-as-numeric", units.to_db(gain.linear) / gain.linear
    yield "erp-as-eirp", units.erp_mw(1)
    for distance in steps.distances()[:1] if amount.role is ColumnRole.DENSITY else ():
        yield "distance-not-squared", distance.linear
    yield from (("unit-factor-10", 10.0**exponent) for exponent in (1, -1, 2, -2, 3, -3))
