"""What a report may say about distances other than the one that was evaluated."""

from collections.abc import Iterable

from . import rounding, units
from .case import Case
from .evaluation import complies
from .results import ConfigurationResult, Evaluation

# Just past each distance at which an exemption ends or changes its formula.
_EDGES_CM = (5.1, units.MOBILE_CM, 40.1)


def floor_cm(results: Iterable[ConfigurationResult]) -> float:
    """No closer than this can the formula show a pass for a mobile device."""
    rows = (each.emission.configuration for each in results if each.evaluated is None)
    near = (units.near_field_cm(r.range_mhz[0]) for r in rows if not r.near_field_reason.strip())
    return rounding.up(max(units.MOBILE_CM, max(near, default=0)), 1)


def at_least(case: Case, distance_cm: float) -> Case:
    """The case with every radio that is closer moved out to this distance."""
    radios = [
        radio.model_copy(update={"distance_cm": max(radio.distance_cm, distance_cm)})
        if radio.distance_cm
        else radio
        for radio in case.radios
    ]
    return case.model_copy(
        update={"distance_cm": max(case.distance_cm, distance_cm), "radios": radios}
    )


def lapses_at_cm(evaluation: Evaluation) -> float | None:
    """A greater distance at which a complying product no longer does, if there is one.

    An exemption can hold close to the body, and the same radio exceed the limit at 20 cm.
    """
    unproven = [each for r in evaluation.rules for each in r.configurations if each.ratio is None]
    if not unproven:
        return None
    closest_cm = min(each.emission.distance_cm for each in unproven)
    edges = sorted({*_EDGES_CM, floor_cm(unproven)})
    farther = (edge for edge in edges if edge > closest_cm)
    return next((edge for edge in farther if not complies(at_least(evaluation.case, edge))), None)
