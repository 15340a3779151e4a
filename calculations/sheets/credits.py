"""Losses and duty cycles. Each lowers exposure, so it must not be taken twice or by mistake."""

import re

from ..engine import bounds, units
from . import self_check
from .asking import Asker, Spot, key_for
from .frequencies import span_of
from .headings import CONDUCTED
from .tables import Column, SheetTable, bare_number


def doubt_credits(table: SheetTable, asker: Asker) -> None:
    for doubt in (_duty, _duty_twice, _hidden, _loss, _duty_correction):
        doubt(table, asker)


def _duty(table: SheetTable, asker: Asker) -> None:
    for column in table.open_to_doubt("duty"):
        bare = [
            (n, t)
            for n, t in zip(table.lines, table.texts(column), strict=True)
            if re.fullmatch(r"[\d.,]+", t)
        ]
        values = {bare_number(text) or 0 for _, text in bare}
        # Below 1 GHz, Europe's rules do ask for 0.1 % or 1 %.
        is_usual = values <= {0.1, 1} and all(
            (span_of(table, n) or (0, 0))[1] < 1000 for n, _ in bare
        )
        if column.unit == "%" and values and max(values) <= 1 and not is_usual:
            text = f"Is “{bare[0][1]}” a fraction, or a percentage as the heading says?"
            choices = {"fraction": "A fraction: 1 is 100 %.", "percent": "A percentage: 1 is 1 %."}
            with table.on_trial():
                table.recast(column, "duty", "fraction")
                printed = "fraction" if self_check.reproduces(table, auditing=True) else "percent"
            key, spot = key_for("duty", column.heading), Spot(table, column, bare[0][0])
            if asker.choose(key, spot, text, choices, as_printed=printed) == "fraction":
                table.recast(column, "duty", "fraction")
        elif column.unit == "fraction":
            asker.note(f"“{column.heading}” is read as a fraction: 1 is 100 %.")


def _duty_twice(table: SheetTable, asker: Asker) -> None:
    powers = table.having(*CONDUCTED[:-1], "eirp", "erp")
    is_average = bool(powers) and all(
        c.says(r"\bav(erage|g)?\b") and not c.says("burst") for c in powers
    )
    for column in table.open_to_doubt("duty"):
        is_below_full = min(table.values(column), default=100) < (
            1 if column.unit == "fraction" else 90
        )
        if is_below_full and (
            is_average
            or table.notes_say(r"duty.*(includ|averag|already)|(includ|averag|already).*duty")
        ):
            if powers and not self_check.reproduces(table, auditing=asker.auditing):
                text = "Is the power averaged over this duty cycle already?"
                choices = {
                    "included": "Yes: do not apply it again.",
                    "apply": "No: it is the power while on.",
                }
                key, printed = (
                    key_for("averaged", column.heading),
                    self_check.choice_that_fits(table, column, {"included": ""}),
                )
                if (
                    asker.choose(
                        key, Spot(table, column), text, choices, as_printed=printed or "apply"
                    )
                    == "included"
                ):
                    table.recast(column, "")


def _hidden(table: SheetTable, asker: Asker) -> None:
    for column in table.open_to_doubt("duty", "loss", "distance"):
        if any(line.at(column.position).is_hidden for line in table.lines):
            choices = {"leave-out": "No, leave it out.", "read": "Yes, read it."}
            if column.role == "distance" and min(table.values(column), default=0) < units.MOBILE_CM:
                choices = dict(reversed(choices.items()))
            key, text = key_for("hidden", column.heading), "This column is hidden. Does it count?"
            if asker.choose(key, Spot(table, column), text, choices, as_printed="read") != "read":
                table.recast(column, "")


def _is_doubtful(table: SheetTable, column: Column) -> bool:
    """Unless it is plainly the product's own cable, or the printed results take it off."""
    if min(table.values(column), default=0) < 0 or column.says(r"test|measur|offset|attenuat|path"):
        return True
    is_measured = all(each.role == "measured" for each in table.having(*CONDUCTED))
    is_plain = not (is_measured or table.notes_say(r"\bloss")) or column.says("feed|antenna")
    return any(table.values(column)) and not is_plain and not self_check.reproduces(table)


def _loss(table: SheetTable, asker: Asker) -> None:
    powers = table.having(*CONDUCTED)
    is_read_off = all(each.says(r"reading|meter|analy[sz]er") for each in powers)
    attenuators = [c for c in table.open_to_doubt("") if is_read_off and c.says("attenuat")]
    for column in (*table.open_to_doubt("loss"), *attenuators) if powers else ():
        if column.says("path") and min(table.values(column), default=0) > bounds.TOLERANCE_DB[1]:
            table.recast(column, "")  # through the air
            continue
        if not (is_read_off or _is_doubtful(table, column)):
            continue
        is_negative = min(table.values(column), default=0) < 0
        choices = {
            "add": "A test cable's: add it to the power that was read off.",
            "ignore": "It is allowed for already: leave it out.",
            "subtract": "The product's own cable: subtract it.",
        }
        if is_negative and not is_read_off:
            del choices["add"]
        text = "Whose loss is this?" + " It is written as a negative number." * is_negative
        for line in table.lines:
            cell = line.at(column.position)
            if bare_number(cell.text):
                table.write(line, column, cell.text.lstrip("-−– "), is_number=cell.is_number)
        roles = {"add": "addition", "ignore": "", "subtract": "loss"}
        printed = self_check.choice_that_fits(
            table, column, {each: roles[each] for each in choices}
        )
        key, spot = key_for("loss", column.heading), Spot(table, column)
        table.recast(
            column, roles[asker.choose(key, spot, text, choices, as_printed=printed)], "dB"
        )


def _duty_correction(table: SheetTable, asker: Asker) -> None:
    for column in table.open_to_doubt("duty_correction"):
        if max(table.values(column), default=0) > 0 and not table.having("tune_up", "max_tune_up"):
            text = "This looks like a correction in dB. Does the power include it?"
            choices = {"add": "No, add it to the power.", "included": "Yes, it does."}
            printed = self_check.choice_that_fits(
                table, column, {"add": "addition", "included": ""}
            )
            key, spot = key_for("correction", column.heading), Spot(table, column)
            is_added = asker.choose(key, spot, text, choices, as_printed=printed) == "add"
            table.recast(column, "addition" if is_added else "", "dB")
