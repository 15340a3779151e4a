"""Sums over several radios: in a row of totals, in a table of their own, or in a sentence."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import chain, product
from typing import NamedTuple

from ...engine import Verdict
from ...parsing.numbers import normal
from ..cells import RowCells, half_step
from ..grid import Line, Place
from ..printed import Printed, in_unit, printed_value
from ..radios import family_of, proposed_names
from ..tables import Column, SheetTable, bare_number
from .figures import figure
from .result import Log, Mark, Query, Unchecked
from .row_check import RowCheck

_MOST_WAYS = 4000
_ROOM = 1.002
_N = r"\d+(?:\.\d+)?(?:e-\d\d?)?"
_TERM = rf"\(? ?({_N}) ?%? ?(?:/ ?({_N}))? ?\)?(2|\^2)?"
_SUM = re.compile(
    rf"(?<![\w.])((?:\(? ?{_TERM} ?\+ ?){{1,15}}{_TERM}) ?\)? ?%? ?= ?({_N})(?![\d.]*\d"
    rf"| ?[+/]) ?(%)?"
)
_SUMMED = ("ratio", "density", "e_field")


class Term(NamedTuple):
    value: float
    low: float
    high: float  # allowing for digits that were cut off

    @classmethod
    def of(cls, printed: Printed) -> "Term":
        return cls(printed.value, max(printed.low, 0), printed.cut_off_below)

    @classmethod
    def written(cls, digits: str, scale: float = 1) -> "Term":
        value, half = half_step(digits, ".")
        half = 0 if half >= 0.5 else half
        return cls(value * scale, max(value - half, 0) * scale, (value + 2 * half) * scale)

    def over(self, other: "Term") -> "Term":
        return Term(
            *(
                a / b if b > 0 else math.inf
                for a, b in zip(self, (other.value, other.high, other.low), strict=True)
            )
        )

    def to_the(self, exponent: float) -> "Term":
        return Term(*(min(max(each, 0), 1e100) ** exponent for each in self))

    def meets(self, other: "Term") -> bool:
        return self.low <= other.high * _ROOM and other.low <= self.high * _ROOM


def total_of(terms: Sequence[Term], exponent: float = 1) -> Term:
    powers = [term.to_the(exponent) for term in terms]
    return Term(*(math.fsum(each) for each in zip(*powers, strict=True))).to_the(1 / exponent)


def _exactly(value: float) -> Term:
    return Term(value, value, value)


class Sums:
    def __init__(self, checks: Sequence[RowCheck], log: Log) -> None:
        self.checks, self.log, self.is_summed = checks, log, False
        rows = list({id(each.row): each.row for each in checks}.values())
        self.radio = dict(zip(map(id, rows), proposed_names(rows), strict=True))
        self.known: dict[str, list[tuple[Term, RowCheck]]] = {role: [] for role in _SUMMED}
        for check in checks:
            right = {
                "density": check.figures.value("density"),
                "e_field": check.figures.value("e_field"),
                "ratio": check.share,
            }
            for role, value in right.items():
                self.known[role] += (
                    [(Term(value, value / 1.005, value * 1.005), check)]
                    if value is not None
                    else []
                )
            for each in (p for p in check.printed if p.column.role in _SUMMED):
                self.known[each.column.role].append((_exactly(each.value), check))
            shown = {each.column.role: each for each in check.printed}
            for top, bottom in (
                ("density", "limit"),
                ("compared", "threshold"),
                ("test_value", "test_limit"),
            ):
                if top in shown and bottom in shown and shown[bottom].value > 0:
                    self.known["ratio"].append(
                        (_exactly(shown[top].value / shown[bottom].value), check)
                    )

    def _is_known(self, term: Term, role: str) -> bool:
        return any(term.meets(each) for each, _ in self.known[role])

    def _total(
        self,
        place: Place,
        name: str,
        printed: Printed | Term,
        terms: list[Term],
        ways: Sequence[Term] = (),
        role: str = "ratio",
    ) -> None:
        """`ways` are other choices of terms that would be right too."""
        self.is_summed = True
        own, unit = (
            (Term.of(printed), printed.unit)
            if isinstance(printed, Printed)
            else (printed, "fraction")
        )
        exponent = 2 if role == "e_field" else 1
        right = total_of(terms, exponent)
        found = next((each for each in (right, *ways) if own.meets(each)), None)
        fewer = (
            total_of([*terms[:i], *terms[i + 1 :]], exponent)
            for i in range(len(terms))
            if len(terms) > 1
        )
        is_plain = exponent == 2 and own.meets(total_of(terms))
        cause = (
            ""
            if found
            else "fields-added-plainly"
            if is_plain
            else "term-left-out"
            if any(map(own.meets, fewer))
            else "unexplained"
        )
        shown = " + ".join(
            figure(in_unit(each.value, unit)) + "²" * (exponent == 2) for each in terms[:12]
        )
        working = f"√({shown})" if exponent == 2 else shown
        computed = in_unit((found or right).value, unit)
        verdicts = [
            Verdict.of_ratio(each.value) if role == "ratio" else None
            for each in (own, found or right)
        ]
        working = (
            f"{working} = {figure(computed)}"
            if found in (None, right)
            else "It is the sum of some of the rows"
        )
        value = printed.shown if isinstance(printed, Printed) else own.value
        self.log.marks.append(Mark(place, name, value, computed, working, unit, cause, *verdicts))
        if role == "ratio":
            self.known["ratio"] += [(_exactly(own.value), check) for check in self.checks[:1]]
            if not cause and own.low > 1:
                self.log.queries.append(
                    Query("above-the-limit", f"The sum is {figure(own.value)}, above 1.", place)
                )

    def in_table(self, table: SheetTable, *, has_rows: bool) -> None:
        mark = table.mark()
        lines = [RowCells(table, line, mark, auditing=True) for line in table.lines]
        if not has_rows:
            for cells in lines:
                self._terms(cells)
        for column in table.having("total"):
            self._total_column(table, column, lines)
        for line in table.totals:
            cells = RowCells(table, line, mark, auditing=True)
            stated = {
                line.at(c.position).place: (c, p)
                for c in table.having(*_SUMMED, "total")
                if (p := printed_value(cells, c))
            }
            for column, printed in stated.values():
                terms = (
                    column if column.role != "total" else next(iter(table.having("ratio")), column)
                )
                self._total_of_lines(line.at(column.position).at, printed, terms, lines)
            if not stated:
                self.in_text([line])

    def _total_of_lines(
        self, place: Place, printed: Printed, column: Column, lines: list[RowCells]
    ) -> None:
        radios = {
            (id(c.row.cells.table), c.row.cells.line.number): self.radio[id(c.row)]
            for c in self.checks
        }
        by_radio: dict[object, list[Term]] = {}
        for cells in lines:
            if found := printed_value(cells, column):
                radio = radios.get((id(cells.table), cells.line.number), cells.line.number)
                by_radio.setdefault(radio, []).append(Term.of(found))
        if not by_radio:
            return
        exponent = 2 if column.role == "e_field" else 1
        everything, worst = (
            list(chain(*by_radio.values())),
            [max(each) for each in by_radio.values()],
        )
        choices: list[list[Term | None]] = [[None, *each] for each in by_radio.values()]
        ways = [everything]
        # A table of terms alone is meant to be added up whole; a table of all the rows need not be.
        if lines[0].table in {check.row.cells.table for check in self.checks}:
            if math.prod(map(len, choices)) <= _MOST_WAYS:
                ways += [
                    own for way in product(*choices) if len(own := list(filter(None, way))) > 1
                ]
            ways += [
                [a, b]
                for i, a in enumerate(everything[:60])
                for b in everything[:i]
                if len(by_radio) == 1
            ]
        totals = [total_of(each, exponent) for each in ways]
        self._total(place, column.heading, printed, worst, totals, column.role)

    def _total_column(self, table: SheetTable, column: Column, lines: list[RowCells]) -> None:
        """Either each line adds its own terms, or one merged cell adds those of its lines."""
        sharing: dict[Place, list[RowCells]] = {}
        for cells in lines:
            cell = cells.line.at(column.position)
            last = next(reversed(sharing), None)
            sharing.setdefault(cell.at if cell.text or not last else last, []).append(cells)
        ratios = [c for c in table.having("ratio") if c.caption == column.caption]
        for place, own in sharing.items():
            if not (printed := printed_value(own[0], column)):
                continue
            across = [Term.of(p) for c in ratios if (p := printed_value(own[0], c))]
            is_repeated = len({cells.text(column) for cells in lines}) == 1
            if len(across) > 1 and len(own) == 1:
                self._total(place, column.heading, printed, across)
            elif len(ratios) == 1 and len(summed := lines if is_repeated else own) > 1:
                self._total_of_lines(place, printed, ratios[0], summed)
            else:
                self.is_summed = True
                self.log.unchecked.append(
                    Unchecked(
                        str(place), own[0].text(column), "its terms are not printed beside it"
                    )
                )

    def _terms(self, cells: RowCells) -> None:
        """A line with no power: its ratio must follow from it, and its figures from the rows."""
        table = cells.table
        shown = {
            c: p
            for c in table.having(*_SUMMED, "limit", "e_limit", "h_field", "h_limit")
            if (p := printed_value(cells, c))
        }
        if not any(column.role == "ratio" for column in shown) and not (
            table.totals or table.having("total")
        ):
            return  # a table of limits
        for column, printed in shown.items():
            cell, own = cells.line.at(column.position), Term.of(printed)
            quotients = list(_quotients(cells, shown)) if column.role == "ratio" else []
            if quotients:
                right, working = next(
                    (each for each in quotients if own.meets(each[0])), quotients[0]
                )
                cause = "" if own.meets(right) else "unexplained"
                verdicts = (Verdict.of_ratio(each.value) for each in (own, right))
                self.log.marks.append(
                    Mark(
                        cell.at,
                        column.heading,
                        printed.shown,
                        in_unit(right.value, printed.unit),
                        working,
                        printed.unit,
                        cause,
                        *verdicts,
                    )
                )
                self.known["ratio"] += [(own, check) for check in self.checks[:1]]
            elif column.role in _SUMMED and self._is_known(own, column.role):
                working = "It repeats a result that was checked above"
                self.log.marks.append(
                    Mark(
                        cell.at, column.heading, printed.shown, printed.shown, working, printed.unit
                    )
                )
            elif (
                column.role in _SUMMED
                and len(table.having(column.role)) == 1
                and (rows := self._named(cells, column.role))
            ):
                working = (
                    f"The row “{table.label(cells.line)[:60]}” gives "
                    f"{figure(in_unit(max(rows), printed.unit))}"
                )
                self.log.marks.append(
                    Mark(
                        cell.at,
                        column.heading,
                        printed.shown,
                        in_unit(max(rows), printed.unit),
                        working,
                        printed.unit,
                        "wrong-term",
                    )
                )
            elif column.role in _SUMMED and not table.having("h_field"):
                self.log.unchecked.append(Unchecked(str(cell.at), cell.text, "no row gives it"))

    def _named(self, cells: RowCells, role: str) -> list[float]:
        label = normal(cells.table.label(cells.line))
        rows = ((term, check.row.cells) for term, check in self.known[role])
        return [
            term.value for term, own in rows if label and label == normal(own.table.label(own.line))
        ]

    def in_text(self, lines: Sequence[Line]) -> None:
        for index, line in enumerate(lines):
            if "+" not in line.text or (
                index and lines[index - 1].text.rstrip().endswith(("+", "="))
            ):
                continue
            text = line.text[:600]
            for following in lines[index + 1 : index + 3]:
                if text.rstrip().endswith(("+", "=")) or following.text.startswith(("+", "=")):
                    text += f" {following.text[:600]}"
            place = next((cell.at for cell in line.cells if "+" in cell.text), line.first.at)
            for match in _SUM.finditer(normal(text)):
                self._sentence(
                    place,
                    match[0],
                    match[1],
                    match.groups()[-2],
                    is_percent=bool(match.groups()[-1]),
                )

    def _sentence(
        self, place: Place, whole: str, left: str, total: str, *, is_percent: bool
    ) -> None:
        terms, parts = [], re.findall(_TERM, left)
        for top, bottom, squared in parts:
            term = Term.written(top, 0.01 if is_percent and not bottom else 1)
            term = term.over(Term.written(bottom)) if bottom else term
            terms.append(term.to_the(2) if squared else term)
        scales = (1, 10) if any(bottom for _, bottom, _ in parts) else ()
        tops = [[Term.written(top, scale) for scale in scales] for top, _, _ in parts]
        known = [
            self._is_known(term, "ratio")
            or any(self._is_known(t, role) for t in own for role in _SUMMED[1:])
            for term, own in zip(terms, tops, strict=True)
        ]
        is_fields = all(self._is_known(term, "e_field") for term in terms) and not any(known)
        densities = [
            any(self._is_known(Term.written(top, s), "density") for s in (1, 10))
            for top, _, _ in parts
        ]
        if not (any(known) or is_fields or any(densities)) or not all(
            math.isfinite(t.high) for t in terms
        ):
            return  # some other sum, such as a power plus a gain
        own = Term.written(total, 0.01 if is_percent else 1)
        self._total(
            place,
            "The sum",
            own,
            terms,
            role="e_field" if is_fields else "ratio" if any(known) else "density",
        )
        if is_percent:
            last = self.log.marks[-1]
            self.log.marks[-1] = last._replace(
                printed=float(total), computed=100 * float(last.computed), unit="%"
            )
        for (top, _, _), is_known, is_density in zip(parts, known, densities, strict=True):
            if not (is_known or is_fields or is_density):
                message = (
                    f"The term {top} in “{whole.strip()[:120]}” is no row's result. Where does it "
                    f"come from?"
                )
                self.log.queries.append(Query("sum-term", message, place))

    def missing(self, text: str) -> Iterator[Query]:
        """Several radios, and neither a sum nor a word on why there is none."""
        if self.is_summed or re.search(
            (
                r"(?i)\b(not?|cannot|never|n't)\b[^.]{0,60}(simultaneous|same time|together"
                r"|co-?locat)|one at a time"
            ),
            text,
        ):
            return
        by_rule: dict[str, dict[str, float]] = {}
        for check in self.checks:
            radio, shares = self.radio[id(check.row)], by_rule.setdefault(check.figures.rule.id, {})
            # A row that names no radio or technology may be just another mode.
            if check.share is not None and (check.row.radio or family_of(check.row)):
                shares[radio] = max(shares.get(radio, 0), check.share)
        worst = max(by_rule.values(), key=lambda shares: sum(shares.values()), default={})
        if len(worst) > 1:
            names, total = ", ".join(list(worst)[:6]), sum(worst.values())
            message = (
                f"There are several radios ({names}) and no sum. All on together, they give "
                f"{figure(total)}."
            )
            yield Query("no-sum", message, is_serious=total > 1)


def _quotients(cells: RowCells, shown: dict[Column, Printed]) -> Iterator[tuple[Term, str]]:
    """Its quantity over its limit. Of E and H the greater counts, squared but for nerves."""
    by_role = {
        role: [p for c, p in shown.items() if c.role == role] for role in {c.role for c in shown}
    }
    found = []
    for top, bottom in (("density", "limit"), ("e_field", "e_limit"), ("h_field", "h_limit")):
        if len(by_role.get(top, ())) == len(by_role.get(bottom, ())) == len(by_role["ratio"]) == 1:
            value, limit = by_role[top][0], by_role[bottom][0]
            if limit.value > 0:
                found.append(
                    (Term.of(value).over(Term.of(limit)), top, f"{value.shown:g} / {limit.shown:g}")
                )
    if not found:
        return
    term, role, working = max(
        found, key=lambda each: each[0].value if each[1] != "density" else math.inf
    )
    duties = [
        n / 100
        for c in cells.table.having("duty")
        if (n := bare_number(cells.text(c))) and c.unit == "%"
    ]
    if role != "density":
        for duty in (*duties, 1):
            yield (
                Term(*(each * duty for each in term.to_the(2))),
                f"({working})²" + f" × {duty:g}" * (duty != 1),
            )
    yield term, working
