"""Cells as their author meant them: without footnotes, and with "as above" written out."""

import re
from contextlib import suppress

from ..engine import units
from ..parsing import quantities
from ..parsing.numbers import NUMBER, Unreadable, normal
from .asking import Asker, Spot, key_for
from .frequencies import is_same_band
from .grid import EMPTY, Line
from .headings import CONDUCTED, GAINS, POWER_ROLES, ROLES, units_in
from .senses import MOST_TOLERANCE_DB
from .tables import Column, SheetTable, bare_number
from .values import holds_value, is_ditto, is_nothing, without_footnote

_TWO = re.compile(rf"({NUMBER}) ?[(/] ?({NUMBER})\)?")


def tidy_cells(table: SheetTable) -> None:
    _tidy_each(table)
    for column in table.open_to_doubt(*CONDUCTED, "gain"):
        _split_pairs(table, column)
    for column in table.open_to_doubt("tolerance"):
        if column.says("%"):
            table.recast(column, "tolerance", "dB")


def _split_pairs(table: SheetTable, column: Column) -> None:
    """Two powers or gains in one cell, as in "18/18" or "18+18", get a column each."""
    seconds, is_gain = {}, column.role == "gain"
    for line in table.lines if column.unit else ():
        cell = line.at(column.position)
        two = re.fullmatch(rf"({NUMBER}) ?([/+]) ?({NUMBER})", cell.text[:80])
        if two and (
            two[2] == "/" or (not is_gain and (bare_number(two[3]) or 0) > MOST_TOLERANCE_DB)
        ):
            table.write(line, column, two[1])
            seconds[line.number] = cell._replace(text=two[3])
    if seconds:
        second = column._replace(position=len(table.columns))
        if is_gain:
            table.columns[column.position] = column._replace(role="chain_gain", chain="#0")
            second = second._replace(role="chain_gain", chain="#1")
        table.columns.append(second)
        for line in table.lines:
            line.cells.append(seconds.get(line.number, EMPTY))


def _percent_in_db(match: re.Match[str]) -> str:
    return f"±{units.to_db(1 + (bare_number(match[1]) or 0) / 100):.4f} dB"


def _tidy_each(table: SheetTable) -> None:
    for column in table.columns:
        is_quantity = bool(ROLES[column.role].units) or not column.role
        for index, line in enumerate(table.lines):
            cell = line.cells[column.position]
            if index and is_ditto(cell.text):
                above = table.lines[index - 1].at(column.position)
                table.write(line, column, above.text, is_number=above.is_number)
            elif (
                column.role == "tolerance"
                and "%" in f"{column.heading} {cell.text}"
                and "db" not in cell.text.lower()
            ):
                upper = re.sub(r"^[-−][\d.,]+ ?%? ?/ ?|/.*", "", cell.text)
                table.write(
                    line,
                    column,
                    re.sub(r"^\D*([\d.,]+) ?%?", _percent_in_db, upper),
                    is_number=True,
                )
            elif column.role == "gain" and _is_part_of_the_power(table, line, cell.text):
                table.write(line, column, cell.text[1:-1])
            elif is_quantity and cell.text and not cell.is_number and cell.text[0] != "#":
                table.write(line, column, _tidied(cell.text, column))
            elif "\n" in cell.text and table.is_document:
                table.write(line, column, " ".join(cell.text.split()))


def _is_part_of_the_power(table: SheetTable, line: Line, gain: str) -> bool:
    """Beside a power that is marked as radiated, brackets say that the gain is not added."""
    powers = (line.at(column.position).text for column in table.having(*POWER_ROLES))
    is_bracketed = re.fullmatch(rf"\({NUMBER}\)", gain[:40])
    return bool(is_bracketed) and any(re.search(r"EI?RP", text) for text in powers)


def _tidied(text: str, column: Column) -> str:
    text = without_footnote(text) or text
    if column.role == "tolerance" or (column.role in POWER_ROLES and "+" in text):
        # "-3/+2" is "+2/-3".
        text = re.sub(r"[-−–] ?([\d.,]+) ?(?:dB)? ?[/~,] ?\+ ?([\d.,]+)", r"+\2/-\1", text)
        text = re.sub(r"(\+ ?[\d.,]+) ?(?:dB)?(?:, | ?~ ?| )[-−–]", r"\1/-", text)
    if column.role in POWER_ROLES:
        text = re.sub(r"[±+] ?([\d.,]+) ?%$", _percent_in_db, text)
        text = re.sub(r"(?i)^[\d.,]+ ?\(max\.?:? ?([\d.,]+)\)$", r"\1", text)
    if column.role == "distance" and (column.unit == "mm" or "mm" in text):
        text = re.sub(
            r"^(<=?|[≤≦＜]) ?(?=5\b)", "", text
        )  # the rules evaluate all closer use at 5 mm
    if column.role in (*POWER_ROLES, *GAINS) and (two := _TWO.fullmatch(normal(text[:40]))):
        if not column.unit and len(named := units_in(column.heading)) > 1:
            return _in_two_units(two[1], two[2], named, column) or text
    if column.unit and column.role != "frequency":
        return (
            re.sub(r"(?<=[\dmi]) ?[(\[]\d[)\]]$", "", text) if _is_footnote(text, column) else text
        )
    return text


def _is_footnote(text: str, column: Column) -> bool:
    """Not the same gain in the other unit, as in "3 dBi (2)"."""
    return not (column.role in GAINS and "db" in text.lower())


def _in_two_units(first: str, second: str, named: list[str], column: Column) -> str:
    """Under "dBm (mW)": the higher, if the two disagree."""
    levels = {}
    for text in (f"{first} {named[-2]}", f"{second} {named[-1]}"):
        with suppress(Unreadable):
            is_gain = column.role in GAINS
            level = quantities.gain_dbi(text, "") if is_gain else quantities.power(text, "").dbm
            levels[text] = level + 0.1 * ("dB" in text)
    return max(levels, key=levels.__getitem__) if len(levels) == 2 else ""


def leave_out_unused(table: SheetTable, asker: Asker) -> None:
    """Rows that are hidden, struck through, or say that their mode does not exist."""
    powers = table.having(*POWER_ROLES, "other_power")
    inputs = [*powers, *table.having("frequency", *GAINS)]
    kinds = {
        "hidden": [line for line in table.lines if line.is_hidden],
        "struck": [
            line for line in table.lines if any(_is_struck(line, column) for column in inputs)
        ],
    }
    for kind, lines in kinds.items():
        state = "hidden" if kind == "hidden" else "struck through"
        choices = {"read": "Yes, read such rows.", "leave-out": "No, they are withdrawn."}
        for line in lines:
            text = f"This row is {state}. Does it still count?"
            if asker.choose(f"{kind}-rows", Spot(table, line=line), text, choices) == "leave-out":
                table.leave_out([line], f"It is {state}")
    for line, column in ((line, column) for line in table.lines for column in table.columns):
        if (cell := line.at(column.position)).struck and not _is_struck(line, column):
            asker.note(
                f"{cell.at}: “{cell.struck[:40]}” is struck through; “{cell.text[:40]}” is read."
            )
    unused = [line for line in table.lines if _has_no_power(line, powers, table)]
    table.leave_out(unused, "It has no power")


def _is_struck(line: Line, column: Column) -> bool:
    cell = line.at(column.position)
    return bool(cell.struck) and without_footnote(cell.struck) == cell.text


def _has_no_power(line: Line, powers: list[Column], table: SheetTable) -> bool:
    """An empty cell may be an oversight; a dash or N/A was typed."""
    texts = [line.at(column.position).text for column in powers]
    results = (line.at(c.position).text for c in table.having("density", "e_field", "ratio"))
    return any(texts) and all(map(is_nothing, texts)) and not any(map(holds_value, results))


def fill_blanks(table: SheetTable, before: Line | None, asker: Asker) -> None:
    """A merged cell loses all but its first row in CSV. `before` ends a like table above."""
    # Labels and frequencies come first, since the other columns depend on them.
    order = ("band", "mode", "frequency", "radio", *GAINS, "tolerance", "distance", "loss")
    for role in (*order, "chain_count", "field_distance", "max_tune_up", "tune_up"):
        for column in table.open_to_doubt(role):
            above = before
            for line in table.lines:
                is_blank = not line.at(column.position).text
                source = above.at(column.position) if above else None
                if is_blank and above and source and not is_nothing(source.text):
                    if _is_as_above(table, column, line, above, asker):
                        table.write(line, column, source.text, is_number=source.is_number)
                        if ROLES[role].units:
                            asker.note(
                                f"Where “{column.heading}” is empty, the value above is used."
                            )
                above = line


def _is_as_above(table: SheetTable, column: Column, line: Line, above: Line, asker: Asker) -> bool:
    role, value = column.role, above.at(column.position).text
    siblings = [c for c in table.having(role) if c != column and line.at(c.position).text]
    if role in ("band", "mode", "frequency"):
        is_new_section = table.sections.get(line.number) != table.sections.get(above.number)
        return not (siblings or is_new_section) and is_same_band(table, line, above, role)
    if role in ("tolerance", "chain_count", "field_distance"):
        return is_same_band(table, line, above) or role != "chain_count"
    if (role in GAINS and any(line.at(c.position).text for c in table.having(*GAINS))) or (
        column.chain and role not in GAINS
    ):
        return False  # that chain or antenna is not used in this row
    is_same = is_same_band(table, line, above)
    if role in GAINS and not any(line.at(c.position).text for c in table.having(*CONDUCTED)):
        return False  # a radiated power needs none
    if (role in GAINS and is_same) or (role == "distance" and _is_close(value, column)):
        return True
    if role.endswith("tune_up") and is_same and _is_near_measured(table, line, value, column):
        return True
    if role == "loss":  # left empty it is 0 dB, which is the cautious reading
        return False
    choices = {"above": f"It is as above: “{value[:40]}”.", "empty": "It is really empty."}
    if role in ("radio", "distance"):
        choices = dict(reversed(choices.items()))
    text = "This cell is empty. Does that mean “as above”?"
    key = key_for("blank", column.heading)
    return (
        asker.choose(key, Spot(table, column, line), text, choices, as_printed="above") == "above"
    )


def _is_close(text: str, column: Column) -> bool:
    try:
        return quantities.distance_cm(text, column.unit or "cm") <= units.MOBILE_CM
    except Unreadable:
        return True  # it is refused by name in the row above


def _is_near_measured(table: SheetTable, line: Line, tune_up: str, column: Column) -> bool:
    others = [c for c in table.having("power", "measured") if c.unit == column.unit]
    found = [n for c in others if (n := bare_number(line.at(c.position).text)) is not None]
    if column.unit != "dBm" or not found:
        return bool(found)
    return (bare_number(tune_up) or 0) - max(found) < MOST_TOLERANCE_DB
