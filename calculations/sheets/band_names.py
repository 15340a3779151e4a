"""Gives the frequencies that a band's name, a channel or a row's cells stand for."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ..engine import bands, units
from ..engine.bands import Span
from ..parsing import quantities
from ..parsing.numbers import UNSIGNED, Unreadable, normal
from .grid import Line
from .roles import GAINS, ColumnRole
from .tables import SheetTable
from .values import holds_value, is_nothing
from .vocabulary import translated

_SAME_BAND = 1.2
_STATED = re.compile(
    rf"(?<![\w.,])({UNSIGNED}(?: ?(?:[mg]hz)? ?(?:-|~|to) ?{UNSIGNED})?) ?([kmg]hz)\b"
)
_LIST = re.compile(r"\b(band|gsm|gprs|b|n)s? ?((?:\d{1,4}|[iv]+)(?: ?[/,&] ?(?:\d{1,4}|[iv]+)\b)+)")
_WIFI_5 = tuple(each for each in bands.PRESETS if each.name.startswith("Wi-Fi 5"))
_WIFI_2 = bands.named_by("Wi-Fi 2.4 GHz")


class Scope(NamedTuple):
    """The bands that some words name."""

    spans: tuple[Span, ...] = ()
    families: frozenset[str] = frozenset()

    def holds(self, span: Span | None) -> bool:
        if not self.spans or span is None:
            return True
        return any(low <= span[1] and span[0] <= high for low, high in self.spans)


def presets_in(label: str) -> tuple[bands.Band, ...]:
    text = translated(label[:300])
    listed = _LIST.sub(
        lambda m: " ".join(f"{m[1]} {n}" for n in re.findall(r"\d+|[ivx]+", m[2])), text
    )
    named = bands.named_by(label[:300]) if listed == text else ()
    named = named or bands.named_by(listed)
    others = tuple(each for each in named if each.family != "Wi-Fi")
    if others and not bands.is_wifi(text):  # "2.4 GHz" with the mode "BT" is Bluetooth
        return others
    is_wifi = bands.is_wifi(text)
    if not named and re.search(r"(?<![\d.,])5 ?g" + ("(hz)?\\b" if is_wifi else "hz"), text):
        return _WIFI_5
    if not named and (letters := re.search(r"(?:802\.|\b)11 ?(ac|a|b|g)(?![a-z/])", text)):
        return _WIFI_2 if letters[1] in "bg" else _WIFI_5
    return named


def stated_in(text: str) -> list[Span]:
    found = []
    for digits, unit in _STATED.findall(normal(text[:300])):
        with suppress(Unreadable):
            found.append(as_span(quantities.frequency(f"{digits} {unit}", "")))
    return found


def scope_of(text: str) -> Scope:
    """Find the bands that the text names.

    A single frequency stands for its band, so that a gain at 2450 MHz serves a row at 2412 MHz.
    """
    named = presets_in(text)
    spans = [each.allocation_mhz or each.range_mhz for each in named]
    spans += [
        (low / 1.06, high * 1.06) if low == high else (low, high) for low, high in stated_in(text)
    ]
    if not spans and bands.is_wifi(text):
        return Scope(((2400, 2500), (4900, 7125)), frozenset({"Wi-Fi"}))
    families = {b.family for b in named if b.family != "Wi-Fi" or bands.is_wifi(text)}
    return Scope(tuple(spans), frozenset(families))


def as_span(value: float | list[float]) -> Span:
    return (value[0], value[1]) if isinstance(value, list) else (value, value)


def whole_span(spans: list[Span]) -> Span | None:
    return (min(low for low, _ in spans), max(high for _, high in spans)) if spans else None


def span_of(table: SheetTable, line: Line) -> Span | None:
    """Give the range in a line's frequency cells, or None if they cannot be read."""
    spans = []
    for column in table.having(ColumnRole.FREQUENCY):
        with suppress(Unreadable):
            text = line.at(column.position).text
            spans.append(
                as_span(
                    quantities.frequency(text, column.unit or "MHz", "," if "," in text else ".")
                )
            )
    return whole_span(spans)


def named_span(label: str) -> Span | None:
    ranges = [span for span in stated_in(label) if span[0] != span[1]]
    presets = [each.range_mhz for each in presets_in(label)]
    lone = [span for span in stated_in(label) if span[0] >= 100 and "ghz" not in label.lower()]
    if not ranges and lone and presets and Scope(tuple(presets)).holds(lone[0]):
        return whole_span(lone)
    is_nominal = re.search(r"(?i)lte|umts|cdma|\bnr\b|\bbw\b|ht\d|802\.11", label)
    return whole_span(ranges or presets or ([] if is_nominal else lone))


def is_same_band(
    table: SheetTable, line: Line, above: Line, filling: ColumnRole = ColumnRole.NONE
) -> bool:
    """Say whether a line is in the band of the line above, going by frequency or labels."""
    own = span_of(table, line) or named_span(table.label(line))
    upper = span_of(table, above) or named_span(table.label(above))
    if filling is ColumnRole.MODE and any(
        line.at(c.position).text != above.at(c.position).text for c in table.having(ColumnRole.BAND)
    ):
        return False
    families = [{each.family for each in presets_in(table.label(one))} for one in (line, above)]
    if filling is ColumnRole.BAND and all(families) and not families[0] & families[1]:
        return False
    margin = _SAME_BAND if span_of(table, line) else 1.001
    return not (own and upper) or (own[0] < upper[1] * margin and upper[0] < own[1] * margin)


def is_coil(table: SheetTable, line: Line) -> bool:
    """Say whether the power goes into a coil, as a dash for the gain shows below 30 MHz."""
    gains = [line.at(column.position).text for column in table.having(*GAINS)]
    if not (any(gains) and all(map(is_nothing, gains))):
        return False
    span = span_of(table, line)
    return span is not None and span[1] < units.LOOP_BELOW_MHZ


def channel_mhz(channel: float, label: str) -> float | None:
    """Give the frequency of a Wi-Fi or 802.15.4 channel, if the label names one of these."""
    named = presets_in(label)
    families = {each.family for each in named}
    if "802.15.4" in families:
        return 2405 + 5 * (channel - 11) if 11 <= channel <= 26 else None
    if families - {"Wi-Fi"} or not (families or bands.is_wifi(label)) or channel % 1:
        return None
    if any(each.name == "Wi-Fi 6 GHz" for each in named) or re.search(r"(?i)6e|\b6 ?g\b", label):
        return 5950 + 5 * channel if 1 <= channel <= 233 else None
    if 1 <= channel <= 14:
        return 2484 if channel == 14 else 2407 + 5 * channel
    return 5000 + 5 * channel if 32 <= channel <= 177 else None


def labels_around(table: SheetTable, line: Line) -> Iterator[str]:
    """Give the words that may name a row's band, from the nearest to the farthest."""
    own, section = table.label(line), table.sections.get(line.number)
    band = " ".join(column.text(line) for column in table.having(ColumnRole.BAND))
    if presets_in(band) and presets_in(band)[0].family != "Wi-Fi":
        yield band
    around = f"{section.text if section else ''} {table.title}".strip()
    yield f"{around} {own}".strip()
    words = (c.text(line) for c in table.having(ColumnRole.NONE) if c.place and not c.is_known)
    yield " ".join(text for text in words if not holds_value(text))
    is_elsewhere = re.search(r"(?i)lora|lte|uwb|nfc|rfid|z-?wave|dect|gsm|cdma|\bnr\b", own)
    if bands.is_wifi(own) or not is_elsewhere:
        yield from (each.text for each in reversed(table.above[-2:]) if len(each.text) < 100)
        yield table.sheet
