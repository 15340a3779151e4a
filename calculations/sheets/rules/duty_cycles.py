"""A duty cycle lowers exposure, so it must not be taken twice, or in the wrong unit."""

import re

from ..asking import Spot, key_for
from ..band_names import span_of
from ..edits import Recast
from ..roles import CONDUCTED, TUNE_UPS, ColumnRole
from .proposals import Ask, Change, Choice, Note, Proposals, choice_that_fits
from .rule import Example, TableContext, rule

_INCLUDED = r"duty.*(includ|averag|already)|(includ|averag|already).*duty"


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)|Duty Cycle", "2412|20|0|0.5", dbm=[16.99]))
def duty_without_a_unit(context: TableContext) -> Proposals:
    table = context.table
    for column in table.open_to_doubt(ColumnRole.DUTY):
        bare = [text for text in table.texts(column) if re.fullmatch(r"\d*[.,]?\d+", text)]
        highest = max((float(text.replace(",", ".")) for text in bare), default=0)
        correction = Change(
            "It is a correction in dB.", Recast(column, ColumnRole.DUTY_CORRECTION, "dB")
        )
        if column.unit == "dB" and highest > 0:
            yield correction
        elif not column.unit and bare and highest <= 1:
            reason = "As a fraction it gives more exposure than as a percentage."
            yield Change(reason, Recast(column, ColumnRole.DUTY, "fraction"))
        elif not column.unit and bare and column.says("factor") and highest < 20:
            yield correction


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)|Duty (%)", "2412|20|0|1", dbm=[20], asks="duty-duty"))
def fraction_under_percent(context: TableContext) -> Proposals:
    table = context.table
    for column in table.open_to_doubt(ColumnRole.DUTY):
        if column.unit == "fraction":
            yield Note(f"“{column.heading}” is read as a fraction: 1 is 100 %.")
        lines = [line for line in table.lines if re.fullmatch(r"[\d.,]+", column.text(line))]
        values = {column.number(line) or 0 for line in lines}
        if column.unit != "%" or not values or max(values) > 1:
            continue
        # Below 1 GHz, Europe's rules do ask for 0.1 % or 1 %.
        if values <= {0.1, 1} and all((span_of(table, n) or (0, 0))[1] < 1000 for n in lines):
            continue
        choices = {
            "fraction": Choice(
                "A fraction: 1 is 100 %.", Recast(column, ColumnRole.DUTY, "fraction")
            ),
            "percent": Choice("A percentage: 1 is 1 %."),
        }
        yield Ask(
            key_for("duty", column.heading),
            Spot(table, column, lines[0]),
            f"Is “{column.text(lines[0])}” a fraction, or a percentage as the heading says?",
            choices,
            as_printed=choice_that_fits(table, choices) or "percent",
        )


@rule(
    Example(
        "f (MHz)|Average Power (dBm)|Gain (dBi)|Duty (%)",
        "2412|20|0|10",
        dbm=[20],
        asks="averaged-duty",
    )
)
def duty_taken_twice(context: TableContext) -> Proposals:
    table = context.table
    powers = table.having(*CONDUCTED[:-1], ColumnRole.EIRP, ColumnRole.ERP)
    is_average = all(c.says(r"\bav(erage|g)?\b") and not c.says("burst") for c in powers)
    for column in table.open_to_doubt(ColumnRole.DUTY) if powers else ():
        nearly_full = 1 if column.unit == "fraction" else 90
        if min(table.values(column), default=100) >= nearly_full:
            continue
        if (is_average or table.notes_say(_INCLUDED)) and not context.confirms(table):
            choices = {
                "included": Choice("Yes: do not apply it again.", Recast(column, ColumnRole.NONE)),
                "apply": Choice("No: it is the power while on."),
            }
            yield Ask(
                key_for("averaged", column.heading),
                Spot(table, column),
                "Is the power averaged over this duty cycle already?",
                choices,
                as_printed=choice_that_fits(table, choices) or "apply",
            )


@rule(
    Example(
        "f (MHz)|P (dBm)|Gain (dBi)|Duty Correction (dB)",
        "2412|20|0|2",
        dbm=[22],
        asks="correction-duty-correction-db",
    )
)
def duty_correction(context: TableContext) -> Proposals:
    table = context.table
    for column in table.open_to_doubt(ColumnRole.DUTY_CORRECTION):
        if max(table.values(column), default=0) > 0 and not table.having(*TUNE_UPS):
            choices = {
                "add": Choice(
                    "No, add it to the power.", Recast(column, ColumnRole.ADDITION, "dB")
                ),
                "included": Choice("Yes, it does.", Recast(column, ColumnRole.NONE)),
            }
            yield Ask(
                key_for("correction", column.heading),
                Spot(table, column),
                "This looks like a correction in dB. Does the power include it?",
                choices,
                as_printed=choice_that_fits(table, choices),
            )
