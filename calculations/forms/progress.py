"""Passes the progress of a slow request to the page that waits, whichever process it asks."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.db import DatabaseError
from django.db.models import Q
from django.utils import timezone

from ..models import Progress

State = Mapping[str, float]

_KEPT = timedelta(minutes=2)
_SECONDS_BETWEEN_WRITES = 0.4


@contextmanager
def published(key: str) -> Iterator[Callable[[State], None]]:
    """Give a function that publishes a state under this key, until the block ends.

    The work matters more than its progress, so a database that cannot be written does not stop it.
    """
    written_at: float | None = None

    def publish(state: State) -> None:
        nonlocal written_at
        if written_at is not None and time.monotonic() - written_at < _SECONDS_BETWEEN_WRITES:
            return
        with suppress(DatabaseError):
            Progress(key, state, timezone.now() + _KEPT).save()
        written_at = time.monotonic()

    try:
        yield publish
    finally:
        if written_at is not None:
            with suppress(DatabaseError):
                Progress.objects.filter(Q(key=key) | Q(expires__lt=timezone.now())).delete()


def state_of(key: str) -> State | None:
    """Return what was last published under this key, or None if no such work is going on."""
    found = Progress.objects.filter(key=key, expires__gte=timezone.now()).first()
    return found.state if found else None
