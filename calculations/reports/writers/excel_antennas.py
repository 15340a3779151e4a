"""Write the workbook's sheet of antennas, and the formula that finds each row's worst."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine import Case, Evaluation
from ...engine.case import GAIN_REACH
from ...sheets.workbook import ANTENNAS_SHEET
from .excel_formulas import Content, Formula

_OUT_OF_RANGE_DB = 1000  # taken off a gain that is for other frequencies; older Excel has no MAXIFS


class Worst(NamedTuple):
    net_gain: Formula
    counted_loss_db: float  # how much of the row's exported cable loss is an antenna's


def lines(case: Case) -> Iterator[Sequence[Content]]:
    yield (
        "Radio",
        "Antenna",
        "Low Frequency (MHz)",
        "High Frequency (MHz)",
        "Gain (dBi)",
        "Cable Loss (dB)",
        "Net Gain (dBi)",
    )
    gains = ((r, a, gain) for r in case.radios for a in r.antennas for gain in a.gains)
    for line, (radio, antenna, gain) in enumerate(gains, 2):
        loss_db = antenna.cable_loss_db
        net = Formula(f"=E{line}-F{line}", gain.gain_dbi - loss_db)
        yield radio.name, antenna.name, *gain.span_mhz, gain.gain_dbi, loss_db, net


def worst_of_each_row(evaluation: Evaluation) -> Iterator[Worst | None]:
    emissions, first = iter(evaluation.emissions), 2
    for radio in evaluation.case.radios:
        last = first + sum(len(antenna.gains) for antenna in radio.antennas) - 1
        lows, highs, nets = (f"{ANTENNAS_SHEET}!{column}{first}:{column}{last}" for column in "CDG")
        for row, emission in zip(radio.configurations, emissions, strict=False):
            low, high = row.range_mhz
            gains = ((each.gain_dbi(low, high), each.cable_loss_db) for each in radio.antennas)
            found = [gain - loss for gain, loss in gains if gain is not None]
            if not found or row.radiated or emission.eirp_mw is None:
                yield None
                continue
            reach = f"{GAIN_REACH}*({lows}={highs})"
            outside = f"({lows}*(1-{reach})>{high!r})+({highs}*(1+{reach})<{low!r})"
            formula = f"=SUMPRODUCT(MAX({nets}-{_OUT_OF_RANGE_DB}*({outside})))"
            counted_db = emission.configuration.cable_loss_db - row.cable_loss_db
            yield Worst(Formula(formula, max(found)), counted_db)
        first = last + 1
