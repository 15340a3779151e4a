import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculations.engine.case import Module
from calculations.history import library, review
from calculations.history.saving import save_module, save_product
from calculations.models import Product, RadioModule
from tests.cases import EXAMPLES, FCC, SC6, case, example, row, with_gain
from tests.editing import post, typed_case, typed_module
from tests.files import CJK, HOSTILE, need_pdf, pdf_text, word_tables


def listed(client, **query):
    return {each.name for each, _ in client.get("/products/", query).context["products"]}


def test_an_empty_list_offers_the_example(engineer):
    assert "Load the example" in engineer.get("/products/").text
    page = engineer.post("/products/example/", follow=True).text
    assert "0.069" in page
    assert "ISED RSS-102 Issue 6" in page


def test_search_and_filters(engineer, people, as_role):
    products = {name: save_product(example(name), None).revision.product for name in EXAMPLES}
    module = save_module(
        Module(model="M", configurations=example().radios[0].configurations), None
    ).revision
    save_product(
        case(library.fit(module, "A").as_dict(), rules=[FCC, SC6], product={"name": "Älter"}), None
    )
    review.submit(products["gateway"], 1, people["engineer"])
    review.set_archived(products["wearable"], people["engineer"], archived=True)
    assert len(listed(engineer)) == len(EXAMPLES)
    assert (
        listed(engineer, q="example-fg30 lora")
        == listed(engineer, state="submitted")
        == {"Fernhollow field gateway"}
    )
    assert (
        listed(engineer, verdict="fail")
        == listed(engineer, manufacturer="radio", q="vehicle")
        == {"Tarnmoor vehicle radio"}
    )
    assert (
        listed(engineer, superseded="on")
        == listed(engineer, module=module.module_id)
        == listed(engineer, q="äLT")
        == {"Älter"}
    )
    assert listed(engineer, state="archived") == {"Pebblewick wrist band"}
    assert listed(engineer, q="%") == listed(engineer, q="\0") == set()
    assert "1 waiting" in as_role("reviewer").get("/products/").text


@pytest.mark.parametrize("count", [2, 60])
def test_lists_take_a_fixed_number_of_queries(count, product, engineer, django_assert_num_queries):
    for index in range(count):
        save_product(
            with_gain(index / 10),
            None,
            product=save_product(example(), product.engineer).revision.product and product,
        )
    for url, queries in (
        ("/products/", 11),
        ("/products/?q=dwm", 11),
        ("/products/?mine=on&sort=-engineer", 11),
        (f"{product.get_absolute_url()}history/", 9),
    ):
        with django_assert_num_queries(queries):
            engineer.get(url)


def test_a_second_save_from_a_stale_form_shows_the_other_s_change(product, engineer, people):
    save_product(with_gain(9), people["reviewer"], product=product)
    response = post(engineer, product.get_absolute_url(), typed_case(with_gain(6)), base=1)
    assert response.status_code == 409
    assert "reviewer saved revision 2" in response.text
    assert "gain 5.00 → 9.00 dBi" in response.text
    assert Product.objects.get().latest.case == with_gain(9)


def test_one_bad_cell_gives_no_verdict_and_no_save(product, engineer):
    values = typed_case(example())
    values["table"]["radios"][1]["rows"][1]["gain"] = ""
    live = post(engineer, "/editor/results/", values).text
    assert "WLAN/BT, row 2, Gain (dBi)" in live
    assert ("No verdict" in live, "is-pass" in live) == (True, False)
    assert "0.063 Pass" in live  # the row above it keeps its figure
    assert post(engineer, product.get_absolute_url(), values, base=1).status_code == 422


def test_duplicate_restore_archive_and_upload(product, engineer):
    url = product.get_absolute_url()
    content = engineer.get(f"{url}case.json").content
    assert json.loads(content) == example().as_dict()
    engineer.post(
        f"{url}upload/",
        {"base": 1, "file": SimpleUploadedFile("c.json", content.replace(b"13.86", b"19"))},
    )
    assert engineer.post(f"{url}history/1/restore/", {"base": 1}).status_code == 409
    engineer.post(f"{url}history/1/restore/", {"base": 2})
    assert [each.case == example() for each in product.revisions.order_by("number")] == [
        True,
        False,
        True,
    ]
    engineer.post(f"{url}archive/")
    assert "Bring back" in engineer.get(url).text
    engineer.post(f"{url}archive/", {"bring_back": ""})
    engineer.post(f"{url}duplicate/")
    assert listed(engineer) == {"DWM-W052", "DWM-W052 (copy)"}
    assert (
        "radios: is required"
        in engineer.post("/products/upload/", {"file": SimpleUploadedFile("c.json", b"{}")}).text
    )


def test_a_module_s_update_is_shown_with_its_effect_and_taken_in_one_click(engineer):
    values = post(engineer, "/editor/", typed_case(example()), action="to-library:1")
    module = RadioModule.objects.get()
    assert "Library, revision 1" in values.text
    product = save_product(case(library.fit(module.latest, "A").as_dict()), None).revision.product
    edited = typed_module(module.latest.content)
    edited["table"]["radios"][0]["rows"][0]["power"] = "40"
    post(engineer, module.get_absolute_url(), edited, base=1)
    assert post(engineer, module.get_absolute_url(), edited, base=1).status_code == 409

    assert "module updated" in engineer.get("/products/").text
    assert "Sample" in engineer.get(module.get_absolute_url()).text
    assert "power 20.00 → 40.00 dBm" in engineer.get(f"{module.get_absolute_url()}history/").text
    assert "Verdict pass → fail" in engineer.get(product.get_absolute_url()).text
    assert engineer.post(f"{module.get_absolute_url()}delete/").status_code == 409
    take = f"{product.get_absolute_url()}take-updates/"
    assert engineer.post(take, {"base": 1, "seen": 1}).status_code == 409
    engineer.post(take, {"base": 1, "seen": 2})
    assert Product.objects.values_list("revision_number", "verdict").get() == (2, "fail")


@pytest.mark.parametrize("hostile", [HOSTILE, HOSTILE.replace(CJK, "")], ids=["CJK", "no CJK"])
def test_users_text_stays_text_everywhere(engineer, people, hostile):
    texts = dict.fromkeys(
        ("band", "mode", "duty_reason", "near_field_reason", "evaluated_source"), hostile
    )
    given = case(
        {
            "name": hostile,
            "fcc_id": hostile,
            "configurations": [row(eirp_mw=1, evaluated={FCC: 0.1}, **texts)],
        },
        row(eirp_mw=1),
        product=dict.fromkeys(
            ("name", "model", "manufacturer", "fcc_id", "ic_id", "report_number"), hostile
        ),
        report={"charts": True, "worked": True, "layout": "exhibit", "applicant": hostile},
    )
    product = save_product(example(), None).revision.product
    revision = save_product(given, people["engineer"], hostile, product=product).revision
    url = product.get_absolute_url()
    assert product.revisions.get(number=2).case == given
    for page in (
        "/products/",
        url,
        f"{url}preview/",
        f"{url}history/",
        f"{url}history/compare/",
        f"{url}review/",
        revision.get_absolute_url(),
    ):
        text = engineer.get(page).text
        assert "&lt;b&gt;" in text, page
        assert "<b>" not in text, page
    start = "<b>&\"'{{ 7*7 }}{% x %}^{2} $x$ =1+1"
    assert word_tables(engineer.get(f"{url}report.docx").content)[0][0][1].startswith(start)
    assert engineer.get(f"{url}report.xlsx").status_code == 200
    need_pdf(CJK if CJK in hostile else "")
    response = engineer.get(f"{url}report.pdf")
    assert start in pdf_text(response.content)
    assert "Привет" in pdf_text(response.content)
    assert response["Content-Disposition"].startswith(
        "attachment; filename*=utf-8''b-7-7-x-2-x-1-1-%D0"
    )


def test_the_rules_page(engineer):
    page = engineer.get("/rules/", {"frequency": "2.412 GHz"}).text
    assert "<td>5.366</td>" in page
    assert "Checked: unchecked" in page
    assert "Frequency: " in engineer.get("/rules/", {"frequency": "high"}).text
