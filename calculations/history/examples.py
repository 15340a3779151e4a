"""Load the example products, each at most once."""

from pathlib import Path

from django.db import transaction

from ..engine import read_case
from ..models import Product, Revision, Secret, User
from .saving import save_product

REASON = "Loaded the example"


def load_example(path: Path, author: User) -> Product:
    """Save an example as a product, or find the product that it became before."""
    case = read_case(path.read_bytes())
    with transaction.atomic():
        list(Secret.objects.select_for_update())  # On PostgreSQL, a second click waits here.
        loaded = Revision.objects.filter(number=1, reason=REASON, product__archived=False)
        for revision in loaded.defer("result_json"):
            if revision.case.product.name == case.product.name:
                return revision.product
        return save_product(case, author, REASON).revision.product
