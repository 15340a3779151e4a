"""Fills the benchmark's own database, with copies of its latest product."""

from typing import Any

from django.db import connection
from django.db.models import Model

from calculations.models import Product, Revision, TestConfiguration

PRODUCTS, REVISIONS_EACH = 10_000, 10


def _execute(sql: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute(sql)


def _copy(model: type[Model], product: int, **own: int) -> None:
    """Copy a product's rows to each later product, in SQL, since Python would take minutes."""
    table, quoted = model._meta.db_table, connection.ops.quote_name
    columns = [str(field.column) for field in model._meta.fields if not field.primary_key]
    values = {name: f"r.{quoted(name)}" for name in columns} | own | {"product_id": "p.id"}
    _execute(
        f"INSERT INTO {table} ({', '.join(map(quoted, values))}) "
        f"SELECT {', '.join(map(str, values.values()))} FROM {table} r, {Product._meta.db_table} p "
        f"WHERE r.product_id = {product} AND p.id > {product}"
    )


def _own_fields(index: int) -> dict[str, str]:
    return {"name": f"Model {index}", "search": f"model {index}", "applicant": f"Company {index}"}


def fill() -> int:
    """Make the copies, and return the last product's id."""
    latest: dict[str, Any] = dict(Product.objects.values().latest("pk"))
    shared = latest | {"id": None, "revision_number": REVISIONS_EACH}
    copies = Product.objects.bulk_create(
        Product(**shared | _own_fields(index)) for index in range(PRODUCTS)
    )
    for number in range(1, REVISIONS_EACH + 1):
        _copy(Revision, latest["id"], number=number)
    _copy(TestConfiguration, latest["id"])
    if connection.vendor == "postgresql":
        _execute("ANALYZE")  # as it would by itself within a minute
    return copies[-1].pk
