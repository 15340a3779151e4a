"""The equations that were used, and the limits at this product's frequencies."""

from collections.abc import Iterator

from ...engine import rounding, units
from ...engine.case import REFLECTION_FACTORS
from ...engine.results import RuleResult
from ...engine.words import listed
from ..document import Block, Heading, Paragraph, Row, Table, marked
from ..numbers import NONE
from ..scope import Scope
from . import fields

RULES_PER_TABLE = 3
_SENTENCES_UP_TO = 1  # distinct limits; with more, a table is easier to read


def in_batches(results: list[RuleResult]) -> list[list[RuleResult]]:
    """As many rule sets as fit side by side."""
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
            yield Paragraph(
                f"During a pulse, exposure may be at most {pulse.factor:g} times the level "
                f"({pulse.citation}). A ratio that is marked § is therefore the ratio at 100 % "
                f"duty, divided by {pulse.factor:g}."
            )


def _of_powers(scope: Scope) -> Iterator[Block]:
    case = scope.case
    rows = [scope.evaluation.emissions[index].configuration for index in scope.power_rows]
    if scope.calculated_rules:
        k = case.reflection_factor
        yield Paragraph(
            "In the far field, the power density at a distance from an antenna is", "lead-in"
        )
        yield Paragraph(marked(f"S = {'k · ' if k != 1 else ''}EIRP / (4π · D^{{2}})"), "formula")
        factor = f" k is {rounding.exact(k)}, for {REFLECTION_FACTORS[k]} (OET Bulletin 65)."
        yield Paragraph(
            "with S in W/m², the equivalent isotropically radiated power (EIRP) in W and the "
            f"separation D in m.{factor if k != 1 else ''} One mW/cm² is 10 W/m². The ratio is S "
            "over its limit and may be at most 1; the compliance distance is where it equals 1."
        )
    terms = ["power"]
    terms += ["+ tolerance"] if any(row.tolerance_db for row in rows) else []
    terms += ["− cable loss"] if any(row.cable_loss_db for row in rows) else []
    terms += ["+ antenna gain"]
    terms += ["+ 10·log_{10}(duty cycle)"] if any(row.duty_percent < 100 for row in rows) else []
    yield Paragraph(
        "Powers are listed in dBm and gains in dBi, and are made linear after this sum:", "lead-in"
    )
    yield Paragraph(marked(f"EIRP = {' '.join(terms)}"), "formula")

    further = []
    if any(row.radiated for row in rows):
        further.append("A power that is marked as radiated already includes the antenna gain.")
    if any(row.power_key.startswith("erp") for row in rows) or not scope.calculated_rules:
        further.append(f"ERP is EIRP less {units.DIPOLE_GAIN_DB} dB.")
    if any(row.field_distance_m for row in rows):
        further.append(
            "A field strength E (V/m), measured at d (m), gives an EIRP of (E·d)^{2}/30 W."
        )
    if any(row.chains for row in rows):
        further.append(
            "With several chains the power is ΣP_{i}. The EIRP is (Σ√(P_{i}G_{i}))^{2} for "
            "correlated signals and ΣP_{i}G_{i} for uncorrelated ones, and the listed gain is the "
            "directional gain, EIRP/ΣP_{i}."
        )
    if any(shows_field(scope, result) for result in scope.calculated_rules):
        further.append(
            "The electric field is E = √(120π·S). Its ratio is squared, so that ratios add."
        )
    if further:
        yield Paragraph(marked(" ".join(further)))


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
