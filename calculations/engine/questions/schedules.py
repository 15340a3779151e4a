"""Find the highest average that rows can reach by following each other within one period."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

_NOISE = 1e-9


class Turn(NamedTuple):
    """Holds one row's averaged term, and the part of the period for which it may be on."""

    row: int
    term: float
    duty: float
    shared: str = ""  # the turns of one transmitter that have the same name share one on-time


# Transmitters that can be on at one instant, each on one of its rows.
Combination = Sequence[Sequence[Turn]]
_Place = tuple[int | str, int]  # whose on-time a turn spends


def highest_above(combinations: Sequence[Combination], allowed: float) -> float | None:
    """Return the average of the worst schedule, if it is above `allowed`."""
    steady = [[_steady(rows) for rows in each] for each in combinations]
    bursts: dict[_Place, float] = defaultdict(float)
    for place, turn in (pair for each in combinations for pair in _places(each)):
        if turn.duty < 1:
            bursts[place] = max(bursts[place], turn.term)
    if max(map(sum, steady)) + sum(bursts.values()) <= allowed:  # even with time for them all
        return None
    highest = _solved(combinations, steady)
    return highest if highest > allowed + _NOISE else None


def _steady(rows: Sequence[Turn]) -> float:
    """Return the term of the worst row that can fill any time left over."""
    return max((turn.term for turn in rows if turn.duty == 1), default=0)


def _places(combination: Combination) -> list[tuple[_Place, Turn]]:
    """Pair each turn with the on-time that it spends.

    A row that stands twice in a group is two transmitters, each with that duty cycle.
    """
    seen: Counter[int | str] = Counter()
    found = []
    for rows in combination:
        owners = [turn.shared or turn.row for turn in rows]
        seen.update(set(owners))
        found += [((owner, seen[owner]), turn) for owner, turn in zip(owners, rows, strict=True)]
    return found


def _solved(combinations: Sequence[Combination], steady: list[list[float]]) -> float:
    """Find the worst schedule with a linear programme.

    The combinations share the period, and the rows share their transmitter's time.
    """
    import highspy  # slow to import, and few products get this far

    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.silent()
    solver.setOptionValue("threads", 1)
    gains: list[float] = []
    constraints: list[tuple[float, dict[int, float]]] = []
    period: dict[int, float] = {}
    on_times: dict[_Place, dict[int, float]] = defaultdict(dict)
    for combination, fillers in zip(combinations, steady, strict=True):
        time, places = len(gains), iter(_places(combination))
        gains.append(sum(fillers))
        period[time] = 1
        for rows, filler in zip(combination, fillers, strict=True):
            used = {time: -1.0}
            for _ in rows:
                place, turn = next(places)
                if (gain := turn.term - filler * turn.duty) > 0:
                    # Its unknown is the part of its own on-time that it spends here.
                    used[len(gains)], on_times[place][len(gains)] = turn.duty, 1
                    gains.append(gain)
            constraints.append((0, used))
    constraints += [(1, each) for each in (period, *on_times.values())]
    for gain in gains:
        solver.addCol(gain, 0, 1, 0, [], [])
    for most, factors in constraints:
        solver.addRow(-highspy.kHighsInf, most, len(factors), list(factors), list(factors.values()))
    solver.maximize()
    is_solved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return float(solver.getObjectiveValue()) if is_solved else sum(gains)
