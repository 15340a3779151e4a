"""Print a dish's radiation hazard study: each region on its axis, for both populations."""

from collections.abc import Iterator

from ...engine import Verdict, rounding, units
from ...engine.beam import Beam
from ...engine.dishes import has_a_hot_surface
from ...engine.methods.subject import with_pulses
from ...engine.results import ConfigurationResult, Emission, RuleResult
from ...engine.rules.model import POPULATIONS, Population
from ..document import BeamChart, Block, Heading, Paragraph, Row, Subheading, Table, marked
from ..numbers import NONE, decibels, needed_cm
from ..scope import Scope

MARK = "¶"
MARK_NOTE = f"{MARK} On the axis of a dish: the highest value at or beyond the distance."
_MOST_CHARTS = 4
_POINTS = 120
_METHOD = (
    "Close to a dish, the far-field formula overstates the power density. The density on the axis "
    "is taken from OET Bulletin 65, Edition 97-01, equations 11 to 18:"
)
_FORMULAS = (
    "Surface, within one diameter: S = 4P / A, with A = πD^{2} / 4",
    "Near field, to R_{nf} = D^{2} / (4λ): S_{nf} = 16ηP / (πD^{2})",
    "Transition, to R_{ff} = 0.6 D^{2} / λ: S = S_{nf} · R_{nf} / R",
    "Far field: S = P · G / (4πR^{2})",
)
_TERMS = (
    "Here P is the time-averaged power at the feed, D the diameter, G the gain as a factor, λ the "
    "wavelength, R the distance and η the aperture efficiency, which is Gλ^{2} / "
    "(πD)^{2} unless it "
    "is stated. The density can step up at R_{ff}, so a distance complies only if every "
    "greater one "
    "does. Only the axis of the beam was evaluated."
)
_REFLECTION = " Each density is multiplied by the reflection factor of {factor}."
_HOT_SURFACE = (
    "The limit is exceeded at the surface of the dish. The transmitter must be off before anyone "
    "reaches into the dish."
)


def needs_switching_off(scope: Scope) -> bool:
    return any(map(has_a_hot_surface, scope.evaluation.rules))


def _rows(scope: Scope, result: RuleResult) -> list[ConfigurationResult]:
    return [e for e in scope.results(result) if e.emission.beams and e.calculated is not None]


def section(scope: Scope) -> Iterator[Block]:
    found = [(result, each) for result in scope.evaluation.rules for each in _rows(scope, result)]
    if not found:
        return
    yield Heading("Aperture Antennas")
    yield Paragraph(_METHOD, "lead-in")
    yield Paragraph(marked("\n".join(_FORMULAS)), "symbols")
    factor = scope.case.reflection_factor
    reflection = _REFLECTION.format(factor=rounding.exact(factor)) if factor != 1 else ""
    yield Paragraph(marked(_TERMS + reflection))
    for result, each in found:
        yield _table(scope, result, each)
    first_of_each_row = {id(each.emission): (result, each) for result, each in reversed(found)}
    worst_first = sorted(first_of_each_row.values(), key=lambda pair: -(pair[1].calculated or 0))
    for result, each in worst_first[:_MOST_CHARTS]:
        yield _chart(scope, result, each.emission)
    if needs_switching_off(scope):
        yield Paragraph(_HOT_SURFACE)


def _limits_w_m2(result: RuleResult, emission: Emission) -> dict[Population, float]:
    span, rule = emission.configuration.range_mhz, result.rule
    limits = {each: rule.limit(rule.population_at(each, *span), *span) for each in POPULATIONS}
    return {population: limit.w_m2 for population, limit in limits.items() if limit}


def _length(metres: float) -> str:
    return rounding.shown(metres, 0, digits=4)


def _regions(beam: Beam) -> Iterator[tuple[str, str, float]]:
    """Give each region's name, its extent, and its highest density."""
    diameter, near, far = beam.diameter_m, beam.near_field_end_m, beam.far_field_start_m
    yield "Surface", f"0 to {rounding.exact(diameter)}", beam.surface_w_m2
    for name, start, end in (
        ("Near field", diameter, near),
        ("Transition", max(near, diameter), far),
    ):
        if start < end:
            yield name, f"{_length(start)} to {_length(end)}", beam.on_axis_w_m2(start)
    start = max(far, diameter)
    yield "Far field", f"from {_length(start)}", beam.on_axis_w_m2(start)


def _about(beam: Beam) -> str:
    return (
        f"{beam.antenna + ', at' if beam.antenna else 'At'} "
        f"{rounding.exact(beam.frequency_mhz)} MHz: "
        f"D = {rounding.exact(beam.diameter_m)} m, P = "
        f"{rounding.shown(beam.power_w, 0, digits=4)} W, "
        f"{decibels(beam.gain_dbi)} dBi, η = {rounding.shown(beam.efficiency, 0, digits=3)}"
    )


def _table(scope: Scope, result: RuleResult, each: ConfigurationResult) -> Table:
    emission, rule = each.emission, result.rule
    unit, limits = rule.tables[scope.case.population].unit, _limits_w_m2(result, emission)

    def against(w_m2: float, population: Population) -> str:
        if population not in limits:
            return NONE
        ratio, _ = with_pulses(rule, emission.configuration, w_m2 / limits[population])
        outcome = "within the limit" if Verdict.of_ratio(ratio).complies else "above the limit"
        return f"{scope.numbers.ratio(ratio)}, {outcome}"

    rows: list[Row | Subheading] = []
    for beam in (beam for beam in emission.beams if beam.diameter_m):
        rows.append(Subheading(_about(beam)))
        for name, extent, w_m2 in _regions(beam):
            ratios = (against(w_m2, population) for population in POPULATIONS)
            rows.append(Row([name, extent, scope.numbers.density(w_m2, unit), *ratios]))
    header = ["Region", "Extent (m)", f"Highest Density ({unit.name})"]
    header += [f"Ratio, {name.title()}" for name in POPULATIONS.values()]
    stated = (
        f"{POPULATIONS[p].lower()} {scope.numbers.density(w, unit)} {unit.name}"
        for p, w in limits.items()
    )
    reach = f"The compliance distance is {needed_cm(each.min_distance_cm)} cm."
    notes = [f"Limits: {'; '.join(stated)}. {reach if each.min_distance_cm else ''}".strip()]
    return Table(header, rows, 2, f"{emission.label}: regions, under {rule.name}", notes)


def _chart(scope: Scope, result: RuleResult, emission: Emission) -> BeamChart:
    unit, limits = result.rule.tables[scope.case.population].unit, _limits_w_m2(result, emission)
    dishes, separation_m = [e for e in emission.beams if e.diameter_m], emission.distance_cm / 100
    edges = [m for e in dishes for m in (e.diameter_m, e.near_field_end_m, e.far_field_start_m)]
    at_one_metre = units.density_w_m2(emission.power.eirp_mw, 100, scope.case.reflection_factor)
    reach_m = (at_one_metre / min(limits.values())) ** 0.5
    start, end = min(*edges, separation_m) / 2, max(*edges, separation_m, reach_m) * 2
    distances = [start * (end / start) ** (step / _POINTS) for step in range(_POINTS + 1)]
    # A point on each side of an edge draws its step.
    distances = sorted([*distances, *edges, *(edge * 0.9999 for edge in edges)])
    return BeamChart(
        f"{emission.label}: power density along the beam, against {result.rule.name}",
        distances,
        [max(beam.on_axis_w_m2(m) for beam in emission.beams) / unit.w_m2 for m in distances],
        unit.name,
        [(f"{POPULATIONS[each]} limit", w_m2 / unit.w_m2) for each, w_m2 in limits.items()],
        separation_m,
    )
