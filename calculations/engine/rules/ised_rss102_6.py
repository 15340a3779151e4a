"""Canada: RSS-102 Issue 6. Its clause numbers are unconfirmed, so its parts are cited by name."""

from . import rss102
from .limits import Checked
from .model import NERVE_STIMULATION_MHZ, RuleSet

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

RULE_SET = RuleSet(
    id="ised-rss102-6",
    order=20,
    market="IC",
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
        SAR_TABLE.route(),
        rss102.ONE_MW_ROUTE,
    ),
    aliases=rss102.ALIASES,
    starts_mhz=NERVE_STIMULATION_MHZ,
    has_cover_sheet=True,
)
