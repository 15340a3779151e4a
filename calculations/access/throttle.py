"""Slows the guessing of passwords and tokens."""

import hashlib
from datetime import timedelta

from django.http import HttpRequest
from django.utils import timezone

from ..models import FailedAttempt

WINDOW = timedelta(minutes=10)
FOR_ONE_NAME = 10  # from one address, so that a stranger elsewhere cannot lock a person out
FOR_ONE_ADDRESS = 50
MESSAGE = f"Too many failed attempts. Wait {WINDOW.seconds // 60} minutes, then try again."


def _key(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


class Attempt:
    """A sign-in under a name, or with no name a token."""

    def __init__(self, request: HttpRequest, name: str | None = None) -> None:
        address = request.META.get("REMOTE_ADDR")
        self._own = _key(address, name and name.casefold())
        self._limits = {self._own: FOR_ONE_NAME}
        if name is not None:
            self._limits[_key(address)] = FOR_ONE_ADDRESS

    def is_blocked(self) -> bool:
        recent = FailedAttempt.objects.filter(created__gte=timezone.now() - WINDOW)
        return any(recent.filter(key=key).count() >= most for key, most in self._limits.items())

    def failed(self) -> None:
        FailedAttempt.objects.filter(created__lt=timezone.now() - WINDOW).delete()
        FailedAttempt.objects.bulk_create(FailedAttempt(key=key) for key in self._limits)

    def succeeded(self) -> None:
        FailedAttempt.objects.filter(key=self._own).delete()
