"""Start a new product blank, or with the bands and conditions of a kind of product.

A kind never gives a power or a gain, since only the product's documents can.
"""

from collections.abc import Mapping
from typing import NamedTuple

from ...engine.bands import PRESETS
from ...models import Lab
from ...parsing.numbers import written
from .draft import Cells, Draft, RadioDraft
from .product_editor import ProductEditor

_RANGES = {band.name: band.range_mhz for band in PRESETS}


class Kind(NamedTuple):
    name: str
    radios: Mapping[str, list[Cells]]
    distance_cm: float = 20
    body_part: str = "body"


def _row(band: str, mode: str = "") -> Cells:
    """Fill in a row with the frequencies of the band preset of that name."""
    ends = dict.fromkeys(_RANGES[band])
    return {"band": band, "mode": mode, "frequency": "–".join(map(written, ends))}


def _rows(*bands: str) -> list[Cells]:
    return [_row(band) for band in bands]


_BLUETOOTH = {"Bluetooth": [_row("Bluetooth", "LE")]}
_WIFI = {"Wi-Fi": _rows("Wi-Fi 2.4 GHz", "Wi-Fi 5.2 GHz", "Wi-Fi 5.8 GHz")}
_CELLULAR = {"Cellular": _rows("LTE Band 2", "LTE Band 4", "LTE Band 12", "LTE Band 13")}

KINDS = {
    "bluetooth": Kind("Bluetooth device", _BLUETOOTH),
    "wearable": Kind("Wearable on the wrist", _BLUETOOTH, distance_cm=0.5, body_part="limb"),
    "body-worn": Kind("Wearable on the body", _BLUETOOTH, distance_cm=0.5),
    "wifi": Kind("Wi-Fi device", _WIFI),
    "tracker": Kind("Cellular tracker", _CELLULAR | _BLUETOOTH),
    "gateway": Kind("Gateway", _CELLULAR | {"Wi-Fi": _rows("Wi-Fi 2.4 GHz")} | _BLUETOOTH),
    "nfc": Kind("NFC reader", {"NFC": _rows("NFC")}),
    "key-fob": Kind("Key fob", {"Remote control": _rows("ISM 433 MHz")}, distance_cm=0.5),
    # No preset holds a land mobile or marine band, so the engineer types the licensed range.
    "push-to-talk": Kind(
        "Push-to-talk radio, hand-held",
        {"Two-way radio": [{"band": "UHF", "mode": "FM", "push_to_talk": "yes"}]},
        distance_cm=2.5,
    ),
}


def started(kind: str, lab: Lab) -> ProductEditor:
    """Open the editor on a kind of product. Any other word gives a blank product."""
    editor = ProductEditor.blank(lab)
    if (chosen := KINDS.get(kind)) is None:
        return editor
    conditions = {"distance_cm": written(chosen.distance_cm), "body_part": chosen.body_part}
    radios = [RadioDraft(name=name, rows=rows) for name, rows in chosen.radios.items()]
    fields = [type(form)(initial={**form.initial, **conditions}) for form in editor.fields]
    return ProductEditor(fields, Draft(radios=radios))
