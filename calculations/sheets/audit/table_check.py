"""One table's rows: which rule set each column is under, its verdicts, and its wrong columns."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...engine import Verdict, units
from ...engine.rules import DEFAULT_RULES, RULE_SETS
from ...engine.rules.model import SAR_MHZ, Population
from ..facts import facts_in
from ..headings import RADIATED, rules_in
from ..printed import Printed, printed_value, result_columns
from ..rows import SheetRow
from ..tables import Column, SheetTable
from ..values import says_pass
from .figures import Basis, figure
from .result import Log, Mark, Query, Taken, Unchecked
from .row_check import RowCheck
from .setting import Options, population_named, rules_named

_TRIED_ROWS = 12
_LIMITS = ("limit", "e_limit", "threshold")
_LEAST_ROWS = 3  # for a column that is wrong throughout
_REFLECTIONS = {2.56: "a ground reflection", 4: "a full reflection"}


class TableCheck:
    def __init__(
        self,
        table: SheetTable,
        rows: Sequence[SheetRow],
        options: Options,
        cited: list[str],
        taken: Taken,
    ) -> None:
        """`cited` are the rule sets that the document names."""
        self.table, self.rows, self.options, self.cited, self.taken = (
            table,
            rows,
            options,
            cited,
            taken,
        )
        self.population: Population = (
            options.population or population_named(table.caption) or "general"
        )
        self.rule, self.why = self._own_rule()
        self.checks: list[RowCheck] = []

    def _edition(self, named: Sequence[str]) -> str:
        markets = {RULE_SETS[rule].market_id for rule in named}
        chosen = (rule for rule in self.options.rules if RULE_SETS[rule].market_id in markets)
        return next(chosen, next((rule for rule in self.cited if rule in named), named[0]))

    def _own_rule(self) -> tuple[str, str]:
        named, given = rules_named(self.table.caption), list(self.options.rules[:1])
        if len({RULE_SETS[rule].market_id for rule in named}) == 1 and (
            not given or len(self.cited) > 1
        ):
            return self._edition(named), "the table's title"
        if self.table.having("test_value") and not given:
            return DEFAULT_RULES[0], "its columns"
        others = [
            r
            for r in self.cited
            if RULE_SETS[r].market_id not in {RULE_SETS[g].market_id for g in given}
        ]
        is_for_several = len({RULE_SETS[rule].market_id for rule in self.cited}) > 1
        candidates = given + others * is_for_several if given else self.cited or self._by_units()
        best = max(candidates, key=self._limits_that_fit) if len(candidates) > 1 else candidates[0]
        return (
            best,
            "your choice"
            if best in given
            else "the document's words"
            if self.cited
            else "its columns",
        )

    def _by_units(self) -> list[str]:
        usual = ["eu-62311"] if self.table.having("e_field", "e_limit") else []
        return usual + [rule.id for rule in RULE_SETS.values() if not rule.replaced_by]

    def _limits_that_fit(self, rule: str) -> bool:
        """Most of them: one row that fits another rule set is a mistake, not a choice."""
        fits = []
        for row in self.rows[:_TRIED_ROWS]:
            own = [
                p
                for c in row.cells.filled(*_LIMITS)
                if not self._named(c) and (p := printed_value(row.cells, c))
            ]
            check = RowCheck(row, self._basis(row, rule, own[0] if own else None), own)
            fits += [check.is_right(each) for each in own]
        return 2 * sum(fits) > len(fits)

    def _named(self, column: Column) -> list[str]:
        return rules_in(column.heading) or rules_named(column.caption)

    def _basis(self, row: SheetRow, rule: str, printed: Printed | None) -> Basis:
        options, heading = self.options, printed.column.heading if printed else ""
        own = [fact.value for fact in facts_in(heading, "") if fact.kind == "distance"]
        stated = options.distance_cm or next(iter(own), row.distance and row.distance.value)
        population = (printed and printed.population) or self.population
        return Basis(
            RULE_SETS[rule],
            population,
            stated or options.usual_distance_cm,
            options.body_part or "body",
            bool(stated),
            options.fcc_procedure,
        )

    def _checks_of(self, row: SheetRow, log: Log) -> list[RowCheck]:
        groups: dict[tuple[object, ...], list[Printed]] = {}
        by_key: dict[tuple[object, ...], Basis] = {}
        for column in result_columns(row):
            if not re.search(r"\d", row.cells.text(column)):
                continue
            if not (printed := printed_value(row.cells, column)):
                reason = "it is no plain number" if column.unit else "its column has no unit"
                log.unchecked.append(
                    Unchecked(
                        row.cells.table.address(column, row.cells.line),
                        row.cells.text(column),
                        reason,
                    )
                )
                continue
            named = self._named(column)
            basis = self._basis(row, self._edition(named) if named else self.rule, printed)
            by_key.setdefault((basis.rule.id, *basis[1:]), basis)
            groups.setdefault((basis.rule.id, *basis[1:]), []).append(printed)
            if column.role not in RADIATED:
                self.taken.rules.setdefault(basis.rule.id, "a heading" if named else self.why)
            self._record(row, basis, printed)
        return [RowCheck(row, by_key[key], own) for key, own in groups.items()]

    def _record(self, row: SheetRow, basis: Basis, printed: Printed) -> None:
        is_stated = printed.population or population_named(self.table.caption)
        why = (
            "the table"
            if is_stated
            else "your choice"
            if self.options.population
            else "the stricter, as the table names none"
        )
        self.taken.populations.setdefault(basis.population, why)
        why = (
            "your choice"
            if self.options.distance_cm
            else "the document"
            if basis.knows_distance
            else "the usual one, as none is given"
        )
        self.taken.distances_cm.setdefault(basis.distance_cm, why)

    def write_to(self, log: Log) -> None:
        own = Log(queries=log.queries, unchecked=log.unchecked)
        self._unswap()
        for row in self.rows:
            checks = self._checks_of(row, own)
            self.checks += checks
            for check in checks:
                check.write_to(own)
            own.marks += self._verdicts(row, checks, own)
            for column in row.cells.filled("other_result", "h_field", "h_limit"):
                cell = row.cells.line.at(column.position)
                own.unchecked.append(
                    Unchecked(str(cell.at), cell.text, f"“{column.heading}” is not recomputed")
                )
        log.marks += self._without_wrong_columns(own)
        log.queries += (
            Query("column", f"“{c.heading}”: {said}", c.place) for c, said in self.table.assumptions
        )
        log.queries += self._misuse()

    def _unswap(self) -> None:
        """A result under the heading of its limit, and the limit under the result's."""
        for roles in (("density", "limit"), ("e_field", "e_limit")):
            columns = self.table.having(*roles)
            if len(columns) != 2 or columns[0].role == columns[1].role:
                continue
            before = list(self.table.columns)
            self.table.recast(columns[0], columns[1].role, columns[1].unit)
            self.table.recast(columns[1], columns[0].role, columns[0].unit)
            fits = []
            for row in self.rows[:_TRIED_ROWS]:
                own = [p for c in row.cells.filled(*roles) if (p := printed_value(row.cells, c))]
                check = RowCheck(row, self._basis(row, self.rule, None), own)
                fits.append(
                    len(own) == 2 and own[0].value != own[1].value and all(map(check.is_right, own))
                )
            if 2 * sum(fits) > len(fits):
                self.table.assumptions.append(
                    (columns[0], f"It and “{columns[1].heading}” seem to be swapped.")
                )
            else:
                self.table.columns = before

    def _verdicts(self, row: SheetRow, checks: list[RowCheck], log: Log) -> Iterator[Mark]:
        is_stated = False
        for column in row.cells.filled("verdict"):
            cell, named = row.cells.line.at(column.position), self._named(column)
            said = says_pass(cell.text)
            if said is not None and cell.text.lower() in ("yes", "no"):
                said = (
                    not said
                    if column.says("requir")
                    else said
                    if column.says("exem|exclu|compl")
                    else None
                )
            own = [check for check in checks if _decides(check, column, named)]
            worst = max(own, key=lambda check: check.share or 0, default=None)
            if said is None or worst is None or worst.verdict is None:
                reason = (
                    "it is no plain Pass or Fail"
                    if said is None
                    else "the row's limit is not known"
                )
                log.unchecked.append(Unchecked(str(cell.at), cell.text, reason))
                continue
            # Beside a sum, a Fail may be the sum's.
            is_stated, may_differ = (
                True,
                worst.is_borderline or (not said and self.table.having("total")),
            )
            cause = "" if said == worst.verdict.complies or may_differ else "wrong-verdict"
            working = (
                f"The row takes {figure(worst.share or 0)} of what {worst.figures.rule.name} allows"
            )
            printed = Verdict.PASS if said else Verdict.FAIL
            yield Mark(
                cell.at,
                column.heading,
                cell.text,
                worst.verdict.word,
                working,
                "",
                cause,
                printed,
                worst.verdict,
            )
        for check in checks if not is_stated else ():
            if check.verdict and not check.verdict.complies and check.said == check.verdict:
                message = (
                    f"The row takes {figure(check.share or 0)} of what "
                    f"{check.figures.rule.name} allows."
                )
                log.queries.append(
                    Query("above-the-limit", message, row.cells.line.first.at, is_serious=True)
                )

    def _without_wrong_columns(self, log: Log) -> list[Mark]:
        """A column that is off alike in every row rests on another assumption than ours."""
        columns = defaultdict(list)
        for mark in log.marks:
            columns[mark.column, mark.place.part].append(mark)
        doubted: list[Mark] = []
        for (heading, _), marks in columns.items():
            wrong = [mark for mark in marks if mark.is_mistake and isinstance(mark.printed, float)]
            is_whole = len(wrong) >= max(_LEAST_ROWS, 0.8 * len(marks))
            if (
                is_whole
                and not any(m.verdict_changes for m in wrong)
                and (how := self._how_off(wrong))
            ):
                if not doubted:  # the later columns follow from the first
                    log.queries.append(
                        Query("column", f"“{heading}”: {how}", wrong[0].place, is_serious=True)
                    )
                doubted += wrong
        reason = "its whole column is in question"
        log.unchecked += (
            Unchecked(str(mark.place), f"{mark.printed:g}", reason) for mark in doubted
        )
        return [mark for mark in log.marks if mark not in doubted]

    def _how_off(self, wrong: list[Mark]) -> str:
        causes = {mark.cause for mark in wrong}
        if causes == {"wrong-population"}:
            return (
                ""
                if self.options.population
                else "Every row has the limit of the other population. Which is meant?"
            )
        if not causes <= {"unexplained", "unit-factor-10"}:
            return ""
        pairs = [(float(mark.printed), float(mark.computed)) for mark in wrong]
        factors = sorted(
            units.from_db(min(a - b, 99)) if wrong[0].unit.startswith("dB") else a / b
            for a, b in pairs
            if b
        )
        if not factors or factors[0] <= 0 or factors[-1] > factors[0] * 1.15:
            return ""
        factor = factors[len(factors) // 2]
        known = [words for size, words in _REFLECTIONS.items() if abs(factor / size - 1) < 0.02]
        question = (
            f"Is {known[0]} meant?"
            if known
            else "Is its unit right?"
            if "unit-factor-10" in causes
            else "What else was assumed?"
        )
        return f"In every row it is {factor:.3g} times what the inputs give. {question}"

    def _misuse(self) -> Iterator[Query]:
        """The far-field formula where it shows nothing; once for each table."""
        for check in self.checks:
            basis, (low, high) = check.figures.basis, check.figures.span
            place = next(
                (p.column for p in check.printed if p.column.role in ("density", "e_field")), None
            )
            if place is None or not check.row.has_frequency:
                continue
            at = check.row.cells.line.at(place.position).at
            if low < units.LOOP_BELOW_MHZ and basis.distance_cm < units.near_field_cm(low):
                message = (
                    f"At {figure(low)} MHz the near field reaches "
                    f"{figure(units.near_field_cm(low))} cm, and a loop's magnetic field can "
                    f"far exceed what the far-field formula gives. E and H must be measured "
                    f"or bounded."
                )
            elif basis.distance_cm < units.MOBILE_CM and high <= SAR_MHZ[1]:
                message = (
                    f"At {figure(basis.distance_cm)} cm the device is portable, and the far-field "
                    f"formula does not show compliance. It needs a SAR test or an exemption."
                )
            else:
                continue
            yield Query("formula-does-not-apply", message, at, is_serious=True)
            return


def _decides(check: RowCheck, verdict: Column, named: list[str]) -> bool:
    """Whether a printed verdict speaks of this rule set's results."""
    results = [each.column for each in check.printed if each.column.role not in RADIATED]
    is_beside = any(verdict.caption in ("", column.caption) for column in results)
    return is_beside and check.share is not None and (not named or check.figures.rule.id in named)
