"""The rules, printed from the data that calculates."""

from collections.abc import Iterator, Sequence

from ...engine.rules.fields import FieldTable
from ...engine.rules.limits import LimitTable, printed, printed_span
from ...engine.rules.model import POPULATIONS, Population, Route, RuleSet
from ...engine.rules.unchecked import printed_fields
from ..document import Block, Heading, Paragraph, Row, Subheading, Table, marked
from ..scope import Scope


def sections(scope: Scope) -> Iterator[Block]:
    for result in scope.evaluation.rules:
        rule, population = result.rule, scope.case.population
        yield Heading(f"{scope.heading(result)} Rules")
        superseded = f" It is superseded by {rule.replaced_by}." if rule.replaced_by else ""
        yield Paragraph(rule.wording(population).summary + superseded, "lead-in")
        starts_mhz = max(rule.starts_mhz, rule.tables[population].rows[0].low_mhz)
        fields = [each for each in scope.field_rows(result) if each.own_finding]
        from_table = [e for e in fields if e.emission.configuration.range_mhz[1] >= starts_mhz]
        if result in scope.calculated_rules or scope.loop_rows(result) or from_table:
            if rule.joint_table:
                yield limit_table(rule, list(rule.tables.values()), rule.joint_table)
            else:
                table = rule.tables[population]
                yield limit_table(rule, [table], table.citation)
        if any(e.emission.configuration.range_mhz[0] <= starts_mhz for e in fields):
            if low := rule.low_fields.get(population):
                yield low_field_table(low, population)
        used = {each.exemption.route for each in scope.exemption_rows(result) if each.exemption}
        for group in result.groups:
            used |= {exemption.route for exemption in group.exemptions}
        together = any(group.exempt_because for group in result.groups)
        for route in rule.routes_for(scope.case.fcc_procedure):
            if route.id in used or (together and route.together):
                yield from route_blocks(route)
        for data in (each for each in rule.unchecked if each.title in result.unchecked):
            if data.table is None:  # the others are printed above
                yield Paragraph(marked(data.statement))


def low_field_table(table: FieldTable, population: Population) -> Table:
    header, rows = printed_fields([(POPULATIONS[population], table)])
    return Table(
        header,
        [Row([marked(cell) for cell in row]) for row in rows],
        2,
        f"Levels for measured fields: {table.citation}",
        ["f is the frequency in MHz, and fields are rms values."],
    )


def limit_table(rule: RuleSet, tables: Sequence[LimitTable], citation: str) -> Table:
    has_b = any(row.b for table in tables for row in table.rows)
    rows: list[Row | Subheading] = []
    for table in tables:
        rows.append(Subheading(table.title))
        for row in table.rows:
            cells = [
                printed_span(row.low_mhz, row.high_mhz),
                printed(row.e),
                printed(row.h),
                *([printed(row.b)] if has_b else []),
                printed(row.s) + ("*" if row.starred else ""),
                printed(row.minutes),
            ]
            rows.append(Row([marked(cell) for cell in cells]))
    return Table(
        header=[
            "Frequency range (MHz)",
            "Electric field strength (V/m)",
            "Magnetic field strength (A/m)",
            *(["Magnetic flux density (µT)"] if has_b else []),
            f"Power density ({tables[0].unit.name})",
            "Averaging time (minutes)",
        ],
        rows=rows,
        caption=f"Exposure limits: {citation}",
        notes=[marked(note) for note in rule.notes],
    )


def route_blocks(route: Route) -> Iterator[Block]:
    yield Heading(f"{route.title} ({route.citation})", 3)
    yield Paragraph(marked(route.summary), "lead-in" if route.table else "body")
    if route.table:
        rows = [Row([marked(cell) for cell in row]) for row in route.table.rows]
        yield Table(route.table.header, rows)
