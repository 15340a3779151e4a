"""A column that is off alike in every row rests on another assumption than ours."""

from collections import defaultdict
from collections.abc import Sequence

from ...engine import units
from .result import CAUSES, Log, Mark, Query, Unchecked
from .setting import Options

_LEAST_ROWS = 3  # for a column that is wrong throughout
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


def without_wrong_columns(tables: Sequence[list[Mark]], options: Options, log: Log) -> list[Mark]:
    """Turn each such column into one query, and list its mistakes as not checked.

    `tables` has the marks of each table. A column may run through several of them.
    """
    columns: dict[str, dict[int, list[Mark]]] = defaultdict(lambda: defaultdict(list))
    for index, marks in enumerate(tables):
        for mark in marks:
            columns[mark.column][index].append(mark)
    doubted: set[Mark] = set()
    asked: dict[int, set[str]] = {}  # by table, the causes that a query has covered
    for heading, by_table in columns.items():
        for indexes in (list(by_table), *([index] for index in by_table)):
            own = [mark for index in indexes for mark in by_table[index]]
            wrong = [m for m in own if m.is_mistake and isinstance(m.printed, float)]
            is_whole = len(wrong) >= max(_LEAST_ROWS, 0.8 * len(own))
            if not is_whole or doubted.issuperset(wrong) or any(m.verdict_changes for m in wrong):
                continue
            if not (how := _how_off(wrong, options)):
                continue
            # A later column follows from the first, unless it has a cause of its own.
            causes = {mark.cause for mark in wrong} - {"unexplained"}
            if not all(index in asked and causes <= asked[index] for index in indexes):
                message = f"“{heading}”: {how}"
                log.queries.append(Query("column", message, wrong[0].place, is_serious=True))
            for index in indexes:
                asked.setdefault(index, set()).update(causes)
            doubted.update(wrong)
    every = [mark for marks in tables for mark in marks]
    reason = "its whole column is in question"
    log.unchecked += (
        Unchecked(str(mark.place), f"{mark.printed:g}", reason) for mark in every if mark in doubted
    )
    return [mark for mark in every if mark not in doubted]


def _how_off(wrong: list[Mark], options: Options) -> str:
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
