from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from ...history.backup import restore_backup
from ...models import Product
from .. import base


class Command(base.Command):
    help = "Reads a backup into an empty database, whole or not at all."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: str, file: Path, **options: Any) -> None:
        restore_backup(file)
        self.tell(
            f"Restored {Product.objects.count()} products. The command `verify` checks each record."
        )
