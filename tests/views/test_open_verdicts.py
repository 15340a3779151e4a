"""The history and review pages show no green Pass while a question is open."""

import re

import pytest

from calculations.engine import evaluate
from calculations.history import review
from calculations.history.saving import save_product
from tests.cases import AT_LIMIT_MW, case, row
from tests.editing import post, typed_case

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


def test_a_market_is_open_even_where_another_fails(engineer):
    """Together the rows take 0.651 + 0.537 of the FCC's limits. Canada fails either alone."""
    rows = row(915, band="LoRa", power_dbm=30, gain_dbi=3), row(699, power_dbm=29, gain_dbi=2)
    given = case(list(rows), rules=["fcc-1.1310", "ised-rss102-6"])
    page = post(engineer, "/editor/results/", typed_case(given)).text
    assert re.findall(r'class="verdict is-\w+">(\w+)', page)[:2] == ["Open", "Fail"]
    assert "Open question" in page


def test_a_row_that_no_market_uses_is_pointed_out(engineer):
    rows = row(2412, power_dbm=9, gain_dbi=0), row(915, power_dbm=36, gain_dbi=3, not_in=["us"])
    given = case(list(rows), rules=["fcc-1.1310"])
    assert "none of the product" in post(engineer, "/editor/results/", typed_case(given)).text
