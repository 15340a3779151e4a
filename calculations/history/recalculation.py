"""Find out whether this version calculates a stored revision differently."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..engine import Evaluation, evaluate
from ..models import Revision


class Difference(NamedTuple):
    what: str
    stored: object
    now: object


def recalculated(revision: Revision, today: Evaluation | None = None) -> list[Difference]:
    """List how today's results differ from the stored ones.

    Pass the revision's evaluation as `today` if it has been made already.
    """
    return differences(revision.result, (today or evaluate(revision.case)).as_dict())


def differences(stored: dict[str, Any], now: dict[str, Any]) -> list[Difference]:
    """List the numbers and verdicts that differ, ignoring reworded warnings and added keys."""
    keys = ("verdict", "rules")
    return list(_walk("", {key: stored[key] for key in keys}, now))


def _walk(path: str, stored: Any, now: Any) -> Iterator[Difference]:
    if stored == now:
        return
    if isinstance(stored, dict) and isinstance(now, dict):
        for key, value in stored.items():
            yield from _walk(
                path if isinstance(value, list) else f"{path} {key}", value, now.get(key)
            )
    elif isinstance(stored, list) and isinstance(now, list) and len(stored) == len(now):
        for old, new in zip(stored, now, strict=True):
            names = ("rule", "name", "radio", "band", "mode") if isinstance(old, dict) else ()
            label = " ".join(str(old[name]) for name in names if old.get(name))
            yield from _walk(f"{path} {label}:", old, new)
    elif isinstance(stored, int | float) and isinstance(now, int | float):
        if not math.isclose(stored, now, rel_tol=1e-9, abs_tol=1e-12):
            yield Difference(path.strip(), stored, now)
    else:
        yield Difference(path.strip(), stored, now)
