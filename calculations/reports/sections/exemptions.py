"""Exemptions that are claimed, and those that were tried and do not hold."""

from collections.abc import Iterator

from ...engine import Verdict, rounding
from ...engine.results import ConfigurationResult, RuleResult
from ..document import Block, Heading, Row, Table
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
    notes = ["Powers are time-averaged, with tolerance. Each threshold is the lowest in its range."]
    noted: dict[str, list[str]] = {}
    for each in rows:
        if each.exemption and each.exemption.note:
            noted.setdefault(each.exemption.note, []).append(each.emission.label)
    for note, labels in noted.items():
        notes.append(note if len(labels) == len(rows) else f"{'; '.join(labels)}: {note}")
    table_rows = scope.by_radio((each.emission, _row(scope, result, each)) for each in rows)
    return Table(HEADER, table_rows, 3, result.rule.name, notes)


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
