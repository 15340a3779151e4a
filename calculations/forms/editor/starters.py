"""What a new product starts with."""

from ...models import Lab
from .product_editor import ProductEditor


def started(kind: str, lab: Lab) -> ProductEditor:
    return ProductEditor.blank(lab)
