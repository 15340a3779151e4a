"""Takes a file's tables through the rules, stage by stage."""

from collections.abc import Mapping, Sequence

from ...parsing.numbers import Mark
from ..grid import MOST_ROWS, Grid, Line, too_large
from ..layouts import Layout, find_tables
from ..layouts.joining import join_tables
from ..layouts.lines import sort_lines
from ..layouts.shared_values import restore_columns
from ..roles import ColumnRole
from ..running_text.document import Document
from ..running_text.facts import Fact, facts_in_table
from ..tables import SheetTable
from . import order
from .empty_cells import empty_as_above
from .rule import FileContext, TableContext
from .runner import Runner

Choices = Mapping[tuple[int, int], tuple[str, str]]  # table and column: role and unit


def choose_tables(
    runner: Runner, grids: Sequence[Grid], choices: Choices, mark: Mark
) -> FileContext:
    """Find the tables, settle what each column holds, and then which tables give rows."""
    layout = find_tables(grids)
    document = Document(grids, layout)
    for table in layout.tables:
        table.chosen_mark = mark
        for column in table.columns:
            if chosen := choices.get((table.index, column.position)):
                table.columns[column.position] = column._replace(
                    role=ColumnRole(chosen[0]), unit=chosen[1], is_known=True, is_chosen=True
                )
        sort_lines(table)
        restore_columns(table)
        runner.run(order.COLUMNS, TableContext(table, runner.confirms, document))
    context = FileContext(Document(grids, layout._replace(tables=join_tables(layout.tables))))
    runner.run(order.TABLES, context)
    if sum(len(table.lines) for table in context.giving_rows) > MOST_ROWS:
        raise too_large("rows")
    return context


def settle_rows(runner: Runner, context: FileContext, *, is_ours: bool) -> None:
    """Give each row what it lacks. In our own workbook, an empty cell is simply empty."""
    rules = [each for each in order.ROWS if not (is_ours and each is empty_as_above)]
    tables, document = context.giving_rows, context.document
    last_lines: dict[tuple[str, ...], Line] = {}
    for table in tables:
        headings = (*(column.heading for column in table.columns), table.sheet)
        own = TableContext(
            table,
            runner.confirms,
            document,
            tune_ups=_tune_ups_before(table, document.layout),
            line_before=last_lines.get(headings) if table.page else None,
            is_among_others=len(tables) > 1,
        )
        for stage in (rules, order.RESULTS):
            runner.run(stage, own)
            runner.keep_the_promise(own)
        if table.lines:
            last_lines[headings] = table.lines[-1]
            context.settled.append(own)
    runner.run(order.LEFT_OVER, context)


def _tune_ups_before(table: SheetTable, layout: Layout) -> list[Fact]:
    """In a report, a table of tune-up powers just before the results is theirs."""
    others = (each for each in layout.tables if each.is_set_aside and table.is_document)
    near = (t for t in others if 0 < table.index - t.index <= 2 and table.page - t.page <= 1)
    return [fact for each in near for fact in facts_in_table(each) if fact.kind == "power"]
