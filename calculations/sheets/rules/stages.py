"""Takes a file's tables through the rules, stage by stage."""

from collections.abc import Mapping, Sequence

from ...parsing.numbers import Mark
from ..grid import MOST_ROWS, Grid, Line, too_large
from ..layouts import Layout, find_tables
from ..layouts.joining import join_tables
from ..layouts.lines import sort_lines
from ..layouts.shared_values import restore_columns
from ..prose.choosing import beside_tables, in_place_of_tables
from ..prose.inputs import table_of
from ..prose.passages import Passage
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
        _set_chosen(table, choices)
        sort_lines(table)
        restore_columns(table)
        runner.run(order.COLUMNS, TableContext(table, runner.confirms, document))
    context = FileContext(Document(grids, layout._replace(tables=join_tables(layout.tables))))
    trial = runner.fresh()
    trial.run(order.TABLES, context)
    if passages := in_place_of_tables(context.document, context.giving_rows):
        lines = [n for grid in grids for n in grid.running_lines]
        sentences = Layout(_tables_of(passages, len(layout.tables), choices), lines)
        context = FileContext(Document(grids, sentences, is_prose=True), passages=passages)
        runner.run(order.WHOLE_FILE, context)
        return context
    runner.take_over(trial)
    if context.giving_rows:
        context.passages = beside_tables(context.document)
        context.document.layout.tables.extend(
            _tables_of(context.passages, len(layout.tables), choices)
        )
    runner.run(order.WHOLE_FILE, context)
    if sum(len(table.lines) for table in context.giving_rows) > MOST_ROWS:
        raise too_large("rows")
    return context


def _set_chosen(table: SheetTable, choices: Choices) -> None:
    for column in table.columns:
        if chosen := choices.get((table.index, column.position)):
            table.columns[column.position] = column._replace(
                role=ColumnRole(chosen[0]), unit=chosen[1], is_known=True, is_chosen=True
            )


def _tables_of(passages: Sequence[Passage], first_index: int, choices: Choices) -> list[SheetTable]:
    for index, passage in enumerate(passages, first_index):
        passage.table = table_of(passage, index)
        _set_chosen(passage.table, choices)
    return [each.table for each in passages]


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
            nearby=[*_tune_ups_before(table, document.layout), *_distances_in_formulas(context)],
            line_before=last_lines.get(headings) if table.page else None,
            is_among_others=len(tables) > 1,
        )
        for stage in (rules, order.RESULTS):
            runner.run(stage, own)
            runner.keep_the_promise(own)
        if table.lines:
            last_lines[headings] = table.lines[-1]
            context.settled.append(own)
    if not document.is_prose:  # else its rows hold the highest of what it states
        runner.run(order.LEFT_OVER, context)


def _tune_ups_before(table: SheetTable, layout: Layout) -> list[Fact]:
    """Find the table of tune-up powers that stands just before a report's results."""
    others = (
        each
        for each in layout.tables
        if each.is_set_aside and table.is_document and not each.is_prose
    )
    near = (t for t in others if 0 < table.index - t.index <= 2 and table.page - t.page <= 1)
    return [fact for each in near for fact in facts_in_table(each) if fact.kind == "power"]


def _distances_in_formulas(context: FileContext) -> list[Fact]:
    """Give the separations that the sentences beside a table work a SAR exclusion out with."""
    return [
        Fact(
            "distance",
            each.linear(),
            " ".join(each.statement.text.split()),
            str(passage.place(each)),
        )
        for passage in context.passages
        if not context.document.is_prose
        and passage.having(ColumnRole.TEST_VALUE, ColumnRole.TEST_LIMIT)
        for each in passage.having(ColumnRole.DISTANCE)
    ]
