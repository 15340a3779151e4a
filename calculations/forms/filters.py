"""Search and filter the product list."""

from collections.abc import Iterable

import django_filters as filters
from django import forms
from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.http import QueryDict
from django.utils import timezone

from ..engine import Verdict, bounds
from ..engine.rules import RULE_SETS
from ..history.listing import OPEN
from ..history.saving import searchable
from ..models import FittedModule, IssuedReport, Product, RadioModule, State, User

Products = QuerySet[Product]

ARCHIVED = "archived"
TO_REVIEW = "to-review"
VERDICTS = [
    Verdict.PASS.value,
    Verdict.EXEMPT.value,
    OPEN,
    Verdict.INCONCLUSIVE.value,
    Verdict.FAIL.value,
]
_STATES = [*State.choices, (TO_REVIEW, "Waits for a reviewer"), (ARCHIVED, "Archived")]
_MOST_WORDS = 10


def _words(text: str) -> list[str]:
    return searchable(text).split()[:_MOST_WORDS]


def matching(text: str) -> Q:
    return Q(*(Q(search__contains=word) for word in _words(text)))


def matching_product(text: str) -> Q:
    """Match each word in what a product states, its modules' IDs or its issued numbers."""
    return Q(*(Q(search__contains=word) | Q(more_search__contains=word) for word in _words(text)))


def awaiting_reviewer() -> Q:
    return Q(state__in=[State.SUBMITTED, State.APPROVED], archived=False)


def all_products() -> Products:
    return Product.objects.order_by("-updated", "-pk")


def with_tags(products: Iterable[Product]) -> list[Product]:
    """Fetch one page's tags and engineers, which PostgreSQL would do for each row that it skips."""
    behind = FittedModule.objects.filter(
        product=OuterRef("pk"), revision_number__lt=F("module__revision_number")
    )
    issued = IssuedReport.objects.filter(revision__product=OuterRef("pk"))
    tagged = Product.objects.annotate(module_updated=Exists(behind), was_issued=Exists(issued))
    keys = [product.pk for product in products]
    found = tagged.select_related("engineer").in_bulk(keys)
    return [found[key] for key in keys]


class ProductFilter(filters.FilterSet):  # type: ignore[misc]
    q = filters.CharFilter(
        label="Search",
        method="search",
        max_length=bounds.MAX_LABEL,
        widget=forms.SearchInput(
            {"placeholder": "Name, model, applicant, FCC ID or report number"}
        ),
    )
    verdict = filters.ChoiceFilter(
        "listed_verdict",
        label="Verdict",
        choices=[(each, each.capitalize()) for each in VERDICTS],
        empty_label="Any verdict",
    )
    state = filters.ChoiceFilter(
        label="State", method="in_state", choices=_STATES, empty_label="Any state"
    )
    mine = filters.BooleanFilter(label="Mine", method="only_mine", widget=forms.CheckboxInput)
    overdue = filters.BooleanFilter(
        label="Overdue", method="only_overdue", widget=forms.CheckboxInput
    )
    engineer = filters.ModelChoiceFilter(
        label="Engineer",
        queryset=User.objects.filter(pk__in=Product.objects.values("engineer")).order_by(
            "first_name", "username"
        ),
        empty_label="Any",
        null_label="Nobody",
    )
    module = filters.ModelChoiceFilter(
        label="Module",
        method="with_module",
        queryset=RadioModule.objects.filter(removed=False),
        empty_label="Any",
    )
    manufacturer = filters.CharFilter(
        label="Manufacturer", lookup_expr="icontains", max_length=bounds.MAX_LABEL
    )
    superseded = filters.BooleanFilter(
        label="Superseded rules", method="only_superseded", widget=forms.CheckboxInput
    )

    def __init__(self, data: QueryDict, user: User) -> None:
        super().__init__(data, all_products().filter(archived=data.get("state") == ARCHIVED))
        self.user = user

    def products(self) -> Products:
        """Give no products while a filter cannot be read, rather than ignore that filter."""
        found: Products = self.qs
        return found if self.is_valid() else found.none()

    def search(self, found: Products, name: str, text: str) -> Products:
        return found.filter(matching_product(text))

    def in_state(self, found: Products, name: str, state: str) -> Products:
        if state == ARCHIVED:
            return found
        return found.filter(awaiting_reviewer() if state == TO_REVIEW else Q(state=state))

    def only_mine(self, found: Products, name: str, ticked: bool) -> Products:
        return found.filter(engineer=self.user) if ticked else found

    def only_overdue(self, found: Products, name: str, ticked: bool) -> Products:
        late = Q(due__lt=timezone.localdate(), archived=False) & ~Q(state=State.ISSUED)
        return found.filter(late) if ticked else found

    def with_module(self, found: Products, name: str, module: RadioModule) -> Products:
        return found.filter(pk__in=module.fitted.values("product"))

    def only_superseded(self, found: Products, name: str, ticked: bool) -> Products:
        old = (Q(rule_verdicts__contains=f" {r.id}=") for r in RULE_SETS.values() if r.replaced_by)
        return found.filter(Q(*old, _connector=Q.OR)) if ticked else found
