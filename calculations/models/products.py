import json
from functools import cached_property
from typing import Any

from django.db import models
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone

from ..engine import Case, parse_case
from ..engine.rules import RULE_SETS
from .people import User
from .records import Version


class State(models.TextChoices):
    """The state says where a product's latest revision stands in review."""

    DRAFT = "draft"
    SUBMITTED = "submitted", "In review"
    RETURNED = "returned"
    APPROVED = "approved"
    ISSUED = "issued"


class Product(models.Model):
    """This holds what lists need from a product's latest revision, and who is in charge of it."""

    name = models.TextField()
    model = models.TextField(blank=True)
    manufacturer = models.TextField(blank=True)
    search = models.TextField()
    verdict = models.CharField(max_length=20)
    rule_verdicts = models.TextField()  # " rule=verdict rule=verdict"
    worst_ratio = models.FloatField(null=True)
    revision_number = models.PositiveIntegerField(default=0)
    state = models.CharField(
        max_length=20, choices=State.choices, default=State.DRAFT, db_index=True
    )
    archived = models.BooleanField(default=False)
    updated = models.DateTimeField(default=timezone.now)

    # `history.listing` makes these. Its verdicts may be "open", which a revision's never is.
    applicant = models.TextField(blank=True, default="")
    applicant_address = models.TextField(blank=True, default="")
    fcc_id = models.TextField(blank=True, default="")
    report_number = models.TextField(blank=True, default="")
    more_search = models.TextField(blank=True, default="")
    listed_verdict = models.TextField(blank=True, default="")
    listed_rule_verdicts = models.TextField(blank=True, default="")
    listed_ratio = models.FloatField(null=True)

    # These two are no part of any revision.
    engineer = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    due = models.DateField(null=True, blank=True)

    class Meta:
        indexes = [models.Index(fields=["archived", "-updated"])]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("product", args=[self.pk])

    @property
    def latest(self) -> "Revision":
        return self.revisions.get(number=self.revision_number)

    @property
    def markets(self) -> list[tuple[Any, str]]:
        pairs = (pair.split("=") for pair in self.listed_rule_verdicts.split())
        return [(RULE_SETS[rule], verdict) for rule, verdict in pairs]

    @property
    def is_overdue(self) -> bool:
        """Tell whether the due date has passed, in the lab's time zone, with work left to do."""
        is_done = self.archived or self.state == State.ISSUED
        return self.due is not None and not is_done and self.due < timezone.localdate()


class Revision(Version):
    """This holds a product's whole case at one save, with the results that it had then."""

    HASHED = (
        "product_id",
        "number",
        "document",
        "reason",
        "previous_sha256",
        "result_json",
        "version",
        "verdict",
        "worst_ratio",
    )

    product = models.ForeignKey(Product, models.PROTECT, related_name="revisions")
    result_json = models.TextField()
    # This is the version of the software that calculated the results.
    version = models.CharField(max_length=40)
    verdict = models.CharField(max_length=20)
    worst_ratio = models.FloatField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["product", "number"], name="one_revision")]

    def __str__(self) -> str:
        return f"revision {self.number} of product {self.product_id}"

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.product_id, self.number])

    @classmethod
    def find(cls, product_id: int, number: int | None = None) -> "Revision":
        """Find a product's revision, by default its latest, or raise `Http404`."""
        product = get_object_or_404(Product, pk=product_id)
        return get_object_or_404(
            product.revisions, number=product.revision_number if number is None else number
        )

    @cached_property
    def case(self) -> Case:
        return parse_case(self.data)

    @cached_property
    def result(self) -> dict[str, Any]:
        result: dict[str, Any] = json.loads(self.result_json)
        return result
