"""These rules find a row's frequency from a channel, a band's name, or a doubtful number."""

import re
from functools import partial

from ...engine import rounding
from ...engine.bands import Span
from ...parsing import quantities
from ...parsing.numbers import normal, written
from ..asking import Blank, Spot, key_for
from ..band_names import (
    Scope,
    as_span,
    channel_mhz,
    labels_around,
    named_span,
    scope_of,
    stated_in,
    whole_span,
)
from ..edits import Edit, Recast, SetDecimalMark, Supply, Wait, Write
from ..grid import Line
from ..roles import POWER_ROLES, ColumnRole
from ..running_text.document import WIDEST_BAND, DeclaredBand
from ..tables import Column, SheetTable, bare_number
from ..technologies import SPANS_MHZ, technologies_in
from ..values import holds_value, is_nothing
from .proposals import Ask, Change, Choice, Either, Note, Proposals, Typed
from .rule import Example, TableContext, rule

_CHANNEL = r"(?:ch(?:annel)?\.? ?#?\d{1,6}|low|mid\w*|high)(?: ch\w*)?"
_USUAL_GHZ = ((2.4, 2.5), (5.15, 5.925))
_LISTED_MHZ = re.compile(r"(?<![\w.])(\d{3,4}(?:\.\d+)?)(?=(?: ?(?:[/,&]|or|and) ?[\d.]+)+ ?mhz)")
_LOWEST_LISTED_MHZ = 300  # a lower number may be a channel or a bandwidth
_FREQUENCY = Blank("the frequency or range in MHz", "2412-2462", quantities.typed_frequency)


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)", "CH6: 2437|20|3", mhz=[2437]))
def channel_beside_frequency(context: TableContext) -> Proposals:
    """A channel's number is dropped from a cell such as "2437 (CH6)", "CH6: 2437" or "6/2437"."""
    table = context.table
    for column in table.open_to_doubt(ColumnRole.FREQUENCY):
        for line in table.lines:
            if (cell := line.at(column.position)).is_number or len(cell.text) > 60:
                continue
            text = _without_channel(normal(cell.text))
            if text != normal(cell.text) and (holds_value(text) or not text):
                reason = "Channel numbers beside its frequencies are left out."
                yield Change(reason, Write(line, column, text))


def _without_channel(text: str) -> str:
    text = re.sub(rf"\(?\b{_CHANNEL}\b\)?", " ", text).strip(" :/,@")
    text = text[1:-1] if re.fullmatch(r"\([^()]+\)", text) else text
    if two := re.fullmatch(r"([\d.]+)(?: ?mhz)? ?[(/] ?([\d.]+)(?: ?mhz)?\)?", text):
        channel, mhz = sorted((bare_number(two[1]) or 0, bare_number(two[2]) or 0))
        is_tuned = mhz in (channel_mhz(channel, "802.11"), channel_mhz(channel, "zigbee"))
        if mhz > 100 and (channel < 10 or is_tuned):
            return written(mhz)
    return text


def _bare(table: SheetTable, column: Column) -> list[tuple[Line, float]]:
    """Give the lines whose frequency has no unit in its own cell."""
    return [
        (line, value)
        for line, value in zip(table.lines, table.numbers(column), strict=True)
        if value is not None and "hz" not in column.text(line).lower()
    ]


def _fits_its_label(table: SheetTable, line: Line, mhz: float) -> bool:
    scopes = [scope for scope in map(scope_of, labels_around(table, line)) if scope.spans]
    return bool(scopes) and scopes[0].holds((mhz, mhz))


@rule(Example("Mode|f (MHz)|P (dBm)|Gain (dBi)", "b|2.412|20|3", mhz=[2412], asks="point"))
def too_low_for_megahertz(context: TableContext) -> Proposals:
    table = context.table
    for column in (
        each for each in table.open_to_doubt(ColumnRole.FREQUENCY) if each.unit == "MHz"
    ):
        low = [line for line, value in _bare(table, column) if _looks_like_ghz(table, line, value)]
        if not low:
            continue
        cell, spot = low[0].at(column.position), Spot(table, column, low[0])
        if not cell.is_number and re.match(r"\d{1,2}[.,]\d{3}\b", cell.text):
            if table.mark() != "." or not (table.chosen_mark or table.mark_in_cells()):
                if not _marks_thousands(table, cell.text):
                    yield _ask_about_the_mark(spot, cell.text)
            if _marks_thousands(table, cell.text):
                continue
        in_ghz = (
            Write(line, column, f"{column.text(line).replace(',', '.')} GHz", is_number=True)
            for line in low
        )
        choices = {
            "GHz": Choice("GHz, here and in the rows like it.", *in_ghz),
            "MHz": Choice("MHz, as it says."),
        }
        text = f"“{cell.text}” under MHz looks like GHz. Which is it?"
        yield Ask("frequency-unit", spot, text, choices)


def _looks_like_ghz(table: SheetTable, line: Line, value: float) -> bool:
    if value >= 100 or _fits_its_label(table, line, value):
        return False
    is_usual = any(low <= value <= high for low, high in _USUAL_GHZ)
    return is_usual or _fits_its_label(table, line, value * 1000)


def _marks_thousands(table: SheetTable, text: str) -> bool:
    return table.mark() in (".", ",") and table.mark() not in text


def _ask_about_the_mark(spot: Spot, text: str) -> Ask:
    sign, name = (".", "point") if "." in text[:3] else (",", "comma")
    point, comma = SetDecimalMark("."), SetDecimalMark(",")
    own, other = (point, comma) if sign == "." else (comma, point)
    choices = {
        "thousands": Choice(f"It marks thousands: 2{sign}000 is two thousand.", other),
        "decimals": Choice(f"It marks decimals: 2{sign}000 is two.", own),
    }
    return Ask(
        name, spot, f"What does the {name} in “{text}” mean, throughout this table?", choices
    )


@rule(Example("Mode|Frequency|P (dBm)|Gain (dBi)", "BLE|2.402|4|0", mhz=[2402]))
def frequency_without_a_unit(context: TableContext) -> Proposals:
    table = context.table
    for column in table.open_to_doubt(ColumnRole.FREQUENCY):
        if column.unit or not (bare := _bare(table, column)):
            continue
        fitting = [
            unit
            for unit, scale in quantities.FREQUENCY_UNITS.items()
            if any(_fits_its_label(table, line, value * float(scale)) for line, value in bare)
        ]
        if len(fitting) == 1:
            reason = f"Its numbers fit the bands of its rows in {fitting[0]}."
            yield Change(reason, Recast(column, ColumnRole.FREQUENCY, fitting[0]))
            continue
        units = ("MHz", "GHz", "kHz") if bare[0][1] > 100 else ("GHz", "MHz", "kHz")
        choices = {unit: Choice(unit, Recast(column, ColumnRole.FREQUENCY, unit)) for unit in units}
        key, text = key_for("unit", column.heading), "It has no unit. Which is it?"
        yield Ask(key, Spot(table, column), text, choices)


def _lacking(table: SheetTable) -> list[Line]:
    return [line for line in table.lines if not table.has(line, ColumnRole.FREQUENCY)]


def _down_to_the_lowest(span: Span, text: str) -> Span:
    """In "868/915 MHz" only the last has a unit, but the first has the lower limit."""
    words = text[:300].lower()
    listed = [] if re.search(r"\bch", words) else list(map(float, _LISTED_MHZ.findall(words)))
    if "freq" in words and not re.search("width|spacing", words):
        listed += [low for low, _ in stated_in(text)]
    return min([span[0], *(mhz for mhz in listed if mhz >= _LOWEST_LISTED_MHZ)]), span[1]


def _supply(line: Line, span: Span) -> Supply:
    text = "-".join(map(written, dict.fromkeys(span)))
    return Supply(ColumnRole.FREQUENCY, "MHz", "Frequency", {line.number: text})


@rule(Example("Mode|Channel|P (dBm)|Gain (dBi)", "802.11b|6|20|3", mhz=[2437]))
def frequency_from_the_channel(context: TableContext) -> Proposals:
    table = context.table
    for line in _lacking(table) if table.having(ColumnRole.CHANNEL) else ():
        if mhz := _tuned_mhz(table, line):
            reason = "Frequencies are worked out from the channel numbers."
            yield Change(reason, _supply(line, (mhz, mhz)), is_noted=True)


def _tuned_mhz(table: SheetTable, line: Line) -> float | None:
    labels = list(labels_around(table, line))
    for text in (column.text(line) for column in table.having(ColumnRole.CHANNEL)):
        if "-" in text or not (channel := bare_number(re.sub(r"(?i)^ch\w*\.? ?", "", text))):
            continue
        scopes = (scope for scope in map(scope_of, labels) if scope.spans)
        if channel > 400 and any(scope.holds((channel, channel)) for scope in scopes):
            return channel  # it is the frequency itself
        if mhz := next(filter(None, (channel_mhz(channel, label) for label in labels)), None):
            return mhz
    return None


@rule(Example("Mode|Power (dBm) 915 MHz|Gain (dBi)", "FSK|20|3", mhz=[915]))
def frequency_from_a_heading(context: TableContext) -> Proposals:
    table = context.table
    for line in _lacking(table):
        powers = (c for c in table.having(*POWER_ROLES) if not is_nothing(c.text(line)))
        if span := whole_span([found for each in powers if (found := _in_heading(each))]):
            yield Change("The heading of the power names the frequency.", _supply(line, span))


def _in_heading(column: Column) -> Span | None:
    bare = re.search(r"(?<![\w.])(\d{3,5})$", column.heading)
    if bare and int(bare[1]) >= 300 and not column.says(r"\bch"):
        return float(bare[1]), float(bare[1])
    return named_span(column.heading)


@rule(Example("Mode|P (dBm)|Gain (dBi)", "BLE|4|0", mhz=[2402]))
def frequency_from_the_band(context: TableContext) -> Proposals:
    table = context.table
    for line in _lacking(table):
        named = ((label, named_span(label)) for label in labels_around(table, line))
        if found := next(((label, span) for label, span in named if span), None):
            label, span = found[0], _down_to_the_lowest(found[1], found[0])
            said = f"There is no frequency: the band preset gives {rounding.span(*span)} MHz for"
            yield Note(f"{said} “{label[:80]}” and its like.", topic=said)
            yield Change("The name of a row's band gives its frequency.", _supply(line, span))


@rule(
    Example(
        "Operation Frequency: 902-928 MHz",
        "RF exposure",
        "Results",
        "Mode|P (dBm)|Gain (dBi)",
        "FSK|20|3",
        mhz=[902],
    )
)
def frequency_from_the_description(context: TableContext) -> Proposals:
    table = context.table
    for line in _lacking(table):
        bands = _declared_for(table.label(line), context.document.bands)
        span = whole_span([_down_to_the_lowest(each.span, each.text) for each in bands])
        if span and span[1] <= span[0] * WIDEST_BAND:
            value, source = f"{rounding.span(*span)} MHz", bands[0]
            reason = f"Frequency {value} is taken from {source.place}: “{source.text[:100]}”."
            yield Change(reason, _supply(line, span), is_noted=True)


def _declared_for(label: str, declared: list[DeclaredBand]) -> list[DeclaredBand]:
    """Give the declared bands that a row with this label may work in."""
    own = technologies_in(label)
    if not own:
        return declared
    if named := [each for each in declared if set(own) & set(technologies_in(each.text))]:
        return named
    # A band with no name serves only a technology that is known to work there. Any other, such as
    # LoRa or LTE, may be a second radio below 1 GHz, where the limit is lower.
    usual = Scope(tuple(span for name in own for span in SPANS_MHZ.get(name, ())))
    unnamed = [each for each in declared if not technologies_in(each.text)]
    if usual.spans:
        return [each for each in unnamed if usual.holds(each.span)]
    return declared if unnamed == declared and all(each.span[1] < 1000 for each in declared) else []


@rule(Example("Mode|P (dBm)|Gain (dBi)", "FSK|20|3", asks="frequency-fsk"))
def missing_frequency(context: TableContext) -> Proposals:
    """An audit can check a row's arithmetic without its frequency, though not its limit."""
    table = context.table
    for line in _lacking(table):
        label = table.label(line)
        ask = Ask(
            key_for("frequency", label),
            Spot(table, line=line),
            f"No frequency is given for “{label[:60] or 'these rows'}”. What is it?",
            typed=Typed(_FREQUENCY, partial(_as_typed, line)),
            meanwhile=[Wait([line])],
        )
        yield Either(for_import=ask, for_audit=None)


def _as_typed(line: Line, answer: str) -> list[Edit]:
    return [_supply(line, as_span(quantities.typed_frequency(answer)))]
