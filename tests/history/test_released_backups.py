"""Each release leaves a backup here. Every later version must restore it: never make one again."""

import io
import json
import zipfile
from pathlib import Path

import pytest

from calculations.history.backup import restore_backup, write_backup
from calculations.history.files import EXHIBIT, report_file
from calculations.history.verify import verify
from calculations.models import Product, User
from tests.files import pdf_text

SECOND = Path(__file__).with_name("backup-1.1.0.zip")
pytestmark = pytest.mark.django_db


def tables(path):
    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if name.endswith(".jsonl")]
        return {name: list(map(json.loads, archive.read(name).splitlines())) for name in names}


def test_a_backup_of_the_second_release_restores_whole(tmp_path, client):
    restore_backup(SECOND)
    findings = verify()
    assert (findings.checked, findings.damaged) == (14, [])
    gateway = Product.objects.get(name="Marrowby outdoor gateway").latest
    exhibit = report_file(gateway, "pdf", EXHIBIT, "eu")
    assert exhibit.name == "EX-1-EU-exhibit-issue-1.pdf"
    assert "An opening text." in pdf_text(exhibit.content)

    write_backup(tmp_path / "again.zip")
    again = tables(tmp_path / "again.zip")
    for name, rows in tables(SECOND).items():
        assert rows, name
        assert all(old.items() <= new.items() for old, new in zip(rows, again[name], strict=True))

    client.force_login(User.objects.get(username="engineer"))
    url = gateway.product.get_absolute_url()
    page = client.get(f"{url}review/?layout=exhibit&market=eu").text
    assert "Word (draft): Exhibit for Europe" in page
    assert "Download Word (draft)" in page
    assert "Download PDF (draft)" not in page
    with zipfile.ZipFile(io.BytesIO(client.get(f"{url}exhibits.zip").content)) as archive:
        assert archive.namelist() == ["EX-1-US-exhibit-issue-1.pdf", exhibit.name]
    assert {client.get(each.get_absolute_url()).status_code for each in Product.objects.all()} == {
        200
    }
