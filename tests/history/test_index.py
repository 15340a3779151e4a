"""`TestConfiguration` follows the latest revisions, and the lists filter by it."""

import importlib

import pytest
from django.apps import apps
from pytest import approx

from calculations.access.tokens import create_token
from calculations.engine.case import Module
from calculations.history import index
from calculations.history.backup import restore_backup
from calculations.history.saving import save_module, save_product
from calculations.history.verify import verify
from calculations.models import Product, Revision, TestConfiguration
from tests.cases import AT_LIMIT_MW, ROOT, case, example, row

pytestmark = pytest.mark.django_db
FIELDS = ("product", "module", "radio", "band", "low_mhz", "margin_db", "antenna_search")


def listed():
    return sorted(TestConfiguration.objects.values_list(*FIELDS), key=repr)


def test_one_row_for_each_configuration_of_the_latest_revision():
    product = save_product(example(), None).revision.product
    save_product(
        case(row(eirp_mw=AT_LIMIT_MW / 10), row(eirp_mw=AT_LIMIT_MW * 0.4)), None, product=product
    )
    module = save_module(
        Module(model="M", configurations=example().radios[1].configurations), None
    ).revision.module
    assert [(each.radio, each.margin_db) for each in product.configurations.all()] == [
        ("A", approx(3.0103)),
        ("B", approx(3.0103)),
    ]
    assert [(each.mode, each.margin_db) for each in module.configurations.all()] == [
        ("WLAN", None),
        ("BT", None),
    ]


def test_it_is_written_in_the_revision_s_transaction(monkeypatch):
    monkeypatch.setattr(index, "configurations_in", lambda *args: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        save_product(example(), None)
    assert not Revision.objects.exists()


def test_an_old_backup_and_the_migration_both_fill_it():
    restore_backup(ROOT / "tests/history/backup-1.0.0.zip")
    restored = listed()
    rows = sum(
        len(radio.configurations) for p in Product.objects.all() for radio in p.latest.case.radios
    )
    assert len([each for each in restored if each[0]]) == rows > 0
    assert any(each[1] for each in restored)
    TestConfiguration.objects.all().delete()
    importlib.import_module("calculations.migrations.0004_fill_test_configurations").fill(
        apps, None
    )
    assert listed() == restored


@pytest.mark.parametrize(
    "damage", [lambda rows: rows.update(margin_db=30), lambda rows: rows.first().delete()]
)
def test_verify_checks_it(damage):
    save_product(example(), None)
    assert verify().damaged == []
    damage(TestConfiguration.objects.all())
    assert "test configurations" in verify().damaged[0]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"frequency": "900", "margin_db": "1"}, {"Close"}),
        ({"frequency": "900 MHz"}, {"Close", "Fernhollow", "Marrowby"}),
        ({"frequency": "5150-5250"}, {"Marrowby"}),
        ({"band": "B12"}, {"Fernhollow"}),
        ({"band": "B1"}, set()),
        ({"band": "ism", "margin_db": "1 dB"}, {"Close"}),
        ({"antenna": "PATCH"}, {"Marrowby"}),
        ({"antenna": "patch", "frequency": "868"}, set()),
    ],
)
def test_the_list_and_the_api_filter_by_one_configuration(query, expected, engineer, people):
    close = case(row([902, 928], band="ISM", eirp_mw=2500), product={"name": "Close"})
    for each in (example("gateway"), example("us-eu-gateway"), close):
        save_product(each, None)
    shown = engineer.get("/products/", query).context["products"]
    assert {product.name.split()[0] for product, rows in shown if rows} == expected
    token = {"Authorization": f"Bearer {create_token(people['viewer'], 't')}"}
    items = engineer.get("/api/v1/products", query, headers=token).json()["items"]
    assert {each["name"].split()[0] for each in items} == expected


def test_a_filter_that_cannot_be_read_names_its_field(engineer, product):
    assert "MHz or GHz" in engineer.get("/products/", {"frequency": "2.4"}).text
    assert (
        engineer.get("/api/v1/products", {"margin_db": "x"}).json()["errors"][0]["field"]
        == "margin_db"
    )
