"""Writes out the arithmetic behind a row's result."""

from ...engine import rounding, units
from ...engine.power import power_of, written_sum
from ...engine.rules.model import Exemption
from ..printed import Printed
from ..roles import RADIATED, ColumnRole
from .figures import Figures, figure
from .row_results import OF_EXEMPTION, OF_TEST_VALUE, TEST_LIMITS, RowResults

_DIPOLE = f"{units.DIPOLE_GAIN_DB} dB"


def working(results: RowResults, printed: Printed) -> str:
    kind, figures = results.kind(printed), results.figures
    if kind in OF_TEST_VALUE:
        return _test_value(figures)
    if kind == ColumnRole.TEST_LIMIT:
        return f"KDB 447498 D01 v06 allows {TEST_LIMITS[0]}, or {TEST_LIMITS[1]} on a limb"
    if results.exemption and kind in OF_EXEMPTION:
        return _exemption(figures, results.exemption, kind)
    return _far_field(figures, printed.column.role)


def _test_value(figures: Figures) -> str:
    mw, mm, ghz = map(figure, (figures.conducted_mw, figures.test_mm, figures.span[1] / 1000))
    unrounded, rounded = map(figure, figures.test_values()[:2])
    return f"{mw} mW / {mm} mm × √{ghz} = {unrounded}; from whole mW and mm, {rounded}"


def _exemption(figures: Figures, exemption: Exemption, kind: str) -> str:
    title = next(route.title for route in figures.rule.routes if route.id == exemption.route)
    threshold = (
        f"{title} of {figures.rule.name}, at {figure(exemption.frequency_mhz)} MHz: "
        f"{figure(exemption.threshold_mw)} mW"
    )
    compared = (
        f"{_eirp(figures)}; compared is the "
        f"{exemption.quantity.replace('Conducted', 'conducted power')}, "
        f"{figure(exemption.compared_mw)} mW"
    )
    return threshold if kind == ColumnRole.THRESHOLD else f"{compared}. {threshold}"


def _eirp(figures: Figures, *, as_stated: bool = False) -> str:
    row = figures.row.from_power if as_stated else figures.row.configuration
    power = power_of(row)
    return f"EIRP = {written_sum(power.terms, figure)} = {figure(power.eirp_mw)} mW"


def _limit(figures: Figures) -> str:
    who = "workers" if figures.population == "occupational" else "the general population"
    return f"{figures.rule.name}, for {who} at {rounding.span(*figures.span)} MHz"


def _far_field(figures: Figures, role: ColumnRole) -> str:
    eirp, cm = _eirp(figures, as_stated=role in RADIATED), figure(figures.basis.distance_cm)
    density = f"{eirp}; S = EIRP / (4π × ({cm} cm)²) = {figure(figures.density_w_m2)} W/m²"
    density += f" = {figure(figures.density_w_m2 / units.W_M2_PER_MW_CM2)} mW/cm²"
    if role in RADIATED:
        return f"{eirp}; ERP = EIRP − {_DIPOLE}" if role.is_erp else eirp
    if role is ColumnRole.DENSITY:
        return density
    if role is ColumnRole.E_FIELD:
        return f"{density}; E = √(120π × S)"
    if role in (ColumnRole.LIMIT, ColumnRole.E_LIMIT):
        return f"The limit of {_limit(figures)}"
    ratio = (
        f"{density}; ratio = S / {figure(figures.value(ColumnRole.LIMIT))} W/m² ({_limit(figures)})"
    )
    if role is ColumnRole.MIN_DISTANCE:
        return f"{ratio}; distance = {cm} cm × √ratio"
    return ratio
