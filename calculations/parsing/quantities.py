"""Read powers, gains, frequencies and distances, with their units.

Each function takes the unit that a bare number has, or "" where it has none: a unit is
never guessed.
"""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Literal, NamedTuple

from ..engine import bounds, units
from ..engine.rules.limits import MICROTESLA_PER_A_M
from ..engine.rules.model import SarPosition
from ..engine.words import listed
from .numbers import NUMBER, UNSIGNED, Mark, NoUnit, Unreadable, number, prepared

Scales = Mapping[str, Decimal]
Kind = Literal["power", "eirp", "erp"]


def _scales(**sizes: str) -> Scales:
    return {name.rstrip("_"): Decimal(size) for name, size in sizes.items()}


FREQUENCY_UNITS = _scales(MHz="1", GHz="1000", kHz="0.001", Hz="0.000001")
LINEAR_POWER_UNITS = _scales(mW="1", W="1000", kW="1000000", uW="0.001")
DECIBEL_POWER_UNITS = _scales(dBm="0", dBW="30")
POWER_UNITS = (*DECIBEL_POWER_UNITS, *LINEAR_POWER_UNITS)
DISTANCE_UNITS = _scales(cm="1", m="100", mm="0.1", in_="2.54", ft="30.48")
GAIN_UNITS = ("dBi", "dBd", "numeric")
DUTY_UNITS = ("%", "fraction", "dB")
FIELD_UNIT = "dBuV/m"
E_UNITS: Scales = {"V/m": Decimal(1), "mV/m": Decimal("0.001"), "kV/m": Decimal(1000)}
H_UNITS: Scales = {
    "A/m": Decimal(1),
    "mA/m": Decimal("0.001"),
    "uT": 1 / Decimal(MICROTESLA_PER_A_M),
}
SAR_UNIT = "W/kg"

_SPELLINGS = {
    **{
        name.lower(): name
        for name in (
            *FREQUENCY_UNITS,
            *POWER_UNITS,
            *DISTANCE_UNITS,
            *GAIN_UNITS,
            *DUTY_UNITS,
            FIELD_UNIT,
            *E_UNITS,
            *H_UNITS,
            SAR_UNIT,
        )
    },
    **dict.fromkeys(("watt", "watts"), "W"),
    **dict.fromkeys(("milliwatt", "milliwatts"), "mW"),
    **dict.fromkeys(("inch", "inches", '"'), "in"),
    **dict.fromkeys(("meter", "meters", "metre", "metres"), "m"),
    **dict.fromkeys(("linear", "lin", "num", "numerical", "x", "×"), "numeric"),
    "feet": "ft",
    "mw/g": SAR_UNIT,
    "g": "GHz",
    "dbic": "dBi",
    "percent": "%",
}
_UNIT = r'[a-z%"×][a-z/]*'
_AMOUNT = re.compile(rf"({NUMBER}) ?({_UNIT})?")
_BRACKETED = re.compile(r"([^()]+?) ?\(([^()]+)\)")
_KIND = re.compile(r"\(?\be\.?(i\.?)?r\.?p\b\.?\)?")
_TOLERANCE = re.compile(
    rf"(.*?\S) ?\(?(?:± ?|\+ ?)({UNSIGNED}) ?([a-z]+)?"
    rf"(?: ?/? ?- ?{UNSIGNED} ?([a-z]+)?)?\)? ?([a-z]+)?"
)
_RANGE = re.compile(
    r"(?<=[\da-z])(?<![\d.]e) ?(?:-|~|\.\.\.?|(?<![a-z])(?:to|bis)(?![a-z])) ?(?=[\d.,-])"
)
_POSITION = re.compile(r"[ ,;(]*\b(head|body)([ -]*(and|or|[&+,/])[ -]*(head|body))?\)?$")
HIGHEST_DB = 999  # far past every bound, and still a float once it is linear
_CHANNELS = 256
COULD_BE_GHZ = 10
_USUAL_CHAINS = 8


class Power(NamedTuple):
    value: float
    unit: Literal["dbm", "mw"]
    tolerance_db: float | None = None
    kind: Kind | None = None  # if the text says EIRP or ERP

    @property
    def dbm(self) -> float:
        return self.value if self.unit == "dbm" else units.to_db(self.value)


def unit_named(word: str) -> str | None:
    return _SPELLINGS.get(word)


def _amount(text: str, unit: str, choices: tuple[str, ...]) -> tuple[str, str]:
    """Split an amount into its digits and their unit."""
    if not (match := _AMOUNT.fullmatch(text.strip())):
        raise Unreadable(f"“{text}” is not a number")
    found = unit_named(match[2]) if match[2] else unit
    if not found and not match[2]:
        raise NoUnit(f"“{text}” has no unit; give it in {listed(choices, 'or')}")
    if found is None or found not in choices:
        raise Unreadable(
            f"“{found or match[2]}” is not a unit for this; use {listed(choices, 'or')}"
        )
    return match[1], found


def _finite(value: Decimal) -> float:
    if not math.isfinite(result := float(value)):
        raise Unreadable("is far too large")
    return result


def _scaled(text: str, unit: str, scales: Scales, mark: Mark, highest: float) -> float:
    digits, found = _amount(text, unit, tuple(scales))
    return _finite(number(digits, mark, highest / float(scales[found])) * scales[found])


def from_any_db(decibels: float) -> float:
    """Make a level linear before it is validated, without overflowing or reaching zero."""
    return units.from_db(max(-HIGHEST_DB, min(decibels, HIGHEST_DB)))


def plain(text: str, unit: str = "", mark: Mark = "") -> float:
    """Read a number of decibels or a ratio, which `unit` may follow."""
    digits, _ = _amount(prepared(text), unit or "numeric", (unit or "numeric",))
    return _finite(number(digits, mark, HIGHEST_DB))


def tolerance(text: str, mark: Mark = "") -> float:
    """Read a tolerance such as `1`, `±1 dB` or `+1/-2`. Only the upper side matters."""
    upper = re.sub(rf"^± ?|(?<=[\db]) ?/ ?- ?{UNSIGNED}(?: ?db)?$", "", prepared(text))
    return plain(re.sub("dbm$", "db", upper), "dB", mark)


def frequency(text: str, unit: str, mark: Mark = "") -> float | list[float]:
    """Read one frequency or a range. A list of channels gives the range that holds them."""
    pieces = [_RANGE.split(item.strip()) for item in re.split(r"[/;&]|, ", prepared(text))]
    last = _AMOUNT.fullmatch(pieces[-1][-1].strip())
    shared = (last and last[2] and unit_named(last[2])) or unit
    values: list[float] = []
    for piece in pieces:
        ends = [
            _scaled(end, shared, FREQUENCY_UNITS, mark, bounds.FREQUENCY_MHZ[1]) for end in piece
        ]
        if ends != sorted(ends):
            raise Unreadable("the range is reversed; put the lower frequency first")
        values += ends
    if len(pieces) == 2 and values[0] < _CHANNELS < values[-1] and len(values) == 2:
        raise Unreadable("is that a channel and its frequency? Give the frequency alone")
    return values[0] if len(values) == 1 else [min(values), max(values)]


def typed_frequency(text: str) -> float | list[float]:
    """Read a frequency in MHz, but refuse a bare number such as 2.4, which may mean GHz."""
    value = frequency(text, "MHz")
    low = value[0] if isinstance(value, list) else value
    if 0 < low < COULD_BE_GHZ and not re.search("[a-df-z]", text.lower().replace("to", "")):
        raise Unreadable(f"is “{text.strip()}” in MHz or GHz? Write the unit")
    return value


def distance_cm(text: str, unit: str, mark: Mark = "") -> float:
    at_least = re.sub(r"^(?:>=?|≥) ?", "", prepared(text))
    return _scaled(at_least, unit, DISTANCE_UNITS, mark, bounds.DISTANCE_CM[1])


def separation_cm(text: str, unit: str, mark: Mark = "") -> float:
    """Read a distance from a person. Contact counts as the least distance that the rules use."""
    cm = distance_cm(text, unit, mark) or units.CONTACT_CM
    if cm < bounds.DISTANCE_CM[0]:
        raise Unreadable(f"must be at least {bounds.DISTANCE_CM[0]} cm, or 0 for contact")
    return cm


def e_field_v_m(text: str, unit: str = "V/m", mark: Mark = "") -> float:
    return _scaled(prepared(text), unit, E_UNITS, mark, bounds.E_V_M[1])


def h_field_a_m(text: str, unit: str = "A/m", mark: Mark = "") -> float:
    return _scaled(prepared(text), unit, H_UNITS, mark, bounds.H_A_M[1])


def field_strength(text: str) -> tuple[float, float] | None:
    """Read `65 dBµV/m at 3 m` as dBµV/m and metres, or return None for any other quantity."""
    if "dbuv" not in (rest := prepared(text)):
        return None
    if not (match := re.fullmatch(r"(.+?/m) ?\(?(?:at|@|,) ?([^()]+)\)?", rest)):
        raise Unreadable("add the measuring distance, as in “65 dBµV/m at 3 m”")
    return plain(match[1], FIELD_UNIT), distance_m(match[2], "")


def sar_w_kg(text: str) -> tuple[float, float | None] | None:
    """Read `1.18 W/kg` or `1.18 / 1.6 W/kg` as a SAR and its limit, or else return None."""
    if not re.search("w/kg|mw/g", rest := prepared(text)):
        return None
    value, *limit = re.split(
        r" of | ?/ ?(?=[\d.])| ?\(limit:? ?", rest.removesuffix(")"), maxsplit=1
    )
    return plain(value, SAR_UNIT), plain(limit[0], SAR_UNIT) if limit else None


def sar_position(text: str) -> tuple[str, SarPosition | None]:
    """Split `1.18 W/kg body` into the SAR and the position at which it was measured."""
    rest = prepared(text)
    if not (named := _POSITION.search(rest)):
        return text, None
    words = set(re.findall("head|body", named[0]))
    position: SarPosition = "head" if "head" in words else "body"
    return rest[: named.start()], "head-and-body" if len(words) > 1 else position


def yes_or_no(text: str) -> bool:
    if (word := prepared(text)) not in ("yes", "no"):
        raise Unreadable("write yes or no")
    return word == "yes"


def distance_m(text: str, unit: str = "m", mark: Mark = "") -> float:
    return float(Decimal(repr(distance_cm(text, unit, mark))) / 100)


def highest_dbm(text: str, unit: str, mark: Mark = "") -> float:
    """Read a power and add its tolerance, for an input that has no tolerance of its own."""
    found = power(text, unit, mark)
    return found.dbm + (found.tolerance_db or 0)


def power(text: str, unit: str, mark: Mark = "") -> Power:
    rest = prepared(text)
    kind: Kind | None = None
    if named := _KIND.search(rest):
        kind = "eirp" if named[1] else "erp"
        rest = f"{rest[: named.start()]} {rest[named.end() :]}".strip()
    if (match := _TOLERANCE.fullmatch(rest)) and not re.search(r"\de$", match[1]):
        return _with_tolerance(match, unit, mark)._replace(kind=kind)
    if match := _BRACKETED.fullmatch(rest):
        if unit_named(match[2]):
            return _level(match[1], unit_named(match[2]) or "", mark)._replace(kind=kind)
        first, second = _level(match[1], unit, mark), _level(match[2], "", mark)
        _agree(first.dbm, second.dbm, text)
        return first._replace(kind=kind)
    ends = _RANGE.split(rest)
    last = _AMOUNT.fullmatch(ends[-1])
    shared = (last and last[2] and unit_named(last[2])) or unit
    levels = [_level(end, shared, mark) for end in ends]
    if len(levels) > 2 or levels[0].dbm > levels[-1].dbm:
        raise Unreadable(f"“{text.strip()}” is not a range of powers; write the highest power")
    return levels[-1]._replace(kind=kind)


def chain_powers(text: str) -> list[Power] | None:
    """Read the powers of chains, as in `18 ×2` or `18; 17.5`. Return None for a single power."""
    rest = re.sub(r"\bmimo\b", "", prepared(text)).strip()
    if repeated := re.fullmatch(r"(.*\S) ?[x×*] ?(\d{1,2})", rest):
        level, count = repeated[1].strip(), int(repeated[2])
        if level.isdecimal() and 1 < int(level) <= _USUAL_CHAINS < count:
            raise Unreadable(f"is that {level} chains? Put the power first: {count} ×{level}")
        items = [level] * count
    elif len(items := listed_items(rest)) < 2:
        return None
    last = _AMOUNT.fullmatch(items[-1]) if items else None
    shared = (last and last[2] and unit_named(last[2])) or "dBm"
    powers = [power(item, shared) for item in items]
    if any(each.kind for each in powers) or not powers:
        raise Unreadable("chains take conducted powers; give an EIRP or ERP as one total")
    return powers


def listed_items(text: str) -> list[str]:
    return [item.strip() for item in re.split(r";|, ", text.strip("; "))]


def _level(text: str, unit: str, mark: Mark) -> Power:
    digits, found = _amount(text, unit, POWER_UNITS)
    if found in DECIBEL_POWER_UNITS:
        return Power(_finite(number(digits, mark, HIGHEST_DB) + DECIBEL_POWER_UNITS[found]), "dbm")
    value = _scaled(digits, found, LINEAR_POWER_UNITS, mark, bounds.POWER_MW[1])
    if value <= 0:
        raise Unreadable(f"a power in {found} must be above 0")
    return Power(value, "mw")


def _with_tolerance(match: re.Match[str], unit: str, mark: Mark) -> Power:
    word = match[3] or match[4] or match[5] or ""
    trailing = unit_named(word) if word else ""
    if trailing is None or trailing not in ("", "dB", *POWER_UNITS):
        raise Unreadable(f"“{word}” is not a unit for a tolerance; use dB")
    level = _level(match[1], trailing if trailing in POWER_UNITS else unit, mark)
    if trailing == "dB" or (level.unit == "dbm" and trailing not in LINEAR_POWER_UNITS):
        return level._replace(tolerance_db=plain(match[2], "dB", mark))
    if level.unit == "dbm" or trailing not in LINEAR_POWER_UNITS:
        raise Unreadable(f"is the tolerance {match[2]} in dB? Write “±{match[2]} dB”")
    more_mw = _scaled(match[2], trailing, LINEAR_POWER_UNITS, mark, bounds.POWER_MW[1])
    return level._replace(tolerance_db=units.to_db(1 + more_mw / level.value))


def gain_dbi(text: str, unit: str, mark: Mark = "") -> float:
    rest = prepared(text)
    if not (match := _BRACKETED.fullmatch(rest)):
        return _gain(rest, unit, mark)
    if named := unit_named(match[2]):
        return _gain(match[1], named, mark)
    # `1.995(3dBi)` or `3 dBi (2.0)`: a bare number beside decibels is the numeric gain.
    stated = [part for part in match.groups() if "db" in part]
    if not stated:
        raise Unreadable(f"“{text.strip()}” has two numbers and no unit; give the gain in dBi")
    gains = [_gain(part, "numeric", "," if "," in part else ".") for part in match.groups()]
    _agree(gains[0], gains[1], text)
    return _gain(stated[0], "", mark)


def _gain(text: str, unit: str, mark: Mark) -> float:
    digits, found = _amount(text, unit, GAIN_UNITS)
    if found != "numeric":
        offset = Decimal(str(units.DIPOLE_GAIN_DB)) if found == "dBd" else 0
        return _finite(number(digits, mark, HIGHEST_DB) + offset)
    value = _finite(number(digits, mark, units.from_db(bounds.GAIN_DBI[1])))
    if value <= 0:
        raise Unreadable("a numeric gain must be above 0")
    return units.to_db(value)


def _agree(first_db: float, second_db: float, text: str) -> None:
    if abs(first_db - second_db) > 0.25:
        raise Unreadable(f"the two values in “{text.strip()}” disagree; keep the right one")


def duty_percent(text: str, unit: str, mark: Mark = "") -> float:
    """Read `12.5 %`, `1/8` or `1:8`. A number up to 1 with no unit is refused as ambiguous."""
    rest = prepared(text)
    if match := re.fullmatch(rf"({UNSIGNED}) ?[/:] ?({UNSIGNED})", rest):
        on, period = (number(part, mark, HIGHEST_DB) for part in match.groups())
        if not period:
            raise Unreadable(f"“{rest}” divides by zero")
        return _finite(on * 100 / period)
    digits, found = _amount(rest, unit or "%", DUTY_UNITS)
    value = number(digits, mark, 100)
    if not unit and digits == rest and 0 < value <= 1:
        raise Unreadable(f"is “{rest}” {value * 100:.6g} % or {rest} %? Write it with the % sign")
    if found == "dB":
        if value > 0:
            raise Unreadable("a duty factor above 0 dB is a correction; give the duty cycle in %")
        return 100 * units.from_db(_finite(value))
    return _finite(value * 100 if found == "fraction" else value)


def efficiency(text: str) -> float:
    """Read a fraction such as "0.65", or a percentage such as "65 %"."""
    return duty_percent(text, "fraction") / 100 if "%" in text else plain(text)
