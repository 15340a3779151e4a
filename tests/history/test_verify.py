import dataclasses
import io

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from calculations.engine.rules import RULE_SETS
from calculations.history import review
from calculations.history.saving import Refused, save_product
from calculations.history.verify import verify
from tests.cases import FCC, ISED6, example, with_gain


@pytest.fixture
def issued(product, people, monkeypatch):
    monkeypatch.setattr(review.workers, "render", lambda *args: (b"%PDF", ""))
    for gain in (6, 7):
        save_product(with_gain(gain), people["engineer"], product=product)
    review.submit(product, 3, people["engineer"])
    review.approve(product, 3, people["reviewer"])
    return review.issue(product, 3, people["reviewer"], "R-1")[0]


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        (
            "UPDATE calculations_revision SET document = REPLACE(document, '13.86', '3.86') WHERE number = 1",
            "revision 1 of product",
        ),
        ("UPDATE calculations_revision SET author_name = 'x' WHERE number = 2", "altered"),
        ("DELETE FROM calculations_revision WHERE number = 2", "missing"),
        ("UPDATE calculations_product SET revision_number = 2", "should end"),
        ("UPDATE calculations_product SET verdict = 'exempt'", "says otherwise"),
        ("UPDATE calculations_event SET author_name = 'x'", "altered"),
        (
            "UPDATE calculations_issuedreport SET pdf = SUBSTR(pdf, 2)",
            "report R-1, issue 1 was altered",
        ),
        (
            "DELETE FROM calculations_issuedfile; DELETE FROM calculations_issuedreport",
            "lost its issued report",
        ),
        ("UPDATE calculations_issuedfile SET content = SUBSTR(content, 2)", "(Word) was altered"),
    ],
    ids=range(9),
)
def test_an_altered_record_is_found(issued, statement, words):
    assert verify().damaged == []
    with connection.cursor() as cursor:
        for each in statement.split(";"):
            cursor.execute(each)
    output = io.StringIO()
    with pytest.raises(CommandError):
        call_command("verify", stdout=output)
    assert words in output.getvalue()


def test_a_later_version_that_calculates_differently(product, people, engineer, monkeypatch):
    stricter = dataclasses.replace(RULE_SETS[FCC], tables=RULE_SETS[ISED6].tables)
    monkeypatch.setitem(RULE_SETS, FCC, stricter)
    [line] = verify().recalculated
    assert "DWM-W052" in line
    for url in (product.get_absolute_url(), product.latest.get_absolute_url()):
        page = engineer.get(url).text
        assert "<td>0.0693" in page  # stored
        assert "<td>0.1243" in page  # today
    with pytest.raises(Refused, match="Save it again"):
        review.submit(product, 1, people["engineer"])
    assert save_product(example(), None, product=product).is_new
