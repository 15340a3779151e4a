"""Times work, prints the figures, and builds the products that are timed."""

import json
import os
import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import requests

from calculations.engine import Case, parse_case
from calculations.engine.bands import PRESETS
from tests.files import convert
from tests.processes import signed_in

Lab = Any  # an installation from `tests.processes`, with its server running


HEADER = """| Work | Measured | Compared with | Measured | Ratio | At most | Met |
|---|---|---|---|---|---|---|"""


class Measure(NamedTuple):
    label: str
    value: float
    unit: str = "ms"

    def __str__(self) -> str:
        places = 1 if 0 < self.value < 20 and self.unit else 0
        return f"{self.label} | {self.value:,.{places}f} {self.unit}".strip()


class Ratio(NamedTuple):
    """Sets a target for a time against another from the same run, so it suits any machine."""

    work: Measure
    baseline: Measure
    at_most: float

    def __str__(self) -> str:
        ratio = self.work.value / self.baseline.value
        met = "yes" if ratio <= self.at_most else "NO"
        return f"| {self.work} | {self.baseline} | {ratio:.3g} | {self.at_most:g} | {met} |"


class Amount(NamedTuple):
    """Sets a target that does not depend on the machine's speed, such as one for memory."""

    work: Measure
    at_most: int

    def __str__(self) -> str:
        met = "yes" if self.work.value <= self.at_most else "NO"
        most = f"{self.at_most} {self.work.unit}".strip()
        return f"| {self.work} | | | | {most} | {met} |"


Figure = Ratio | Amount


def in_turn(*timers: Callable[[], float], times: int) -> list[float]:
    """Give each timer's median. They take turns, so that other work slows them alike.

    One more round comes first, to warm them up.
    """
    rounds = [[timer() for timer in timers] for _ in range(times + 1)]
    return [statistics.median(each) for each in zip(*rounds[1:], strict=True)]


def once_ms(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return (time.perf_counter() - start) * 1000


def median_ms(work: Callable[[], object], times: int) -> float:
    work()  # warm
    return statistics.median(once_ms(work) for _ in range(times))


def memory_mb(pid: int) -> list[float]:
    """List the resident memory of a process and then of each descendant. This needs Linux."""
    process = Path(f"/proc/{pid}")
    try:
        lists = [file.read_text().split() for file in process.glob("task/*/children")]
        own_pages = int((process / "statm").read_text().split()[1])
    except OSError:  # it ended meanwhile
        return []
    below = (mb for children in lists for each in children for mb in memory_mb(int(each)))
    return [own_pages * 4096 / 1e6, *below]


def processor_ms(pid: int) -> float:
    """Give the processor time that a process and its living descendants have used so far."""
    process = Path(f"/proc/{pid}")
    try:
        lists = [file.read_text().split() for file in process.glob("task/*/children")]
        fields = (process / "stat").read_text().rpartition(")")[2].split()
    except OSError:  # it ended meanwhile
        return 0
    own_ms = (int(fields[11]) + int(fields[12])) * 1000 / os.sysconf("SC_CLK_TCK")
    return own_ms + sum(processor_ms(int(each)) for children in lists for each in children)


def ended_children_ms() -> float:
    """Give the processor time of the programs that the benchmark has run to their end."""
    times = os.times()
    return (times.children_user + times.children_system) * 1000


class Metered:
    """Wraps a timer, and notes how far a clock of processor time advances during each call."""

    def __init__(self, timer: Callable[[], float], clock: Callable[[], float]) -> None:
        self._timer, self._clock = timer, clock
        self._used_ms: list[float] = []

    def __call__(self) -> float:
        before = self._clock()
        took = self._timer()
        self._used_ms.append(self._clock() - before)
        return took

    @property
    def median_ms(self) -> float:
        return statistics.median(self._used_ms[1:])  # the first call warms up


def libreoffice_ms(lab: Lab, name: str, content: bytes, kind: str) -> Callable[[], float]:
    """Return a function that times one conversion by LibreOffice."""
    folder = lab.folder.parent
    (folder / name).write_bytes(content)
    return partial(once_ms, partial(convert, [folder / name], kind, folder))


def large_case(rows: int) -> Case:
    """Build eight radios with five bands each, all on together, under three rule sets."""
    bands = [band for band in PRESETS if 600 < band.range_mhz[0] < 8000]

    def row(radio: int, index: int) -> dict[str, Any]:
        band = bands[(radio * 5 + index % 5) % len(bands)]
        return {
            "band": band.name,
            "mode": f"Mode {index // 5 + 1}",
            "frequency_mhz": list(band.range_mhz),
            "power_dbm": 12 + index % 13 / 2,
            "tolerance_db": 1,
            "gain_dbi": 1 + radio / 4,
        }

    radios = [
        {"name": f"Radio {radio + 1}", "configurations": [row(radio, i) for i in range(rows // 8)]}
        for radio in range(8)
    ]
    rules = ["fcc-1.1310", "ised-rss102-6", "eu-62311"]
    return parse_case(
        {"format": 1, "product": {"name": f"{rows} rows"}, "rules": rules, "radios": radios}
    )


class Visitor:
    """Holds a signed-in session on loopback, and raises on any answer but success."""

    def __init__(self, lab: Lab) -> None:
        self.url: str = lab.url
        self.session: requests.Session = signed_in(lab.url, "engineer")
        self.session.headers["X-CSRFToken"] = self.session.cookies["csrftoken"] or ""

    def get(self, path: str) -> bytes:
        return self.send("GET", path)

    def send(self, method: str, path: str, **options: Any) -> bytes:
        response = self.session.request(method, self.url + path, timeout=600, **options)
        response.raise_for_status()
        return response.content

    def create(self, case: Case) -> str:
        """Save a new product, and return its path."""
        created = json.loads(self.send("POST", "/api/v1/products", json={"case": case.as_dict()}))
        return f"/products/{created['id']}/"
