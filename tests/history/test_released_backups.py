"""Each release leaves a backup here. Every later version must restore it: never make one again."""

import io
import json
import zipfile
from pathlib import Path

import pytest

from calculations.engine import evaluate
from calculations.history.backup import restore_backup, write_backup
from calculations.history.files import EXHIBIT, report_file
from calculations.history.verify import verify
from calculations.models import Product, User
from tests.files import pdf_text

SECOND = Path(__file__).with_name("backup-1.1.0.zip")
THIRD = Path(__file__).with_name("backup-1.2.0.zip")
pytestmark = pytest.mark.django_db


def tables(path):
    with zipfile.ZipFile(path) as archive:
        names = [name for name in archive.namelist() if name.endswith(".jsonl")]
        return {name: list(map(json.loads, archive.read(name).splitlines())) for name in names}


def assert_nothing_is_lost(released, tmp_path):
    """Check that a new backup holds every value of the one that was restored."""
    write_backup(tmp_path / "again.zip")
    again = tables(tmp_path / "again.zip")
    for name, rows in tables(released).items():
        assert rows, name
        assert all(old.items() <= new.items() for old, new in zip(rows, again[name], strict=True))


def test_a_backup_of_the_second_release_restores_whole(tmp_path, client):
    restore_backup(SECOND)
    findings = verify()
    assert (findings.checked, findings.damaged) == (14, [])
    gateway = Product.objects.get(name="Marrowby outdoor gateway").latest
    exhibit = report_file(gateway, "pdf", EXHIBIT, "eu")
    assert exhibit.name == "EX-1-EU-exhibit-issue-1.pdf"
    assert "An opening text." in pdf_text(exhibit.content)

    assert_nothing_is_lost(SECOND, tmp_path)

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


def test_a_backup_of_the_third_release_restores_whole(tmp_path, client):
    restore_backup(THIRD)
    findings = verify()
    assert (findings.checked, findings.damaged) == (27, [])
    assert_nothing_is_lost(THIRD, tmp_path)

    terminal = Product.objects.get(name="Skerrowby satellite terminal").latest
    assert list(terminal.case.rules) == ["fcc-1.1310", "icnirp-1998"]
    assert terminal.case.radios[0].configurations[0].aperture.diameter_m == 1.2
    exhibit = report_file(terminal, "pdf", EXHIBIT, "us")
    assert exhibit.name == "EX-2-FCC-US-exhibit-issue-1.pdf"
    assert "SK-120" in pdf_text(exhibit.content)
    word = report_file(terminal, "docx", EXHIBIT, "icnirp")
    assert word.name == "EX-2-ICNIRP-exhibit-issue-1.docx"

    tag = Product.objects.get(name="Thornby tag").latest
    assert tag.case.claims_exemption
    assert tag.verdict == evaluate(tag.case).verdict.value == "exempt"

    client.force_login(User.objects.get(username="engineer"))
    for product in Product.objects.all():
        for page in ("", "review/"):
            assert client.get(product.get_absolute_url() + page).status_code == 200
