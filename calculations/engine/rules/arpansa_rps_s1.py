"""Australia's rule set is ARPANSA RPS S-1, which takes its levels from ICNIRP (2020)."""

import math
from dataclasses import replace

from . import icnirp_2020
from .limits import Checked
from .model import (
    NERVE_STIMULATION_MHZ,
    Exemption,
    Mentions,
    PrintedTable,
    Route,
    RuleSet,
    Source,
    compare,
)
from .unchecked import Unchecked, unchecked_limits

CITATION = "ARPANSA RPS S-1 (2021)"

# Up to and including MHz: the conducted power in mW for the public, and for workers.
LOW_POWER_MW = ((6000, 20, 100), (30_000, 8, 40), (300_000, 4, 20))
LOW_POWER_TABLE = PrintedTable(
    ("Frequency up to (MHz)", "General public (mW)", "Occupational (mW)"),
    tuple(tuple(f"{value:,}" for value in row) for row in LOW_POWER_MW),
)
PUBLIC_LOW_POWER = Unchecked(
    "arpansa-public-low-power",
    f"the low-power levels for the public in {CITATION}",
    "A source is excluded if its time-averaged conducted power is at most the value in this table.",
    LOW_POWER_TABLE,
)
OCCUPATIONAL = replace(
    icnirp_2020.OCCUPATIONAL,
    citation=f"{CITATION}, occupational reference levels",
    checked=Checked.UNCHECKED,
)


def _low_power(source: Source) -> Exemption | None:
    if source.conducted_mw is None or source.body_part == "implant":
        return None
    public_mw, workers_mw = next(row[1:] for row in LOW_POWER_MW if source.high_mhz <= row[0])
    public = source.population == "general"
    return compare(
        "low-power",
        (source.conducted_mw, "Conducted"),
        (public_mw if public else workers_mw, source.high_mhz),
        unchecked=PUBLIC_LOW_POWER.title if public else "",
    )


RULE_SET = RuleSet(
    id="arpansa-rps-s1",
    order=50,
    market="ARPANSA",
    market_id="au",
    name="ARPANSA RPS S-1",
    citation=f"{CITATION} and AS/NZS 2772.2:2016",
    state="In force in Australia",
    summary=(
        "ARPANSA's standard RPS S-1 sets Australia's exposure limits, with the whole-body "
        "reference levels of ICNIRP (2020). AS/NZS 2772.2:2016 gives the method of assessment."
    ),
    tables={
        "general": replace(icnirp_2020.PUBLIC, citation=f"{CITATION}, reference levels"),
        "occupational": OCCUPATIONAL,
    },
    notes=icnirp_2020.NOTES,
    routes=(
        Route(
            id="low-power",
            title="Low-power exclusion",
            citation=CITATION,
            checked=Checked.UNCHECKED,
            check_note="The occupational values are primary; those for the public are unchecked.",
            summary=(
                "A source needs no further assessment if its time-averaged conducted power is at "
                "most the value in this table."
            ),
            check=_low_power,
            compares=("Conducted",),
            table=LOW_POWER_TABLE,
            contact_cm=math.inf,
        ),
    ),
    aliases=("arpansa", "australia", "au"),
    mentions=Mentions(r"arpansa|as/nzs ?2772|\brps\b", r"\bAustralia"),
    starts_mhz=NERVE_STIMULATION_MHZ,
    fields_from_cm=0,
    sar_limits=icnirp_2020.SAR_LIMITS,
    unchecked=(PUBLIC_LOW_POWER, unchecked_limits("arpansa-occupational", OCCUPATIONAL)),
    other_minutes=icnirp_2020.local_minutes,
)
