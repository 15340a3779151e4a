from datetime import tzinfo
from zoneinfo import ZoneInfo

from django.db import models
from django.utils import timezone

from ..engine.rules import DEFAULT_RULES


def default_rules() -> list[str]:
    return list(DEFAULT_RULES)


class Lab(models.Model):
    """This holds the lab's identity and defaults. It has one row once they have been saved."""

    name = models.CharField(max_length=200, blank=True)
    address = models.TextField(max_length=500, blank=True)
    accreditation = models.CharField("accreditation line", max_length=300, blank=True)
    logo_png = models.BinaryField(default=b"")
    rules = models.JSONField(default=default_rules)
    paper = models.CharField(max_length=10, default="letter")
    self_approval = models.BooleanField("people may approve their own work", default=False)
    time_zone = models.CharField(max_length=64, blank=True, default="")
    opening = models.TextField(
        "opening text of each report", max_length=2000, blank=True, default=""
    )
    closing = models.TextField(
        "closing text of each report", max_length=2000, blank=True, default=""
    )
    switched_off = models.JSONField(default=list, blank=True)
    # This gives, for each market, what its exhibit adds to the report number.
    suffixes = models.JSONField(default=dict, blank=True)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def get(cls) -> "Lab":
        return cls.objects.first() or cls(pk=1)

    @classmethod
    def zone(cls) -> tzinfo:
        """Give the lab's time zone, or the server's if none is chosen or it is unknown here."""
        try:
            return ZoneInfo(cls.objects.values_list("time_zone", flat=True).first() or "")
        except (KeyError, ValueError, OSError):
            return timezone.get_default_timezone()


class WordTemplate(models.Model):
    """This holds the lab's one Word template, apart from `Lab`, which many pages read."""

    name = models.CharField(max_length=200)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> bytes:
        return bytes(cls.objects.values_list("content", flat=True).first() or b"")


class Secret(models.Model):
    """This holds the secret key of a PostgreSQL installation. Backups leave it out."""

    key = models.CharField(max_length=100)

    def __str__(self) -> str:
        return "secret key"
