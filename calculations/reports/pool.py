"""Worker processes that start when they are needed, and again after one has died."""

import atexit
import ctypes
import multiprocessing
import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import django
from django.conf import settings
from pebble import ProcessPool

T = TypeVar("T")

_SPAWN = multiprocessing.get_context("spawn")  # a fork would copy held locks
_gauge = ctypes.c_double()  # in a worker, its pool's


def tell_progress(done: float) -> None:
    """From a worker. It means something only in a pool of one."""
    _gauge.value = done


def _start_worker(niceness: int, gauge: ctypes.c_double) -> None:
    global _gauge
    _gauge = gauge
    if sys.platform != "win32":
        os.nice(niceness)  # pages come first
    django.setup()
    # A server that is killed outright cannot stop its workers, so they watch it.
    if server := multiprocessing.parent_process():
        threading.Thread(target=_end_with, args=[server], daemon=True).start()


def _end_with(server: multiprocessing.process.BaseProcess) -> None:
    server.join()
    os._exit(0)


class Pool:
    def __init__(self, size: Callable[[], int], *, niceness: int, most_tasks: int) -> None:
        """After `most_tasks` a fresh process takes over, which bounds its memory."""
        self.size, self._niceness, self._most_tasks = size, niceness, most_tasks
        self._pool: ProcessPool | None = None
        self._given: WeakKeyDictionary[Future[Any], ProcessPool] = WeakKeyDictionary()
        self._lock = threading.RLock()
        self._gauge = ctypes.c_double()

    @property
    def progress(self) -> float:
        return self._gauge.value

    def schedule(self, function: Callable[..., T], *args: Any, seconds: int = 0) -> Future[T]:
        with self._lock:
            if self._pool is None or not self._pool.active:
                self.stop()  # an idle worker's death breaks the pool, and leaves the others running
                self._gauge = _SPAWN.RawValue(ctypes.c_double)
                self._pool = ProcessPool(
                    max_workers=self.size(),
                    max_tasks=self._most_tasks,
                    initializer=_start_worker,
                    initargs=[self._niceness, self._gauge],
                    context=_SPAWN,
                )
                atexit.register(self.stop)
            future: Future[T] = self._pool.schedule(
                function, args=list(args), timeout=seconds or settings.RENDER_SECONDS
            )
            self._given[future] = self._pool
            return future

    def has_lost(self, future: Future[Any]) -> bool:
        """Whether its pool broke, so that no answer will come."""
        with self._lock:
            pool = self._given[future]
            return not future.done() and (pool is not self._pool or not pool.active)

    def stop(self) -> None:
        with self._lock:
            if (pool := self._pool) is not None:
                self._pool = None
                atexit.unregister(self.stop)
                pool.stop()  # type: ignore[no-untyped-call]
                pool.join(timeout=5)
