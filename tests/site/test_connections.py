"""A server on PostgreSQL holds a connection only while it queries, and replaces dead ones."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psycopg
import pytest
import requests

from tests.processes import POSTGRES, signed_in

pytestmark = pytest.mark.skipif(not POSTGRES, reason="runs when DATABASE_URL is set")

SHEET = "Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm),S (mW/cm2)\n2412,20,0,20,0.0199"
SERVE = """
from django.core.management import call_command
call_command("serve", port=0)
"""
FOURTEEN_READ_AT_ONCE = """
import threading
from calculations.api import audit
everybody = threading.Barrier(14, timeout=30)
def read_together(content, read=audit.read_grids):
    everybody.wait()
    return read(content)
audit.read_grids = read_together
"""
FILL_THE_POOL = """
from calculations.models import database
from django.db import connection
database.share_connections()
connection.pool.open()
for each in [connection.pool.getconn(timeout=30) for _ in range(12)]:
    connection.pool.putconn(each)
"""
HOLDING = """
from django.db import connection, transaction
from calculations.models import User, database
database.share_connections()
def note(moment):
    print(moment, "holds" if connection.connection else "is free")
User.objects.create(username="first")
note("a write")
User.objects.get()
note("a read")
for user in User.objects.iterator():
    User.objects.count()
    note("an open cursor")
note("a closed cursor")
with transaction.atomic():
    with transaction.atomic():
        User.objects.create(username="second")
    note("a transaction")
note("a commit")
try:
    with transaction.atomic():
        User.objects.create(username="third")
        User.objects.create(username="third")
except Exception:
    note("a rollback")
try:
    User.objects.create(username="first")
except Exception:
    note("an error")
print(User.objects.count(), "users")
"""


def test_only_a_cursor_or_a_transaction_holds_a_connection(lab):
    assert lab.python(HOLDING).splitlines() == [
        "a write is free",
        "a read is free",
        "an open cursor holds",
        "a closed cursor is free",
        "a transaction holds",
        "a commit is free",
        "a rollback is free",
        "an error is free",
        "2 users",
    ]


def test_more_files_than_connections_are_read_at_once(lab):
    lab.add_users(viewer="viewer")
    with lab.serving("shell", "-v", "0", "-c", FOURTEEN_READ_AT_ONCE + SERVE) as url:
        cookies = signed_in(url, "viewer").cookies

        def audit(_):
            return requests.post(
                f"{url}/api/v1/audit",
                files={"file": SHEET},
                cookies=cookies,
                headers={"X-CSRFToken": cookies["csrftoken"]},
            ).status_code

        with ThreadPoolExecutor(14) as users:
            assert list(users.map(audit, range(14))) == [200] * 14


def test_the_first_request_works_after_every_connection_was_cut(lab):
    """A restart of PostgreSQL leaves the pool like this."""
    with (
        lab.serving("shell", "-v", "0", "-c", FILL_THE_POOL + SERVE) as url,
        psycopg.connect(POSTGRES, autocommit=True) as server,
    ):
        cut = server.execute(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = %s",
            [Path(lab.env["DATABASE_URL"]).name],
        )
        assert cut.rowcount >= 12
        assert requests.get(f"{url}/healthz").status_code == 200
