"""One market's exhibit with all its rows, and what that does to another user."""

import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from calculations.engine import Case
from tests.cases import case, in_many_groups, row

from .tools import Figure, Lab, Visitor, large_case, libreoffice_ms, memory_mb, once_ms

EXHIBIT = "?layout=exhibit&market=us&all_rows=1"


def _download(visitor: Visitor, given: Case, query: str = EXHIBIT) -> Callable[[], float]:
    """Of a new product, so that nothing is cached."""
    return partial(once_ms, partial(visitor.get, f"{visitor.create(given)}report.pdf{query}"))


def _with_peak(lab: Lab, download: Callable[[], float]) -> tuple[float, float]:
    """Its time, and the memory of the largest worker."""
    with ThreadPoolExecutor() as pool:
        running, peak_mb = pool.submit(download), 0.0
        while not running.done():
            peak_mb = max(peak_mb, *memory_mb(lab.process.pid)[1:])
            time.sleep(0.2)
        return running.result(), peak_mb


def long_reports(lab: Lab) -> Iterator[Figure]:
    visitor, small = Visitor(lab), large_case(200)
    word = visitor.get(f"{visitor.create(small)}report.docx{EXHIBIT}")
    office_ms = libreoffice_ms(lab, "exhibit.docx", word, "pdf")
    runs = [(_download(visitor, small)(), office_ms()) for _ in range(8)]
    ours, office = map(statistics.median, zip(*runs[1:], strict=True))
    yield Figure("An exhibit with all of 200 rows, against LibreOffice", ours, office)
    took, peak_mb = _with_peak(lab, _download(visitor, large_case(2000)))
    yield Figure("With 2,000 rows, against 12 times that", took, 12 * ours)
    yield Figure("Its worker's peak memory", peak_mb, 400, "MB")

    def one_row_ms() -> float:
        return _download(visitor, case(row(eirp_mw=100)), "")()

    idle = statistics.median(one_row_ms() for _ in range(11))
    downloads = [_download(Visitor(lab), large_case(rows)) for rows in (5000, 2000)]
    with ThreadPoolExecutor() as pool:
        longest = pool.submit(downloads[0])
        time.sleep(5)
        behind = pool.submit(downloads[1])
        meanwhile = statistics.median(one_row_ms() for _ in range(11))
        yield Figure(
            "A one-row PDF during two long ones, against 3 times idle", meanwhile, 3 * idle
        )
        yield Figure("The exhibit with 5,000 rows", longest.result(), None)
        behind.result()


def many_groups(lab: Lab) -> Iterator[Figure]:
    visitor = Visitor(lab)
    path, page = visitor.create(in_many_groups(800, 100)), bytearray()
    took = once_ms(lambda: page.extend(visitor.get(path)))
    yield Figure(f"The page of 800 radios in 100 groups, {len(page) / 1e6:.1f} MB", took, None)
