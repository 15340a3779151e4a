"""The largest antenna gain for each band, alone and with the other radios on."""

import math
from collections import Counter, defaultdict
from typing import NamedTuple

from .exemptions import exemptions_of
from .power import array_gain_db
from .results import ConfigurationResult, RuleResult
from .rules.model import RuleSet
from .units import MOBILE_CM, to_db


class BandGain(NamedTuple):
    alone_dbi: float | None
    together_dbi: float | None  # None also where the other radios leave no room


class BandBounds(NamedTuple):
    """A `BandGain`, and what a report says beside it."""

    alone_dbi: float | None
    together_dbi: float | None
    service_dbi: float | None = None  # what the radio service's limit on power allows
    is_array: bool = False
    skips_rows: bool = False  # some are stated as radiated power with no gain, and bound none


def largest_gains(result: RuleResult) -> dict[tuple[str, str], BandGain]:
    return {band: BandGain(*bounds[:2]) for band, bounds in band_bounds(result).items()}


def band_bounds(result: RuleResult) -> dict[tuple[str, str], BandBounds]:
    """Of each antenna, by radio and band. The other radios keep the gains that they have now."""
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
        rows[each.emission.radio, each.emission.configuration.band_label].append(each)
    return {band: _of_band(result.rule, results, room) for band, results in rows.items()}


def _of_band(
    rule: RuleSet, results: list[ConfigurationResult], room: dict[int, float]
) -> BandBounds:
    bounds = []
    for each in (each for each in results if each.emission.power.gain_dbi is not None):
        # The figure has to hold for each of the radio's antennas, whatever its cable.
        less_db = array_gain_db(each.emission.configuration) + each.emission.extra_loss_db
        left = room[id(each)]
        alone = each.max_gain_dbi if each.is_calculated else None
        together = alone + to_db(left) if alone is not None and left > 0 else None
        decided = _decided_up_to_dbi(rule, each)
        gains = (_least((alone, decided)), _least((together, decided)), each.service_gain_dbi)
        bounds.append([None if gain is None else gain - less_db for gain in gains])
    alone, together, service = map(_least, zip(*bounds or [[None] * 3], strict=True))
    is_array = any(each.emission.configuration.chains for each in results)
    return BandBounds(alone, together, service, is_array, 0 < len(bounds) < len(results))


def _decided_up_to_dbi(rule: RuleSet, result: ConfigurationResult) -> float | None:
    """Where a portable's calculation counts only beside an exemption, that bounds the gain too."""
    source, gain_dbi = result.emission.source, result.emission.power.gain_dbi
    if source is None or gain_dbi is None or not result.calculated:
        return None
    if source.distance_cm >= MOBILE_CM or rule.close_density_decides(source.low_mhz, 1, False):
        return math.inf
    if result.exemption is None:
        return None
    at_the_limit = source._replace(eirp_mw=source.eirp_mw / result.calculated)
    if (found := exemptions_of(rule.routes, at_the_limit).alone) and found.exempt:
        return math.inf
    by_erp = result.summed_exemption
    return gain_dbi - to_db(by_erp.fraction) if by_erp else None


def _least(gains: tuple[float | None, ...]) -> float | None:
    known = [gain for gain in gains if gain is not None]
    return min(known) if len(known) == len(gains) else None
