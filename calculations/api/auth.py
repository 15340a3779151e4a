"""A personal token, or for the documentation page a browser's session."""

from django.http import HttpRequest
from ninja.errors import HttpError
from ninja.security import HttpBearer, django_auth

from ..access import throttle, tokens
from ..access.rules import require, user_of
from ..models import Role, User


class Token(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User:
        # A good token is never held up: a whole office shares one address, and none can be guessed.
        if not (owner := tokens.owner_of(token)):
            attempt = throttle.Attempt(request)
            if attempt.is_blocked():
                raise HttpError(429, throttle.MESSAGE)
            attempt.failed()
            raise HttpError(401, "This token is unknown or was revoked.")
        request.user = owner
        return owner


def session(request: HttpRequest) -> object:
    """Asked only of a signed-in browser, so that a stranger hears 401 and not of CSRF."""
    return django_auth(request) if request.user.is_authenticated else None


def engineer(request: HttpRequest) -> User:
    user = user_of(request)
    require(user, Role.ENGINEER)
    return user
