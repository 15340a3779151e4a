import pytest
from django.db import OperationalError

from calculations.history import review
from calculations.history.saving import Refused, Stale, save_product
from calculations.models import ImmutableError, Product, Revision
from tests.cases import example, with_gain


def test_a_revision_holds_the_case_its_results_and_its_author(product, people):
    save_product(with_gain(30), people["reviewer"], "New antenna", product=product, base=1)
    old, new = product.revisions.order_by("number")
    assert (old.case, old.verdict, old.reason, old.author_name) == (
        example(),
        "pass",
        "First entry",
        "engineer",
    )
    assert (new.case, new.result["verdict"], new.previous_sha256) == (
        with_gain(30),
        "fail",
        old.sha256,
    )
    assert Product.objects.get().verdict == "fail"


def test_a_save_that_changes_nothing_makes_no_revision(product):
    assert not save_product(example(reflection_factor=1.0), None, product=product).is_new
    assert Revision.objects.count() == 1


def test_a_stale_or_archived_save_is_refused(product, people):
    save_product(with_gain(6), None, product=product, base=1)
    with pytest.raises(Stale, match="revision 2"):
        save_product(with_gain(7), None, product=product, base=1)
    review.set_archived(product, people["engineer"], archived=True)
    with pytest.raises(Refused, match="archived"):
        save_product(with_gain(7), None, product=product)
    assert Revision.objects.count() == 2


def test_a_failed_save_leaves_nothing(product, monkeypatch):
    def full(*args, **kwargs):
        raise OperationalError("database or disk is full")

    monkeypatch.setattr(Revision, "save", full)
    with pytest.raises(OperationalError):
        save_product(with_gain(30), None, product=product)
    assert Product.objects.values_list("revision_number", "verdict").get() == (1, "pass")


def test_revisions_cannot_be_changed(product):
    revision = product.latest
    for attempt in (
        revision.save,
        revision.delete,
        Revision.objects.all().delete,
        product.revisions.all().delete,
        lambda: product.revisions.update(reason="x"),
        lambda: Revision.objects.bulk_update([revision], ["reason"]),
    ):
        with pytest.raises(ImmutableError):
            attempt()
