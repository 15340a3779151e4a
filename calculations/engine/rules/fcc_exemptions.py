"""Check a source against the exemptions of 47 CFR §1.1307(b)(3)."""

import math
from collections.abc import Sequence

from .. import rounding, units
from .limits import Checked, Entry, over_f, printed, printed_span, times_f, value_at
from .model import Exemption, PrintedTable, Route, Source, compare, greater, least
from .unchecked import Unchecked

# These are the figures of the SAR-based threshold, from which the workbook's formula is built too.
CLOSEST_CM = units.CONTACT_CM
REFERENCE_CM = 20  # the threshold is ERP20 at this distance, and beyond it
FARTHEST_CM = 40
ERP_20_MW_PER_GHZ = 2040
HIGHEST_ERP_20_MW = 3060  # reached at 1.5 GHz
EXPONENT_MW = 60
LIMB_FACTOR = 2.5
LIMB_ALLOWANCE = Unchecked(
    "fcc-d04-limb",
    "the limb factor of KDB 447498 D04",
    f"On a limb, the threshold P_{{th}} of the SAR-based exemption is {LIMB_FACTOR} times as high.",
)
ABSORBED_MW = 1.6  # in one gram, this is the SAR limit of 1.6 W/kg
ONE_MW_BOUND = Unchecked(
    "fcc-1-mw-in-a-sum",
    "the bound on a source of at most 1 mW in a sum",
    f"From {units.LOOP_BELOW_MHZ} MHz, a source with a power P of at most 1 mW counts as "
    f"P/({ABSORBED_MW} mW) in a sum, which is its share of the SAR limit if all its power were "
    "absorbed in one gram. This follows from physics, and is not part of §1.1307.",
)

# From MHz, to MHz, and the ERP threshold in W at 1 m.
MPE_THRESHOLDS: tuple[tuple[float, float, Entry], ...] = (
    (0.3, 1.34, 1920),
    (1.34, 30, over_f(3450, 2)),
    (30, 300, 3.83),
    (300, 1500, times_f(0.0128)),
    (1500, 100_000, 19.2),
)


def _one_mw(source: Source) -> Exemption | None:
    if source.conducted_mw is None:
        return None
    exemption = compare("1-mw", (source.conducted_mw, "Conducted"), (1, source.low_mhz))
    return exemption._replace(share=None)  # §1.1307(b)(3)(ii)(B) has no term for this route


def _one_mw_in_a_sum(source: Source) -> Exemption | None:
    if source.body_part == "implant" or source.low_mhz < units.LOOP_BELOW_MHZ:
        return None
    if (plain := _one_mw(source)) is None or not plain.exempt:
        return None
    share = plain.compared_mw / ABSORBED_MW
    return plain._replace(share=share, unchecked_in_sum=ONE_MW_BOUND.title)


def _one_mw_together(conducted_mw: Sequence[float], spacing_cm: float | None) -> str:
    total_mw = units.settle(math.fsum(conducted_mw))
    if total_mw < 1:
        total = rounding.exact(rounding.significant_down(total_mw, 3))
        return f"Together they have {total} mW, which is less than 1 mW (§1.1307(b)(3)(ii)(A))."
    if spacing_cm is not None and spacing_cm >= 2 and units.settle(max(conducted_mw)) <= 1:
        return (
            f"Each has at most 1 mW and the antennas are {rounding.exact(spacing_cm)} cm apart, "
            "where 2 cm is needed (§1.1307(b)(3)(ii)(A))."
        )
    return ""


def _pth_terms(frequency_mhz: float) -> tuple[float, float]:
    ghz = frequency_mhz / 1000
    erp_20_mw = min(ERP_20_MW_PER_GHZ * ghz, HIGHEST_ERP_20_MW)
    return erp_20_mw, -math.log10(EXPONENT_MW / (erp_20_mw * math.sqrt(ghz)))


def pth_mw(frequency_mhz: float, distance_cm: float) -> float:
    erp_20_mw, x = _pth_terms(frequency_mhz)
    return erp_20_mw * math.pow(min(distance_cm, REFERENCE_CM) / REFERENCE_CM, x)


def _pth_working(source: Source, exemption: Exemption) -> str:
    erp_20_mw, x = _pth_terms(exemption.frequency_mhz)
    cm = rounding.exact(min(max(source.distance_cm, CLOSEST_CM), REFERENCE_CM))
    limb = f"{LIMB_FACTOR} × " if exemption.unchecked == LIMB_ALLOWANCE.title else ""
    return (
        f"The threshold is {limb}{rounding.exact(erp_20_mw)} × "
        f"({cm}/{REFERENCE_CM})^{{{rounding.fixed(x, 4)}}}."
    )


def _sar_based(source: Source) -> Exemption | None:
    if source.conducted_mw is None or source.body_part == "implant":
        return None
    if source.low_mhz < 300 or source.high_mhz > 6000 or source.distance_cm > FARTHEST_CM:
        return None
    distance_cm = max(source.distance_cm, CLOSEST_CM)
    closer = source.distance_cm < CLOSEST_CM
    return compare(
        "sar-based",
        greater(source.conducted_mw, units.erp_mw(source.eirp_mw), "ERP"),
        least(lambda f: pth_mw(f, distance_cm), source),
        f"The formula starts at {CLOSEST_CM} cm, which is used for closer use." if closer else "",
    )


def _on_a_limb(source: Source) -> Exemption | None:
    if source.body_part != "limb" or not (plain := _sar_based(source)):
        return None
    return compare(
        plain.route,
        (plain.compared_mw, plain.quantity),
        (plain.threshold_mw * LIMB_FACTOR, plain.frequency_mhz),
        f"{plain.note} A limb has {LIMB_FACTOR} times the threshold (KDB 447498 D04).".strip(),
        LIMB_ALLOWANCE.title,
    )


def _mpe_based(source: Source) -> Exemption | None:
    if source.body_part == "implant" or source.distance_cm < units.near_field_cm(source.low_mhz):
        return None
    if source.is_coil:  # it might be an antenna whose gain was forgotten
        return None
    at_1_m = min(
        (value_at(watts, f), f)
        for low, high, watts in MPE_THRESHOLDS
        if low <= source.high_mhz and source.low_mhz <= high
        for f in (max(low, source.low_mhz), min(high, source.high_mhz))
    )
    threshold_mw = at_1_m[0] * (source.distance_cm / 100) ** 2 * 1000
    return compare("mpe-based", (units.erp_mw(source.eirp_mw), "ERP"), (threshold_mw, at_1_m[1]))


ROUTES = (
    Route(
        id="1-mw",
        title="1 mW exemption",
        citation="47 CFR §1.1307(b)(3)(i)(A)",
        checked=Checked.PRIMARY,
        summary=(
            "A source is exempt at any distance if its time-averaged conducted power is at most "
            "1 mW. Several are exempt together if their total is less than 1 mW, or if each has at "
            "most 1 mW and their antennas are 2 cm or more apart. A medical implant has no other "
            "route."
        ),
        check=_one_mw,
        compares=("Conducted",),
        procedure="1.1307",
        holds_outside_table=True,
        together=_one_mw_together,
        check_note="The term of such a source in a sum is unchecked.",
        relief=_one_mw_in_a_sum,
        contact_cm=math.inf,
    ),
    Route(
        id="sar-based",
        title="SAR-based exemption",
        citation="47 CFR §1.1307(b)(3)(i)(B)",
        checked=Checked.SECONDARY,
        summary=(
            "From 0.3 to 6 GHz and 0.5 to 40 cm, a source is exempt if the greater of its "
            "time-averaged conducted power and ERP is at most P_{th} = ERP_{20}·(d/20)^{x} mW, "
            "where x = −log_{10}(60/(ERP_{20}·√f)), f is in GHz and d in cm. ERP_{20} is 2040·f "
            "below 1.5 GHz and 3060 from there. Beyond 20 cm, P_{th} is ERP_{20}."
        ),
        check=_sar_based,
        compares=("Conducted", "ERP"),
        procedure="1.1307",
        check_note="The limb factor of KDB 447498 D04 is unchecked.",
        relief=_on_a_limb,
        working=_pth_working,
        contact_cm=CLOSEST_CM,
    ),
    Route(
        id="mpe-based",
        title="MPE-based exemption",
        citation="47 CFR §1.1307(b)(3)(i)(C)",
        checked=Checked.PRIMARY,
        summary=(
            "At a distance R (in m) of at least λ/2π, a source is exempt if its time-averaged ERP "
            "is at most the threshold in this table, with f in MHz."
        ),
        check=_mpe_based,
        compares=("ERP",),
        table=PrintedTable(
            ("Frequency (MHz)", "Threshold ERP (W)"),
            tuple(
                (printed_span(low, high), f"({printed(watts)})·R^{{2}}")
                for low, high, watts in MPE_THRESHOLDS
            ),
        ),
        procedure="1.1307",
    ),
)
