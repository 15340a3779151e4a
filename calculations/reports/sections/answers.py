"""The largest antenna gains, as module makers publish them."""

from collections.abc import Iterator

from ...engine import rounding
from ...engine.gains import largest_gains
from ..document import Block, Heading, Row, Subheading, Table
from ..numbers import NONE
from ..scope import Scope
from .method import in_batches


def section(scope: Scope) -> Iterator[Block]:
    if found := list(gain_tables(scope)):
        yield Heading("Largest Antenna Gain")
        yield from found


def gain_tables(scope: Scope) -> Iterator[Table]:
    together = bool(scope.case.groups)
    notes = [
        "This is the exposure bound only, at the stated separation. The radio service's own "
        "limit on power or gain may be lower."
    ]
    if together:
        notes.append(
            "“Together” has the other radios on at their worst, with their present gains, so the "
            "figures cannot all be used at once. A dash means that no gain can be shown to fit."
        )
    for batch in in_batches(scope.calculated_rules):
        columns = [largest_gains(result) for result in batch]
        rows: list[Row | Subheading] = []
        for key in columns[0]:
            if any(column[key].alone_dbi is not None for column in columns):
                gains = [gain for column in columns for gain in column[key][: 1 + together]]
                rows.append(
                    Row([*key, *(NONE if g is None else rounding.allowed_gain(g) for g in gains)])
                )
        kinds = ("Alone", "Together") if together else ("Gain",)
        header = [f"{scope.market(result)} {kind} (dBi)" for result in batch for kind in kinds]
        if rows:
            yield Table(["Radio", "Band", *header], rows, 2, notes=notes)
