"""Django's PostgreSQL backend, changed so that slow work never holds a pooled connection.

Django keeps a connection until the request ends. This backend gives it back as soon as no cursor
and no transaction is open, so a view can read a file, render or send mail without a thought for
the pool. Without a pool, as in a command, it behaves as Django's does.
"""

import time
from typing import Any

import psycopg
from django.db.backends import utils
from django.db.backends.postgresql import base
from psycopg_pool import ConnectionPool

WAIT_SECONDS = 10


class _Cursor(utils.CursorWrapper):
    """A cursor that tells its database when it is closed."""

    def close(self) -> None:
        try:
            self.cursor.close()
        finally:
            self.db.open_cursors.discard(self)
            self.db.give_back_if_idle()


class _DebugCursor(_Cursor, base.CursorDebugWrapper):
    """The same cursor, which also logs its queries."""


class DatabaseWrapper(base.DatabaseWrapper):
    pool: ConnectionPool | None
    open_cursors: set[_Cursor]
    _is_in_transaction = False

    def connect(self) -> None:
        self.open_cursors = set()
        self._is_in_transaction = False
        super().connect()

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        """Take a live connection from the pool, waiting a while if there is none.

        The pool's own check sleeps 1, 2, 4… seconds between dead connections, and after a restart
        of PostgreSQL they are all dead. This loop goes on to the next one at once.
        """
        if self.pool is None:
            return super().get_new_connection(conn_params)
        deadline = time.monotonic() + WAIT_SECONDS
        while True:
            try:
                return _checked(super().get_new_connection(conn_params), self.pool)
            except psycopg.OperationalError:
                if time.monotonic() > deadline:
                    raise

    def make_cursor(self, cursor: Any) -> _Cursor:
        return self._opened(_Cursor(cursor, self))

    def make_debug_cursor(self, cursor: Any) -> Any:
        return self._opened(_DebugCursor(cursor, self))

    def _opened(self, cursor: _Cursor) -> _Cursor:
        self.open_cursors.add(cursor)
        return cursor

    def set_autocommit(
        self, autocommit: bool, force_begin_transaction_with_broken_autocommit: bool = False
    ) -> None:
        """Note the start or the end of a transaction, which Django marks by this call."""
        ends_transaction = autocommit and self._is_in_transaction
        super().set_autocommit(autocommit, force_begin_transaction_with_broken_autocommit)
        self._is_in_transaction = not autocommit
        if ends_transaction:
            self.give_back_if_idle()

    def give_back_if_idle(self) -> None:
        """Return the connection to the pool unless it is in use. The next query takes another."""
        if self.pool is not None and not self.open_cursors and not self._is_in_transaction:
            self.close()


def _checked(connection: Any, pool: ConnectionPool) -> Any:
    """Return the connection if it answers. Otherwise have the pool replace it, and raise."""
    try:
        pool.check_connection(connection)
    except psycopg.Error:
        pool.putconn(connection)
        raise
    return connection
