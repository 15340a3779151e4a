"""Every view states who may use it. One that does not is closed to everyone."""

from collections.abc import Callable
from typing import Any, Literal, TypeVar

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.utils.deprecation import MiddlewareMixin

from ..models import Role, User

V = TypeVar("V", bound=Callable[..., Any])
Rule = dict[str, Role] | Literal["public"]


def public(view: V) -> V:
    view.access = "public"  # type: ignore[attr-defined]
    return view


def allow(*, get: Role | None = None, post: Role | None = None) -> Callable[[V], V]:
    """The least role for each method. Other methods are refused."""
    rule = {"GET": get, "HEAD": get, "POST": post}

    def decorate(view: V) -> V:
        view.access = {method: role for method, role in rule.items() if role}  # type: ignore[attr-defined]
        return view

    return decorate


def user_of(request: HttpRequest) -> User:
    """The signed-in user, in a view that needs one."""
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def require(user: User, role: Role) -> None:
    if not user.has_role(role):
        raise PermissionDenied(f"This needs the role “{role}”, and yours is “{user.role}”.")


class AccessMiddleware(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: Any
    ) -> HttpResponse | None:
        rule: Rule | None = getattr(view, "access", None)
        is_api = request.resolver_match and request.resolver_match.namespace == "api"
        if rule == "public" or (rule is None and is_api):  # the API checks its own tokens
            return None
        if not isinstance(rule, dict):
            raise PermissionDenied("This page states no rule on who may use it.")
        if not request.user.is_authenticated:
            if "HX-Request" in request.headers:  # the page stays, with all that was typed
                return HttpResponse(status=401)
            return redirect_to_login(request.get_full_path())
        if request.method not in rule:
            return HttpResponseNotAllowed(rule)
        require(user_of(request), rule[request.method])
        return None
