"""Gather the data for the chart of shares and for the chart against distance."""

import math
from collections.abc import Iterator

from ...engine import Evaluation, rounding
from ...engine.results import RuleResult
from .. import wording
from ..document import Bar, Chart, DistanceChart, ShareChart, shortened

MOST_BARS = 12
MOST_RADIOS = 8
_POINTS = 60


def charts(evaluation: Evaluation) -> list[Chart]:
    return [chart for chart in (_shares(evaluation), _distance(evaluation)) if chart]


_Total = tuple[float, str, list[tuple[str, float]]]  # a sum, its label, and each radio's share


def _totals(result: RuleResult) -> Iterator[_Total]:
    """Yield each sum of a rule set, or its worst row if it has no groups."""
    for group in result.groups:
        if group.sum is not None and not group.exempt_because:
            shares = [(share.member.label, share.share or 0) for share in group.shares]
            yield group.sum, f"{shortened(group.group.label, 34)}\n{result.rule.name}", shares
        if group.stimulation_sum is not None:
            shares = [(s.member.label, s.share or 0) for s in group.stimulation_shares]
            label = f"{shortened(group.group.label, 20)}, stimulation\n{result.rule.name}"
            yield group.stimulation_sum, label, shares
    worst = result.dominant
    if not result.groups and worst.fraction is not None:
        label = f"{shortened(worst.emission.label, 34)}\n{result.rule.name}"
        yield worst.fraction, label, [(worst.emission.radio, worst.fraction)]


def _shares(evaluation: Evaluation) -> ShareChart | None:
    found = [total for result in evaluation.rules for total in _totals(result)]
    if not found:
        return None
    caption = wording.SHARES_CAPTION
    if len(found) > MOST_BARS:
        found = sorted(found, reverse=True)[:MOST_BARS]
        caption += f", in the {MOST_BARS} highest sums"
    ranked = sorted((share for *_, shares in found for share in shares), key=lambda s: -s[1])
    named = list(dict.fromkeys(radio for radio, _ in ranked))[:MOST_RADIOS]
    bars = []
    for total, label, shares in found:
        parts = [(radio, share) for radio, share in shares if radio in named]
        if rest := [share for radio, share in shares if radio not in named]:
            parts.append(("Other radios", sum(rest)))
        bars.append(Bar(label, parts, rounding.ratio(total)))
    return ShareChart(caption, bars)


def _distance(evaluation: Evaluation) -> DistanceChart | None:
    """Chart the rule sets whose ratios are all far-field ones, since only those fall with 1/d²."""
    needed = {
        result.rule.name: distance
        for result in evaluation.rules
        if all(each.is_calculated and each.falls_with_the_square for each in result.configurations)
        if (distance := result.min_distance_cm)
    }
    if not needed:
        return None
    separations = {emission.distance_cm for emission in evaluation.emissions}
    separation_cm = min(separations)
    start = min(*needed.values(), separation_cm) / 1.5
    end = max(*needed.values(), separation_cm) * 2.5
    distances = [start * math.pow(end / start, step / _POINTS) for step in range(_POINTS + 1)]
    which = "Stated separation" if len(separations) == 1 else "Closest radio"
    return DistanceChart(
        wording.DISTANCE_CAPTION,
        distances,
        [(name, [(cm / d) ** 2 for d in distances]) for name, cm in needed.items()],
        separation_cm,
        f"{which}, {rounding.exact(separation_cm)} cm",
    )
