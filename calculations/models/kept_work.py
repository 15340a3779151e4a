from django.db import models
from django.utils import timezone

from .people import User


class KeptWork(models.Model):
    """An editor as it was typed, to go on with elsewhere. It is no revision, and may be wrong."""

    owner = models.ForeignKey(User, models.PROTECT, related_name="kept_work")
    path = models.CharField(max_length=100)  # of the editor's page
    name = models.TextField(blank=True)
    typed = models.TextField()  # the form, URL-encoded
    updated = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["owner", "path"], name="one_kept_work")]

    def __str__(self) -> str:
        return self.name or "Unnamed"
