"""What refuses an issue, and that the Review page says so beforehand."""

import pytest
from django.utils.html import escape

from calculations.engine import evaluate
from calculations.history import review, rule_checks
from calculations.history.saving import Refused, save_product
from calculations.models import IssuedReport, Product
from calculations.reports import workers
from calculations.reports.writers.pdf import RenderError
from tests.cases import AT_LIMIT_MW, case, example, row

BUTTON = 'value="issue"'
NO_GLYPH = "X\U0010fff0"  # private use, so in no font
DUTY = row(eirp_mw=2 * AT_LIMIT_MW, duty_percent=10)


@pytest.fixture
def rendered(monkeypatch):
    """The imprints that were rendered, without the wait for a real PDF."""
    seen = []
    monkeypatch.setattr(workers, "render", lambda *args: seen.append(args[2]) or (b"%PDF", ""))
    return seen


@pytest.fixture
def page(as_role):
    return lambda product, tail="": (
        as_role("reviewer").get(f"/products/{product.pk}/review/{tail}").text
    )


def saved(content):
    return save_product(content, None).revision.product


def approve(product, people):
    review.submit(product, 1, people["engineer"])
    review.approve(product, 1, people["reviewer"])
    return product


def test_an_open_question(people, page, rendered):
    product = saved(case(DUTY))
    assert "A question is open. At 100 % duty" in page(product)
    assert BUTTON not in page(approve(product, people))
    with pytest.raises(Refused, match="question is open"):
        review.issue(product, 1, people["reviewer"], "R-1")
    assert rendered == []


def test_an_answer_is_shown_to_the_reviewer(people, page, rendered):
    [question], ground = evaluate(case(DUTY)).questions, "Fixed in <b>firmware</b> 2.1"
    product = saved(case(DUTY, answers={question.key: ground}))
    assert escape(question.declaration) in page(product)
    assert escape(ground) in page(product)
    assert BUTTON in page(approve(product, people))
    review.issue(product, 1, people["reviewer"], "R-1")
    assert escape(ground) in page(product)


def test_rule_data_that_was_not_compared(people, page, rendered):
    product, reviewer = saved(example("wearable")), people["reviewer"]
    [piece] = evaluate(example("wearable")).unchecked
    assert f'href="/lab/rule-checks/#{piece.id}"' in page(product)
    assert page(product).partition('id="report"')[0].count(escape(piece.title)) == 1
    assert BUTTON not in page(approve(product, people))
    with pytest.raises(Refused, match="has not compared"):
        review.issue(product, 1, reviewer, "R-1")
    rule_checks.record(piece.id, piece.fingerprint, reviewer)
    assert BUTTON in page(product)
    review.issue(product, 1, reviewer, "R-1")
    assert {each.compared for each in rendered} == {frozenset([piece.fingerprint])}
    rule_checks.withdraw(piece.id, reviewer)
    assert "cannot be issued" not in page(product)


def test_a_comparison_that_is_withdrawn_during_the_render(people, monkeypatch):
    product, reviewer = approve(saved(example("wearable")), people), people["reviewer"]
    [piece] = evaluate(example("wearable")).unchecked
    rule_checks.record(piece.id, piece.fingerprint, reviewer)

    def render(*args):
        if rule_checks.compared():
            rule_checks.withdraw(piece.id, reviewer)
        return b"%PDF", ""

    monkeypatch.setattr(workers, "render", render)
    with pytest.raises(Refused, match="has not compared"):
        review.issue(product, 1, reviewer, "R-1")
    assert (IssuedReport.objects.count(), Product.objects.get().state) == (0, "approved")


@pytest.mark.parametrize(("distance_cm", "verdict"), [(20, "fail"), (1, "inconclusive")])
def test_a_verdict_is_no_obstacle(people, page, rendered, distance_cm, verdict):
    product = approve(saved(case(row(eirp_mw=2 * AT_LIMIT_MW), distance_cm=distance_cm)), people)
    assert product.verdict == verdict
    assert BUTTON in page(product)
    review.issue(product, 1, people["reviewer"], "R-1")


def test_a_stated_number_of_another_product(people, page, rendered):
    review.issue(approve(saved(example()), people), 1, people["reviewer"], "R-1")
    product = saved(example(product={"name": "Other", "report_number": "r-1"}))
    assert "r-1 belongs to another product" in page(product)
    assert BUTTON not in page(approve(product, people))


@pytest.mark.pdf
@pytest.mark.parametrize("where", ["nowhere", "product", "engineer", "reviewer"])
def test_a_missing_glyph_is_named_before_the_approval(people, page, where):
    if where in people:
        people[where].first_name = NO_GLYPH
        people[where].save()
    product = saved(example(product={"name": NO_GLYPH if where == "product" else "X"}))
    review.submit(product, 1, people["engineer"])
    warns = where != "nowhere"
    assert "review/renderer/" in page(product)
    assert ("U+10FFF0" in page(product, "renderer/")) == warns
    review.approve(product, 1, people["reviewer"])
    known = page(product)
    assert "review/renderer/" not in known
    assert ("U+10FFF0" in known, BUTTON in known) == (warns, not warns)


def test_the_page_needs_no_renderer(people, page, monkeypatch):
    calls = []

    def fail(*args):
        calls.append(args)
        raise RenderError("The renderer stopped.")

    monkeypatch.setattr(workers, "run", fail)
    product = approve(saved(example()), people)
    assert BUTTON in page(product)
    assert calls == []
    assert "The renderer stopped." in page(product, "renderer/")
    assert BUTTON in page(product)
