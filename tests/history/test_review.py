import hashlib

import pytest
from django.core.management import call_command

from calculations.history import review
from calculations.history.backup import restore_backup, write_backup
from calculations.history.files import report_file
from calculations.history.saving import Refused, Stale, save_product
from calculations.history.verify import verify
from calculations.models import Event, IssuedReport, Lab, Product, User
from tests.cases import example, with_gain
from tests.files import pdf_text


def approved(product, people, number=1):
    review.submit(product, number, people["engineer"])
    review.approve(product, number, people["reviewer"])


@pytest.mark.pdf
def test_issue_and_amendment(product, people):
    Lab(pk=1, name="First Name Lab").save()
    approved(product, people)
    first, _ = review.issue(product, 1, people["reviewer"], "R-1")
    Lab(pk=1, name="Second Name Lab").save()
    save_product(with_gain(6), people["engineer"], product=product)
    approved(product, people, 2)
    with pytest.raises(Refused, match="Say why"):
        review.issue(product, 2, people["reviewer"], "R-1")
    second, _ = review.issue(product, 2, people["reviewer"], "R-1", "A new antenna")

    stored = report_file(first.revision, "pdf", {}).content
    assert hashlib.sha256(stored).hexdigest() == first.pdf_sha256
    assert "First Name Lab" in pdf_text(stored)
    assert "Replaces Report R-1, issue 1: A new antenna" in pdf_text(second.pdf)
    assert (second.issue_number, second.prepared_by, second.approved_by) == (
        2,
        "engineer",
        "reviewer",
    )
    assert review.find_issued(stored).replaced_by == second
    assert review.find_issued(stored + b" ") is None

    other = save_product(example(), people["engineer"]).revision.product
    approved(other, people)
    with pytest.raises(Refused, match="another product"):
        review.issue(other, 1, people["reviewer"], "R-1")


@pytest.mark.pdf
@pytest.mark.parametrize("where", ["product", "engineer", "reviewer", "lab", "number"])
def test_a_pdf_with_a_missing_glyph_is_not_issued(people, as_role, where):
    def text(place):
        return "X\U0010fff0" if place == where else "X"  # private use, so in no font

    for role in ("engineer", "reviewer"):
        people[role].first_name = text(role)
        people[role].save()
    Lab(pk=1, name=text("lab")).save()
    product = save_product(example(product={"name": text("product")}), None).revision.product
    approved(product, people)
    response = as_role("reviewer").post(
        f"{product.get_absolute_url()}review/",
        {"step": "issue", "revision": 1, "report_number": text("number")},
    )
    assert response.status_code == 409
    assert "Nothing was issued. The installed fonts lack a glyph for U+10FFF0" in response.text
    assert not IssuedReport.objects.exists()
    assert (Product.objects.get().state, Event.objects.last().kind) == ("approved", "approved")


@pytest.fixture
def issue_as(people, monkeypatch):
    """Issues a new product, or an amendment of one, without the wait for a real PDF."""
    monkeypatch.setattr(review.workers, "render", lambda *args: (b"%PDF", ""))

    def issue(report_number, product=None):
        gain = Product.objects.get(pk=product.pk).revision_number if product else 0
        revision = save_product(with_gain(gain), None, product=product).revision
        approved(revision.product, people, revision.number)
        review.issue(revision.product, revision.number, people["reviewer"], report_number, "Why")
        return revision.product

    return issue


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("R-1", "r-1"),
        ("Ü-ß", "u\u0308-SS"),
        ("R-1", "Ｒ－１"),
        ("R 1", "R \u00a0\t1"),
        ("№1", "no1"),
    ],
)
def test_a_number_belongs_to_one_product_however_it_is_written(issue_as, first, second):
    owner = issue_as(first)
    with pytest.raises(Refused, match="another product"):
        issue_as(second)
    issue_as(second, owner)
    issue_as(f"{second}0")
    assert IssuedReport.objects.count() == 3


@pytest.mark.django_db(transaction=True)
def test_stored_clashes_restore_and_the_first_product_keeps_the_number(
    issue_as, monkeypatch, tmp_path
):
    with monkeypatch.context() as as_released:
        as_released.setattr(review, "_folded", str)
        first, second = issue_as("R-1"), issue_as("r-1")
    write_backup(tmp_path / "backup.zip")
    call_command("flush", interactive=False)
    restore_backup(tmp_path / "backup.zip")
    assert (IssuedReport.objects.count(), verify().damaged) == (2, [])
    issue_as("R-1", first)
    with pytest.raises(Refused, match="another product"):
        issue_as("r-1", second)
    issue_as("R-2", second)


def test_steps_come_in_order_and_a_save_withdraws_them(product, people):
    reviewer = people["reviewer"]
    for step in (
        lambda: review.approve(product, 1, reviewer),
        lambda: review.issue(product, 1, reviewer, "R"),
    ):
        with pytest.raises(Refused, match="draft"):
            step()
    approved(product, people)
    with pytest.raises(Refused, match="comment"):
        review.send_back(product, 1, reviewer, " ")
    save_product(with_gain(30), people["engineer"], product=product)
    assert Product.objects.get().state == "draft"
    with pytest.raises(Stale):
        review.issue(product, 1, reviewer, "R")


def test_nobody_approves_their_own_work_unless_the_lab_allows_it(product, people):
    reviewer = people["reviewer"]
    save_product(with_gain(6), reviewer, product=product)
    save_product(with_gain(7), people["engineer"], product=product)
    review.submit(product, 3, people["engineer"])
    with pytest.raises(Refused, match="somebody else"):
        review.approve(product, 3, reviewer)
    Lab(pk=1, self_approval=True).save()
    review.approve(product, 3, reviewer)
    assert Product.objects.get().state == "approved"


@pytest.mark.parametrize("afterwards", ["left", "submitted", "approved"])
def test_an_approval_that_was_returned_clears_nobody_s_work(product, people, afterwards):
    engineer, author, other = people["engineer"], people["reviewer"], people["administrator"]
    approved(product, people)
    save_product(with_gain(6), author, product=product)
    review.submit(product, 2, engineer)
    review.approve(product, 2, other)
    review.send_back(product, 2, other, "The gain is wrong after all")
    if afterwards != "left":
        review.submit(product, 2, engineer)
    if afterwards == "approved":
        review.approve(product, 2, other)
    revision = save_product(with_gain(7), engineer, product=product).revision
    review.submit(product, 3, engineer)
    assert review.may_approve(revision, author) == (afterwards == "approved")
    assert review.may_approve(revision, other)


def test_a_lone_user_is_not_blocked(db):
    user = User.objects.create_superuser("only")
    product = save_product(example(), user).revision.product
    review.submit(product, 1, user)
    review.approve(product, 1, user)
    assert Product.objects.get().state == "approved"
