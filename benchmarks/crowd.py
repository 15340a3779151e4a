"""Twenty users for a minute, on loopback, while PDFs render without a pause."""

import json
import random
import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import requests

from tests.cases import example
from tests.editing import typed_case

from .tools import Figure, Lab, Visitor, large_case, once_ms

USERS, SECONDS = 20, 60
PAUSE_SECONDS = (0.5, 1.5)  # between one user's requests


def _memory_mb(pid: int) -> float:
    """Resident memory of a process and its children. Linux only."""
    process = Path(f"/proc/{pid}")
    try:
        children = [
            int(each)
            for file in process.glob("task/*/children")
            for each in file.read_text().split()
        ]
        own_pages = int((process / "statm").read_text().split()[1])
    except OSError:  # it ended meanwhile
        return 0
    return own_pages * 4096 / 1e6 + sum(map(_memory_mb, children))


def crowd(lab: Lab) -> Iterator[Figure]:
    visitors = [Visitor(lab) for _ in range(USERS + 2)]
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
            peak_mb = max(peak_mb, _memory_mb(lab.process.pid))
            time.sleep(0.5)
        for each in work:
            each.result()
    yield Figure(
        f"{USERS} users, {len(times)} pages and {len(rendered)} PDFs: errors", len(errors), 0, ""
    )
    yield Figure("Their pages, 95th percentile", statistics.quantiles(times, n=20)[-1], 500)
    yield Figure("Peak memory of the server and its workers", peak_mb, 700, "MB")
