"""What the list shows survives a backup, and is made for the products of earlier versions."""

import json
import zipfile
from datetime import date

import pytest
from django.db import connection

from calculations.history import listing
from calculations.history.backup import restore_backup
from calculations.history.saving import save_product
from calculations.history.verify import verify
from calculations.models import IssuedReport, Product
from tests.cases import AT_LIMIT_MW, ROOT, case, example, row
from tests.processes import installation


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("version", "fcc_id"), [("1.0.0", "EXAMPLE-FG30"), ("1.1.0", "EXAMPLE-MB22")]
)
def test_a_released_backup_gets_its_list_values(version, fcc_id):
    restore_backup(ROOT / f"tests/history/backup-{version}.zip")
    assert verify().damaged == []
    assert not Product.objects.filter(listed_verdict="").exists()
    product = Product.objects.get(pk=1)
    number = IssuedReport.objects.order_by("issue_number").last().report_number
    assert (product.applicant, product.fcc_id) == ("Example Telemetry", fcc_id)
    assert (product.report_number, product.engineer, product.due) == (number, None, None)
    assert number.casefold() in product.more_search


@pytest.mark.django_db
def test_a_damaged_revision_keeps_its_stored_verdict():
    save_product(example("vhf-radio"), None)
    Product.objects.update(listed_verdict="", listed_rule_verdicts="")
    with connection.cursor() as cursor:
        cursor.execute("UPDATE calculations_revision SET document = '{'")
    listing.fill_in()
    product = Product.objects.get()
    assert (product.listed_verdict, product.markets[0][1]) == ("fail", "fail")


def test_the_migration_asks_today_s_questions_of_an_earlier_product(lab, tmp_path):
    given = case(
        {"fcc_id": "XYZ-M1", "configurations": [row(eirp_mw=2 * AT_LIMIT_MW, duty_percent=10)]},
        product={"name": "Link", "manufacturer": "Example Radio"},
    )
    (tmp_path / "case.json").write_text(json.dumps(given.as_dict()))
    lab.run("load", tmp_path / "case.json")
    printed = lab.python(
        "from django.core.management import call_command\n"
        "from calculations.models import Product\n"
        "call_command('migrate', 'calculations', '0007', verbosity=0)\n"
        "call_command('migrate', verbosity=0)\n"
        "p = Product.objects.get()\n"
        "print(p.verdict, p.listed_verdict, p.applicant, p.more_search, sep='|')"
    )
    assert printed.strip() == "pass|open|Example Radio|example radio xyz-m1"
    lab.run("verify")


def test_the_engineer_and_the_due_date_are_in_the_backup(lab, tmp_path):
    lab.add_users(engineer="engineer")
    lab.run("load", ROOT / "examples/beacon.json")
    models = "from calculations.models import Product, User\n"
    lab.python(f"{models}Product.objects.update(engineer=User.objects.get(), due='2027-03-31')")
    lab.run("backup", tmp_path / "all.zip")
    with zipfile.ZipFile(tmp_path / "all.zip") as archive:
        assert json.loads(archive.read("products.jsonl"))["due"] == "2027-03-31"
    with installation(tmp_path / "new") as new:
        new.run("restore", tmp_path / "all.zip")
        printed = new.python(f"{models}p = Product.objects.get(); print(p.engineer, repr(p.due))")
    assert printed.strip() == f"engineer {date(2027, 3, 31)!r}"
