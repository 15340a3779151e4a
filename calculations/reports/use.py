"""How a product is used, as far as its evaluation shows: what the statement and the manual say."""

from typing import NamedTuple

from ..engine import Case, Evaluation, rounding
from ..engine.separation import allows_contact, beyond_doubt_cm, bystander_cm, lapses_at_cm
from ..engine.whole_exemption import is_exempt_as_a_whole
from ..engine.words import listed
from . import wording


class Use(NamedTuple):
    place: str  # "on a limb", "at the head or body", "as an implant"; "" for a mobile device
    in_contact: bool
    lapses_at_cm: float | None
    is_occupational: bool
    bystander_cm: float | None
    bare_bystander_cm: float | None  # if duty cycles and groups were taken on trust

    @property
    def on_a_limb(self) -> bool:
        return self.place == _PLACES["limb"]


_PLACES = {"limb": "on a limb", "body": "at the head or body", "implant": "as an implant"}


def use_of(evaluation: Evaluation) -> Use:
    """For a product that complies."""
    case = evaluation.case
    is_portable = any(case.is_portable(each.distance_cm) for each in evaluation.emissions)
    methods = {each.method for result in evaluation.rules for each in result.configurations}
    if case.report.by_exemption and any(
        is_exempt_as_a_whole(evaluation, result) for result in evaluation.rules
    ):
        methods.add("exemption")
    may_rest_on_limb = case.body_part == "limb" and methods & {"exemption", "measured-ratio"}
    is_occupational = case.population == "occupational"
    bare_cm = bystander_cm(case) if is_occupational else None
    return Use(
        _PLACES[case.body_part] if is_portable or may_rest_on_limb else "",
        is_portable and case.body_part != "implant" and allows_contact(evaluation),
        lapses_at_cm(evaluation),
        is_occupational,
        bare_cm and beyond_doubt_cm(evaluation, bare_cm),
        bare_cm,
    )


def separation(case: Case) -> str:
    """The distances that were evaluated, which are the ones a report may state."""
    radios: dict[float, list[str]] = {}
    for radio in case.radios:
        radios.setdefault(case.distance_of(radio), []).append(radio.name)
    return listed(
        [
            f"{rounding.exact(distance)} cm" + (f" ({', '.join(names)})" if len(radios) > 1 else "")
            for distance, names in radios.items()
        ]
    )


def conditions(case: Case, use: Use) -> str:
    """Opens the statement of compliance."""
    if case.body_part == "implant":
        return "As an implant"
    where = f"at a separation of {separation(case)}" + " or more" * (use.lapses_at_cm is None)
    if use.in_contact:
        where = "in contact with the body or " + (
            "at any distance from it" if use.lapses_at_cm is None else where
        )
    return f"Used {use.place}, {where}" if use.place else where[0].upper() + where[1:]


def occupational_sentence(case: Case, use: Use) -> str:
    if not use.is_occupational:
        return ""
    bystanders = wording.NO_BYSTANDER_DISTANCE
    if use.bystander_cm is not None:
        has_duty = any(row.duty_percent < 100 for r in case.radios for row in r.configurations)
        bystanders = wording.BYSTANDER_DISTANCE.format(
            cm=rounding.distance(use.bystander_cm), duty=", at the stated duty cycles" * has_duty
        )
    if use.bare_bystander_cm not in (None, use.bystander_cm):
        bystanders += wording.BARE_BYSTANDER_DISTANCE.format(
            cm=rounding.distance(use.bare_bystander_cm or 0)
        )
    return wording.OCCUPATIONAL.format(separation=separation(case), bystanders=bystanders)


def lapse_sentence(lapses_at: float | None) -> str:
    if lapses_at is None:
        return ""
    return wording.LAPSES.format(cm=rounding.exact(lapses_at))
