"""The data of the two charts."""

import math

from ...engine import Evaluation, rounding
from .. import wording
from ..document import Bar, Chart, DistanceChart, ShareChart, shortened

MOST_BARS = 12
MOST_RADIOS = 8
_POINTS = 60


def charts(evaluation: Evaluation) -> list[Chart]:
    return [chart for chart in (_shares(evaluation), _distance(evaluation)) if chart]


def _shares(evaluation: Evaluation) -> ShareChart | None:
    found: list[tuple[float, str, list[tuple[str, float]]]] = []
    for result in evaluation.rules:
        for group in result.groups:
            if group.sum is not None and not group.exempt_because:
                shares = [(share.member.label, share.share or 0) for share in group.shares]
                found.append(
                    (group.sum, f"{shortened(group.group.label, 34)}\n{result.rule.name}", shares)
                )
            if group.stimulation_sum is not None:
                shares = [(s.member.label, s.share or 0) for s in group.stimulation_shares]
                label = f"{shortened(group.group.label, 20)}, stimulation\n{result.rule.name}"
                found.append((group.stimulation_sum, label, shares))
        worst = result.dominant
        if not result.groups and worst.fraction is not None:
            label = f"{shortened(worst.emission.label, 34)}\n{result.rule.name}"
            found.append((worst.fraction, label, [(worst.emission.radio, worst.fraction)]))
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
    """Only where every ratio is a far-field one: the others do not fall with 1/d²."""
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
