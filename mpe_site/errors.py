"""Error pages. None of them touches the database, which may be what failed."""

import errno
import sys

from django.conf import settings
from django.core.exceptions import (
    DisallowedHost,
    RequestDataTooBig,
    TooManyFieldsSent,
    TooManyFilesSent,
)
from django.db import DatabaseError, InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from calculations.access.rules import public
from calculations.busy import RETRY_AFTER_SECONDS, Busy


def _page(request: HttpRequest, status: int, title: str, advice: str) -> HttpResponse:
    if request.path.startswith("/api/") or "HX-Request" in request.headers:
        return JsonResponse({"detail": f"{title}. {advice}", "errors": []}, status=status)
    return HttpResponse(
        render_to_string("error.html", {"title": title, "advice": advice}), status=status
    )


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if limit := _exceeded_limit(exception):
        advice = f"Nothing was saved. Send at most {limit}."
        return _page(request, 413, "That is too much at once", advice)
    if isinstance(exception, DisallowedHost):
        advice = "If the server is reached under this name, its administrator must set MPE_URL."
    else:
        advice = "Nothing was saved. Go back, reload the page and try again."
    return _page(request, 400, "The request was not understood", advice)


def _exceeded_limit(exception: Exception) -> str | None:
    """Name the limit that a request went over, if that is why it was refused."""
    if isinstance(exception, TooManyFilesSent):
        return f"{settings.DATA_UPLOAD_MAX_NUMBER_FILES:,} files"
    if isinstance(exception, TooManyFieldsSent):
        return f"{settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields"
    if isinstance(exception, RequestDataTooBig):
        return f"{settings.DATA_UPLOAD_MAX_MEMORY_SIZE >> 20} MB, not counting files"
    return None


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _page(request, 403, "Not allowed", str(exception) or "Ask an administrator.")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return _page(request, 403, "This form has expired", "Go back, reload the page and try again.")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _page(request, 404, "There is no such page", "Check the address.")


def busy(request: HttpRequest, error: Busy) -> HttpResponse:
    response = _page(request, 503, "The server is busy", str(error))
    response["Retry-After"] = RETRY_AFTER_SECONDS
    return response


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exception()
    safe = "Nothing was half saved. Tell your administrator, and try again once it is mended."
    full = isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EFBIG)
    if full or any(words in str(error) for words in ("disk is full", "No space left")):
        return _page(request, 503, "The server's disk is full", safe)
    if isinstance(error, OperationalError | InterfaceError):
        return _page(request, 503, "The database cannot be reached or written", safe)
    return _page(request, 500, "Something went wrong on the server", safe)


@public
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except (DatabaseError, InterfaceError):
        return HttpResponse("no database\n", "text/plain", status=503)
    return HttpResponse("ok\n", "text/plain")
