"""Build the beams of a row that has a dish, or whose radio lists one."""

from collections.abc import Iterator, Sequence

from . import units
from .antennas import with_antenna
from .beam import LEAST_EFFICIENCY, Beam, efficiency_of
from .case import Antenna, Configuration
from .power import power_of
from .results import RuleResult


def beams_of(
    stated: Configuration,
    counted: Configuration,
    antennas: Sequence[Antenna],
    reflection_factor: float,
) -> tuple[Beam, ...]:
    """Give a beam for each antenna, at each end of the range, or none if there is no dish.

    All of them count, since close by a small dish gives more than the one with the highest gain.
    `counted` is the row with that gain written in.
    """
    has_a_dish = stated.aperture or any(each.aperture for each in antennas)
    if not has_a_dish or stated.radiated or counted.is_coil_power:
        return ()
    fitting = (each for each in antennas if each.gain_dbi(*stated.range_mhz) is not None)
    rows = [(each.name, with_antenna(stated, each)) for each in fitting]
    if not stated.lacks_gain:
        rows.append(("", stated))
    if all(counted != row for _, row in rows):  # its chains have gains from several sources
        rows.append(("", counted.model_copy(update={"aperture": None})))
    beams = [beam for name, row in rows for beam in _beams(name, row, reflection_factor)]
    return tuple(beams) if any(each.diameter_m for each in beams) else ()


def _beams(name: str, row: Configuration, reflection_factor: float) -> Iterator[Beam]:
    power, aperture = power_of(row), row.aperture
    gain_dbi = power.gain_dbi or 0
    feed_w = power.eirp_mw / units.from_db(gain_dbi) / 1000
    point = Beam(name, row.range_mhz[0], feed_w, gain_dbi, reflection_factor)
    if aperture is None or lowest_efficiency(row) < LEAST_EFFICIENCY:
        yield point
        return
    for mhz in dict.fromkeys(row.range_mhz):
        efficiency = aperture.efficiency or efficiency_of(gain_dbi, aperture.diameter_m, mhz)
        yield point._replace(
            frequency_mhz=mhz, diameter_m=aperture.diameter_m, efficiency=efficiency
        )


def lowest_efficiency(row: Configuration) -> float:
    """Give the lower of the stated efficiency and the one that the gain implies."""
    if (aperture := row.aperture) is None:
        return 1
    by_gain = efficiency_of(power_of(row).gain_dbi or 0, aperture.diameter_m, row.range_mhz[0])
    return min(by_gain, aperture.efficiency or by_gain)


def has_a_hot_surface(result: RuleResult) -> bool:
    """Say whether the limit is exceeded inside a dish, were all radios' dishes the same one."""
    by_radio: dict[str, float] = {}
    for each in result.configurations:
        for beam in (beam for beam in each.emission.beams if beam.diameter_m):
            # The row's own ratio carries the limit, and any limit on pulses.
            ratio = (each.calculated or 0) * beam.surface_w_m2 / (each.emission.density_w_m2 or 1)
            by_radio[each.emission.radio] = max(by_radio.get(each.emission.radio, 0), ratio)
    return units.settle(sum(by_radio.values())) > 1
