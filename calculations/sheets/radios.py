"""Decides which rows belong to which radio.

Rows of one radio may be taken as alternatives, so rows are merged only if the user agrees.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from ..engine import Case
from ..parsing.numbers import normal
from .roles import ColumnRole
from .row_labels import labelled
from .rows import SheetRow
from .technologies import families_of, module_of, technologies_in

DEFAULT_DISTANCE_CM: float = Case.model_fields["distance_cm"].default
_SETTING = (
    r"\brate\b|bandwidth|\bbw\b|modulation|\b(mcs|rb|sf)\b|spreading|slot|volt|temp|condition"
)
# For the rows that name no radio, the most cautious first.
GROUPINGS = {
    "separate": "Each row is a radio of its own, and all add up.",
    "named": "Rows of one technology are one radio, and do not add up.",
    "one": "All rows are one radio, which uses one at a time.",
}


def separate_names(rows: Sequence[SheetRow]) -> list[str]:
    """Name each row's radio as the sheet does, or else give the row a radio of its own."""
    # "WLAN" and "wlan." are one radio, under its first spelling.
    spelled = {normal(row.radio).rstrip("."): row.radio for row in reversed(rows) if row.radio}
    taken = Counter(spelled.values())
    names = []
    for row in rows:
        name = spelled.get(normal(row.radio).rstrip("."), "") if row.radio else ""
        if not name:
            label = row.configuration.label[:200]
            taken[label] += 1
            name = label if taken[label] == 1 else f"{label} ({taken[label]})"
        names.append(name)
    return names


def technology_names(rows: Sequence[SheetRow]) -> list[str]:
    """Name the rows of one technology as one radio, unless the file numbers its modules."""
    names = []
    for row, separate, family in zip(rows, separate_names(rows), families_of(rows), strict=True):
        if row.radio or not family:
            names.append(separate)
        elif module := module_of(row):
            names.append(module if technologies_in(module) else f"{family} ({module})")
        else:
            names.append(family)
    return names


def proposed_names(rows: Sequence[SheetRow]) -> list[str]:
    """Group the rows by technology, but give a row that repeats another a radio of its own.

    A radio lists each of its modes once, so the second such row may be a second module's.
    """
    seen: Counter[tuple[object, ...]] = Counter()
    names = []
    for row, name, own in zip(rows, technology_names(rows), labelled(rows), strict=True):
        key = (name, own.band, own.mode, own.range_mhz, *_settings_of(row))
        seen[key] += 1
        names.append(name if row.radio or seen[key] == 1 else f"{name} ({seen[key]})")
    return names


def _settings_of(row: SheetRow) -> list[object]:
    """List what else tells two rows of one transmitter apart, such as a channel or a data rate."""
    cells = row.cells
    columns = [
        *cells.filled(ColumnRole.CHANNEL),
        *(c for c in cells.filled(ColumnRole.NONE) if c.says(_SETTING)),
    ]
    return [row.distance and row.distance.value, *map(cells.text, columns)]


def names_for(rows: Sequence[SheetRow], grouping: str) -> list[str]:
    if grouping == "one":
        separate = separate_names(rows)
        return [name if row.radio else "Radio" for row, name in zip(rows, separate, strict=True)]
    return proposed_names(rows) if grouping == "named" else separate_names(rows)


def as_radios(
    rows: Sequence[SheetRow], names: Sequence[str], distance_cm: float
) -> list[dict[str, Any]]:
    """Build a case's `radios`. Each radio takes the closest distance of its rows."""
    grouped: dict[str, list[SheetRow]] = {}
    for row, name in zip(rows, names, strict=True):
        grouped.setdefault(name, []).append(row)
    configurations = dict(zip(rows, labelled(rows), strict=True))
    radios = []
    for name, members in grouped.items():
        closest = min(row.distance.value if row.distance else distance_cm for row in members)
        radios.append(
            {
                "name": name,
                "distance_cm": None if closest == distance_cm else closest,
                "configurations": [configurations[row] for row in members],
            }
        )
    return radios


def shared_distance_cm(rows: Sequence[SheetRow]) -> float | None:
    """Give the sheet's separation, if every row states the same one."""
    distances = {row.distance.value if row.distance else None for row in rows}
    return distances.pop() if len(distances) == 1 else None
