"""Read and write an antenna's gains on one line, as in `2400-2500: 5; 5150-5850: 3` or `2.5`."""

import re
from typing import Any

from ..engine import bands
from ..engine.case import Aperture, Gain
from . import quantities
from .numbers import Unreadable, normal, written

_FIVE_GHZ = (5150, 5895)


def antenna_gains(text: str) -> list[dict[str, Any]]:
    return [_gain(item) for item in re.split(r"[;\n]", text) if item.strip()]


def _gain(item: str) -> dict[str, Any]:
    if len(parts := re.split("[:=]", item)) != 2:
        parts = re.split(r"@| at ", item)[::-1]
    if len(parts) == 1:  # it holds at every frequency
        return {"gain_dbi": quantities.gain_dbi(item, "dBi")}
    if len(parts) != 2:
        raise Unreadable(f"give “{item.strip()[:40]}” as a range and its gain, like 2400-2500: 5")
    return {"frequency_mhz": _range(parts[0]), "gain_dbi": quantities.gain_dbi(parts[1], "dBi")}


def _range(text: str) -> list[float]:
    """Read a frequency range. A band's name stands for the whole band."""
    if re.fullmatch(r"5 ?g(hz)?", normal(text)):
        return list(_FIVE_GHZ)
    if not re.search(r"\d ?[a-z]* ?[-~] ?\d", normal(text)) and (
        named := bands.named_by(text.strip())
    ):
        return list(named[0].allocation_mhz or named[0].range_mhz)
    found = quantities.typed_frequency(text)
    return found if isinstance(found, list) else [found, found]


def gains_text(gains: list[Gain]) -> str:
    return "; ".join(map(_gain_text, gains))


def _gain_text(gain: Gain) -> str:
    if gain.frequency_mhz is None:
        return written(gain.gain_dbi)
    unit = " MHz" if gain.frequency_mhz[0] < quantities.COULD_BE_GHZ else ""
    span = "–".join(map(written, dict.fromkeys(gain.frequency_mhz)))
    return f"{span}{unit}: {written(gain.gain_dbi)}"


def aperture(text: str) -> dict[str, float]:
    """Read a dish's diameter, and perhaps its efficiency, as in "1.2" or "120 cm; 65 %"."""
    diameter, _, efficiency = text.partition(";")
    data = {"diameter_m": quantities.distance_m(diameter)}
    return data | {"efficiency": quantities.efficiency(efficiency)} if efficiency.strip() else data


def aperture_text(dish: Aperture) -> str:
    diameter = f"{written(dish.diameter_m)} m"
    return f"{diameter}; {written(dish.efficiency)}" if dish.efficiency else diameter
