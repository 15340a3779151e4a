"""The real command and the real server, each with a database of its own."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import uuid
from contextlib import contextmanager
from urllib.parse import urlsplit

import psycopg
import requests

from tests.cases import ROOT

PASSWORD = "a long enough secret"
POSTGRES = os.environ.get("DATABASE_URL", "")
_MADE = {}


class Installation:
    def __init__(self, folder, database_url=""):
        self.folder = folder
        self.env = {k: v for k, v in os.environ.items() if not k.startswith("MPE_")}
        self.env |= {
            "MPE_DATA_DIR": str(folder),
            "DATABASE_URL": database_url,
            "MPE_RENDER_WORKERS": "1",
        }
        self.command = [sys.executable, str(ROOT / "manage.py")]
        self.cwd = ROOT

    def start(self, *words, **options):
        return subprocess.Popen(
            [*self.command, *map(str, words)], env=self.env, cwd=self.cwd, **options
        )

    def run(self, *words, code=0):
        with self.start(
            *words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        ) as process:
            out, err = process.communicate(timeout=120)
        assert process.returncode == code, err
        assert "Traceback" not in err
        return out + err if code else out

    def python(self, script, **options):
        return self.run("shell", "--verbosity", "0", "-c", script, **options)

    def add_users(self, **roles):
        """Migrating and hashing take seconds, so a new SQLite folder is made once and copied."""
        is_new = not (self.env["DATABASE_URL"] or self.folder.exists())
        key = tuple(roles.items())
        if is_new and key in _MADE:
            shutil.copytree(_MADE[key].name, self.folder)
            return
        self.python(
            "from django.contrib.auth.hashers import make_password\n"
            "from calculations.models import User\n"
            f"hashed = make_password({PASSWORD!r})\n"
            f"for name, role in {roles!r}.items(): User.objects.create(username=name, password=hashed, role=role)"
        )
        if is_new and self.folder.exists():
            _MADE[key] = tempfile.TemporaryDirectory()
            shutil.copytree(self.folder, _MADE[key].name, dirs_exist_ok=True)

    @contextmanager
    def serving(self, *words):
        with self.start(
            *(words or ("serve", "--port", "0")), stdout=subprocess.PIPE, text=True
        ) as process:
            self.process = process
            try:
                yield re.search(r"http://[^/]+", process.stdout.readline())[0]
            finally:
                process.terminate()


@contextmanager
def installation(folder, *, postgres=bool(POSTGRES)):
    """On the same kind of database as the other tests, unless told otherwise."""
    if not postgres:
        yield Installation(folder)
        return
    name = f"mpe_{uuid.uuid4().hex}"
    with psycopg.connect(POSTGRES, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield Installation(folder, urlsplit(POSTGRES)._replace(path=f"/{name}").geturl())
        finally:
            server.execute(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


def signed_in(url, name):
    session = requests.Session()
    token = session.get(f"{url}/accounts/login/").cookies["csrftoken"]
    session.post(
        f"{url}/accounts/login/",
        {"username": name, "password": PASSWORD, "csrfmiddlewaretoken": token},
    )
    return session
