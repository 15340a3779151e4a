"""Reads settings from the environment, and stops on a bad one."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit
from zoneinfo import ZoneInfo

import dj_database_url
from django.core.exceptions import ImproperlyConfigured


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def whole_number(name: str, default: int, low: int, high: int) -> int:
    value = text(name, str(default))
    if not (value.isdecimal() and low <= int(value) <= high):
        raise ImproperlyConfigured(f"{name} must be a whole number from {low} to {high}.")
    return int(value)


def public_url() -> SplitResult | None:
    if not (value := text("MPE_URL")):
        return None
    url = urlsplit(value.rstrip("/"))
    if url.scheme not in ("http", "https") or not url.hostname or url.path:
        raise ImproperlyConfigured("MPE_URL must look like https://mpe.example.com, with no path.")
    return url


def time_zone() -> str:
    try:
        return ZoneInfo(text("MPE_TIME_ZONE", "UTC")).key
    except (KeyError, ValueError, OSError):
        raise ImproperlyConfigured("MPE_TIME_ZONE must be a name like Europe/Berlin.") from None


def mail_security() -> tuple[str, int]:
    """With its usual port."""
    ports = {"starttls": 587, "ssl": 465, "none": 25}
    if (name := text("MPE_SMTP_SECURITY", "starttls")) not in ports:
        raise ImproperlyConfigured("MPE_SMTP_SECURITY must be starttls, ssl or none.")
    return name, ports[name]


def mail_sender(*, is_needed: bool) -> str:
    sender = text("MPE_MAIL_FROM")
    if is_needed and "@" not in sender:
        raise ImproperlyConfigured("With MPE_SMTP_HOST, MPE_MAIL_FROM must be a mail address.")
    return sender


def secret_key() -> str:
    key = text("MPE_SECRET_KEY")
    if key and len(key) < 50:
        raise ImproperlyConfigured("MPE_SECRET_KEY must have at least 50 characters, or be unset.")
    return key


def database(data_dir: Path) -> dict[str, Any]:
    if not (url := text("DATABASE_URL")):
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": data_dir / "mpe.sqlite3",
            "CONN_MAX_AGE": 600,
            # A deferred transaction that reads and then writes fails at once under a second writer.
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            },
        }
    if not url.startswith(("postgres://", "postgresql://")):
        raise ImproperlyConfigured("DATABASE_URL must start with postgres://, or be unset.")
    try:
        parsed = dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True)
    except ValueError as error:
        raise ImproperlyConfigured(f"DATABASE_URL cannot be read: {error}") from None
    options = {"connect_timeout": 5, **parsed.get("OPTIONS", {})}
    return {**parsed, "ENGINE": "mpe_site.postgresql", "OPTIONS": options}
