"""Canada's rule set is RSS-102 Issue 6.

Its clause numbers are unconfirmed, so its parts are cited by name.
"""

from dataclasses import replace

from . import rss102
from .limits import Checked
from .model import NERVE_STIMULATION_MHZ, POPULATIONS, Exemption, RuleSet, Source
from .unchecked import Unchecked, printed_fields

SAR_TABLE = rss102.SarTable(
    citation="RSS-102 Issue 6, SAR exemption",
    checked=Checked.UNCHECKED,
    last_column_includes_edge=False,
    rows={
        300: (45, 116, 139, 163, 189, 216, 246, 280, 319, 362),
        450: (32, 71, 87, 104, 124, 147, 175, 208, 248, 296),
        835: (21, 32, 41, 54, 72, 96, 129, 172, 228, 298),
        1900: (6, 10, 18, 33, 57, 92, 138, 194, 257, 323),
        2450: (3, 7, 16, 32, 56, 89, 128, 170, 209, 245),
        3500: (2, 6, 15, 29, 50, 72, 94, 114, 134, 158),
        5800: (1, 5, 13, 23, 32, 41, 54, 74, 102, 128),
    },
)

SHARE_IN_A_SUM = 0.25
QUARTER = Unchecked(
    "ised-6-sar-sum",
    "the SAR estimate of RSS-102 Issue 6 for exempt sources",
    f"In a sum, a source that the SAR table exempts counts as {SHARE_IN_A_SUM} times its power "
    "over its threshold.",
)

_LOW_TITLE = f"the levels below {NERVE_STIMULATION_MHZ} MHz of RSS-102 Issue 6"
LOW_FIELDS = rss102.low_fields(
    "RSS-102 Issue 6, field reference levels", Checked.UNCHECKED, _LOW_TITLE
)
LOW_LEVELS = Unchecked(
    "ised-6-low-fields",
    _LOW_TITLE,
    "The heating ratio is (field / level)^{2} and the stimulation ratio is field / level; f is in "
    "MHz.",
    printed_fields((POPULATIONS[name], table) for name, table in LOW_FIELDS.items()),
)


def _a_quarter(source: Source) -> Exemption | None:
    plain = SAR_TABLE.check(source)
    if plain is None or not plain.exempt or source.body_part == "implant":
        return None
    return plain._replace(share=SHARE_IN_A_SUM * plain.fraction, unchecked_in_sum=QUARTER.title)


RULE_SET = RuleSet(
    id="ised-rss102-6",
    order=20,
    market="ISED",
    market_id="ca",
    section_name="IC",
    name="ISED RSS-102 Issue 6",
    citation="ISED RSS-102 Issue 6 (December 2023) and Health Canada Safety Code 6 (2015)",
    state="In force; the only issue accepted since 2024-12-15",
    summary=(
        "RSS-102 Issue 6 applies the levels of Health Canada's Safety Code 6 (2015) to radio "
        "equipment. A device used 20 cm or more from the body is held to its field reference "
        "levels; one used closer needs a SAR test, a local evaluation or an exemption."
    ),
    tables=rss102.limit_tables("RSS-102 Issue 6, field reference levels"),
    notes=rss102.NOTES,
    routes=(
        rss102.eirp_route("RSS-102 Issue 6, field reference level exposure exemption"),
        replace(SAR_TABLE.route(), relief=_a_quarter),
        rss102.ONE_MW_ROUTE,
    ),
    aliases=rss102.ALIASES,
    mentions=rss102.MENTIONS._replace(edition=r"issue[ -]?6"),
    starts_mhz=NERVE_STIMULATION_MHZ,
    has_cover_sheet=True,
    categories=dict.fromkeys(("portable", "mobile", "fixed"), "RSS-102 Issue 6"),
    low_fields=LOW_FIELDS,
    sar_limits=rss102.SAR_LIMITS,
    unchecked=(
        SAR_TABLE.unchecked("ised-6-sar-table"),
        QUARTER,
        LOW_LEVELS,
        rss102.IMPLANTS,
        rss102.CLOSE_FIELDS.data,
    ),
    close_fields=rss102.CLOSE_FIELDS,
)
