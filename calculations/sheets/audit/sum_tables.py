"""Checks sums in tables: a row or column of totals, and tables that list the terms again."""

import math
from collections.abc import Iterator
from itertools import chain, product

from ...engine import Verdict
from ..cells import RowCells
from ..grid import Place
from ..printed import Printed, exponent_of, in_unit, printed_value
from ..roles import ColumnRole
from ..tables import Column, SheetTable, bare_number
from .figures import figure
from .result import Mark, Unchecked
from .sum_sentences import check_sentences
from .sums import SUMMED, Sums
from .terms import Term, total_of

_MOST_WAYS = 4000


def check_table_sums(sums: Sums, table: SheetTable, *, has_rows: bool) -> None:
    mark = table.mark()
    lines = [RowCells(table, line, mark, as_printed=True) for line in table.lines]
    for column in table.having(
        ColumnRole.EVALUATED
    ):  # a measurement cannot be recomputed, but is a term
        for ratio in table.values(column):
            sums.add_known_ratio(Term.exactly(ratio))
    if not has_rows:
        for cells in lines:
            _line_of_terms(sums, cells)
    for column in table.having(ColumnRole.TOTAL):
        _column_of_totals(sums, table, column, lines)
    for line in table.totals:
        cells = RowCells(table, line, mark, as_printed=True)
        # By place, so that a merged cell counts once.
        stated = {
            line.at(p.column.position).place: p for p in _printed(cells, *SUMMED, ColumnRole.TOTAL)
        }
        for printed in stated.values():
            column = printed.column
            terms = (
                column
                if column.role is not ColumnRole.TOTAL
                else next(iter(table.having(ColumnRole.RATIO)), column)
            )
            _total_of_lines(sums, cells.place(column), printed, terms, lines)
        if not stated:
            check_sentences(sums, [line])


def _printed(cells: RowCells, *roles: ColumnRole) -> list[Printed]:
    return [p for column in cells.table.having(*roles) if (p := printed_value(cells, column))]


def _total_of_lines(
    sums: Sums, place: Place, printed: Printed, column: Column, lines: list[RowCells]
) -> None:
    radios = {(c.row.cells.table, c.row.cells.line.number): sums.radio_of(c) for c in sums.checks}
    by_radio: dict[object, list[Term]] = {}
    for cells in lines:
        if found := printed_value(cells, column):
            radio = radios.get((cells.table, cells.line.number), cells.line.number)
            by_radio.setdefault(radio, []).append(Term.of(found))
    if not by_radio:
        return
    ways = [list(chain(*by_radio.values()))]
    # A table of terms alone is meant to be added up whole; a table of all the rows need not be.
    if lines[0].table in {check.row.cells.table for check in sums.checks}:
        ways += _selections(list(by_radio.values()))
    totals = [total_of(each, exponent_of(column.role)) for each in ways]
    worst = [max(each) for each in by_radio.values()]
    sums.check_total(place, column.heading, printed, worst, totals, column.role)


def _selections(radios: list[list[Term]]) -> Iterator[list[Term]]:
    """Choose a row each of two or more radios, or any two rows if there is one radio."""
    choices: list[list[Term | None]] = [[None, *each] for each in radios]
    if math.prod(map(len, choices)) <= _MOST_WAYS:
        yield from (own for way in product(*choices) if len(own := list(filter(None, way))) > 1)
    if len(radios) == 1:
        yield from ([a, b] for i, a in enumerate(radios[0][:60]) for b in radios[0][:i])


def _column_of_totals(sums: Sums, table: SheetTable, column: Column, lines: list[RowCells]) -> None:
    """Check a column in which each line, or each merged cell, adds up its own terms."""
    sharing: dict[Place, list[RowCells]] = {}
    for cells in lines:
        cell = cells.line.at(column.position)
        last = next(reversed(sharing), None)
        sharing.setdefault(cell.at if cell.text or not last else last, []).append(cells)
    ratios = [c for c in table.having(ColumnRole.RATIO) if c.caption == column.caption]
    is_repeated = len({cells.text(column) for cells in lines}) == 1
    for place, own in sharing.items():
        if not (printed := printed_value(own[0], column)):
            continue
        across = [Term.of(p) for c in ratios if (p := printed_value(own[0], c))]
        if len(across) > 1 and len(own) == 1:
            sums.check_total(place, column.heading, printed, across)
        elif len(ratios) == 1 and len(summed := lines if is_repeated else own) > 1:
            _total_of_lines(sums, place, printed, ratios[0], summed)
        else:
            sums.is_summed = True
            reason = "its terms are not printed beside it"
            sums.log.unchecked.append(Unchecked(str(place), own[0].text(column), reason))


def _line_of_terms(sums: Sums, cells: RowCells) -> None:
    """Check a line with no power: its ratio against its figures, and those against rows."""
    table = cells.table
    shown = _printed(
        cells, *SUMMED, ColumnRole.LIMIT, ColumnRole.E_LIMIT, ColumnRole.H_FIELD, ColumnRole.H_LIMIT
    )
    has_ratio = any(each.column.role is ColumnRole.RATIO for each in shown)
    if not (has_ratio or table.totals or table.having(ColumnRole.TOTAL)):
        return  # a table of limits
    for printed in shown:
        if printed.column.role is ColumnRole.RATIO and (
            quotients := list(_quotients(cells, shown))
        ):
            _own_ratio(sums, cells, printed, quotients)
        elif printed.column.role in SUMMED:
            _repeated_result(sums, cells, printed)


def _own_ratio(
    sums: Sums, cells: RowCells, printed: Printed, quotients: list[tuple[Term, str]]
) -> None:
    own = Term.of(printed)
    right, working = next((each for each in quotients if own.meets(each[0])), quotients[0])
    mark = Mark.of(cells, printed, right.value, working, "" if own.meets(right) else "unexplained")
    said, verdict = (Verdict.of_ratio(each.value) for each in (own, right))
    sums.log.marks.append(mark._replace(said=said, verdict=verdict))
    sums.add_known_ratio(own)


def _repeated_result(sums: Sums, cells: RowCells, printed: Printed) -> None:
    table, role, label = cells.table, printed.column.role, cells.table.label(cells.line)
    if sums.is_known(Term.of(printed), role):
        mark = Mark.of(cells, printed, printed.value, "It repeats a result that was checked above")
        sums.log.marks.append(mark._replace(computed=printed.shown))
    elif len(table.having(role)) == 1 and (results := sums.results_labelled(label, role)):
        working = f"The row “{label[:60]}” gives {figure(in_unit(max(results), printed.unit))}"
        sums.log.marks.append(Mark.of(cells, printed, max(results), working, "wrong-term"))
    elif not table.having(ColumnRole.H_FIELD):
        sums.log.skip(cells, printed.column, "no row gives it")


def _quotients(cells: RowCells, shown: list[Printed]) -> Iterator[tuple[Term, str]]:
    """Give the line's quantity over its limit.

    Of E and H the greater counts. It is squared, except for nerve stimulation.
    """
    roles = {each.column.role for each in shown}
    by_role = {role: [each for each in shown if each.column.role == role] for role in roles}
    found = []
    for top, bottom in (
        (ColumnRole.DENSITY, ColumnRole.LIMIT),
        (ColumnRole.E_FIELD, ColumnRole.E_LIMIT),
        (ColumnRole.H_FIELD, ColumnRole.H_LIMIT),
    ):
        if (
            len(by_role.get(top, ()))
            == len(by_role.get(bottom, ()))
            == len(by_role[ColumnRole.RATIO])
            == 1
        ):
            value, limit = by_role[top][0], by_role[bottom][0]
            if limit.value > 0:
                found.append(
                    (Term.of(value).over(Term.of(limit)), top, f"{value.shown:g} / {limit.shown:g}")
                )
    if not found:
        return
    term, role, working = max(
        found, key=lambda each: each[0].value if each[1] != ColumnRole.DENSITY else math.inf
    )
    duties = [
        n / 100
        for c in cells.table.having(ColumnRole.DUTY)
        if (n := bare_number(cells.text(c))) and c.unit == "%"
    ]
    if role is not ColumnRole.DENSITY:
        for duty in (*duties, 1):
            squared = f"({working})²" if duty == 1 else f"({working})² × {duty:g}"
            yield Term(*(each * duty for each in term.to_the(2))), squared
    yield term, working
