"""Print an exhibit's results, with one line for each from the power to the verdict."""

from collections.abc import Iterator, Sequence
from functools import partial

from ...engine import rounding
from ...engine.results import ConfigurationResult, Emission, RuleResult
from ...engine.words import listed, some_of
from ...parsing.inputs import INPUTS, Input
from .. import wording
from ..document import Block, Heading, Row, Table, Text, marked
from ..numbers import NONE, decibels, frequency
from ..scope import Scope
from . import fields, results
from .method import shows_field
from .worked import limit_formula


def section(scope: Scope) -> Iterator[Block]:
    yield Heading("Results")
    yield from results.selection(scope)
    for result in scope.calculated_rules:
        yield _table(scope, result, [e for e in scope.results(result) if e.calculated is not None])
    undone = {
        id(each.emission)
        for result in scope.evaluation.rules
        for each in scope.results(result)
        if each.calculated is None
    }
    emissions = scope.evaluation.emissions
    if rest := [emissions[i] for i in scope.power_rows if id(emissions[i]) in undone]:
        header, cells = zip(*_inputs(scope, rest), strict=True)
        rows = scope.by_radio((each, Row([cell(each) for cell in cells])) for each in rest)
        yield Table(header, rows, 2, wording.NO_DENSITY_CAPTION, list(_power_notes(rest)))
    yield from fields.tables(scope)
    yield from results.measured(scope)


def _tune_up(emission: Emission) -> str:
    if emission.source is None:
        return NONE
    return decibels(emission.power.tune_up_dbm) + results.power_marks(emission)


def _beside_the_sum(about: Input, emission: Emission) -> str:
    return decibels(about.of(emission.configuration))


def _inputs(scope: Scope, shown: Sequence[Emission]) -> Iterator[results.Column]:
    rows, amount = [each.configuration for each in shown], scope.numbers.amount
    has_duty = any(row.duty_percent < 100 for row in rows)
    yield "Band", lambda e: e.configuration.band_label
    yield "Mode", lambda e: e.configuration.mode
    yield "Frequency (MHz)", lambda e: frequency(e.configuration)
    for about in INPUTS:
        if about.in_report and any(map(about.is_used, rows)):
            yield about.heading, partial(_beside_the_sum, about)
    yield "Max. Tune-up Power (dBm)", _tune_up
    yield from results.term_columns(shown, after_tune_up=True)
    yield "Time-avg. EIRP (mW)" if has_duty else "EIRP (mW)", lambda e: amount(e.eirp_mw)
    yield "Distance (cm)", lambda e: rounding.exact(e.distance_cm)


def _table(scope: Scope, result: RuleResult, shown: Sequence[ConfigurationResult]) -> Table:
    emissions = [each.emission for each in shown]
    unit, has_field = result.rule.tables[scope.case.population].unit, shows_field(scope, result)
    names, inputs = zip(*_inputs(scope, emissions), strict=True)
    header = [*names, f"Power Density ({unit.name})", f"Limit ({unit.name})"]
    if has_field:
        header += ["E Field (V/m)", "E Limit (V/m)"]
    rows = []
    for each in shown:
        cells = [cell(each.emission) for cell in inputs]
        cells += scope.numbers.density_and_limit(each, unit)
        if has_field:
            cells += scope.numbers.field_and_limit(each)
        cells += [scope.numbers.ratio(each.ratio) + results.ratio_mark(each), each.verdict.word]
        rows.append((each.emission, Row(cells, each.verdict)))
    notes: list[Text] = [wording.LOWEST_LIMIT, *_limit_notes(scope, result, shown)]
    notes += _power_notes(emissions)
    notes += sorted({results.MARKS[mark] for mark in map(results.ratio_mark, shown) if mark})
    return Table([*header, "Ratio", "Result"], scope.by_radio(rows), 2, result.rule.name, notes)


def _limit_notes(
    scope: Scope, result: RuleResult, shown: Sequence[ConfigurationResult]
) -> Iterator[Text]:
    """Explain each limit that follows from E or H, and not from the table's power density."""
    limits = (each.limit for each in shown if each.limit and each.limit.decided_by != "S")
    unit = result.rule.tables[scope.case.population].unit
    frequencies: dict[tuple[str, str, float], set[float]] = {}
    for each in limits:
        key = each.decided_by, limit_formula(each, unit), each.w_m2
        frequencies.setdefault(key, set()).add(each.frequency_mhz)
    for (field, formula, w_m2), found in frequencies.items():
        text = wording.LIMIT_FROM_FIELD.format(
            mhz=listed([rounding.exact(mhz) for mhz in sorted(found)]),
            field=field,
            formula=formula,
            limit=scope.numbers.amount(w_m2),
        )
        yield marked(text)


def _power_notes(shown: Sequence[Emission]) -> Iterator[str]:
    if any(each.configuration.tolerance_db for each in shown):
        yield wording.WITH_TOLERANCE
    yield from results.power_notes(shown)
    rows: dict[str, list[str]] = {}
    for each in shown:
        if each.antenna:
            rows.setdefault(each.antenna, []).append(each.label)
    for antenna, labels in rows.items():
        yield wording.WITH_ANTENNA.format(
            rows=some_of(list(dict.fromkeys(labels)), 12), antenna=antenna
        )
