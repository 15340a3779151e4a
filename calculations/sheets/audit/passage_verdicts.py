"""Audits the passages of a file, and says whether their verdicts hold on the right figures."""

import re
from collections.abc import Iterator, Sequence

from ...engine import Verdict, rounding, units
from ...engine.power import power_of
from ...engine.rules import DEFAULT_RULES, RULE_SETS
from ..prose.amounts import Amount, lowered
from ..prose.cues import CONDUCTED_POWERS, RADIATED_POWERS, TEST_LIMITS
from ..prose.passages import Passage
from ..roles import FAR_FIELD, GAINS, ColumnRole
from ..rows import SheetRow
from ..values import SAME_DB
from .figures import Basis, Figures, figure
from .passage_check import PassageCheck
from .result import Log, Query, Taken
from .row_check import RowCheck
from .setting import Options
from .steps import Setting, Steps, populations_for

_MOST_PENDING = 8


def check_passages(
    passages: Sequence[Passage],
    rows: Sequence[SheetRow],
    options: Options,
    cited: list[str],
    taken: Taken,
    log: Log,
) -> list[RowCheck]:
    """Check each, and return the rows of those whose results may be the terms of a sum."""
    by_table = {row.cells.table: row for row in rows}
    markets = {RULE_SETS[each].market_id for each in options.rules}
    others = [each for each in cited if RULE_SETS[each].market_id not in markets]
    rules = [RULE_SETS[each] for each in [*options.rules, *others] or DEFAULT_RULES[:1]]
    terms = []
    pending: list[Steps] = []
    for passage in passages:
        row = by_table.get(passage.table)
        setting = Setting(rules, populations_for(passage.flow.text, options.population))
        check = PassageCheck(passage, _with_the_row(setting, row, options), log, pending)
        check.check()
        pending = pending if passage.is_concluded else [*pending, check.steps][-_MOST_PENDING:]
        if (
            row is None
            or not row.has_frequency
            or passage.table.doubted
            or (
                passage.table.lacks_gain
                and not passage.having(ColumnRole.TEST_VALUE, ColumnRole.TEST_LIMIT)
            )
        ):
            check.write(None)
            continue
        stated_cm = options.distance_cm or (row.distance and row.distance.value)
        basis = Basis(
            rules[0],
            options.population or "general",
            stated_cm or options.usual_distance_cm,
            knows_distance=bool(stated_cm),
        )
        _note_what_is_taken(basis, options, cited, taken)
        figures = Figures(row, basis)
        share = _share(check, figures)
        verdict = None if share is None else _verdict(passage, share)
        check.write(verdict)
        log.queries += _doubts(check, figures, share)
        if passage.having(*FAR_FIELD):
            terms.append(RowCheck(row, basis, []))
    return terms


def _with_the_row(setting: Setting, row: SheetRow | None, options: Options) -> Setting:
    """Add what the user has answered, or the product's description has supplied."""
    if row is None:
        return setting._replace(distance_cm=options.distance_cm)
    table, configuration = row.cells.table, row.configuration
    has_gain = table.having(*GAINS) and not table.lacks_gain
    is_settled = row.distance and not table.doubted
    return setting._replace(
        frequencies_mhz=configuration.range_mhz if row.has_frequency else (),
        gain_dbi=configuration.gain_dbi if has_gain else None,
        distance_cm=options.distance_cm
        or (row.distance.value if row.distance and is_settled else None),
    )


def _note_what_is_taken(basis: Basis, options: Options, cited: list[str], taken: Taken) -> None:
    why = "the document's words" if cited else "the usual one, as none is named"
    taken.rules.setdefault(basis.rule.id, "your choice" if options.rules else why)
    taken.populations.setdefault(
        basis.population, "your choice" if options.population else "the stricter"
    )
    why = "the document" if basis.knows_distance else "the usual one, as none is given"
    taken.distances_cm.setdefault(basis.distance_cm, "your choice" if options.distance_cm else why)


def _share(check: PassageCheck, figures: Figures) -> float | None:
    """Give how much of its allowance the transmitter takes, by the passage's own method."""
    passage = check.passage
    if passage.table.is_of_a_dish:
        return None
    if limits := passage.table.having(ColumnRole.TEST_LIMIT):
        limit = limits[0].number(passage.table.lines[0]) or TEST_LIMITS[0]
        return rounding.half_up(figures.test_values()[1], 1) / limit
    if passage.having(*FAR_FIELD, ColumnRole.MIN_DISTANCE):
        knows_where = figures.basis.knows_distance or (
            passage.having(*FAR_FIELD) and not passage.having(ColumnRole.MIN_DISTANCE)
        )
        is_checked = any(
            each in check.marks for each in passage.having(*FAR_FIELD, ColumnRole.MIN_DISTANCE)
        )
        return (
            figures.value(ColumnRole.RATIO)
            if figures.limit and knows_where and is_checked
            else None
        )
    if passage.having(ColumnRole.THRESHOLD) and (found := figures.exemptions):
        printed = passage.having(ColumnRole.THRESHOLD)
        meant = [e for e in found if any(each.fits(e.threshold_mw, 1.02) for each in printed)]
        usual = found[: len({each.route for each in found})]
        routes = {each.route for each in meant}
        return min(each.fraction for each in [e for e in usual if e.route in routes] or usual)
    return None


def _verdict(passage: Passage, share: float) -> Verdict:
    if passage.having(*FAR_FIELD, ColumnRole.MIN_DISTANCE):
        return Verdict.of_ratio(share)
    return Verdict.EXEMPT if share <= 1 else Verdict.INCONCLUSIVE


def _doubts(check: PassageCheck, figures: Figures, share: float | None) -> Iterator[Query]:
    passage = check.passage
    results = [
        e
        for e in passage.having(
            *FAR_FIELD, ColumnRole.TEST_VALUE, ColumnRole.THRESHOLD, ColumnRole.MIN_DISTANCE
        )
        if e in check.marks and e not in check.of_others
    ]
    if (
        not results
        or passage.table.is_of_a_dish
        or any(each.is_mistake for each in check.marks.values())
    ):
        return
    place, fails = passage.place(results[-1]), share is not None and share > 1
    if message := _lower_power(passage, results[-1], figures):
        yield Query("lower-power", message, place, is_serious=fails)
    if fails:
        takes = f"the transmitter takes {figure(share or 0)} of what {figures.rule.name} allows"
        yield Query("above-the-limit", f"On the right figures, {takes}.", place, is_serious=True)


def _lower_power(passage: Passage, result: Amount, figures: Figures) -> str:
    """Say so if the result rests on less than the highest power that the rule takes."""
    power, slack = power_of(figures.row.configuration), units.from_db(SAME_DB)
    if result.role is ColumnRole.DENSITY and not passage.having(ColumnRole.DUTY):
        if result.linear(result.shown + 2 * result.half_step) * slack < figures.density_w_m2:
            right = figure(result.in_own_unit(figures.density_w_m2))
            return (
                f"This rests on a lower power than the text's highest, which gives {right} "
                f"{result.unit.name}."
            )
    stated = [e for e in passage.having(*CONDUCTED_POWERS, *RADIATED_POWERS) if e.linear() > 0]
    if result.role not in (ColumnRole.TEST_VALUE, ColumnRole.THRESHOLD) or not stated:
        return ""
    # The last power that it names is the one that it compares.
    compared = stated[-1]
    found = figures.exemptions if result.role is ColumnRole.THRESHOLD else []
    route = next((e for e in found if result.fits(e.threshold_mw, 1.02)), None)
    needed_mw = route.compared_mw if route and not route.test else power.conducted_mw or 0
    if compared.linear(compared.shown + compared.half_step) * slack >= needed_mw:
        return ""
    if re.search(
        r"\b(neither|both|greater|higher|larger) ",
        lowered(passage.flow.text[compared.start :][:400]),
    ):
        return ""
    return (
        f"The text compares {compared.shown:g} {compared.unit.name}, but the rule takes the higher "
        f"power, {figure(needed_mw)} mW."
    )
