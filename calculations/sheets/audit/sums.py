"""Sums over several radios: what their terms may be, whether they add up, and a missing one."""

import re
from collections.abc import Iterator, Sequence

from ...engine import Verdict
from ...parsing.numbers import normal
from ..grid import Place
from ..printed import Printed, exponent_of, in_unit
from ..radios import family_of, proposed_names
from .figures import figure
from .result import Log, Mark, Query
from .row_check import RowCheck
from .terms import Term, total_of

SUMMED = ("ratio", "density", "e_field")
_RECOMPUTED_ROOM = 1.005
_RATIOS = (("density", "limit"), ("compared", "threshold"), ("test_value", "test_limit"))
_NEVER_TOGETHER = re.compile(
    r"(?i)\b(not?|cannot|never|n't)\b[^.]{0,60}(simultaneous|same time|together|co-?locat)"
    r"|one at a time"
)


class Sums:
    """What the sums of one document share. `sum_tables` and `sum_sentences` find them."""

    def __init__(self, checks: Sequence[RowCheck], log: Log) -> None:
        self.checks, self.log, self.is_summed = checks, log, False
        rows = list({id(each.row): each.row for each in checks}.values())
        self._radios = dict(zip(map(id, rows), proposed_names(rows), strict=True))
        self._known: dict[str, list[tuple[Term, RowCheck | None]]] = {role: [] for role in SUMMED}
        for check in checks:
            for role, term in _results_of(check):
                self._known[role].append((term, check))

    def radio_of(self, check: RowCheck) -> str:
        return self._radios[id(check.row)]

    def is_known(self, term: Term, role: str) -> bool:
        return any(term.meets(each) for each, _ in self._known[role])

    def add_known_ratio(self, term: Term) -> None:
        """A later sum may take it as a term, though it is no row's result."""
        if self.checks:
            self._known["ratio"].append((term, None))

    def results_labelled(self, label: str, role: str) -> list[float]:
        label = normal(label)
        rows = ((term, check.row.cells) for term, check in self._known[role] if check)
        return [
            term.value for term, own in rows if label and label == normal(own.table.label(own.line))
        ]

    def check_total(
        self,
        place: Place,
        name: str,
        printed: Printed | Term,
        terms: list[Term],
        others: Sequence[Term] = (),
        role: str = "ratio",
    ) -> None:
        """`others` are the totals of other choices of terms, which would be right too."""
        self.is_summed = True
        if isinstance(printed, Printed):
            own, shown, unit = Term.of(printed), printed.shown, printed.unit
        else:
            own, shown, unit = printed, printed.value, "fraction"
        exponent = exponent_of(role)
        usual = total_of(terms, exponent)
        found = next((each for each in (usual, *others) if own.meets(each)), None)
        right, cause = found or usual, "" if found else _cause(own, terms, exponent)
        computed = in_unit(right.value, unit)
        working = (
            f"{_addition(terms, unit, exponent)} = {figure(computed)}"
            if right == usual
            else "It is the sum of some of the rows"
        )
        said, verdict = (
            Verdict.of_ratio(each.value) if role == "ratio" else None for each in (own, right)
        )
        decimals = printed.decimals if isinstance(printed, Printed) else 0
        self.log.marks.append(
            Mark(place, name, shown, computed, working, unit, cause, said, verdict, decimals)
        )
        if role == "ratio":
            self.add_known_ratio(Term.exactly(own.value))
            if not cause and own.low > 1:
                message = f"The sum is {figure(own.value)}, above 1."
                self.log.queries.append(Query("above-the-limit", message, place))

    def missing(self, text: str) -> Iterator[Query]:
        """Several radios, and neither a sum nor a word on why there is none."""
        if self.is_summed or _NEVER_TOGETHER.search(text):
            return
        by_rule: dict[str, dict[str, float]] = {}
        for check in self.checks:
            radio, shares = self.radio_of(check), by_rule.setdefault(check.figures.rule.id, {})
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


def _results_of(check: RowCheck) -> Iterator[tuple[str, Term]]:
    """What a sum may take from a row, by role: its right results, and those that it prints."""
    for role in SUMMED:
        value = check.share if role == "ratio" else check.figures.value(role)
        if value is not None:
            yield role, Term(value, value / _RECOMPUTED_ROOM, value * _RECOMPUTED_ROOM)
    for each in check.printed:
        if each.column.role in SUMMED:
            yield each.column.role, Term.exactly(each.value)
    shown = {each.column.role: each.value for each in check.printed}
    for top, bottom in _RATIOS:
        if top in shown and shown.get(bottom, 0) > 0:
            yield "ratio", Term.exactly(shown[top] / shown[bottom])


def _cause(total: Term, terms: list[Term], exponent: int) -> str:
    if exponent == 2 and total.meets(total_of(terms)):
        return "fields-added-plainly"
    fewer = (total_of([*terms[:i], *terms[i + 1 :]], exponent) for i in range(len(terms)))
    return "term-left-out" if len(terms) > 1 and any(map(total.meets, fewer)) else "unexplained"


def _addition(terms: list[Term], unit: str, exponent: int) -> str:
    shown = [figure(in_unit(each.value, unit)) for each in terms[:12]]
    return f"√({' + '.join(f'{each}²' for each in shown)})" if exponent == 2 else " + ".join(shown)
