"""Safety Code 6 (1999) was Canada's rule set until 2015."""

from datetime import date

from .limits import W_PER_M2, Checked, LimitTable, Row, f_over, over_f, times_f
from .model import RuleSet
from .rss102 import ALIASES, CONTROLLED_ROWS, GENERAL_ROWS, MENTIONS, SAR_LIMITS
from .unchecked import unchecked_limits

# From 15 GHz up, the 2015 edition kept these rows as they were.
GENERAL = LimitTable(
    title="People who are not RF workers, including the general public",
    citation="Safety Code 6 (1999), §2.2.1, Table 5",
    checked=Checked.SECONDARY,
    unit=W_PER_M2,
    rows=(
        Row(0.003, 1, e=280, h=2.19),
        Row(1, 10, e=over_f(280), h=over_f(2.19)),
        Row(10, 30, e=28, h=over_f(2.19)),
        Row(30, 300, e=28, h=0.073, s=2, starred=True, s_above_mhz=100),
        Row(300, 1500, e=times_f(1.585, 0.5), h=times_f(0.0042, 0.5), s=f_over(150)),
        Row(1500, 15_000, e=61.4, h=0.163, s=10),
        *GENERAL_ROWS[-2:],
    ),
)

WORKERS = LimitTable(
    title="RF and microwave workers",
    citation="Safety Code 6 (1999), limits for workers",
    checked=Checked.UNCHECKED,
    unit=W_PER_M2,
    rows=(
        Row(0.003, 1, e=600, h=4.9),
        Row(1, 10, e=over_f(600), h=over_f(4.9)),
        Row(10, 30, e=60, h=over_f(4.9)),
        Row(30, 300, e=60, h=0.163, s=10, starred=True, s_above_mhz=100),
        Row(300, 1500, e=times_f(3.54, 0.5), h=times_f(0.0094, 0.5), s=f_over(30)),
        Row(1500, 15_000, e=137, h=0.364, s=50),
        *CONTROLLED_ROWS[-2:],
    ),
)

RULE_SET = RuleSet(
    id="ic-sc6-1999",
    order=22,
    market="ISED",
    market_id="ca",
    section_name="IC",
    name="Safety Code 6 (1999)",
    citation="Health Canada Safety Code 6 (1999)",
    state="Superseded; its values held until 2015",
    replaced_by="RSS-102 Issue 6, whose limit at 2.4 GHz is about half of this one",
    accepted_until=date(2015, 12, 31),
    summary=(
        "Safety Code 6 (1999) caps the electric field, the magnetic field and the power density "
        "in each frequency band. Each is taken as an average over the body and over the time that "
        "the table gives."
    ),
    tables={"general": GENERAL, "occupational": WORKERS},
    notes=(
        "* This power density holds only above 100 MHz; up to there the fields decide.",
        "f is the frequency in MHz, and fields are rms values. 10 W/m² is 1 mW/cm², and 1 A/m is "
        "1.257 µT or 12.57 mG.",
    ),
    aliases=ALIASES,
    mentions=MENTIONS._replace(edition=r"issue[ -]?[1-4]\b|safety code 6\W+(1999|2009)"),
    has_cover_sheet=True,
    sar_limits=SAR_LIMITS,
    unchecked=(unchecked_limits("sc6-1999-workers", WORKERS),),
)
