"""Each market's files and number, from the draft to an amendment."""

import json
from html import unescape

import pytest
from django.db import connection

from calculations.history import files, review, trial
from calculations.history.saving import Refused, save_product
from calculations.history.verify import verify
from calculations.models import IssuedFile, Lab
from calculations.reports import workers
from tests.cases import FCC, example
from tests.editing import post, typed_case


@pytest.fixture(autouse=True)
def _files_that_say_what_they_are(monkeypatch):
    def render(kind, case, stamp, market=""):
        about = {
            "what": [kind, case.report.layout, market],
            "issue": stamp.issue and [stamp.issue.number, stamp.issue.reason],
            "earlier": [[each.number, each.reason] for each in stamp.earlier_issues],
            "suffixes": dict(stamp.suffixes),
        }
        return json.dumps(about).encode(), ""

    monkeypatch.setattr(workers, "render", render)


def issued(people, content, number, product=None, reason=""):
    revision = save_product(content, None, product=product).revision
    review.submit(revision.product, revision.number, people["engineer"])
    review.approve(revision.product, revision.number, people["reviewer"])
    return review.issue(revision.product, revision.number, people["reviewer"], number, reason)[0]


def about(revision, kind="pdf", options=files.EXHIBIT, market="us"):
    return json.loads(files.report_file(revision, kind, options, market).content)


def test_only_the_word_exhibit_is_stored_for_a_market(people):
    revision = issued(people, example(), "R-1").revision
    stored = about(revision, "docx")
    assert (stored["what"], stored["issue"]) == (["docx", "exhibit", "us"], [1, ""])
    section = about(revision, "docx", {})
    assert (section["what"], section["issue"]) == (["docx", "section", "us"], None)


def test_a_file_keeps_its_number_when_the_suffix_changes(people, as_role):
    administrator = as_role("administrator")
    settings = {"rules": [FCC], "paper": "a4"}
    administrator.post("/lab/", settings | {"suffix_us": "-US", "suffix_ca": "/ISED"})
    revision = issued(people, example(), "R-1").revision
    administrator.post("/lab/", settings | {"suffix_us": "-FCC"})
    assert Lab.get().suffixes == {"us": "-FCC"}
    names = [files.report_file(revision, "docx", files.EXHIBIT, m).name for m in ("us", "ca")]
    assert names == ["R-1-US-exhibit-issue-1.docx", "R-1-ISED-CA-exhibit-issue-1.docx"]
    page = administrator.get(f"/products/{revision.product_id}/review/").text
    assert "R-1/ISED:" in page
    assert "R-1-FCC" not in page
    assert verify().damaged == []
    with connection.cursor() as cursor:
        cursor.execute("UPDATE calculations_issuedfile SET own_number = '' WHERE market = 'us'")
    assert not IssuedFile.objects.filter(market="us").first().is_intact


def test_a_report_that_is_one_market_s_exhibit_bears_its_number(people):
    Lab(pk=1, suffixes={"us": "-FCC"}).save()
    report = issued(people, example(rules=[FCC], report={"layout": "exhibit"}), "R-1")
    assert files.issued_file(report).name == "R-1-FCC-issue-1.pdf"


@pytest.mark.parametrize(("first", "second"), [("R-1", "r-1a"), ("R-1A", "R-1")])
def test_a_number_with_its_suffix_belongs_to_one_product(people, first, second):
    Lab(pk=1, suffixes={"us": "A"}).save()
    issued(people, example(), first)
    with pytest.raises(Refused, match=r"(?i)R-1A belongs to another product"):
        issued(people, example(), second)


def test_a_revision_lists_only_the_issues_before_it(people):
    first = issued(people, example(), "R-1")
    product = first.revision.product
    second = issued(people, example(distance_cm=25), "R-1", product, "A wider housing")
    draft = save_product(example(distance_cm=30), None, product=product).revision
    assert about(second.revision)["issue"] == [2, "A wider housing"]
    assert about(second.revision)["earlier"] == [[1, ""]]
    assert about(draft)["earlier"] == [[1, ""], [2, "A wider housing"]]
    assert about(first.revision, options={"worked": True})["earlier"] == []


def test_a_cached_draft_follows_the_suffix(product):
    assert about(product.latest)["suffixes"] == {}
    Lab(pk=1, suffixes={"us": "-FCC"}).save()
    assert about(product.latest)["suffixes"] == {"us": "-FCC"}


def test_the_trial_finds_what_only_an_exhibit_prints(product, monkeypatch):
    monkeypatch.setattr(
        workers, "render", lambda *args: (b"", "No glyph." if args[3] == "ca" else "")
    )
    assert trial.warnings(product.latest, []) == ["In the exhibit for Canada: No glyph."]


@pytest.mark.parametrize("page", ["preview", "review"])
def test_each_tab_downloads_its_own_issued_file(people, engineer, page):
    url = issued(people, example(), "R-1").revision.product.get_absolute_url()
    found = {}
    for tab in engineer.get(f"{url}{page}/").context["tabs"]:
        shown = engineer.get(f"{url}{page}/?{tab.query}")
        assert [each.label for each in shown.context["tabs"] if each.is_current] == [tab.label]
        address = f"{url}report.pdf?revision=1&{tab.query}"
        assert f'href="{address}">Download PDF<' in unescape(shown.text)
        file = json.loads(engineer.get(address).content)
        assert file["issue"]
        found[tab.label] = file["what"][1:]
    assert found == {
        "Section 11": ["section", ""],
        "United States exhibit": ["exhibit", "us"],
        "Canada exhibit": ["exhibit", "ca"],
        "Exhibit for all markets": ["exhibit", ""],
    }


def test_unsaved_work_is_previewed_for_one_market(engineer):
    typed = typed_case(example("us-eu-gateway"))
    page = post(engineer, "/editor/preview/?layout=exhibit&market=eu", typed)
    assert "SRD 868" in page.context["body"]
    assert "ISM 915" not in page.context["body"]
