from django.db import models

from ..engine.rules import DEFAULT_RULES


def default_rules() -> list[str]:
    return list(DEFAULT_RULES)


class Lab(models.Model):
    """The lab's identity and defaults: one row, once somebody has saved them."""

    name = models.CharField(max_length=200, blank=True)
    address = models.TextField(max_length=500, blank=True)
    accreditation = models.CharField("accreditation line", max_length=300, blank=True)
    logo_png = models.BinaryField(default=b"")
    rules = models.JSONField(default=default_rules)
    paper = models.CharField(max_length=10, default="letter")
    self_approval = models.BooleanField("people may approve their own work", default=False)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def get(cls) -> "Lab":
        return cls.objects.first() or cls(pk=1)


class Secret(models.Model):
    """The secret key of a PostgreSQL installation. Backups leave it out."""

    key = models.CharField(max_length=100)

    def __str__(self) -> str:
        return "secret key"
