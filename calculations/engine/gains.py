"""Find the largest antenna gain for each band, alone and with the other radios on."""

import math
from collections import Counter, defaultdict
from typing import NamedTuple

from .exemptions import exemptions_of
from .power import array_gain_db
from .questions.doubt import takes_duty_credit
from .results import ConfigurationResult, Emission, RuleResult
from .rules.model import RuleSet
from .units import MOBILE_CM, to_db
from .words import is_justification


class BandGain(NamedTuple):
    alone_dbi: float | None
    together_dbi: float | None  # None also where the other radios leave no room


class BandBounds(NamedTuple):
    """Extends a `BandGain` with what a report says beside it."""

    alone_dbi: float | None
    together_dbi: float | None
    service_dbi: float | None = None  # what the radio service's limit on power allows
    is_array: bool = False
    skips_rows: bool = False  # some are stated as radiated power with no gain, and bound none


def largest_gains(result: RuleResult) -> dict[tuple[str, str], BandGain]:
    return {band: BandGain(*bounds[:2]) for band, bounds in band_bounds(result).items()}


def band_bounds(result: RuleResult) -> dict[tuple[str, str], BandBounds]:
    """Return the highest gain of each antenna, by radio and band.

    The other radios keep the gains that they have now.
    """
    room: dict[int, float] = defaultdict(lambda: 1.0)
    for group in result.groups:
        # Only a sum of ratios that all apply leaves a known amount of room.
        known = group.has_every_ratio
        stands = Counter(band for s in group.shares for band in set(map(_band, s.candidates)))
        for share in group.shares:
            left = 1 - ((group.sum or 0) - (share.share or 0)) if known else 0
            for each in share.candidates:  # a band that stands twice would raise both terms
                room[id(each)] = min(room[id(each)], left if stands[_band(each)] == 1 else 0)

    rows = defaultdict(list)
    for each in result.configurations:
        rows[_band(each)].append(each)
    return {band: _of_band(result.rule, results, room) for band, results in rows.items()}


def _band(result: ConfigurationResult) -> tuple[str, str]:
    return result.emission.radio, result.emission.configuration.band_label


def per_antenna_db(emission: Emission) -> float:
    """Return what to subtract from a row's highest gain to get each antenna's, on any cable."""
    return array_gain_db(emission.configuration) + emission.extra_loss_db


def bystanders_at_bound_cm(result: RuleResult) -> dict[tuple[str, str], float]:
    """Give the distance at which the public's limits hold, with each band at its highest gain.

    The band or its group is then at the workers' limit, so that the limits' quotient decides.
    """

    def distance_cm(each: ConfigurationResult) -> float:
        row = each.emission.configuration
        general = result.rule.limit("general", *row.range_mhz)
        quotient = each.limit.w_m2 / general.w_m2 if each.limit and general else 1
        if takes_duty_credit(row) and not (row.push_to_talk or is_justification(row.duty_reason)):
            quotient *= 100 / row.duty_percent
        return each.emission.distance_cm * math.sqrt(quotient)

    needed = {id(each): distance_cm(each) for each in result.configurations}
    with_others = dict(needed)
    for group in result.groups:
        of_group = max(needed[id(each)] for each in group.candidates)
        for each in group.candidates:
            with_others[id(each)] = max(with_others[id(each)], of_group)
    found: dict[tuple[str, str], float] = defaultdict(float)
    for each in result.configurations:
        found[_band(each)] = max(found[_band(each)], with_others[id(each)])
    return dict(found)


def _of_band(
    rule: RuleSet, results: list[ConfigurationResult], room: dict[int, float]
) -> BandBounds:
    bounds = []
    for each in (each for each in results if each.emission.power.gain_dbi is not None):
        less_db = per_antenna_db(each.emission)
        left = room[id(each)]
        alone = each.max_gain_dbi if each.is_calculated else None
        together = alone + to_db(left) if alone is not None and left > 0 else None
        decided = decided_up_to_dbi(rule, each)
        gains = (_least((alone, decided)), _least((together, decided)), each.service_gain_dbi)
        bounds.append([None if gain is None else gain - less_db for gain in gains])
    alone, together, service = map(_least, zip(*bounds or [[None] * 3], strict=True))
    is_array = any(each.emission.configuration.chains for each in results)
    return BandBounds(alone, together, service, is_array, 0 < len(bounds) < len(results))


def decided_up_to_dbi(rule: RuleSet, result: ConfigurationResult) -> float | None:
    """Return the highest gain at which the calculation would still decide the verdict.

    Where a portable's calculation counts only beside an exemption, the exemption bounds the gain.
    """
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
