"""The rule set of the United States is 47 CFR §1.1310."""

from . import fcc_exemptions, fcc_services, kdb_447498
from .fields import FieldTable
from .limits import MW_PER_CM2, Checked, LimitTable, Row, f_over, over_f
from .model import Mentions, RuleSet, SarLimits, close_fields

OCCUPATIONAL = LimitTable(
    title="(i) Occupational or controlled exposure",
    citation="47 CFR §1.1310(e)(1), Table 1 (i)",
    checked=Checked.PRIMARY,
    unit=MW_PER_CM2,
    rows=(
        Row(0.3, 3.0, e=614, h=1.63, s=100, starred=True),
        Row(3.0, 30, e=over_f(1842), h=over_f(4.89), s=over_f(900, 2), starred=True),
        Row(30, 300, e=61.4, h=0.163, s=1.0),
        Row(300, 1500, s=f_over(300)),
        Row(1500, 100_000, s=5),
    ),
    note=(
        "Note 1. Part (i) is for people whose work exposes them, who know of it and can control "
        "it. An untrained person who passes through must be supervised, and kept within the "
        "limits of part (ii) (§1.1310(e)(2))."
    ),
)

GENERAL = LimitTable(
    title="(ii) General population or uncontrolled exposure",
    citation="47 CFR §1.1310(e)(1), Table 1 (ii)",
    checked=Checked.PRIMARY,
    unit=MW_PER_CM2,
    rows=(
        Row(0.3, 1.34, e=614, h=1.63, s=100, minutes=30, starred=True),
        Row(1.34, 30, e=over_f(824), h=over_f(2.19), s=over_f(180, 2), minutes=30, starred=True),
        Row(30, 300, e=27.5, h=0.073, s=0.2, minutes=30),
        Row(300, 1500, s=f_over(1500), minutes=30),
        Row(1500, 100_000, s=1.0, minutes=30),
    ),
    note=(
        "Note 2. Part (ii) is for the public, and for workers who are unaware of their exposure "
        "or have no control over it."
    ),
)

LOW_FIELDS = FieldTable(
    citation="KDB 680106 D01 v04",
    checked=Checked.SECONDARY,
    heating=(Row(0.1, 0.3, e=614, h=1.63),),
    stimulation=(Row(0.003, 0.1, e=83, h=90),),
    stimulation_below_mhz=0.1,
)

U_NII_MHZ = ((5150, 5350), (5470, 5895), (5925, 7125))
DECT_MHZ = (1920, 1930)
MEASURED_BELOW_MHZ = 10_000
CLOSE_FIELDS = close_fields("fcc-close-fields", "the FCC", below_mhz=4)


def _always_general(low_mhz: float, high_mhz: float) -> str:
    """Say why a range must take the general population's limits, or return "".

    This goes by frequency, since a label can say anything.
    """
    if any(low_mhz < high and low < high_mhz for low, high in U_NII_MHZ):
        band = "a U-NII band"
    elif DECT_MHZ[0] <= low_mhz and high_mhz <= DECT_MHZ[1]:
        band = "the DECT band (§15.319(i))"
    else:
        return ""
    return f"It lies in {band}, which always takes the limits for the general population."


def _close_density_decides(low_mhz: float, ratio: float, exempt: bool) -> bool:
    """Return whether a calculated density decides the verdict of a portable device.

    An exemption outranks a failure. Below 10 GHz, reviewers accept no calculation without one.
    """
    if ratio > 1:
        return not exempt
    return exempt or low_mhz >= MEASURED_BELOW_MHZ


RULE_SET = RuleSet(
    id="fcc-1.1310",
    order=10,
    market="FCC",
    market_id="us",
    name="FCC §1.1310",
    citation="47 CFR §1.1310",
    state="In force (eCFR of 2026-09-23)",
    summary=(
        "47 CFR §1.1310 sets how much radio-frequency energy a person may be exposed to. A device "
        "used 20 cm or more from the body (§2.1091) is held to the limits of its Table 1. A device "
        "used closer is portable (§2.1093), and up to 6 GHz it needs a SAR test or an exemption."
    ),
    tables={"occupational": OCCUPATIONAL, "general": GENERAL},
    notes=("f is the frequency in MHz. * marks a plane-wave equivalent power density.",),
    routes=(*fcc_exemptions.ROUTES, kdb_447498.ROUTE),
    aliases=("fcc", "us", "usa"),
    mentions=Mentions(r"1\.1310|1\.1307|2\.109[13]|kdb ?447498|oet (bulletin )?65", r"\bFCC\b"),
    portable_density_above_mhz=6000,
    occupational_sum_factor=5,
    joint_table="47 CFR §1.1310(e)(1), Table 1",
    low_fields={"general": LOW_FIELDS, "occupational": LOW_FIELDS},
    sar_limits=SarLimits("47 CFR §1.1310(b) and (c)", Checked.SECONDARY, (1.6, 4), (8, 20), 1),
    unchecked=(
        fcc_exemptions.LIMB_ALLOWANCE,
        fcc_exemptions.ONE_MW_BOUND,
        kdb_447498.ESTIMATE,
        kdb_447498.BELOW_100_MHZ,
        CLOSE_FIELDS.data,
    ),
    service_limit=fcc_services.limit_for,
    always_general=_always_general,
    close_fields=CLOSE_FIELDS,
    close_density_decides=_close_density_decides,
    guidance={"1.1307": "KDB 447498 D04", "kdb-447498-v06": kdb_447498.ROUTE.citation},
    categories={
        "portable": "47 CFR §2.1093(b)",
        "mobile": "47 CFR §2.1091(b)",
        "fixed": "47 CFR §1.1307(b)(2)",
    },
)
