"""United States: 47 CFR §1.1310."""

from . import fcc_exemptions, kdb_447498
from .limits import MW_PER_CM2, Checked, LimitTable, Row, f_over, over_f
from .model import RuleSet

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
)

RULE_SET = RuleSet(
    id="fcc-1.1310",
    order=10,
    market="FCC",
    name="FCC §1.1310",
    citation="47 CFR §1.1310",
    state="In force (eCFR of 2026-09-23)",
    summary=(
        "47 CFR §1.1310 sets how much radio-frequency energy a person may be exposed to. A device "
        "used 20 cm or more from the body (§2.1091) is held to the limits of its Table 1. A device "
        "used closer is portable (§2.1093), and up to 6 GHz it needs a SAR test or an exemption."
    ),
    tables={"occupational": OCCUPATIONAL, "general": GENERAL},
    notes=(
        "f is the frequency in MHz. * marks a plane-wave equivalent power density.",
        "Note 1. Part (i) is for people whose work exposes them, who know of it and can control "
        "it, and for those who pass through such a place after being told of the exposure.",
        "Note 2. Part (ii) is for everyone else, including workers who are unaware of their "
        "exposure or have no control over it.",
    ),
    routes=(*fcc_exemptions.ROUTES, kdb_447498.ROUTE),
    aliases=("fcc", "us", "usa"),
    portable_density_above_mhz=6000,
    occupational_sum_factor=5,
    joint_table="47 CFR §1.1310(e)(1), Table 1",
)
