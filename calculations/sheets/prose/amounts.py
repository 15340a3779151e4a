"""Finds the numbers in a text, each with its unit, its sign and the statement that it stands in."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple

from ...engine import units
from ...parsing import quantities
from ..roles import DENSITY_UNITS, ColumnRole

if TYPE_CHECKING:
    from .arithmetic import Formula

Kind = Literal[
    "", "power", "gain", "frequency", "length", "density", "e_field", "field", "db", "%", "other"
]


class Unit(NamedTuple):
    name: str
    kind: Kind
    scale: float = 1  # to mW, a factor, MHz, cm, W/m², V/m, µV/m or a fraction
    is_decibels: bool = False


NO_UNIT = Unit("", "")
FACTOR = Unit("numeric", "gain")
MW, MM, GHZ = Unit("mW", "power"), Unit("mm", "length", 0.1), Unit("GHz", "frequency", 1000)
DBM = Unit("dBm", "power", is_decibels=True)
DBI = Unit("dBi", "gain", is_decibels=True)
MW_PER_CM2 = Unit("mW/cm²", "density", DENSITY_UNITS["mW/cm²"])
_PER_AREA = r"\s?(?:/|per)\s{0,2}"
_SQUARED = r"(?: ?\^? ?2(?![\d.,]\d))?"
# The first that matches is taken, so a unit comes before any that it starts with.
_UNITS = {
    r"db ?\(?uv\)?\s?/\s{0,2}m\)?|dbuv": Unit(quantities.FIELD_UNIT, "field", is_decibels=True),
    r"(?:dbm|m?w) ?/ ?(?:\d+ ?)?[km]?hz|m?w ?/ ?kg|a ?/ ?m|db ?/ ?m|ms|us|[km]bps|ppm": Unit(
        "", "other"
    ),
    **{
        f"{power}{_PER_AREA}{length}{_SQUARED}": Unit(name, "density", DENSITY_UNITS[name])
        for power, length, name in (
            ("mw", "cm", "mW/cm²"),
            ("uw", "cm", "µW/cm²"),
            ("mw", "m", "mW/m²"),
            ("w", "m", "W/m²"),
        )
    },
    r"v ?/ ?m": Unit("V/m", "e_field"),
    r"db ?m": DBM,
    r"dbw": Unit("dBW", "power", 1000, is_decibels=True),
    r"db ?i|dbic": DBI,
    r"dbd": Unit("dBd", "gain", units.from_db(units.DIPOLE_GAIN_DB), is_decibels=True),
    r"db": Unit("dB", "db", is_decibels=True),
    r"mw|milliwatts?|mwatts?": MW,
    r"uw|microwatts?": Unit("µW", "power", 0.001),
    r"kw|kilowatts?": Unit("kW", "power", 1e6),
    r"watts?|w": Unit("W", "power", 1000),
    r"ghz": GHZ,
    r"mhz": Unit("MHz", "frequency"),
    r"khz": Unit("kHz", "frequency", 0.001),
    r"mm|millimet(?:er|re)s?": MM,
    r"cm|centimet(?:er|re)s?": Unit("cm", "length"),
    r"met(?:er|re)s?|m": Unit("m", "length", 100),
    r"inch(?:es)?": Unit("in", "length", float(quantities.DISTANCE_UNITS["in"])),
    r"feet|foot|ft": Unit("ft", "length", 12 * float(quantities.DISTANCE_UNITS["in"])),
    r"numeric(?:al)?|linear|as a (?:ratio|factor)": FACTOR,
    r"%|percent": Unit("%", "%", 0.01),
}
UNIT = "(?:" + "|".join(_UNITS) + r")(?![a-wyz]|x[a-z])"
_TIMES_TEN = r" ?[x*] ?10(?: ?\^ ?|(?=-))"
_DIGITS = (
    rf"\d(?:[.,]\d{{1,9}})?{_TIMES_TEN}-\d\d?(?= ?{UNIT})"
    r"|[1-9]\d{0,2}(?:,\d{3}){1,2}\.\d{1,9}(?! ?db)"
    r"|(?<=[:=sf] )[1-9]\d? \d{3}(?:[.,]\d{1,9})?(?= ?mw)"
    r"|(?<=[:=] )\d{1,3}\. \d\d?(?= ?(?:db|mw))|"
    r"\d\.\d{3}(?: \d{1,3}){1,2}(?= ?m?w)|\d \d{3}(?:\.\d+)?(?= ?mhz)|\d{4}(?=,\d{4})"
    r"|(?:\d{1,9}(?:[.,]\d{1,12})?|\.\d{1,12})(?:e[-+]?\d\d?)?"
)
_NUMBER = re.compile(
    rf"(?:(?<![\w.§^])|(?<=[^a-z]x)|(?<=[mw]x))(?<!log)(?P<digits>{_DIGITS})(?!\d|\.\d)"
    rf"(?:\s{{0,40}}(?:\( ?(?P<bracketed>{UNIT}) ?\)|(?P<unit>{UNIT})))?"
)
_IN_THE_LABEL = re.compile(
    rf"(?:[(\[] ?({UNIT}) ?[)\]]|(?:,|\bin|\t) ?({UNIT}) ?(?=[:=\t]))[\s:=.]*[-±+<≤]? ?$"
)
_STATEMENT_END = re.compile(
    r"(?i:(?<!\bmax)(?<!\bmin)(?<!\.[a-z])(?<!\bno)(?<!\bant)(?<!\bcalc)(?<!freq)(?<!\.))"
    r"\.[ \t]+(?=[A-Z])|\n"
)
_RUNS_ON = re.compile(
    r"(?:[=:+*/,(\[<≤-]|\b(?:is|of|to|the|an?|and|at|than|with|for|be|in|from))\n$"
)
_CARRIES_ON = re.compile(r"[=+*/√<≤)±]|[a-z][a-z.]*\b(?! ?[=:(])|v0\d|\([^\d]{1,8}\)|\([Tt]oler")
_WRAP = re.compile(r"(?<=[a-z])\n(?=[a-z])")
_IN_A_NAME = re.compile(r"[A-Z\d]{2}[A-Z]-\d+[WM]\b|\b[A-Z]{2}-\d+[WM]\b")  # a model's
_DASH_AFTER_A_LABEL = re.compile(r": ?- ?[\d.]+ ?(?:[mg]hz|[cm]m|m?w)")
_MOST_WORDS = 200  # characters


@dataclass(eq=False)
class Statement:
    """A sentence, or a line of a list or of arithmetic."""

    start: int
    text: str  # in lower case
    previous: "Statement | None"


@dataclass(eq=False)
class Amount:
    shown: float
    half_step: float  # of its last digit
    unit: Unit
    start: int  # of its digits in the text
    digits_end: int
    end: int  # after its unit
    statement: Statement
    has_label_unit: bool = False  # as in "Power (dBm): 12"
    # What is found out later.
    role: ColumnRole = ColumnRole.NONE
    words: str = ""  # those before it, back to the amount before
    formula: "Formula | None" = None  # that it is the result of
    is_operand: bool = False
    repeats: "Amount | None" = None  # the same quantity, just before it in another unit
    is_last_resort: bool = False  # it may well be the rule's, so it counts only if no other does

    def linear(self, shown: float | None = None) -> float:
        shown = self.shown if shown is None else shown
        return self.unit.scale * (quantities.from_any_db(shown) if self.unit.is_decibels else shown)

    def in_own_unit(self, linear: float) -> float:
        scaled = linear / self.unit.scale
        return units.to_db(max(scaled, 1e-99)) if self.unit.is_decibels else scaled

    def fits(self, linear: float, room: float = 1, *, cut_off: bool = False) -> bool:
        """Say whether it could be a print of a value that is known within the factor `room`."""
        low, high = self.shown - self.half_step, self.shown + self.half_step
        if cut_off:
            low, high = (
                (low - self.half_step, high) if self.shown < 0 else (low, high + self.half_step)
            )
        return self.linear(low) <= linear * room and linear / room <= self.linear(high)

    @property
    def room(self) -> float:
        """Give the factor within which its digits fix it. A whole number is exact."""
        if self.half_step >= 0.5 or self.linear(self.shown - self.half_step) <= 0:
            return 1
        return self.linear() / self.linear(self.shown - self.half_step)

    @property
    def lead(self) -> str:
        """Give its statement up to it."""
        end = self.start - self.statement.start
        return self.statement.text[max(end - _MOST_WORDS, 0) : end]

    @property
    def tail(self) -> str:
        start = self.end - self.statement.start
        return self.statement.text[start : start + 60]


def lowered(text: str) -> str:
    """Keep every character in its place, which `str.lower` does not."""
    return re.sub("[A-Z]+", lambda match: match[0].lower(), text)


def _unit_named(name: str) -> Unit:
    return next(unit for pattern, unit in _UNITS.items() if re.fullmatch(pattern, name))


def amounts_in(text: str) -> list[Amount]:
    lower = lowered(text)
    matches = list(_NUMBER.finditer(lower))
    statements = list(_statements(text, matches))
    starts = [each.start for each in statements]
    has_decimal_commas = any(re.fullmatch(r"\d+,\d\d?|0,\d+", m["digits"]) for m in matches)
    has_dashed_labels = bool(_DASH_AFTER_A_LABEL.search(lower))
    ends_of_names = {each.end() for each in _IN_A_NAME.finditer(text)}
    amounts: list[Amount] = []
    for match in (each for each in matches if each.end() not in ends_of_names):
        statement = statements[bisect_right(starts, match.start()) - 1]
        floor = max(amounts[-1].end if amounts else 0, match.start() - 80, statement.start)
        before = lower[floor : match.start()]
        unit, end, has_label_unit = _unit_of(match, before, lower)
        digits = re.sub(_TIMES_TEN, "e", match["digits"]).replace(" ", "")
        is_small = unit.is_decibels or unit in (GHZ, FACTOR)
        is_thousands = re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits) and not (
            has_decimal_commas or is_small
        )
        digits = digits.replace(",", "" if is_thousands or "." in digits else ".")
        mantissa, _, exponent = digits.partition("e")
        half_step = 0.5 * 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
        amount = Amount(
            float(digits), half_step, unit, *match.span("digits"), end, statement, has_label_unit
        )
        is_adjacent = amounts and amounts[-1].end == floor
        if has_dashed_labels:
            before = re.sub(r": ?-", ":", before)
        if sign := _minus_sign(before, amounts[-1] if is_adjacent else None, unit):
            amount.shown, amount.start = -amount.shown, amount.start - sign
        amounts.append(amount)
    return amounts


def _unit_of(match: re.Match[str], before: str, text: str) -> tuple[Unit, int, bool]:
    """Take the unit after the number, or else the one in its label."""
    own, label = match["bracketed"] or match["unit"], _IN_THE_LABEL.search(before)
    following = text[match.end() : match.end() + 8]
    is_on_next_line = "\n" in match[0]
    is_next_label = (label and match["bracketed"] and re.match(r"[\s:=]*-?\d", following)) or (
        is_on_next_line and own and len(own) == 1 and re.match(r" ?[=:]", following)
    )
    if own and not is_next_label:
        return _unit_named(own), match.end(), False
    unit = _unit_named(label[1] or label[2]) if label else NO_UNIT
    return unit, match.end("digits"), bool(label)


def _minus_sign(before: str, previous: Amount | None, unit: Unit) -> int:
    """Give the length of a minus sign. A dash may also subtract, span a range or start a line."""
    found = re.search(r"-$|(?:(?<=[=:(])|(?<=\bis)|(?<=\bof))\s?- $", before)
    if not found or re.search(r"\+ ?/? ?-$", before):
        return 0
    rest = before[: found.start()].strip()
    if previous and not rest.strip(")]"):
        is_new_quantity = unit.is_decibels and previous.unit.kind in ("frequency", "length")
        return 1 if is_new_quantity else 0
    is_hyphen = found[0] == "-" and before[-2:-1].isalpha()
    if is_hyphen or (unit.kind and not unit.is_decibels):
        return 0
    return len(found[0].lstrip())


def _statements(text: str, numbers: list[re.Match[str]]) -> Iterator[Statement]:
    wrapped = {
        each.start() + index for each in numbers for index, c in enumerate(each[0]) if c == "\n"
    }
    start, previous = 0, None
    lower = lowered(_WRAP.sub(" ", text))
    for end in _STATEMENT_END.finditer(text):
        before, after = text[max(end.start() - 8, 0) : end.end()], text[end.end() : end.end() + 24]
        goes_on = _RUNS_ON.search(before) or (
            _CARRIES_ON.match(after) and not before.endswith(".\n")
        )
        if end[0] != "\n" or not (goes_on or end.start() in wrapped):
            previous = Statement(start, lower[start : end.end()], previous)
            yield previous
            start = end.end()
    yield Statement(start, lower[start:], previous)
