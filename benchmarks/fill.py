"""Fills the benchmark's own database, with copies of its latest revision."""

from django.db import transaction

from calculations.models import Product, Revision, TestConfiguration

PRODUCTS, REVISIONS_EACH = 10_000, 10


@transaction.atomic
def fill() -> int:
    """Returns the last product's id."""
    product, revision = (
        dict(m._default_manager.values().latest("pk")) for m in (Product, Revision)
    )
    rows = list(TestConfiguration.objects.filter(product=Product.objects.latest("pk")).values())
    for index in range(PRODUCTS):
        own = {"id": None, "name": f"Model {index}", "search": f"model {index}"}
        copy = Product.objects.create(**product | own | {"revision_number": REVISIONS_EACH})
        Revision.objects.bulk_create(
            Revision(**revision | {"id": None, "product_id": copy.pk, "number": number + 1})
            for number in range(REVISIONS_EACH)
        )
        TestConfiguration.objects.bulk_create(
            TestConfiguration(**row | {"id": None, "product_id": copy.pk}) for row in rows
        )
    return copy.pk
