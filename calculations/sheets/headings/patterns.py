"""Lists the words by which a heading names its role. The first pattern that matches decides."""

import re
from typing import NamedTuple

from ..roles import ColumnRole

CHAIN = (
    r"\b(?:(?:chain|ant|antenna|port|path|tx|core)[ .#-]*(\d{1,2}|[a-d]|i{1,3})\b(?![.,]\d| ?d?bi)"
    r"|(main|aux|primary|secondary|diversity|div)\b)"
)
DENSITY = r"([mu]?w) ?/ ?(c?m) ?\^?2?(?![a-z])"
_AVERAGED = r"(time|source)[ -]?(based|av)|\bframe|(with|incl\w*\.?) duty|duty.corrected"
_VOLTS = r"(?<![a-z])v ?/ ?m\b"
_AMPS = r"(?<![a-z])a ?/ ?m\b"
_POWERS = r"power|\bp ?(out|max)\b|tune-up|\boutput\b|\btarget\b"
_EIRP, _ERP = r"\beirp\b", r"\berp\b"
_DISTANCE = r"(distance|separation|range|\b[rd]\b)(?!.* [\d.]+ ?\().*\((c|m)?m\)$"
_COUNTED = r"(tx |transmit )?(chain|antenna|transmitter|tx)s?"


class Pattern(NamedTuple):
    role: ColumnRole  # NONE for a heading that is known, and has no bearing on exposure
    example: str
    words: re.Pattern[str]


def _pattern(role: ColumnRole, example: str, *alternatives: str) -> Pattern:
    return Pattern(role, example, re.compile("|".join(alternatives)))


_OUR_OWN = (
    _pattern(ColumnRole.DUTY_REASON, "Reason for the duty cycle", r"duty.*reason|reason.*duty"),
    _pattern(ColumnRole.NEAR_FIELD_REASON, "Near-field reason", r"near.?field.*reason"),
    _pattern(
        ColumnRole.EVALUATED_SOURCE, "Source of the measured ratio", r"source of the measured"
    ),
    _pattern(ColumnRole.EVALUATED, "Measured ratio fcc-1.1310", r"measured ratio"),
    _pattern(ColumnRole.SAR_POSITION, "SAR position fcc-1.1310", r"^sar position \w+-\S+$"),
    _pattern(ColumnRole.SAR_LIMIT, "SAR limit fcc-1.1310 (W/kg)", r"^sar limit \w+-\S+ \(w/kg"),
    _pattern(ColumnRole.SAR, "SAR fcc-1.1310 (W/kg)", r"^sar \w+-\S+ \(w/kg"),
    _pattern(ColumnRole.CORRELATED, "Chains correlated", r"^(chains )?correlated\??$"),
)
# These hold the words of an input, but are none.
_LOOKALIKES = (
    _pattern(
        ColumnRole.NONE,
        "Power Spectral Density (dBm/MHz)",
        r"spectral|\bpsd\b|(dbm|m?w) ?/ ?\d* ?[km]?hz",
        r"^\W*margin|uncertain|wavelength|λ|averaging",
    ),
    _pattern(
        ColumnRole.NONE,
        "RX Frequency (MHz)",
        r"^(?!.*\b(tx|ul)\b).*\b(rx|dl)\b",
        r"downlink|receiv|sensitiv|bandwidth|\bbw\b",
    ),
    _pattern(
        ColumnRole.NONE,
        "Return Loss (dB)",
        r"return loss|db ?/ ?m\b|vswr",
        r"antenna (type|model|name|size|length|height|spacing)",
    ),
    _pattern(
        ColumnRole.NONE, "Frequency Tolerance (ppm)", r"frequency tolerance|tolerance.*(ppm|hz)"
    ),
)
_RESULTS_AND_CONDITIONS = (
    _pattern(
        ColumnRole.MIN_DISTANCE,
        "Distance to reach the density limit (cm)",
        rf"(?=.*density)(?=.*(limit|complian|safe|required|calculated|falls|reach)).*{_DISTANCE}",
    ),
    _pattern(ColumnRole.DISTANCE, "Power Density Distance (cm)", rf"(?=.*density).*{_DISTANCE}"),
    _pattern(
        ColumnRole.OTHER_RESULT,
        "Estimated SAR (W/kg)",
        r"w ?/ ?kg|\(ut\)|(alone|together|bound|largest gain) \(dbi",
    ),
    _pattern(
        ColumnRole.OTHER_RESULT,
        "Max. gain (MPE) (dBi)",
        r"max\. gain(, lower| \((mpe|erp/eirp limit)\))",
    ),
    _pattern(ColumnRole.H_LIMIT, "H Limit (A/m)", rf"(limit|level).*{_AMPS}"),
    _pattern(ColumnRole.H_FIELD, "H Field (A/m)", _AMPS),
    _pattern(
        ColumnRole.TOTAL,
        "Sum of Ratios",
        r"(total|sum|combined|simultaneous|σ|∑).*(ratio|fraction)|^(sum|σ|∑)$",
    ),
    _pattern(
        ColumnRole.OTHER_RESULT,
        "Total Density (mW/cm2)",
        r"(total|sum of|combined|simultaneous).*(density|mpe)",
    ),
    _pattern(ColumnRole.RATIO, "ERP / Pth", r"/ ?(pth|threshold)|ratio.*(pth|threshold)"),
    _pattern(
        ColumnRole.THRESHOLD,
        "Pth (mW)",
        r"threshold|\b(p|ei?rp) ?th\b|(exempt|exclu)\w* (power )?(limit|level)|low.power",
    ),
    _pattern(
        ColumnRole.MAX_TUNE_UP,
        "Tune-up Limit (dBm)",
        r"^(?!.*rp\b)(tune-up.*limit|max.*(allow|permit).*tune-up)",
    ),
    _pattern(
        ColumnRole.OTHER_POWER,
        "Max. Allowed Power (dBm)",
        r"^(?!.*(gain|rp\b))(.*(allow|permitted)|.*upper).*\((dbm|m?w)\)",
    ),
    _pattern(ColumnRole.LIMIT, "Allowed value", r"^(allowed|permitted)( value)?$"),
    _pattern(
        ColumnRole.OTHER_RESULT,
        "Allowed Gain (dBi)",
        r"(allow|permitted).*(gain|dbi)|(gain|dbi).*(allow|permitted)",
    ),
    _pattern(
        ColumnRole.NONE,
        "Allowed EIRP (dBm)",
        r"^(?!.*(density|w ?/)).*(allow|permitted)|lower limit",
    ),
    _pattern(ColumnRole.DUTY_CORRECTION, "Duty Correction (dB)", r"duty.*correction"),
    _pattern(ColumnRole.DUTY, "Duty Cycle (%)", rf"^(?!.*({_POWERS}|{_EIRP}|{_ERP})).*\bduty\b"),
    _pattern(
        ColumnRole.RATIO,
        "MPE Ratio",
        r"(?<!\()\bratio\b|^share$|fraction",
        r"(?<!pass)/ ?(mpe )?limit|% of|of (the )?limit",
    ),
    _pattern(
        ColumnRole.E_LIMIT,
        "Limit (V/m)",
        rf"limit.*{_VOLTS}|{_VOLTS}.*limit|(reference|^e) level.*{_VOLTS}",
    ),
    _pattern(ColumnRole.E_FIELD, "E Field (V/m)", _VOLTS),
    _pattern(
        ColumnRole.NONE,
        "Power Limit (dBm)",
        r"(power|gain|rp\W*) limit(?!.*w ?/)|limit.*\b(dbm|dbi|dbuv)",
    ),
    _pattern(ColumnRole.THRESHOLD, "Limit (mW)", r"limit.*\bm?w\b(?! ?/)"),
    _pattern(
        ColumnRole.FIELD_DISTANCE,
        "Measurement Distance (m)",
        r"(measur\w*|field) distance|measured at",
    ),
    _pattern(
        ColumnRole.LIMIT, "Limit (mW/cm2)", r"\blimit|reference level|(allow|permi).*(density|w ?/)"
    ),
    _pattern(ColumnRole.DENSITY, "Power Density (mW/cm2)", rf"density|{DENSITY}"),
    _pattern(
        ColumnRole.MIN_DISTANCE,
        "Safe Distance (cm)",
        r"(complian\w*|safe\w*|mpe|calculated|required) (separation )?dist",
    ),
    _pattern(ColumnRole.FIELD, "Level (dBuV/m)", r"dbuv"),
    _pattern(
        ColumnRole.DISTANCE,
        "Separation (cm)",
        r"^(?!.*\((dbm|m?w)\)).*(distance|separation)|^[rd] ?\((c|m)?m\)",
    ),
)
_POWERS_AND_GAINS = (
    _pattern(
        ColumnRole.MEASURED_RADIATED, "Measured radiated level (dBm)", r"measured radiated level"
    ),
    _pattern(ColumnRole.AVERAGED_EIRP, "Time-averaged EIRP (mW)", rf"(?=.*({_AVERAGED})).*{_EIRP}"),
    _pattern(ColumnRole.AVERAGED_ERP, "Time-averaged ERP (mW)", rf"(?=.*({_AVERAGED})).*{_ERP}"),
    _pattern(ColumnRole.EIRP, "E.I.R.P. (dBm)", _EIRP),
    _pattern(ColumnRole.ERP, "ERP (dBm)", _ERP),
    _pattern(ColumnRole.OTHER_POWER, "Radiated Power (dBm)", r"radiated"),
    _pattern(
        ColumnRole.CHAIN_COUNT,
        "Number of Antennas",
        rf"(number|no\.?|#|qty\.?) (of )?{_COUNTED}|{_COUNTED} (count|qty)",
    ),
    _pattern(ColumnRole.CHAIN_COUNT, "NTX", r"^(n ?(tx|ant)|(tx )?chains)$"),
    _pattern(
        ColumnRole.OTHER_POWER,
        "Power + Gain (dBm)",
        r"(power|dbm).*(\+|with|incl\w*|plus|[x×]).*gain.*\((dbm|m?w)\)",
    ),
    _pattern(
        ColumnRole.DIRECTIONAL_GAIN,
        "Directional Gain (dBi)",
        r"directional(?! antenna$)|(composite|total|combined).* gain",
    ),
    _pattern(ColumnRole.ARRAY_GAIN, "Beamforming Gain (dB)", r"(array|beamforming|bf) gain"),
    _pattern(ColumnRole.CHAIN_GAIN, "Ant 1 Gain (dBi)", rf"(?=.*{CHAIN}).*(gain|\bdb[id]\b)"),
    _pattern(
        ColumnRole.GAIN, "Antenna Gain (dBi)", r"\bgain\b|\(db[id]\)|\bdb[id]$|^g ?\(numeric\)"
    ),
    _pattern(ColumnRole.LOSS, "Cable Loss (dB)", r"^(?!.*(power|dbm)).*\bloss\b"),
    _pattern(
        ColumnRole.AVERAGED_POWER,
        "Frame-averaged Power (dBm)",
        rf"(?=.*({_AVERAGED})).*({_POWERS}|dbm)",
    ),
    _pattern(
        ColumnRole.TOLERANCE,
        "Max. Tune-up Tolerance (dB)",
        r"^(?!.*(incl|with|plus|\+)).*\btolerance\b.*\(db\)|^± ?\(?db",
    ),
    _pattern(
        ColumnRole.MAX_TUNE_UP,
        "Max. Tune-up Power (dBm)",
        r"\bmax\w*\b.*tune-up|tune-up.*(\bmax|upper)|tolerance.*max.*power",
    ),
    _pattern(
        ColumnRole.MAX_TUNE_UP,
        "Power incl. Tolerance (dBm)",
        r"(incl\w*|with|plus|\+)\.? ?(tune-up )?tolerance",
    ),
    _pattern(ColumnRole.TOLERANCE, "Tolerance", r"\btolerance\b(?!.*power)"),
    _pattern(
        ColumnRole.TUNE_UP,
        "Target Power (dBm)",
        r"^(?!.*(hz|volt|\(v\))).*(tune-up|\btarget\b|\brated\b|nominal|declared)",
    ),
    _pattern(
        ColumnRole.NONE,
        "Power Setting",
        r"power (setting|index|class|supply|source|consumption|level$)",
    ),
    _pattern(
        ColumnRole.MEASURED,
        "Measured Power (dBm)",
        rf"(measure|reading).*({_POWERS}|dbm)|({_POWERS}).*(measure|reading)",
    ),
    _pattern(
        ColumnRole.POWER,
        "Output Power (dBm)",
        rf"{_POWERS}|\bconducted\b|^p[a-z]? ?\((dbm|m?w)\)|{CHAIN} ?\((dbm|m?w)\)",
    ),
)
_THE_REST = (
    _pattern(ColumnRole.BAND, "Frequency Band", r"(freq\w*\.? )?\bband\b(?!.*hz)"),
    _pattern(
        ColumnRole.FREQUENCY,
        "Frequency (MHz)",
        r"freq|^f[c0]? ?\(.hz\)|(band|channel|range|uplink|\bul\b|\btx\b).*hz",
    ),
    _pattern(
        ColumnRole.CHANNEL, "Test Channel", r"^(test )?(channel|chan|ch)\b\.?( ?(no\.?|number|#))?$"
    ),
    _pattern(
        ColumnRole.MODE,
        "Modulation",
        r"\bmode\b|modulation|technology|\btype\b|protocol|\bstandard\b|\bsystem\b",
    ),
    _pattern(ColumnRole.MODE, "Data Rate", r"data rate|configuration"),
    _pattern(ColumnRole.RADIO, "Module", r"^(radio|module|transmitter)( (name|module|id))?$"),
    _pattern(
        ColumnRole.POPULATION,
        "Exposure Category",
        r"^(population|exposure (category|condition)|environment)$",
    ),
    _pattern(
        ColumnRole.VERDICT,
        "Result",
        r"result|verdict|pass ?/ ?fail|^complian|conclusion|judg|^exempt\w*\??$",
    ),
    _pattern(
        ColumnRole.VERDICT,
        "Calculated Value",
        r"^(calculat\w+|test|exclusion|sar exclusion|mpe)( value)?( \(m?w\))?$",
    ),
    _pattern(ColumnRole.OTHER_POWER, "Level (dBm)", r"\((dbm|mw|w)\)"),
    _pattern(
        ColumnRole.NONE,
        "No.",
        r"^(no\.?|#|item|index|serial|s/n|id|page|date|ref\w*\.?|test (no|case)\W*)$|\bsar\b",
    ),
    _pattern(
        ColumnRole.NONE,
        "MCS",
        r"\b(rate|mcs|rb|slots?|temp\w*|volt\w*|humid\w*|setting|streams?|nss|sf|ant\w*)$",
    ),
    _pattern(
        ColumnRole.NONE,
        "Remarks",
        r"\((mbps|kbps|°c|v|ma|ms|us|s|min\w*)\)|attenuation|^(note|remark|comment)s?$",
    ),
)
PATTERNS = (*_OUR_OWN, *_LOOKALIKES, *_RESULTS_AND_CONDITIONS, *_POWERS_AND_GAINS, *_THE_REST)
# These are gains, but not the antenna's. They are left unknown, so that they are asked about.
OTHER_GAIN = re.compile(
    r"(?!.*\(dbm\))(?!.*(incl|with\b|\+))(?=.*\bgain\b|antenna tolerance)"
    r".*\b(\w*amp(lifier)?|h?pa|lna|fem|booster|repeater|tolerance|variation|offset|ripple"
    r"|extra|additional|uncertainty)\b"
)
