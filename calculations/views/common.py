"""These helpers read requests, split lists into pages and explain refusals for many views."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.shortcuts import render

from ..engine import InputError
from ..history.saving import Refused
from ..reports.writers.pdf import RenderError

P = ParamSpec("P")
PER_PAGE = 50
_STATUSES = {InputError: 400, Refused: 409, RenderError: 503}


def page_of(request: HttpRequest, rows: QuerySet[Any]) -> Page[Any]:
    return Paginator(rows, PER_PAGE).get_page(request.GET.get("page"))


def number_in(data: QueryDict, name: str, default: int | None = None) -> int:
    text = data.get(name, "")
    if text.isascii() and text.isdigit() and len(text) < 10:
        return int(text)
    if text or default is None:
        raise Http404
    return default


def base_of(request: HttpRequest) -> int:
    """Give the number of the revision that a form was opened on, or 0 for something new."""
    return number_in(request.POST, "base", 0)


def explains_refusals(
    view: Callable[Concatenate[HttpRequest, P], HttpResponse],
) -> Callable[Concatenate[HttpRequest, P], HttpResponse]:
    """Make a view show why an action could not be done, in place of a server error."""

    @wraps(view)
    def wrapper(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponse:
        try:
            return view(request, *args, **kwargs)
        except (Refused, InputError, RenderError) as error:
            status = next(code for kind, code in _STATUSES.items() if isinstance(error, kind))
            if "HX-Request" in request.headers:
                return JsonResponse({"detail": str(error)}, status=status)
            return render(request, "refused.html", {"message": str(error)}, status=status)

    return wrapper
