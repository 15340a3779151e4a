"""What the grid shows after each edit: for each row what was understood, and its results."""

from collections import defaultdict
from typing import Any, NamedTuple

from ...engine import Evaluation, evaluate, units
from ...engine.power import power_of
from ...engine.results import ConfigurationResult, GroupResult, RuleResult
from ...engine.rules.model import MARKETS
from ...forms.editor.base import Editor
from ...forms.editor.product_editor import ProductEditor
from ...forms.editor.rows import RowReading
from ...reports.numbers import NONE, Numbers, decibels
from ...reports.scope import Scope


class _Figures(NamedTuple):
    scope: Scope
    indexes: dict[tuple[int, int], int]  # by a row's place in the grid
    is_whole: bool  # if not, these are the finished rows alone, and there is no verdict
    summed: list[dict[int, str]]  # for each rule set: its worst sum's terms, with its verdict
    remarks: dict[int, list[str]]
    with_limits: bool


def marks(
    editor: Editor, evaluation: Evaluation | None, *, with_limits: bool = False
) -> dict[str, Any]:
    figures = _figures(editor, evaluation, with_limits)
    scope = figures.scope if figures else None
    rules = scope.evaluation.rules if scope else ()
    return {
        "header": ["EIRP (dBm)", *map(scope.market, rules)] if scope else None,
        "radios": [
            [_mark(reading, figures, (position, index)) for index, reading in enumerate(readings)]
            for position, readings in enumerate(editor.readings)
        ],
        "groups": [
            [
                [scope.market(rule), *_sum(group, scope.numbers)]
                for rule, group in zip(rules, each, strict=True)
            ]
            for each in zip(*(rule.every_group for rule in rules), strict=True)
            if scope
        ],
        "markets": [_markets(editor, readings) for readings in editor.readings],
        "distances": editor.distance_echoes(),
        "faults": {fault.target: fault.message for fault in editor.faults if fault.target},
    }


def _figures(editor: Editor, evaluation: Evaluation | None, with_limits: bool) -> _Figures | None:
    places, whole = editor.places, evaluation
    if evaluation is None:
        if not (isinstance(editor, ProductEditor) and (finished := editor.finished_rows())):
            return None
        evaluation, places = evaluate(finished[0]), finished[1]
    return _Figures(
        Scope(evaluation),
        {place: index for index, place in enumerate(places)},
        whole is not None,
        list(map(_worst_terms, evaluation.rules)),
        _remarks(whole) if whole else {},
        with_limits,
    )


def _worst_terms(result: RuleResult) -> dict[int, str]:
    worst = max(result.groups, key=lambda g: (g.verdict.severity, g.greater_sum or 0), default=None)
    return {id(share.worst): worst.verdict.value for share in worst.shares} if worst else {}


def _remarks(evaluation: Evaluation) -> dict[int, list[str]]:
    """The warnings and open questions of each row."""
    by_names = defaultdict(list)
    for each in evaluation.warnings:
        if each.radio and each.level == "action" and not each.minor:
            by_names[each.radio, each.band, each.mode].append(each.message)
    found = defaultdict(list)
    for question in evaluation.open_questions:
        for index in question.rows:
            found[index].append(f"Open question: {question.message}")
    for index, emission in enumerate(evaluation.emissions) if by_names else ():
        radio, band, mode = emission.names().values()
        for key in ((radio, band, mode), (radio, band, None), (radio, None, None)):
            found[index] += by_names.get(key, ())
    return found


def _mark(
    reading: RowReading | None, figures: _Figures | None, place: tuple[int, int]
) -> dict[str, Any]:
    if reading is None:
        return {"echo": {}, "cells": []}
    mark = {"echo": reading.echo, "cells": [], "mimo": reading.is_mimo}
    if (row := reading.configuration) is None:
        return mark
    if figures is None or (index := figures.indexes.get(place)) is None:
        known = not (row.measured_field or row.lacks_gain)
        return mark | {
            "cells": [[decibels(units.to_db(power_of(row).eirp_mw) if known else None), ""]]
        }
    evaluation, echo = figures.scope.evaluation, reading.echo
    emission = evaluation.emissions[index]
    if emission.antenna or row.chains:
        gain = f"{emission.power.gain_dbi:.3g} dBi{' array' * bool(row.chains)}"
        echo = echo | {"gain": f"{emission.antenna}: {gain}" if emission.antenna else gain}
    cells = [[decibels(emission.eirp_mw and units.to_db(emission.eirp_mw)), ""]]
    for rule, summed in zip(evaluation.rules, figures.summed, strict=True):
        result = rule.every_row[index]
        detail = (
            _density_and_limit(result, rule, figures.scope.numbers) if figures.with_limits else ""
        )
        cells.append([*_result(result, figures.scope.numbers), summed.get(id(result), ""), detail])
    mark |= {"echo": echo, "cells": cells} | ({"index": index} if figures.is_whole else {})
    if remarks := figures.remarks.get(index):
        mark["remarks"] = "\n".join(dict.fromkeys(remarks))
    return mark


def _density_and_limit(result: ConfigurationResult, rule: RuleResult, numbers: Numbers) -> str:
    if result.ratio is None and result.exemption:
        return "{} of {} mW".format(*numbers.power_and_threshold(result.exemption))
    unit = rule.rule.tables["general"].unit
    density, limit = numbers.density_and_limit(result, unit)
    return "" if density == NONE else f"{density} of {limit} {unit.name}"


def _sum(group: GroupResult, numbers: Numbers) -> list[str]:
    total = "" if group.greater_sum is None else f"{numbers.ratio(group.greater_sum)} "
    return [total + group.verdict.word, group.verdict.value]


def _markets(editor: Editor, readings: list[RowReading | None]) -> list[list[str]]:
    """For each market that the editor has: its id and name, and whether the radio is in it."""
    rows = [each.configuration for each in readings if each and each.configuration]
    found = []
    for market in editor.markets:
        out = sum(market in row.not_in for row in rows)
        found.append(
            [
                market,
                MARKETS[market],
                "false" if 0 < out == len(rows) else "mixed" if out else "true",
            ]
        )
    return found


def _result(result: ConfigurationResult, numbers: Numbers) -> list[str]:
    fraction = "" if result.fraction is None else f"{numbers.ratio(result.fraction)} "
    return [fraction + result.verdict.word, result.verdict.value]
