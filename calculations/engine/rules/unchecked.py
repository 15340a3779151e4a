"""Rule data that was not compared with the rule's text comes in pieces for a lab to compare."""

import hashlib
import json
from collections.abc import Iterable
from typing import NamedTuple

from .fields import FieldTable
from .limits import LimitTable, PrintedTable, Row, printed, printed_span


class Unchecked(NamedTuple):
    id: str  # labs' records name it, so it never changes
    title: str  # fits "rests on …"
    statement: str  # what the product takes the rule to say, with every figure that it uses
    table: PrintedTable | None = None

    @property
    def fingerprint(self) -> str:
        """Return a hash that changes with any figure, so that a lab's comparison then lapses."""
        content = json.dumps([self.id, self.statement, self.table])
        return hashlib.sha256(content.encode()).hexdigest()


def unchecked_limits(id: str, table: LimitTable) -> Unchecked:
    header = ("Frequency (MHz)", "E (V/m)", "H (A/m)", f"S ({table.unit.name})", "Minutes")
    rows = tuple((*_cells(row), printed(row.s), printed(row.minutes)) for row in table.rows)
    return Unchecked(id, table.citation, f"{table.title}; f is in MHz.", PrintedTable(header, rows))


def printed_fields(tables: Iterable[tuple[str, FieldTable]]) -> PrintedTable:
    """Print field tables as one, given each with the name of its population."""
    rows = (
        (population, effect, *_cells(row))
        for population, table in tables
        for effect, found in (("Heating", table.heating), ("Stimulation", table.stimulation))
        for row in found
    )
    return PrintedTable(
        ("Population", "Effect", "Frequency (MHz)", "E (V/m)", "H (A/m)"), tuple(rows)
    )


def _cells(row: Row) -> tuple[str, str, str]:
    return printed_span(row.low_mhz, row.high_mhz), printed(row.e), printed(row.h)
