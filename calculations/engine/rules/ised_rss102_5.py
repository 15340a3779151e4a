"""RSS-102 Issue 5 was Canada's rule set before Issue 6."""

from datetime import date

from . import rss102
from .limits import Checked
from .model import NERVE_STIMULATION_MHZ, RuleSet

SAR_TABLE = rss102.SarTable(
    citation="RSS-102 Issue 5, §2.5, Table 1",
    checked=Checked.SECONDARY,
    last_column_includes_edge=True,
    rows={
        300: (71, 101, 132, 162, 193, 223, 254, 284, 315, 345),
        450: (52, 70, 88, 106, 123, 141, 159, 177, 195, 213),
        835: (17, 30, 42, 55, 67, 80, 92, 105, 117, 130),
        1900: (7, 10, 18, 34, 60, 99, 153, 225, 316, 431),
        2450: (4, 7, 15, 30, 52, 83, 123, 173, 235, 309),
        3500: (2, 6, 16, 32, 55, 86, 124, 170, 225, 290),
        5800: (1, 6, 15, 27, 41, 56, 71, 85, 97, 106),
    },
)

RULE_SET = RuleSet(
    id="ised-rss102-5",
    order=21,
    market="ISED",
    market_id="ca",
    section_name="IC",
    name="ISED RSS-102 Issue 5",
    citation="ISED RSS-102 Issue 5 (March 2015), §4 and §2.5",
    state="Superseded",
    replaced_by="RSS-102 Issue 6",
    accepted_until=date(2024, 12, 14),
    summary=(
        "RSS-102 Issue 5 applied the levels of Health Canada's Safety Code 6 (2015) to radio "
        "equipment. A device used 20 cm or more from the body is held to the limits of its §4; one "
        "used closer needs a SAR test or an exemption."
    ),
    tables=rss102.limit_tables("RSS-102 Issue 5, §4"),
    notes=rss102.NOTES,
    routes=(rss102.eirp_route("RSS-102 Issue 5, §2.5"), SAR_TABLE.route(), rss102.ONE_MW_ROUTE),
    aliases=rss102.ALIASES,
    mentions=rss102.MENTIONS._replace(edition=r"issue[ -]?5"),
    starts_mhz=NERVE_STIMULATION_MHZ,
    has_cover_sheet=True,
    low_fields=rss102.low_fields("RSS-102 Issue 5, §4", Checked.SECONDARY),
    sar_limits=rss102.SAR_LIMITS,
    unchecked=(
        SAR_TABLE.unchecked("ised-5-sar-factors"),
        rss102.IMPLANTS,
        rss102.CLOSE_FIELDS.data,
    ),
    close_fields=rss102.CLOSE_FIELDS,
)
