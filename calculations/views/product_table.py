"""Define the list's columns and how each sorts. `products/list_row.html` draws their cells."""

from typing import Any

import django_tables2 as tables
from django.db.models import Case, Expression, F, QuerySet, TextField, Value, When
from django.db.models.functions import Coalesce, Lower, NullIf

from ..forms.filters import VERDICTS
from ..models import Product, State


class Column(tables.Column):  # type: ignore[misc]
    """This column sorts by expressions, with its empty cells last in either direction."""

    def __init__(self, heading: str, *keys: Expression | F, **options: Any) -> None:
        super().__init__(heading, **options)
        self.keys = keys

    def order(
        self, queryset: QuerySet[Product], is_descending: bool
    ) -> tuple[QuerySet[Product], bool]:
        """Sort the products, last of all by id, so that ties keep their order across pages."""
        keys = (
            key.desc(nulls_last=True) if is_descending else key.asc(nulls_last=True)
            for key in self.keys
        )
        return queryset.order_by(*keys, "-updated", "-pk"), True


def _text(field: str) -> Expression:
    return NullIf(Lower(field), Value(""), output_field=TextField())


def _rank(field: str, values: list[str]) -> Expression:
    return Case(*(When(**{field: value}, then=rank) for rank, value in enumerate(values)))


class ProductTable(tables.Table):  # type: ignore[misc]
    name = Column("Product", _text("name"), _text("model"))
    verdict = Column("Verdict", _rank("listed_verdict", VERDICTS))
    applicant = Column("Applicant", _text("applicant"))
    fcc_id = Column("FCC ID", _text("fcc_id"))
    report_number = Column("Report number", _text("report_number"))
    markets = Column("By market", F("listed_rule_verdicts"))
    ratio = Column("Worst ratio", F("listed_ratio"), initial_sort_descending=True)
    state = Column("State", _rank("state", State.values))
    engineer = Column(
        "Engineer",
        Coalesce(
            *map(_text, ("engineer__first_name", "engineer__last_name", "engineer__username"))
        ),
        _text("engineer__last_name"),
    )
    due = Column("Due", F("due"))
    saved = Column("Saved", F("updated"), initial_sort_descending=True)

    @property
    def products(self) -> QuerySet[Product]:
        """Give the products in the chosen order."""
        found: QuerySet[Product] = self.data.data
        return found
