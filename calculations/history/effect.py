"""Say what a change did to the results, and whether exposure went up."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from ..engine import Case, Verdict, evaluate, rounding
from ..engine.results import row_label
from ..engine.rules import RULE_SETS
from ..engine.words import some_of
from ..models import Revision
from ..models.configurations import fraction_in
from .compare import Change, case_changes, pair_groups, pair_radios, pair_rows

# Results are compared in their stored form, so that old ones are compared as they were.
Result = dict[str, Any]
Direction = Literal["up", "unknown", "left-out", "down", "same"]

_SENTENCES: dict[Direction, str] = {
    "up": "Exposure went up",
    "unknown": "Whether exposure went up cannot be told from the figures",
    "left-out": "Rows were left out of a market, where they no longer count",
    "down": "Exposure is lower in some rows, and higher in none",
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
    if left_out := some_of((place for move, place in moves if move == "left-out"), 12):
        effects.insert(0, f"Left out of a market: {left_out}")
    direction: Direction = next(
        (d for d in _SENTENCES if any(move == d for move, _ in moves)), "same"
    )
    places = some_of(place for move, place in moves if move == direction)
    where = f": {places}" if direction in ("up", "unknown", "left-out") else ""
    return Comparison(
        case_changes(old, new), effects, direction, f"{_SENTENCES[direction]}{where}."
    )


def _move(old: float | None, new: float | None) -> Direction:
    if old is None or new is None:
        return "same" if old is new else "unknown"
    if new > old * (1 + 1e-9):
        return "up"
    return "down" if new < old * (1 - 1e-9) else "same"


def _arrow(old: float | None, new: float | None) -> str:
    """Write "old → new" with enough digits to show that the two differ."""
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
        max((f for f in map(fraction_in, each["configurations"]) if f is not None), default=None)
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
    """Pair the old and new rows by their positions in each result, with the new row's label."""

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


def _density(result: Result, index: int) -> float | None:
    """Return a row's power density, which is the same under every rule set that has the row."""
    found = (rule["configurations"][index]["density_w_m2"] for rule in result["rules"])
    return next((each for each in found if each is not None), None)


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
        densities = (_density(result, k) for result, k in ((old_result, i), (new_result, j)))
        if None not in (both := list(densities)) or not shared:
            yield _move(*both), label
        for before, after in shared:
            pair = before["configurations"][i], after["configurations"][j]
            was_out, is_out = (each["verdict"] == Verdict.EXCLUDED for each in pair)
            if was_out != is_out:
                market = RULE_SETS[after["rule"]].market_name
                yield (
                    ("left-out", f"{label} ({market})") if is_out else ("up", f"{label} ({market})")
                )
                continue
            yield _move(*map(fraction_in, pair)), label
            # Either of the two ratios can rise.
            if any(each.get("stimulation_ratio") for each in pair):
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
                if Verdict.EXCLUDED not in (a["groups"][i]["verdict"], b["groups"][j]["verdict"])
                for key in _TOTALS
            )
