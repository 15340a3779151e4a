import json
from argparse import ArgumentParser
from typing import Any

from ...engine import read_case
from ...history.saving import save_product
from .. import base


class Command(base.Command):
    help = "Saves a case file as a new product, or as a product's next revision."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file")
        parser.add_argument("--product", type=int, metavar="ID")
        parser.add_argument("--reason", default="Loaded from a file")

    def handle(
        self, *args: str, file: str, product: int | None, reason: str, **options: Any
    ) -> None:
        existing = None if product is None else base.product_with(product)
        with base.naming(file):
            revision = save_product(
                read_case(base.read_file(file)), None, reason, product=existing
            ).revision
        self.stdout.write(json.dumps({"id": revision.product_id, "revision": revision.number}))
