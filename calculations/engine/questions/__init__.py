"""Ask a question wherever compliance depends on something that the figures cannot show."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence

from .. import bounds
from ..case import Case
from ..results import Emission, Question, RuleResult
from ..words import is_justification
from . import duty_period, not_together
from .doubt import Doubt, can_be_entered, takes_duty_credit
from .taking_turns import highest_in_turn
from .withdrawal import weigh_credits
from .wording import words_for

MOST_OF_A_KIND = 10  # with more radios than this, one question covers them all
_MANY_RADIOS = "\0"  # the subject of such a question; it is part of the keys of saved answers


def questions(
    case: Case,
    emissions: Sequence[Emission],
    rules: Sequence[RuleResult],
    only: Collection[str] | None = None,
) -> tuple[Question, ...]:
    """Return the questions that the product's compliance depends on.

    `only` limits them to some rule sets. They keep their keys, so that one answer serves all.
    """
    plain, cautious = [], []
    for stated in (result for result in rules if result.verdict.complies):
        of_credits, result = weigh_credits(case, stated)
        has_less = result is not stated
        others = (each._replace(with_credits=has_less) for each in _doubts(case, result))
        plain += [_moved(each, stated.positions) for each in (*of_credits, *others)]
        # Its rows keep their places among the product's.
        cautious.append((result._replace(every_row=stated.every_row), has_less))
    doubts, relied_on = list(plain), defaultdict(list)
    for result, has_less in cautious:
        left_open = _left_open(case, result, plain)
        doubts += [each._replace(with_credits=has_less) for each in left_open]
        if only is not None and result.rule.id in only:
            for doubt in _relied_on(case, result, plain, left_open, only):
                relied_on[doubt[:2]].append(doubt)
    found = []
    for subject, same in _by_question(doubts):
        own = [doubt for doubt in same if only is None or doubt.rule in only]
        own += [each for topic in dict.fromkeys(d[:2] for d in same) for each in relied_on[topic]]
        if own:
            found.append(_question(case, emissions, _key(case, emissions, subject, same), own))
    return tuple(found)


def _by_question(doubts: Sequence[Doubt]) -> list[tuple[str, list[Doubt]]]:
    """Gather the doubts that make one question, each time with that question's subject."""
    subjects = Counter(code for code, _ in {doubt[:2] for doubt in doubts})
    alike = defaultdict(list)
    for doubt in sorted(doubts, key=lambda doubt: min(doubt.rows)):
        is_merged = doubt.subject and subjects[doubt.code] > MOST_OF_A_KIND
        alike[doubt.code, _MANY_RADIOS if is_merged else doubt.subject].append(doubt)
    return [(subject, same) for (_, subject), same in alike.items()]


def _moved(doubt: Doubt, positions: Sequence[int]) -> Doubt:
    """Renumber a doubt's rows from their positions in one market to those in the product."""
    return doubt._replace(rows=frozenset(positions[index] for index in doubt.rows))


def _left_open(case: Case, result: RuleResult, asked: Sequence[Doubt]) -> list[Doubt]:
    found = not_together.left_open(case, result, _as_seen_from(result, asked))
    return [_moved(doubt, result.positions) for doubt in found]


def _as_seen_from(result: RuleResult, doubts: Sequence[Doubt]) -> list[Doubt]:
    """Renumber the doubts' rows to their positions in this result.

    Another rule set's doubt is dropped if its declaration would leave out rows of this one.
    """
    if not doubts:
        return []
    own = {position: index for index, position in enumerate(result.positions)}
    seen = [d._replace(rows=frozenset(own[i] for i in d.rows if i in own)) for d in doubts]
    if all(doubt.rule == result.rule.id for doubt in seen):
        return seen
    named = defaultdict[tuple[str, str], set[int]](set)
    for doubt in seen:
        named[doubt[:2]] |= doubt.rows
    unnamed = set()
    for index, each in enumerate(result.configurations):
        radio, row = each.emission.radio, each.emission.configuration
        turns, pairing = ("taking-turns", ""), ("not-together", radio)
        if turns in named and index not in named[turns] and takes_duty_credit(row):
            unnamed.add(turns)
        if pairing in named and index not in named[pairing]:
            unnamed.add(pairing)
    return [d for d in seen if d.rule == result.rule.id or d[:2] not in unnamed]


def _relied_on(
    case: Case,
    result: RuleResult,
    asked: Sequence[Doubt],
    left_open: Sequence[Doubt],
    only: Collection[str],
) -> Iterator[Doubt]:
    """Yield the doubts of other rule sets that spared this one a question, restated as its own."""
    subjects = {doubt.subject for doubt in left_open}
    own = [doubt for doubt in asked if doubt.rule in only]
    others = [doubt for doubt in asked if doubt.rule not in only]

    def suffice(some: list[Doubt]) -> bool:
        return all(each.subject in subjects for each in _left_open(case, result, own + some))

    if not others or suffice([]):
        return
    for code in sorted({doubt.code for doubt in others}, reverse=True):
        if suffice(fewer := [doubt for doubt in others if doubt.code != code]):
            others = fewer
    positions = frozenset(result.positions)
    for doubt in others:
        is_general = doubt[:2] == ("not-together", "")
        if rows := positions if is_general else doubt.rows & positions:
            yield Doubt(doubt.code, doubt.subject, rows, result.rule.id, None, with_duty=is_general)


def topic_of(key: str) -> str:
    """Return the part of a question's key that stays the same when the figures change."""
    return key.rpartition(":")[0]


def is_about_all_radios(question: Question) -> bool:
    """Return whether this is the `not-together` question about all radios, not about one."""
    return topic_of(question.key) == _topic("not-together", "")


def _topic(code: str, subject: str) -> str:
    return f"{code}:{_digest([subject])[:8]}"


def _doubts(case: Case, result: RuleResult) -> Iterator[Doubt]:
    rows = (each.emission.configuration for each in result.configurations)
    in_turn = frozenset[int]()
    if credited := frozenset(index for index, row in enumerate(rows) if takes_duty_credit(row)):
        needed = duty_period.rows_that_need_it(case, result)
        if total := highest_in_turn(case, result):
            in_turn = credited
            yield Doubt("taking-turns", "", credited, result.rule.id, total)
        elif needed and (undeclared := duty_period.credited_rows(result) - needed.keys()):
            # Their duty cycles may be what keeps the turns within the limit.
            if total := highest_in_turn(case, result, at_full=undeclared):
                needed |= dict.fromkeys(undeclared, total)
        yield from duty_period.doubts(result, needed)
    yield from not_together.doubts(case, result, in_turn)


def _worst_and_rows(doubts: Sequence[Doubt]) -> tuple[Doubt, tuple[int, ...]]:
    positions = frozenset[int]().union(*(doubt.rows for doubt in doubts))
    return max(doubts, key=lambda doubt: doubt.total or 0), tuple(sorted(positions))


def _key(case: Case, emissions: Sequence[Emission], subject: str, doubts: Sequence[Doubt]) -> str:
    """Build the key of a question, which changes whenever anything that it declares changes."""
    worst, positions = _worst_and_rows(doubts)
    rows = [emissions[index] for index in positions]
    in_order = sorted(rows, key=_described)  # moving a row changes nothing that was declared
    covered = [words_for(case, worst, in_order).declaration, *map(_described, in_order)]
    if not subject:  # these speak of the groups, and of every other row
        covered += sorted(str(sorted(m.label for m in group.members)) for group in case.groups)
        covered += sorted({f"{e.radio}{e.configuration.range_mhz}" for e in emissions})
    elif worst.code == "not-together":  # and this of the bands that a group lists together
        radios = {each.radio for each in rows}
        own = (sorted(m.label for m in group.members if m.radio in radios) for group in case.groups)
        covered += sorted({str(labels) for labels in own if len(labels) > 1})
    return f"{_topic(worst.code, subject)}:{_digest(covered)[:12]}"


def _question(
    case: Case, emissions: Sequence[Emission], key: str, doubts: Sequence[Doubt]
) -> Question:
    worst, positions = _worst_and_rows(doubts)
    rows = [emissions[index] for index in positions]
    words = words_for(case, worst, rows)
    justification = case.answers.get(key, "").strip()
    groups = {repr(group): group for doubt in doubts for group in doubt.groups}
    return Question(
        key,
        worst.code,
        words.message,
        words.declaration,
        positions,
        tuple(filter(can_be_entered, groups.values())),
        justification if is_justification(justification) else "",
        worst.total,
        _reasons_of(rows) if worst.code == "duty-period" else "",
    )


def _reasons_of(rows: Sequence[Emission]) -> str:
    """Join the reasons for these rows' duty cycles, if each of them has one."""
    reasons = dict.fromkeys(each.configuration.duty_reason.strip() for each in rows)
    text = " ".join(reasons)
    return text if all(map(is_justification, reasons)) and len(text) <= bounds.MAX_TEXT else ""


def _described(row: Emission) -> str:
    return f"{row.label}{row.configuration.figures}"


def _digest(texts: Sequence[str]) -> str:
    return hashlib.sha256(ascii(list(texts)).encode()).hexdigest()
