"""What a column holds, judged from its heading."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from ..engine.rules import RULE_SETS
from ..parsing import quantities
from ..parsing.numbers import normal

DENSITY_UNITS = {"mW/cm²": 10.0, "W/m²": 1.0, "µW/cm²": 0.01, "mW/m²": 0.001}
_POWER = quantities.POWER_UNITS
_DISTANCE = tuple(quantities.DISTANCE_UNITS)


class Role(NamedTuple):
    label: str
    units: tuple[str, ...] = ()


ROLES = {
    "": Role("Not read"),
    "radio": Role("Radio"),
    "band": Role("Band"),
    "mode": Role("Mode"),
    "frequency": Role("Frequency", tuple(quantities.FREQUENCY_UNITS)),
    "max_tune_up": Role("Maximum tune-up power", _POWER),
    "tune_up": Role("Tune-up power", _POWER),
    "power": Role("Conducted power", _POWER),
    "measured": Role("Measured power", _POWER),
    "averaged_power": Role("Time-averaged power", _POWER),
    "other_power": Role("Some other power", _POWER),
    "eirp": Role("EIRP", _POWER),
    "erp": Role("ERP", _POWER),
    "averaged_eirp": Role("Time-averaged EIRP", _POWER),
    "averaged_erp": Role("Time-averaged ERP", _POWER),
    "measured_radiated": Role("Measured radiated level", _POWER),
    "field": Role("Field strength", (quantities.FIELD_UNIT,)),
    "field_distance": Role("Measuring distance", _DISTANCE),
    "gain": Role("Antenna gain", quantities.GAIN_UNITS),
    "directional_gain": Role("Directional gain", quantities.GAIN_UNITS),
    "chain_gain": Role("One chain's gain", quantities.GAIN_UNITS),
    "array_gain": Role("Array gain, added", ("dB",)),
    "correlated": Role("Chains are correlated"),
    "tolerance": Role("Tolerance", ("dB",)),
    "loss": Role("Cable loss", ("dB",)),
    "duty": Role("Duty cycle", quantities.DUTY_UNITS),
    "duty_correction": Role("Duty correction", ("dB",)),
    "distance": Role("Separation", _DISTANCE),
    "duty_reason": Role("Reason for the duty cycle"),
    "near_field_reason": Role("Near-field reason"),
    "evaluated": Role("Measured ratio"),
    "evaluated_source": Role("Source of the measured ratio"),
    "density": Role("Printed power density", tuple(DENSITY_UNITS)),
    "limit": Role("Printed limit", tuple(DENSITY_UNITS)),
    "ratio": Role("Printed ratio", ("fraction", "%")),
    "min_distance": Role("Printed compliance distance", _DISTANCE),
}

# Each in the order in which they give way to one another.
CONDUCTED = ("max_tune_up", "tune_up", "power", "measured", "averaged_power")
RADIATED = ("eirp", "erp", "averaged_eirp", "averaged_erp")
POWER_ROLES = (*CONDUCTED, *RADIATED, "field")
GAINS = ("directional_gain", "gain", "chain_gain")
AFTER_LOSS = re.compile(r"(incl\w*|after|with|less|minus)\b.*\bloss|\bnet\b")

_AVERAGED = r"(time|frame|source)[ -]?(based|av)|(with|incl\w*\.?) duty|duty.corrected"
_CHAIN = r"\b(?:(?:chain|ant|antenna|port|tx|core)[ .#]*(\d{1,2}|[a-d])\b(?![.,]\d)|(main|aux)\b)"
_DENSITY = r"([mu]?w) ?/ ?(c?m) ?\^?2"
_TUNE = r"tu[rn][ne]\W*up"  # also as "turn-up"
_POWERS = rf"power|\bpwr\b|\bp ?(out|max)\b|{_TUNE}|\boutput\b|\btarget\b"
_EIRP, _ERP = r"\be\.?i\.?r\.?p\b", r"\be\.?r\.?p\b"
# In order: the first pattern that a heading matches decides.
_PATTERNS = [
    (role, re.compile(pattern))
    for role, pattern in (
        ("duty_reason", r"duty.*reason|reason.*duty"),
        ("near_field_reason", r"near.?field.*reason"),
        ("evaluated_source", r"source of the measured"),
        ("evaluated", r"measured ratio"),
        ("correlated", r"^(chains )?correlated\??$"),
        (
            "",
            r"spectral|\bpsd\b|threshold|\bpth\b|^\W*margin|^(?!.*\btx\b).*\brx\b|downlink|receiv|\bsar\b",
        ),
        ("", r"bandwidth|\bbw\b|(path|return) loss|antenna type|(total|sum of) ratio"),
        (
            "max_tune_up",
            rf"^(?!.*r\.?p\b)({_TUNE}.*limit|max.*(allow|permit).*{_TUNE}|.*{_TUNE} power limit)",
        ),
        ("", r"allow|permitted"),
        ("duty_correction", r"duty.*correction"),
        ("duty", rf"^(?!.*({_POWERS}|{_EIRP}|{_ERP})).*\bduty\b"),
        ("ratio", r"(?<!\()\bratio\b|fraction|/ ?(mpe )?limit|% of|of (the )?limit"),
        ("", r"(power|gain|r\.?p\.?) limit|limit.*\b(dbm|dbi|v/m|a/m|m?w\b(?! ?/))"),
        ("field_distance", r"(measur\w*|field) distance|measured at"),
        ("limit", r"\blimit"),
        ("density", rf"density|{_DENSITY}"),
        ("min_distance", r"(complian\w*|safe\w*|mpe|calculated|required) (separation )?dist"),
        ("distance", r"distance|separation|\bdist\b|^[rd] ?\(c?m\)"),
        ("field", r"dbuv"),
        ("measured_radiated", r"measured radiated level"),
        ("averaged_eirp", rf"(?=.*({_AVERAGED})).*{_EIRP}"),
        ("averaged_erp", rf"(?=.*({_AVERAGED})).*{_ERP}"),
        ("eirp", _EIRP),
        ("erp", _ERP),
        ("other_power", r"radiated"),
        ("directional_gain", r"directional|(composite|total|combined)( antenna)? gain"),
        ("array_gain", r"(array|beamforming|bf) gain"),
        ("chain_gain", rf"(?=.*{_CHAIN}).*(gain|\bdb[id]\b)"),
        ("gain", r"\bgain\b|^ant\w*\.? ?\(db[id]\)"),
        ("loss", r"^(?!.*power).*\bloss\b"),
        ("averaged_power", rf"(?=.*({_AVERAGED})).*({_POWERS}|dbm)"),
        ("tolerance", r"^(?!.*(incl|with|plus|\+)).*\btol(erance)?\b.*\(db\)|^± ?\(?db"),
        ("max_tune_up", rf"\bmax\w*\b.*{_TUNE}|{_TUNE}.*(\bmax|upper)"),
        ("max_tune_up", rf"(incl\w*|with|plus|\+)\.? ?({_TUNE} )?tol"),
        ("tolerance", r"\btol(erance)?\b(?!.*power)"),
        ("tune_up", rf"{_TUNE}|\btarget\b|\brated\b|nominal|declared"),
        ("", r"power (setting|index|class|supply|source)"),
        ("measured", rf"measure.*({_POWERS}|dbm)|({_POWERS}).*measure"),
        ("power", rf"{_POWERS}|\bconducted\b|^p ?\((dbm|m?w)\)|{_CHAIN} ?\(dbm\)"),
        ("band", r"(freq\w*\.? )?\bband\b(?!.*hz)"),
        ("frequency", r"freq|^f[c0]? ?\(.hz\)|(band|channel|range|uplink).*hz"),
        ("mode", r"\bmode\b|modulation|technology|\btype\b|protocol|\bstandard\b|\bsystem\b"),
        ("mode", r"data rate|configuration"),
        ("radio", r"^(radio|module|transmitter)( (name|module|id))?$"),
        ("other_power", r"\w.*\((dbm|mw|w)\)"),
    )
]
_LONGEST = 120


class Meaning(NamedTuple):
    role: str = ""
    unit: str = ""
    is_known: bool = False  # as a heading, or as the line of units under one


def folded(heading: str) -> str:
    # A raised digit is a footnote, but for the square in a unit.
    plain = re.sub(r"(?<![m\s])[¹²³⁴⁵⁶⁷⁸⁹]|\*", "", heading)
    return normal(unicodedata.normalize("NFC", plain)).replace("_", " ")


def unit_in(heading: str, role: str) -> str:
    """The heading's unit for this role; "" if it names none, or more than one."""
    text = folded(heading)
    if role in ("density", "limit"):
        found = re.search(_DENSITY, text)
        name = found and f"{found[1].replace('u', 'µ').replace('w', 'W')}/{found[2]}²"
        return name if name in DENSITY_UNITS and name else ""
    words = re.findall(r"dbuv/m|[a-z]+|%", re.sub(r"\bin (?=[a-z%])", "", text))
    named = {quantities.unit_named(word) for word in words if word not in ("g", "x")}
    if role in ("tolerance", "loss", "array_gain", "duty_correction"):
        return "" if named & {"%", *quantities.LINEAR_POWER_UNITS} else "dB"
    if role == "ratio":
        return "%" if "%" in named else "fraction"
    units = [unit for unit in ROLES[role].units if unit in named]
    return units[0] if len(units) == 1 else ""


@lru_cache(maxsize=4096)
def understand(heading: str) -> Meaning:
    if not heading or len(heading) > _LONGEST:
        return Meaning()
    text = folded(heading)
    for role, pattern in _PATTERNS:
        if pattern.search(text):
            return Meaning(role, unit_in(heading, role), is_known=True)
    return Meaning(is_known=is_qualifier(heading))


def is_qualifier(heading: str) -> bool:
    """A unit or a word that means something only under another heading."""
    text = folded(heading).strip("() .")
    words = r"min|max|low|high|from|to|start|stop|peak|av\w+|total|measured"
    words += "|value|cycle|factor|range|ratio|mid|middle|lower|upper|ch\\.? ?[0-9]+"
    return bool(quantities.unit_named(text) or re.fullmatch(rf"{_DENSITY}|{_CHAIN}|{words}", text))


def chain_in(heading: str) -> str:
    found = re.search(_CHAIN, folded(heading))
    return found[1] or found[2] if found else ""


def rules_in(heading: str) -> list[str]:
    """The rule sets that a heading names, by id or by market."""
    words = set(re.findall("[a-z]+", folded(heading)))
    by_id = [rule for rule in RULE_SETS if rule in heading]
    return by_id or [rule.id for rule in RULE_SETS.values() if words & set(rule.aliases)]
