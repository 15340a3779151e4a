"""Exemptions that are claimed, and those that were tried and do not hold."""

from collections.abc import Iterator

from ...engine import Verdict, rounding
from ...engine.results import ConfigurationResult, GroupResult, RuleResult
from ...engine.whole_exemption import exemption_terms
from .. import wording
from ..document import Block, Heading, Row, Table, Text, marked, runs_of
from ..numbers import NONE, frequency
from ..scope import Scope

HEADER = (
    "Band",
    "Mode",
    "Route",
    "Frequency (MHz)",
    "Distance (cm)",
    "Power Compared",
    "Power (mW)",
    "Threshold (mW)",
    "Fraction",
    "Result",
)


def section(scope: Scope) -> Iterator[Block]:
    results = [result for result in scope.evaluation.rules if scope.exemption_rows(result)]
    if results:
        yield Heading("Exemptions")
        yield from (_table(scope, result) for result in results)


def _table(scope: Scope, result: RuleResult) -> Table:
    rows = scope.exemption_rows(result)
    notes: list[Text] = [wording.EXEMPTION_POWERS]
    noted: dict[str, list[str]] = {}
    for each in rows:
        if each.exemption and each.exemption.note:
            noted.setdefault(each.exemption.note, []).append(each.emission.label)
    for note, labels in noted.items():
        notes.append(note if len(labels) == len(rows) else f"{'; '.join(labels)}: {note}")
    summed = {id(each) for group in result.groups for each in group.candidates}
    notes += filter(None, (_working(result, each, is_summed=id(each) in summed) for each in rows))
    if scope.is_exempt_on_request(result):
        notes += (_exempt_together(scope, group) for group in result.groups)
    table_rows = scope.by_radio((each.emission, _row(scope, result, each)) for each in rows)
    return Table(HEADER, table_rows, 3, result.rule.name, notes)


def _working(result: RuleResult, each: ConfigurationResult, *, is_summed: bool) -> Text:
    source, exemption = each.emission.source, each.exemption
    if not (source and exemption):
        return ""
    route = next(route for route in result.rule.routes if route.id == exemption.route)
    at = wording.THRESHOLD_AT.format(
        mhz=rounding.exact(rounding.half_up(exemption.frequency_mhz, 3))
    )
    sentences = [at * (source.low_mhz < source.high_mhz), route.working(source, exemption)]
    if is_summed and each.ratio is None:
        sentences.append(route.working_in_sum(source, exemption))
    text = " ".join(filter(None, sentences))
    return text and (*runs_of(f"{each.emission.label}: "), *runs_of(marked(text)))


def _exempt_together(scope: Scope, group: GroupResult) -> str:
    terms, shown = exemption_terms(group), scope.numbers.ratio
    return wording.EXEMPT_TOGETHER.format(
        group=group.group.label, terms=" + ".join(map(shown, terms)), total=shown(sum(terms))
    )


def route_title(result: RuleResult, route: str) -> str:
    return next(each.title for each in result.rule.routes if each.id == route)


def _row(scope: Scope, result: RuleResult, each: ConfigurationResult) -> Row:
    configuration, exemption = each.emission.configuration, each.exemption
    cells = [configuration.band_label, configuration.mode]
    cells.append(route_title(result, exemption.route) if exemption else "None applies")
    cells += [frequency(configuration), rounding.exact(each.emission.distance_cm)]
    if exemption:
        cells += [exemption.quantity, *scope.numbers.power_and_threshold(exemption)]
        cells.append(scope.numbers.ratio(exemption.fraction))
    else:
        cells += [NONE] * 4
    if exemption and exemption.exempt:
        return Row([*cells, "Exempt"], Verdict.EXEMPT)
    return Row([*cells, "Not exempt"], Verdict.INCONCLUSIVE)
