"""Say which database is in use and whether it exists, and pool a server's connections."""

import re
from pathlib import Path
from typing import Any

from django.db import DatabaseError, connection

from .products import Product

# This is the limit for one server process. PostgreSQL allows 100 in all by default.
MOST_CONNECTIONS = 12

# A failed connection has no error code. In another language it stays an error like any other.
_NO_SUCH_DATABASE = re.compile(r'database ".*" does not exist|file is not a database')


def described() -> str:
    """Describe the database for people to read, without the password or any other option."""
    given = connection.settings_dict
    if connection.vendor == "sqlite":
        return f"SQLite {given['NAME']}"
    host, port = (given["OPTIONS"].get(key.lower()) or given[key] for key in ("HOST", "PORT"))
    return f"PostgreSQL {given['NAME']} on {host or 'the default host'}{f':{port}' if port else ''}"


def is_set_up() -> bool:
    """Tell whether the database exists and has this application's tables."""
    sqlite: Any = connection
    if connection.vendor == "sqlite" and not sqlite.is_in_memory_db():
        path = Path(connection.settings_dict["NAME"])
        if not (path.is_file() and path.stat().st_size):  # Connecting would create the file.
            return False
    try:
        return Product._meta.db_table in connection.introspection.table_names()
    except DatabaseError as error:
        if _NO_SUCH_DATABASE.search(str(error)):
            return False
        raise


def share_connections() -> None:
    """Make a server's threads share a pool of connections, rather than keep one each.

    A command connects directly, since a pool hides why a connection failed.
    """
    connection.close()
    if connection.vendor == "postgresql":
        connection.settings_dict["CONN_MAX_AGE"] = 0
        connection.settings_dict["CONN_HEALTH_CHECKS"] = False  # the backend has its own
        connection.settings_dict["OPTIONS"]["pool"] = {
            "min_size": 1,
            "max_size": MOST_CONNECTIONS,
            "timeout": 1,  # the backend asks again, which makes the pool try to connect again
            "reconnect_timeout": 1,  # each request then tries afresh, with no growing pause
        }


def release_connection() -> None:
    """Give a pooled connection back, unless a transaction needs it.

    The backend does this after each query, so only code that opens a connection itself needs it.
    """
    if connection.settings_dict["OPTIONS"].get("pool") and not connection.in_atomic_block:
        connection.close()
