"""Decides when the garbage of a PDF's layout is collected.

A layout only grows, so looking for garbage in it would waste a tenth of its time. Once written, it
is full of cycles, and freeing it takes about as long again. So the collector is off during a
layout. It runs a moment later, when the file has been sent, or else before the next layout begins.
"""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_DELAY_SECONDS = 0.2
_pending: list[threading.Timer] = []


@contextmanager
def collected_afterwards() -> Iterator[None]:
    """Turn the collector off for one layout. A process makes only one at a time."""
    while _pending:
        timer = _pending.pop()
        timer.cancel()
        timer.join()
        _collect()
    gc.disable()
    try:
        yield
    finally:
        timer = threading.Timer(_DELAY_SECONDS, _collect)
        timer.daemon = True
        _pending.append(timer)
        timer.start()


def _collect() -> None:
    if not gc.isenabled():
        gc.collect()
        gc.enable()
