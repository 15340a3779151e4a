"""Fit library modules in products. A product holds a copy, which no edit of the module changes."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from ..engine import Case, parse_case
from ..engine.case import (
    MEASUREMENT_KEYS,
    REASON_KEYS,
    Antenna,
    Configuration,
    LibraryLink,
    Module,
    Radio,
)
from ..engine.errors import refusal
from ..models import ModuleRevision, RadioModule
from ..parsing.inputs import INPUTS

PRODUCTS_OWN = {each.key.partition(".")[0] for each in INPUTS if each.is_products_own}
_UNMEASURED: dict[str, Any] = {"evaluated": {}, "evaluated_sar": {}, "evaluated_source": ""}
_NO_GAIN = -math.inf


def linked(link: LibraryLink | None) -> ModuleRevision | None:
    """Find the linked revision. Return None if there is no link, or it is to another lab."""
    if link is None:
        return None
    revisions = ModuleRevision.objects.select_related("module")
    return revisions.filter(module__key=link.module, number=link.revision).first()


def fit(revision: ModuleRevision, name: str) -> Radio:
    module = revision.content
    return Radio(
        name=name,
        fcc_id=module.fcc_id,
        ic_id=module.ic_id,
        library=revision.link,
        configurations=module.configurations,
        antennas=module.antennas,
    )


def as_module(radio: Radio) -> Module:
    """Make a library module of a product's radio. Measured ratios stay with the product."""
    rows = [row.model_copy(update=_UNMEASURED) for row in radio.configurations]
    return Module(
        model=radio.name,
        fcc_id=radio.fcc_id,
        ic_id=radio.ic_id,
        configurations=rows,
        antennas=radio.antennas,
    )


def _modules_part(row: Configuration) -> str:
    """Describe the values of a row that a product may not change, for comparison.

    A radiated power includes its antenna, so its gain and cable loss are fixed too.
    """
    own = PRODUCTS_OWN - {"cable_loss_db", "gain_dbi"} if row.radiated else PRODUCTS_OWN
    data = row.model_dump(exclude=own | {"chains"}, exclude_defaults=True)
    data |= {"chains": [chain.power_dbm for chain in row.chains or ()]}
    return repr({k: " ".join(v.split()) if isinstance(v, str) else v for k, v in data.items()})


def checked_links(case: Case) -> list[ModuleRevision]:
    """List the modules that a case uses, refusing any radio that differs from its module."""
    found = []
    for index, radio in enumerate(case.radios):
        if revision := linked(radio.library):
            off = switched_off(radio, revision.content)
            expected = (row for row in revision.content.configurations if row not in off)
            if Counter(map(_modules_part, expected)) != Counter(
                map(_modules_part, radio.configurations)
            ):
                raise refusal(
                    f"differs from library module “{revision.module}” in more than gain, cable "
                    "loss, antennas, markets and bands; unlink it to change the rest",
                    *("radios", index, "library"),
                )
            found.append(revision)
    return found


def switched_off(radio: Radio, module: Module) -> list[Configuration]:
    on = {" ".join(band.split()) for band in radio.bands}
    return [row for row in module.configurations if " ".join(row.band.split()) not in on]


def off_rows(radio: Radio) -> list[Configuration]:
    """List the rows of the bands that are switched off, as they would be if switched on."""
    if radio.library is None or (held := linked(radio.library)) is None:
        return []
    return [
        _carried(row, radio.library.off, held.content.configurations)
        for row in switched_off(radio, held.content)
    ]


def remembering(link: LibraryLink | None, off: Sequence[Configuration]) -> LibraryLink | None:
    """Store in the link each switched-off row that differs from the module's own."""
    held = linked(link) if off else None
    own = [row for row in off if held and row not in held.content.configurations]
    return link.model_copy(update={"off": own}) if link else None


def outdated(case: Case) -> list[tuple[Radio, ModuleRevision]]:
    """List the radios whose module has a later revision, each with the revision it holds."""
    pairs = ((radio, linked(radio.library)) for radio in case.radios)
    return [(r, held) for r, held in pairs if held and held.number < held.module.revision_number]


def updated(case: Case, only: RadioModule | None = None) -> Case:
    """Update the case to its modules' latest revisions, keeping the product's own settings."""
    data = case.as_dict()
    for radio, held in outdated(case):
        if only is not None and held.module != only:
            continue
        new = _updated_radio(radio, held)
        data["radios"][case.radios.index(radio)] = new.as_dict()
        for group in data.get("simultaneous", ()):
            _follow_bands(group["members"], radio, new)
    if "simultaneous" in data:
        data["simultaneous"] = [g for g in data["simultaneous"] if len(g["members"]) > 1]
    return parse_case(data)


def _updated_radio(radio: Radio, held: ModuleRevision) -> Radio:
    latest = held.module.latest
    new = fit(latest, radio.name)
    off = {row.band for row in switched_off(radio, held.content)}
    kept = [row for row in new.configurations if row.band not in off] or new.configurations
    rows = [_carried(row, radio.configurations, held.content.configurations) for row in kept]
    link = latest.link.model_copy(update={"off": radio.library.off if radio.library else []})
    antennas = _updated_antennas(radio.antennas, held.content.antennas, new.antennas)
    if antennas != radio.antennas:  # A measurement holds only for the antennas that were measured.
        rows = [row.model_copy(update=_UNMEASURED) for row in rows]
    own = {"distance_cm": radio.distance_cm, "antennas": antennas, "library": link}
    return new.model_copy(update=own | {"configurations": rows})


def _updated_antennas(own: list[Antenna], old: list[Antenna], new: list[Antenna]) -> list[Antenna]:
    """Update the antennas that came from the module, and keep the product's own.

    An antenna that is new in the module is added only if the product shipped all the old ones.
    """
    latest = {antenna.name: antenna for antenna in new}
    kept = [latest.get(each.name, each) if each in old else each for each in own]
    known = {antenna.name for antenna in (*old, *own)}
    ships_all = all(antenna in own for antenna in old)
    return kept + [antenna for antenna in new if ships_all and antenna.name not in known]


def _counterpart(row: Configuration, others: Sequence[Configuration]) -> Configuration | None:
    """Find the same row among the others, or else one in its band or on its frequencies.

    If several match equally well, the one with the highest gain is taken.
    """
    (low, high), part = row.range_mhz, _modules_part(row)
    tiers: Iterable[list[Configuration]] = (
        [each for each in others if (_modules_part(each), each.not_in) == (part, row.not_in)],
        [each for each in others if _modules_part(each) == part],
        [each for each in others if (each.label, each.not_in) == (row.label, row.not_in)],
        [each for each in others if (each.band, each.mode) == (row.band, row.mode)],
        [each for each in others if each.band == row.band],
        [each for each in others if each.range_mhz[0] <= high and low <= each.range_mhz[1]],
    )
    return max(next(filter(None, tiers), []), key=_antenna, default=None)


def _antenna(row: Configuration) -> list[float]:
    """List a row's gains, one for each chain.

    A gain that the radio's antennas give is `_NO_GAIN`, which ranks below every stated gain.
    """
    gains = [chain.gain_dbi for chain in row.chains] if row.chains else [row.gain_dbi]
    return [] if row.radiated else [_NO_GAIN if gain is None else gain for gain in gains]


def _carried(
    row: Configuration, products: Sequence[Configuration], modules: Sequence[Configuration]
) -> Configuration:
    """Carry the product's own antenna, cable and reasons over to a module's new row."""
    own = _counterpart(row, products)
    old = _counterpart(own, modules) if own else None
    if own is None or old is None:
        return row
    change = {
        name: getattr(own, name) for name in REASON_KEYS if getattr(own, name) != getattr(old, name)
    }
    put_back = set(old.not_in) - set(own.not_in)
    added = [market for market in own.not_in if market not in old.not_in]
    change["not_in"] = [m for m in dict.fromkeys([*row.not_in, *added]) if m not in put_back]
    if not row.radiated and _antenna(own):
        change |= _carried_antenna(row, own, old)
    carried = row.model_copy(update=change)
    # A measurement holds only for the very configuration that was measured.
    if (carried.label, carried.figures) != (own.label, own.figures):
        return carried
    return carried.model_copy(update={name: getattr(own, name) for name in MEASUREMENT_KEYS})


def _carried_antenna(row: Configuration, own: Configuration, old: Configuration) -> dict[str, Any]:
    """Give the gain, cable loss and aperture that a module's new row has in the product.

    `own` is the product's row, and `old` is the module's row that it was made from.
    """
    gains, new = _antenna(own), _antenna(row)
    if len(gains) != len(new):
        gains = [max(gains)] * len(new)
    # A value that the product took from the module may also describe the product's own antenna
    # or cable, so an update can only make it stricter.
    if _antenna(own) == _antenna(old):
        gains = list(map(max, gains, new))
    cable_loss_db = own.cable_loss_db
    if cable_loss_db == old.cable_loss_db:
        cable_loss_db = min(cable_loss_db, row.cable_loss_db)
    # The aperture belongs to the product's antenna.
    change: dict[str, Any] = {"cable_loss_db": cable_loss_db, "aperture": own.aperture}
    stated = [None if gain == _NO_GAIN else gain for gain in gains]
    if row.chains:
        pairs = zip(row.chains, stated, strict=True)
        change["chains"] = [chain.model_copy(update={"gain_dbi": g}) for chain, g in pairs]
    else:
        change["gain_dbi"] = stated[0]
    return change


def _follow_bands(members: list[dict[str, Any]], old: Radio, new: Radio) -> None:
    """Update the bands by which a group names a radio.

    A new band is taken to transmit with the group until the user says otherwise.
    """
    added = [band for band in new.bands if band not in old.bands]
    for member in [each for each in members if each["radio"] == old.name and "bands" in each]:
        member["bands"] = [band for band in member["bands"] if band in new.bands] + added
        if not member["bands"]:
            members.remove(member)
        elif members.count(member) > 1:
            raise refusal(
                f"the bands of “{old.name}” that transmit at once were renamed in the module; "
                "untick the radio in that group, take the update, and choose its bands again"
            )
