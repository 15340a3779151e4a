"""Which database is in use, whether it is there, and how a server shares its connections."""

import re
from pathlib import Path
from typing import Any

from django.db import DatabaseError, connection

from .products import Product

MOST_CONNECTIONS = 12  # of one server process; PostgreSQL allows 100 in all by default
_WAIT_SECONDS = 10

# A failed connection has no error code. In another language it stays an error like any other.
_NO_SUCH_DATABASE = re.compile(r'database ".*" does not exist|file is not a database')


def described() -> str:
    """For people to read, so without the password or any other option."""
    given = connection.settings_dict
    if connection.vendor == "sqlite":
        return f"SQLite {given['NAME']}"
    host, port = (given["OPTIONS"].get(key.lower()) or given[key] for key in ("HOST", "PORT"))
    return f"PostgreSQL {given['NAME']} on {host or 'the default host'}{f':{port}' if port else ''}"


def is_set_up() -> bool:
    """Whether it exists and has this application's tables."""
    sqlite: Any = connection
    if connection.vendor == "sqlite" and not sqlite.is_in_memory_db():
        path = Path(connection.settings_dict["NAME"])
        if not (path.is_file() and path.stat().st_size):  # connecting would write it
            return False
    try:
        return Product._meta.db_table in connection.introspection.table_names()
    except DatabaseError as error:
        if _NO_SUCH_DATABASE.search(str(error)):
            return False
        raise


def share_connections() -> None:
    """For a server, whose threads would each keep one.

    A command connects directly, since a pool hides why a connection failed.
    """
    connection.close()
    if connection.vendor == "postgresql":
        connection.settings_dict["CONN_MAX_AGE"] = 0
        connection.settings_dict["OPTIONS"]["pool"] = {
            "min_size": 1,
            "max_size": MOST_CONNECTIONS,
            "timeout": _WAIT_SECONDS,
            "reconnect_timeout": 1,  # each request then tries afresh, with no growing pause
        }


def release_connection() -> None:
    """Before a long wait. The next query takes one again."""
    if connection.settings_dict["OPTIONS"].get("pool") and not connection.in_atomic_block:
        connection.close()
