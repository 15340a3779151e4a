"""Holds a PDF that is too large to carry in the page, while its uploader answers questions.

It lies in a temporary file with no name, which goes when it is closed or the process ends.
"""

import secrets
import tempfile
import threading
from typing import IO, NamedTuple

from ..engine.errors import refusal

PREFIX = "held:"  # no Base64 text has a colon
MOST_FILES = 10


class _Held(NamedTuple):
    reader: int
    file: IO[bytes]
    eraser: threading.Timer


_held: dict[str, _Held] = {}  # the oldest first
_lock = threading.RLock()


def hold(content: bytes, reader: int, seconds: float) -> str:
    """Keep a file for this user and for so long, and give the ticket that gets it back."""
    ticket = PREFIX + secrets.token_urlsafe()
    file = tempfile.TemporaryFile()  # noqa: SIM115  # `_erase` closes it
    file.write(content)
    eraser = threading.Timer(seconds, _erase, [ticket])
    eraser.daemon = True
    with _lock:
        if len(_held) >= MOST_FILES:
            _erase(next(iter(_held)))
        _held[ticket] = _Held(reader, file, eraser)
        eraser.start()
    return ticket


def held(ticket: str, reader: int) -> bytes:
    with _lock:
        found = _held.get(ticket)
        if found is None or found.reader != reader:
            raise refusal("The server no longer holds this PDF. Choose the file again.")
        found.file.seek(0)
        return found.file.read()


def _erase(ticket: str) -> None:
    with _lock:
        if found := _held.pop(ticket, None):
            found.eraser.cancel()
            found.file.close()
