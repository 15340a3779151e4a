import json
import os
import re
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psycopg
import pytest
import requests
import yaml

from tests.cases import ROOT
from tests.files import need, pdf_text
from tests.processes import PASSWORD, POSTGRES, Installation, installation, signed_in

EXAMPLE = ROOT / "examples" / "two-modules.json"
on_postgres = pytest.mark.skipif(not POSTGRES, reason="runs when DATABASE_URL is set")


def test_check_deploy_is_clean_behind_https(tmp_path):
    cli = Installation(tmp_path)
    cli.env["MPE_URL"] = "https://mpe.example.com"
    assert "no issues (0 silenced)" in cli.run("check", "--deploy", "--fail-level", "WARNING")


@pytest.mark.parametrize(
    "name", ["MPE_URL", "MPE_SECRET_KEY", "MPE_SESSION_HOURS", "DATABASE_URL", "MPE_TIME_ZONE"]
)
def test_a_bad_setting_stops_the_start(tmp_path, name):
    cli = Installation(tmp_path)
    cli.env[name] = "nonsense"
    assert name in cli.run("check", code=1)


def test_sessions_outlive_a_restart_and_pages_carry_their_policy(lab):
    lab.add_users(viewer="viewer")
    with lab.serving() as url:
        session = signed_in(url, "viewer")
    with lab.serving() as url:
        response = session.get(f"{url}/products/", allow_redirects=False)
        assert session.get(f"{url}/static/js/editor/main.js").status_code == 200
    assert response.status_code == 200
    assert "default-src 'self'" in response.headers["Content-Security-Policy"]
    assert "unsafe" not in response.headers["Content-Security-Policy"]


def test_without_pango_pages_and_previews_work(lab, tmp_path):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library libpango')")
    lab.env["PYTHONPATH"] = str(tmp_path)
    lab.run("load", EXAMPLE)
    lab.add_users(viewer="viewer")
    assert "brew install pango" in lab.run(
        "evaluate", EXAMPLE, "--output", tmp_path / "x.pdf", code=2
    )
    with lab.serving() as url:
        session = signed_in(url, "viewer")
        assert "complies" in session.get(f"{url}/products/1/preview/?charts=1").text
        response = session.get(f"{url}/products/1/report.pdf")
    assert response.status_code == 503
    assert "apt-get install libpango" in response.text


def test_the_compose_file_is_valid_and_has_no_default_secret():
    command = [need("docker-compose"), "config", "--quiet"]
    codes = [
        subprocess.run(
            command, cwd=ROOT, env=os.environ | {"POSTGRES_PASSWORD": each}, capture_output=True
        ).returncode
        for each in ("x", "")
    ]
    assert codes == [0, 1]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The folder into which the wheel is installed. Its dependencies are this environment's."""
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder],
        cwd=ROOT,
        check=True,
        capture_output=True,
    )
    install = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-index",
        "--target",
        folder / "site",
        *folder.glob("*.whl"),
    ]
    subprocess.run(install, check=True, capture_output=True)
    return folder / "site"


@pytest.mark.pdf
def test_the_wheel_serves_from_any_folder_with_compose_s_command(installed, lab, tmp_path):
    app = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["app"]
    assert json.dumps(app["command"]) in (ROOT / "Dockerfile").read_text()
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = str(probe.getsockname()[1])
    name, *words = [
        word.replace("8000", port).replace("0.0.0.0", "127.0.0.1") for word in app["command"]
    ]
    lab.command, lab.cwd = [sys.executable, installed / "bin" / name], tmp_path
    lab.env |= {
        "PYTHONPATH": str(installed),
        "MPE_TRUSTED_PROXY": app["environment"]["MPE_TRUSTED_PROXY"],
    }
    lab.add_users(engineer="engineer")
    with lab.serving(*words) as url:
        subprocess.run(
            [sys.executable, "-c", app["healthcheck"]["test"][-1].replace("8000", port)], check=True
        )
        session = signed_in(url, "engineer")
        session.post(
            f"{url}/products/example/", {"csrfmiddlewaretoken": session.cookies["csrftoken"]}
        )
        assert "DWM-W052 complies" in pdf_text(session.get(f"{url}/products/1/report.pdf").content)
        assert session.get(f"{url}/static/css/site.css").status_code == 200


@on_postgres
@pytest.mark.pdf
def test_two_processes_serve_the_same_users_and_reports(lab, tmp_path):
    other = Installation(tmp_path / "other", lab.env["DATABASE_URL"])
    with lab.serving() as first, other.serving() as second:
        link = [lab.process.stdout.readline() for _ in range(2)][-1].strip().replace(first, second)
        session = requests.Session()

        def post(url, **values):
            session.post(
                url, values | {"csrfmiddlewaretoken": session.cookies["csrftoken"]}
            ).raise_for_status()

        session.get(link)
        post(link, username="only", password1=PASSWORD, password2=PASSWORD)
        post(f"{first}/products/example/")
        for step, url in zip(("submit", "approve", "issue"), (second, first, second), strict=True):
            post(f"{url}/products/1/review/", step=step, revision=1, report_number="R-1")
        one, two = (session.get(f"{url}/products/1/report.pdf").content for url in (first, second))
    assert one == two
    assert "Issue 1" in pdf_text(one)
    assert not lab.folder.exists()
    assert not other.folder.exists()


@on_postgres
def test_a_lost_database_gives_a_clear_page_and_its_return_mends_it(tmp_path):
    with installation(tmp_path) as lab, psycopg.connect(POSTGRES, autocommit=True) as server:
        name = Path(lab.env["DATABASE_URL"]).name
        lab.add_users(viewer="viewer")
        with lab.serving() as url:
            session = signed_in(url, "viewer")
            server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
            server.execute(
                "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = %s",
                [name],
            )
            response = session.get(f"{url}/products/")
            assert (response.status_code, session.get(f"{url}/healthz").status_code) == (503, 503)
            assert re.search(
                "database cannot be reached.*Nothing was half saved", response.text, re.DOTALL
            )
            server.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
            assert session.get(f"{url}/products/").status_code == 200


@on_postgres
def test_many_users_at_once_share_a_few_connections(lab):
    lab.add_users(viewer="viewer")
    with lab.serving() as url, psycopg.connect(POSTGRES, autocommit=True) as server:
        cookies = signed_in(url, "viewer").cookies

        def status(_):
            return requests.get(
                f"{url}/products/", cookies=cookies, allow_redirects=False
            ).status_code

        with ThreadPoolExecutor(32) as users:
            assert set(users.map(status, range(128))) == {200}
        name = Path(lab.env["DATABASE_URL"]).name
        query = "SELECT count(*) FROM pg_stat_activity WHERE datname = %s"
        assert 1 <= server.execute(query, [name]).fetchone()[0] <= 12


def test_compose_passes_on_every_setting_that_it_does_not_fix():
    source = "".join(each.read_text() for each in (ROOT / "mpe_site").glob("*.py"))
    read = set(re.findall(r'"(MPE_[A-Z_]+)"', source)) - {"MPE_DATA_DIR", "MPE_DEBUG"}
    app = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["app"]
    assert "MPE_RENDER_SECONDS" in read
    assert read <= app["environment"].keys()


def test_help_lists_our_commands_first(tmp_path):
    ours, _, djangos = Installation(tmp_path).run("help").partition("Django's own")
    names = re.findall(r"^  (\w+) +\w.*\.$", ours, re.MULTILINE)
    assert names == "serve audit backup dump evaluate load restore token verify".split()
    assert "makemigrations" in djangos
