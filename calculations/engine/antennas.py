"""Apply the gain and cable loss of a radio's listed antennas to its rows."""

from collections.abc import Sequence

from .case import GAIN_REACH, Antenna, Configuration
from .results import Emission


def with_worst_antenna(
    row: Configuration, antennas: Sequence[Antenna]
) -> tuple[Configuration, str | None]:
    """Return the row with the highest net gain applied, and the name of that antenna.

    The name is None if the row's own gain is the highest.
    """
    gains = [(each.gain_dbi(*row.range_mhz), each) for each in antennas if not row.radiated]
    net = [(gain - each.cable_loss_db, each) for gain, each in gains if gain is not None]
    if not net:
        return row, None
    net_dbi, antenna = max(net, key=lambda pair: pair[0])
    if row.is_coil_power and net_dbi < 0 and not _is_meant_for(antenna, row):
        return row, None
    own = [chain.gain_dbi for chain in row.chains] if row.chains else [row.gain_dbi]
    takes_it = [gain is None or gain <= net_dbi for gain in own]
    if all(takes_it):
        return with_antenna(row, antenna), antenna.name
    if not (row.chains and any(takes_it)):
        return row, None
    chains = [
        chain.model_copy(update={"gain_dbi": net_dbi}) if takes else chain
        for chain, takes in zip(row.chains, takes_it, strict=True)
    ]
    return row.model_copy(update={"chains": chains}), antenna.name


def _is_meant_for(antenna: Antenna, row: Configuration) -> bool:
    """Return whether the antenna states a gain for this row's frequencies in particular.

    A gain with no frequency may be that of the radio's other rows, and not of its coil.
    """
    return any(gain.frequency_mhz and gain.reaches(*row.range_mhz) for gain in antenna.gains)


def extra_loss_db(row: Configuration, antennas: Sequence[Antenna], used: Configuration) -> float:
    """Return how much more the cable in `used` loses than the row's least lossy antenna cable."""
    losses = [each.cable_loss_db for each in antennas if each.gain_dbi(*row.range_mhz) is not None]
    least_db = min(losses, default=0) if row.lacks_gain else 0
    return max(used.cable_loss_db - row.cable_loss_db - least_db, 0)


def with_antenna(row: Configuration, antenna: Antenna) -> Configuration:
    """Return the row with this antenna's gain, and with its cable loss added to the row's own."""
    gain = {"gain_dbi": antenna.gain_dbi(*row.range_mhz)}
    gains = {"chains": [c.model_copy(update=gain) for c in row.chains]} if row.chains else gain
    loss = {"cable_loss_db": row.cable_loss_db + antenna.cable_loss_db}
    return row.model_copy(update={**gains, **loss, "aperture": row.aperture_with(antenna)})


def just_misses(antenna: Antenna, emission: Emission) -> bool:
    """Return whether the antenna has a higher gain than the row's, just outside the row's range."""
    row = emission.configuration
    low, high = row.range_mhz
    beside = antenna.gain_dbi(low * (1 - GAIN_REACH), high * (1 + GAIN_REACH))
    gains = [chain.gain_dbi for chain in row.chains] if row.chains else [row.gain_dbi]
    return beside is not None and any(gain is not None and gain < beside for gain in gains)
