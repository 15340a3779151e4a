"""Decides under which rule set, population and distance a table's results are checked."""

from collections.abc import Iterable, Sequence

from ...engine.rules import DEFAULT_RULES, RULE_SETS
from ..citations import rules_named
from ..headings import rules_in
from ..printed import Printed, printed_value
from ..roles import RADIATED, ColumnRole
from ..rows import SheetRow
from ..running_text.facts import facts_in
from ..tables import Column, SheetTable
from .figures import Basis
from .result import Taken
from .row_results import RowResults
from .setting import Options, population_named

TRIED_ROWS = 12
_LIMITS = (ColumnRole.LIMIT, ColumnRole.E_LIMIT, ColumnRole.THRESHOLD)


def rules_of(column: Column) -> list[str]:
    return rules_in(column.heading) or rules_named(column.caption)


def _markets(rules: Iterable[str]) -> set[str]:
    return {RULE_SETS[rule].market_id for rule in rules}


class TableBasis:
    def __init__(
        self, table: SheetTable, rows: Sequence[SheetRow], options: Options, cited: list[str]
    ) -> None:
        """Start on a table. `cited` are the rule sets that the document names."""
        self._table, self._rows, self._options, self._cited = table, rows, options, cited
        self._stated_population = population_named(table.caption)
        self._rule, self._why = self._own_rule()

    def of_row(self, row: SheetRow) -> Basis:
        return self._basis(row, self._rule, None)

    def of_result(self, row: SheetRow, printed: Printed, taken: Taken) -> Basis:
        """Give the basis of a printed result, and note in `taken` how each part is known."""
        named, options = rules_of(printed.column), self._options
        basis = self._basis(row, self._edition(named) if named else self._rule, printed)
        if printed.column.role not in RADIATED:
            taken.rules.setdefault(basis.rule.id, "a heading" if named else self._why)
        why = "your choice" if options.population else "the stricter, as the table names none"
        if printed.population or self._stated_population:
            taken.populations[basis.population] = "the table"
        taken.populations.setdefault(basis.population, why)
        why = "the document" if basis.knows_distance else "the usual one, as none is given"
        taken.distances_cm.setdefault(
            basis.distance_cm, "your choice" if options.distance_cm else why
        )
        return basis

    def _basis(self, row: SheetRow, rule: str, printed: Printed | None) -> Basis:
        options, heading = self._options, printed.column.heading if printed else ""
        own = [fact.value for fact in facts_in(heading, "") if fact.kind == "distance"]
        stated = options.distance_cm or next(iter(own), row.distance and row.distance.value)
        population = (printed and printed.population) or options.population
        return Basis(
            RULE_SETS[rule],
            population or self._stated_population or "general",
            stated or options.usual_distance_cm,
            options.body_part or "body",
            bool(stated),
            options.fcc_procedure,
        )

    def _edition(self, named: Sequence[str]) -> str:
        chosen = (r for r in self._options.rules if RULE_SETS[r].market_id in _markets(named))
        return next(chosen, next((rule for rule in self._cited if rule in named), named[0]))

    def _own_rule(self) -> tuple[str, str]:
        """Give the rule set of the columns that name none, and how it is known."""
        named, given = rules_named(self._table.caption), list(self._options.rules[:1])
        if len(_markets(named)) == 1 and (not given or len(self._cited) > 1):
            return self._edition(named), "the table's title"
        if self._table.having(ColumnRole.TEST_VALUE) and not given:
            return DEFAULT_RULES[0], "its columns"
        candidates = self._candidates(given)
        best = max(candidates, key=self._limits_fit) if len(candidates) > 1 else candidates[0]
        if best in given:
            return best, "your choice"
        return best, "the document's words" if self._cited else "its columns"

    def _candidates(self, given: list[str]) -> list[str]:
        if not given:
            usual = (
                ["eu-62311"] if self._table.having(ColumnRole.E_FIELD, ColumnRole.E_LIMIT) else []
            )
            current = [rule.id for rule in RULE_SETS.values() if not rule.is_older_edition]
            return self._cited or usual + current
        if len(_markets(self._cited)) < 2:
            return given
        return given + [r for r in self._cited if RULE_SETS[r].market_id not in _markets(given)]

    def _limits_fit(self, rule: str) -> bool:
        """Say whether most printed limits fit this rule set.

        One row that fits another rule set is a mistake, not a choice.
        """
        fits = []
        for row in self._rows[:TRIED_ROWS]:
            own = [
                p
                for c in row.cells.filled(*_LIMITS)
                if not rules_of(c) and (p := printed_value(row.cells, c))
            ]
            results = RowResults(row, self._basis(row, rule, own[0] if own else None), own)
            fits += [results.is_right(each) for each in own]
        return 2 * sum(fits) > len(fits)
