"""Europe's rule set is EN IEC 62311, with the low-power exclusion of EN 62479."""

import math

from .. import units
from .fields import FieldTable
from .icnirp_2020 import SAR_LIMITS
from .limits import W_PER_M2, Checked, LimitTable, Row, f_over, over_f, times_f
from .model import (
    BODY_PARTS,
    NERVE_STIMULATION_MHZ,
    POPULATIONS,
    BodyPart,
    Exemption,
    Mentions,
    Population,
    PrintedTable,
    PulseLimit,
    Route,
    RuleSet,
    Source,
    Wording,
    compare,
    greater,
)
from .unchecked import Unchecked, printed_fields

RECOMMENDATION, DIRECTIVE = "Recommendation 1999/519/EC", "Directive 2013/35/EU"
SURFACE_ABOVE_MHZ = 10_000  # from here on, only the surface of the body is heated
NOTE = "f is the frequency in MHz. † Above 10 GHz: 68/f^{1.05} minutes, with f in GHz."

PUBLIC = LimitTable(
    title="General public",
    citation="Council Recommendation 1999/519/EC, reference levels",
    checked=Checked.PRIMARY,
    unit=W_PER_M2,
    e_also_limits=True,
    rows=(
        Row(10, 400, e=28, h=0.073, b=0.092, s=2),
        Row(
            400,
            2000,
            e=times_f(1.375, 0.5),
            h=times_f(0.0037, 0.5),
            b=times_f(0.0046, 0.5),
            s=f_over(200),
        ),
        Row(2000, 300_000, e=61, h=0.16, b=0.20, s=10, minutes="6 †"),
    ),
)

WORKERS = LimitTable(
    title="Workers",
    citation="Directive 2013/35/EU, action levels",
    checked=Checked.PRIMARY,
    unit=W_PER_M2,
    e_also_limits=True,
    rows=(
        Row(10, 400, e=61, b=0.2),
        Row(400, 2000, e=times_f(3, 0.5), b=times_f(0.01, 0.5)),
        Row(2000, 6000, e=140, b=0.45),
        Row(6000, 300_000, e=140, b=0.45, s=50, minutes="6 †"),
    ),
)

LOW_FIELDS = FieldTable(
    citation=PUBLIC.citation,
    checked=Checked.PRIMARY,
    heating=(Row(0.1, 10, e=over_f(87, 0.5), h=over_f(0.73)),),
    stimulation=(Row(0.003, 10, e=87, h=5),),
    check_note="The exponents of the ratios are unchecked.",
    unchecked=f"the summation below {NERVE_STIMULATION_MHZ} MHz of {RECOMMENDATION}",
)
SUMMATION = Unchecked(
    "eu-low-fields",
    LOW_FIELDS.unchecked,
    "The heating ratio is (field / level)^{2} and the stimulation ratio is field / level; f is in "
    "MHz. Each kind has a total of its own.",
    printed_fields([(PUBLIC.title, LOW_FIELDS)]),
)

LOW_POWER_MW: dict[tuple[Population, BodyPart], int] = {
    ("general", "body"): 20,
    ("general", "limb"): 40,
    ("occupational", "body"): 100,
    ("occupational", "limb"): 200,
}


def _low_power(source: Source) -> Exemption | None:
    part, frequency_mhz, note = source.body_part, source.low_mhz, ""
    if part == "limb" and source.high_mhz > SURFACE_ABOVE_MHZ:
        part, frequency_mhz = "body", source.high_mhz
        note = "Above 10 GHz there is no allowance for a limb."
    threshold_mw = LOW_POWER_MW.get((source.population, part))
    needs_conducted = source.low_mhz < units.LOOP_BELOW_MHZ
    if threshold_mw is None or (needs_conducted and source.conducted_mw is None):
        return None
    power = greater(source.conducted_mw or 0, source.eirp_mw, "EIRP")
    return compare("low-power", power, (threshold_mw, frequency_mhz), note)


def averaging_minutes(frequency_mhz: float) -> tuple[float]:
    above = frequency_mhz > SURFACE_ABOVE_MHZ
    return (68 / math.pow(frequency_mhz / 1000, 1.05) if above else 6,)


def _summary(levels: str) -> str:
    return (
        f"EN IEC 62311:2020 gives the method of assessment. The levels come from {levels}. The "
        "electric field and the power density must both hold, so the stricter of the two decides."
    )


def _wording(source: str, who: str) -> Wording:
    return Wording(f"EN IEC 62311:2020, with {source}", _summary(f"{source}, for {who}"))


RULE_SET = RuleSet(
    id="eu-62311",
    order=30,
    market="EU",
    market_id="eu",
    name="EN IEC 62311",
    citation=f"EN IEC 62311:2020, with {RECOMMENDATION} for the public and {DIRECTIVE} for workers",
    state="In force",
    summary=_summary(f"{RECOMMENDATION} for the public and from {DIRECTIVE} for workers"),
    tables={"general": PUBLIC, "occupational": WORKERS},
    notes=(NOTE,),
    routes=(
        Route(
            id="low-power",
            title="Low-power exclusion",
            citation="EN 62479:2010",
            checked=Checked.SECONDARY,
            summary=(
                "From 10 MHz to 300 GHz, a source needs no further assessment if the greater of "
                "its time-averaged conducted power and EIRP is at most the value in this table. "
                "From 30 MHz an EIRP alone will do. Above 10 GHz a limb has the body's value."
            ),
            check=_low_power,
            contact_cm=math.inf,
            table=PrintedTable(
                ("Population", "Part of the body", "Power at most (mW)"),
                tuple(
                    (POPULATIONS[population], BODY_PARTS[part], str(power_mw))
                    for (population, part), power_mw in LOW_POWER_MW.items()
                ),
            ),
        ),
    ),
    aliases=("eu", "ce", "europe", "en"),
    mentions=Mentions(r"en ?(iec ?)?(62311|62479|50385|5066[35])|1999/519", r"\b(EU|CE)\b"),
    starts_mhz=NERVE_STIMULATION_MHZ,
    low_fields={"general": LOW_FIELDS},
    fields_from_cm=0,
    sar_limits=SAR_LIMITS._replace(citation=f"{RECOMMENDATION} and {DIRECTIVE}"),
    pulse_limit=PulseLimit(1000, RECOMMENDATION, Checked.PRIMARY),
    by_population={
        "general": _wording(RECOMMENDATION, "the public"),
        "occupational": _wording(DIRECTIVE, "workers"),
    },
    unchecked=(SUMMATION,),
    supports="Article 3.1(a) of Directive 2014/53/EU",
    other_minutes=averaging_minutes,
)
