"""Times twenty users on loopback, first alone and then while PDFs render without a pause."""

import json
import random
import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import requests

from tests.cases import example
from tests.editing import typed_case

from .tools import Amount, Figure, Lab, Measure, Ratio, Visitor, large_case, memory_mb, once_ms

USERS, SECONDS = 20, 45
PAUSE_SECONDS = (0.5, 1.5)  # between one user's requests


class _Run(NamedTuple):
    pages_ms: list[float]
    pdfs: int
    errors: int
    peak_mb: float

    @property
    def slow_ms(self) -> float:
        return statistics.quantiles(self.pages_ms, n=20)[-1]


def _run(lab: Lab, renderers: int) -> _Run:
    visitors = [Visitor(lab) for _ in range(USERS + renderers)]
    times: list[float] = []
    rendered: list[float] = []
    errors: list[Exception] = []
    end = time.monotonic() + SECONDS

    def attempt(work: Callable[[], object], into: list[float]) -> None:
        try:
            into.append(once_ms(work))
        except requests.RequestException as error:
            errors.append(error)

    def browse(number: int) -> None:
        visitor, chance = visitors[number], random.Random(number)
        case = large_case(200) if number % 10 == 0 else example("gateway")
        path, values = visitor.create(case), typed_case(case)
        values["table"] = json.dumps(values["table"])
        pages = [
            partial(visitor.get, each)
            for each in ("/products/", "/products/?q=model", path, f"{path}history/")
        ]
        pages += [partial(visitor.send, "POST", "/editor/results/", data=values)] * 3
        pages.append(partial(visitor.send, "POST", "/products/new/", data=values))
        while time.monotonic() < end:
            time.sleep(chance.uniform(*PAUSE_SECONDS))
            attempt(chance.choice(pages), times)

    def render(number: int) -> None:
        visitor, case = visitors[number], large_case(200) if number % 2 else example("gateway")
        while time.monotonic() < end:
            attempt(lambda: visitor.get(f"{visitor.create(case)}report.pdf"), rendered)

    with ThreadPoolExecutor(len(visitors)) as pool:
        work = [pool.submit(browse if n < USERS else render, n) for n in range(len(visitors))]
        peak_mb = 0.0
        while time.monotonic() < end:
            peak_mb = max(peak_mb, sum(memory_mb(lab.process.pid)))
            time.sleep(0.5)
        for each in work:
            each.result()
    return _Run(times, len(rendered), len(errors), peak_mb)


def crowd(lab: Lab) -> Iterator[Figure]:
    calm, busy = _run(lab, renderers=0), _run(lab, renderers=2)
    work = f"Errors in {len(busy.pages_ms)} pages and {busy.pdfs} PDFs, with {USERS} users"
    yield Amount(Measure(work, calm.errors + busy.errors, ""), 0)
    yield Ratio(
        Measure(f"Pages for {USERS} users while PDFs render, 95th percentile", busy.slow_ms),
        Measure(f"Pages for {USERS} users with no PDFs, 95th percentile", calm.slow_ms),
        2,
    )
    memory = f"Peak memory of the server and its workers, with {USERS} users"
    yield Amount(Measure(memory, busy.peak_mb, "MB"), 700)
