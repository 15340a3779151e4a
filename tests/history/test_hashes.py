"""A hash must hold for a value as the database gives it back."""

import pytest
from django.core.management import call_command
from django.db import connection, models

from calculations.engine import Evaluation
from calculations.history.backup import restore_backup, write_backup
from calculations.history.saving import save_product
from calculations.history.verify import verify
from calculations.models import Record, Revision
from tests.cases import FCC, case, row

MINUS_ZERO = case(row(eirp_mw=1, evaluated={FCC: -0.0}, evaluated_source="Report 9"))
WARNING = "does not match its hash"


def save_as_released(self):
    """Version 1.0.0 hashed the values as they were given."""
    self.author_name = "Command line"
    self.sha256 = self.digest()
    models.Model.save(self)


def test_a_measured_ratio_of_minus_zero(db):
    save_product(MINUS_ZERO, None)
    revision = Revision.objects.get()
    assert revision.digest() == revision.sha256
    assert verify().damaged == []


@pytest.mark.parametrize("ratio", [0, 1, 5e-324, 0.1 + 0.2, 2.0**63, 1.7e308, None])
def test_any_ratio_is_hashed_as_it_is_stored(db, monkeypatch, ratio):
    monkeypatch.setattr(Evaluation, "worst_ratio", ratio)
    save_product(MINUS_ZERO, None, "a\r\nb\0\ud800 ")
    revision = Revision.objects.get()
    assert (revision.worst_ratio, revision.digest()) == (ratio, revision.sha256)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("ratio", [-0.0, 0, 1])
def test_what_the_first_release_stored_verifies(engineer, people, monkeypatch, tmp_path, ratio):
    with monkeypatch.context() as released:
        released.setattr(Record, "save", save_as_released)
        released.setattr(Evaluation, "worst_ratio", ratio)
        url = save_product(MINUS_ZERO, None).revision.get_absolute_url()
    assert verify().damaged == []
    assert WARNING not in engineer.get(url).text

    write_backup(tmp_path / "backup.zip")
    call_command("flush", interactive=False)
    restore_backup(tmp_path / "backup.zip")
    engineer.force_login(people["engineer"])
    assert verify().damaged == []
    assert WARNING not in engineer.get(url).text

    with connection.cursor() as cursor:
        cursor.execute("UPDATE calculations_revision SET worst_ratio = worst_ratio + 1e-9")
    assert len(verify().damaged) == 1
    assert WARNING in engineer.get(url).text
