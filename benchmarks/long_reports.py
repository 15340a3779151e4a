"""Times one market's exhibit with all its rows, and what that does to another user."""

import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from calculations.engine import Case
from tests.cases import case, row

from .tools import (
    Amount,
    Figure,
    Lab,
    Measure,
    Metered,
    Ratio,
    Visitor,
    ended_children_ms,
    in_turn,
    large_case,
    libreoffice_ms,
    memory_mb,
    once_ms,
    processor_ms,
)

EXHIBIT = "?layout=exhibit&market=us&all_rows=1"


def _download(visitor: Visitor, given: Case, query: str = EXHIBIT) -> Callable[[], float]:
    """Return a timer for the PDF of a new product, so that nothing is cached."""
    return partial(once_ms, partial(visitor.get, f"{visitor.create(given)}report.pdf{query}"))


def _with_peak(lab: Lab, download: Callable[[], float]) -> tuple[float, float]:
    """Return the download's time, and the peak memory of the largest worker."""
    with ThreadPoolExecutor() as pool:
        running, peak_mb = pool.submit(download), 0.0
        while not running.done():
            peak_mb = max(peak_mb, *memory_mb(lab.process.pid)[1:])
            time.sleep(0.2)
        return running.result(), peak_mb


def exhibit(lab: Lab) -> Iterator[Figure]:
    visitor, small = Visitor(lab), large_case(200)
    word = visitor.get(f"{visitor.create(small)}report.docx{EXHIBIT}")
    office_ms = Metered(libreoffice_ms(lab, "exhibit.docx", word, "pdf"), ended_children_ms)
    downloads = [_download(visitor, small) for _ in range(6)]
    ours_ms = Metered(lambda: downloads.pop()(), partial(processor_ms, lab.process.pid))
    ours, office = in_turn(ours_ms, office_ms, times=5)
    yield Ratio(
        Measure("An exhibit with all of 200 rows", ours),
        Measure("LibreOffice converting the Word exhibit of 200 rows", office),
        0.9,
    )
    yield Ratio(
        Measure("Processor time for an exhibit of 200 rows", ours_ms.median_ms),
        Measure("LibreOffice's processor time for the Word exhibit", office_ms.median_ms),
        0.9,
    )


def long_reports(lab: Lab) -> Iterator[Figure]:
    visitor = Visitor(lab)
    [small_ms] = in_turn(lambda: _download(visitor, large_case(200))(), times=3)
    small = Measure("An exhibit with all of 200 rows", small_ms)
    took, peak_mb = _with_peak(lab, _download(visitor, large_case(2000)))
    yield Ratio(Measure("An exhibit with all of 2,000 rows", took), small, 12)
    yield Amount(Measure("A worker's peak memory for 2,000 rows", peak_mb, "MB"), 400)

    def one_row_ms() -> float:
        return _download(visitor, case(row(eirp_mw=100)), "")()

    idle = statistics.median(one_row_ms() for _ in range(11))
    downloads = [_download(Visitor(lab), large_case(rows)) for rows in (5000, 2000)]
    with ThreadPoolExecutor() as pool:
        longest = pool.submit(downloads[0])
        time.sleep(5)
        behind = pool.submit(downloads[1])
        meanwhile = statistics.median(one_row_ms() for _ in range(11))
        yield Ratio(
            Measure("A one-row PDF during two long reports", meanwhile),
            Measure("A one-row PDF on an idle server", idle),
            3,
        )
        yield Ratio(Measure("An exhibit with all of 5,000 rows", longest.result()), small, 30)
        behind.result()
