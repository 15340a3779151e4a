from django.db import models

from .records import Record


class RuleCheck(Record):
    """A reviewer compared a piece of rule data with the rule's text, or took that back.

    The records of one piece form a chain, and its last one holds.
    """

    class Kind(models.TextChoices):
        COMPARED = "compared"
        WITHDRAWN = "withdrawn"

    HASHED = ("piece", "fingerprint", "kind", "note", "previous_sha256")

    piece = models.CharField(max_length=100)  # This is the id of an `Unchecked`.
    fingerprint = models.CharField(max_length=64)  # This identifies the data as it was then.
    kind = models.CharField(max_length=20, choices=Kind.choices)
    # The note says which copy of the rule was used, or why the comparison was withdrawn.
    note = models.TextField(blank=True)
    previous_sha256 = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["piece", "previous_sha256"], name="one_next_check")
        ]

    def __str__(self) -> str:
        return f"rule check {self.pk} ({self.piece})"
