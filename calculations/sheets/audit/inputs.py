"""Checks a row's inputs against each other, such as dBm against mW, or tune-up against measured."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from ...engine import bands, rounding, units
from ...engine.power import power_of
from ...parsing import quantities
from ...parsing.numbers import Unreadable
from ..band_names import presets_in
from ..printed import Printed, in_unit, printed_value, result_columns
from ..roles import CONDUCTED, GAINS, RADIATED, TUNE_UPS, ColumnRole
from ..rows import SheetRow
from ..tables import Column, SheetTable
from ..twins import share_of_twins
from .figures import figure
from .result import CUT_OFF, Log, Mark, Query

_ROOM_DB = 0.005
_ABOVE_DB = 0.05


def _name(column: Column) -> str:
    return re.sub(r"\W+|\b(dbm|dbi|mw|w|numeric|in)\b", "", column.words)


def _twins(table: SheetTable, rows: Sequence[SheetRow]) -> Iterator[tuple[Column, Column]]:
    """Pair each linear column with the one in decibels that it repeats."""
    own = [
        c for c in table.having(*CONDUCTED, *RADIATED, *GAINS, ColumnRole.HIGHER_EIRP) if c.place
    ]
    for linear in (each for each in own if each.unit in ("mW", "W", "numeric")):
        scale = float(quantities.LINEAR_POWER_UNITS.get(linear.unit, 1))
        others = (
            c
            for c in own
            if c.unit in ("dBm", "dBi") and (c.role, c.chain) == (linear.role, linear.chain)
        )
        scores = {
            c: (share_of_twins(table, c, linear, scale) > 0.5, _name(c) == _name(linear))
            for c in others
        }
        best = max(scores, key=scores.__getitem__, default=None)
        twin = best if best and any(scores[best]) else None
        if linear.role in CONDUCTED:
            twin = _tune_up_twin(rows, own, linear, twin) or twin
        if twin:
            yield twin, linear


def _tune_up_twin(
    rows: Sequence[SheetRow], columns: Sequence[Column], linear: Column, twin: Column | None
) -> Column | None:
    """Find a tune-up column that the milliwatts repeat more often than they do `twin`.

    Beside "8±1" they are often those of 9 dBm, whatever their heading says.
    """
    fitting = {
        column: _rows_that_fit(rows, column, linear)
        for column in columns
        if column.role in TUNE_UPS and column.unit == "dBm" and column.chain == linear.chain
    }
    best = max(fitting, key=fitting.__getitem__, default=None)
    if best is None or fitting[best] < len(rows) / 2:
        return None
    return best if twin is None or fitting[best] > _rows_that_fit(rows, twin, linear) else None


def _rows_that_fit(rows: Sequence[SheetRow], decibels: Column, linear: Column) -> int:
    return sum(
        not mark.is_mistake
        for row in rows
        if (printed := printed_value(row.cells, linear))
        for mark in _conversion(row, decibels, linear, printed)
    )


def check_inputs(table: SheetTable, rows: Sequence[SheetRow], log: Log) -> None:
    twins = list(_twins(table, rows))
    for row in rows:
        results = result_columns(row)
        for decibels, linear in twins:
            as_power = linear._replace(unit="mW") if linear.unit == "numeric" else linear
            if linear not in results and (printed := printed_value(row.cells, as_power)):
                log.marks += _conversion(row, decibels, linear, printed)
        log.marks += _tune_up(row)
        log.queries += _band(row)


def _conversion(
    row: SheetRow, decibels: Column, linear: Column, printed: Printed
) -> Iterator[Mark]:
    cells, is_gain = row.cells, linear.unit == "numeric"
    text, mark = cells.text(decibels), cells.mark_of(decibels)
    try:
        level = (
            quantities.Power(quantities.gain_dbi(text, "dBi", mark), "dbm")
            if is_gain
            else quantities.power(text, "dBm", mark)
        )
    except Unreadable:
        return
    if abs(db := level.dbm) > 200:
        return
    more = [0.0] if is_gain else [level.tolerance_db or 0, 0, row.configuration.tolerance_db]
    room = units.from_db(cells.slack_db(decibels) + _ROOM_DB)
    fits = partial(printed.fits, room=room)
    values = [units.from_db(db + each) for each in more]
    guesses = {"unit-factor-10": [values[0] * 10.0**n for n in (1, -1, 2, -2, 3, -3)]}
    guesses |= {"gain-as-voltage-ratio": [units.from_db(db / 2)]} if is_gain else {}
    guesses["gain-dbi-as-numeric" if is_gain else "dbm-as-mw"] = [db]
    named = (
        cause for cause, found in guesses.items() if printed.digits > 1 and any(map(fits, found))
    )
    is_cut_off = any(fits(each, cut_off=True) for each in values)
    cause = "" if any(map(fits, values)) else CUT_OFF if is_cut_off else next(named, "unexplained")
    right = next((each for each in values if fits(each, cut_off=True)), values[0])
    working = (
        f"10^({figure(units.to_db(right))} {decibels.unit} / 10) = "
        f"{figure(right)}{'' if is_gain else ' mW'}"
    )
    place, unit = cells.place(linear), "" if is_gain else printed.unit
    computed = in_unit(right, printed.unit)
    found = Mark(place, linear.heading, printed.shown, computed, working, unit, cause)
    yield found._replace(decimals=printed.decimals)


def _tune_up(row: SheetRow) -> Iterator[Mark]:
    configuration, cells, power = row.configuration, row.cells, power_of(row.configuration)
    source = cells.used.get(configuration.power_key)
    if not source or row.power_role not in TUNE_UPS or configuration.chains:
        return
    column, top_dbm = source.column, power.stated_dbm + configuration.tolerance_db
    # A target may be exceeded within its tolerance, and a peak lies above an average maximum.
    is_maximum = (
        row.power_role is ColumnRole.MAX_TUNE_UP
        or configuration.tolerance_db
        or not column.says("target|nominal|rated")
    )
    alike = [
        c
        for c in cells.filled(ColumnRole.POWER, ColumnRole.MEASURED)
        if c.says("peak") <= column.says("peak")
    ]
    if (
        is_maximum
        and power.tune_up_dbm > top_dbm + _ABOVE_DB + source.slack_db
        and alike == cells.filled(ColumnRole.POWER, ColumnRole.MEASURED)
    ):
        working = (
            f"The tune-up power reaches {figure(top_dbm)} dBm, but {figure(power.tune_up_dbm)} "
            f"dBm was measured"
        )
        unit = "dBm" if source.value.unit == "dbm" else column.unit or "mW"
        printed, needed = (
            in_unit(units.from_db(dbm), unit)
            for dbm in (power.stated_dbm, power.tune_up_dbm - configuration.tolerance_db)
        )
        yield Mark(
            cells.place(column),
            column.heading,
            float(f"{printed:.10g}"),
            needed,
            working,
            unit,
            "tune-up-below-measured",
        )


def _band(row: SheetRow) -> Iterator[Query]:
    source, configuration = row.cells.used.get("frequency_mhz"), row.configuration
    label = row.cells.table.label(row.cells.line)
    # "Bluetooth" can also head a row for some other part of the same module.
    named = presets_in(label)
    if source and source.column.place and named and bands.named_by(label):
        if usual := bands.mismatch(label, *configuration.range_mhz):
            stated = rounding.span(*configuration.range_mhz)
            message = (
                f"“{label[:60]}” transmits at {rounding.span(*usual)} MHz, but the row says "
                f"{stated} MHz."
            )
            yield Query("band-mismatch", message, row.cells.place(source.column))
