"""The rules, printed from the data that calculates."""

from collections.abc import Iterator, Sequence

from ...engine.rules.limits import LimitTable, printed, printed_span
from ...engine.rules.model import Route, RuleSet
from ..document import Block, Heading, Paragraph, Row, Subheading, Table, marked
from ..scope import Scope


def sections(scope: Scope) -> Iterator[Block]:
    for result in scope.evaluation.rules:
        rule = result.rule
        yield Heading(f"{scope.market(result)} Rules")
        superseded = f" It is superseded by {rule.replaced_by}." if rule.replaced_by else ""
        yield Paragraph(rule.summary + superseded, "lead-in")
        if result in scope.calculated_rules:
            if rule.joint_table:
                yield limit_table(rule, list(rule.tables.values()), rule.joint_table)
            else:
                table = rule.tables[scope.case.population]
                yield limit_table(rule, [table], table.citation)
        used = {each.exemption.route for each in scope.exemption_rows(result) if each.exemption}
        for group in result.groups:
            summed = (s.worst.summed_exemption for s in group.shares if s.worst.ratio is None)
            used |= {exemption.route for exemption in summed if exemption}
        together = any(group.exempt_because for group in result.groups)
        for route in rule.routes_for(scope.case.fcc_procedure):
            if route.id in used or (together and route.together):
                yield from route_blocks(route)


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
