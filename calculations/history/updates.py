"""Take a module's latest revision into the products that use it."""

from collections.abc import Mapping
from typing import NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from ..engine import InputError, bounds, evaluate
from ..models import Product, RadioModule, User
from . import library, listing
from .effect import Comparison, compare
from .saving import Refused, locked, save_product


class Update(NamedTuple):
    """This says what a module's update would do to one product."""

    product: Product
    verdict: str | None = None  # This is the verdict that the list would show.
    worst_ratio: float | None = None
    comparison: Comparison | None = None
    problem: str = ""  # This says why the update cannot be taken.


def behind(module: RadioModule) -> QuerySet[Product]:
    older = module.fitted.filter(revision_number__lt=module.revision_number)
    return Product.objects.filter(pk__in=older.values("product"), archived=False).order_by(
        "name", "pk"
    )


def preview(product: Product, module: RadioModule | None) -> Update:
    """Work out what updating this module would do. With None, update all of the modules."""
    case = product.latest.case
    try:
        new = library.updated(case, module)
    except InputError as error:
        return Update(product, problem=str(error))
    after = evaluate(new)
    comparison = compare(case, evaluate(case).as_dict(), new, after.as_dict())
    listed = listing.verdicts(after)
    return Update(product, listed["listed_verdict"], listed["listed_ratio"], comparison)


def take(module: RadioModule, seen: int, bases: Mapping[int, int], author: User) -> None:
    """Update all of the products or none of them.

    `seen` is the module's revision that the user was shown, and `bases` gives each product's.
    """
    reason = f"Took {module} revision {seen}"[: bounds.MAX_TEXT]
    with transaction.atomic():
        module = RadioModule.objects.select_for_update().get(pk=module.pk)
        products = list(behind(module).filter(pk__in=bases).order_by("pk"))
        if module.revision_number != seen or len(products) < len(bases):
            raise Refused("Nothing was updated: the module or a product changed in the meantime.")
        for product in map(locked, products):
            try:
                case = library.updated(product.latest.case, module)
                save_product(case, author, reason, product=product, base=bases[product.pk])
            except (Refused, InputError) as error:
                raise Refused(f"Nothing was updated. {product}: {error}") from None
