"""A column that is off alike in every row rests on another assumption than ours."""

from collections import defaultdict

from ...engine import units
from .result import Log, Mark, Query, Unchecked
from .setting import Options

_LEAST_ROWS = 3  # for a column that is wrong throughout
_REFLECTIONS = {2.56: "a ground reflection", 4: "a full reflection"}


def without_wrong_columns(marks: list[Mark], options: Options, log: Log) -> list[Mark]:
    """The first such column becomes a query, and their mistakes are listed as not checked."""
    columns = defaultdict(list)
    for mark in marks:
        columns[mark.column, mark.place.part].append(mark)
    doubted: list[Mark] = []
    for (heading, _), own in columns.items():
        wrong = [mark for mark in own if mark.is_mistake and isinstance(mark.printed, float)]
        is_whole = len(wrong) >= max(_LEAST_ROWS, 0.8 * len(own))
        changes_verdict = any(mark.verdict_changes for mark in wrong)
        if is_whole and not changes_verdict and (how := _how_off(wrong, options)):
            if not doubted:  # the later columns follow from the first
                message = f"“{heading}”: {how}"
                log.queries.append(Query("column", message, wrong[0].place, is_serious=True))
            doubted += wrong
    reason = "its whole column is in question"
    log.unchecked += (Unchecked(str(mark.place), f"{mark.printed:g}", reason) for mark in doubted)
    return [mark for mark in marks if mark not in doubted]


def _how_off(wrong: list[Mark], options: Options) -> str:
    causes = {mark.cause for mark in wrong}
    if causes == {"wrong-population"} and not options.population:
        return "Every row has the limit of the other population. Which is meant?"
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
    if known:
        question = f"Is {known[0]} meant?"
    else:
        question = "Is its unit right?" if "unit-factor-10" in causes else "What else was assumed?"
    return f"In every row it is {factor:.3g} times what the inputs give. {question}"
