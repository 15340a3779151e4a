"""Write one row's results as formulas. What a formula cannot follow shows #N/A once it changes."""

import math
from typing import NamedTuple

from ...engine import Verdict, units
from ...engine.case import Configuration
from ...engine.finding import Finding, Loop
from ...engine.gains import decided_up_to_dbi, per_antenna_db
from ...engine.methods.far_field import REASON_FROM_CM, reason_holds
from ...engine.power import GAIN, TOLERANCE, Term
from ...engine.results import ConfigurationResult, Emission
from ...engine.rules.fields import Levels
from ...engine.rules.model import RuleSet
from ...parsing.inputs import Entry
from ...sheets.workbook import EXPORT_SHEETS, INPUT_SHEET
from .excel_dishes import BeamCells

REFLECTION = f"{EXPORT_SHEETS[0]}!$B$3"
DISTANCE, POWER, EIRP, DENSITY = "D", "E", "F", "G"  # columns of the results
_LONGEST_FORMULA = 7500  # Excel takes 8,192 characters
_UNDECIDED = f'"{Verdict.INCONCLUSIVE.word}"'


class Formula(NamedTuple):
    text: str
    value: str | float


Content = Entry | Formula


class Inputs:
    """Gives references to the cells of one row of the inputs."""

    def __init__(self, letters: dict[str, str], row: int, least_gain: str = "") -> None:
        """Refer to a row where no gain counts as less than `least_gain`, the worst antenna's."""
        self.letters, self.row, self.least_gain = letters, row, least_gain

    def __getitem__(self, key: str) -> str:
        cell = f"{INPUT_SHEET}!{self.letters[key]}{self.row}"
        is_raised = self.least_gain and key.startswith("gain")
        return f"MAX({cell},{self.least_gain})" if is_raised else cell


def if_unchanged(emission: Emission, at: Inputs, formula: str, *conditions: str) -> str:
    """Make a formula show #N/A once the row's frequency changes, or a further condition fails."""
    low, high = emission.configuration.range_mhz
    same = [f"{at['low']}={low!r}"]
    if isinstance(emission.configuration.frequency_mhz, list):
        same.append(f"{at['high']}={high!r}")
    return f"IF(AND({','.join([*same, *conditions])}),{formula},NA())"


def power_cells(emission: Emission, at: Inputs) -> list[Content]:
    """Give the tune-up power, the EIRP and the power density, as far as the row has them."""
    if emission.source is None:
        return [None] * 3
    power, eirp = power_formulas(emission, at)
    tune_up = Formula(power, units.from_db(emission.power.tune_up_dbm))
    if emission.density_w_m2 is None:
        return [tune_up, None, None]
    density = f"={REFLECTION}*{EIRP}{at.row}/1000/(4*PI()*({DISTANCE}{at.row}/100)^2)"
    if emission.beams:
        distance_m = f"({DISTANCE}{at.row}/100)"
        highest = _highest_of([each.density(distance_m) for each in _beam_cells(emission, at)])
        density = f"={if_unchanged(emission, at, highest)}"
    return [tune_up, Formula(eirp, emission.power.eirp_mw), Formula(density, emission.density_w_m2)]


def _beam_cells(emission: Emission, at: Inputs) -> list[BeamCells]:
    """List the row's beams. Its own dish follows its cells, and a listed one has fixed values."""
    row, found = emission.configuration, []
    gain = f"({_factor(GAIN, row, at)})"
    feed_w = f"{REFLECTION}*{EIRP}{at.row}/1000/{gain}"
    counted_w = emission.power.eirp_mw / 1000 / units.from_db(emission.power.gain_dbi or 0)
    for beam in emission.beams:
        if beam.antenna == (emission.antenna or "") and beam.diameter_m and row.aperture:
            efficiency = at["aperture.efficiency"] if row.aperture.efficiency else ""
            found.append(BeamCells.of(beam, feed_w, gain, at["aperture.diameter_m"], efficiency))
            continue
        power_w = f"{feed_w}*{beam.power_w / counted_w:.12g}"
        diameter = f"{beam.diameter_m!r}" if beam.diameter_m else ""
        factor, efficiency = f"{units.from_db(beam.gain_dbi):.12g}", f"{beam.efficiency:.12g}"
        found.append(BeamCells.of(beam, power_w, factor, diameter, efficiency))
    return found


def _highest_of(formulas: list[str]) -> str:
    joined = f"MAX({','.join(formulas)})"
    return joined if len(joined) < _LONGEST_FORMULA else "NA()"


def power_formulas(emission: Emission, at: Inputs) -> tuple[str, str]:
    """Return the formulas of the tune-up power and the time-averaged EIRP, both in mW."""
    row = emission.configuration
    power = f"{_stated_mw(row, at)}*{_factor(TOLERANCE, row, at)}"
    if row.measured_dbm is not None:
        power = f"MAX({power},10^({at['measured_radiated' if row.radiated else 'measured']}/10))"
    factors = [_factor(term, row, at) for term in emission.power.later_terms]
    return f"={power}", f"={POWER}{at.row}*{'*'.join(factors)}"


def _stated_mw(row: Configuration, at: Inputs) -> str:
    if row.chains:
        return f"({'+'.join(f'10^({cell}/10)' for cell in _chain_cells(row, at, 'power'))})"
    level = at[row.power_key]
    if row.field_distance_m:
        return f"(10^({level}/20)/10^6*{at['field_distance_m']})^2/30*1000"
    return level if row.power_key.endswith("_mw") else f"10^({level}/10)"


def _chain_cells(row: Configuration, at: Inputs, name: str) -> list[str]:
    return [at[f"{name}{index}"] for index in range(len(row.chains or ()))]


def _factor(term: Term, row: Configuration, at: Inputs) -> str:
    """Return one term of the EIRP sum as a linear factor."""
    if term.key == GAIN.key and row.chains:
        pairs = zip(_chain_cells(row, at, "power"), _chain_cells(row, at, "gain"), strict=True)
        divisor = 20 if row.correlated else 10
        summed = "+".join(f"10^(({power}+{gain})/{divisor})" for power, gain in pairs)
        return f"({summed}){'^2' if row.correlated else ''}/{_stated_mw(row, at)}"
    value = at[term.key] if term.key else repr(term.value)
    if term.unit == "%":
        return f"{value}/100"
    return f"10^({'-' if term.sign < 0 else ''}{value}/10)"


def verdict_of(ratio: str, above: Verdict = Verdict.FAIL) -> str:
    return f'IF(ROUND({ratio},12)<=1,"{Verdict.PASS.word}","{above.word}")'


def as_exported(verdict: Verdict, still_holds: str = "") -> Content:
    """Write a verdict that no formula gives. An edit can withdraw it, but never improve it."""
    text = f"{verdict.word}, as exported"
    if verdict.complies and still_holds:
        return Formula(f'=IF({still_holds},"{text}",{_UNDECIDED})', text)
    return text


class RowUnderRule(NamedTuple):
    """Gives the limit, ratio and result of one row, which lie at `limit_at` and `ratio_at`."""

    rule: RuleSet
    result: ConfigurationResult
    at: Inputs
    limit_at: str
    ratio_at: str
    stimulation_at: str
    within_at: str = ""  # says whether its exemption still holds

    def cells(self) -> list[Content]:
        finding = self.result.finding
        if self.result.verdict is Verdict.EXCLUDED:
            return [None, None, self.result.verdict.word]
        if finding is None:
            still = self.within_at and f'{self.within_at}="yes"'
            return ["does not apply", None, as_exported(self.result.verdict, still)]
        if finding.method == "measured-ratio":
            limit, ratio, verdict = self._measured_ratio(finding)
        elif finding.loop:
            limit, ratio, verdict = self._loop(finding.loop)
        elif finding.levels:
            limit, ratio, verdict = self._measured_field(finding.levels.heating)
        else:
            limit, ratio, verdict = self._far_field()
        return [
            limit,
            Formula(f"={ratio}", finding.ratio),
            Formula(f"={verdict}", self.result.verdict.word),
        ]

    def stimulation(self) -> Content:
        finding = self.result.finding
        if finding is None or finding.levels is None or finding.stimulation_ratio is None:
            return None
        ratio = self._if_unchanged(self._reached(finding.levels.stimulation))
        return Formula(f"={ratio}", finding.stimulation_ratio)

    def bounds(self) -> list[Content]:
        """Return the compliance distance and the largest gain. A dish has no such gain."""
        result, ratio = self.result, self.result.ratio
        if not (result.is_calculated and ratio):
            return [None, None]
        if result.emission.beams:
            limit = f"({DENSITY}{self.at.row}/{self.ratio_at})"
            reaches = [each.reach_m(limit) for each in _beam_cells(result.emission, self.at)]
            return [Formula(f"=100*{_highest_of(reaches)}", result.min_distance_cm or 0), None]
        needed_cm = result.emission.distance_cm * math.sqrt(ratio)
        distance = Formula(f"={self._distance}*SQRT({self.ratio_at})", needed_cm)
        if (gain_dbi := self._own_gain_dbi) is None or result.max_gain_dbi is None:
            return [distance, None]
        formula = f"{self.at['gain_dbi']}-10*LOG10({self.ratio_at})"
        most_dbi = gain_dbi - units.to_db(ratio)
        if (decided_dbi := decided_up_to_dbi(self.rule, result)) is None:
            return [distance, None]
        if math.isfinite(decided_dbi):
            formula, most_dbi = f"MIN({formula},{decided_dbi!r})", min(most_dbi, decided_dbi)
        return [distance, self._for_each_antenna(formula, most_dbi)]

    def _for_each_antenna(self, formula: str, gain_dbi: float) -> Formula:
        """Lower the gain so that, as in a report, it holds behind the least lossy cable."""
        less_db = per_antenna_db(self.result.emission)
        return Formula(
            f"={formula}-{less_db:.12g}" if less_db else f"={formula}", gain_dbi - less_db
        )

    def service_bound(self) -> Content:
        limit, gain_dbi, at = self.result.service_limit, self.result.service_gain_dbi, self.at
        if limit is None or gain_dbi is None or self._own_gain_dbi is None:
            return None
        eirp_dbm = f"10*LOG10({EIRP}{at.row}*100/{at['duty_percent']})"
        formula = self._if_unchanged(f"{at['gain_dbi']}+{limit.eirp_dbm!r}-{eirp_dbm}")
        return self._for_each_antenna(formula, gain_dbi)

    @property
    def _own_gain_dbi(self) -> float | None:
        """Return the gain, if one cell holds it and the EIRP follows it."""
        row = self.result.emission.configuration
        return None if row.chains or row.radiated else row.gain_dbi

    @property
    def _distance(self) -> str:
        return f"{DISTANCE}{self.at.row}"

    @property
    def _greater(self) -> str:
        stimulates = self.result.stimulation_ratio is not None
        return f"MAX({self.ratio_at},{self.stimulation_at})" if stimulates else self.ratio_at

    def _if_unchanged(self, formula: str, *, whole_row: bool = False) -> str:
        emission, at = self.result.emission, self.at
        same = []
        if whole_row:
            same.append(f"{self._distance}={emission.distance_cm!r}")
            if emission.source:
                eirp = (
                    EIRP + str(at.row) if emission.eirp_mw else power_formulas(emission, at)[1][1:]
                )
                same.append(f"ROUND({eirp}/{emission.source.eirp_mw!r},9)=1")
        return if_unchanged(emission, at, formula, *same)

    def _with_pulses(self, averaged: str) -> str:
        if pulse := self.rule.pulse_limit:
            return f"{averaged}*MAX(1,100/{self.at['duty_percent']}/{pulse.factor!r})"
        return averaged

    def _measured_ratio(self, finding: Finding) -> tuple[Content, str, str]:
        """Return the cells of a measured ratio, which hold only while the row is unchanged."""
        limit = "measured"
        if finding.sar_w_kg:
            limit = f"SAR, {finding.sar_w_kg[1]:g} W/kg"
            ratio = f"{self.at[f'sar:{self.rule.id}']}/{finding.sar_w_kg[1]!r}"
        else:
            ratio = self.at[self.rule.id]
            if finding.is_bound:
                ratio += f"*{self.rule.occupational_sum_factor}"
        above = Verdict.INCONCLUSIVE if finding.is_bound else Verdict.FAIL
        return limit, self._if_unchanged(ratio, whole_row=True), verdict_of(self._greater, above)

    def _reached(self, levels: Levels) -> str:
        fields = (self.at["measured_field.e_v_m"], self.at["measured_field.h_a_m"])
        terms = [f"{field}/{level!r}" for field, level in zip(fields, levels, strict=True) if level]
        return f"MAX({','.join(terms) or 0})"

    def _measured_field(self, levels: Levels) -> tuple[Content, str, str]:
        pairs = zip(levels, ("V/m", "A/m"), strict=True)
        limit = ", ".join(f"{level:.4g} {unit}" for level, unit in pairs if level)
        measured_at = self.at["measured_field.distance_cm"]
        from_cm = self.rule.fields_decide_from_cm(self.result.emission.configuration.range_mhz[1])
        too_close = f"{self._distance}<MAX({measured_at},{from_cm})"
        return (
            limit or "no level for heating",
            self._if_unchanged(f"{self._reached(levels)}^2"),
            f"IF({too_close},{_UNDECIDED},{verdict_of(self._greater)})",
        )

    def _loop(self, loop: Loop) -> tuple[Content, str, str]:
        at, emission = self.at, self.result.emission
        k, r, d = (
            100 / units.near_field_cm(loop.frequency_mhz),
            at["field_distance_m"],
            self._distance,
        )
        field = f"SQRT(30*{power_formulas(emission, at)[0][1:]}/1000)/{r}"
        x = f"({k!r}*{r})"
        coupling = f"MIN(2*SQRT(1+{x}^2),SQRT(1-{x}^2+{x}^4))"
        moment = f"4*PI()*{r}^3*{field}/{units.TABLE_OHMS}/{coupling}"
        h = f"{moment}*SQRT(1+({k!r}*{d}/100)^2)/(2*PI()*({d}/100)^3)"
        ratio = f"({h}/{loop.level_a_m!r})^2*{at['duty_percent']}/100*{REFLECTION}"
        outside = f"OR({d}<{units.MOBILE_CM},{d}>={emission.near_field_cm!r})"
        return (
            f"{loop.level_a_m:.4g} A/m",
            self._if_unchanged(self._with_pulses(ratio)),
            f"IF({outside},{_UNDECIDED},{verdict_of(self.ratio_at, Verdict.INCONCLUSIVE)})",
        )

    def _far_field(self) -> tuple[Content, str, str]:
        rule, emission, limit = self.rule, self.result.emission, self.result.limit
        row, low = emission.configuration, emission.configuration.range_mhz[0]
        unit_w_m2 = rule.tables["general"].unit.w_m2
        shown = limit.w_m2 / unit_w_m2 if limit else 0
        in_w_m2 = self.limit_at if unit_w_m2 == 1 else f"({self.limit_at}*{unit_w_m2:g})"
        is_close = emission.distance_cm < units.MOBILE_CM
        above = low > rule.portable_density_above_mhz
        needs_no_exemption = above and rule.close_density_decides(low, 0, False)
        closest_cm = 0 if is_close or needs_no_exemption else units.MOBILE_CM
        near_cm = emission.near_field_cm
        if reason_holds(row, emission.distance_cm):
            near_cm = 0 if reason_holds(row, 0) else REASON_FROM_CM
        d = self._distance
        undecided = f"OR({d}<{closest_cm},AND({d}<{near_cm!r},{self.ratio_at}<=1))"
        rests_on_exemption = is_close and not needs_no_exemption
        return (
            Formula(f"={self._if_unchanged(repr(shown), whole_row=rests_on_exemption)}", shown),
            self._with_pulses(f"{DENSITY}{self.at.row}/{in_w_m2}"),
            f"IF({undecided},{_UNDECIDED},{verdict_of(self.ratio_at)})",
        )
