"""What a change did to the results, and whether exposure went up."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from ..engine import Case, evaluate, rounding
from ..engine.results import row_label
from ..engine.rules import RULE_SETS
from ..engine.words import some_of
from ..models import Revision
from .compare import Change, case_changes, pair_groups, pair_radios, pair_rows

Result = dict[str, Any]  # in the result format, so that stored results compare as they were
Direction = Literal["up", "unknown", "down", "same"]

_SENTENCES: dict[Direction, str] = {
    "up": "Exposure went up",
    "unknown": "Whether exposure went up cannot be told from the figures",
    "down": "Exposure went down, and up nowhere",
    "same": "Exposure did not change",
}
_TOTALS = {"sum": "sum", "stimulation_sum": "stimulation sum"}


class Comparison(NamedTuple):
    changes: list[Change]
    effects: list[str]
    direction: Direction
    sentence: str


def compare_revisions(old: Revision, new: Revision) -> Comparison:
    return compare(old.case, old.result, new.case, new.result)


def compare_cases(old: Case, new: Case) -> Comparison:
    return compare(old, evaluate(old).as_dict(), new, evaluate(new).as_dict())


def compare(old: Case, old_result: Result, new: Case, new_result: Result) -> Comparison:
    before = {rule["rule"]: rule for rule in old_result["rules"]}
    shared = [
        (before[rule["rule"]], rule) for rule in new_result["rules"] if rule["rule"] in before
    ]
    effects = []
    if old_result["verdict"] != new_result["verdict"]:
        effects.append(f"Verdict {old_result['verdict']} → {new_result['verdict']}")
    asked = [
        sum(not question["answered"] for question in each.get("questions", ()))
        for each in (old_result, new_result)
    ]
    if asked[0] != asked[1]:
        effects.append(f"Open questions {asked[0]} → {asked[1]}")
    groups = pair_groups(old, new)
    for was, now in shared:
        effects += _effects(was, now, groups)

    moves = list(_row_moves(old, old_result, new, new_result, shared))
    moves += _group_moves(old, new, shared, groups)
    direction: Direction = next(
        (d for d in _SENTENCES if any(move == d for move, _ in moves)), "same"
    )
    places = some_of(place for move, place in moves if move == direction)
    where = f": {places}" if direction in ("up", "unknown") else ""
    return Comparison(
        case_changes(old, new), effects, direction, f"{_SENTENCES[direction]}{where}."
    )


def _fraction(row: Result) -> float | None:
    exemption = row["exemption"]
    if row["ratio"] is None and exemption:
        return float(exemption["compared_mw"] / exemption["threshold_mw"])
    if row["ratio"] is None:
        return None
    return float(max(row["ratio"], row.get("stimulation_ratio") or 0))


def _move(old: float | None, new: float | None) -> Direction:
    if old is None or new is None:
        return "same" if old is new else "unknown"
    return "up" if new > old * (1 + 1e-9) else "down" if new < old * (1 - 1e-9) else "same"


def _arrow(old: float | None, new: float | None) -> str:
    """With enough digits to show that the two differ."""
    for digits in (None, 4, 6, 9):
        texts = ["none" if value is None else rounding.ratio(value, digits) for value in (old, new)]
        if texts[0] != texts[1]:
            break
    return " → ".join(texts)


def _effects(
    was: Result, now: Result, groups: list[tuple[int | None, int | None]]
) -> Iterator[str]:
    rule = RULE_SETS[now["rule"]]
    if was["verdict"] != now["verdict"]:
        yield f"{rule.name}: {was['verdict']} → {now['verdict']}"
    worst = [
        max((f for f in map(_fraction, each["configurations"]) if f is not None), default=None)
        for each in (was, now)
    ]
    if _move(*worst) != "same":
        yield f"{rule.market} worst single ratio {_arrow(*worst)}"
    for i, j in groups:
        pair: list[Result] = [
            {} if k is None else each["groups"][k] for k, each in ((i, was), (j, now))
        ]
        for key, word in _TOTALS.items():
            sums = [each.get(key) for each in pair]
            if _move(*sums) != "same":
                yield f"{rule.market} {word} {_arrow(*sums)} ({(pair[1] or pair[0])['name']})"


def _row_pairs(old: Case, new: Case) -> Iterator[tuple[int | None, int | None, str]]:
    """Positions in each result's list of configurations."""

    def side(case: Case, radio: int | None) -> tuple[int, list[Any]]:
        start = sum(len(each.configurations) for each in case.radios[: radio or 0])
        return start, [] if radio is None else case.radios[radio].configurations

    for r, s in pair_radios(old, new):
        (old_start, old_rows), (new_start, new_rows) = side(old, r), side(new, s)
        for i, j in pair_rows(old_rows, new_rows):
            label = (
                "" if j is None or s is None else row_label(new.radios[s].name, new_rows[j].label)
            )
            yield None if i is None else old_start + i, None if j is None else new_start + j, label


def _row_moves(
    old: Case,
    old_result: Result,
    new: Case,
    new_result: Result,
    shared: list[tuple[Result, Result]],
) -> Iterator[tuple[Direction, str]]:
    for i, j, label in _row_pairs(old, new):
        if i is None or j is None:
            yield ("up", f"{label} is new") if i is None else ("down", "")
            continue
        was, now = (
            old_result["rules"][0]["configurations"][i],
            new_result["rules"][0]["configurations"][j],
        )
        yield _move(was["density_w_m2"], now["density_w_m2"]), label
        for before, after in shared:
            pair = before["configurations"][i], after["configurations"][j]
            yield _move(*map(_fraction, pair)), label
            if any(each.get("stimulation_ratio") for each in pair):  # either of the two can rise
                for key in ("ratio", "stimulation_ratio"):
                    yield _move(*(each.get(key) for each in pair)), label


def _group_moves(
    old: Case,
    new: Case,
    shared: list[tuple[Result, Result]],
    groups: list[tuple[int | None, int | None]],
) -> Iterator[tuple[Direction, str]]:
    for i, j in groups:
        if j is None:
            yield "down", ""
        elif i is None:
            yield "up", f"{new.groups[j].label} now transmit together"
        else:
            label = f"the sum of {new.groups[j].label}"
            yield _move(len(old.groups[i].members), len(new.groups[j].members)), label
            yield from (
                (_move(a["groups"][i].get(key), b["groups"][j].get(key)), label)
                for a, b in shared
                for key in _TOTALS
            )
