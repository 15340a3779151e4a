"""A product as it is sold in some of its markets."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from . import rounding
from .case import Case, Configuration, Group
from .errors import refusal
from .evaluation import evaluate
from .questions import questions
from .results import Evaluation, row_label
from .rules import RULE_SETS
from .rules.model import MARKETS


def for_market(evaluation: Evaluation, market: str) -> Evaluation:
    """The whole product, if no market is named."""
    check_market(evaluation.case, market)
    return within(evaluation, [market]) if market else evaluation


def check_market(case: Case, market: str) -> None:
    if market and market not in case.markets:
        own = ", ".join(case.markets)
        raise refusal(f"the product has no rule set for “{market[:40]}”; it has {own}", "market")


def within(evaluation: Evaluation, markets: Collection[str]) -> Evaluation:
    """Without the other markets' rule sets and rows. Answers hold as they do for the whole."""
    case = evaluation.case
    rules = [r for r in evaluation.rules if r.rule.market_id in (*markets, "")]
    kept = sorted({position for result in rules for position in result.positions})
    if len(rules) == len(case.rules) and len(kept) == len(evaluation.emissions):
        return evaluation
    ids = [result.rule.id for result in rules]
    narrowed = evaluate(_narrowed(case, ids))
    if evaluation.lost_its_groups or (case.simultaneous and not narrowed.case.simultaneous):
        narrowed = narrowed._replace(lost_its_groups=True)
    if not narrowed.verdict.complies:
        return narrowed
    asked = questions(case, evaluation.emissions, evaluation.rules, only=ids)
    place = {position: index for index, position in enumerate(kept)}
    moved = (each._replace(rows=tuple(place[index] for index in each.rows)) for each in asked)
    return narrowed._replace(questions=tuple(moved))


def _narrowed(case: Case, rules: list[str]) -> Case:
    markets = {RULE_SETS[rule].market_id for rule in rules}
    radios = []
    for radio in case.radios:
        if rows := [row for row in radio.configurations if not markets.issubset(row.not_in)]:
            radios.append(radio.model_copy(update={"configurations": rows}))
    bands = {radio.name: radio.bands for radio in radios}
    groups = case.simultaneous and list(_groups(case.simultaneous, bands))
    return case.model_copy(update={"rules": rules, "radios": radios, "simultaneous": groups})


def _groups(groups: list[Group], bands: dict[str, list[str]]) -> Iterator[Group]:
    for group in groups:
        members = []
        for member in (each for each in group.members if each.radio in bands):
            own = member.bands and [band for band in member.bands if band in bands[member.radio]]
            members += [] if own == [] else [member.model_copy(update={"bands": own})]
        if len(members) > 1:
            yield group.model_copy(update={"members": members})


def left_out(case: Case) -> dict[str, list[str]]:
    """By the name of each chosen market: the rows, or whole radios, that it does not get."""
    found = defaultdict(list)
    for market in case.markets:
        for radio in case.radios:
            rows = [row for row in radio.configurations if market in row.not_in]
            if len(rows) == len(radio.configurations) > 1:
                found[MARKETS[market]].append(f"{radio.name}, all rows")
            elif rows:
                found[MARKETS[market]] += [_named(radio.name, row) for row in rows]
    return dict(found)


def _named(radio: str, row: Configuration) -> str:
    """With its frequencies: one market's row often differs from another's in nothing else."""
    span = f" ({rounding.span(*row.range_mhz)} MHz)" if row.band else ""
    return f"{row_label(radio, row.label)}{span}"
