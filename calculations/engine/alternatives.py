"""Decide which rows of one radio are alternatives, where the user has not said so.

Only two kinds are: the modes and channels of one band, and cellular uplink bands. A label can
raise a doubt about either, but it proves nothing.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from . import bands
from .case import Case
from .results import Emission

_ONE_BAND_RATIO = 1.5  # rows that lie farther apart are not one band, whatever their label
# A row whose label names one of these may be on together with any other.
_PATH = re.compile(
    r"(?<![a-z])(?:ant(?:enn?[ae])?s?|chains?|ports?|coils?|main|aux|primary|secondary)(?![a-z])"
    r"|(?<![a-z\d])(?:tx|path|core)[#_-]? ?\d(?![\d.]| ?slot)|ant(?:enna)?[ _-]?\d"
)
# These can also stand in the radio's name.
_AT_ONCE = re.compile(
    r"booster|repeater|carrier.?agg|dual.?conn|(?<![a-z])dc_\d"
    r"|(?<![a-z])(?:(?:ul)?ca|(?:en|nr)\W?_?dc|das|nsa|[ps]?cc)(?![a-z])"
)
_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])")  # as in "MainAnt"
_AMPLIFIES = re.compile(r"booster|repeater")
_NOT_CELLULAR = re.compile(r"lora|sigfox|rfid|dect|z-?wave|zigbee|bluetooth|wi-?fi|wlan|fhss")


class _Traits(NamedTuple):
    """Holds the facts about a row that decide whether it is an alternative to another."""

    low_mhz: float
    high_mhz: float
    stands_alone: bool  # its label suggests that it can be on with any other row
    band: str
    wifi_band: str
    kinds: frozenset[str]  # the known bands that hold it, and "cellular"


@dataclass
class _Transmitter:
    """Holds rows that are alternatives for one shared reason, and the reasons that still apply."""

    first: _Traits
    shared_up_to_mhz: float
    kinds: frozenset[str]
    has_one_label: bool = True

    def takes(self, row: _Traits) -> bool:
        """Add the row if it is an alternative to all those held, and return whether it was added.

        Rows must come in the order of their lowest frequencies.
        """
        overlaps = row.low_mhz <= self.shared_up_to_mhz
        has_label = self.has_one_label and _is_same_band(self.first, row)
        if not (overlaps or has_label or self.kinds & row.kinds):
            return False
        self.shared_up_to_mhz = min(self.shared_up_to_mhz, row.high_mhz) if overlaps else 0
        self.kinds, self.has_one_label = self.kinds & row.kinds, has_label
        return True


def _is_same_band(lower: _Traits, upper: _Traits) -> bool:
    is_near = upper.low_mhz <= lower.high_mhz * _ONE_BAND_RATIO
    is_labelled = bool(lower.band) and lower.band == upper.band
    return is_labelled and is_near and lower.wifi_band == upper.wifi_band


def transmitters(case: Case, rows: Sequence[Emission]) -> list[list[int]]:
    """Sort one radio's rows into sets of alternatives, by their positions in `rows`.

    One row of each set might be on at the same time.
    """
    amplifies = bool(_AMPLIFIES.search(case.product.name.lower()))
    found: list[tuple[_Transmitter, list[int]]] = []
    shared: list[tuple[_Transmitter, list[int]]] = []
    traits = [
        _traits(each.radio, row.band, row.mode, *row.range_mhz, amplifies=amplifies)
        for each in rows
        for row in [each.configuration]
    ]
    for index in sorted(range(len(rows)), key=lambda index: traits[index][:2]):
        row = traits[index]
        open_to_it = [] if row.stands_alone else shared
        for transmitter, positions in reversed(open_to_it):
            if transmitter.takes(row):
                positions.append(index)
                break
        else:
            found.append((_Transmitter(row, row.high_mhz, row.kinds), [index]))
            open_to_it.append(found[-1])
    return [sorted(positions) for _, positions in found]


@lru_cache(maxsize=8192)
def _traits(
    radio: str, band: str, mode: str, low_mhz: float, high_mhz: float, *, amplifies: bool
) -> _Traits:
    label = f"{band} | {mode}".lower()
    kinds = bands.known_bands(low_mhz, high_mhz)
    if _is_cellular(f"{radio.lower()} {label}", label, low_mhz, high_mhz):
        kinds.add("cellular")
    words = _WORD_START.sub(" ", f"{band} | {mode}").lower()
    stands_alone = amplifies or bool(
        _PATH.search(words) or _AT_ONCE.search(f"{radio.lower()} | {label}")
    )
    wifi_band = bands.wifi_band("", "", low_mhz, high_mhz)
    return _Traits(
        low_mhz, high_mhz, stands_alone, band.strip().lower(), wifi_band, frozenset(kinds)
    )


def _is_cellular(with_radio: str, label: str, low_mhz: float, high_mhz: float) -> bool:
    if not bands.lies_in_uplink(low_mhz, high_mhz) or bands.says_downlink(with_radio):
        return False
    if bands.names_cellular(label):
        return True
    # Band 8 shares its frequencies with the ISM band at 915 MHz.
    return not (_NOT_CELLULAR.search(with_radio) or bands.known_bands(low_mhz, high_mhz))
