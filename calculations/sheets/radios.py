"""Which rows belong to which radio. Rows of one radio never add up, so merging needs a yes."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from ..engine import bands
from ..parsing.numbers import normal
from .rows import SheetRow


def separate_names(rows: Sequence[SheetRow]) -> list[str]:
    """As the sheet says; where it is silent each row is its own radio, and enters the sum."""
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


def proposed_names(rows: Sequence[SheetRow]) -> list[str]:
    """Rows of one technology, judged by their labels, as one radio."""
    names = []
    for row, separate in zip(rows, separate_names(rows), strict=True):
        labels = row.configuration.label
        families = [band.family for band in bands.named_by(labels)]
        if bands.is_wifi(labels) and "Bluetooth" not in families:
            families = ["Wi-Fi"]
        names.append(families[0] if families and not row.radio else separate)
    return names


def as_radios(
    rows: Sequence[SheetRow], names: Sequence[str], distance_cm: float
) -> list[dict[str, Any]]:
    """The case's `radios`. A radio has one distance: the closest of its rows'."""
    grouped: dict[str, list[SheetRow]] = {}
    for row, name in zip(rows, names, strict=True):
        grouped.setdefault(name, []).append(row)
    radios = []
    for name, members in grouped.items():
        closest = min(row.distance.value if row.distance else distance_cm for row in members)
        radios.append(
            {
                "name": name,
                "distance_cm": None if closest == distance_cm else closest,
                "configurations": [row.configuration for row in members],
            }
        )
    return radios


def shared_distance_cm(rows: Sequence[SheetRow]) -> float | None:
    """The sheet's separation, if every row states the same one."""
    distances = {row.distance.value if row.distance else None for row in rows}
    return distances.pop() if len(distances) == 1 else None
