"""Applies what the rules propose. It alone changes a table, and knows whether this is an audit."""

from collections.abc import Iterable, Mapping, Sequence

from ...parsing.numbers import Mark
from .. import self_check
from ..asking import Question
from ..cells import RowCells
from ..edits import Assume, Edit, In
from ..grid import Line
from ..roles import ColumnRole
from ..tables import NO_TABLE, SheetTable
from .promise import keep_the_promise
from .proposals import Ask, Change, Either, Note, Proposal, choice_that_fits_best
from .rule import Context, Rule, TableContext


class Runner:
    def __init__(self, answers: Mapping[str, str], *, auditing: bool) -> None:
        self._answers, self._auditing = answers, auditing
        self._notes: dict[str, str] = {}
        self._asked_about: dict[SheetTable, set[int]] = {}  # the positions of columns
        self.questions: dict[str, Question] = {}

    @property
    def notes(self) -> list[str]:
        return list(self._notes.values())

    def fresh(self) -> "Runner":
        """Give a runner for a reading that may be thrown away."""
        return Runner(self._answers, auditing=self._auditing)

    def take_over(self, other: "Runner") -> None:
        self._notes |= other._notes
        self.questions |= other.questions

    def cells(self, table: SheetTable, line: Line, mark: Mark) -> RowCells:
        return RowCells(table, line, mark, as_printed=self._auditing)

    def confirms(self, table: SheetTable) -> bool:
        """Say whether the printed results confirm the reading.

        An audit looks for mistakes, so for it most of the results are enough.
        """
        return self_check.reproduces(table, in_most_rows=self._auditing)

    def run(self, rules: Sequence[Rule[Context]], context: Context) -> None:
        purpose = "audit" if self._auditing else "import"
        table = context.table if isinstance(context, TableContext) else NO_TABLE
        for rule in rules:
            if rule.only_for in (None, purpose):
                for proposal in rule.propose(context):
                    self._take(proposal, table)
            if table is not NO_TABLE and not table.lines:
                return

    def keep_the_promise(self, context: TableContext) -> None:
        table = context.table
        for proposal in keep_the_promise(context, self._asked_about.get(table, set())):
            self._take(proposal, table)

    def _take(self, proposal: Proposal | None, table: SheetTable) -> None:
        match proposal:
            case Either(for_import, for_audit):
                is_answered = isinstance(for_import, Ask) and for_import.key in self._answers
                self._take(for_audit if self._auditing and not is_answered else for_import, table)
            case Note(text, topic):
                self._notes.setdefault(topic or text, text[0].upper() + text[1:])
            case Ask():
                self._ask(proposal)
            case Change():
                _apply(proposal.edits, table, proposal.reason)
                if proposal.is_noted:
                    self._take(Note(proposal.reason), table)

    def _ask(self, ask: Ask) -> None:
        table, column = ask.spot.table, ask.spot.column
        if column:
            self._asked_about.setdefault(table, set()).add(column.position)
        if self._auditing and ask.key not in self._answers and self._works_around(ask):
            return
        words = {value: choice.words for value, choice in ask.choices.items()}
        new = Question(ask.key, ask.text, words, ask.typed.blank if ask.typed else None)
        question = self.questions.setdefault(ask.key, new)
        question.spots.append(ask.spot)
        question.take(self._answers.get(ask.key, ""))
        answer = question.answer
        if answer in ask.choices:
            _apply(ask.choices[answer].edits, table, f"{ask.text} Your answer: {words[answer]}")
        elif answer and ask.typed:
            _apply(ask.typed.edits_for(answer), table, f"{ask.text} Your answer: {answer}")
        else:
            edits = ask.meanwhile
            if edits is None:
                edits = next(iter(ask.choices.values())).edits
            _apply(edits, table, f"This waits for an answer: {ask.text}")
            if table is not NO_TABLE and not ask.spot.line:
                table.doubted.add(column.role if column else ColumnRole.NONE)

    def _works_around(self, ask: Ask) -> bool:
        """Take the choice that the table was printed with, if that can be told."""
        table, column = ask.spot.table, ask.spot.column
        value, doubts = ask.as_printed, []
        if not value and column and (value := choice_that_fits_best(table, ask.choices)):
            said = f"{ask.text} The printed results fit this: {ask.choices[value].words}"
            doubts.append(Assume(column, said))
        if value:
            choice = ask.choices[value]
            reason = f"{ask.text} The audit takes this answer: {choice.words}"
            _apply([*choice.edits, *doubts], table, reason)
        return bool(value)


def _apply(edits: Iterable[Edit], table: SheetTable, reason: str) -> None:
    for edit in edits:
        if isinstance(edit, In):
            _apply([edit.edit], edit.table, reason)
        elif (column := edit.apply(table)) and reason not in column.reasons:
            table.columns[column.position] = column._replace(reasons=(*column.reasons, reason))
