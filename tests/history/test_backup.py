import hashlib
import io
import json
import zipfile
from pathlib import Path

import docx
import pytest
from django.core.cache import cache
from django.core.management import call_command

from calculations.history import review
from calculations.history.backup import TABLES, restore_backup, write_backup
from calculations.history.files import report_file
from calculations.history.saving import Refused, save_product
from calculations.history.verify import verify
from calculations.models import (
    Event,
    IssuedReport,
    Lab,
    Product,
    RadioModule,
    Revision,
    User,
    WordTemplate,
)
from tests.cases import example
from tests.files import pdf_text

# Made by version 1.0.0. Every later version must restore it: never make it again.
RELEASED = Path(__file__).with_name("backup-1.0.0.zip")
pytestmark = pytest.mark.django_db


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_a_backup_of_the_first_release_restores_whole(tmp_path, client):
    restore_backup(RELEASED)
    findings = verify()
    assert (findings.checked, findings.damaged) == (15, [])
    product = Product.objects.get(name="Fernhollow field gateway")
    assert [(r.number, r.author_name, r.verdict) for r in product.revisions.order_by("number")] == [
        (1, "engineer", "pass"),
        (2, "engineer", "pass"),
    ]
    assert product.latest.case.radios[1].library.module == RadioModule.objects.get().key
    assert [each.kind for each in Event.objects.filter(revision__product=product)] == [
        "submitted",
        "approved",
        "issued",
    ] * 2
    assert IssuedReport.objects.get(issue_number=2).replaces.issue_number == 1
    assert "Example Test Lab" in pdf_text(report_file(product.latest, "pdf", {}).content)
    assert bytes(Lab.get().logo_png).startswith(b"\x89PNG")
    assert User.objects.get(username="former").is_active is False

    write_backup(tmp_path / "again.zip")
    again = members(tmp_path / "again.zip")
    later = TABLES.keys() - members(RELEASED).keys()
    assert {again[name] for name in later} == {b""}
    for name in TABLES.keys() - later:
        old, new = (
            [json.loads(line) for line in each[name].splitlines()]
            for each in (members(RELEASED), again)
        )
        assert all(before.items() <= after.items() for before, after in zip(old, new, strict=True))

    client.force_login(User.objects.get(username="engineer"))
    assert all(
        client.get(each.get_absolute_url()).status_code == 200
        for each in [*Product.objects.all(), *Revision.objects.all()]
    )
    assert save_product(example(), None).revision.product_id == 3


@pytest.mark.pdf
@pytest.mark.django_db(transaction=True)
def test_the_word_template_and_an_issue_s_files_come_back(product, people, tmp_path):
    def downloads():
        revision = Revision.objects.get()
        wanted = [("pdf", {"layout": "exhibit"}, market) for market in ("us", "ca")]
        return [report_file(revision, *each).content for each in [*wanted, ("docx", {}, "")]]

    document, template = docx.Document(), io.BytesIO()
    document.add_paragraph("Our cover: {{ status }}")
    document.add_paragraph("{{ report }}")
    document.save(template)
    WordTemplate.objects.create(pk=1, name="lab.docx", content=template.getvalue())
    review.submit(product, 1, people["engineer"])
    review.approve(product, 1, people["reviewer"])
    review.issue(product, 1, people["reviewer"], "R-1")
    issued = downloads()

    write_backup(tmp_path / "backup.zip")
    call_command("flush", interactive=False)
    cache.clear()
    assert not WordTemplate.objects.exists()
    restore_backup(tmp_path / "backup.zip")

    assert WordTemplate.current() == template.getvalue()
    us, canada, word = downloads()
    assert [us, canada, word] == issued
    assert ["RSS-102" in pdf_text(each) for each in (us, canada)] == [False, True]
    assert "Draft" not in pdf_text(us) + pdf_text(canada)
    assert docx.Document(io.BytesIO(word)).paragraphs[0].text == "Our cover: Issue 1"
    assert verify().damaged == []


def test_a_backup_holds_every_table_worth_keeping():
    left_out = {model.__name__ for model in Product._meta.app_config.get_models()} - {
        m.__name__ for m in TABLES.values()
    }
    # The test configurations are made again.
    assert left_out == {"Secret", "FailedAttempt", "Progress", "TestConfiguration"}


def test_a_database_with_data_is_refused(product):
    with pytest.raises(Refused, match="not empty"):
        restore_backup(RELEASED)
    assert Product.objects.count() == 1


def rewritten(path, change):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in change(members(RELEASED)).items():
            archive.writestr(name, content)


def without_products(files):
    """Its hashes are right, so only the database can tell."""
    manifest = json.loads(files["manifest.json"])
    manifest["sha256"]["products.jsonl"] = hashlib.sha256(b"").hexdigest()
    return files | {"products.jsonl": b"", "manifest.json": json.dumps(manifest)}


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: path.write_bytes(RELEASED.read_bytes()[:-300]),
        lambda path: path.write_bytes(
            RELEASED.read_bytes()[:9000] + b"\0" * 9 + RELEASED.read_bytes()[9009:]
        ),
        lambda path: path.write_text("not an archive"),
        lambda path: rewritten(path, lambda files: files | {"events.jsonl": b""}),
        lambda path: rewritten(
            path, lambda files: {k: v for k, v in files.items() if k != "lab.jsonl"}
        ),
        lambda path: rewritten(path, without_products),
    ],
    ids=["cut", "zeroed", "text", "altered", "incomplete", "inconsistent"],
)
def test_a_damaged_archive_restores_nothing(damage, tmp_path):
    damage(tmp_path / "backup.zip")
    with pytest.raises(Refused, match="damaged"):
        restore_backup(tmp_path / "backup.zip")
    assert not any(model.objects.exists() for model in TABLES.values())


def test_an_archive_that_may_not_be_read_is_not_called_damaged(tmp_path, monkeypatch):
    def denied(*args):
        raise PermissionError(13, "Permission denied")

    (path := tmp_path / "mpe.zip").touch()
    monkeypatch.setattr(type(path), "open", denied)
    with pytest.raises(Refused, match=r"cannot be opened.*Permission denied"):
        restore_backup(path)
