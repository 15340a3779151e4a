"""These rules give cells as their author meant them, with no footnotes and no "as above"."""

import re
from contextlib import suppress

from ...engine import units
from ...parsing import quantities
from ...parsing.numbers import NUMBER, Unreadable, normal
from ..edits import AddColumn, Edit, NameChain, Recast, Write
from ..headings import units_in
from ..roles import CONDUCTED, GAINS, POWER_ROLES, ColumnRole
from ..tables import Column, bare_number
from ..values import MOST_TOLERANCE_DB, holds_value, is_ditto, without_footnote
from .promise import LOSS_WORDS
from .proposals import Change, Proposals
from .rule import Example, TableContext, rule
from .withdrawn import CREDITS, is_struck

_IN_TWO_UNITS = re.compile(rf"({NUMBER}) ?[(/] ?({NUMBER})\)?")
_AT_MOST = re.compile(
    r"(?i)^(<=?|[≤≦⩽＜]|max(imum)?\b\.?:?|up to|less than|below|under|at most|not? more than) ?"
    r"| ?\(?\bmax(imum)?\.?\)?$| or less$"
)
_AT_LEAST = re.compile(r"(?i)^(min(imum)?\b\.?:?|at least) ?| ?\(?\bmin(imum)?\.?\)?$")
_WORSE_IF_HIGHER = (
    ColumnRole.OTHER_POWER,
    ColumnRole.ARRAY_GAIN,
    ColumnRole.TOLERANCE,
    ColumnRole.DUTY,
)
_PAIR = re.compile(rf"({NUMBER}) ?([/+]) ?({NUMBER})")


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)", "2412|20|3", "2437|19|ditto", dbm=[23, 22]))
def ditto_marks(context: TableContext) -> Proposals:
    table = context.table
    for above, line in zip(table.lines, table.lines[1:], strict=False):
        for column in (each for each in table.columns if is_ditto(each.text(line))):
            cell = above.at(column.position)
            is_credit = column.role in (*CREDITS, ColumnRole.DISTANCE)
            if is_credit and (is_struck(above, column) or is_struck(line, column)):
                yield Change("A ditto mark repeats no struck credit.", Write(line, column, ""))
                continue
            edit = Write(line, column, cell.text, cell.is_number)
            yield Change("A ditto mark repeats the cell above it.", edit)


@rule(Example("f (MHz)|P (dBm)|Tolerance (%)|Gain (dBi)", "2412|20|100|0", dbm=[23.01]))
def tolerance_in_percent(context: TableContext) -> Proposals:
    table = context.table
    for column in table.having(ColumnRole.TOLERANCE):
        edits: list[Edit] = []
        for line in table.lines:
            text = column.text(line)
            if "%" in f"{column.heading} {text}" and "db" not in text.lower():
                upper = re.sub(r"^[-−][\d.,]+ ?%? ?/ ?|/.*", "", text)
                in_db = re.sub(r"^\D*([\d.,]+) ?%?", _percent_in_db, upper)
                edits.append(Write(line, column, in_db, is_number=True))
        if column.says("%") and not column.is_chosen:
            edits.append(Recast(column, ColumnRole.TOLERANCE, "dB"))
        yield Change("A tolerance in percent is turned into dB.", *edits)


def _percent_in_db(match: re.Match[str]) -> str:
    return f"±{units.to_db(1 + (bare_number(match[1]) or 0) / 100):.4f} dB"


@rule(Example("f (MHz)|Power|Gain (dBi)", "2412|20 dBm EIRP|(3)", dbm=[20]))
def gain_in_brackets(context: TableContext) -> Proposals:
    table = context.table
    for column in table.having(ColumnRole.GAIN):
        for line in table.lines:
            powers = (each.text(line) for each in table.having(*POWER_ROLES))
            is_bracketed = re.fullmatch(rf"\({NUMBER}\)", column.text(line)[:40])
            if is_bracketed and any(re.search(r"EI?RP", text) for text in powers):
                reason = "Beside a radiated power, a gain in brackets is part of that power."
                yield Change(reason, Write(line, column, column.text(line)[1:-1]))


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)", "2412|20 (1)|3", dbm=[23]))
def plain_numbers(context: TableContext) -> Proposals:
    table = context.table
    for column in (each for each in table.columns if each.role.units or not each.role):
        for line in table.lines:
            cell = line.at(column.position)
            is_typed = cell.text and not cell.is_number and not cell.text.startswith("#")
            if is_typed and (text := _plain(cell.text, column)) != cell.text:
                reason = "Its numbers are read without the marks and words around them."
                yield Change(reason, Write(line, column, text))


def _plain(text: str, column: Column) -> str:
    text = without_footnote(text) or text
    if column.role is ColumnRole.TOLERANCE or (column.role.is_power and "+" in text):
        # "-3/+2" is "+2/-3".
        text = re.sub(r"[-−–] ?([\d.,]+) ?(?:dB)? ?[/~,] ?\+ ?([\d.,]+)", r"+\2/-\1", text)
        text = re.sub(r"(\+ ?[\d.,]+) ?(?:dB)?(?:, | ?~ ?| )[-−–]", r"\1/-", text)
    if column.role.is_power:
        text = re.sub(r"[±+] ?([\d.,]+) ?%$", _percent_in_db, text)
        text = re.sub(r"(?i)^[\d.,]+ ?\(max\.?:? ?([\d.,]+)\)$", r"\1", text)
    if column.role is ColumnRole.DISTANCE and (column.unit == "mm" or "mm" in text):
        # The rules evaluate all closer use at 5 mm.
        text = re.sub(r"^(<=?|[≤≦＜]) ?(?=5\b)", "", text)
    if column.role in (*POWER_ROLES, *GAINS) and not column.unit:
        two, named = _IN_TWO_UNITS.fullmatch(normal(text[:40])), units_in(column.heading)
        if two and len(named) > 1:
            return _higher(f"{two[1]} {named[-2]}", f"{two[2]} {named[-1]}", column) or text
    # In "3 dBi (2)", the second number is the same gain as a factor, and no footnote.
    is_gain_twice = column.role in GAINS and "db" in text.lower()
    if column.unit and column.role is not ColumnRole.FREQUENCY and not is_gain_twice:
        return re.sub(r"(?<=[\dmi]) ?[(\[]\d[)\]]$", "", text)
    return text


def _higher(first: str, second: str, column: Column) -> str:
    """Choose one of the two values under a heading like "dBm (mW)": in dB, unless it is lower."""
    levels = {}
    for text in (first, second):
        with suppress(Unreadable):
            is_gain = column.role in GAINS
            level = quantities.gain_dbi(text, "") if is_gain else quantities.power(text, "").dbm
            levels[text] = level + 0.1 if "dB" in text else level
    return max(levels, key=levels.__getitem__) if len(levels) == 2 else ""


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)", "2412|20+20|0", dbm=[26.02], asks="chains-p-dbm"))
def two_values_in_a_cell(context: TableContext) -> Proposals:
    """Two powers or gains in one cell, as in "18/18" or "18+18", get a column each."""
    table = context.table
    for column in (each for each in table.open_to_doubt(*CONDUCTED, ColumnRole.GAIN) if each.unit):
        is_gain = column.role is ColumnRole.GAIN
        edits: list[Edit] = []
        seconds = {}
        for line in table.lines:
            if not (two := _PAIR.fullmatch(column.text(line)[:80])):
                continue
            is_tolerance = (bare_number(two[3]) or 0) <= MOST_TOLERANCE_DB
            if two[2] == "/" or not (is_gain or is_tolerance):
                edits.append(Write(line, column, two[1]))
                seconds[line.number] = line.at(column.position)._replace(text=two[3])
        second = column
        if seconds and is_gain:
            edits += [Recast(column, ColumnRole.CHAIN_GAIN), NameChain(column, "#0")]
            second = column._replace(role=ColumnRole.CHAIN_GAIN, chain="#1")
        yield Change(
            "Two values in one cell get a column each.", *edits, AddColumn(second, seconds)
        )


@rule(
    Example(
        "Mode|f (MHz)|P (dBm)|Gain (dBi)",
        "WLAN\n2.4 GHz|2412|20|3",
        modes=["WLAN 2.4 GHz"],
        is_report=True,
    )
)
def wrapped_labels(context: TableContext) -> Proposals:
    table = context.table
    for column in table.columns if table.is_document else ():
        for line in table.lines if column.role and not column.role.units else ():
            if "\n" in (text := column.text(line)):
                edit = Write(line, column, " ".join(text.split()))
                yield Change("Its wrapped lines are joined.", edit)


@rule(Example("f (MHz)|P (dBm)|Gain (dBi)", "2412|< 8|max. 1.5", dbm=[9.5]))
def bounds_as_values(context: TableContext) -> Proposals:
    """A bound is taken as the value where it is the worst case, as "at most 10 dBm" is."""
    table = context.table
    at_most = table.having(*POWER_ROLES, *GAINS, *_WORSE_IF_HIGHER)
    at_most += [c for c in table.unknown() if c.unit in ("", "dB") and not c.says(LOSS_WORDS)]
    at_least = table.having(ColumnRole.DISTANCE, ColumnRole.LOSS)
    for columns, bound in ((at_most, _AT_MOST), (at_least, _AT_LEAST)):
        for column in columns:
            for line in table.lines:
                text = column.text(line)
                plain = bound.sub("", text[:40])
                if len(text) <= 40 and plain != text and holds_value(plain):
                    reason = f"In “{column.heading}”, a bound is taken as the value."
                    yield Change(reason, Write(line, column, plain), is_noted=True)
