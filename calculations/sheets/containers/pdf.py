"""PDF files. Nobody vouches for one, so a separate process reads it, within limits."""

import base64
import json
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from ...busy import Busy
from ...engine.errors import refusal
from ..grid import Box, Cell, Grid, Unread
from .document import Document, Spanning

MOST_SECONDS = 90
MOST_BYTES = 1536 * 1024 * 1024
MOST_WAITING = 16  # each one takes a thread of the server

_BUSY = "Many PDFs are being read just now. Try again in a minute."
_places = threading.BoundedSemaphore(MOST_WAITING)
_turns = threading.BoundedSemaphore(2)


def in_worker(task: str, content: bytes, details: object = None) -> Iterator[dict[str, Any]]:
    """Run one task of `pdf_worker` when its turn comes, and yield its messages as they arrive."""
    with _one_of(_places, wait_seconds=0), _one_of(_turns, wait_seconds=MOST_SECONDS):
        yield from _messages(task, json.dumps(details).encode() + b"\n" + content)


@contextmanager
def _one_of(places: threading.Semaphore, wait_seconds: float) -> Iterator[None]:
    """Hold one of the places, or raise `Busy` if none becomes free in time."""
    if not places.acquire(timeout=wait_seconds):
        raise Busy(_BUSY)
    try:
        yield
    finally:
        places.release()


def _messages(task: str, request: bytes) -> Iterator[dict[str, Any]]:
    command = [sys.executable, "-P", "-m", f"{__package__}.pdf_worker", task]
    # It gets none of the server's secrets.
    env = {k: v for k, v in os.environ.items() if not k.startswith(("MPE_", "DATABASE_", "PG"))}
    # Otherwise numpy starts a thread for each processor, and each takes 41 MB of the memory cap.
    env |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
    env["PYTHONPATH"] = str(Path(__file__).parents[3])
    with tempfile.TemporaryFile() as given:
        given.write(request)
        given.seek(0)
        with subprocess.Popen(  # noqa: S603
            command, stdin=given, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=env
        ) as worker:
            timer = threading.Timer(MOST_SECONDS, worker.kill)
            timer.start()
            try:
                for line in worker.stdout or ():
                    if not line.endswith(b"\n"):
                        break
                    if "refused" in (message := json.loads(line)):
                        raise refusal(message["refused"])
                    if "end" in message:
                        return
                    yield message
            finally:
                timer.cancel()
                worker.kill()
    raise refusal(
        f"The PDF could not be read within {MOST_SECONDS} s and {MOST_BYTES >> 20} MB of memory. "
        "Print the pages with the exposure tables to a new PDF, and use that."
    )


def read_pdf(content: bytes, progress: Callable[[int, int], object] | None = None) -> Grid:
    document, notes = Document(), []
    exposure_pages = set()
    for message in in_worker("read", content):
        if "note" in message:
            notes.append(message["note"])
            continue
        page = message["page"]
        document.unread += [Unread(what, document.here(page)) for what in message["unread"]]
        if message["is_on_exposure"]:
            exposure_pages.add(page)
        for item in message["items"]:
            if "text" in item:
                cell = Cell(item["text"], word_edges=tuple(map(tuple, item.get("words", ()))))
                document.add_text(cell, page, item["box"] and tuple(item["box"]))
            else:
                document.add_table([_received(*each) for each in item["cells"]], page)
        if progress:
            progress(page, message["pages"])
    lines = (line.number for line in document.lines if line.first.at.page in exposure_pages)
    return document.grid(*notes)._replace(
        exposure_pages=frozenset(exposure_pages), exposure_lines=frozenset(lines)
    )


def _received(text: str, struck: str, rows: list[int], columns: list[int], box: Any) -> Spanning:
    return Spanning(Cell(text, struck=struck), range(*rows), range(*columns), box and tuple(box))


class Picture(NamedTuple):
    page: int
    width: float  # in points
    height: float
    webp_base64: str


def pictures_of(content: bytes, pages: Sequence[int]) -> list[Picture]:
    found = in_worker("pictures", content, list(pages))
    return [Picture(each["page"], each["size"][0], each["size"][1], each["webp"]) for each in found]


def marked_pdf(
    content: bytes, marks: Sequence[tuple[int, Box, str, str]], appendix: bytes
) -> bytes:
    """Each mark has its page, box, kind and label. `appendix` is a PDF to put after the pages."""
    details = {"marks": marks, "appendix": base64.b64encode(appendix).decode()}
    [made] = in_worker("marked", content, details)
    return base64.b64decode(made["pdf"])
