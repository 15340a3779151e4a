"""Print each configuration's power density, and how it compares with the limits."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ...engine import Verdict, rounding, units
from ...engine.methods.measured_ratio import is_for_the_whole_body
from ...engine.power import DUTY, GAIN, PATH, TOLERANCE, terms_in_use
from ...engine.results import ConfigurationResult, Emission, RuleResult
from ...engine.rules.limits import DensityUnit
from ...engine.rules.model import LIMB_GRAMS, SAR_POSITIONS
from ...parsing.inputs import BY_KEY
from .. import wording
from ..document import Block, Heading, Paragraph, Row, Table
from ..numbers import NONE, decibels, frequency, metres, needed_cm
from ..scope import Scope
from . import dishes, fields
from .method import in_batches, shows_field

MARKS = {
    "‡": wording.MEASURED_MARK,
    "§": wording.PULSE_MARK,
    dishes.MARK: dishes.MARK_NOTE,
}
_SAR_COLUMNS = ("Position", "Averaged Over", "Reported SAR (W/kg)", "SAR Limit (W/kg)")

Column = tuple[str, Callable[[Emission], str]]


def section(scope: Scope) -> Iterator[Block]:
    yield Heading("Results")
    yield from selection(scope)
    emissions = scope.evaluation.emissions
    # The first radio is the subject; those that can transmit with another follow it.
    grouped = {member.radio for group in scope.case.groups for member in group.members}
    grouped.discard(scope.case.radios[0].name)
    calculated = set(scope.calculated_rows)
    subject = [i for i in scope.calculated_rows if emissions[i].radio not in grouped]
    others = [i for i in scope.calculated_rows if emissions[i].radio in grouped]
    if subject:
        yield _power_table(scope, subject, "Power density", with_density=True)
    if others:
        yield _power_table(
            scope, others, "Power density of the co-located radios", with_density=True
        )
    if rest := [index for index in scope.power_rows if index not in calculated]:
        caption = wording.NO_DENSITY_CAPTION
        yield _power_table(scope, rest, caption, with_density=False)
    yield from comparisons(scope)
    yield from fields.tables(scope)
    yield from measured(scope)


def selection(scope: Scope) -> Iterator[Block]:
    """Say which rows are listed, if not all of them are."""
    emissions = scope.evaluation.emissions
    if len(scope.rows) < len(emissions):
        rules = scope.evaluation.rules
        unproven = {
            id(each.emission)
            for r in rules
            for each in r.configurations
            if not each.verdict.complies
        }
        text = wording.ALL_EVALUATED.format(count=len(emissions))
        if unproven:
            text += wording.SOME_UNPROVEN.format(count=len(unproven))
        yield Paragraph(text + wording.WORST_LISTED.format(count=len(scope.rows)))


def _stated_power(emission: Emission) -> str:
    power = emission.power
    if emission.source is None:
        return NONE
    level = decibels(power.tune_up_dbm if power.measured_is_used else power.stated_dbm)
    return level + power_marks(emission)


def power_marks(emission: Emission) -> str:
    row = emission.configuration
    marks = ""
    if row.radiated:
        marks = " ERP" if row.power_key.startswith("erp") else " EIRP"
    return f"{marks}†" if emission.power.measured_is_used else marks


def _shown_gain(emission: Emission) -> str:
    gain = decibels(emission.power.gain_dbi)
    return f"({gain})" if emission.configuration.radiated and gain != NONE else gain


def _shown_term(key: str, emission: Emission) -> str:
    term = next((each for each in emission.power.terms if each.key == key), None)
    if term is None:
        return NONE
    return rounding.duty(term.value) if term.unit == "%" else decibels(term.value)


def term_columns(shown: Sequence[Emission], *, after_tune_up: bool = False) -> Iterator[Column]:
    """Give a column for each term of the EIRP sum that some row has, in the order of the sum."""
    used = terms_in_use(each.power for each in shown)
    for term in (*(() if after_tune_up else (TOLERANCE,)), *PATH, DUTY):
        if term is GAIN:  # a radiated power shows its gain too, which is no term of its sum
            yield BY_KEY[term.key].heading, _shown_gain
        elif term in used:
            yield BY_KEY[term.key].heading, partial(_shown_term, term.key)


def _power_columns(scope: Scope, shown: Sequence[Emission]) -> Iterator[Column]:
    yield "Band", lambda e: e.configuration.band_label
    yield "Mode", lambda e: e.configuration.mode
    yield "Separation Distance (m)", lambda e: metres(e.distance_cm)
    yield "Output Power (dBm)", _stated_power
    for heading, cell in term_columns(shown):
        yield heading, cell
        if cell is _shown_gain and any(each.antenna for each in shown):
            yield "Worst Antenna", lambda e: e.antenna or NONE
    yield "EIRP (dBm)", lambda e: decibels(e.eirp_mw and units.to_db(e.eirp_mw))
    yield "EIRP (W)", lambda e: scope.numbers.amount(e.eirp_mw and e.eirp_mw / 1000)


def _power_table(scope: Scope, rows: Sequence[int], caption: str, *, with_density: bool) -> Table:
    shown = [scope.evaluation.emissions[index] for index in rows]
    columns = list(_power_columns(scope, shown))
    header = [name for name, _ in columns]
    cells = [[cell(emission) for _, cell in columns] for emission in shown]
    for name, values in _density_columns(scope, rows) if with_density else ():
        header.append(name)
        for row, value in zip(cells, values, strict=True):
            row.append(value)
    table_rows = scope.by_radio(zip(shown, map(Row, cells), strict=True))
    return Table(header, table_rows, 2, caption, list(power_notes(shown)))


def _density_columns(scope: Scope, rows: Sequence[int]) -> Iterator[tuple[str, list[str]]]:
    """Yield a column for each unit, W/m² first. The density is the same under every rule set."""
    by_unit: dict[DensityUnit, list[RuleResult]] = {}
    for result in scope.calculated_rules:
        by_unit.setdefault(result.rule.tables[scope.case.population].unit, []).append(result)
    for unit in sorted(by_unit, key=lambda unit: unit.w_m2):
        markets = " / ".join(
            dict.fromkeys(scope.heading(result, unique=False) for result in by_unit[unit])
        )
        values = [
            max(
                (scope.numbers.density_and_limit(r.every_row[i], unit)[0] for r in by_unit[unit]),
                key=len,
            )
            for i in rows
        ]
        yield f"{markets} Power Density ({unit.name})", values
    if european := [result for result in scope.calculated_rules if shows_field(scope, result)]:
        yield (
            "E Field (V/m)",
            [scope.numbers.field_and_limit(european[0].every_row[i])[0] for i in rows],
        )


def power_notes(shown: Sequence[Emission]) -> Iterator[str]:
    if any(emission.power.measured_is_used for emission in shown):
        yield wording.MEASURED_POWER_MARK
    if any(e.configuration.radiated and e.power.gain_dbi is not None for e in shown):
        yield wording.GAIN_INCLUDED
    if any(emission.configuration.chains for emission in shown):
        yield wording.MIMO_TOTAL
    for emission in shown:
        row = emission.configuration
        is_added = bool(row.tolerance_db) and not emission.power.measured_is_used
        tolerance = wording.PLUS_TOLERANCE.format(db=decibels(row.tolerance_db)) if is_added else ""
        if row.chains:
            powers = ", ".join(decibels(chain.power_dbm) for chain in row.chains)
            gains = ", ".join(decibels(chain.gain_dbi) for chain in row.chains)
            kind = "correlated" if row.correlated else "uncorrelated"
            text = wording.MIMO_CHAINS.format(
                row=emission.label, kind=kind, powers=powers, gains=gains
            )
            yield text + tolerance
        elif row.field_distance_m:
            at = rounding.exact(row.field_distance_m)
            text = wording.FIELD_STRENGTH.format(
                row=emission.label, level=decibels(row.field_dbuv_m), metres=at
            )
            yield text + tolerance


def comparisons(scope: Scope) -> list[Table]:
    return [_comparison(scope, batch) for batch in in_batches(scope.calculated_rules)]


def _comparison(scope: Scope, batch: Sequence[RuleResult]) -> Table:
    rows = []
    notes = set()
    for index in scope.calculated_rows:
        results = [result.every_row[index] for result in batch]
        configuration = results[0].emission.configuration
        cells = [configuration.band_label, configuration.mode, frequency(configuration)]
        for each in results:
            mark = ratio_mark(each)
            is_out = each.verdict is Verdict.EXCLUDED
            cells.append(each.verdict.word if is_out else scope.numbers.ratio(each.ratio) + mark)
            cells.append(needed_cm(each.min_distance_cm if each.is_calculated else None))
            if mark:
                notes.add(MARKS[mark])
        verdict = Verdict.worst(each.verdict for each in results)
        rows.append((results[0].emission, Row([*cells, verdict.word], verdict)))
    header = ["Band", "Mode", "Frequency (MHz)"]
    for result in batch:
        header += [f"{scope.heading(result)} Ratio", f"{scope.heading(result)} Distance (cm)"]
    return Table(
        [*header, "Result"],
        scope.by_radio(rows),
        2,
        wording.COMPARISON_CAPTION,
        sorted(notes),
    )


def ratio_mark(result: ConfigurationResult) -> str:
    if result.evaluated is not None:
        return "‡"
    if result.finding and result.finding.by_pulse:
        return "§"
    return dishes.MARK if result.method == "aperture" else ""


def measured(scope: Scope) -> Iterator[Block]:
    found = [
        (result, each)
        for result in scope.evaluation.rules
        for each in scope.results(result)
        if each.evaluated is not None
    ]
    if not found:
        return
    sars = [_reported_sar(scope, result, each) for result, each in found]
    names = [name for name in _SAR_COLUMNS if any(name in each for each in sars)]
    has_calculated = any(each.calculated is not None for _, each in found)
    rows = []
    for (result, each), sar in zip(found, sars, strict=True):
        emission = each.emission
        cells = [emission.label, scope.market(result), emission.configuration.evaluated_source]
        cells += [sar.get(name, NONE) for name in names]
        ratios = (each.calculated, each.evaluated) if has_calculated else (each.evaluated,)
        rows.append(
            Row([*cells, *map(scope.numbers.ratio, ratios), each.verdict.word], each.verdict)
        )
    header = ["Configuration", "Rules", "Source", *names]
    if has_calculated:
        header.append("Calculated Ratio")
    yield Table(
        [*header, "Measured Ratio", "Result"], rows, 3, "Results from SAR or field measurements"
    )


def _reported_sar(scope: Scope, result: RuleResult, each: ConfigurationResult) -> dict[str, str]:
    """Give the cells that a SAR result has, by their columns."""
    finding, limits = each.finding, result.rule.sar_limits
    if not (finding and finding.sar_w_kg and limits):
        return {}
    value, limit = finding.sar_w_kg
    row = each.emission.configuration
    position = row.evaluated_sar[result.rule.id].position
    population = result.rule.population_at(scope.case.population, *row.range_mhz)
    on_a_limb = limit > limits.of(population, "body") or limit == limits.of("general", "limb")
    mass = f"{LIMB_GRAMS if on_a_limb else limits.trunk_grams} g of tissue"
    cells = (
        SAR_POSITIONS[position] if position else "",
        "Whole body" if is_for_the_whole_body(finding) else mass,
        rounding.exact(value, 1),
        rounding.exact(limit, 1),
    )
    return {name: cell for name, cell in zip(_SAR_COLUMNS, cells, strict=True) if cell}
