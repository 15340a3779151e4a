"""Check a source against the SAR test exclusion of FCC KDB 447498 D01 v06."""

import math
from typing import NamedTuple

from .. import rounding, units
from .limits import Checked
from .model import FCC_PROCEDURES, Exemption, Route, SarTest, Source, compare, least
from .unchecked import Unchecked


class Tissue(NamedTuple):
    threshold: float
    estimate_divisor: float
    far_estimate_w_kg: float
    sar_limit_w_kg: float


TISSUES = {"body": Tissue(3.0, 7.5, 0.4, 1.6), "limb": Tissue(7.5, 18.75, 1.0, 4.0)}
NEAR_MM = 50
CLOSEST_MM = 5
STARTS_MHZ = 100
MHZ_PER_MW_PER_MM = 150
_BODY, _LIMB = TISSUES.values()

ESTIMATE = Unchecked(
    "fcc-v06-estimate",
    "the SAR estimate of KDB 447498 D01 v06",
    "In a sum, an excluded source counts as its estimated SAR over the SAR limit. The estimate is "
    f"(P/d)·√f/{_BODY.estimate_divisor} W/kg up to {NEAR_MM} mm and {_BODY.far_estimate_w_kg} W/kg "
    f"beyond, against {_BODY.sar_limit_w_kg} W/kg. On a limb these figures are "
    f"{_LIMB.estimate_divisor}, {_LIMB.far_estimate_w_kg} and {_LIMB.sar_limit_w_kg}.",
)
BELOW_100_MHZ = Unchecked(
    "fcc-v06-below-100-mhz",
    f"the thresholds below {STARTS_MHZ} MHz of KDB 447498 D01 v06",
    f"Below {STARTS_MHZ} MHz, with k = 1 + log_{{10}}({STARTS_MHZ}/f), f in MHz and P_{{50}} the "
    f"power allowed at {NEAR_MM} mm and {STARTS_MHZ} MHz, a source is excluded at up to "
    f"½·P_{{50}}·k mW within {NEAR_MM} mm, and (P_{{50}} + (d − {NEAR_MM})·{STARTS_MHZ}/"
    f"{MHZ_PER_MW_PER_MM})·k mW beyond. In a sum it counts as its power over that threshold.",
)


def _tissue(source: Source) -> Tissue | None:
    """Return the figures for the part of the body, or None where the procedure does not apply.

    It excludes a SAR test, so it does not apply to a mobile device.
    """
    if source.population != "general" or source.distance_cm >= units.MOBILE_CM:
        return None
    return TISSUES.get(source.body_part) if source.high_mhz <= 6000 else None


def _check(source: Source) -> Exemption | None:
    tissue = _tissue(source)
    if tissue is None or source.conducted_mw is None or source.low_mhz < STARTS_MHZ:
        return None
    distance_mm = max(source.distance_cm * 10, CLOSEST_MM)
    if distance_mm <= NEAR_MM:
        root_ghz = math.sqrt(source.high_mhz / 1000)
        exemption = _near(source, source.conducted_mw, distance_mm, root_ghz, tissue)
    else:
        exemption = _far(source, source.conducted_mw, distance_mm - NEAR_MM, tissue)
    return exemption._replace(
        share=_estimate_w_kg(source, tissue) / tissue.sar_limit_w_kg if exemption.exempt else None,
        unchecked_in_sum=ESTIMATE.title,
    )


def _unrounded(source: Source) -> float | None:
    """Return the unrounded test value, where the procedure has one."""
    distance_mm = max(source.distance_cm * 10, CLOSEST_MM)
    if source.conducted_mw is None or distance_mm > NEAR_MM or source.low_mhz < STARTS_MHZ:
        return None
    return source.conducted_mw / distance_mm * math.sqrt(source.high_mhz / 1000)


def _estimate_w_kg(source: Source, tissue: Tissue) -> float:
    value = _unrounded(source)
    return tissue.far_estimate_w_kg if value is None else value / tissue.estimate_divisor


def _working_in_sum(source: Source, exemption: Exemption) -> str:
    if not (exemption.exempt and exemption.unchecked_in_sum and (tissue := _tissue(source))):
        return ""
    estimate = rounding.shown(_estimate_w_kg(source, tissue), 0, 3)
    return f"Its estimated SAR is {estimate} W/kg, against {tissue.sar_limit_w_kg} W/kg."


def _near(
    source: Source, power_mw: float, distance_mm: float, root_ghz: float, tissue: Tissue
) -> Exemption:
    whole_mw, whole_mm = rounding.half_up(power_mw), rounding.half_up(distance_mm)
    value = rounding.half_up(whole_mw / whole_mm * root_ghz, 1)
    threshold_mw = tissue.threshold * whole_mm / root_ghz
    note = (
        f"({whole_mw:.0f} mW / {whole_mm:.0f} mm)·√{rounding.exact(source.high_mhz / 1000)} rounds "
        f"to {value}, where {tissue.threshold} is allowed."
    )
    exemption = compare(
        "kdb-v06", (whole_mw, "Conducted, rounded"), (threshold_mw, source.high_mhz), note
    )
    test = SarTest(power_mw, power_mw / distance_mm * root_ghz, value, tissue.threshold)
    # The rounded value decides, so the fraction follows it, unless that would leave nothing.
    fraction = (value or test.value) / tissue.threshold
    return exemption._replace(exempt=value <= tissue.threshold, fraction=fraction, test=test)


def _far_threshold_mw(frequency_mhz: float, beyond_mm: float, tissue: Tissue) -> float:
    at_50_mm = tissue.threshold * NEAR_MM / math.sqrt(frequency_mhz / 1000)
    return at_50_mm + beyond_mm * min(frequency_mhz, 1500) / MHZ_PER_MW_PER_MM


def _far(source: Source, power_mw: float, beyond_mm: float, tissue: Tissue) -> Exemption:
    at_1_mhz = tissue.threshold * NEAR_MM * math.sqrt(1000)

    def threshold_mw(frequency_mhz: float) -> float:
        return _far_threshold_mw(frequency_mhz, beyond_mm, tissue)

    # One term falls with frequency and the other rises, so the least can lie inside the range.
    trough_mhz = math.pow(at_1_mhz * 75 / beyond_mm, 2 / 3)
    return compare("kdb-v06", (power_mw, "Conducted"), least(threshold_mw, source, [trough_mhz]))


def _below_100_mhz(source: Source) -> Exemption | None:
    tissue = _tissue(source)
    if tissue is None or source.conducted_mw is None or source.low_mhz >= STARTS_MHZ:
        return None
    top_mhz = min(source.high_mhz, STARTS_MHZ)
    beyond_mm = max(source.distance_cm * 10 - NEAR_MM, 0)
    at_100_mhz = _far_threshold_mw(STARTS_MHZ, beyond_mm, tissue) * (1 if beyond_mm else 0.5)
    k = 1 + math.log10(STARTS_MHZ / top_mhz)
    note = f"Below {STARTS_MHZ} MHz the threshold is {rounding.shown(at_100_mhz, 1)} mW times "
    note += f"1 + log({STARTS_MHZ}/f)."
    below = compare("kdb-v06", (source.conducted_mw, "Conducted"), (at_100_mhz * k, top_mhz), note)
    above = _check(source._replace(low_mhz=STARTS_MHZ)) if source.high_mhz >= STARTS_MHZ else None
    worse = max(below, above or below, key=lambda each: each.fraction)
    return worse._replace(share=worse.fraction, unchecked=BELOW_100_MHZ.title, unchecked_in_sum="")


ROUTE = Route(
    id="kdb-v06",
    title="SAR test exclusion",
    citation=FCC_PROCEDURES["kdb-447498-v06"],
    checked=Checked.SECONDARY,
    check_note="The SAR estimate for several sources, and the part below 100 MHz, are unchecked.",
    summary=(
        "For the general population, from 100 MHz to 6 GHz. Up to 50 mm, SAR testing is excluded "
        "if (P/d)·√f, rounded to one decimal, is at most 3.0 (7.5 for a limb); P is the "
        "time-averaged conducted power in whole mW, d is in whole mm and at least 5, and f is in "
        "GHz. Beyond 50 mm, P may be what 50 mm allows plus 10 mW for each further mm, or "
        "f(MHz)/150 mW below 1500 MHz."
    ),
    check=_check,
    compares=("Conducted",),
    procedure="kdb-447498-v06",
    relief=_below_100_mhz,
    working_in_sum=_working_in_sum,
    contact_cm=CLOSEST_MM / 10,
)
