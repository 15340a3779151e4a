from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin

from calculations.busy import Busy
from calculations.models import Lab

from . import errors

View = Callable[[HttpRequest], HttpResponse]

POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)


def protective_headers(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", POLICY)
        # The Back button must not show a verdict that is out of date.
        response.headers.setdefault("Cache-Control", "private, no-store")
        return response

    return middleware


class BusyMiddleware(MiddlewareMixin):
    """Answers for every page and API route that had to turn its work away."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return errors.busy(request, error) if isinstance(error, Busy) else None


class LabTimeMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: View, args: object, kwargs: object) -> None:
        if isinstance(getattr(view, "access", None), dict):  # the others work without a database
            timezone.activate(Lab.zone())

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        timezone.deactivate()
        return response
