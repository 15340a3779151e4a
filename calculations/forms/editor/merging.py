"""Merge two radios, on request or because all the rows of one were moved to the other."""

import re
from itertools import zip_longest

from ...engine import bounds
from ...history.saving import Refused
from .draft import Draft, RadioDraft
from .rows import is_blank


def apply(draft: Draft, action: str, argument: str) -> None:
    """Merge radios. The argument "0:2:3" keeps radio 0, and merges radios 2 and 3 into it."""
    if not re.fullmatch(r"\d{1,5}(:\d{1,5})+", argument, re.ASCII):
        return
    kept, *others = map(int, argument.split(":"))
    if max(kept, *others) >= len(draft.radios) or kept in others:
        return
    for position in others:
        if action == "merge":
            _merge(draft.radios[position], draft.radios[kept])
        elif not all(map(is_blank, draft.radios[position].rows)):
            return
        _take_over_groups(draft, position, kept)
    for position in sorted(set(others), reverse=True):
        draft.remove_radio(position)


def _merge(source: RadioDraft, target: RadioDraft) -> None:
    """Move one radio's rows and antennas to another.

    A merge is refused if it would lose an identifier, or move rows to another separation unnoticed.
    """
    both = f"“{source.name}” and “{target.name}”"
    if source.library or target.library:
        raise Refused("A library module's rows are fixed. Unlink it before you merge it.")
    if source.distance.strip() != target.distance.strip():
        raise Refused(f"Give {both} the same separation in their details before you merge them.")
    for name, label in (("fcc_id", "FCC IDs"), ("ic_id", "ISED numbers")):
        numbers = {getattr(radio, name).strip() for radio in (source, target)} - {""}
        if len(numbers) > 1:
            raise Refused(f"{both} have different {label}. Clear one before you merge them.")
        setattr(target, name, next(iter(numbers), ""))
    antennas = [*target.antennas, *(a for a in source.antennas if a not in target.antennas)]
    if len(antennas) > bounds.MAX_ANTENNAS:
        raise Refused(f"A radio may have {bounds.MAX_ANTENNAS} antennas, and {both} have more.")
    target.antennas = antennas
    target.rows = [row for row in (*target.rows, *source.rows) if not is_blank(row)]


def _take_over_groups(draft: Draft, source: int, target: int) -> None:
    """Put the radio that stays into each group of the other, so that no sum loses its rows."""
    for group in draft.groups or ():
        theirs, own = group.members.get(source, []), group.members.get(target, [])
        slots = [
            None if one is None or other is None else list(dict.fromkeys([*one, *other]))
            for one, other in zip_longest(own, theirs, fillvalue=list[str]())
        ]
        if slots:
            group.members[target] = slots
