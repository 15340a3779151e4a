"""Summarise an evaluation as text for a terminal."""

from collections.abc import Iterator

from ...engine import Evaluation, Verdict
from ...engine.remedies import remedies
from ...engine.results import RuleResult
from ...engine.separation import lapses_at_cm
from ..document import shortened
from ..numbers import Numbers, frequency, needed_cm
from ..sections.conclusion import compliance_distance_cm
from ..sections.remarks import grouped
from ..use import lapse_sentence


def write(evaluation: Evaluation) -> str:
    return "".join(f"{line.rstrip()}\n" for line in _lines(evaluation))


def _lines(evaluation: Evaluation) -> Iterator[str]:
    numbers = Numbers(evaluation.case.report.digits)
    headline = f"{shortened(evaluation.case.product.name, 300)}: {evaluation.verdict}"
    if evaluation.open_questions:
        headline += ", but not stated while a question is open"
    yield headline
    for result in evaluation.rules:
        distance = compliance_distance_cm(result)
        needed = f", compliance distance {needed_cm(distance)} cm" if distance else ""
        yield f"\n{result.rule.name}: {result.verdict}{needed}"
        table = list(_table(result, numbers))
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        for label, *values, verdict in table:
            cells = (value.rjust(width) for value, width in zip(values, widths[1:], strict=False))
            yield "  ".join(["", label.ljust(widths[0]), *cells, verdict])
    if remarks := _remarks(evaluation):
        yield ""
        yield from (shortened(remark, 2000) for remark in remarks)


def _table(result: RuleResult, numbers: Numbers) -> Iterator[tuple[str, str, str, str, str]]:
    yield "Configuration", "MHz", "EIRP mW", "Ratio", "Verdict"
    for each in result.configurations:
        emission = each.emission
        route = f" ({each.exemption.route})" if each.ratio is None and each.exemption else ""
        if each.finding and not each.is_calculated:
            route = f" ({each.method})"
        if emission.antenna:
            route += f", with {shortened(emission.antenna, 30)}"
        eirp = numbers.amount(emission.eirp_mw)
        label, ratio = shortened(emission.label, 60), numbers.ratio(each.fraction)
        yield label, frequency(emission.configuration), eirp, ratio, each.verdict + route
    if skipped := len(result.every_row) - len(result.configurations):
        yield f"Rows left out of this market: {skipped}", "", "", "", ""
    for group in result.groups:
        label = shortened(f"Together: {group.group.label}", 60)
        yield label, "", "", numbers.ratio(group.sum), group.verdict
        if (total := group.stimulation_sum) is not None:
            yield "  nerve stimulation", "", "", numbers.ratio(total), Verdict.of_ratio(total)


def _remarks(evaluation: Evaluation) -> list[str]:
    remarks = [f"{code}: {text}" for code, text in grouped(evaluation.warnings)]
    remarks += [f"remedy: {remedy.sentence}" for remedy in remedies(evaluation)]
    if evaluation.verdict.complies:
        remarks += filter(None, [lapse_sentence(lapses_at_cm(evaluation, measurements_hold=True))])
    remarks += [
        f"declared: {each.declaration} Justification: {each.ground}"
        if each.answered
        else f"open question {each.key}: {each.message}"
        for each in evaluation.questions
    ]
    return remarks
