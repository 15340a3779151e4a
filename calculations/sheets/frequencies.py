"""A row's frequency, where the table gives a channel, a band's name, or a doubtful number."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ..engine import bands, rounding, units
from ..engine.bands import Span
from ..parsing import quantities
from ..parsing.numbers import UNSIGNED, Unreadable, normal, written
from .asking import Asker, Blank, Spot, key_for
from .grid import Line
from .headings import GAINS, POWER_ROLES
from .tables import Column, SheetTable, bare_number
from .values import holds_value, is_nothing
from .vocabulary import translated

_SAME_BAND = 1.2
_STATED = re.compile(
    rf"(?<![\w.,])({UNSIGNED}(?: ?(?:[mg]hz)? ?(?:-|~|to) ?{UNSIGNED})?) ?([kmg]hz)\b"
)
_CHANNEL = r"(?:ch(?:annel)?\.? ?#?\d{1,6}|low|mid\w*|high)(?: ch\w*)?"
_LIST = re.compile(r"\b(band|gsm|gprs|b|n)s? ?((?:\d{1,4}|[iv]+)(?: ?[/,&] ?(?:\d{1,4}|[iv]+)\b)+)")
_USUAL_GHZ = ((2.4, 2.5), (5.15, 5.925))
_WIFI_5 = tuple(each for each in bands.PRESETS if each.name.startswith("Wi-Fi 5"))
_WIFI_2 = bands.named_by("Wi-Fi 2.4 GHz")
FREQUENCY = Blank("the frequency or range in MHz", "2412-2462", quantities.typed_frequency)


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
            found.append(_as_span(quantities.frequency(f"{digits} {unit}", "")))
    return found


def scope_of(text: str) -> Scope:
    """A single frequency stands for its band: an antenna's gain at 2450 MHz serves 2412."""
    named = presets_in(text)
    spans = [each.allocation_mhz or each.range_mhz for each in named]
    spans += [
        (low / 1.06, high * 1.06) if low == high else (low, high) for low, high in stated_in(text)
    ]
    if not spans and bands.is_wifi(text):
        return Scope(((2400, 2500), (4900, 7125)), frozenset({"Wi-Fi"}))
    families = {b.family for b in named if b.family != "Wi-Fi" or bands.is_wifi(text)}
    return Scope(tuple(spans), frozenset(families))


def _as_span(value: float | list[float]) -> Span:
    return (value[0], value[1]) if isinstance(value, list) else (value, value)


def _whole(spans: list[Span]) -> Span | None:
    return (min(low for low, _ in spans), max(high for _, high in spans)) if spans else None


def span_of(table: SheetTable, line: Line) -> Span | None:
    """From its frequency cells, if they can be read."""
    spans = []
    for column in table.having("frequency"):
        with suppress(Unreadable):
            text = line.at(column.position).text
            spans.append(
                _as_span(
                    quantities.frequency(text, column.unit or "MHz", "," if "," in text else ".")
                )
            )
    return _whole(spans)


def _named_span(label: str) -> Span | None:
    ranges = [span for span in stated_in(label) if span[0] != span[1]]
    presets = [each.range_mhz for each in presets_in(label)]
    lone = [span for span in stated_in(label) if span[0] >= 100 and "ghz" not in label.lower()]
    if not ranges and lone and presets and Scope(tuple(presets)).holds(lone[0]):
        return _whole(lone)
    is_nominal = re.search(r"(?i)lte|umts|cdma|\bnr\b|\bbw\b|ht\d|802\.11", label)
    return _whole(ranges or presets or ([] if is_nominal else lone))


def is_same_band(table: SheetTable, line: Line, above: Line, filling: str = "") -> bool:
    """As far as its frequency or its labels tell."""
    own = span_of(table, line) or _named_span(table.label(line))
    upper = span_of(table, above) or _named_span(table.label(above))
    if filling == "mode" and any(
        line.at(c.position).text != above.at(c.position).text for c in table.having("band")
    ):
        return False
    families = [{each.family for each in presets_in(table.label(one))} for one in (line, above)]
    if filling == "band" and all(families) and not families[0] & families[1]:
        return False
    margin = _SAME_BAND if span_of(table, line) else 1.001
    return not (own and upper) or (own[0] < upper[1] * margin and upper[0] < own[1] * margin)


def settle_frequencies(table: SheetTable, asker: Asker) -> None:
    for column in table.open_to_doubt("frequency"):
        _without_channels(table, column)
        _doubt_unit(table, column, asker)
    found: dict[int, str] = {}
    for line in table.lines:
        if not any(not is_nothing(line.at(c.position).text) for c in table.having("frequency")):
            found[line.number] = _supplied(table, line, asker)
    table.supply("frequency", "MHz", "Frequency", lambda line: found.get(line.number, ""))


def _without_channels(table: SheetTable, column: Column) -> None:
    """As in "2437 (CH6)", "CH6: 2437" or "6/2437"."""
    for line in table.lines:
        if (cell := line.at(column.position)).is_number or len(cell.text) > 60:
            continue
        text = re.sub(rf"\(?\b{_CHANNEL}\b\)?", " ", normal(cell.text)).strip(" :/,@")
        text = text[1:-1] if re.fullmatch(r"\([^()]+\)", text) else text
        if two := re.fullmatch(r"([\d.]+)(?: ?mhz)? ?[(/] ?([\d.]+)(?: ?mhz)?\)?", text):
            channel, mhz = sorted((bare_number(two[1]) or 0, bare_number(two[2]) or 0))
            if channel < 10 or mhz in (
                *_channel_mhz(channel, "802.11"),
                *_channel_mhz(channel, "zigbee"),
            ):
                text = written(mhz) if mhz > 100 else text
        if text != normal(cell.text) and (holds_value(text) or not text):
            table.write(line, column, text)


def _channel_mhz(channel: float, label: str) -> list[float]:
    families = {each.family for each in presets_in(label)}
    if "802.15.4" in families:
        return [2405 + 5 * (channel - 11)] * (11 <= channel <= 26)
    if families - {"Wi-Fi"} or not (families or bands.is_wifi(label)) or channel % 1:
        return []
    if any(each.name == "Wi-Fi 6 GHz" for each in presets_in(label)) or re.search(
        r"(?i)6e|\b6 ?g\b", label
    ):
        return [5950 + 5 * channel] * (1 <= channel <= 233)
    if 1 <= channel <= 14:
        return [2484 if channel == 14 else 2407 + 5 * channel]
    return [5000 + 5 * channel] * (32 <= channel <= 177)


def _labels(table: SheetTable, line: Line) -> Iterator[str]:
    """From the nearest to the farthest."""
    own, section = table.label(line), table.sections.get(line.number)
    words = (line.at(c.position).text for c in table.having("") if c.place and not c.is_known)
    around = f"{section.text if section else ''} {table.title}".strip()
    named_band = " ".join(line.at(c.position).text for c in table.having("band"))
    if presets_in(named_band) and presets_in(named_band)[0].family != "Wi-Fi":
        yield named_band
    yield f"{around} {own}".strip()
    yield " ".join(text for text in words if not holds_value(text))
    captions = [each.text for each in reversed(table.above[-2:]) if len(each.text) < 100]
    if (
        not own
        or bands.is_wifi(own)
        or not re.search(r"(?i)lora|lte|uwb|nfc|rfid|z-?wave|dect|gsm|cdma|\bnr\b", own)
    ):
        yield from (*captions, table.sheet)


def _supplied(table: SheetTable, line: Line, asker: Asker) -> str:
    labels = list(_labels(table, line))
    across = [
        span
        for c in table.having(*POWER_ROLES)
        if not is_nothing(line.at(c.position).text)
        for span in _across(c)
    ]
    channels = [
        bare_number(re.sub(r"(?i)^ch\w*\.? ?", "", line.at(c.position).text))
        for c in table.having("channel")
        if "-" not in line.at(c.position).text
    ]
    for channel in filter(None, channels):
        tuned = [mhz for label in labels for mhz in _channel_mhz(channel, label)]
        if channel > 400 and any(
            scope.spans and scope.holds((channel, channel)) for scope in map(scope_of, labels)
        ):
            tuned = [channel]
        if tuned:
            asker.note("Frequencies are worked out from the channel numbers.")
            return written(tuned[0])
    span = _whole(across)
    for label in labels if span is None else ():
        if span := _named_span(label):
            said = f"There is no frequency: the band preset gives {rounding.span(*span)} MHz for "
            if not any(note.startswith(said) for note in asker.notes):
                asker.note(f"{said}“{label[:80]}” and its like.")
            break
    if span is None and not asker.auditing:
        label = table.label(line)
        text = f"No frequency is given for “{label[:60] or 'these rows'}”. What is it?"
        if not (
            answer := asker.fill_in(
                key_for("frequency", label), Spot(table, line=line), text, FREQUENCY
            )
        ):
            table.waiting.add(line.number)
            return ""
        span = _as_span(quantities.typed_frequency(answer))
    return "-".join(map(written, dict.fromkeys(span or ())))


def _across(column: Column) -> list[Span]:
    """The frequency in a heading such as "Power (dBm) 2412 MHz"."""
    bare = re.search(r"(?<![\w.])(\d{3,5})$", column.heading)
    if bare and int(bare[1]) >= 300 and not column.says(r"\bch"):
        return [(float(bare[1]),) * 2]
    return [] if (span := _named_span(column.heading)) is None else [span]


def _doubt_unit(table: SheetTable, column: Column, asker: Asker) -> None:
    bare = [
        (line, value)
        for line, value in zip(table.lines, table.numbers(column), strict=True)
        if value is not None and "hz" not in line.at(column.position).text.lower()
    ]
    if not bare:
        return

    def confirmed(line: Line, mhz: float) -> bool:
        scopes = [scope for scope in map(scope_of, _labels(table, line)) if scope.spans]
        return bool(scopes) and scopes[0].holds((mhz, mhz))

    if not column.unit:
        scales = quantities.FREQUENCY_UNITS
        fitting = [
            u for u in scales if any(confirmed(line, v * float(scales[u])) for line, v in bare)
        ]
        text, usual = "It has no unit. Which is it?", ["MHz", "GHz", "kHz"]
        usual.sort(key=lambda unit: unit != "GHz" or bare[0][1] > 100)
        unit = (
            fitting[0]
            if len(fitting) == 1
            else asker.choose(
                key_for("unit", column.heading), Spot(table, column), text, {u: u for u in usual}
            )
        )
        table.recast(column, "frequency", unit)
        return
    low = [
        line
        for line, value in bare
        if column.unit == "MHz" and value < 100 and not confirmed(line, value)
        if confirmed(line, value * 1000) or any(a <= value <= b for a, b in _USUAL_GHZ)
    ]
    if low and (cell := low[0].at(column.position)):
        if not cell.is_number and re.match(r"\d{1,2}[.,]\d{3}\b", cell.text):
            mark = table.mark()
            if mark in (".", ",") and mark not in cell.text:
                return  # it is read as thousands already
            if mark != "." or not _has_decimals(table):
                if _asked_for_thousands(table, column, low[0], asker):
                    return
        text = f"“{cell.text}” under MHz looks like GHz. Which is it?"
        choices = {"GHz": "GHz, here and in the rows like it.", "MHz": "MHz, as it says."}
        if asker.choose("frequency-unit", Spot(table, column, low[0]), text, choices) == "GHz":
            for line in low:
                typed = line.at(column.position)
                table.write(line, column, f"{typed.text.replace(',', '.')} GHz", is_number=True)


def _has_decimals(table: SheetTable) -> bool:
    usual, table.usual_mark = table.usual_mark, ""
    found, table.usual_mark = table.mark(), usual
    return bool(found)


def _asked_for_thousands(table: SheetTable, column: Column, line: Line, asker: Asker) -> bool:
    text = line.at(column.position).text
    sign, name = (".", "point") if "." in text[:3] else (",", "comma")
    choices = {
        "thousands": f"It marks thousands: 2{sign}000 is two thousand.",
        "decimals": f"It marks decimals: 2{sign}000 is two.",
    }
    asked = f"What does the {name} in “{text}” mean, throughout this table?"
    is_thousands = asker.choose(name, Spot(table, column, line), asked, choices) == "thousands"
    table.chosen_mark = "," if (sign == ".") == is_thousands else "."
    return is_thousands


def is_coil(table: SheetTable, line: Line) -> bool:
    """Below 30 MHz, a dash in place of the gain says that the power goes into a coil."""
    gains = [line.at(column.position).text for column in table.having(*GAINS)]
    if not (any(gains) and all(map(is_nothing, gains))):
        return False
    span = span_of(table, line)
    return span is not None and span[1] < units.LOOP_BELOW_MHZ
