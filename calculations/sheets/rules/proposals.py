"""Lists what a rule can propose: a change with its reason, a question, or a note."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .. import self_check
from ..asking import Blank, Spot
from ..edits import Edit, edited
from ..tables import SheetTable


class Change:
    """Edits that need no question. The reason is kept with each column that they touch."""

    def __init__(self, reason: str, *edits: Edit, is_noted: bool = False) -> None:
        """Propose edits. With `is_noted`, the reason also goes into the notes of the import."""
        self.reason, self.edits, self.is_noted = reason, edits, is_noted


class Choice:
    def __init__(self, words: str, *edits: Edit) -> None:
        self.words, self.edits = words, edits


class Typed(NamedTuple):
    """A value that the user can type, and the edits that follow from it."""

    blank: Blank
    edits_for: Callable[[str], Sequence[Edit]]


@dataclass(frozen=True)
class Ask:
    key: str
    spot: Spot
    text: str
    choices: Mapping[str, Choice] = field(default_factory=dict)  # the most cautious first
    as_printed: str = ""  # the choice that an audit takes without asking
    typed: Typed | None = None
    meanwhile: Sequence[Edit] | None = None  # while it is open, in place of the first choice


class Note(NamedTuple):
    text: str
    topic: str = ""  # of several notes on one topic, only the first is kept


class Either(NamedTuple):
    """An import must not read too low, but an audit checks a table as it is printed.

    Where the import would ask and the answer is given, an audit uses that answer too.
    """

    for_import: "Proposal | None"
    for_audit: "Proposal | None"


Proposal = Change | Ask | Note | Either
Proposals = Iterator[Proposal]


def choice_that_fits(table: SheetTable, choices: Mapping[str, Choice]) -> str:
    """Find the first choice with which most of the printed results follow, if there is one."""
    for value, choice in choices.items():
        if self_check.reproduces(edited(table, *choice.edits), in_most_rows=True):
            return value
    return ""


def choice_that_fits_best(table: SheetTable, choices: Mapping[str, Choice]) -> str:
    """Find the only choice with which at least half of the rows give their printed results."""
    shares = {v: self_check.share_reproduced(edited(table, *c.edits)) for v, c in choices.items()}
    fitting = [value for value, share in shares.items() if share >= 0.5]
    return fitting[0] if len(fitting) == 1 else ""
