"""Works out what the grid shows after an edit: how each row was read, and its results."""

from collections import defaultdict
from typing import Any, NamedTuple

from ...engine import Evaluation, evaluate, units
from ...engine.power import power_of
from ...engine.results import ConfigurationResult, GroupResult, RuleResult
from ...engine.rules.limits import DensityUnit
from ...engine.rules.model import MARKETS
from ...forms.editor.base import Editor
from ...forms.editor.product_editor import ProductEditor
from ...forms.editor.rows import RowReading
from ...reports.numbers import NONE, Numbers, decibels
from ...reports.scope import Scope


class Cell(NamedTuple):
    """Holds one result of the grid. The page's script takes the fields in this order."""

    text: str
    classes: str
    detail: str = ""  # in a smaller line below
    title: str = ""


class _Figures(NamedTuple):
    scope: Scope
    indexes: dict[tuple[int, int], int]  # by a row's place in the grid
    is_whole: bool  # if not, these are the finished rows alone, and there is no verdict
    summed: list[dict[int, str]]  # for each rule set: its worst sum's terms, with its verdict
    remarks: dict[int, list[str]]
    density_units: list[DensityUnit | None]  # None where a rule set has no density to show


def marks(editor: Editor, evaluation: Evaluation | None) -> dict[str, Any]:
    figures = _figures(editor, evaluation)
    scope = figures.scope if figures else None
    rules = scope.evaluation.rules if scope else ()
    return {
        "header": _header(figures) if figures else None,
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
        "markets": [[market.upper(), MARKETS[market]] for market in editor.markets],
        "distances": editor.distance_echoes(),
        "faults": {fault.target: fault.message for fault in editor.faults if fault.target},
    }


def _figures(editor: Editor, evaluation: Evaluation | None) -> _Figures | None:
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
        list(map(_density_unit, evaluation.rules)),
    )


def _density_unit(result: RuleResult) -> DensityUnit | None:
    has_density = any(each.calculated is not None for each in result.configurations)
    return result.rule.tables["general"].unit if has_density else None


def _header(figures: _Figures) -> list[Cell]:
    cells = [Cell("EIRP (dBm)", "level")]
    for result, unit in zip(figures.scope.evaluation.rules, figures.density_units, strict=True):
        market, name = figures.scope.market(result), result.rule.name
        if unit:
            cells.append(Cell(f"{market} density ({unit.name})", "density", title=name))
        cells.append(Cell(f"{market} ratio" if unit else market, "of-limit", title=name))
    return cells


def _worst_terms(result: RuleResult) -> dict[int, str]:
    worst = max(result.groups, key=lambda g: (g.verdict.severity, g.greater_sum or 0), default=None)
    return {id(share.worst): worst.verdict.value for share in worst.shares} if worst else {}


def _remarks(evaluation: Evaluation) -> dict[int, list[str]]:
    """Collect the warnings and open questions of each row."""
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
        eirp_dbm = units.to_db(power_of(row).eirp_mw) if known else None
        return mark | {"cells": [Cell(decibels(eirp_dbm), "level")]}
    evaluation, echo = figures.scope.evaluation, reading.echo
    emission = evaluation.emissions[index]
    if emission.antenna or row.chains:
        gain = f"{emission.power.gain_dbi:.3g} dBi"
        if row.chains:
            gain += " array"
        echo = echo | {"gain": f"{emission.antenna}: {gain}" if emission.antenna else gain}
    cells = [Cell(decibels(emission.eirp_mw and units.to_db(emission.eirp_mw)), "level")]
    numbers = figures.scope.numbers
    for rule, summed, unit in zip(
        evaluation.rules, figures.summed, figures.density_units, strict=True
    ):
        result = rule.every_row[index]
        if unit:
            cells.append(_density(result, unit, numbers))
        cells.append(_ratio(result, summed.get(id(result), ""), numbers))
    mark |= {"echo": echo, "cells": cells} | ({"index": index} if figures.is_whole else {})
    if remarks := figures.remarks.get(index):
        mark["remarks"] = "\n".join(dict.fromkeys(remarks))
    return mark


def _density(result: ConfigurationResult, unit: DensityUnit, numbers: Numbers) -> Cell:
    density, limit = numbers.density_and_limit(result, unit)
    return Cell(density, "density", title="" if limit == NONE else f"Limit: {limit} {unit.name}")


def _ratio(result: ConfigurationResult, verdict_of_sum: str, numbers: Numbers) -> Cell:
    """Give a row's ratio. An exemption shows two powers, as its fraction is not an exposure."""
    text, detail, title = result.verdict.word, "", "Click for its calculation"
    if result.ratio is not None:
        text = f"{numbers.ratio(result.fraction)} {text}"
    elif result.exemption and result.exemption.exempt:
        detail = "{} of {} mW".format(*numbers.power_and_threshold(result.exemption))
    classes = f"of-limit verdict-{result.verdict.value}"
    if verdict_of_sum:
        classes += f" in-sum sum-{verdict_of_sum}"
        title = f"A term of the worst sum. {title}"
    return Cell(text, classes, detail, title)


def _sum(group: GroupResult, numbers: Numbers) -> list[str]:
    is_shown = group.greater_sum is not None and (group.of_ratios or group.verdict.complies)
    total = f"{numbers.ratio(group.greater_sum)} " if is_shown else ""
    return [total + group.verdict.word, group.verdict.value]
