"""Chooses the Band and the Mode of an imported row."""

import re
from collections.abc import Sequence

from ..engine import bounds
from ..engine.case import Configuration
from .antenna_paths import paths_of
from .band_names import presets_in
from .roles import ColumnRole
from .rows import SheetRow
from .technologies import titles_of

_WIFI = r"(?:wi-?fi|wlan)"
_GHZ = r"[256](?:[.,]\d{1,2})? ?g(?:hz)?"
_CELLULAR = r"(?:(?:5g|lte|nr|wcdma|umts|fdd|tdd|nb-?iot|cat\S*(?: m\S*)?)[ _-]*)"
_BAND_NAMES = (
    rf"{_CELLULAR}*(?:band|b|n)?[ _-]*(?:\d{{1,2}}|[iv]{{1,4}})",
    r"(?:e-?)?(?:gsm|gprs|edge|dcs|pcs|ism|srd|eu|us)[ _-]?\d{3,4}(?: ?mhz)?",
    rf"(?:{_WIFI}[ _-]*)?{_GHZ}(?:[ _-]*{_WIFI})?(?: band)?",
    rf"(?:{_WIFI}[ _-]*)?u-?nii[ -]?\d[ac]?",
    r"bluetooth(?: le| low energy)?|bt(?: ?le)?|ble|zigbee|thread|nfc",
)
_LEADING_BAND = [re.compile(rf"(?i)({name})(?: +(.*))?") for name in _BAND_NAMES]
_FREQUENCY = re.compile(r"(?i)[\d.,]+(?: ?(?:[kmg]hz)? ?[-–~] ?[\d.,]+)? ?[kmg]hz(?: band)?")


def labelled(rows: Sequence[SheetRow]) -> list[Configuration]:
    """Give the rows' configurations, with the band's name in Band and the antenna's in Mode.

    No number changes.
    """
    found = []
    for row, title, path in zip(rows, titles_of(rows), paths_of(rows), strict=True):
        band, mode = row.configuration.band, row.configuration.mode
        if not band and not any(column.place for column in row.cells.table.having(ColumnRole.BAND)):
            band, mode = split_label(mode or title[:60])
        if path not in f"{band} {mode}":
            mode = f"{mode[: bounds.MAX_LABEL - len(path) - 2]}, {path}" if mode else path
        found.append(row.configuration.model_copy(update={"band": band, "mode": mode}))
    return found


def split_label(label: str) -> tuple[str, str]:
    """Split a label such as "LTE Band 12 QPSK" into its band and its mode."""
    text = " ".join(label.split())
    if _FREQUENCY.fullmatch(text):
        return text, ""
    for pattern in _LEADING_BAND:
        if (match := pattern.fullmatch(text)) and presets_in(match[1]):
            return match[1], match[2] or ""
    return "", label
