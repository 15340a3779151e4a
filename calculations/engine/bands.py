"""List common transmit bands, as presets for the forms and to check labels against frequencies.

These figures were not compared with the band plans, so they only fill in and warn.
"""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

Span = tuple[float, float]


class Band(NamedTuple):
    name: str
    family: str
    range_mhz: Span
    pattern: str  # how labs write it, in lower case
    allocation_mhz: Span | None = None  # where the label may reach past the preset's channels


_UPLINKS = {
    1: (1920, 1980), 2: (1850, 1910), 3: (1710, 1785), 4: (1710, 1755), 5: (824, 849),
    7: (2500, 2570), 8: (880, 915), 12: (699, 716), 13: (777, 787), 14: (788, 798),
    17: (704, 716), 20: (832, 862), 25: (1850, 1915), 26: (814, 849), 28: (703, 748),
    30: (2305, 2315), 38: (2570, 2620), 40: (2300, 2400), 41: (2496, 2690), 48: (3550, 3700),
    66: (1710, 1780), 71: (663, 698), 77: (3300, 4200), 78: (3300, 3800),
}  # fmt: skip
_DOWNLINKS = {
    1: (2110, 2170), 2: (1930, 1990), 3: (1805, 1880), 4: (2110, 2155), 5: (869, 894),
    7: (2620, 2690), 8: (925, 960), 12: (729, 746), 13: (746, 756), 14: (758, 768),
    17: (734, 746), 20: (791, 821), 25: (1930, 1995), 26: (859, 894), 28: (758, 803),
    30: (2350, 2360), 66: (2110, 2200), 71: (617, 652),
}  # fmt: skip
_DOWNLINK_OF: dict[Span, Span] = {_UPLINKS[number]: span for number, span in _DOWNLINKS.items()}
_DOWNLINK_WORDS = re.compile(r"down ?-?link|\bdl\b")
# The most uplink slots of the multislot classes 1 to 45, in that order.
_CLASS_SLOTS = "112122312234345678234462344681234512345123456"
_CLASS = re.compile(r"(?<!power )\b(?:class|m(?:ulti)?.?slot|msc|cls?)[ .:_-]*(\d\d?)\b")
_ROMAN = {1: "i", 2: "ii", 4: "iv", 5: "v", 8: "viii"}
_GSM = {850: (824, 849), 900: (880, 915), 1800: (1710, 1785), 1900: (1850, 1910)}
_ISM_2400 = (2400, 2500)
_CHANNELS_1_13 = "Wi-Fi 2.4 GHz, channels 1–13"
_WIFI_WORDS = re.compile(r"wi-?fi|wlan|u-?nii|802\.11|\b(v?ht|he|eht)\d{2,3}\b")
_WIFI_TOP_MHZ = 7125
_WIFI_BANDS = {"2.4 GHz": _ISM_2400, "5 GHz": (4900, 5925), "6 GHz": (5925, _WIFI_TOP_MHZ)}
_GSM_WORDS = re.compile(r"gsm|gprs|(?<!band )\bedge\b|\b(dcs|pcs) ?1[89]00")
_NOT_GSM_WORDS = re.compile(r"lte|cdma|umts|hs.?pa|nb-?iot|cat.?m|\bnr\b")


def _ghz(number: str) -> str:
    return rf"(?<![\d.,]){number.replace('.', '[.,]')} ?g(hz)?\b"


def _cellular(number: int) -> Band:
    written = f"{number}|{_ROMAN[number]}" if number in _ROMAN else number
    prefix = r"band|lte|nr|wcdma|umts|fdd|tdd|b|n"
    pattern = rf"\b(lte)?({prefix})[ _-]?0?({written})\b(?![.,]\d| ?[mg]hz)"
    name = f"NR n{number}" if number > 71 else f"LTE Band {number}"
    return Band(name, "Cellular", _UPLINKS[number], pattern)


PRESETS = (
    Band("Bluetooth", "Bluetooth", (2402, 2480), r"bluetooth|\b(ble|bt|btle|edr)\b", _ISM_2400),
    Band("Zigbee", "802.15.4", (2405, 2480), r"zigbee", _ISM_2400),
    Band("Thread", "802.15.4", (2405, 2480), r"\bthread\b", _ISM_2400),
    Band("Wi-Fi 2.4 GHz", "Wi-Fi", (2412, 2462), _ghz("2.45?"), _ISM_2400),
    Band(_CHANNELS_1_13, "Wi-Fi", (2412, 2472), r"channels 1–13", _ISM_2400),
    Band("Wi-Fi 5.2 GHz", "Wi-Fi", (5180, 5240), _ghz("5.2") + r"|nii.?1\b", (5150, 5250)),
    Band("Wi-Fi 5.3 GHz", "Wi-Fi", (5260, 5320), _ghz("5.3") + r"|nii.?2a\b", (5250, 5350)),
    Band("Wi-Fi 5.6 GHz", "Wi-Fi", (5500, 5720), _ghz("5.6") + r"|nii.?2c\b", (5470, 5730)),
    Band("Wi-Fi 5.8 GHz", "Wi-Fi", (5745, 5825), _ghz("5.8") + r"|nii.?3\b", (5725, 5895)),
    Band(
        "Wi-Fi 6 GHz",
        "Wi-Fi",
        (5955, 7115),
        r"(?<![\d.,])(?<!sub.)6 ?ghz|nii.?[5-8]\b",
        (5925, 7125),
    ),
    Band("NFC", "NFC", (13.56, 13.56), r"\bnfc\b", (13.11, 14.01)),
    Band("ISM 433 MHz", "Sub-GHz", (433.05, 434.79), r"\b(ism|eu) ?433"),
    Band("SRD 868 MHz", "Sub-GHz", (863, 870), r"\b(srd|eu) ?868"),
    Band("ISM 915 MHz", "Sub-GHz", (902, 928), r"\b(ism|us) ?915"),
    Band("UWB channel 5", "UWB", (6489.6, 6489.6), r"uwb\D*5\b(?![.,]\d)", (6240, 6740)),
    Band("UWB channel 9", "UWB", (7987.2, 7987.2), r"uwb\D*9\b(?![.,]\d)", (7737, 8237)),
    Band("Radar 24 GHz", "Radar", (24_000, 24_250), r"radar 24\b|\b24 ?ghz radar"),
    Band("Radar 60 GHz", "Radar", (57_000, 71_000), r"radar 60\b|\b60 ?ghz radar"),
    Band("Radar 77 GHz", "Radar", (76_000, 81_000), r"radar 7[79]\b|\b7[79] ?ghz radar"),
    *(
        Band(f"GSM {name}", "Cellular", span, rf"(gsm|gprs|edge|dcs|pcs)[ _-]?{name}\b")
        for name, span in _GSM.items()
    ),
    *map(_cellular, _UPLINKS),
)
_FOREIGN = {
    _CHANNELS_1_13: "us ca",
    "SRD 868 MHz": "us ca au",
    "ISM 915 MHz": "eu",
    **dict.fromkeys(("GSM 900", "GSM 1800"), "us ca"),
    **dict.fromkeys(("GSM 850", "GSM 1900", "LTE Band 5", "LTE Band 26"), "eu"),
    **{f"LTE Band {n}": "us ca" for n in (1, 3, 8, 28, 40)},
    "LTE Band 20": "us ca au",
    **{f"LTE Band {n}": "eu au" for n in (2, 4, 12, 13, 14, 17, 25, 30, 48, 66, 71)},
}
_PATTERNS = [(band, re.compile(band.pattern)) for band in PRESETS]
_STATED = re.compile(r"(?<![\d.,])(\d+(?:\.\d+)?) ?([mg])hz")
_NOMINAL = 0.25  # "2100 MHz" names an uplink as low as 1710 MHz


def is_wifi(label: str) -> bool:
    return bool(_WIFI_WORDS.search(label.lower()))


@lru_cache(maxsize=1024)
def named_by(label: str) -> tuple[Band, ...]:
    """Return the bands that a label names."""
    text = label.lower()
    exact = tuple(band for band in PRESETS if band.name.lower() == text)
    found = exact or tuple(band for band, pattern in _PATTERNS if pattern.search(text))
    if is_wifi(label):  # "U-NII band 3" is not LTE band 3
        return tuple(band for band in found if band.family != "Cellular")
    return found


def _ends_lie_in(spans: Collection[Span], low_mhz: float, high_mhz: float) -> bool:
    return all(any(low - 1 <= f <= high + 1 for low, high in spans) for f in (low_mhz, high_mhz))


def says_downlink(label: str) -> bool:
    return bool(_DOWNLINK_WORDS.search(label.lower()))


def lies_in_downlink(label: str, low_mhz: float, high_mhz: float) -> bool:
    """Return whether these frequencies are the downlink of a cellular band that the label names."""
    uplinks = (band.range_mhz for band in named_by(label))
    spans = [_DOWNLINK_OF[each] for each in uplinks if each in _DOWNLINK_OF]
    return _ends_lie_in(spans, low_mhz, high_mhz)


def lies_in_uplink(low_mhz: float, high_mhz: float) -> bool:
    return any(_ends_lie_in([span], low_mhz, high_mhz) for span in _UPLINKS.values())


def names_cellular(label: str) -> bool:
    return any(band.family == "Cellular" for band in named_by(label))


def known_bands(low_mhz: float, high_mhz: float) -> set[str]:
    """Name the licence-exempt bands that hold the whole range."""
    spans = {b.name: b.allocation_mhz or b.range_mhz for b in PRESETS if b.family != "Cellular"}
    spans |= _WIFI_BANDS
    return {name for name, (low, high) in spans.items() if low <= low_mhz and high_mhz <= high}


def mismatch(label: str, low_mhz: float, high_mhz: float) -> Span | None:
    """Return the range that the label suggests, or None if the frequencies agree with the label."""
    if named := named_by(label):
        spans = [band.allocation_mhz or band.range_mhz for band in named]
        if _ends_lie_in(spans, low_mhz, high_mhz):
            return None
        is_downlink = says_downlink(label) and lies_in_downlink(label, low_mhz, high_mhz)
        return None if is_downlink else named[0].range_mhz
    stated = [
        float(number) * (1000 if prefix == "g" else 1)
        for number, prefix in _STATED.findall(label.lower())
    ]
    if not stated or any(
        low_mhz * (1 - _NOMINAL) <= each <= high_mhz * (1 + _NOMINAL) for each in stated
    ):
        return None
    if re.search(r"sub|\bbw\b|bandwidth|lte|ht\d", label.lower()):  # the number is no frequency
        return None
    return stated[0], stated[0]


@lru_cache(maxsize=1024)
def foreign_to(label: str, low_mhz: float, high_mhz: float) -> frozenset[str]:
    """Return the markets that do not use the preset which a row names or is tuned to."""
    tuned = [band for band in PRESETS if band.range_mhz == (low_mhz, high_mhz)]
    named = named_by(label)
    found = [band for band in tuned if band.family != "Cellular"] or named
    abroad = [frozenset(_FOREIGN.get(band.name, "").split()) for band in found]
    return frozenset.intersection(*abroad) if abroad else frozenset()


def is_usable_in(market: str, label: str, low_mhz: float, high_mhz: float) -> bool:
    """Return whether a market can use the band, which holds unless it is known to be foreign."""
    around = (_FOREIGN.get(name, "") for name in known_bands(low_mhz, high_mhz) - {_CHANNELS_1_13})
    is_foreign = any(market in markets.split() for markets in around)
    return not (is_foreign or market in foreign_to(label, low_mhz, high_mhz))


def class_slots(label: str) -> int:
    """Count the uplink slots of the GSM multislot class that a label names; 0 if it names none."""
    classes = [int(each) for each in _CLASS.findall(label.lower())]
    known = (each for each in classes if 1 <= each <= len(_CLASS_SLOTS))
    return max((int(_CLASS_SLOTS[each - 1]) for each in known), default=0)


def is_gsm(label: str, low_mhz: float, high_mhz: float) -> bool:
    text = label.lower()
    in_uplink = any(low - 1 <= low_mhz and high_mhz <= high + 1 for low, high in _GSM.values())
    return in_uplink and bool(_GSM_WORDS.search(text)) and not _NOT_GSM_WORDS.search(text)


@lru_cache(maxsize=4096)
def wifi_band(radio: str, label: str, low_mhz: float, high_mhz: float) -> str:
    """Name the Wi-Fi band that a row lies in, or return "" if it is labelled as something else."""
    found = (
        name
        for name, (low, high) in _WIFI_BANDS.items()
        if low <= low_mhz < high and high_mhz <= (high if high == _ISM_2400[1] else _WIFI_TOP_MHZ)
    )
    if not (name := next(found, "")):
        return ""
    for text in (label, radio):
        if is_wifi(text):
            break
        if any(band.family != "Wi-Fi" for band in named_by(text)) or "uwb" in text.lower():
            return ""
    return name
