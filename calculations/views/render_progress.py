"""How far the files of a request have come, for the page that waits for them."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager

from django.core.cache import cache
from django.http import HttpRequest, HttpResponse, JsonResponse

from ..access.rules import allow, user_of
from ..models import Role
from ..reports import workers

_KEPT_SECONDS = 10


def _key(request: HttpRequest, address: str) -> str:
    digest = hashlib.sha256(address.encode(errors="replace")).hexdigest()
    return f"making:{user_of(request).pk}:{digest}"


@contextmanager
def shown(request: HttpRequest) -> Iterator[None]:
    key = _key(request, request.get_full_path())

    def tell(done: float | None) -> None:
        cache.set(key, {"done": done or 0, "is_waiting": done is None}, _KEPT_SECONDS)

    try:
        with workers.telling(tell):
            yield
    finally:
        cache.delete(key)


@allow(get=Role.VIEWER)
def progress(request: HttpRequest) -> HttpResponse:
    unknown = {"done": 0, "is_waiting": False}
    return JsonResponse(cache.get(_key(request, request.GET.get("of", "")), unknown))
