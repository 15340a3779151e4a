"""The antennas that each radio may be sold with, and what each of them gives."""

from collections.abc import Iterator

from ...engine import rounding
from ...engine.by_antenna import antenna_result
from ...engine.case import Antenna, Radio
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
        yield from (
            _results(scope, batch, fitted) for batch in in_batches([*scope.evaluation.rules])
        )


def _listing(fitted: Fitted) -> Table:
    rows = []
    for radio, antenna in fitted:
        # An antenna's gain where the radio does not transmit has no bearing on this report.
        used = [
            gain
            for gain in antenna.gains
            if any(
                gain.frequency_mhz[0] <= row.range_mhz[1]
                and row.range_mhz[0] <= gain.frequency_mhz[1]
                for row in radio.configurations
            )
        ]
        labels = [radio.name, antenna.name, antenna.type or NONE, antenna.model or NONE]
        for gain in used:
            figures = [rounding.span(*gain.frequency_mhz), decibels(gain.gain_dbi)]
            rows.append(Row([*labels, *figures, decibels(antenna.cable_loss_db)]))
            labels = [""] * len(labels)
    header = [
        "Radio",
        "Antenna",
        "Type",
        "Model",
        "Frequency (MHz)",
        "Gain (dBi)",
        "Cable Loss (dB)",
    ]
    note = wording.ALTERNATIVE_ANTENNAS
    return Table(header, rows, 4, notes=[note])


def _results(scope: Scope, batch: list[RuleResult], fitted: Fitted) -> Table:
    rows = []
    for radio, antenna in fitted:
        found = [antenna_result(scope.case, result.rule, radio, antenna) for result in batch]
        if any(each.fraction is not None for each in found):
            pairs = ((scope.numbers.ratio(e.fraction), needed_cm(e.min_distance_cm)) for e in found)
            rows.append(Row([radio.name, antenna.name, *(cell for pair in pairs for cell in pair)]))
    kinds = ("Worst Ratio", "Distance (cm)")
    header = [f"{scope.heading(result)} {kind}" for result in batch for kind in kinds]
    caption = wording.EACH_ANTENNA_CAPTION
    return Table(["Radio", "Antenna", *header], rows, 2, caption)
