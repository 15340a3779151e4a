"""Print the exemptions that are claimed, and those that were tried and do not hold."""

from collections.abc import Iterator

from ...engine import Verdict, rounding
from ...engine.results import ConfigurationResult, GroupResult, RuleResult
from ...engine.rules import kdb_447498
from ...engine.rules.model import Exemption
from ...engine.whole_exemption import exemption_terms
from .. import wording
from ..document import Block, Heading, Row, Table, Text, marked, runs_of
from ..numbers import NONE, frequency
from ..scope import Scope, exemption_in_a_sum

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


TEST_HEADER = (
    "Band",
    "Mode",
    "Frequency (MHz)",
    "Distance (mm)",
    "Power (mW)",
    "Test Value",
    "Rounded Test Value",
    "Test Limit",
    "Result",
)


def section(scope: Scope) -> Iterator[Block]:
    results = [result for result in scope.evaluation.rules if scope.exemption_rows(result)]
    if results:
        yield Heading("Exemptions")
    for result in results:
        rows = [_as_claimed(result, each) for each in scope.exemption_rows(result)]
        if tested := [each for each in rows if each.exemption and each.exemption.test]:
            yield _test_values(scope, result, tested)
        if others := [each for each in rows if not (each.exemption and each.exemption.test)]:
            yield _table(scope, result, others)


def _as_claimed(result: RuleResult, each: ConfigurationResult) -> ConfigurationResult:
    in_a_sum = each.method == "loop-estimate" and exemption_in_a_sum(result, each)
    return each._replace(exemption=in_a_sum) if in_a_sum else each


def _test_values(scope: Scope, result: RuleResult, rows: list[ConfigurationResult]) -> Table:
    lines, shown = [], scope.numbers.field
    for each in rows:
        row, exemption = each.emission.configuration, each.exemption
        if exemption and (test := exemption.test):
            mm = max(each.emission.distance_cm * 10, kdb_447498.CLOSEST_MM)
            cells = [row.band_label, row.mode, frequency(row), rounding.exact(mm)]
            cells += [shown(test.power_mw), shown(test.value)]
            cells += [rounding.fixed(test.rounded, 1), rounding.fixed(test.limit, 1)]
            lines.append((each.emission, _judged(cells, exemption)))
    notes = [wording.TEST_VALUES, *_in_sums(scope, result, rows)]
    caption = f"{result.rule.name}: SAR test exclusion of {kdb_447498.ROUTE.citation}"
    return Table(TEST_HEADER, scope.by_radio(lines), 2, caption, notes)


def _table(scope: Scope, result: RuleResult, rows: list[ConfigurationResult]) -> Table:
    notes: list[Text] = [wording.EXEMPTION_POWERS]
    noted: dict[str, list[str]] = {}
    for each in rows:
        if each.exemption and each.exemption.note:
            noted.setdefault(each.exemption.note, []).append(each.emission.label)
    for note, labels in noted.items():
        notes.append(note if len(labels) == len(rows) else f"{'; '.join(labels)}: {note}")
    notes += filter(None, (_working(result, each) for each in rows))
    notes += _in_sums(scope, result, rows)
    table_rows = scope.by_radio((each.emission, _row(scope, result, each)) for each in rows)
    return Table(HEADER, table_rows, 3, result.rule.name, notes)


def _working(result: RuleResult, each: ConfigurationResult) -> Text:
    source, exemption = each.emission.source, each.exemption
    if not (source and exemption):
        return ""
    sentences = [result.rule.route(exemption.route).working(source, exemption)]
    if source.low_mhz < source.high_mhz:
        mhz = rounding.exact(rounding.half_up(exemption.frequency_mhz, 3))
        sentences.insert(0, wording.THRESHOLD_AT.format(mhz=mhz))
    return _about(each, " ".join(sentences).strip())


def _about(each: ConfigurationResult, text: str) -> Text:
    return text and (*runs_of(f"{each.emission.label}: "), *runs_of(marked(text)))


def _in_sums(scope: Scope, result: RuleResult, rows: list[ConfigurationResult]) -> Iterator[Text]:
    """Give the figures behind the terms that these rows have in sums."""
    summed = {id(each) for g in scope.with_all_sums(result).groups for each in g.candidates}
    for each in (each for each in rows if id(each) in summed and each.ratio is None):
        source, exemption = each.emission.source, each.exemption
        if source and exemption:
            if text := result.rule.route(exemption.route).working_in_sum(source, exemption):
                yield _about(each, text)
    if scope.is_exempt_on_request(result):
        yield from (_exempt_together(scope, group) for group in result.groups)


def _exempt_together(scope: Scope, group: GroupResult) -> str:
    terms, shown = exemption_terms(group), scope.numbers.ratio
    return wording.EXEMPT_TOGETHER.format(
        group=group.group.label, terms=" + ".join(map(shown, terms)), total=shown(sum(terms))
    )


def route_title(result: RuleResult, route: str) -> str:
    return result.rule.route(route).title


def _row(scope: Scope, result: RuleResult, each: ConfigurationResult) -> Row:
    configuration, exemption = each.emission.configuration, each.exemption
    cells = [configuration.band_label, configuration.mode]
    cells.append(route_title(result, exemption.route) if exemption else "None applies")
    cells += [frequency(configuration), rounding.exact(each.emission.distance_cm)]
    if exemption:
        quantity = "Into the coil" if configuration.is_coil_power else exemption.quantity
        cells += [quantity, *scope.numbers.power_and_threshold(exemption)]
        cells.append(scope.numbers.ratio(exemption.fraction))
    else:
        cells += [NONE] * 4
    return _judged(cells, exemption)


def _judged(cells: list[str], exemption: Exemption | None) -> Row:
    if exemption and exemption.exempt:
        return Row([*cells, "Exempt"], Verdict.EXEMPT)
    return Row([*cells, "Not exempt"], Verdict.INCONCLUSIVE)
