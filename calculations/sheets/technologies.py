"""Finds the radio technology that a row belongs to."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..engine import bands
from .band_names import presets_in
from .rows import SheetRow
from .tables import SheetTable

# Technologies, and spellings of them, that no preset band has.
_WORDS = {
    "Cellular": r"\b(lte|gsm|e?gprs|w?cdma|umts|nb-?iot)\b",
    "LoRa": r"\blora",
    "UWB": r"\buwb",
    "Bluetooth": r"\ble[ _-]?([12] ?m|125 ?k|500 ?k|coded)|\bbt ?[2-6]\.\d",
    "802.15.4": r"802\.15\.4",
    "Z-Wave": r"\bz-?wave",
    "Sigfox": r"\bsigfox",
    "DECT": r"\bdect\b",
    "RFID": r"\brfid\b",
}
_MOST_TITLE_WORDS = 8
# "Module 2" and "WLAN 2", but not "Wi-Fi 2.4 GHz", "BLE 2 Mbps" or the generation "Wi-Fi 6".
_NUMBERED_MODULE = re.compile(
    r"\b(?:(?i:module|modem|radio|chip|card)[ _-]?#?(?:\d|[A-D])"
    r"|(?i:wi-?fi|wlan|bluetooth|ble|bt|zigbee|lora)[ _]?#?(?:[0-3]|[A-D]))"
    r"\b(?![.,/]\d| ?[GM](?:Hz|bps|bit|b/s)?\b)"
)
# These keep to their bands, so a title that names one says nothing of a row elsewhere.
SPANS_MHZ: dict[str, list[tuple[float, float]]] = {
    "Bluetooth": [(2400, 2500)],
    "Wi-Fi": [(2400, 2500), (4900, 7125)],
    "NFC": [(13, 14.1)],
}


def technologies_in(text: str) -> list[str]:
    """List the technologies that the text names. A bare "2.4 GHz" names none."""
    found = [band.family for band in presets_in(text) if band.family != "Wi-Fi"]
    if bands.is_wifi(text):
        found.append("Wi-Fi")
    found += [name for name, words in _WORDS.items() if re.search(words, text.lower())]
    return list(dict.fromkeys(found))


def family_of(row: SheetRow) -> str:
    """Name the technology of the row's own labels, or give "" if they name none."""
    labels = f"{row.configuration.band} {row.configuration.mode}"
    named = technologies_in(labels)
    if "Bluetooth" in named:
        return "Bluetooth"
    if "Wi-Fi" in named:
        return "Wi-Fi"
    return next(iter(named or [band.family for band in presets_in(labels)]), "")


def families_of(rows: Sequence[SheetRow]) -> list[str]:
    """Name each row's technology, from its own labels or else from the title above it."""
    return [
        family_of(row) or next(iter(technologies_in(title)), "")
        for row, title in zip(rows, titles_of(rows), strict=True)
    ]


def titles_of(rows: Sequence[SheetRow]) -> list[str]:
    """Find for each row the nearest title above it that names just one technology, or ""."""
    tables = list(dict.fromkeys(row.cells.table for row in rows))
    before = {table: earlier for earlier, table in pairwise(tables)}
    found = []
    for row in rows:
        titles = (" ".join(text.split()) for text in titles_above(row, before.get(row.cells.table)))
        title = next(titles, "")
        found.append(title if _is_title_of(row, title) else "")
    return found


def _is_title_of(row: SheetRow, title: str) -> bool:
    named = technologies_in(title) if len(title.split()) <= _MOST_TITLE_WORDS else []
    if len(named) != 1:
        return False
    if named[0] not in SPANS_MHZ or not row.has_frequency:
        return True
    return any(low <= row.configuration.range_mhz[0] <= high for low, high in SPANS_MHZ[named[0]])


def titles_above(row: SheetRow, earlier: SheetTable | None = None) -> Iterator[str]:
    """Give the titles above the row, the nearest first."""
    table = row.cells.table
    if section := table.sections.get(row.cells.line.number):
        yield section.text
    if table.title:
        yield table.title
    # The line above a sheet's only table is about the whole product, not about one radio.
    if table.above and table.is_document:
        yield table.above[-1].text
    # Where one ruled table repeats its headings, each part's title ends the part before it.
    if earlier and earlier.below and earlier.below[-1].block == row.cells.line.block > 0:
        yield earlier.below[-1].text


def module_of(row: SheetRow) -> str:
    """Give the "Module 2" of the row's labels or title, which sets it apart from like rows."""
    texts = (row.configuration.band, row.configuration.mode, *titles_above(row))
    named = (_NUMBERED_MODULE.search(text[:100]) for text in texts)
    return next((match[0] for match in named if match), "")
