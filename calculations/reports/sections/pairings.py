"""Say which radios and bands transmit together, and which do not."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, groupby, islice
from operator import attrgetter

from ...engine import Case, Evaluation
from ...engine.alternatives import transmitters
from ...engine.bands import lies_in_uplink
from ...engine.case import Member, Radio
from ...engine.declared import declared_in
from ...engine.markets import left_out
from ...engine.words import listed, some_of
from .. import wording
from ..document import Facts

_MOST_LINES = 12
_MOST_RADIOS = 40  # with more, the pairs are not listed one by one


def pairings(evaluation: Evaluation, *, by_terms: bool = False) -> Facts:
    case = evaluation.case
    radios = {radio.name: radio for radio in case.radios}
    if by_terms:
        together = [wording.TOGETHER_BY_TERMS]
    else:
        together = [
            " + ".join(_member(member, radios[member.radio]) for member in group.members)
            for group in case.groups
        ]
    if case.simultaneous is None and together:
        together.append(wording.ALL_TOGETHER)
    apart = list(islice(_apart(evaluation), _MOST_LINES + 1))
    if len(apart) > _MOST_LINES or (case.simultaneous and len(case.radios) > _MOST_RADIOS):
        apart[_MOST_LINES:] = [wording.OTHERS_APART] if case.simultaneous else []
    items = {
        "Transmit together": "\n".join(together),
        "Do not transmit together": "\n".join(apart),
        **{
            f"Left out: {name}": some_of(rows, _MOST_RADIOS)
            for name, rows in left_out(case).items()
        },
    }
    return Facts([(name, text) for name, text in items.items() if text])


def _bands(radio: Radio, chosen: list[str] | None = None) -> list[str]:
    rows = (row for row in radio.configurations if chosen is None or row.band in chosen)
    return list(dict.fromkeys(row.band_label for row in rows))


def _member(member: Member, radio: Radio) -> str:
    bands = _bands(radio, member.bands)
    return radio.name if bands == [radio.name] else f"{radio.name} ({listed(bands, 'or')})"


def _apart(evaluation: Evaluation) -> Iterator[str]:
    case = evaluation.case
    if len(case.radios) > 1 and not case.groups:
        yield wording.NEVER_TOGETHER if case.states_never_together else wording.NO_GROUP_LEFT
    elif case.simultaneous and len(case.radios) <= _MOST_RADIOS:
        for first, second in combinations(case.radios, 2):
            yield from _left_out(case, first, second)
    yield from _rows_apart(evaluation)


def _rows_apart(evaluation: Evaluation) -> Iterator[str]:
    """Say that a radio's rows take turns only where that is declared, or on the short list."""
    case, declared = evaluation.case, declared_in(evaluation).one_row_at_a_time
    stands = [Counter(member.radio for member in group.members) for group in case.groups]
    for radio, found in groupby(evaluation.emissions, attrgetter("radio")):
        rows, is_split = list(found), any(counts[radio] > 1 for counts in stands)
        if radio in declared:
            yield (wording.ROWS_APART if is_split else wording.DECLARED_APART).format(radio=radio)
        elif len(rows) > 1 and not is_split and len(transmitters(case, rows)) == 1:
            has_bands = len({each.configuration.band for each in rows}) > 1
            is_cellular = all(lies_in_uplink(*each.configuration.range_mhz) for each in rows)
            if has_bands and is_cellular:
                yield wording.ONE_BAND_AT_A_TIME.format(radio=radio)
            else:
                yield wording.ONE_MODE_AT_A_TIME.format(radio=radio)


def _left_out(case: Case, first: Radio, second: Radio) -> Iterator[str]:
    summed: dict[str, set[str]] = {band: set() for band in _bands(first)}
    for group in case.groups:
        own, other = (
            [
                band
                for m in group.members
                if m.radio == radio.name
                for band in _bands(radio, m.bands)
            ]
            for radio in (first, second)
        )
        for band in own:
            summed[band].update(other)
    if not any(summed.values()):
        yield f"{first.name} and {second.name}."
        return
    for band, partners in summed.items():
        if missing := [each for each in _bands(second) if each not in partners]:
            yield f"{first.name} ({band}) and {second.name} ({listed(missing, 'or')})."
