"""Lay out a rule set's data as blocks for a page, and say how each was checked."""

from collections.abc import Iterator, Mapping

from django.utils import timezone

from ..engine import rounding
from ..engine.rules.fields import FieldTable
from ..engine.rules.limits import Checked, PrintedTable
from ..engine.rules.model import POPULATIONS, RuleSet, SarLimits
from ..engine.rules.unchecked import Unchecked, printed_fields
from ..history.rule_checks import Standing
from ..reports.document import Block, Heading, Paragraph, Row, Table, marked
from ..reports.sections.rules import limit_table, route_blocks


def rule_blocks(rule: RuleSet, standings: Mapping[str, Standing]) -> Iterator[Block]:
    by_title = {piece.title: standings.get(piece.id) for piece in rule.unchecked}
    by_table = {piece.table: standings.get(piece.id) for piece in rule.unchecked if piece.table}
    yield Paragraph(rule.summary)
    for population, table in rule.tables.items():
        yield limit_table(rule, [table], table.citation)
        yield _mark(table.checked, table.check_note, by_title.get(rule.unchecked_table(population)))
    for population, fields in rule.low_fields.items():
        yield _field_table(POPULATIONS[population], fields)
        yield _mark(fields.checked, fields.check_note, by_title.get(fields.unchecked))
    if rule.sar_limits:
        yield _sar_table(rule.sar_limits)
        yield _mark(rule.sar_limits.checked)
    if pulse := rule.pulse_limit:
        yield Heading(f"Pulses ({pulse.citation})", 3)
        yield Paragraph(
            f"The power density during a pulse may be at most {rounding.exact(pulse.factor)} "
            "times the limit."
        )
        yield _mark(pulse.checked)
    for route in rule.routes:
        yield from route_blocks(route)
        yield _mark(route.checked, route.check_note, route.table and by_table.get(route.table))
    for piece in rule.unchecked:
        yield Heading(f"For the lab to compare: {piece.title}", 3)
        yield from piece_blocks(piece)
        yield _mark(Checked.UNCHECKED, standing=by_title[piece.title])


def piece_blocks(piece: Unchecked) -> Iterator[Block]:
    yield Paragraph(marked(piece.statement))
    if piece.table:
        yield Table([marked(cell) for cell in piece.table.header], _rows(piece.table))


def _rows(table: PrintedTable) -> list[Row]:
    return [Row([marked(cell) for cell in row]) for row in table.rows]


def _field_table(population: str, fields: FieldTable) -> Table:
    table = printed_fields([(population, fields)])
    caption = f"Field levels at low frequencies: {fields.citation}"
    return Table(table.header, _rows(table), 2, caption, ["f is the frequency in MHz."])


def _sar_table(limits: SarLimits) -> Table:
    rows = [
        Row([name, *(rounding.exact(limits.of(population, part)) for part in ("body", "limb"))])
        for population, name in POPULATIONS.items()
    ]
    header = ["Population", "Head and trunk (W/kg)", "Limb (W/kg)"]
    return Table(header, rows, 1, f"Local SAR limits: {limits.citation}")


def _mark(checked: Checked, note: str = "", standing: Standing | None = None) -> Paragraph:
    parts = [f"Checked: {checked}, that is, {checked.meaning}.", note]
    if standing:
        parts.append(f"In this lab: {_comparison(standing)}.")
    return Paragraph(" ".join(filter(None, parts)), "note")


def _comparison(standing: Standing) -> str:
    if standing.last is None:
        return "not compared"
    by = f"by {standing.last.author_name} on {timezone.localdate(standing.last.created)}"
    return {
        "compared": f"compared with the rule's text {by}",
        "lapsed": f"the comparison {by} has lapsed, because the data changed",
        "withdrawn": f"the comparison was withdrawn {by}",
        "damaged": "the record of its comparison is damaged",
    }[standing.state]
