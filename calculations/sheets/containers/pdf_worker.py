"""The process that opens a PDF. It gets the file as its input, and writes a message on each line.

Neither library runs a PDF's scripts or follows its links.
"""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import pypdfium2

from .pdf import MOST_BYTES, MOST_SECONDS
from .pdf_marks import marked_copy, pictures

MOST_PAGES = 2000

_PASSWORD = 4  # PDFium's error code

Message = dict[str, Any]


class Refused(Exception):
    pass


def opened(content: bytes) -> Any:
    try:
        document = pypdfium2.PdfDocument(content)
    except pypdfium2.PdfiumError as error:
        if error.err_code == _PASSWORD:
            raise Refused(
                "The PDF is locked with a password. Open it, and print it to a new PDF."
            ) from None
        raise
    if len(document) > MOST_PAGES:
        raise Refused(f"The PDF has more than {MOST_PAGES:,} pages. Give the part on exposure.")
    return document


TASKS: dict[str, Callable[[Any, Any], Iterator[Message]]] = {
    "pictures": pictures,
    "marked": marked_copy,
}


def _messages(task: str, content: bytes, details: object) -> Iterator[Message]:
    if task in TASKS:
        return TASKS[task](opened(content), details)
    from .pdf_tables import read  # its libraries are slow to load

    return read(opened(content), content)


def _limit_resources() -> None:
    """Windows has no such limits; there, only the time is bounded."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))


def _send(message: Message) -> None:
    print(json.dumps(message), flush=True)


def main() -> None:
    _limit_resources()
    details = json.loads(sys.stdin.buffer.readline())
    try:
        for message in _messages(sys.argv[1], sys.stdin.buffer.read(), details):
            _send(message)
        _send({"end": True})
    except Refused as error:
        _send({"refused": str(error)})
    except MemoryError:
        sys.exit(1)
    except Exception:  # a damaged file makes the libraries raise almost anything
        _send({"refused": "This is not a readable PDF. Open it, and print it to a new PDF."})


if __name__ == "__main__":
    main()
