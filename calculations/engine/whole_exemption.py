"""Whether a product that passes by calculation could also be filed as exempt."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from . import bands, units
from .questions import MOST_OF_A_KIND
from .results import ConfigurationResult, Evaluation, GroupResult, RuleResult
from .rules.model import Exemption
from .words import is_ground

Rows = Sequence[ConfigurationResult]


def _holds(exemption: Exemption | None) -> bool:
    """Never on unchecked data: the verdict does not rest on it, so nobody was asked to check it."""
    return bool(exemption and exemption.exempt and not exemption.unchecked)


def _term(row: ConfigurationResult) -> float:
    found = row.summed_exemption
    if not (found and _holds(found)) or found.share is None or found.unchecked_in_sum:
        return math.inf
    return found.share


def exemption_terms(group: GroupResult) -> list[float]:
    """Each member at its worst; infinite if one of its rows has no term."""
    return [max(map(_term, share.candidates)) for share in group.shares]


def is_exempt_as_stated(result: RuleResult) -> bool:
    """Every row alone and every group. An exemption never excuses a failure."""
    totals = (math.fsum(exemption_terms(group)) for group in result.groups)
    return (
        result.verdict.complies
        and all(each.is_calculated and _holds(each.exemption) for each in result.configurations)
        and all(math.isfinite(total) and units.settle(total) <= 1 for total in totals)
    )


def is_exempt_as_a_whole(evaluation: Evaluation, result: RuleResult) -> bool:
    """The questions guard the limits only. A threshold can be lower, so it is doubted here."""
    return (
        not evaluation.open_questions
        and is_exempt_as_stated(result)
        and units.settle(_Doubts(evaluation).highest(result)) <= 1
    )


def _fraction(row: ConfigurationResult) -> float:
    return row.exemption.fraction if row.exemption else math.inf


class _Doubts:
    """The worst that duty cycles, turns and pairings allow, where no ground rules it out."""

    def __init__(self, evaluation: Evaluation) -> None:
        self.with_ground: set[int] = set()  # duty cycles, by the identity of their emissions
        self.without_turns: set[int] = set()
        self.one_band: set[str] = set()  # radios
        # "Never together" is a statement.
        self.only_groups = evaluation.case.simultaneous == [] and not evaluation.lost_its_groups
        for question in (each for each in evaluation.questions if each.answered):
            rows = [evaluation.emissions[index] for index in question.rows]
            radios = {each.radio for each in rows}
            if question.code == "duty-period":
                self.with_ground.update(map(id, rows))
            elif question.code == "taking-turns":
                self.without_turns.update(map(id, rows))
            elif len(radios) == 1:
                self.one_band |= radios
            elif len(evaluation.case.radios) < MOST_OF_A_KIND:  # else it may be about Wi-Fi bands
                self.only_groups = True

    def highest(self, result: RuleResult) -> float:
        radios = defaultdict(list)
        for each in result.configurations:
            radios[each.emission.radio].append(each)
        ways = [self._transmitters([rows]) for rows in radios.values()]
        ways += [self._transmitters(s.candidates for s in g.shares) for g in result.groups]
        if not self.only_groups or any(map(self._takes_turns, result.configurations)):
            everything = []
            for radio in radios:
                own = ([rows for rows in way if rows[0].emission.radio == radio] for way in ways)
                everything += max(own, key=lambda way: self._sum(way, _term))
            ways.append(everything)
        return max(self._sum(way, _term if len(way) > 1 else _fraction) for way in ways)

    def _transmitters(self, members: Iterable[Rows]) -> list[Rows]:
        """One for each Wi-Fi band of a member. Its other rows can stand in for the first."""
        found: list[Rows] = []
        for rows in members:
            radio, by_band = rows[0].emission.radio, defaultdict(list)
            for each in rows:
                row = each.emission.configuration
                by_band[bands.wifi_band(radio, row.label, *row.range_mhz)].append(each)
            others = by_band.pop("", [])
            if len(by_band) < 2 or radio in self.one_band:
                found.append(rows)
            else:
                by_band[min(by_band)] += others
                found += by_band.values()
        return found

    def _duty(self, each: ConfigurationResult) -> float:
        row = each.emission.configuration
        has_ground = is_ground(row.duty_reason) or id(each.emission) in self.with_ground
        return row.duty_percent / 100 if has_ground else 1

    def _takes_turns(self, each: ConfigurationResult) -> bool:
        return self._duty(each) < 1 and id(each.emission) not in self.without_turns

    def _sum(self, way: Iterable[Rows], term: Callable[[ConfigurationResult], float]) -> float:
        total = 0.0
        for rows in way:
            peaks = [(term(e) * 100 / e.emission.configuration.duty_percent, e) for e in rows]
            alone = max(peak * self._duty(each) for peak, each in peaks)
            in_turn, left = 0.0, 1.0  # the strongest rows fill one averaging period
            for peak, each in sorted(peaks, key=lambda pair: pair[0], reverse=True):
                if left > 0 and id(each.emission) not in self.without_turns:
                    time = min(self._duty(each), left)
                    in_turn, left = in_turn + peak * time, left - time
            total += max(alone, in_turn)
        return total
