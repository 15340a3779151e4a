import hashlib

from django.db import models

from .products import Revision
from .records import Record


class Event(Record):
    """Something that was done to a revision, short of changing it."""

    class Kind(models.TextChoices):
        SUBMITTED = "submitted", "Submitted for review"
        RETURNED = "returned"
        APPROVED = "approved"
        ISSUED = "issued"
        ARCHIVED = "archived"
        UNARCHIVED = "unarchived", "Brought back"

    HASHED = ("revision_id", "kind", "comment")

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="events")
    kind = models.CharField(max_length=20, choices=Kind.choices)
    comment = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"event {self.pk} ({self.kind})"


class IssuedReport(Record):
    """The very PDF that was issued. Two renders differ in their bytes, so it is kept."""

    HASHED = (
        "revision_id",
        "report_number",
        "issue_number",
        "prepared_by",
        "approved_by",
        "replaces_id",
        "amendment_reason",
        "pdf_sha256",
    )

    revision = models.OneToOneField(Revision, models.PROTECT, related_name="issued")
    report_number = models.TextField()
    issue_number = models.PositiveIntegerField()
    prepared_by = models.TextField()
    approved_by = models.TextField()
    replaces = models.OneToOneField("self", models.PROTECT, null=True, related_name="replaced_by")
    amendment_reason = models.TextField(blank=True)
    pdf = models.BinaryField()
    pdf_sha256 = models.CharField(max_length=64, db_index=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["report_number", "issue_number"], name="one_issue")
        ]

    def __str__(self) -> str:
        return f"report {self.report_number}, issue {self.issue_number}"

    @property
    def pdf_is_intact(self) -> bool:
        return hashlib.sha256(self.pdf).hexdigest() == self.pdf_sha256
