"""One archive of everything: a ZIP of JSON lines, with a manifest of their hashes.

It is the same for SQLite and PostgreSQL. A field that a later version adds must have a default,
so that older archives keep restoring.
"""

import base64
import hashlib
import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from pathlib import Path
from typing import Any

from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.models import Model
from django.utils import timezone

from .. import __version__, models
from .saving import Refused
from .snapshot import snapshot

FORMAT = 1
MANIFEST = "manifest.json"
# In an order in which each table refers only to earlier ones.
TABLES: dict[str, type[Model]] = {
    "users.jsonl": models.User,
    "tokens.jsonl": models.ApiToken,
    "lab.jsonl": models.Lab,
    "modules.jsonl": models.RadioModule,
    "module-revisions.jsonl": models.ModuleRevision,
    "products.jsonl": models.Product,
    "revisions.jsonl": models.Revision,
    "fitted-modules.jsonl": models.FittedModule,
    "events.jsonl": models.Event,
    "issued-reports.jsonl": models.IssuedReport,
}
_BATCH = 100
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(KeyError, TypeError, ValueError, AttributeError),
    *(FieldDoesNotExist, ValidationError, DataError, IntegrityError),
)


def _encoded(value: datetime | bytes | memoryview) -> str:
    return value.isoformat() if isinstance(value, datetime) else base64.b64encode(value).decode()


def write_backup(path: Path) -> None:
    """The file appears whole or not at all. It holds password hashes, so it is private."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        partial = Path(folder) / "archive"
        partial.touch(mode=0o600)
        with partial.open("wb") as file:
            with snapshot(), zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
                hashes = {name: _write_table(archive, name) for name in TABLES}
                made = {"format": FORMAT, "version": __version__, "created": timezone.now()}
                archive.writestr(MANIFEST, json.dumps(made | {"sha256": hashes}, default=_encoded))
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)


def _write_table(archive: zipfile.ZipFile, name: str) -> str:
    digest = hashlib.sha256()
    with archive.open(name, "w", force_zip64=True) as member:
        for row in TABLES[name]._default_manager.order_by("pk").values().iterator(_BATCH):
            line = f"{json.dumps(row, default=_encoded)}\n".encode()
            digest.update(line)
            member.write(line)
    return digest.hexdigest()


def restore_backup(path: Path) -> None:
    if not path.is_file():
        raise Refused(f"There is no file {path}.")
    try:
        with zipfile.ZipFile(path) as archive, transaction.atomic():
            _check(archive)
            if any(model._default_manager.exists() for model in TABLES.values()):
                raise Refused("This database is not empty: it holds data. Restore into a new one.")
            for name, model in TABLES.items():
                rows = _read_table(archive, name)
                while batch := list(islice(rows, _BATCH)):
                    model._default_manager.bulk_create(batch)
            connection.check_constraints()
            with connection.cursor() as cursor:
                for statement in connection.ops.sequence_reset_sql(
                    no_style(), list(TABLES.values())
                ):
                    cursor.execute(statement)
    except _DAMAGE as error:
        raise Refused(f"The archive is damaged, so nothing was restored: {error}") from None


def _check(archive: zipfile.ZipFile) -> None:
    manifest = json.loads(archive.read(MANIFEST))
    if manifest["format"] != FORMAT:
        raise Refused(f"The archive is from version {manifest['version']}. Upgrade to restore it.")
    for name in TABLES:
        with archive.open(name) as member:
            if hashlib.file_digest(member, "sha256").hexdigest() != manifest["sha256"][name]:  # type: ignore[call-overload]
                raise ValueError(f"{name} does not match its hash")


def _read_table(archive: zipfile.ZipFile, name: str) -> Iterator[Model]:
    model = TABLES[name]
    fields: dict[str, Any] = {field.attname: field for field in model._meta.concrete_fields}
    with archive.open(name) as member:
        for line in member:
            yield model(
                **{key: fields[key].to_python(value) for key, value in json.loads(line).items()}
            )
