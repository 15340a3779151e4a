"""Many national laws still rest on the ICNIRP guidelines of 1998."""

from dataclasses import replace

from . import eu_62311
from .icnirp_2020 import SAR_LIMITS
from .limits import W_PER_M2, Checked, LimitTable, Row, f_over, times_f
from .model import NERVE_STIMULATION_MHZ, Mentions, PulseLimit, RuleSet

# Europe took these rows over. Here S alone is the limit, where Europe also holds E to its level.
PUBLIC = replace(eu_62311.PUBLIC, citation="ICNIRP (1998), Table 7", e_also_limits=False)

OCCUPATIONAL = LimitTable(
    title="Occupational",
    citation="ICNIRP (1998), Table 6",
    checked=Checked.PRIMARY,
    unit=W_PER_M2,
    rows=(
        Row(10, 400, e=61, h=0.16, s=10),
        Row(400, 2000, e=times_f(3, 0.5), h=times_f(0.008, 0.5), s=f_over(40)),
        Row(2000, 300_000, e=137, h=0.36, s=50, minutes="6 †"),
    ),
)

RULE_SET = RuleSet(
    id="icnirp-1998",
    order=41,
    market="ICNIRP",
    market_id="icnirp",
    name="ICNIRP 1998",
    citation="ICNIRP (1998), Tables 6 and 7",
    state="Guideline. Replaced in 2020, but still the basis of many national laws",
    on_request=True,
    summary=(
        "The ICNIRP guidelines of 1998 give reference levels for workers and for the public, "
        "averaged over 6 minutes up to 10 GHz and over a shorter time above."
    ),
    tables={"general": PUBLIC, "occupational": OCCUPATIONAL},
    notes=(eu_62311.NOTE, "Below 10 MHz, limits on nerve stimulation also apply."),
    aliases=("icnirp",),
    mentions=Mentions(r"icnirp(?:(?!2020).){0,25}1998|\b1998 icnirp"),
    starts_mhz=NERVE_STIMULATION_MHZ,
    fields_from_cm=0,
    sar_limits=SAR_LIMITS,
    pulse_limit=PulseLimit(1000, "ICNIRP 1998", Checked.PRIMARY),
    other_minutes=eu_62311.averaging_minutes,
)
