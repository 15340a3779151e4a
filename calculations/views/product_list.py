"""Give the list of products as a page or as a workbook."""

from collections import defaultdict

from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from ..access.rules import allow, user_of
from ..engine import InputError
from ..engine.errors import Problem
from ..forms.configuration_filter import ConfigurationFilter
from ..forms.filters import ProductFilter, awaiting_reviewer, with_tags
from ..history.files import File
from ..history.waiting import returned_to
from ..models import KeptWork, Product, Role, TestConfiguration
from ..reports.formats import MEDIA_TYPES
from .common import explains_refusals, page_of
from .product_table import ProductTable
from .product_workbook import workbook

MOST_MATCHES = 3
FOLDED = ("engineer", "module", "manufacturer", "superseded")


def _chosen(request: HttpRequest) -> tuple[ProductFilter, ConfigurationFilter, ProductTable]:
    """Read the filters and the order from the address."""
    by_product = ProductFilter(request.GET, user_of(request))
    by_row = ConfigurationFilter(request.GET)
    table = ProductTable(
        by_row.narrowed(by_product.products()), order_by=request.GET.get("sort", "")
    )
    return by_product, by_row, table


def _matches(
    by_row: ConfigurationFilter, shown: list[Product]
) -> dict[int | None, list[TestConfiguration]]:
    """Find each product's rows that the filters asked for, the least margin first."""
    matches = defaultdict(list)
    if shown and (rows := by_row.configurations()) is not None:
        for row in rows.filter(product__in=shown).order_by(F("margin_db").asc(nulls_last=True)):
            matches[row.product_id].append(row)
    return matches


@allow(get=Role.VIEWER)
def products(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    by_product, by_row, table = _chosen(request)
    page = page_of(request, table.products.only("pk"))
    shown = with_tags(page)
    matches = _matches(by_row, shown)
    folded = [*(by_product.form[name] for name in FOLDED), *by_row]
    context = {
        "form": by_product.form,
        "by_row": by_row,
        "folded_in_use": sum(1 for field in folded if field.value()),
        "is_filtered": any(field.value() for field in (*by_product.form, *by_row)),
        "table": table,
        "page": page,
        "products": [(each, matches[each.pk][:MOST_MATCHES]) for each in shown],
        "waiting": Product.objects.filter(awaiting_reviewer()).count() if user.can_review else 0,
        "returned": returned_to(user).count(),
        "is_empty": not page.paginator.count and not Product.objects.exists(),
        "kept": KeptWork.objects.filter(owner=user).defer("typed").order_by("-updated")[:20],
    }
    return render(request, "products/list.html", context)


@allow(get=Role.VIEWER)
@explains_refusals
def export(request: HttpRequest) -> HttpResponse:
    """Give every page of the filtered list, in its order."""
    by_product, by_row, table = _chosen(request)
    if errors := {**by_product.errors, **by_row.errors}:
        raise InputError(Problem((name,), str(texts[0])) for name, texts in errors.items())
    name = f"products-{timezone.localdate()}.xlsx"
    return File(name, MEDIA_TYPES["xlsx"], workbook(table.products)).as_response()
