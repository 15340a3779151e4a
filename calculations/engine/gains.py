"""The largest antenna gain for each band, alone and with the other radios on."""

from collections import Counter, defaultdict
from typing import NamedTuple

from .results import RuleResult
from .units import to_db


class BandGain(NamedTuple):
    alone_dbi: float | None
    together_dbi: float | None  # None also where the other radios leave no room


def largest_gains(result: RuleResult) -> dict[tuple[str, str], BandGain]:
    """By radio and band. The other radios keep the gains that they have now."""
    room: dict[int, float] = defaultdict(lambda: 1.0)
    for group in result.groups:
        # Only a sum of ratios that all apply leaves a known amount of room.
        known = group.has_every_ratio
        stands = Counter(map(id, group.candidates))
        for share in group.shares:
            left = 1 - ((group.sum or 0) - (share.share or 0)) if known else 0
            for each in share.candidates:  # a band that stands twice would raise both terms
                room[id(each)] = min(room[id(each)], left if stands[id(each)] == 1 else 0)

    rows = defaultdict(list)
    for each in result.configurations:
        alone = each.max_gain_dbi if each.is_calculated else None
        left = room[id(each)]
        together = alone + to_db(left) if alone is not None and left > 0 else None
        rows[each.emission.radio, each.emission.configuration.band_label].append((alone, together))
    return {
        band: BandGain(*(_least(column) for column in zip(*gains, strict=True)))
        for band, gains in rows.items()
    }


def _least(gains: tuple[float | None, ...]) -> float | None:
    known = [gain for gain in gains if gain is not None]
    return min(known) if len(known) == len(gains) else None
