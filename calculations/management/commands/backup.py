from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings

from ...engine.errors import refusal
from ...history.backup import write_backup
from ...models import database
from .. import base


class Command(base.Command):
    help = "Writes one consistent archive of everything. The server may keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: str, file: Path, **options: Any) -> None:
        self.tell(f"Database: {database.described()}")
        if str(file.resolve()).startswith(str(settings.DATA_DIR / "mpe.sqlite3")):
            raise refusal("That is the database itself. Choose another file.")
        try:
            records = write_backup(file)
        except OSError as error:
            raise refusal(f"{file} cannot be written: {error.strerror}") from None
        self.tell(f"Wrote {file}. It holds {records} records.")
