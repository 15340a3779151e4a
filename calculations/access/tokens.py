"""Personal API tokens. They are long and random, so a plain hash is enough."""

import hashlib
import secrets

from ..models import ApiToken, User


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def create_token(owner: User, name: str) -> str:
    token = f"mpe_{secrets.token_urlsafe(32)}"
    ApiToken.objects.create(owner=owner, name=name, sha256=_digest(token))
    return token


def owner_of(token: str) -> User | None:
    return User.objects.filter(
        is_active=True, tokens__sha256=_digest(token), tokens__revoked__isnull=True
    ).first()
