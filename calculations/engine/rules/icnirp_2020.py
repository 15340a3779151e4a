"""This rule set holds the whole-body reference levels of the ICNIRP guidelines of 2020."""

from .limits import W_PER_M2, Checked, LimitTable, Row, f_over, over_f, times_f
from .model import NERVE_STIMULATION_MHZ, Mentions, RuleSet, SarLimits

NOTES = (
    "f is the frequency in MHz. Below 10 MHz, limits on nerve stimulation also apply. The "
    "separate levels for local exposure are not assessed.",
)

PUBLIC = LimitTable(
    title="General public",
    citation="ICNIRP (2020), Table 5",
    checked=Checked.SECONDARY,
    unit=W_PER_M2,
    rows=(
        Row(0.1, 30, e=over_f(300, 0.7), h=over_f(2.2), minutes=30),
        Row(30, 400, e=27.7, h=0.073, s=2, minutes=30),
        Row(400, 2000, e=times_f(1.375, 0.5), h=times_f(0.0037, 0.5), s=f_over(200), minutes=30),
        Row(2000, 300_000, s=10, minutes=30),
    ),
)

OCCUPATIONAL = LimitTable(
    title="Occupational",
    citation="ICNIRP (2020), Table 5",
    checked=Checked.SECONDARY,
    unit=W_PER_M2,
    rows=(
        Row(0.1, 30, e=over_f(660, 0.7), h=over_f(4.9), minutes=30),
        Row(30, 400, e=61, h=0.16, s=10, minutes=30),
        Row(400, 2000, e=times_f(3, 0.5), h=times_f(0.008, 0.5), s=f_over(40), minutes=30),
        Row(2000, 300_000, s=50, minutes=30),
    ),
)

SAR_LIMITS = SarLimits("ICNIRP's basic restrictions", Checked.SECONDARY, (2, 4), (10, 20))


def local_minutes(frequency_mhz: float) -> tuple[float]:
    """Return the averaging time for local exposure, which is shorter than the table's."""
    return (6,)


RULE_SET = RuleSet(
    id="icnirp-2020",
    order=40,
    market="ICNIRP",
    market_id="icnirp",
    name="ICNIRP 2020",
    citation="ICNIRP (2020), Table 5",
    state="Guideline",
    summary=(
        "The ICNIRP guidelines of 2020 give reference levels for exposure of the whole body, "
        "averaged over 30 minutes."
    ),
    tables={"general": PUBLIC, "occupational": OCCUPATIONAL},
    notes=NOTES,
    aliases=("icnirp",),
    # The year of a standard that is cited next, as in “EN IEC 62311:2020”, is not ICNIRP's.
    mentions=Mentions(r"icnirp(?:(?!1998).){0,25}(?<!\d:)2020|(?<![:\d/.-])2020 icnirp(?!\W*1998)"),
    starts_mhz=NERVE_STIMULATION_MHZ,
    fields_from_cm=0,
    sar_limits=SAR_LIMITS,
    other_minutes=local_minutes,
)
