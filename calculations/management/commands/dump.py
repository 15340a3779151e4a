import json
from argparse import ArgumentParser
from typing import Any

from ...engine.errors import refusal
from .. import base


class Command(base.Command):
    help = "Prints the case of a product's latest revision, or of the one named."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("id", type=int)
        parser.add_argument("--revision", type=int, metavar="N")

    def handle(self, *args: str, revision: int | None, **options: Any) -> None:
        product = base.product_with(options["id"])
        number = product.revision_number if revision is None else revision
        if not (found := product.revisions.filter(number=number).first()):
            raise refusal(f"Product {product.pk} has no revision {number}.")
        self.stdout.write(json.dumps(found.data, indent=2))
