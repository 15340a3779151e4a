"""Print the rules from the same data that the calculation uses."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...engine.results import RuleResult
from ...engine.rules.fields import FieldTable
from ...engine.rules.limits import LimitTable, printed, printed_span
from ...engine.rules.model import POPULATIONS, Population, Route, RuleSet
from ...engine.rules.unchecked import printed_fields
from .. import wording
from ..document import Block, Heading, Paragraph, Row, Subheading, Table, marked
from ..scope import Scope


def sections(scope: Scope) -> Iterator[Block]:
    for result in scope.evaluation.rules:
        rule, population = result.rule, scope.case.population
        yield Heading(f"{scope.heading(result)} Rules")
        superseded = (
            wording.SUPERSEDED.format(successor=rule.replaced_by) if rule.replaced_by else ""
        )
        summary = "" if "summaries" in scope.switched_off else rule.wording(population).summary
        if text := (summary + superseded).strip():
            yield Paragraph(text, "lead-in")
        if _uses_limit_table(scope, result):
            yield _limits(scope, result)
        if low := scope.low_fields(result):
            yield low_field_table(low, population)
        yield from _routes(scope, result)
        for data in (each for each in rule.unchecked if each.title in result.unchecked):
            if data.table is None:  # the others are printed above
                yield Paragraph(marked(data.statement))


def _uses_limit_table(scope: Scope, result: RuleResult) -> bool:
    if result in scope.calculated_rules or scope.loop_rows(result):
        return True
    starts_mhz = scope.table_starts_mhz(result)
    fields = (each for each in scope.field_rows(result) if each.own_finding)
    return any(each.emission.configuration.range_mhz[1] >= starts_mhz for each in fields)


def _shortens_tables(scope: Scope) -> bool:
    return scope.as_exhibit and not scope.case.report.whole_tables


def _limits(scope: Scope, result: RuleResult) -> Table:
    rule = result.rule
    if _shortens_tables(scope):
        return _used_limits(scope, result)
    if rule.joint_table:
        return limit_table(rule, list(rule.tables.values()), rule.joint_table)
    table = rule.tables[scope.case.population]
    return limit_table(rule, [table], table.citation)


def _routes(scope: Scope, result: RuleResult) -> Iterator[Block]:
    """Describe each exemption route that the report prints or rests on."""
    used = {each.exemption.route for each in scope.exemption_rows(result) if each.exemption}
    used |= {route.id for route in scope.routes_used(result)}
    for route in result.rule.routes_for(scope.case.fcc_procedure):
        if route.id in used:
            shown = _near_the_rows(route, result) if _shortens_tables(scope) else route
            yield from route_blocks(shown)


def _near_the_rows(route: Route, result: RuleResult) -> Route:
    """Keep those lines of a table by frequency between which the product's rows lie."""
    if route.table is None or route.table.header[0] != "MHz":
        return route
    listed = [float(line[0].lstrip("≤")) for line in route.table.rows]
    used: set[int] = set()
    for low, high in (each.emission.configuration.range_mhz for each in result.configurations):
        first, last = max(bisect_right(listed, low) - 1, 0), bisect_left(listed, high)
        used.update(range(first, min(last, len(listed) - 1) + 1))
    rows = tuple(route.table.rows[index] for index in sorted(used))
    return replace(route, table=route.table._replace(rows=rows))


def _used_limits(scope: Scope, result: RuleResult) -> Table:
    rule, spans = result.rule, defaultdict(set)
    for each in result.configurations:
        span = each.emission.configuration.range_mhz
        spans[rule.population_at(scope.case.population, *span)].add(span)
    tables = []
    for population, table in rule.tables.items():
        rows = tuple(
            row
            for row in table.rows
            if any(row.low_mhz <= high and low <= row.high_mhz for low, high in spans[population])
        )
        if rows:
            tables.append(replace(table, rows=rows))
    # Without the other rows, a note's number or a mark's legend would point at nothing.
    tables = [replace(table, note=re.sub(r"^Note \d\. ", "", table.note)) for table in tables]
    if not any(row.starred for table in tables for row in table.rows):
        rule = replace(rule, notes=tuple(note.partition(" * marks ")[0] for note in rule.notes))
    found = limit_table(rule, tables, rule.joint_table or tables[0].citation)
    return replace(found, notes=[*found.notes, wording.USED_ROWS])


def low_field_table(table: FieldTable, population: Population) -> Table:
    header, rows = printed_fields([(POPULATIONS[population], table)])
    return Table(
        header,
        [Row([marked(cell) for cell in row]) for row in rows],
        2,
        f"Levels for measured fields: {table.citation}",
        [wording.FIELD_TABLE_NOTE],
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
                f"*({printed(row.s)})" if row.starred else printed(row.s),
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
        notes=[marked(note) for note in (*rule.notes, *(each.note for each in tables)) if note],
    )


def route_blocks(route: Route) -> Iterator[Block]:
    yield Heading(f"{route.title} ({route.citation})", 3)
    yield Paragraph(marked(route.summary), "lead-in" if route.table else "body")
    if route.table:
        rows = [Row([marked(cell) for cell in row]) for row in route.table.rows]
        yield Table(route.table.header, rows)
