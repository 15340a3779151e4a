"""Renders in warm worker processes, so that a slow or crashed render cannot harm the server."""

import atexit
import gc
import multiprocessing
import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, Future
from typing import Any, TypeVar

import django
from django.conf import settings
from pebble import ProcessExpired, ProcessPool

from ..engine import Case
from .document import Block, Chart, Imprint
from .formats import Format, write_file
from .writers import html, pdf
from .writers.pdf import RenderError

T = TypeVar("T")

MOST_WAITING = 24
_TASKS_PER_WORKER = 200  # then a fresh process takes over, which bounds its memory

_pool: ProcessPool | None = None
_starting = threading.Lock()
_places = threading.BoundedSemaphore(MOST_WAITING)


def _start_worker() -> None:
    django.setup()
    # A server that is killed outright cannot stop its workers, so they watch it.
    if server := multiprocessing.parent_process():
        threading.Thread(target=_end_with, args=[server], daemon=True).start()


def _end_with(server: multiprocessing.process.BaseProcess) -> None:
    server.join()
    os._exit(0)


def _schedule(function: Callable[..., T], *args: Any) -> Future[T]:
    global _pool
    with _starting:
        if _pool is None or not _pool.active:
            _pool = ProcessPool(
                max_workers=settings.RENDER_WORKERS,
                max_tasks=_TASKS_PER_WORKER,
                initializer=_start_worker,
                context=multiprocessing.get_context("spawn"),  # a fork would copy held locks
            )
            atexit.register(stop)
        return _pool.schedule(function, args=list(args), timeout=settings.RENDER_SECONDS)


def run(function: Callable[..., T], *args: Any) -> T:
    if not _places.acquire(blocking=False):
        raise RenderError("Many reports are being made just now. Try again in a minute.")
    try:
        return _schedule(function, *args).result()
    except TimeoutError:
        raise RenderError(
            f"The report took longer than {settings.RENDER_SECONDS} s and was stopped. Leave out "
            "the worked calculations or some rows, or have MPE_RENDER_SECONDS raised."
        ) from None
    except (ProcessExpired, CancelledError):
        raise RenderError(
            "The renderer stopped unexpectedly. Nothing was lost; try again."
        ) from None
    finally:
        _places.release()


def _write_and_tidy(kind: Format, case: Case, imprint: Imprint, market: str) -> tuple[bytes, str]:
    written = write_file(kind, case, imprint, market)
    gc.collect()  # a layout is full of cycles, and would still be there during the next one
    return written


def render(kind: Format, case: Case, imprint: Imprint, market: str = "") -> tuple[bytes, str]:
    return run(_write_and_tidy, kind, case, imprint, market)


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
    first, *_ = (_schedule(_load_libraries) for _ in range(settings.RENDER_WORKERS))

    def check(done: Future[None]) -> None:
        if not done.cancelled() and (error := done.exception()):
            report(str(error))

    first.add_done_callback(check)


def stop() -> None:
    global _pool
    with _starting:
        if _pool is not None:
            _pool.stop()  # type: ignore[no-untyped-call]
            _pool.join(timeout=5)
            _pool = None
