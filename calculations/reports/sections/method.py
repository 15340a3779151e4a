"""Print the equations that were used, and the limits at this product's frequencies."""

from collections.abc import Iterable, Iterator

from ...engine import rounding, units
from ...engine.case import REFLECTION_FACTORS, Configuration
from ...engine.power import Power, terms_in_use
from ...engine.results import RuleResult
from ...engine.words import listed
from .. import wording
from ..document import Block, Heading, Paragraph, Row, Table, marked
from ..numbers import NONE
from ..scope import Scope
from . import fields

RULES_PER_TABLE = 3
_SENTENCES_UP_TO = 1  # distinct limits; with more, a table is easier to read


def in_batches(results: list[RuleResult]) -> list[list[RuleResult]]:
    """Split the rule sets into batches of as many as fit side by side in a table."""
    return [results[i : i + RULES_PER_TABLE] for i in range(0, len(results), RULES_PER_TABLE)]


def shows_field(scope: Scope, result: RuleResult) -> bool:
    return result.rule.tables[scope.case.population].e_also_limits


def equations(scope: Scope) -> Iterator[Block]:
    yield Heading("Equations")
    if scope.power_rows:
        yield from _of_powers(scope)
    yield from fields.equations(scope)
    for result in scope.evaluation.rules:
        pulse = result.rule.pulse_limit
        if pulse and any(e.own_finding and e.own_finding.by_pulse for e in scope.results(result)):
            yield Paragraph(wording.PULSES.format(factor=pulse.factor, citation=pulse.citation))


def _eirp_equation(powers: Iterable[Power]) -> str:
    words = ["EIRP = power"]
    for term in terms_in_use(powers):
        name = f"10·log_{{10}}({term.name})" if term.unit == "%" else term.name
        words += ["−" if term.sign < 0 else "+", name]
    return " ".join(words)


def _far_field(scope: Scope) -> Iterator[Block]:
    k = scope.case.reflection_factor
    reflection = {"factor": rounding.exact(k), "meaning": REFLECTION_FACTORS[k]}
    yield Paragraph(wording.FAR_FIELD, "lead-in")
    yield Paragraph(marked(f"S = {'k · ' if k != 1 else ''}EIRP / (4π · D^{{2}})"), "formula")
    if scope.as_exhibit:
        factor = wording.REFLECTION.format(**reflection) if k != 1 else ""
        yield Paragraph(
            f"{wording.FAR_FIELD_TERMS.format(reflection=factor)} {wording.RATIO_TERMS}"
        )
        return
    symbols = [*wording.SYMBOLS]
    if k != 1:
        symbols.append(wording.REFLECTION_SYMBOL.format(**reflection))
    yield Paragraph("where", "lead-in")
    yield Paragraph("\n".join(symbols), "symbols")
    yield Paragraph(wording.RATIO_TERMS)


def _of_powers(scope: Scope) -> Iterator[Block]:
    emissions = [scope.evaluation.emissions[index] for index in scope.power_rows]
    rows = [each.configuration for each in emissions]
    if scope.calculated_rules:
        yield from _far_field(scope)
    if not all(row.is_coil_power for row in rows):
        yield Paragraph(wording.EIRP_SUM, "lead-in")
        yield Paragraph(marked(_eirp_equation(each.power for each in emissions)), "formula")

    if further := " ".join(_further_sentences(scope, rows)):
        yield Paragraph(marked(further))


def _further_sentences(scope: Scope, rows: list[Configuration]) -> Iterator[str]:
    """Explain each kind of power or field that these rows use."""
    if any(row.radiated for row in rows):
        yield wording.RADIATED
    if any(row.power_key.startswith("erp") for row in rows) or _compares_erp(scope):
        yield wording.ERP.format(dipole_db=units.DIPOLE_GAIN_DB)
    if any(row.field_distance_m for row in rows):
        yield wording.FROM_FIELD_STRENGTH
    if any(row.is_coil_power for row in rows):
        yield wording.COIL_POWER
    if any(row.chains for row in rows):
        yield wording.CHAINS
    if any(shows_field(scope, result) for result in scope.calculated_rules):
        yield wording.E_FIELD


def _compares_erp(scope: Scope) -> bool:
    """Return whether an exemption looks at the ERP, even if the conducted power is greater."""
    return any(
        "ERP" in result.rule.route(each.exemption.route).compares
        for result in scope.evaluation.rules
        for each in scope.exemption_rows(result)
        if each.exemption
    )


def limits(scope: Scope) -> Iterator[Block]:
    if not scope.calculated_rules:
        return
    yield Heading("Limits")
    by_rule = {result.rule.id: _limits_by_range(scope, result) for result in scope.calculated_rules}
    varied = []
    for result in scope.calculated_rules:
        found = by_rule[result.rule.id]
        if len(set(found.values())) > _SENTENCES_UP_TO or len(found) > 4:
            varied.append(result)
        elif found:
            table = result.rule.tables[scope.case.population]
            ranges = listed([rounding.span(*span) for span in found])
            limit = next(iter(found.values()))
            yield Paragraph(f"{table.citation}, at {ranges} MHz: {limit}.")
    for batch in in_batches(varied):
        columns = [by_rule[result.rule.id] for result in batch]
        spans = sorted({span for column in columns for span in column})
        yield Table(
            header=["Frequency (MHz)", *(scope.heading(result) for result in batch)],
            rows=[Row([rounding.span(*s), *(c.get(s, NONE) for c in columns)]) for s in spans],
            caption="The lowest limit in each frequency range",
            notes=[
                f"{scope.heading(result)}: {result.rule.tables[scope.case.population].citation}."
                for result in batch
            ],
        )


def _limits_by_range(scope: Scope, result: RuleResult) -> dict[tuple[float, float], str]:
    unit = result.rule.tables[scope.case.population].unit
    found: dict[tuple[float, float], str] = {}
    for each in scope.results(result):
        if each.limit is None or each.calculated is None:
            continue
        text = f"S = {scope.numbers.density_and_limit(each, unit)[1]} {unit.name}"
        if shows_field(scope, result):
            field = scope.numbers.field_and_limit(each)[1]
            text += f", E = {field} V/m ({each.limit.decided_by} decides)"
        elif each.limit.decided_by != "S":
            text += f" (from the limit on {each.limit.decided_by})"
        span = each.emission.configuration.range_mhz
        if result.rule.population_at(scope.case.population, *span) != scope.case.population:
            text += " (the general limit)"
        found[span] = max(text, found.get(span, ""), key=len)  # the most digits that a row needs
    return dict(sorted(found.items()))
