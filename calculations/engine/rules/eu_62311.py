"""Europe: EN IEC 62311, with the low-power exclusion of EN 62479."""

from .limits import W_PER_M2, Checked, LimitTable, Row, f_over, times_f
from .model import (
    BODY_PARTS,
    NERVE_STIMULATION_MHZ,
    POPULATIONS,
    BodyPart,
    Exemption,
    Population,
    PrintedTable,
    Route,
    RuleSet,
    Source,
    compare,
    greater,
)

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

LOW_POWER_MW: dict[tuple[Population, BodyPart], int] = {
    ("general", "body"): 20,
    ("general", "limb"): 40,
    ("occupational", "body"): 100,
    ("occupational", "limb"): 200,
}


def _low_power(source: Source) -> Exemption | None:
    threshold_mw = LOW_POWER_MW.get((source.population, source.body_part))
    if threshold_mw is None or source.conducted_mw is None:
        return None
    power = greater(source.conducted_mw, source.eirp_mw, "EIRP")
    return compare("low-power", power, (threshold_mw, source.low_mhz))


RULE_SET = RuleSet(
    id="eu-62311",
    order=30,
    market="EU",
    name="EN IEC 62311",
    citation=(
        "EN IEC 62311:2020, with Recommendation 1999/519/EC for the public and Directive "
        "2013/35/EU for workers"
    ),
    state="In force",
    summary=(
        "EN IEC 62311:2020 gives the method of assessment. The levels come from Recommendation "
        "1999/519/EC for the public and from Directive 2013/35/EU for workers. The electric field "
        "and the power density must both hold, so the stricter of the two decides."
    ),
    tables={"general": PUBLIC, "occupational": WORKERS},
    notes=("f is the frequency in MHz. † Above 10 GHz: 68/f^{1.05} minutes, with f in GHz.",),
    routes=(
        Route(
            id="low-power",
            title="Low-power exclusion",
            citation="EN 62479:2010",
            checked=Checked.SECONDARY,
            summary=(
                "From 10 MHz to 300 GHz, a source needs no further assessment if the greater of "
                "its time-averaged conducted power and EIRP is at most the value in this table."
            ),
            check=_low_power,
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
    starts_mhz=NERVE_STIMULATION_MHZ,
)
