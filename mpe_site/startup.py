"""Makes the database and the secret key ready. Several processes may do so at once."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from filelock import FileLock

from calculations.models import Secret

from . import environment

_LOCK_ID = 0x4D5045  # any number that every process agrees on


def make_data_dir() -> None:
    if connection.vendor == "sqlite":
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)


def prepare() -> None:
    make_data_dir()
    with _alone():
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        settings.SECRET_KEY = environment.secret_key() or _kept_key()


@contextmanager
def _alone() -> Iterator[None]:
    if connection.vendor == "sqlite":
        with FileLock(settings.DATA_DIR / "startup.lock"):
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_LOCK_ID])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_LOCK_ID])


def _kept_key() -> str:
    new = secrets.token_urlsafe(50)
    if connection.vendor != "sqlite":  # every process must have the same one
        return Secret.objects.get_or_create(pk=1, defaults={"key": new})[0].key
    path = settings.DATA_DIR / "secret-key"
    if not path.exists() or not path.read_text():
        path.touch(mode=0o600)
        path.write_text(new)
    return path.read_text()
