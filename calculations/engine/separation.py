"""Work out what a report may say about distances other than the one that was evaluated."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count

from . import bounds, rounding, units
from .assessment import rule_results
from .case import Case, Configuration
from .colocation import distance_for_sum_cm
from .evaluation import complies, evaluate
from .methods import far_field, loop_estimate
from .questions import topic_of
from .results import ConfigurationResult, Evaluation, GroupResult, Question, RuleResult
from .words import is_justification

# Just past each distance at which an exemption ends or changes its formula.
_EDGES_CM = (units.CONTACT_CM, 5.1, units.MOBILE_CM, 40.1)
_MOST_STEPS = 6
_ABOUT_PAIRINGS = ("taking-turns", "not-together")


def floor_cm(results: Iterable[ConfigurationResult]) -> float:
    """Return the least distance at which every row's method can show a mobile device's pass."""
    floors = (_floor_cm(each) for each in results if each.evaluated is None)
    return rounding.up(max(units.MOBILE_CM, max(floors, default=0)), 1)


def _floor_cm(result: ConfigurationResult) -> float:
    emission, row = result.emission, result.emission.configuration
    if row.measured_field:
        return row.measured_field.distance_cm
    if row.range_mhz[0] >= units.LOOP_BELOW_MHZ:
        return 0 if is_justification(row.near_field_reason) else emission.near_field_cm
    if emission.is_near and row.field_dbuv_m is not None and loop_estimate.in_range(row):
        return 0
    if max(emission.distance_cm, result.min_distance_cm or 0) < far_field.REASON_FROM_CM:
        return 0  # a coil is measured; nobody keeps metres from it to make a formula fit
    return (
        far_field.REASON_FROM_CM
        if is_justification(row.near_field_reason)
        else emission.near_field_cm
    )


def at_least(case: Case, distance_cm: float) -> Case:
    """Return the case with every radio that is closer moved out to this distance."""
    radios = [
        radio.model_copy(update={"distance_cm": max(radio.distance_cm, distance_cm)})
        if radio.distance_cm
        else radio
        for radio in case.radios
    ]
    return case.model_copy(
        update={"distance_cm": max(case.distance_cm, distance_cm), "radios": radios}
    )


def least_separation_cm(case: Case, rules: Sequence[RuleResult]) -> float | None:
    """Return the least separation that the formulas allow, rounded up.

    The caller still has to evaluate the product there.
    """
    floor = max(floor_cm(result.configurations) for result in rules)
    if any(each.emission.distance_cm < floor for result in rules for each in result.configurations):
        rules = rule_results(at_least(case, floor))  # other methods may apply there
    needed = [floor]
    for result in rules:
        needed += [e.min_distance_cm or 0 for e in result.configurations if not e.is_measured]
        needed += map(_distance_for_group_cm, result.groups)
    distance_cm = rounding.up(max(needed), 1)
    return distance_cm if distance_cm <= bounds.DISTANCE_CM[1] else None


def _distance_for_group_cm(group: GroupResult) -> float:
    """Return the distance at which the group's sum is 1, or 0 if no distance brings it there.

    A measurement does not fall with distance, so the formulas share what it leaves.
    """
    members = [share.candidates for share in group.shares]
    measured = sum(
        max((each.ratio or 0) if each.is_measured else 0 for each in rows) for rows in members
    )
    if measured >= 1:
        return 0
    calculated = ([each for each in rows if not each.is_measured] for rows in members)
    return distance_for_sum_cm(calculated, 1 - measured)


def _for_the_public(case: Case) -> Case:
    unmeasured: dict[str, object] = {"evaluated": {}, "evaluated_sar": {}}  # for workers only
    radios = [
        radio.model_copy(
            update={
                "distance_cm": None,
                "configurations": [
                    row.model_copy(update=unmeasured) for row in radio.configurations
                ],
            }
        )
        for radio in case.radios
    ]
    conditions = {"population": "general", "body_part": "body", "distance_cm": units.MOBILE_CM}
    return case.model_copy(update=conditions | {"radios": radios})


def bystander_cm(case: Case) -> float | None:
    """Return the distance at which an occupational product meets all general limits, if known."""
    public = _for_the_public(case)
    # At 20 cm an HF antenna would be taken for a coil, so the workers' distance is tried too.
    for start in (public, at_least(public, max(map(case.distance_of, case.radios)))):
        distance_cm = least_separation_cm(start, rule_results(start))
        if distance_cm and complies(at_least(public, distance_cm)):
            return distance_cm
    return None


def beyond_doubt_cm(evaluation: Evaluation, bystanders_cm: float) -> float | None:
    """Move the bystanders' distance out until it rests on nothing that lacks a justification."""
    public, distance_cm = _for_the_public(evaluation.case), bystanders_cm
    for _ in range(_MOST_STEPS):
        there = evaluate(at_least(public, distance_cm))
        totals = [
            question.total or 0
            for question in _new_questions(evaluation, there)
            if question.code != "duty-period"
            or not all(
                is_justification(there.emissions[i].configuration.duty_reason)
                for i in question.rows
            )
        ]
        if not totals:
            return distance_cm if there.verdict.complies else None
        distance_cm = rounding.up(distance_cm * max(*totals, 1.001) ** 0.5, 1)
    return None


def _new_questions(here: Evaluation, there: Evaluation) -> list[Question]:
    """List the questions that arise at another distance, and that no question here covers."""
    asked = {topic_of(each.key): set(each.rows) for each in here.questions}
    return [
        each
        for each in there.questions
        if (rows := asked.get(topic_of(each.key))) is None
        or (each.code not in _ABOUT_PAIRINGS and not rows.issuperset(each.rows))
    ]


def lapses_at_cm(evaluation: Evaluation, *, measurements_hold: bool = False) -> float | None:
    """Return a greater distance at which a complying product no longer complies, if any.

    An exemption can hold close to the body, and the same radio exceed the limit at 20 cm. With
    `measurements_hold`, only the end of an exemption counts, and not that of a portable's SAR.
    """
    results = [each for result in evaluation.rules for each in result.configurations]
    unproven = [
        each.emission
        for each in results
        if each.ratio is None
        or (each.evaluated is not None and each.emission.distance_cm < units.MOBILE_CM)
    ]
    for group in (group for result in evaluation.rules for group in result.groups):
        unproven += [each.emission for each in group.candidates if group.exempt_because]
    if not unproven:
        return None
    closest_cm = min(each.distance_cm for each in unproven)
    edges = {*_EDGES_CM, *(rounding.up(each.near_field_cm, 1) for each in unproven)}
    farther = sorted(edge for edge in edges if edge > closest_cm)
    change = _with_sar_as_ratios if measurements_hold else without_close_measurements
    return next((edge for edge in farther if not _holds_at(evaluation, edge, change)), None)


def _holds_at(
    here: Evaluation, distance_cm: float, change: Callable[[Evaluation, Case], Case]
) -> bool:
    there = evaluate(change(here, _moved(here.case, distance_cm)))
    return there.verdict.complies and not _new_questions(here, there)


def _with_sar_as_ratios(here: Evaluation, moved: Case) -> Case:
    """Replace each SAR result with its ratio, which unlike a local SAR decides at any distance."""

    def changed(row: Configuration, index: int) -> Configuration:
        ratios = {result.rule.id: result.every_row[index].evaluated for result in here.rules}
        used = {rule: ratio for rule, ratio in ratios.items() if ratio is not None}
        return row.model_copy(update={"evaluated": used, "evaluated_sar": {}}) if used else row

    return _with_rows(moved, changed)


def _with_rows(case: Case, changed: Callable[[Configuration, int], Configuration]) -> Case:
    """Replace each row with what `changed` returns for it and its position in the product."""
    positions = count()
    radios = [
        radio.model_copy(
            update={"configurations": [changed(r, next(positions)) for r in radio.configurations]}
        )
        for radio in case.radios
    ]
    return case.model_copy(update={"radios": radios})


def without_close_measurements(here: Evaluation, moved: Case) -> Case:
    """Drop what was measured on the body from the moved case, where the formula now takes over."""
    close = [
        (result.rule.id, index)
        for result in here.rules
        for index, each in enumerate(result.every_row)
        if each.evaluated is not None
        and each.calculated is None
        and each.emission.distance_cm < units.MOBILE_CM
    ]
    if not close:
        return moved
    there = {result.rule.id: result.every_row for result in rule_results(moved)}
    lapsed = {(rule, index) for rule, index in close if there[rule][index].calculated is not None}

    def without(row: Configuration, index: int) -> Configuration:
        kept = {
            key: {rule: v for rule, v in getattr(row, key).items() if (rule, index) not in lapsed}
            for key in ("evaluated", "evaluated_sar")
        }
        return row.model_copy(update=kept)

    return _with_rows(moved, without)


def _moved(case: Case, distance_cm: float) -> Case:
    """Move the radios out to a distance.

    A coil's field only falls with distance, so a coil stays where its method applies.
    """
    moved = at_least(case, distance_cm)
    radios = []
    for before, radio in zip(case.radios, moved.radios, strict=True):
        rows = radio.configurations
        if all(row.is_coil_power for row in rows) and not radio.antennas:
            own_cm = case.distance_of(before)
        elif any(row.field_distance_m and loop_estimate.in_range(row) for row in rows):
            own_cm = max(case.distance_of(before), min(distance_cm, units.MOBILE_CM))
        else:
            own_cm = moved.distance_of(radio)
        radios.append(radio.model_copy(update={"distance_cm": own_cm}))
    return moved.model_copy(update={"radios": radios})


def allows_contact(evaluation: Evaluation) -> bool:
    """Return whether every verdict rests on a route that also holds in contact with the body."""
    for result in evaluation.rules:
        reach_cm = {route.id: route.contact_cm for route in result.rule.routes}
        used = [(e, e.exemption if e.ratio is None else None) for e in result.configurations]
        for group in result.groups:
            if not group.exempt_because:
                used += [(e, e.summed_exemption or e.relieved_exemption) for e in group.candidates]
        if not all(by and each.emission.distance_cm <= reach_cm[by.route] for each, by in used):
            return False
    return evaluation.verdict.complies
