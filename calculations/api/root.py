"""The API's root: authentication, and refusals that name the field."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from ninja import NinjaAPI, Swagger
from ninja.errors import HttpError, ValidationError
from ninja.parser import Parser
from ninja.types import DictStrAny

from .. import __version__
from ..engine import InputError
from ..engine.errors import Problem
from ..engine.reading import problems_of, read_json
from ..history.saving import Refused
from ..reports.writers.pdf import RenderError
from . import audit, modules, products
from .auth import Token, session


class BoundedParser(Parser):
    def parse_body(self, request: HttpRequest) -> DictStrAny:
        data: DictStrAny = read_json(request.body)
        return data


class Api(NinjaAPI):
    def validation_error_from_error_contexts(self, error_contexts: list[Any]) -> ValidationError:
        """The same words as the command line. A body's errors lose ninja's name for the body."""
        problems = [
            Problem(problem.path[context.model.__ninja_param_source__ == "body" :], problem.message)
            for context in error_contexts
            for error in context.pydantic_validation_error.errors(include_input=False)[:50]
            for problem in problems_of(error)
        ]
        raise InputError(problems)


def _signed_in(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def wrapper(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        try:
            allowed = request.user.is_authenticated or Token()(request)
        except HttpError as error:
            return _error(error.status_code, error)
        return view(request, **kwargs) if allowed else redirect_to_login(request.path)

    return wrapper


api = Api(
    title="MPE Workbench",
    version=__version__,
    description="Send a personal token as `Authorization: Bearer …`. It has its owner's role.",
    urls_namespace="api",
    auth=[Token(), session],
    parser=BoundedParser(),
    docs=Swagger(settings={"deepLinking": False}),
    docs_decorator=_signed_in,
)
api.add_router("", products.router)
api.add_router("", modules.router)
api.add_router("", audit.router)


def _error(status: int, error: Exception) -> HttpResponse:
    # Ninja wraps whatever the parser raises.
    cause = error.__cause__ if isinstance(error.__cause__, InputError) else error
    problems = cause.problems if isinstance(cause, InputError) else []
    errors = [{"field": problem.field, "message": problem.message} for problem in problems]
    return JsonResponse({"detail": str(cause), "errors": errors}, status=status)


@api.exception_handler(HttpError)
def _http_error(request: HttpRequest, error: HttpError) -> HttpResponse:
    return _error(error.status_code, error)


def _answer(kind: type[Exception], status: int) -> None:
    api.exception_handler(kind)(lambda request, error: _error(status, error))


_answer(InputError, 422)
_answer(PermissionDenied, 403)
_answer(Refused, 409)
_answer(RenderError, 503)
