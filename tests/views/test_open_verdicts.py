"""The history and review pages show no green Pass while a question is open."""

import pytest

from calculations.engine import evaluate
from calculations.history import review
from calculations.history.saving import save_product
from tests.cases import AT_LIMIT_MW, case, row

DUTY = row(eirp_mw=2 * AT_LIMIT_MW, duty_percent=10)
OPEN, PASS = '<span class="verdict is-open">Open', '<span class="verdict is-pass">Pass'


@pytest.mark.parametrize("path", ["/waiting/", "history/", "history/compare/", "review/"])
def test_a_revision_is_open_until_its_question_is_answered(path, people, as_role):
    product, client = save_product(case(DUTY), None).revision.product, as_role("reviewer")
    url = path if path.startswith("/") else product.get_absolute_url() + path
    review.submit(product, 1, people["engineer"])
    assert OPEN in client.get(url).text

    [question] = evaluate(case(DUTY)).questions
    answers = {question.key: 'A timer, whatever "answered":false may say'}
    save_product(case(DUTY, answers=answers), None, product=product)
    review.submit(product, 2, people["engineer"])
    page = client.get(url).text
    assert PASS in page
    assert page.count(OPEN) == (1 if "history" in path else 0)
