from django.db import models
from django.utils import timezone

from .people import User


class KeptWork(models.Model):
    """This holds an editor as it was typed, so that the work can go on at another computer.

    It is not a revision, and it may be wrong.
    """

    owner = models.ForeignKey(User, models.PROTECT, related_name="kept_work")
    path = models.CharField(max_length=100)  # This is the path of the editor's page.
    name = models.TextField(blank=True)
    typed = models.TextField()  # This is the form's data, URL-encoded.
    updated = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["owner", "path"], name="one_kept_work")]

    def __str__(self) -> str:
        return self.name or "Unnamed"
