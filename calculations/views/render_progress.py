"""How far the files of a request have come, for the page that waits for them."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager

from django.http import HttpRequest, HttpResponse, JsonResponse

from ..access.rules import allow, user_of
from ..forms.progress import published, state_of
from ..models import Role
from ..reports import workers


def _key(request: HttpRequest, address: str) -> str:
    digest = hashlib.sha256(address.encode(errors="replace")).hexdigest()
    return f"making:{user_of(request).pk}:{digest}"


@contextmanager
def shown(request: HttpRequest) -> Iterator[None]:
    """Publish the progress of each long report that is rendered within this block."""
    with published(_key(request, request.get_full_path())) as publish:

        def tell(done: float | None) -> None:
            publish({"done": done or 0, "is_waiting": done is None})

        with workers.telling(tell):
            yield


@allow(get=Role.VIEWER)
def progress(request: HttpRequest) -> HttpResponse:
    state = state_of(_key(request, request.GET.get("of", "")))
    return JsonResponse(state or {"done": 0, "is_waiting": False})
