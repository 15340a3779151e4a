"""The list of products as a lab's job list."""

import io
from datetime import UTC, date, datetime, timedelta

import openpyxl
import pytest
from django.utils import timezone

from calculations.access.tokens import create_token
from calculations.engine import evaluate
from calculations.engine.case import Module
from calculations.history import library, review
from calculations.history.saving import save_module, save_product
from calculations.models import Lab, Product, User
from calculations.reports import workers
from tests.cases import AT_LIMIT_MW, EU, FCC, ISED6, case, example, row

# 1.6 times the limit at full power, and 0.16 with a duty cycle whose period nobody has stated.
DUTY_CYCLED = row(eirp_mw=1.6 * AT_LIMIT_MW, duty_percent=10)
# 23 dBm is 199.526 times the 1 mW exemption, and 20 cm is in the near field at 13.56 MHz.
NFC = row(13.56, band="NFC", power_dbm=23)

pytestmark = pytest.mark.django_db


def saved(name, *radios, author=None, identity=None, job=None, **keys):
    given = case(*radios or [row(eirp_mw=100)], product={"name": name, **(identity or {})}, **keys)
    product = save_product(given, author).revision.product
    Product.objects.filter(pk=product.pk).update(**job or {"archived": False})
    return Product.objects.get(pk=product.pk)


def names(client, **query):
    return [each.name for each, _ in client.get("/products/", query).context["products"]]


def exported(client, **query):
    content = client.get("/products/list.xlsx", query).content
    headings, *lines = openpyxl.load_workbook(io.BytesIO(content)).active.iter_rows()
    return [{h.value: cell for h, cell in zip(headings, line, strict=True)} for line in lines]


def by_market(product):
    return {rule.id: verdict for rule, verdict in product.markets}


@pytest.fixture
def issue(people, monkeypatch):
    monkeypatch.setattr(workers, "render", lambda *args: (b"A file", ""))

    def issued(product, number, reason=""):
        revision = Product.objects.get(pk=product.pk).revision_number
        review.submit(product, revision, people["engineer"])
        review.approve(product, revision, people["reviewer"])
        review.issue(product, revision, people["reviewer"], number, reason)

    return issued


def test_an_open_question_is_not_a_pass_until_it_is_answered(engineer):
    product = saved("Link", DUTY_CYCLED)
    page = engineer.get("/products/").text
    assert ('is-open">Open<' in page, "FCC open" in page) == (True, True)
    assert ("is-pass" in page, "verdict-pass" in page) == (False, False)
    assert (names(engineer, verdict="open"), names(engineer, verdict="pass")) == (["Link"], [])
    [line] = exported(engineer)
    assert line["Verdict"].value == "Open"
    assert line["By market"].value.endswith(": Open")
    assert line["Worst ratio"].value == pytest.approx(0.16)

    given = product.latest.case
    answers = {q.key: "The firmware sends 10 ms in each 100 ms." for q in evaluate(given).questions}
    save_product(given.model_copy(update={"answers": answers}), None, product=product)
    assert (names(engineer, verdict="open"), names(engineer, verdict="pass")) == ([], ["Link"])


def test_only_the_market_that_needs_the_answer_is_open():
    # At 2450 MHz Canada allows 5.4 W/m² and the FCC 10. At full power this row gives 8.
    product = saved("Link", row(eirp_mw=0.8 * AT_LIMIT_MW, duty_percent=10), rules=[FCC, ISED6])
    assert (product.listed_verdict, by_market(product)) == ("open", {FCC: "pass", ISED6: "open"})


def test_a_market_is_open_even_where_another_fails():
    # Averaged it gives 8 W/m², and 16 at full power.
    product = saved("Link", row(eirp_mw=1.6 * AT_LIMIT_MW, duty_percent=50), rules=[FCC, ISED6])
    assert (product.listed_verdict, by_market(product)) == ("fail", {FCC: "open", ISED6: "fail"})


def test_an_exemption_that_is_not_met_gives_no_ratio(engineer):
    product = saved("Reader", NFC)
    assert product.worst_ratio == pytest.approx(10**2.3)
    assert (product.listed_verdict, product.listed_ratio) == ("inconclusive", None)
    assert "199.5" not in engineer.get("/products/").text
    assert exported(engineer)[0]["Worst ratio"].value is None
    assert saved("With Wi-Fi", NFC, row(eirp_mw=100)).listed_ratio is None
    too_strong = row(eirp_mw=2 * AT_LIMIT_MW)
    assert saved("Too strong", NFC, too_strong).listed_ratio == pytest.approx(2)


def test_the_api_keeps_the_stored_verdict_and_ratio(client, people):
    saved("Reader", NFC)
    saved("Link", DUTY_CYCLED)
    token = {"Authorization": f"Bearer {create_token(people['viewer'], 't')}"}
    link, reader = client.get("/api/v1/products", headers=token).json()["items"]
    assert (link["verdict"], reader["worst_ratio"]) == ("pass", pytest.approx(10**2.3))


def test_the_search_finds_every_number_that_was_issued(engineer, issue):
    Lab(pk=1, suffixes={"us": "-FCC"}).save()
    product = save_product(example(), None).revision.product
    saved("Other")
    issue(product, "PRÜF-7")
    assert Product.objects.get(pk=product.pk).report_number == "PRÜF-7"
    assert names(engineer, q="prüf-7") == names(engineer, q="Prüf-7-FCC") == [product.name]
    assert names(engineer, q="prüf-7-eu") == []

    save_product(example().model_copy(update={"distance_cm": 25}), None, product=product)
    assert Product.objects.get(pk=product.pk).report_number == "PRÜF-7"
    issue(product, "R-8", "The separation changed.")
    assert Product.objects.get(pk=product.pk).report_number == "R-8"
    assert names(engineer, q="prüf-7-fcc") == names(engineer, q="r-8") == [product.name]


def test_the_search_finds_a_module_s_id_and_the_applicant(engineer):
    content = Module(model="M", fcc_id="XYZ-M1", configurations=example().radios[0].configurations)
    radio = library.fit(save_module(content, None).revision, "A").as_dict()
    product = saved("Host", radio, report={"applicant": "Example Imports"})
    saved("Other")
    assert names(engineer, q="xyz-m1") == names(engineer, q="host imports") == ["Host"]
    save_product(case(row(eirp_mw=1)), None, product=product)
    assert names(engineer, q="xyz-m1") == []


@pytest.mark.parametrize(
    ("column", "rising", "falling"),
    [
        ("name", "aBc", "cBa"),
        ("applicant", "Bac", "aBc"),
        ("fcc_id", "caB", "acB"),
        ("report_number", "Bca", "cBa"),
        ("verdict", "Bca", "acB"),
        ("markets", "acB", "Bca"),
        ("ratio", "Bac", "aBc"),
        ("state", "caB", "Bac"),
        ("engineer", "cBa", "Bca"),
        ("due", "acB", "caB"),
        ("saved", "Bac", "caB"),
    ],
)
def test_each_column_sorts_with_its_empty_cells_last(column, rising, falling, engineer, people):
    saved(
        "B",
        identity={"manufacturer": "alpha", "report_number": "R-1"},
        job={"state": "issued", "engineer": people["reviewer"]},
    )
    saved(
        "a",
        row(eirp_mw=2 * AT_LIMIT_MW),
        identity={"manufacturer": "Aardvark", "fcc_id": "Y"},
        report={"applicant": "Beta"},
        job={"state": "submitted", "due": date(2027, 1, 31)},
    )
    saved(
        "c",
        NFC,
        identity={"fcc_id": "x", "report_number": "R-2"},
        job={"engineer": people["engineer"], "due": date(2027, 2, 1)},
    )
    assert names(engineer, sort=column) == list(rising)
    assert names(engineer, sort=f"-{column}") == list(falling)
    assert [line["Product"].value for line in exported(engineer, sort=column)] == list(rising)


@pytest.mark.parametrize("sort", ["", "-", "--due", "engineer__password", ",", "\0", "due,x"])
def test_an_unknown_order_is_ignored(sort, engineer):
    saved("Old")
    saved("New")
    assert names(engineer, sort=sort) == ["New", "Old"]


def test_mine_and_overdue(engineer, people):
    today = timezone.localdate()
    late = {"due": today - timedelta(days=1)}
    saved("Mine, late", author=people["engineer"], job=late)
    saved("Mine, today", author=people["engineer"], job={"due": today})
    saved("Theirs, late", author=people["reviewer"], job=late)
    saved("Issued", job=late | {"state": "issued"})
    saved("Archived", job=late | {"archived": True})
    assert names(engineer, mine="on") == ["Mine, today", "Mine, late"]
    assert names(engineer, overdue="on") == ["Theirs, late", "Mine, late"]
    assert names(engineer, overdue="on", mine="on") == ["Mine, late"]
    assert names(engineer, overdue="on", state="archived") == []
    assert names(engineer, engineer=people["reviewer"].pk) == ["Theirs, late"]
    assert names(engineer, engineer="null") == ["Issued"]
    assert engineer.get("/products/").text.count('class="overdue"') == 2


def test_a_day_ends_in_the_lab_s_time_zone(engineer, monkeypatch):
    saved("Job", job={"due": date(2020, 3, 1)})
    monkeypatch.setattr(timezone, "now", lambda: datetime(2020, 3, 1, 16, tzinfo=UTC))
    Lab(pk=1, time_zone="UTC").save()
    assert names(engineer, overdue="on") == []
    Lab(pk=1, time_zone="Asia/Tokyo").save()  # It is 01:00 on 2 March there.
    assert names(engineer, overdue="on") == ["Job"]


def test_a_job_is_set_without_a_revision_and_outlasts_a_save(engineer, people, product):
    url, before = f"/products/{product.pk}/job/", product.updated
    job = {"engineer": people["reviewer"].pk, "due": "2027-03-31"}
    assert engineer.post(f"{url}?list=mine%3Don", job).url == "/products/?mine=on"
    assert Product.objects.values_list("revision_number", "updated").get() == (1, before)
    save_product(example("gateway"), people["engineer"], product=product)
    assert Product.objects.values_list("engineer", "due").get() == (
        people["reviewer"].pk,
        date(2027, 3, 31),
    )
    assert 'value="2027-03-31"' in engineer.get(url).text
    assert engineer.post(url, {}).url == product.get_absolute_url()
    assert Product.objects.values_list("engineer", "due").get() == (None, None)


@pytest.mark.parametrize("due", ["2027-02-30", "03/04/2027", "0027-03-04", "soon"])
def test_a_date_that_cannot_be_meant_is_refused(due, engineer, product):
    assert (
        "Enter a date from 2000" in engineer.post(f"/products/{product.pk}/job/", {"due": due}).text
    )
    assert Product.objects.get().due is None


def test_only_those_who_can_edit_are_offered_besides_whoever_is_in_charge(as_role, product):
    User.objects.filter(username__in=["engineer", "reviewer"]).update(is_active=False)
    form = as_role("administrator").get(f"/products/{product.pk}/job/").context["form"]
    assert list(map(str, form.fields["engineer"].queryset)) == ["administrator", "engineer"]
    assert "/job/" not in as_role("viewer").get("/products/").text


@pytest.mark.parametrize("text", ["=1+1", "{=A1}", "+1", "@A1", "007", "mailto:a", "1e3"])
def test_the_export_keeps_text_as_text(text, engineer):
    identity = dict.fromkeys(("model", "manufacturer", "fcc_id", "report_number"), text)
    saved(text, identity=identity, author=User.objects.create(username="u", first_name=text))
    [line] = exported(engineer)
    for heading in ("Product", "Model", "Applicant", "FCC ID", "Report number", "Engineer"):
        cell = line[heading]
        assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_the_export_has_every_page_of_the_filtered_list(
    engineer, people, django_assert_num_queries
):
    for index in range(51):
        saved(f"Kept {index}", author=people["engineer"], job={"due": date(2027, 3, 31)})
    saved("Other")
    with django_assert_num_queries(4):
        lines = exported(engineer, q="kept", page=2)
    assert len(lines) == 51
    assert lines[0]["Due"].value.date() == date(2027, 3, 31)
    assert exported(engineer, q="nothing") == []
    assert engineer.get("/products/list.xlsx", {"frequency": "high"}).status_code == 400


def test_applicants_are_suggested_with_their_last_address(engineer, django_assert_num_queries):
    saved("1", report={"applicant": "ÄTHER Example", "applicant_address": "Old Road"})
    saved("2", report={"applicant": "Äther Example", "applicant_address": "New Road\nTown"})
    saved("3", identity={"manufacturer": "Äther Example"})
    saved(
        "4",
        identity={"manufacturer": "Example Works"},
        report={"applicant": "An Example", "applicant_address": "Harbour"},
        rules=[EU],
    )

    def suggested(text):
        found = engineer.get("/products/applicants/", {"q": text}).json()["applicants"]
        return [(each["name"], each["address"]) for each in found]

    assert suggested("äth") == [("Äther Example", "New Road\nTown")]
    with django_assert_num_queries(4):
        assert suggested("example") == [
            ("Example Works", ""),
            ("An Example", "Harbour"),
            ("Äther Example", "New Road\nTown"),
        ]
    assert suggested("\0") == []
