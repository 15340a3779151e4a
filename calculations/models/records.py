"""A record is written once, with a hash of what it held then."""

import hashlib
import json
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import product
from typing import Any, ClassVar, NoReturn, TypeVar

from django.db import models
from django.utils import timezone

from .people import User

R = TypeVar("R", bound=models.Model)


class ImmutableError(Exception):
    def __init__(self) -> None:
        super().__init__("A stored record cannot be changed or deleted.")


def refuse(*args: object, **kwargs: object) -> NoReturn:
    raise ImmutableError


class RecordQuerySet(models.QuerySet[R]):
    update = delete = bulk_update = refuse


class RecordManager(models.Manager[R]):
    def get_queryset(self) -> models.QuerySet[R]:
        return RecordQuerySet(self.model, using=self._db)


class Record(models.Model):
    # The hash covers these fields, the author and the time. Changing them needs a migration.
    HASHED: ClassVar[tuple[str, ...]]

    author = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    author_name = models.TextField()  # The name is kept as it was at the time.
    created = models.DateTimeField(default=timezone.now)
    sha256 = models.CharField(max_length=64)

    objects = RecordManager()

    class Meta:
        abstract = True

    def save(self, **kwargs: Any) -> None:
        if not self._state.adding:
            raise ImmutableError
        self.author_name = self.author_name or str(self.author or "Command line")
        for field in self._meta.concrete_fields:
            if field.attname in self.HASHED:
                setattr(self, field.attname, _as_stored(field, getattr(self, field.attname)))
        self.sha256 = self.digest()
        # Otherwise a new object with an old id would overwrite the record.
        kwargs["force_insert"] = True
        super().save(**kwargs)

    delete = refuse

    def digest(self) -> str:
        return _hash(self._hashed_values())

    @property
    def is_intact(self) -> bool:
        spellings = product(*map(_spellings, self._hashed_values()))
        return any(_hash(values) == self.sha256 for values in spellings)

    def _hashed_values(self) -> list[object]:
        names = ("author_id", "author_name", "created", *self.HASHED)
        return [getattr(self, name) for name in names]


def _as_stored(field: "models.Field[Any, Any]", value: object) -> object:
    """Convert a value as the database will: to the column's type, and -0.0 to 0.0."""
    stored = field.get_prep_value(value)
    return stored + 0.0 if isinstance(stored, float) else stored


def _spellings(value: object) -> list[object]:
    """List the forms in which a value may have been hashed.

    Version 1.0.0 hashed a number before its column turned -0.0 into 0.0, or 1 into 1.0.
    """
    if not (isinstance(value, float) and value.is_integer()):
        return [value]
    return [value, int(value)] if value else [0.0, -0.0, 0]


def _hash(values: Sequence[object]) -> str:
    return hashlib.sha256(json.dumps(values, default=_timestamp).encode()).hexdigest()


def _timestamp(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="microseconds")


class Version(Record):
    """A version is one of a numbered chain of documents. Each hash covers the one before it."""

    number = models.PositiveIntegerField()
    # The JSON is stored as text, since a database's JSON type would reorder it and spoil the hash.
    document = models.TextField()
    reason = models.TextField(blank=True)
    previous_sha256 = models.CharField(max_length=64, blank=True)

    class Meta:
        abstract = True

    @property
    def data(self) -> dict[str, Any]:
        data: dict[str, Any] = json.loads(self.document)
        return data
