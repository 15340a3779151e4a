"""Back up everything in one ZIP of JSON lines, with a manifest of their hashes, and restore it.

The archive is the same for SQLite and PostgreSQL. A field that a later version adds must have a
default, so that older archives keep restoring.
"""

import base64
import hashlib
import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any

from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.models import Model
from django.utils import timezone

from .. import __version__, models
from ..models import database
from . import index, listing
from .saving import Refused
from .snapshot import snapshot

FORMAT = 1
MANIFEST = "manifest.json"
# The order matters: each table refers only to earlier ones.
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
    "rule-checks.jsonl": models.RuleCheck,
    "kept-work.jsonl": models.KeptWork,
    "issued-files.jsonl": models.IssuedFile,
    "word-template.jsonl": models.WordTemplate,
}
# Archives of 1.0.0 lack these.
_ADDED_LATER = {"rule-checks.jsonl", "kept-work.jsonl", "issued-files.jsonl", "word-template.jsonl"}
_RECORDS = {name: model for name, model in TABLES.items() if issubclass(model, models.Record)}
_BATCH = 100
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError),
    *(KeyError, TypeError, ValueError, AttributeError),
    *(FieldDoesNotExist, ValidationError, DataError, IntegrityError),
)


def _encoded(value: date | bytes | memoryview) -> str:
    return value.isoformat() if isinstance(value, date) else base64.b64encode(value).decode()


def _has_data() -> bool:
    return any(model._default_manager.exists() for model in TABLES.values())


def require_data() -> None:
    """Refuse a missing or empty database, which is most likely not the one that was meant."""
    if not (database.is_set_up() and _has_data()):
        raise Refused(
            "The database is missing or empty: it holds 0 records. "
            "Check MPE_DATA_DIR and DATABASE_URL."
        )


def write_backup(path: Path) -> int:
    """Write the archive, and return how many records it holds.

    The file appears whole or not at all. It holds password hashes, so only its owner can read it.
    """
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        require_data()
        partial = Path(folder) / "archive"
        partial.touch(mode=0o600)
        with partial.open("wb") as file:
            with snapshot(), zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
                records = sum(model._default_manager.count() for model in _RECORDS.values())
                if not records and _may_hold_records(path):
                    raise Refused(
                        f"The database holds 0 records, so it does not replace {path}, which may "
                        "hold some. Check MPE_DATA_DIR and DATABASE_URL, or choose another file."
                    )
                hashes = {name: _write_table(archive, name) for name in TABLES}
                made = {"format": FORMAT, "version": __version__, "created": timezone.now()}
                archive.writestr(MANIFEST, json.dumps(made | {"sha256": hashes}, default=_encoded))
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    return records


def _may_hold_records(path: Path) -> bool:
    if not (path.is_file() and path.stat().st_size):
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            names = (name for name in _tables_in(archive) if name in _RECORDS)
            return any(archive.getinfo(name).file_size for name in names)
    except _DAMAGE:
        return True  # What is left of a damaged archive may be the only copy.


def _tables_in(archive: zipfile.ZipFile) -> list[str]:
    """List the files that the archive must hold.

    An older archive may lack a table that was added later, but not one that its manifest names.
    """
    known = {*archive.namelist(), *json.loads(archive.read(MANIFEST))["sha256"]}
    return [name for name in TABLES if name in known or name not in _ADDED_LATER]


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
        path.open("rb").close()
    except OSError as error:
        raise Refused(
            f"{path} cannot be opened, so nothing was restored: {error.strerror}"
        ) from None
    try:
        with zipfile.ZipFile(path) as archive, transaction.atomic():
            _check(archive)
            if _has_data():
                raise Refused("This database is not empty: it holds data. Restore into a new one.")
            for name in _tables_in(archive):
                rows = _read_table(archive, name)
                while batch := list(islice(rows, _BATCH)):
                    TABLES[name]._default_manager.bulk_create(batch)
            connection.check_constraints()
            index.rebuild()  # No archive holds the index.
            listing.fill_in()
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
    for name in _tables_in(archive):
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
