"""List the antennas that each radio may be sold with, and what each of them gives."""

from collections.abc import Iterator

from ...engine import rounding
from ...engine.by_antenna import antenna_result
from ...engine.case import Antenna, Radio
from ...engine.declared import declared_in
from ...engine.results import RuleResult
from .. import wording
from ..document import Block, Heading, Row, Table
from ..numbers import NONE, decibels, needed_cm
from ..scope import Scope
from .method import in_batches

Fitted = list[tuple[Radio, Antenna]]


def section(scope: Scope) -> Iterator[Block]:
    if fitted := [(radio, antenna) for radio in scope.case.radios for antenna in radio.antennas]:
        yield Heading("Antennas")
        yield _listing(fitted)
        tables = (_results(scope, each, fitted) for each in in_batches([*scope.evaluation.rules]))
        yield from (table for table in tables if table.rows)


def _listing(fitted: Fitted) -> Table:
    rows, notes = [], [wording.ALTERNATIVE_ANTENNAS]
    for radio, antenna in fitted:
        # An antenna's gain where the radio does not transmit has no bearing on this report.
        spans = {row.range_mhz for row in radio.configurations}
        used = [gain for gain in antenna.gains if any(gain.reaches(*span) for span in spans)]
        name = antenna.name if used else f"{antenna.name}*"
        labels = [radio.name, name, antenna.type or NONE, antenna.model or NONE]
        for gain in used or antenna.gains:
            span = rounding.span(*gain.frequency_mhz) if gain.frequency_mhz else "All"
            rows.append(
                Row([*labels, span, *map(decibels, (gain.gain_dbi, antenna.cable_loss_db))])
            )
            labels = [""] * len(labels)
        if any(row.radiated or row.evaluated_rules for row in radio.configurations):
            notes.append(wording.AS_STATED)
        if not used:
            notes.append(wording.UNUSED_ANTENNA)
    header = [
        "Radio",
        "Antenna",
        "Type",
        "Model",
        "Frequency (MHz)",
        "Gain (dBi)",
        "Cable Loss (dB)",
    ]
    return Table(header, rows, 4, notes=list(dict.fromkeys(notes)))


def _results(scope: Scope, batch: list[RuleResult], fitted: Fitted) -> Table:
    rows, declared = [], declared_in(scope.evaluation)
    in_turn = {scope.evaluation.emissions[i].radio for i in declared.rows.get("taking-turns", ())}
    for radio, antenna in fitted:
        all_on = radio.name not in declared.one_row_at_a_time | in_turn
        found = [antenna_result(scope.case, r.rule, radio, antenna, all_on=all_on) for r in batch]
        if any(each.fraction is not None for each in found):
            pairs = ((scope.numbers.ratio(e.fraction), needed_cm(e.min_distance_cm)) for e in found)
            rows.append(Row([radio.name, antenna.name, *(cell for pair in pairs for cell in pair)]))
    kinds = ("Worst Ratio", "Distance (cm)")
    header = [f"{scope.heading(result)} {kind}" for result in batch for kind in kinds]
    caption = wording.EACH_ANTENNA_CAPTION
    return Table(["Radio", "Antenna", *header], rows, 2, caption)
