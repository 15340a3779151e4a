"""What a column holds, judged from its heading."""

import re
from functools import lru_cache
from typing import NamedTuple

from ..engine.rules import RULE_SETS
from ..engine.units import W_M2_PER_MW_CM2
from ..parsing import quantities
from ..parsing.inputs import INPUTS
from .vocabulary import english, folded

DENSITY_UNITS = {"mW/cm²": W_M2_PER_MW_CM2, "W/m²": 1.0, "µW/cm²": 0.01, "mW/m²": 0.001}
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
    "channel": Role("Channel number"),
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
    "higher_eirp": Role("EIRP, used where it is higher", _POWER),
    "higher_erp": Role("ERP, used where it is higher", _POWER),
    "measured_radiated": Role("Measured radiated level", _POWER),
    "field": Role("Field strength", (quantities.FIELD_UNIT,)),
    "field_distance": Role("Measuring distance", _DISTANCE),
    "gain": Role("Antenna gain", quantities.GAIN_UNITS),
    "directional_gain": Role("Directional gain", quantities.GAIN_UNITS),
    "chain_gain": Role("One chain's gain", quantities.GAIN_UNITS),
    "array_gain": Role("Array gain, added", ("dB",)),
    "chain_count": Role("Number of chains, each with that power"),
    "correlated": Role("Chains are correlated"),
    "tolerance": Role("Tolerance", ("dB",)),
    "addition": Role("Added to the power", ("dB",)),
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
    "e_field": Role("Printed E field", ("V/m",)),
    "e_limit": Role("Printed limit of E", ("V/m",)),
    "h_field": Role("Printed H field", ("A/m",)),
    "h_limit": Role("Printed limit of H", ("A/m",)),
    "compared": Role("Printed power for an exemption", _POWER),
    "threshold": Role("Printed exemption threshold", _POWER),
    "test_value": Role("Printed test value of KDB 447498"),
    "test_limit": Role("Printed limit of that value"),
    "total": Role("Printed sum", ("fraction", "%")),
    "verdict": Role("Printed verdict"),
    "other_result": Role("Some other printed result"),
    "population": Role("Population"),
    "sar": Role("Measured SAR"),
    "sar_position": Role("Position of the measured SAR"),
    "sar_limit": Role("Limit of the measured SAR"),
}
# Anybody's sheet may have these. Any other input stands only in our own workbook, under exactly
# its own heading.
_USUAL_INPUTS = {
    "band", "mode", "frequency_mhz", "gain_dbi", "tolerance_db", "cable_loss_db", "duty_percent",
    "measured_dbm", "duty_reason", "near_field_reason", "evaluated_source",
}  # fmt: skip
OWN_INPUTS = {each.key: each for each in INPUTS if each.parse and each.key not in _USUAL_INPUTS}
ROLES |= {key: Role(each.label) for key, each in OWN_INPUTS.items()}
_OWN_HEADINGS = {each.heading: key for key, each in OWN_INPUTS.items()}

# Each in the order in which they give way to one another.
CONDUCTED = ("max_tune_up", "tune_up", "power", "measured", "averaged_power")
RADIATED = ("eirp", "erp", "averaged_eirp", "averaged_erp")
POWER_ROLES = (*CONDUCTED, *RADIATED, "field")
GAINS = ("directional_gain", "gain", "chain_gain")
LABELS = ("radio", "band", "mode")
IN_DECIBELS = ("tolerance", "addition", "loss", "array_gain", "duty_correction")
# What only a table on exposure prints.
RESULTS = ("density", "e_field", "e_limit", "ratio", "min_distance", "threshold", "test_value")
AFTER_LOSS = re.compile(
    r"(incl\w*|after|with|less|minus)\b.*\bloss|\bnet\b|antenna input|deliver|feed ?point"
)
MIMO = re.compile(r"(?i)mimo|cdd|beamform|\b(tx)?bf\b|[2-8] ?(tx|[x×] ?\d)")

_AVERAGED = r"(time|source)[ -]?(based|av)|\bframe|(with|incl\w*\.?) duty|duty.corrected"
_CHAIN = (
    r"\b(?:(?:chain|ant|antenna|port|path|tx|core)[ .#-]*(\d{1,2}|[a-d]|i{1,3})\b(?![.,]\d| ?d?bi)"
    r"|(main|aux|primary|secondary|diversity|div)\b)"
)
_DENSITY = r"([mu]?w) ?/ ?(c?m) ?\^?2?(?![a-z])"
_VOLTS = r"(?<![a-z])v ?/ ?m\b"
_AMPS = r"(?<![a-z])a ?/ ?m\b"
_POWERS = r"power|\bp ?(out|max)\b|tune-up|\boutput\b|\btarget\b"
_EIRP, _ERP = r"\beirp\b", r"\berp\b"
_COUNTED = r"(tx |transmit )?(chain|antenna|transmitter|tx)s?"
# In order: the first pattern that a heading matches decides. "" is known, and harmless.
_PATTERNS = [
    (role, re.compile(pattern))
    for role, pattern in (
        ("duty_reason", r"duty.*reason|reason.*duty"),
        ("near_field_reason", r"near.?field.*reason"),
        ("evaluated_source", r"source of the measured"),
        ("evaluated", r"measured ratio"),
        ("sar_position", r"^sar position \w+-\S+$"),
        ("sar_limit", r"^sar limit \w+-\S+ \(w/kg"),
        ("sar", r"^sar \w+-\S+ \(w/kg"),
        ("correlated", r"^(chains )?correlated\??$"),
        (
            "",
            (
                r"spectral|\bpsd\b|(dbm|m?w) ?/ ?\d* ?[km]?hz|^\W*margin|uncertain|wavelength|λ"
                r"|averaging"
            ),
        ),
        ("", r"^(?!.*\b(tx|ul)\b).*\b(rx|dl)\b|downlink|receiv|sensitiv|bandwidth|\bbw\b"),
        ("", r"return loss|db ?/ ?m\b|antenna (type|model|name|size|length|height|spacing)|vswr"),
        ("", r"frequency tolerance|tolerance.*(ppm|hz)"),
        ("other_result", r"w ?/ ?kg|\(ut\)|(alone|together|bound|largest gain) \(dbi"),
        ("other_result", r"max\. gain(, lower| \((mpe|erp/eirp limit)\))"),
        ("h_limit", rf"(limit|level).*{_AMPS}"),
        ("h_field", _AMPS),
        ("total", r"(total|sum|combined|simultaneous|σ|∑).*(ratio|fraction)|^(sum|σ|∑)$"),
        ("other_result", r"(total|sum of|combined|simultaneous).*(density|mpe)"),
        ("ratio", r"/ ?(pth|threshold)|ratio.*(pth|threshold)"),
        (
            "threshold",
            r"threshold|\b(p|ei?rp) ?th\b|(exempt|exclu)\w* (power )?(limit|level)|low.power",
        ),
        ("max_tune_up", r"^(?!.*rp\b)(tune-up.*limit|max.*(allow|permit).*tune-up)"),
        ("other_power", r"^(?!.*(gain|rp\b))(.*(allow|permitted)|.*upper).*\((dbm|m?w)\)"),
        ("other_result", r"(allow|permitted).*(gain|dbi)|(gain|dbi).*(allow|permitted)"),
        ("", r"^(?!.*(density|w ?/)).*(allow|permitted)|lower limit"),
        ("duty_correction", r"duty.*correction"),
        ("duty", rf"^(?!.*({_POWERS}|{_EIRP}|{_ERP})).*\bduty\b"),
        (
            "ratio",
            r"(?<!\()\bratio\b|^share$|fraction|(?<!pass)/ ?(mpe )?limit|% of|of (the )?limit",
        ),
        ("e_limit", rf"limit.*{_VOLTS}|{_VOLTS}.*limit|(reference|^e) level.*{_VOLTS}"),
        ("e_field", _VOLTS),
        ("", r"(power|gain|rp\W*) limit(?!.*w ?/)|limit.*\b(dbm|dbi|dbuv)"),
        ("threshold", r"limit.*\bm?w\b(?! ?/)"),
        ("field_distance", r"(measur\w*|field) distance|measured at"),
        ("limit", r"\blimit|reference level|(allow|permi).*(density|w ?/)"),
        ("density", rf"density|{_DENSITY}"),
        ("min_distance", r"(complian\w*|safe\w*|mpe|calculated|required) (separation )?dist"),
        ("field", r"dbuv"),
        ("distance", r"^(?!.*\((dbm|m?w)\)).*(distance|separation)|^[rd] ?\((c|m)?m\)"),
        ("measured_radiated", r"measured radiated level"),
        ("averaged_eirp", rf"(?=.*({_AVERAGED})).*{_EIRP}"),
        ("averaged_erp", rf"(?=.*({_AVERAGED})).*{_ERP}"),
        ("eirp", _EIRP),
        ("erp", _ERP),
        ("other_power", r"radiated"),
        ("chain_count", rf"(number|no\.?|#|qty\.?) (of )?{_COUNTED}|{_COUNTED} (count|qty)"),
        ("chain_count", r"^(n ?(tx|ant)|(tx )?chains)$"),
        ("other_power", r"(power|dbm).*(\+|with|incl\w*|plus|[x×]).*gain.*\((dbm|m?w)\)"),
        ("directional_gain", r"directional(?! antenna$)|(composite|total|combined).* gain"),
        ("array_gain", r"(array|beamforming|bf) gain"),
        ("chain_gain", rf"(?=.*{_CHAIN}).*(gain|\bdb[id]\b)"),
        ("gain", r"\bgain\b|\(db[id]\)|\bdb[id]$|^g ?\(numeric\)"),
        ("loss", r"^(?!.*(power|dbm)).*\bloss\b"),
        ("averaged_power", rf"(?=.*({_AVERAGED})).*({_POWERS}|dbm)"),
        ("tolerance", r"^(?!.*(incl|with|plus|\+)).*\btolerance\b.*\(db\)|^± ?\(?db"),
        ("max_tune_up", r"\bmax\w*\b.*tune-up|tune-up.*(\bmax|upper)|tolerance.*max.*power"),
        ("max_tune_up", r"(incl\w*|with|plus|\+)\.? ?(tune-up )?tolerance"),
        ("tolerance", r"\btolerance\b(?!.*power)"),
        ("tune_up", r"^(?!.*(hz|volt|\(v\))).*(tune-up|\btarget\b|\brated\b|nominal|declared)"),
        ("", r"power (setting|index|class|supply|source|consumption|level$)"),
        ("measured", rf"(measure|reading).*({_POWERS}|dbm)|({_POWERS}).*(measure|reading)"),
        ("power", rf"{_POWERS}|\bconducted\b|^p[a-z]? ?\((dbm|m?w)\)|{_CHAIN} ?\((dbm|m?w)\)"),
        ("band", r"(freq\w*\.? )?\bband\b(?!.*hz)"),
        ("frequency", r"freq|^f[c0]? ?\(.hz\)|(band|channel|range|uplink|\bul\b|\btx\b).*hz"),
        ("channel", r"^(test )?(channel|chan|ch)\b\.?( ?(no\.?|number|#))?$"),
        ("mode", r"\bmode\b|modulation|technology|\btype\b|protocol|\bstandard\b|\bsystem\b"),
        ("mode", r"data rate|configuration"),
        ("radio", r"^(radio|module|transmitter)( (name|module|id))?$"),
        ("population", r"^(population|exposure (category|condition)|environment)$"),
        ("verdict", r"result|verdict|pass ?/ ?fail|^complian|conclusion|judg|^exempt\w*\??$"),
        ("verdict", r"^(calculat\w+|test|exclusion|sar exclusion|mpe)( value)?( \(m?w\))?$"),
        ("other_power", r"\((dbm|mw|w)\)"),
        ("", r"^(no\.?|#|item|index|serial|s/n|id|page|date|ref\w*\.?|test (no|case)\W*)$|\bsar\b"),
        ("", r"\b(rate|mcs|rb|slots?|temp\w*|volt\w*|humid\w*|setting|streams?|nss|sf|ant\w*)$"),
        ("", r"\((mbps|kbps|°c|v|ma|ms|us|s|min\w*)\)|attenuation|^(note|remark|comment)s?$"),
    )
]
_LONGEST = 160


class Meaning(NamedTuple):
    role: str = ""
    unit: str = ""  # with no role: the unit of a heading that is not known
    is_known: bool = False  # as a heading, or as the line of units under one

    @property
    def is_heading(self) -> bool:
        return self.is_known or bool(self.unit)


def _words(heading: str) -> str:
    """A heading in two languages says everything twice."""
    return re.sub(r"\b([a-z]+) \1\b", r"\1", english(heading)).rstrip(":= ")


def units_in(heading: str) -> list[str]:
    text = re.sub(r"\bin (?=[a-z%])|(?<![\d.])[\d.]+ ?(?!db\b)[a-z]+", " ", _words(heading))
    words = re.findall(r"dbuv ?/ ?m|\b[va] ?/ ?m\b|[a-z]+|%", re.sub(_DENSITY, " ", text))
    named = (quantities.unit_named(w.replace(" ", "")) for w in words if w not in ("g", "x"))
    return list(dict.fromkeys(filter(None, named)))


def unit_in(heading: str, role: str) -> str:
    """The heading's unit for this role; "" if it names none, or more than one."""
    if role in ("density", "limit"):
        found = re.search(_DENSITY, _words(heading))
        name = found and f"{found[1].replace('u', 'µ').replace('w', 'W')}/{found[2]}²"
        return name if name in DENSITY_UNITS and name else ""
    named = set(units_in(heading))
    if role in IN_DECIBELS:
        return "" if named & {"%", *quantities.LINEAR_POWER_UNITS} else "dB"
    if role in ("ratio", "total"):
        return "%" if "%" in named else "fraction"
    if role in GAINS and "(ratio)" in folded(heading):
        named.add("numeric")
    units = [unit for unit in ROLES[role].units if unit in named]
    return units[0] if len(units) == 1 else ""


@lru_cache(maxsize=4096)
def understand(heading: str) -> Meaning:
    if not heading or len(heading) > _LONGEST:
        return Meaning()
    if heading in _OWN_HEADINGS:
        return Meaning(_OWN_HEADINGS[heading], is_known=True)
    if _is_unit(heading) and heading.lower() != "fraction":
        return Meaning(is_known=True)
    text = _words(heading)
    for role, pattern in _PATTERNS:
        if pattern.search(text):
            return Meaning(role, unit_in(heading, role), is_known=True)
    bracketed = re.search(r"\(([a-z%]+)\)$", text)
    return Meaning(
        "", (bracketed and quantities.unit_named(bracketed[1])) or "", is_qualifier(heading)
    )


def _is_unit(heading: str) -> bool:
    text = _words(heading).strip("() .")
    return bool(quantities.unit_named(text) or re.fullmatch(_DENSITY, text))


def is_qualifier(heading: str) -> bool:
    """A unit or a word that means something only under another heading."""
    words = r"(min|max)(imum)?|typ(ical)?|low|high|from|to|start|stop|peak|av\w+|total|measured"
    words += r"|value|cycle|factor|range|ratio|mid|middle|lower|upper|ch\.? ?\d+|[\d.]+ ?[mg]hz"
    return _is_unit(heading) or bool(
        re.fullmatch(rf"{_CHAIN}|{words}", _words(heading).strip("() ."))
    )


def chain_in(heading: str) -> str:
    found = re.search(_CHAIN, _words(heading))
    return found[1] or found[2] if found else ""


def rules_in(heading: str) -> list[str]:
    """The rule sets that a heading names, by id or by market."""
    words = set(re.findall("[a-z]+", folded(heading)))
    by_id = [rule for rule in RULE_SETS if rule in heading]
    return by_id or [rule.id for rule in RULE_SETS.values() if words & set(rule.aliases)]
