from django.db import models


class Progress(models.Model):
    """How far a slow request has come. It is in the database, so that any process can tell."""

    key = models.CharField(max_length=100, primary_key=True)
    state = models.JSONField()
    expires = models.DateTimeField()  # a process that is killed leaves its row behind

    def __str__(self) -> str:
        return self.key
