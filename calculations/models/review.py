import hashlib

from django.db import models

from ..engine.rules.model import MARKETS
from .products import Revision
from .records import Record


class Event(Record):
    """An event records something that was done to a revision without changing it."""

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
    """This keeps the exact PDF that was issued, since two renders differ in their bytes."""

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
    file_count = models.PositiveIntegerField(default=0)  # The count lets a lost file be noticed.

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["report_number", "issue_number"], name="one_issue")
        ]

    def __str__(self) -> str:
        return f"report {self.report_number}, issue {self.issue_number}"

    def _hashed_values(self) -> list[object]:
        """A report without further files keeps the hash that version 1.0.0 gave it."""
        values = super()._hashed_values()
        return [*values, self.file_count] if self.file_count else values

    @property
    def pdf_is_intact(self) -> bool:
        return hashlib.sha256(self.pdf).hexdigest() == self.pdf_sha256


class IssuedFile(Record):
    """This keeps an exhibit or a Word file as it was issued with a report.

    Each is an exhibit, except the Word file without a market, which is the report itself.
    """

    HASHED = ("report_id", "kind", "market", "content_sha256")

    report = models.ForeignKey(IssuedReport, models.PROTECT, related_name="files")
    kind = models.CharField(max_length=10)
    # This is empty for a file that covers all markets.
    market = models.CharField(max_length=20, blank=True)
    # This is the number with its market's suffix, or empty if the file bears the report's number.
    own_number = models.TextField(blank=True, default="")
    content = models.BinaryField()
    content_sha256 = models.CharField(max_length=64, db_index=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["report", "kind", "market"], name="one_issued_file")
        ]

    def __str__(self) -> str:
        return f"issued file {self.pk} ({self.label})"

    def _hashed_values(self) -> list[object]:
        """A file without a number of its own keeps the hash that version 1.1.0 gave it."""
        values = super()._hashed_values()
        return [*values, self.own_number] if self.own_number else values

    @property
    def is_exhibit(self) -> bool:
        return self.kind == "pdf" or bool(self.market)

    @property
    def label(self) -> str:
        if not self.is_exhibit:
            return "Word"
        what = "Word exhibit" if self.kind == "docx" else "Exhibit"
        return f"{what} for {MARKETS.get(self.market, 'all markets')}"

    @property
    def content_is_intact(self) -> bool:
        return hashlib.sha256(self.content).hexdigest() == self.content_sha256
