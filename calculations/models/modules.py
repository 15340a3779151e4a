import uuid
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils import timezone

from ..engine.case import LibraryLink, Module
from ..engine.reading import parse
from .products import Product
from .records import Version


def new_key() -> str:
    return uuid.uuid4().hex


class RadioModule(models.Model):
    """This holds what lists need from a library module's latest revision."""

    # Cases name a module by this, so a case from another lab cannot link to the wrong one.
    key = models.CharField(max_length=32, unique=True, default=new_key)
    maker = models.TextField(blank=True)
    model = models.TextField()
    fcc_id = models.TextField(blank=True)
    bands = models.TextField(blank=True)
    search = models.TextField()
    revision_number = models.PositiveIntegerField(default=0)
    removed = models.BooleanField(default=False)
    updated = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["search", "pk"]

    def __str__(self) -> str:
        return f"{self.maker} {self.model}".strip()

    def get_absolute_url(self) -> str:
        return reverse("module", args=[self.pk])

    @property
    def latest(self) -> "ModuleRevision":
        return self.revisions.get(number=self.revision_number)


class ModuleRevision(Version):
    """This holds a module and its test configurations as they were at one save."""

    HASHED = ("module_id", "number", "document", "reason", "previous_sha256")

    module = models.ForeignKey(RadioModule, models.PROTECT, related_name="revisions")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["module", "number"], name="one_module_revision")
        ]

    def __str__(self) -> str:
        return f"revision {self.number} of module {self.module_id}"

    @cached_property
    def content(self) -> Module:
        return parse(Module, self.data)

    @property
    def link(self) -> LibraryLink:
        return LibraryLink(module=self.module.key, revision=self.number)


class FittedModule(models.Model):
    """A product's latest revision holds a copy of this revision of a module."""

    product = models.ForeignKey(Product, models.PROTECT, related_name="fitted")
    module = models.ForeignKey(RadioModule, models.PROTECT, related_name="fitted")
    revision_number = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"module {self.module_id} in product {self.product_id}"
