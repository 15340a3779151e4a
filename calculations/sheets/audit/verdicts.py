"""Checks a row's printed Pass or Fail against what its inputs give."""

from collections.abc import Iterator, Sequence

from ...engine import Verdict
from ...parsing.numbers import normal
from ..roles import RADIATED, ColumnRole
from ..rows import SheetRow
from ..tables import Column, SheetTable, bare_number
from ..values import says_pass
from .figures import figure
from .result import Log, Mark, Query
from .row_check import RowCheck
from .table_basis import rules_of


def passed_by_measurement(tables: Sequence[SheetTable]) -> Iterator[str]:
    """Give the label of each line whose measured ratios, under every rule set, are at most 1."""
    for table in tables:
        ratios: dict[str, list[float | None]] = {}
        for column in table.having(ColumnRole.EVALUATED):
            for line, text in zip(table.lines, table.texts(column), strict=True):
                ratios.setdefault(normal(table.label(line)), []).append(bare_number(text))
        yield from (
            label for label, own in ratios.items() if all(n is not None and n <= 1 for n in own)
        )


def check_verdicts(
    row: SheetRow, checks: list[RowCheck], log: Log, measured: Sequence[str] = ()
) -> None:
    cells, is_stated = row.cells, False
    for column in cells.filled(ColumnRole.VERDICT):
        text, named = cells.text(column), rules_of(column)
        if (passes := _says_pass(text, column)) is None:
            log.skip(cells, column, "it is no plain Pass or Fail")
            continue
        own = [check for check in checks if _decides(check, column, named)]
        worst = max(own, key=lambda check: check.share or 0, default=None)
        if worst is None or (verdict := worst.verdict) is None:
            log.skip(cells, column, "the row's limit is not known")
            continue
        is_stated = True
        # Beside a sum, a Fail may be the sum's.
        may_differ = worst.is_borderline or (not passes and cells.table.having(ColumnRole.TOTAL))
        cause = "" if passes == verdict.complies or may_differ else "wrong-verdict"
        mark = Mark(cells.place(column), column.heading, text, verdict.word, _takes(worst))
        said = Verdict.PASS if passes else Verdict.FAIL
        log.marks.append(mark._replace(cause=cause, said=said, verdict=verdict))
    if not is_stated and not _rests_on_measurement(row, checks, measured):
        log.queries += (
            Query("above-the-limit", f"{_takes(check)}.", cells.line.first.at, is_serious=True)
            for check in checks
            if check.verdict and not check.verdict.complies and check.said == check.verdict
        )


def _rests_on_measurement(row: SheetRow, checks: list[RowCheck], measured: Sequence[str]) -> bool:
    """Tell whether the row only lists its power, and was measured instead of calculated."""
    label = normal(row.cells.table.label(row.cells.line))
    if not label or any(p.column.role not in RADIATED for c in checks for p in c.printed):
        return False
    # A measurement's label may start with its radio: "Wi-Fi/BT, Wi-Fi 2.4 GHz 802.11n".
    return any(each == label or each.endswith(f", {label}") for each in measured)


def _says_pass(text: str, column: Column) -> bool | None:
    """Say whether the cell means a pass. What a Yes or a No means depends on the heading."""
    passes = says_pass(text)
    if passes is None or text.lower() not in ("yes", "no"):
        return passes
    if column.says("requir"):
        return not passes
    return passes if column.says("exem|exclu|compl") else None


def _takes(check: RowCheck) -> str:
    return f"The row takes {figure(check.share or 0)} of what {check.figures.rule.name} allows"


def _decides(check: RowCheck, verdict: Column, named: list[str]) -> bool:
    """Say whether a printed verdict speaks of this rule set's results."""
    results = [each.column for each in check.printed if each.column.role not in RADIATED]
    is_beside = any(verdict.caption in ("", column.caption) for column in results)
    return is_beside and check.share is not None and (not named or check.figures.rule.id in named)
