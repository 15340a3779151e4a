"""Renders in warm worker processes, so that a slow or crashed render cannot harm the server."""

import gc
import hashlib
import math
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError, Future, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, TypeVar

from django.conf import settings
from pebble import ProcessExpired

from ..busy import Busy
from ..engine import Case
from .document import Block, Chart, Imprint
from .formats import Format, write_file
from .pool import Pool, tell_progress
from .writers import html, pdf
from .writers.pdf import RenderError

T = TypeVar("T")

MOST_WAITING = 24
_LONG_FROM_ROWS = 100
_RESULTS_IN_RENDER_SECONDS = 1000
_POLL_SECONDS = 0.5

_quick = Pool(lambda: max(1, settings.RENDER_WORKERS - 1), niceness=5, most_tasks=200)
_long = Pool(lambda: 1, niceness=10, most_tasks=40)
_places = threading.BoundedSemaphore(MOST_WAITING)
_sharing = threading.Lock()
_jobs: dict[object, "_Job"] = {}
_has_left: ContextVar[Callable[[], bool] | None] = ContextVar("has_left", default=None)
_tell: ContextVar[Callable[[float | None], object] | None] = ContextVar("tell", default=None)


@dataclass
class _Job:
    future: Future[Any]
    waiting: int = 0


@contextmanager
def until(has_left: Callable[[], bool] | None) -> Iterator[None]:
    """Within this, a render is given up once the person who asked for it has left."""
    token = _has_left.set(has_left)
    try:
        yield
    finally:
        _has_left.reset(token)


@contextmanager
def telling(listener: Callable[[float | None], object]) -> Iterator[None]:
    """Within this, it hears how much of a long report is done; None while others come first."""
    token = _tell.set(listener)
    try:
        yield
    finally:
        _tell.reset(token)


@contextmanager
def _shared(
    pool: Pool, function: Callable[..., T], args: tuple[Any, ...], seconds: int = 0
) -> Iterator[Future[T]]:
    """Equal requests wait for one render."""
    key = function, hashlib.sha256(repr(args).encode(errors="replace")).digest()
    with _sharing:
        if key not in _jobs or _jobs[key].future.done():
            _jobs[key] = _Job(pool.schedule(function, *args, seconds=seconds))
        job = _jobs[key]
        job.waiting += 1
    try:
        yield job.future
    finally:
        with _sharing:
            job.waiting -= 1
            if not job.waiting:
                if _jobs.get(key) is job:
                    del _jobs[key]
                # Stopping a running render ends its worker, which a quick one is not worth.
                if pool is _long or not job.future.running():
                    job.future.cancel()


def _run_in(pool: Pool, function: Callable[..., T], *args: Any, length: int = 1) -> T:
    seconds = length * settings.RENDER_SECONDS
    if not _places.acquire(blocking=False):
        raise Busy("Many reports are being made just now. Try again in a minute.")
    try:
        with _shared(pool, function, args, seconds) as future:
            while not (wait([future], _POLL_SECONDS).done or future.done()):
                if (has_left := _has_left.get()) and has_left():
                    raise RenderError("Nobody waits for this report any more.")
                if pool.has_lost(future):
                    raise BrokenProcessPool
                if pool is _long and (tell := _tell.get()):
                    tell(pool.progress if future.running() else None)
            return future.result()
    except TimeoutError:
        raise RenderError(
            f"The report took longer than {seconds} s and was stopped. Leave out "
            "the worked calculations or some rows, try again when the server is less busy, or have "
            "MPE_RENDER_SECONDS raised."
        ) from None
    except (ProcessExpired, CancelledError, BrokenProcessPool):
        raise RenderError(
            "The renderer stopped unexpectedly. Nothing was lost; try again."
        ) from None
    finally:
        _places.release()


def run(function: Callable[..., T], *args: Any) -> T:
    return _run_in(_quick, function, *args)


def _write_long(kind: Format, case: Case, imprint: Imprint, market: str) -> tuple[bytes, str]:
    tell_progress(0)
    return write_file(kind, case, imprint, market, tell_progress)


def render(kind: Format, case: Case, imprint: Imprint, market: str = "") -> tuple[bytes, str]:
    """Long reports have a worker of their own, so that nothing else waits behind them."""
    rows = sum(len(radio.configurations) for radio in case.radios)
    if max(rows, sum(len(group.members) for group in case.groups)) < _LONG_FROM_ROWS:
        return run(write_file, kind, case, imprint, market)
    length = math.ceil(rows * len(case.rules) / _RESULTS_IN_RENDER_SECONDS)
    return _run_in(_long, _write_long, kind, case, imprint, market, length=length)


def as_html(blocks: Sequence[Block]) -> str:
    """Charts are drawn in a worker: Matplotlib is large, and not safe in threads."""
    if any(isinstance(block, Chart) for block in blocks):
        return run(html.blocks, blocks)
    return html.blocks(blocks)


def _load_libraries() -> None:
    from .writers import drawing  # noqa: F401

    pdf.from_html("<p>Fonts are found on the first render.</p>")
    gc.collect()
    gc.freeze()


def warm_up(report: Callable[[str], object]) -> None:
    """Starts the workers without waiting, and reports it if PDFs cannot be made."""
    first, *_ = (_quick.schedule(_load_libraries) for _ in range(_quick.size()))
    if settings.RENDER_WORKERS > 1:
        _long.schedule(_load_libraries)

    def check(done: Future[None]) -> None:
        if not done.cancelled() and (error := done.exception()):
            report(str(error))

    first.add_done_callback(check)


def stop() -> None:
    _quick.stop()
    _long.stop()
