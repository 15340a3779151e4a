"""Finds a column that is off alike in every row, and so rests on another assumption than ours."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...engine import units
from .result import CAUSES, Log, Mark, Query, Unchecked
from .setting import Options

_LEAST_ROWS = 3  # for a column that is wrong throughout
_LEAST_SHARE = 0.8  # in the other rows, the rounding may hide the factor
_REFLECTIONS = {2.56: "a ground reflection", 4: "a full reflection"}
_OPEN_CAUSES = {"unexplained", "unit-factor-10"}
# Known slips that may also be an assumption, with the question that would settle it.
_QUESTIONS = {
    "gain-omitted": "Do the powers include the gain already?",
    "tolerance-omitted": "Which power is the maximum?",
    "erp-as-eirp": "Which of the two is meant?",
    "gain-as-voltage-ratio": "Which numeric gain was used?",
    "gain-dbi-as-numeric": "Is the gain in dBi, or numeric?",
    "distance-not-squared": "Which formula was used?",
}


class _WrongColumn(NamedTuple):
    tables: set[int]  # the positions of those that it runs through
    mistakes: list[Mark]
    question: str


def without_wrong_columns(tables: Sequence[list[Mark]], options: Options, log: Log) -> list[Mark]:
    """Turn each such column into one query, and list its mistakes as not checked.

    `tables` has the marks of each table.
    """
    doubted: set[Mark] = set()
    covered: dict[int, set[str]] = {}  # by table, the causes that a query has asked about
    for column in _wrong_columns(tables, options):
        # A later column follows from the first, unless it has a cause of its own.
        causes = {mark.cause for mark in column.mistakes} - {"unexplained"}
        if not all(index in covered and causes <= covered[index] for index in column.tables):
            first = column.mistakes[0]
            message = f"“{first.column}”: {column.question}"
            log.queries.append(Query("column", message, first.place, is_serious=True))
        for index in column.tables:
            covered.setdefault(index, set()).update(causes)
        doubted.update(column.mistakes)
    every = [mark for marks in tables for mark in marks]
    reason = "its whole column is in question"
    log.unchecked += (
        Unchecked(str(mark.place), f"{mark.printed:g}", reason) for mark in every if mark in doubted
    )
    return [mark for mark in every if mark not in doubted]


def _wrong_columns(tables: Sequence[list[Mark]], options: Options) -> Iterator[_WrongColumn]:
    """Try each heading through all the tables that have it, and failing that in each alone."""
    by_heading: dict[str, dict[int, list[Mark]]] = defaultdict(lambda: defaultdict(list))
    for index, marks in enumerate(tables):
        for mark in marks:
            by_heading[mark.column][index].append(mark)
    for by_table in by_heading.values():
        if whole := _wrong_throughout(by_table, options):
            yield whole
            continue
        for index, marks in by_table.items():
            if part := _wrong_throughout({index: marks}, options):
                yield part


def _wrong_throughout(by_table: dict[int, list[Mark]], options: Options) -> _WrongColumn | None:
    marks = [mark for own in by_table.values() for mark in own]
    wrong = [mark for mark in marks if mark.is_mistake and isinstance(mark.printed, float)]
    if len(wrong) < max(_LEAST_ROWS, _LEAST_SHARE * len(marks)):
        return None
    if any(mark.verdict_changes for mark in wrong):  # that must be said of each row
        return None
    question = _how_off(wrong, options)
    return _WrongColumn(set(by_table), wrong, question) if question else None


def _how_off(wrong: list[Mark], options: Options) -> str:
    """Word the question about these mistakes, or give "" if they have nothing in common."""
    causes = {mark.cause for mark in wrong}
    if causes == {"wrong-population"} and not options.population:
        return "Every row has the limit of the other population. Which is meant?"
    slips = causes - _OPEN_CAUSES
    if len(slips) > 1 or not slips <= _QUESTIONS.keys() or not (factor := _factor(wrong)):
        return ""
    known = [words for size, words in _REFLECTIONS.items() if abs(factor / size - 1) < 0.02]
    if slips:
        [slip] = slips
        question = f"The likely cause: {CAUSES[slip]} {_QUESTIONS[slip]}"
    elif known:
        question = f"Is {known[0]} meant?"
    else:
        question = "Is its unit right?" if "unit-factor-10" in causes else "What else was assumed?"
    return f"In every row it is {factor:.3g} times what the inputs give. {question}"


def _factor(wrong: list[Mark]) -> float | None:
    """Find the one factor by which all the printed values are off, if there is one."""
    pairs = [(float(mark.printed), float(mark.computed)) for mark in wrong]
    factors = sorted(
        units.from_db(min(a - b, 99)) if wrong[0].unit.startswith("dB") else a / b
        for a, b in pairs
        if b
    )
    if not factors or factors[0] <= 0 or factors[-1] > factors[0] * 1.15:
        return None
    return factors[len(factors) // 2]
