"""Search and filters for the product list."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.db.models import Exists, F, OuterRef, Q, QuerySet

from ..engine import Verdict
from ..engine.rules import RULE_SETS
from ..history.saving import searchable
from ..models import FittedModule, IssuedReport, Product, RadioModule, State
from .layout import label_field

ARCHIVED = "archived"
TO_REVIEW = "to-review"
_MOST_WORDS = 10


def matching(text: str) -> Q:
    return Q(*(Q(search__contains=word) for word in searchable(text).split()[:_MOST_WORDS]))


def awaiting_reviewer() -> Q:
    return Q(state__in=[State.SUBMITTED, State.APPROVED], archived=False)


def all_products() -> QuerySet[Product]:
    return Product.objects.order_by("-updated", "-pk")


def with_tags(products: Iterable[Product]) -> QuerySet[Product]:
    """For one page only: PostgreSQL would work these out for every row that it skips."""
    behind = FittedModule.objects.filter(
        product=OuterRef("pk"), revision_number__lt=F("module__revision_number")
    )
    issued = IssuedReport.objects.filter(revision__product=OuterRef("pk"))
    found = all_products().filter(pk__in=[product.pk for product in products])
    return found.annotate(module_updated=Exists(behind), was_issued=Exists(issued))


class ProductFilter(forms.Form):
    q = label_field("Search")
    verdict = forms.ChoiceField(
        required=False,
        choices=[("", "Any"), *((v.value, v.word) for v in Verdict if v is not Verdict.EXCLUDED)],
    )
    state = forms.ChoiceField(
        required=False,
        choices=[
            ("", "Any"),
            *State.choices,
            (TO_REVIEW, "Waits for a reviewer"),
            (ARCHIVED, "Archived"),
        ],
    )
    module = forms.ModelChoiceField(
        RadioModule.objects.filter(removed=False), required=False, empty_label="Any"
    )
    manufacturer = label_field("Manufacturer")
    superseded = forms.BooleanField(label="Superseded rules", required=False)

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.fields["q"].widget.attrs["placeholder"] = "Name, model, ID or radio"

    def products(self) -> QuerySet[Product]:
        if not self.is_valid():
            return Product.objects.none().order_by("pk")
        chosen = self.cleaned_data
        found = all_products().filter(matching(chosen["q"]), archived=chosen["state"] == ARCHIVED)
        if chosen["verdict"]:
            found = found.filter(verdict=chosen["verdict"])
        if chosen["state"] == TO_REVIEW:
            found = found.filter(awaiting_reviewer())
        elif chosen["state"] in State.values:
            found = found.filter(state=chosen["state"])
        if chosen["module"]:
            found = found.filter(pk__in=chosen["module"].fitted.values("product"))
        if chosen["manufacturer"]:
            found = found.filter(manufacturer__icontains=chosen["manufacturer"])
        if chosen["superseded"]:
            old = (
                Q(rule_verdicts__contains=f" {r.id}=") for r in RULE_SETS.values() if r.replaced_by
            )
            found = found.filter(Q(*old, _connector=Q.OR))
        return found
