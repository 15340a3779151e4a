"""List the FCC's limits on a cellular device's power. Of two figures, the hand-held one is used."""

from .. import bands, units
from .model import ServiceLimit


def _watts(watts: float, kind: str, citation: str, within: str = "") -> ServiceLimit:
    eirp_dbm = units.to_db(watts * 1000) + (units.DIPOLE_GAIN_DB if kind == "ERP" else 0)
    return ServiceLimit(eirp_dbm, f"{watts:g} W {kind}{within}", citation)


def _lte(*numbers: int) -> tuple[str, ...]:
    return tuple(f"LTE Band {number}" for number in numbers)


# Read in copies of the rules from 2017 to 2024. Which band each section covers is unchecked.
SERVICES = (
    (_lte(12, 17, 71), _watts(3, "ERP", "§27.50(c)(10)")),
    (_lte(13), _watts(3, "ERP", "§27.50(b)(10)")),
    (_lte(14), _watts(3, "ERP", "§90.542(a)(7)")),
    ((*_lte(5, 26), "GSM 850"), _watts(7, "ERP", "§22.913(a)")),
    (_lte(4, 66), _watts(1, "EIRP", "§27.50(d)(4)")),
    ((*_lte(2, 25), "GSM 1900"), _watts(2, "EIRP", "§24.232(c)")),
    (_lte(30), _watts(0.25, "EIRP", "§27.50(a)(3)", " in any 5 MHz")),
    (_lte(7, 38, 41), _watts(2, "EIRP", "§27.50(h)(2)")),
    (_lte(48), ServiceLimit(23, "23 dBm EIRP in any 10 MHz", "§96.41(b)")),
    (("NR n77",), _watts(1, "EIRP", "§27.50(j)(3) and (k)(3)")),
)
_PART_22_FROM_MHZ = 824
_BY_BAND = {band: limit for names, limit in SERVICES for band in names}


def limit_for(label: str, low_mhz: float, high_mhz: float) -> ServiceLimit | None:
    """Return the service limit of a band that the label names and the frequencies confirm."""
    limits = [
        _BY_BAND[band.name]
        for band in bands.named_by(label)
        if band.name in _BY_BAND and low_mhz <= band.range_mhz[1] and band.range_mhz[0] <= high_mhz
    ]
    if high_mhz <= _PART_22_FROM_MHZ:  # Band 26 is under §90.635(b) there, which is not held here
        limits = [each for each in limits if each != _BY_BAND["LTE Band 26"]]
    return min(limits, default=None)
