"""Print the fields of loops and coils, as measured or as estimated from an emissions test."""

from collections.abc import Iterator

from ...engine import Verdict, rounding, units
from ...engine.results import ConfigurationResult, RuleResult
from ...engine.rules.fields import FieldLevels, Levels
from .. import wording
from ..document import Block, Paragraph, Row, Table, marked
from ..numbers import NONE, decibels, frequency, needed_cm
from ..scope import Scope, estimate_of

_NO_LEVELS = FieldLevels(Levels(), Levels())


def equations(scope: Scope) -> Iterator[Block]:
    rules = scope.evaluation.rules
    if any(map(scope.loop_rows, rules)):
        yield Paragraph(
            wording.LOOP,
            "lead-in",
        )
        coupling = "min(2√(1 + x^{2}), √(1 − x^{2} + x^{4}))"
        yield Paragraph(
            marked(f"m = 4π · r^{{3}} · (E/{units.TABLE_OHMS}) / {coupling}"), "formula"
        )
        yield Paragraph(marked("H = m · √(1 + (β·d)^{2}) / (2π · d^{3})"), "formula")
        k = scope.case.reflection_factor
        reflection = wording.LOOP_REFLECTION.format(factor=rounding.exact(k)) if k != 1 else ""
        yield Paragraph(marked(wording.LOOP_TERMS.format(reflection=reflection)))
    if measured := [each for result in rules for each in scope.field_rows(result)]:
        text = wording.HEATING_RATIO
        if any(each.stimulation_ratio is not None for each in measured):
            text += wording.STIMULATION_RATIO
        yield Paragraph(marked(wording.GREATER_FIELD.format(ratios=text)))


def tables(scope: Scope) -> Iterator[Table]:
    rules = scope.evaluation.rules
    if loops := [(result, each) for result in rules for each in scope.loop_rows(result)]:
        yield _loops(scope, loops)
    if fields := [(result, each) for result in rules for each in scope.field_rows(result)]:
        yield _measured(scope, fields)
        if stimulating := [pair for pair in fields if pair[1].stimulation_ratio is not None]:
            yield _stimulation(scope, stimulating)


Pairs = list[tuple[RuleResult, ConfigurationResult]]


def _overridden(each: ConfigurationResult) -> str:
    return "" if each.evaluated is None else "‡"


def _notes(pairs: Pairs, notes: list[str]) -> list[str]:
    if any(each.evaluated is not None for _, each in pairs):
        notes.append(wording.OVERRIDDEN)
    return list(dict.fromkeys(notes))


def _loops(scope: Scope, pairs: Pairs) -> Table:
    numbers, rows, notes = scope.numbers, [], [wording.SINGLE_COIL]
    for result, each in pairs:
        emission, row, own = each.emission, each.emission.configuration, estimate_of(result, each)
        if own is None or (loop := own.loop) is None:
            continue
        cells = [emission.label, scope.market(result), rounding.shown(loop.frequency_mhz, 2)]
        cells += [rounding.exact(emission.distance_cm), *map(numbers.field, loop[-2:])]
        cells += [rounding.duty(row.duty_percent)]
        pulse_mark = "§" if own.by_pulse else ""
        cells.append(numbers.ratio(own.ratio) + pulse_mark + _overridden(each))
        cells.append(needed_cm(each.min_distance_cm if each.method == "loop-estimate" else None))
        rows.append(Row([*cells, each.verdict.word], each.verdict))
        if each.verdict is Verdict.EXEMPT:
            notes.append(wording.ESTIMATE_NOT_USED.format(rule=result.rule.name))
        more_db = emission.power.tune_up_dbm - emission.power.stated_dbm
        notes.append(
            f"{emission.label}: {decibels(row.field_dbuv_m)} dBµV/m, measured at "
            f"{rounding.exact(row.field_distance_m or 0)} m"
            + (f", plus {decibels(more_db)} dB" if more_db else "")
            + f", gives m = {numbers.field(loop.moment_a_m2)} A·m²."
        )
    header = ["Configuration", "Rules", "Frequency (MHz)", "Separation (cm)", "H (A/m)"]
    header += ["Limit (A/m)", "Duty Cycle (%)", "Ratio", "Compliance Distance (cm)", "Result"]
    return Table(header, rows, 2, "Magnetic field, by the loop estimate", _notes(pairs, notes))


def _against(
    scope: Scope, result: RuleResult, each: ConfigurationResult, levels: Levels
) -> list[str]:
    row = each.emission.configuration
    cells = [each.emission.label, scope.market(result), frequency(row)]
    fields = (row.measured_field.e_v_m, row.measured_field.h_a_m) if row.measured_field else ()
    for value, level in zip(fields, levels, strict=True):
        cells += [rounding.exact(value), scope.numbers.field(level)]
    return cells


def _levels(each: ConfigurationResult) -> FieldLevels:
    return (each.own_finding and each.own_finding.levels) or _NO_LEVELS


_HEADER = ("Configuration", "Rules", "Frequency (MHz)", "E (V/m)", "E Level (V/m)", "H (A/m)")
_HEADER_END = ("H Level (A/m)", "Ratio", "Result")


def _measured(scope: Scope, pairs: Pairs) -> Table:
    rows, notes = [], []
    for result, each in pairs:
        own, emission, heating = each.own_finding, each.emission, _levels(each).heating
        ratio = scope.numbers.ratio(own.ratio) if own and any(heating) else NONE
        cells = [*_against(scope, result, each, heating), ratio + _overridden(each)]
        rows.append(Row([*cells, each.verdict.word], each.verdict))
        if field := emission.configuration.measured_field:
            notes.append(
                wording.FIELD_SOURCE.format(
                    row=emission.label,
                    measured_cm=rounding.exact(field.distance_cm),
                    separation_cm=rounding.exact(emission.distance_cm),
                    source=field.source,
                )
            )
    if any(each.own_finding and not all(_levels(each).heating) for _, each in pairs):
        notes.append(wording.NO_HEATING_LEVEL)
    return Table(
        (*_HEADER, *_HEADER_END), rows, 2, "Measured fields: heating", _notes(pairs, notes)
    )


def _stimulation(scope: Scope, pairs: Pairs) -> Table:
    rows = []
    for result, each in pairs:
        cells = _against(scope, result, each, _levels(each).stimulation)
        cells += [scope.numbers.ratio(each.stimulation_ratio), each.verdict.word]
        rows.append(Row(cells, each.verdict))
    return Table((*_HEADER, *_HEADER_END), rows, 2, "Measured fields: nerve stimulation")
