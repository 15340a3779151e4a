"""`backup` and `verify`, pointed at a database other than the one that was meant."""

import io
import shutil
from pathlib import Path

import psycopg
import pytest
from django.core.management import CommandError, call_command

from calculations.models import Lab
from tests.processes import POSTGRES, Installation

RELEASED = Path(__file__).with_name("backup-1.0.0.zip")
on_postgres = pytest.mark.skipif(not POSTGRES, reason="runs when DATABASE_URL is set")


@pytest.fixture
def archive(tmp_path):
    return Path(shutil.copy(RELEASED, tmp_path / "good.zip"))


def both_refuse(lab, archive):
    name = Path(lab.env["DATABASE_URL"]).name.partition("?")[0] or str(lab.folder / "mpe.sqlite3")
    outputs = [lab.run(*words, code=2) for words in (["backup", archive], ["verify"])]
    assert all(name in each and "0 records" in each for each in outputs)
    assert archive.read_bytes() == RELEASED.read_bytes()
    return "".join(outputs)


def test_a_database_that_was_never_used_is_refused_and_not_made(lab, archive):
    both_refuse(lab, archive)
    assert list(archive.parent.iterdir()) == [archive]
    if POSTGRES:
        with psycopg.connect(lab.env["DATABASE_URL"]) as database:
            tables = database.execute("SELECT * FROM pg_tables WHERE schemaname = 'public'")
            assert tables.fetchall() == []


def test_a_database_with_empty_tables_is_refused(lab, archive):
    lab.run("migrate")
    both_refuse(lab, archive)


@pytest.mark.parametrize("content", [b"", b"no database" * 100], ids=["empty", "other"])
def test_a_file_that_is_no_database_is_refused_and_left_alone(tmp_path, archive, content):
    (tmp_path / "mpe.sqlite3").write_bytes(content)
    both_refuse(Installation(tmp_path), archive)
    assert (tmp_path / "mpe.sqlite3").read_bytes() == content
    assert {path.name for path in tmp_path.iterdir()} == {"good.zip", "mpe.sqlite3"}


@on_postgres
def test_a_misspelt_postgresql_database_is_refused(lab, archive):
    lab.env["DATABASE_URL"] += "x"
    both_refuse(lab, archive)


@pytest.mark.parametrize("url", ["mpe:sesame@/lab?host={}", "mpe@/lab?host={}&password=sesame"])
def test_the_password_is_not_printed(tmp_path, url):
    output = Installation(tmp_path, f"postgres://{url.format(tmp_path)}").run("verify", code=1)
    assert f"Database: PostgreSQL lab on {tmp_path}" in output
    assert "sesame" not in output


def output_of(*words):
    output = io.StringIO()
    call_command(*words, stdout=output, stderr=output)
    return output.getvalue()


def test_both_name_the_database_and_count_its_records(db, archive):
    output_of("restore", archive)
    for output in (output_of("backup", archive), output_of("verify")):
        assert output.startswith("Database: PostgreSQL" if POSTGRES else "Database: SQLite")
        assert "15 records" in output


@pytest.mark.parametrize("kept", [None, -300], ids=["whole", "cut"])
@pytest.mark.parametrize("only", ["users", "lab"])
def test_settings_alone_do_not_replace_records(db, request, archive, only, kept):
    if only == "users":
        request.getfixturevalue("people")
    else:
        Lab(pk=1, name="L").save()
    archive.write_bytes(before := RELEASED.read_bytes()[:kept])
    with pytest.raises(CommandError, match="does not replace") as raised:
        output_of("backup", archive)
    assert (raised.value.returncode, archive.read_bytes()) == (2, before)
    for _ in range(2):  # a new lab can still back up, again and again
        assert "0 records" in output_of("backup", archive.with_name("new.zip"))
