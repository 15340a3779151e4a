"""Modules fitted in products. A product holds a copy, so editing a module changes no product."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from ..engine import Case, parse_case
from ..engine.case import MEASUREMENT_KEYS, REASON_KEYS, Configuration, LibraryLink, Module, Radio
from ..engine.errors import refusal
from ..models import ModuleRevision
from ..parsing.inputs import INPUTS

PRODUCTS_OWN = {each.key for each in INPUTS if each.is_products_own}


def linked(link: LibraryLink | None) -> ModuleRevision | None:
    """None also for a link into another lab's library."""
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
    )


def as_module(radio: Radio) -> Module:
    """A one-off radio for the library. A measured ratio stays with its product."""
    cleared: dict[str, Any] = {"evaluated": {}, "evaluated_sar": {}, "evaluated_source": ""}
    rows = [row.model_copy(update=cleared) for row in radio.configurations]
    return Module(model=radio.name, fcc_id=radio.fcc_id, ic_id=radio.ic_id, configurations=rows)


def _modules_part(row: Configuration) -> str:
    """All that a product may not set. A radiated power includes its antenna, so that is fixed."""
    own = PRODUCTS_OWN - {"cable_loss_db", "gain_dbi"} if row.radiated else PRODUCTS_OWN
    data = row.model_dump(exclude=own | {"chains"}, exclude_defaults=True)
    data |= {"chains": [chain.power_dbm for chain in row.chains or ()]}
    return repr({k: " ".join(v.split()) if isinstance(v, str) else v for k, v in data.items()})


def checked_links(case: Case) -> list[ModuleRevision]:
    """The modules that a case uses. A radio that claims to be one must match it, band by band."""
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
                    "loss and bands; unlink it from the library to change the rest",
                    *("radios", index, "library"),
                )
            found.append(revision)
    return found


def switched_off(radio: Radio, module: Module) -> list[Configuration]:
    on = {" ".join(band.split()) for band in radio.bands}
    return [row for row in module.configurations if " ".join(row.band.split()) not in on]


def off_rows(radio: Radio) -> list[Configuration]:
    """The rows of the bands that are switched off, as they would come back."""
    if radio.library is None or (held := linked(radio.library)) is None:
        return []
    return [
        _carried(row, radio.library.off, held.content.configurations)
        for row in switched_off(radio, held.content)
    ]


def remembering(link: LibraryLink | None, off: Sequence[Configuration]) -> LibraryLink | None:
    """The link, with those of the rows that are off which differ from the module's."""
    held = linked(link) if off else None
    own = [row for row in off if held and row not in held.content.configurations]
    return link.model_copy(update={"off": own}) if link else None


def outdated(case: Case) -> list[tuple[Radio, ModuleRevision]]:
    """The radios whose module has a later revision, each with the revision that it holds."""
    pairs = ((radio, linked(radio.library)) for radio in case.radios)
    return [(r, held) for r, held in pairs if held and held.number < held.module.revision_number]


def updated(case: Case) -> Case:
    """The case with every module's latest revision, and the product's own settings kept."""
    data = case.as_dict()
    for radio, held in outdated(case):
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
    return new.model_copy(
        update={"distance_cm": radio.distance_cm, "configurations": rows, "library": link}
    )


def _counterpart(row: Configuration, others: Sequence[Configuration]) -> Configuration | None:
    """The same row, else one of its band, else one on its frequencies: the highest gain of them."""
    (low, high), part = row.range_mhz, _modules_part(row)
    tiers: Iterable[list[Configuration]] = (
        [each for each in others if _modules_part(each) == part],
        [each for each in others if (each.band, each.mode) == (row.band, row.mode)],
        [each for each in others if each.band == row.band],
        [each for each in others if each.range_mhz[0] <= high and low <= each.range_mhz[1]],
    )
    return max(next(filter(None, tiers), []), key=_antenna, default=None)


def _antenna(row: Configuration) -> list[float]:
    gains = [chain.gain_dbi for chain in row.chains or ()]
    return gains or ([] if row.gain_dbi is None else [row.gain_dbi])


def _carried(
    row: Configuration, products: Sequence[Configuration], modules: Sequence[Configuration]
) -> Configuration:
    """A module's new row, with the product's own antenna, cable and reasons."""
    own = _counterpart(row, products)
    old = _counterpart(own, modules) if own else None
    if own is None or old is None:
        return row
    change = {
        name: getattr(own, name) for name in REASON_KEYS if getattr(own, name) != getattr(old, name)
    }
    if not row.radiated and (gains := _antenna(own)):
        new = _antenna(row)
        gains = gains if len(gains) == len(new) else [max(gains)] * len(new)
        # A value that the product took from the module may be its own too: it only gets stricter.
        if _antenna(own) == _antenna(old):
            gains = list(map(max, gains, new))
        taken = own.cable_loss_db == old.cable_loss_db
        change["cable_loss_db"] = (
            min(own.cable_loss_db, row.cable_loss_db) if taken else own.cable_loss_db
        )
        if row.chains:
            pairs = zip(row.chains, gains, strict=True)
            change["chains"] = [chain.model_copy(update={"gain_dbi": g}) for chain, g in pairs]
        else:
            change["gain_dbi"] = gains[0]
    carried = row.model_copy(update=change)
    # A measurement holds only for the very configuration that was measured.
    skipped = {*MEASUREMENT_KEYS, *REASON_KEYS}
    return (
        carried.model_copy(update={name: getattr(own, name) for name in MEASUREMENT_KEYS})
        if carried.model_dump(exclude=skipped) == own.model_dump(exclude=skipped)
        else carried
    )


def _follow_bands(members: list[dict[str, Any]], old: Radio, new: Radio) -> None:
    """A band that is new may transmit with the group until the user says otherwise."""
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
