"""Checks sums over several radios: their terms, their totals, and whether one is missing."""

import re
from collections.abc import Iterator, Mapping, Sequence

from ...engine import Verdict, bands, rounding
from ...engine.bands import Span
from ...parsing.numbers import normal
from ..antenna_paths import paths_of
from ..grid import Place
from ..printed import Printed, exponent_of, in_unit
from ..radios import proposed_names, technology_names
from ..roles import ColumnRole
from ..rows import SheetRow
from ..technologies import families_of
from .figures import figure
from .result import Log, Mark, Query
from .row_check import RowCheck
from .terms import Term, total_of

SUMMED = (ColumnRole.RATIO, ColumnRole.DENSITY, ColumnRole.E_FIELD)
_RECOMPUTED_ROOM = 1.005
_SAME_BAND = 1.2  # the greatest ratio between the frequencies of one band
_RATIOS = (
    (ColumnRole.DENSITY, ColumnRole.LIMIT),
    (ColumnRole.COMPARED, ColumnRole.THRESHOLD),
    (ColumnRole.TEST_VALUE, ColumnRole.TEST_LIMIT),
)
_NEVER_TOGETHER = re.compile(
    r"(?i)\b(not?|cannot|never|n't)\b[^.]{0,60}(simultaneous|same time|together|co-?locat)"
    r"|one at a time"
)


class Sums:
    """What the sums of one document share. `sum_tables` and `sum_sentences` find them."""

    def __init__(self, checks: Sequence[RowCheck], log: Log, text: str = "") -> None:
        self.checks, self.log, self.is_summed = checks, log, False
        self._take_turns = bool(_NEVER_TOGETHER.search(text))
        rows = list({id(each.row): each.row for each in checks}.values())
        self._radios = dict(zip(map(id, rows), technology_names(rows), strict=True))
        self._on_together = _radios_of(rows)
        self._known: dict[str, list[tuple[Term, RowCheck | None]]] = {role: [] for role in SUMMED}
        for check in checks:
            for role, term in _results_of(check):
                self._known[role].append((term, check))

    def radio_of(self, check: RowCheck) -> str:
        return self._radios[id(check.row)]

    def is_known(self, term: Term, role: ColumnRole) -> bool:
        return any(term.meets(each) for each, _ in self._known[role])

    def add_known_ratio(self, term: Term) -> None:
        """Let a later sum take this ratio as a term, though it is no row's result."""
        if self.checks:
            self._known[ColumnRole.RATIO].append((term, None))

    def results_labelled(self, label: str, role: ColumnRole) -> list[float]:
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
        role: ColumnRole = ColumnRole.RATIO,
    ) -> None:
        """Check a printed total. `others` are the totals of other terms that would be right too."""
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
            Verdict.of_ratio(each.value) if role is ColumnRole.RATIO else None
            for each in (own, right)
        )
        decimals = printed.decimals if isinstance(printed, Printed) else 0
        self.log.marks.append(
            Mark(place, name, shown, computed, working, unit, cause, said, verdict, decimals)
        )
        if role is ColumnRole.RATIO:
            self.add_known_ratio(Term.exactly(own.value))
            if not cause and own.low > 1:
                message = f"The sum is {figure(own.value)}, above 1."
                self.log.queries.append(Query("above-the-limit", message, place))

    def _worst_shares(
        self,
        checks: Sequence[RowCheck],
        radios: Mapping[SheetRow, str],
        factors: Mapping[SheetRow, float],
    ) -> dict[str, float]:
        """Give each radio's highest share, under the rule set where they add up to most."""
        by_rule: dict[str, dict[str, float]] = {}
        for check in checks:
            if (share := _share_of(check)) is not None:
                radio = radios[check.row]
                shares = by_rule.setdefault(check.figures.rule.id, {})
                shares[radio] = max(shares.get(radio, 0), share * factors.get(check.row, 1))
        return max(by_rule.values(), key=lambda shares: sum(shares.values()), default={})

    def all_together(
        self, checks: Sequence[RowCheck], factors: Mapping[SheetRow, float] | None = None
    ) -> float:
        """Add up the radios, with some rows' powers times `factors`; 0 if they take turns."""
        if self._take_turns:
            return 0
        return sum(self._worst_shares(checks, self._on_together, factors or {}).values())

    def missing(self) -> Iterator[Query]:
        """Ask for a sum if there are several radios, and no word on why there is none."""
        if self.is_summed or self._take_turns:
            return
        radios = self._on_together
        worst = self._worst_shares(self.checks, radios, {})
        # A radio's transmitters may be on at once too. That is asked only where it matters.
        transmitters = _transmitters_of(radios)
        each_alone = self._worst_shares(self.checks, transmitters, {})
        if sum(worst.values()) <= 1 < sum(each_alone.values()):
            radios, worst = transmitters, each_alone
        counted = {radios[check.row] for check in self.checks if _share_of(check) is not None}
        left_out = [name for name in dict.fromkeys(radios.values()) if name not in counted]
        if not worst or len(names := [*worst, *left_out]) < 2:
            return
        total = sum(worst.values())
        listed = ", ".join(names[:6]) + (f" and {len(names) - 6} more" if names[6:] else "")
        message = (
            f"There are several radios ({listed}) and no sum. All on together, they give "
            f"{figure(total)}"
        )
        if left_out:
            message += f" without {', '.join(left_out[:6])}, whose limit is not known"
        yield Query("no-sum", f"{message}.", is_serious=total > 1)


def _radios_of(rows: Sequence[SheetRow]) -> dict[SheetRow, str]:
    """Name each row's radio, for the total of them all.

    A row that names no technology counts as a mode of the radio in its band, or else as a radio
    of its own. If no row names one, they may all be one radio's.
    """
    named = zip(rows, technology_names(rows), families_of(rows), strict=True)
    radios = {row: name for row, name, family in named if row.radio or family}
    if not radios:
        return dict.fromkeys(rows, "")
    by_span = {row.configuration.range_mhz: n for row, n in radios.items() if row.has_frequency}
    for row in rows:
        if row in radios:
            continue
        if row.has_frequency:
            span = row.configuration.range_mhz
            radios[row] = _radio_near(span, by_span) or f"{rounding.span(*span)} MHz"
            by_span[span] = radios[row]
        else:
            radios[row] = row.configuration.mode or row.cells.table.row_name(row.cells.line)
    return radios


def _transmitters_of(radios: Mapping[SheetRow, str]) -> dict[SheetRow, str]:
    """Split the radios by their Wi-Fi bands, their antennas, and the rows that repeat."""
    rows = sorted(radios, key=lambda row: (row.cells.table.index, row.cells.line.number))
    found = {}
    for row, proposed, path in zip(rows, proposed_names(rows), paths_of(rows), strict=True):
        radio = proposed if radios[row] and proposed.startswith(radios[row]) else radios[row]
        found[row] = " on ".join(filter(None, (_with_wifi_band(radio, row), path)))
    return found


def _with_wifi_band(radio: str, row: SheetRow) -> str:
    if not (bands.is_wifi(radio) and row.has_frequency):
        return radio
    band = bands.wifi_band(radio, "", *row.configuration.range_mhz)
    return f"{radio} at {band.removeprefix('Wi-Fi ')}" if band else radio


def _radio_near(span: Span, by_span: Mapping[Span, str]) -> str:
    """Name a radio in the same band. Cellular bands lie too close to others to tell."""
    for (low, high), name in by_span.items():
        is_near = low < span[1] * _SAME_BAND and span[0] < high * _SAME_BAND
        if is_near and not name.startswith("Cellular"):
            return name
    return ""


def _share_of(check: RowCheck) -> float | None:
    """Give the row's share; against its printed limit, if it has no frequency to find one by."""
    if check.share is not None or check.row.has_frequency:
        return check.share
    for role, limit_role in (
        (ColumnRole.DENSITY, ColumnRole.LIMIT),
        (ColumnRole.E_FIELD, ColumnRole.E_LIMIT),
    ):
        if limits := [each.value for each in check.having(limit_role) if each.value > 0]:
            return float((check.figures.value(role) / min(limits)) ** exponent_of(role))
    return None


def _results_of(check: RowCheck) -> Iterator[tuple[ColumnRole, Term]]:
    """Give the terms that a sum may take from a row: its right results, and the printed ones."""
    for role in SUMMED:
        value = check.share if role is ColumnRole.RATIO else check.figures.value(role)
        if value is not None:
            yield role, Term(value, value / _RECOMPUTED_ROOM, value * _RECOMPUTED_ROOM)
    for each in check.printed:
        if each.column.role in SUMMED:
            yield each.column.role, Term.exactly(each.value)
    shown = {each.column.role: each.value for each in check.printed}
    for top, bottom in _RATIOS:
        if top in shown and shown.get(bottom, 0) > 0:
            yield ColumnRole.RATIO, Term.exactly(shown[top] / shown[bottom])


def _cause(total: Term, terms: list[Term], exponent: int) -> str:
    if exponent == 2 and total.meets(total_of(terms)):
        return "fields-added-plainly"
    fewer = (total_of([*terms[:i], *terms[i + 1 :]], exponent) for i in range(len(terms)))
    return "term-left-out" if len(terms) > 1 and any(map(total.meets, fewer)) else "unexplained"


def _addition(terms: list[Term], unit: str, exponent: int) -> str:
    shown = [figure(in_unit(each.value, unit)) for each in terms[:12]]
    return f"√({' + '.join(f'{each}²' for each in shown)})" if exponent == 2 else " + ".join(shown)
