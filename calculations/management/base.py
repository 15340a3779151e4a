"""The commands share this base class, and these helpers for their files."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from ..engine import InputError, bounds
from ..engine.errors import Problem, refusal
from ..history.saving import Refused
from ..models import Product
from ..reports.document import printable
from ..reports.writers.pdf import RenderError

BAD_INPUT = 2


class Command(BaseCommand):
    """A command reports a refusal with a message and exit code 2, never with a traceback."""

    requires_system_checks: list[str] = []  # The checks would import every view, which is slow.

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            return super().execute(*args, **options)
        except (InputError, Refused, RenderError) as error:
            raise CommandError(printable(str(error)), returncode=BAD_INPUT) from None

    def tell(self, message: str) -> None:
        self.stderr.write(printable(message), style_func=str)

    def deliver(self, content: bytes, path: Path | None, inputs: list[str]) -> None:
        if path is None or str(path) == "-":
            sys.stdout.buffer.write(content)
            sys.stdout.buffer.flush()
            return
        if path.exists() and any(file != "-" and path.samefile(file) for file in inputs):
            raise refusal(f"{path} is one of the inputs, and would be lost. Give another --output.")
        try:
            path.write_bytes(content)
        except OSError as error:
            raise refusal(f"{path} cannot be written: {error.strerror}") from None
        self.tell(f"Wrote {path}.")


def read_file(path: str) -> bytes:
    """Read a file, or standard input for `-`.

    Reading stops one byte past the size limit, which is enough for the readers to refuse the file.
    """
    try:
        with sys.stdin.buffer if path == "-" else Path(path).open("rb") as file:
            return file.read(bounds.MAX_PDF_BYTES + 1)
    except OSError as error:
        raise refusal(f"cannot be read: {error.strerror}") from None


@contextmanager
def naming(path: str) -> Iterator[None]:
    """Put the file's name before each problem that is raised inside the block."""
    try:
        yield
    except InputError as error:
        raise InputError(Problem((), f"{path}: {problem}") for problem in error.problems) from None


def product_with(pk: int) -> Product:
    if not (product := Product.objects.filter(pk=pk).first()):
        raise refusal(f"There is no product {pk}.")
    return product
