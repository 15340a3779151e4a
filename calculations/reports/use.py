"""Work out the conditions of use that the statement of compliance and the manual give."""

from typing import NamedTuple

from ..engine import Case, Evaluation, rounding
from ..engine.separation import allows_contact, beyond_doubt_cm, bystander_cm, lapses_at_cm
from ..engine.whole_exemption import is_exempt_as_a_whole
from ..engine.words import listed
from . import wording


class Use(NamedTuple):
    place: str  # such as "on a limb"; "" where no result rests on a place
    in_contact: bool
    lapses_at_cm: float | None  # from here on, nothing shows that it complies
    is_occupational: bool
    bystander_cm: float | None
    bare_bystander_cm: float | None  # if duty cycles and groups were taken on trust
    exemption_ends_cm: float | None = None  # it lapses although its measurements still hold

    @property
    def on_a_limb(self) -> bool:
        return self.place == PLACES["limb"]


PLACES = {
    "limb": "on a limb",
    "implant": "as an implant",
    "head-and-body": "at the head or body",
    "head": "at the head",
    "body": "on the body",
    "tested": "in the positions in which it was tested",
}


def use_of(evaluation: Evaluation) -> Use:
    """Return the conditions under which a complying product may be used."""
    case = evaluation.case
    is_portable = any(case.is_portable(each.distance_cm) for each in evaluation.emissions)
    in_contact = is_portable and case.body_part != "implant" and allows_contact(evaluation)
    is_occupational = case.population == "occupational"
    bare_cm = bystander_cm(case) if is_occupational else None
    lapses_cm = lapses_at_cm(evaluation)
    return Use(
        PLACES.get(_place(evaluation, is_portable=is_portable, in_contact=in_contact), ""),
        in_contact,
        lapses_cm,
        is_occupational,
        bare_cm and beyond_doubt_cm(evaluation, bare_cm),
        bare_cm,
        lapses_cm and lapses_at_cm(evaluation, measurements_hold=True),
    )


def _place(evaluation: Evaluation, *, is_portable: bool, in_contact: bool) -> str:
    """Name no position but one that was stated, or that an exemption covers."""
    case = evaluation.case
    rows = [(result.rule, each) for result in evaluation.rules for each in result.configurations]
    if case.body_part != "body":
        rests_on_it = any(each.method in ("exemption", "measured-ratio") for _, each in rows) or (
            case.report.by_exemption
            and any(is_exempt_as_a_whole(evaluation, result) for result in evaluation.rules)
        )
        return case.body_part if is_portable or rests_on_it else ""
    positions = {
        sar.position if (sar := each.emission.configuration.evaluated_sar.get(rule.id)) else None
        for rule, each in rows
        if each.evaluated is not None and case.is_portable(each.emission.distance_cm)
    }
    if not positions:
        return "head-and-body" if in_contact else ""
    shared = (positions - {"head-and-body"}) or positions
    return (shared.pop() if len(shared) == 1 else None) or "tested"


def separation(case: Case) -> str:
    """List the distances that were evaluated, which are the only ones that a report may state."""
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
    """Word the conditions that open the statement of compliance."""
    if case.body_part == "implant":
        return "As an implant"
    where = f"at a separation of {separation(case)}"
    if use.lapses_at_cm is None:
        where += " or more"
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
            cm=rounding.distance(use.bystander_cm),
            duty=", at the stated duty cycles" if has_duty else "",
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
