"""Narrow a product to what is sold in some of its markets."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from . import bands, rounding
from .case import Case, Configuration, Group
from .cautions import cautions
from .errors import refusal
from .evaluation import evaluate
from .questions import questions
from .results import Evaluation, row_label
from .rules import RULE_SETS
from .rules.model import MARKETS


def for_market(evaluation: Evaluation, market: str) -> Evaluation:
    """Narrow the evaluation to one market, or return it whole if no market is named."""
    check_market(evaluation.case, market)
    return within(evaluation, [market]) if market else evaluation


def check_market(case: Case, market: str) -> None:
    if market and market not in case.markets:
        own = ", ".join(case.markets)
        raise refusal(f"the product has no rule set for “{market[:40]}”; it has {own}", "market")


def within(evaluation: Evaluation, markets: Collection[str]) -> Evaluation:
    """Drop the other markets' rule sets and rows. Answers hold as they do for the whole product."""
    case = evaluation.case
    rules = [r for r in evaluation.rules if r.rule.market_id in (*markets, "")]
    kept = sorted({position for result in rules for position in result.positions})
    if len(rules) == len(case.rules) and len(kept) == len(evaluation.emissions):
        return evaluation
    ids = [result.rule.id for result in rules]
    narrowed = evaluate(_narrowed(case, ids))
    narrowed = narrowed._replace(
        entered=evaluation.entered or case,
        lost_its_groups=bool(case.simultaneous) and not narrowed.case.groups,
    )
    if not narrowed.verdict.complies:
        return narrowed
    asked = questions(case, evaluation.emissions, evaluation.rules, only=ids)
    place = {position: index for index, position in enumerate(kept)}
    moved = [each._replace(rows=tuple(place[index] for index in each.rows)) for each in asked]
    warnings = cautions(narrowed.case, narrowed.emissions, narrowed.rules, moved)
    return narrowed._replace(questions=tuple(moved), warnings=warnings)


def _narrowed(case: Case, rules: list[str]) -> Case:
    markets = {RULE_SETS[rule].market_id for rule in rules}
    radios = []
    for radio in case.radios:
        if rows := [row for row in radio.configurations if not markets.issubset(row.not_in)]:
            radios.append(radio.model_copy(update={"configurations": rows}))
    kept = {radio.name: radio.bands for radio in radios}
    groups = case.simultaneous and list(_groups(case.simultaneous, kept))
    return case.model_copy(update={"rules": rules, "radios": radios, "simultaneous": groups})


def _groups(groups: list[Group], kept: dict[str, list[str]]) -> Iterator[Group]:
    for group in groups:
        members = []
        for member in (each for each in group.members if each.radio in kept):
            own = member.bands and [band for band in member.bands if band in kept[member.radio]]
            if own != []:  # None stands for all of the radio's bands
                members.append(member.model_copy(update={"bands": own}))
        yield group.model_copy(update={"members": members})


def left_out(case: Case) -> dict[str, list[str]]:
    """List the rows, or whole radios, that each chosen market does not get, by its name."""
    found = defaultdict(list)
    for market in case.markets:
        for radio in case.radios:
            rows = [row for row in radio.configurations if market in row.not_in]
            if len(rows) == len(radio.configurations) > 1:
                found[MARKETS[market]].append(f"{radio.name}, all rows")
            elif rows:
                found[MARKETS[market]] += [_named(radio.name, row) for row in rows]
    return dict(found)


def withheld(case: Case, market: str) -> list[str]:
    """Name the rows that a market could use, that it does not get, and that no other replaces."""
    found = []
    for radio in case.radios:
        kept = [row for row in radio.configurations if market not in row.not_in]
        for row in radio.configurations:
            if market in row.not_in and bands.is_usable_in(market, row.band, *row.range_mhz):
                if not any(_replaces(other, row) for other in kept):
                    found.append(_named(radio.name, row))
    return list(dict.fromkeys(found))


def _replaces(other: Configuration, row: Configuration) -> bool:
    (low, high), (start, end) = row.range_mhz, other.range_mhz
    names, others = set(bands.named_by(row.band)), set(bands.named_by(other.band))
    is_wifi = bands.is_wifi(row.label) and bands.is_wifi(other.label)
    return (
        low <= end and start <= high and (row.band == other.band or bool(names & others) or is_wifi)
    )


def _named(radio: str, row: Configuration) -> str:
    """Name a row with its frequencies, which are often all that differs between markets."""
    span = f" ({rounding.span(*row.range_mhz)} MHz)" if row.band else ""
    return f"{row_label(radio, row.label)}{span}"
