"""Describe what changed between two cases, or two modules, in an engineer's words."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

from ..engine import Case, evaluate, rounding
from ..engine.case import Antenna, Aperture, Configuration, Group, Module, Part, Radio
from ..engine.rules import RULE_SETS
from ..parsing import inputs
from ..parsing.antennas import aperture_text, gains_text

T = TypeVar("T")
Kind = Literal["added", "removed", "renamed", "changed"]

# These name the keys outside a configuration whose own spelling would not be clear.
_NAMES = {
    "distance_cm": "distance",
    "antenna_spacing_cm": "antenna spacing",
    "fcc_id": "FCC ID",
    "cable_loss_db": "cable loss",
    "gains": "gains (MHz: dBi)",
    "ic_id": "ISED number",
    "fcc_procedure": "FCC procedure",
    "library": "library module",
    "hvin": "HVIN",
    "pmn": "PMN",
    "fvin": "FVIN",
    "applicant_address": "applicant's address",
}


class Change(NamedTuple):
    kind: Kind
    text: str


def pair_up(
    old: Sequence[T], new: Sequence[T], keys: Sequence[Callable[[T], object]]
) -> list[tuple[int | None, int | None]]:
    """Pair the positions of old and new items, trying each key in turn.

    An item that was added or removed is paired with None.
    """
    partner: dict[int, int] = {}
    left = dict(enumerate(old))
    for key in keys:
        waiting: dict[object, list[int]] = {}
        for index, item in left.items():
            waiting.setdefault(key(item), []).append(index)
        for index, item in enumerate(new):
            if index not in partner and (same := waiting.get(key(item))):
                partner[index] = same.pop(0)
                del left[partner[index]]
    return [(partner.get(index), index) for index in range(len(new))] + [(i, None) for i in left]


def _values(row: Configuration) -> str:
    return row.model_dump_json(exclude={"band", "mode"}, exclude_defaults=True)


def pair_rows(
    old: Sequence[Configuration], new: Sequence[Configuration]
) -> list[tuple[int | None, int | None]]:
    keys: list[Callable[[Configuration], object]] = [
        lambda row: (row.band, row.mode, _values(row)),
        lambda row: (row.band, row.mode, row.range_mhz, *row.not_in),
        lambda row: (row.band, row.mode, row.range_mhz),
        lambda row: (row.band, row.mode, *row.not_in),
        lambda row: (row.band, row.mode),
        _values,
        lambda row: (row.mode, row.range_mhz),
    ]
    return pair_up(old, new, keys)


def pair_radios(old: Case, new: Case) -> list[tuple[int | None, int | None]]:
    keys: list[Callable[[Radio], object]] = [
        lambda radio: radio.name,
        lambda radio: tuple(map(_values, radio.configurations)),
        lambda radio: tuple(row.label for row in radio.configurations),
    ]
    return pair_up(old.radios, new.radios, keys)


def pair_groups(old: Case, new: Case) -> list[tuple[int | None, int | None]]:
    renamed = _renamed(old, new)
    keys: list[Callable[[Group], object]] = [
        lambda group: tuple(_members(group, renamed if group in old.groups else {})),
        lambda group: group.name,
    ]
    return pair_up(old.groups, new.groups, keys)


def _renamed(old: Case, new: Case) -> dict[str, str]:
    pairs = pair_radios(old, new)
    return {
        old.radios[i].name: new.radios[j].name for i, j in pairs if i is not None and j is not None
    }


def case_changes(old: Case, new: Case) -> list[Change]:
    changes = list(_changed("Product", old.product, new.product))
    parts = {"product", "radios", "simultaneous", "report", "answers", "import_notes"}
    changes += _changed("Conditions", old, new, parts)
    for i, j in pair_radios(old, new):
        if i is not None and j is not None:
            before, after = old.radios[i], new.radios[j]
            if before.name != after.name:
                changes.append(Change("renamed", f"Radio {before.name} → {after.name}"))
            changes += _changed(after.name, before, after, {"name", "configurations", "antennas"})
            changes += _antenna_changes(f"{after.name}, ", before.antennas, after.antennas)
            changes += _row_changes(f"{after.name}, ", before.configurations, after.configurations)
        else:
            radio = new.radios[j] if j is not None else old.radios[i or 0]
            bands = ", ".join(dict.fromkeys(row.band_label for row in radio.configurations))
            changes.append(
                Change("added" if i is None else "removed", f"Radio {radio.name} ({bands})")
            )
    changes += _group_changes(old, new)
    changes += _answer_changes(old, new)
    changes += _changed("Report options", old.report, new.report)
    changes += _import_changes(old, new)
    if not changes and old != new:
        changes.append(Change("changed", "The order of the radios, rows or groups"))
    return changes


def module_changes(old: Module, new: Module) -> list[Change]:
    changes = list(_changed("Module", old, new, {"configurations", "antennas", "import_notes"}))
    changes += _import_changes(old, new)
    changes += _antenna_changes("", old.antennas, new.antennas)
    return [*changes, *_row_changes("", old.configurations, new.configurations)]


def _import_changes(old: Case | Module, new: Case | Module) -> Iterator[Change]:
    sides: tuple[tuple[Kind, list[str], list[str]], ...] = (
        ("added", new.import_notes, old.import_notes),
        ("removed", old.import_notes, new.import_notes),
    )
    for kind, notes, others in sides:
        if own := [note for note in notes if note not in others]:
            yield Change(kind, f"Import notes: {' '.join(own)}")


def _row_changes(
    prefix: str, old: Sequence[Configuration], new: Sequence[Configuration]
) -> Iterator[Change]:
    for i, j in pair_rows(old, new):
        if i is not None and j is not None:
            if (old[i].band, old[i].mode) != (new[j].band, new[j].mode):
                yield Change("renamed", f"{prefix}{old[i].label} → {new[j].label}")
            if phrases := inputs.differences(old[i], new[j]):
                yield Change("changed", f"{prefix}{new[j].label}: {'; '.join(phrases)}")
        else:
            row = new[j] if j is not None else old[i or 0]
            values = inputs.described(row)
            yield Change("added" if i is None else "removed", f"{prefix}{row.label}: {values}")


def _antenna_changes(prefix: str, old: list[Antenna], new: list[Antenna]) -> Iterator[Change]:
    keys: list[Callable[[Antenna], object]] = [lambda each: each.name, lambda e: repr(e.gains)]
    for i, j in pair_up(old, new, keys):
        if i is not None and j is not None:
            yield from _changed(f"{prefix}antenna {new[j].name}", old[i], new[j])
        else:
            antenna = new[j] if j is not None else old[i or 0]
            stated = (name for name in antenna.as_dict() if name != "name")
            values = ", ".join(_phrase(name, getattr(antenna, name)) for name in stated)
            yield Change(
                "added" if i is None else "removed", f"{prefix}antenna {antenna.name}: {values}"
            )


def _members(group: Group, renamed: dict[str, str]) -> list[str]:
    return [
        m.model_copy(update={"radio": renamed.get(m.radio, m.radio)}).label for m in group.members
    ]


def _group_changes(old: Case, new: Case) -> Iterator[Change]:
    renamed = _renamed(old, new)
    for i, j in pair_groups(old, new):
        before = "" if i is None else " + ".join(_members(old.groups[i], renamed))
        after = "" if j is None else " + ".join(_members(new.groups[j], {}))
        if i is None or j is None:
            yield Change(
                "added" if i is None else "removed", f"Transmit together: {before or after}"
            )
            continue
        if before != after:
            yield Change("changed", f"Transmit together: {before} → {after}")
        yield from _changed(f"Group {after}", old.groups[i], new.groups[j], {"members"})
    if (old.simultaneous is None) != (new.simultaneous is None):
        change = "assumed → stated" if old.simultaneous is None else "stated → assumed"
        yield Change("changed", f"Which radios transmit together: {change}")


def _answer_changes(old: Case, new: Case) -> Iterator[Change]:
    """Describe the changed justifications, including any that is stored but has lapsed."""
    before, after = (_answers(case) for case in (old, new))
    for key in dict.fromkeys([*before, *after]):
        if key not in before or key not in after:
            declaration, justification = before.get(key) or after[key]
            yield Change(
                "added" if key in after else "removed",
                f"{declaration} Justification: “{justification}”",
            )
        elif before[key][1] != after[key][1]:
            change = f"“{before[key][1]}” → “{after[key][1]}”"
            yield Change("changed", f"{after[key][0]} Justification: {change}")
    for key in sorted(old.answers.keys() ^ new.answers.keys()):
        if key not in before and key not in after:
            justification = old.answers.get(key) or new.answers.get(key, "")
            yield Change(
                "added" if key in new.answers else "removed",
                f"A justification not in use: “{justification}”",
            )


def _answers(case: Case) -> dict[str, tuple[str, str]]:
    asked = evaluate(case).questions if case.answers else ()
    return {q.key: (f"Declaration: {q.declaration}", q.ground) for q in asked if q.answered}


def _changed(
    subject: str, old: Part, new: Part, skipped: set[str] | None = None
) -> Iterator[Change]:
    phrases = [
        _phrase(name, getattr(old, name), getattr(new, name))
        for name in type(old).model_fields
        if name not in (skipped or ()) and getattr(old, name) != getattr(new, name)
    ]
    if phrases:
        yield Change("changed", f"{subject}: {'; '.join(phrases)}")


def _phrase(field: str, *values: Any) -> str:
    # This is the report's option, not an antenna's gains.
    if field == "gains" and not isinstance(values[0], list):
        words = {None: "for a cellular product", True: "yes", False: "no"}
        return f"highest permissible gains {' → '.join(words[value] for value in values)}"
    name = _NAMES.get(field, field.replace("_", " "))
    unit = {"cm": " cm", "db": " dB"}.get(field.rpartition("_")[2], "")
    return f"{name} {' → '.join(_shown(field, value) for value in values)}{unit}"


def _shown(field: str, value: Any) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return rounding.exact(value)
        case _ if not value:
            return "none"
        case str():
            return f"“{' / '.join(value.splitlines())}”"
        case Aperture():
            return aperture_text(value)
        case list() if field == "gains":
            return gains_text(value)
        case list() if field == "other_models":
            return ", ".join(f"{each.name} (“{each.difference}”)" for each in value)
        case list() if field == "rules":
            return ", ".join(RULE_SETS[rule].name for rule in value)
    kept = f" ({len(value.off)} rows set, but off)" if value.off else ""
    return f"revision {value.revision}{kept}"
