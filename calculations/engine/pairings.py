"""Work out which rows could be on at the same time, beyond what the groups list."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from . import alternatives
from .case import Case, Group, Member
from .colocation import Candidates, assess_together
from .results import GroupResult, RuleResult

Transmitter = tuple[Member, Candidates]  # it has one of its rows on at a time
Combination = list[Transmitter]


def group_of(combination: Combination) -> Group:
    return Group.model_construct(members=[member for member, _ in combination])


def rows_in(combination: Combination) -> list[list[int]]:
    """Return a key that is equal for two combinations of the same rows of one result."""
    return sorted(sorted(map(id, rows)) for _, rows in combination)


def split(case: Case, radio: str, rows: Candidates) -> Combination:
    """Make a transmitter of each set of alternatives among these rows of one radio."""
    found = []
    for positions in alternatives.transmitters(case, [each.emission for each in rows]):
        own = tuple(rows[index] for index in positions)
        bands = list(dict.fromkeys(each.emission.configuration.band for each in own))
        found.append((Member.model_construct(radio=radio, bands=bands), own))
    return found


class Pairings:
    """Builds the combinations of one rule set's rows.

    Radios that are `declared` have one row on at a time, unless a group lists several. The rows
    `apart` are on with no others, but for the groups that list them.
    """

    def __init__(self, case: Case, result: RuleResult, apart: Collection[int] = ()) -> None:
        self.case, self.result = case, result
        self._position = {id(each): index for index, each in enumerate(result.configurations)}
        self._apart = {id(result.configurations[index]) for index in apart}
        by_radio = defaultdict(list)
        for each in result.configurations:
            by_radio[each.emission.radio].append(each)
        self.radios: Combination = [(Member(radio=n), tuple(rows)) for n, rows in by_radio.items()]
        self.stated = [[(s.member, s.candidates) for s in group.shares] for group in result.groups]
        self._whole = {member.radio: self._split((member, rows)) for member, rows in self.radios}

    def positions(self, combination: Iterable[Transmitter], radio: str = "") -> frozenset[int]:
        """Give the positions of its rows, or of those that belong to one radio."""
        own = (rows for member, rows in combination if radio in ("", member.radio))
        return frozenset(self._position[id(each)] for rows in own for each in rows)

    def _split(self, transmitter: Transmitter) -> Combination:
        member, rows = transmitter
        free = tuple(each for each in rows if id(each) not in self._apart)
        parts = split(self.case, member.radio, free) if len(free) > 1 else []
        if len(parts) > 1:
            return parts
        return [(member, free)] if free else []

    def _parts(self, transmitter: Transmitter, declared: Collection[str]) -> Combination:
        member = transmitter[0]
        parts = self._split(transmitter) if member.bands else self._whole[member.radio]
        if member.radio in declared and len(parts) > 1:
            return [(member, tuple(each for each in transmitter[1] if id(each) not in self._apart))]
        return parts

    def _all_parts(self, combination: Combination, declared: Collection[str]) -> Combination:
        return [part for each in combination for part in self._parts(each, declared)]

    def widened(self, declared: Collection[str] = ()) -> Iterator[tuple[Combination, set[str]]]:
        """Give each radio and group with all its transmitters on, and the radios that this splits.

        Those in which no radio splits are passed over.
        """
        for combination in (*([each] for each in self.radios), *self.stated):
            parts = [self._parts(each, declared) for each in combination]
            if radios := {each[0][0].radio for each in parts if len(each) > 1}:
                pairs = zip(combination, parts, strict=True)
                # One that does not split keeps its rows that are `apart`, as the group has them.
                yield (
                    [part for whole, own in pairs for part in (own if own[1:] else [whole])],
                    radios,
                )

    def all_at_once(self, declared: Collection[str]) -> Combination:
        """Put every radio on, with the most that it can have on at once."""
        ways: dict[str, list[Combination]] = defaultdict(list)
        for combination in (self.radios, *self.stated):
            of_radio: dict[str, Combination] = defaultdict(list)
            for each in combination:
                of_radio[each[0].radio] += self._parts(each, declared)
            for radio, transmitters in of_radio.items():
                ways[radio].append(transmitters)

        def weight(transmitters: Combination) -> float:
            return sum(max(each.fraction or 0 for each in rows) for _, rows in transmitters)

        return [each for found in ways.values() for each in max(found, key=weight)]

    def ways_to_have_all_on(self, declared: Collection[str]) -> list[Combination]:
        """List each way to have every radio on. At other duty cycles, any can be the worst."""
        ways = [self.all_at_once(declared), self._all_parts(self.radios, declared)]
        for combination in self.stated:
            if len(names := {member.radio for member, _ in combination}) < len(combination):
                others = [each for each in self.radios if each[0].radio not in names]
                ways.append(self._all_parts([*combination, *others], declared))
        return ways

    def sum_of(self, combination: Combination) -> GroupResult | None:
        """Sum a combination. Return None if there is nothing to add, or a group sums it already."""
        if len(combination) < 2:
            return None
        rows = rows_in(combination)
        if any(len(each) == len(rows) and rows_in(each) == rows for each in self.stated):
            return None
        return assess_together(self.case, self.result.rule, group_of(combination), combination)
