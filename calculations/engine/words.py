"""Lists in sentences."""

from collections.abc import Iterable, Sequence


def listed(names: Sequence[str], last: str = "and") -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} {last} {names[-1]}"


def some_of(places: Iterable[str], most: int = 4) -> str:
    names = list(dict.fromkeys(places))
    return "; ".join(names[:most]) + (
        f"; and {len(names) - most} more" if len(names) > most else ""
    )
