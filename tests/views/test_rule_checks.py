import pytest
from django.utils import timezone
from django.utils.html import escape

from calculations.engine.rules import UNCHECKED
from calculations.history import rule_checks
from calculations.models import RuleCheck

URL = "/lab/rule-checks/"
PIECES = {each.id: each for each in UNCHECKED.values()}
PIECE = PIECES["ised-6-sar-table"]
FORM = {"step": "compare", "piece": PIECE.id, "fingerprint": PIECE.fingerprint, "agrees": "on"}


def test_the_ways_to_the_page(as_role):
    assert f'href="{URL}">Lab</a>' in as_role("reviewer").get("/products/").text
    assert 'href="/lab/"' not in as_role("reviewer").get(URL).text
    assert f'<a href="{URL}">Rule data</a>' in as_role("administrator").get("/lab/").text
    assert '<a href="/lab/">Settings</a>' in as_role("administrator").get(URL).text


def test_a_viewer_reads_every_piece_and_has_no_form(as_role):
    page = as_role("viewer").get(URL).text
    assert all(f'id="{id}"' in page for id in PIECES)
    assert "P<sub>th</sub>" in page
    assert "^{" not in page
    assert 'name="step"' not in page


def test_record_lapse_and_withdraw(as_role, monkeypatch):
    reviewer, note = as_role("reviewer"), "<b>x^{2}</b>"
    assert reviewer.post(URL, FORM | {"note": note}).url == f"{URL}#{PIECE.id}"
    page = reviewer.get(URL).text
    assert "Compared</span> by reviewer" in page
    assert escape(note) in page
    with monkeypatch.context() as later:
        later.setitem(UNCHECKED, PIECE.title, PIECE._replace(statement="Another"))
        assert "Lapsed</span> because the data changed" in reviewer.get(URL).text
        assert "has lapsed" in reviewer.get("/rules/").text
    reviewer.post(URL, {"step": "withdraw", "piece": PIECE.id})
    assert "Withdrawn</span> by reviewer" in reviewer.get(URL).text
    assert "withdrawn by reviewer" in reviewer.get("/rules/").text


@pytest.mark.parametrize(
    "fault",
    [{"agrees": ""}, {"piece": "x"}, {"fingerprint": "0"}, {"note": "x" * 9999}, {"note": "\0"}],
)
def test_a_faulty_form_records_nothing(as_role, fault):
    response = as_role("reviewer").post(URL, FORM | fault)
    assert (response.status_code, RuleCheck.objects.count()) == (409, 0)
    assert "Nothing was recorded." in response.text


@pytest.mark.parametrize(
    ("id", "marks"),
    [
        ("fcc-d04-limb", 1),
        ("ised-6-sar-table", 2),
        ("ised-6-low-fields", 3),
        ("sc6-1999-workers", 2),
        ("arpansa-public-low-power", 2),
    ],
)
def test_the_rules_page_has_the_comparison_beside_each_mark(engineer, people, id, marks):
    rule_checks.record(id, PIECES[id].fingerprint, people["reviewer"])
    assert engineer.get("/rules/").text.count(f"by reviewer on {timezone.localdate()}") == marks


def test_the_rules_page_prints_all_the_data(engineer):
    page = engineer.get("/rules/").text
    for words in ("low frequencies: KDB 680106", "Local SAR limits: 47 CFR", "times the limit"):
        assert words in page
    assert all(escape(piece.title) in page for piece in PIECES.values())
