"""What a filing states about the product, and text that was pasted into a form."""

import pytest

from calculations.engine import parse_case
from calculations.engine.case import Module
from calculations.forms.lab import LabForm
from calculations.forms.people import NewPersonForm
from calculations.forms.review import ReviewForm
from calculations.forms.typed_text import normalised
from calculations.history import library
from calculations.history.compare import case_changes
from calculations.history.filing import lacking_for_filing
from calculations.history.saving import save_module, save_product
from calculations.models import Product
from tests.cases import FCC, case, example, row
from tests.editing import post, typed_case


def saved(client, product, values):
    assert post(client, product.get_absolute_url(), values, base=1).status_code == 200
    return Product.objects.get(pk=product.pk).latest.case


def test_the_cover_s_fields_are_saved_and_compared(product, engineer):
    typed = {"hvin": "H1", "pmn": "P1", "fvin": "F1", "description": "One\r\nTwo"}
    typed["applicant_address"] = "1 Main St\r\nOttawa"
    new = saved(engineer, product, typed_case(example()) | typed)
    assert [change.text for change in case_changes(example(), new)] == [
        "Product: HVIN none → “H1”; PMN none → “P1”; FVIN none → “F1”; "
        "description none → “One / Two”",
        "Report options: applicant's address none → “1 Main St / Ottawa”",
    ]
    again = typed_case(new)
    assert (again["description"], again["applicant_address"]) == ("One\nTwo", "1 Main St\nOttawa")


@pytest.mark.parametrize(
    ("rules", "product", "lacking"),
    [
        ([FCC], {}, ["FCC ID", "applicant"]),
        (["ised-rss102-6"], {"manufacturer": "M"}, ["ISED number"]),
        (["eu-62311"], {"manufacturer": "M"}, []),
    ],
)
def test_each_market_asks_only_for_its_own_number(rules, product, lacking):
    report = {"power_source": "A data sheet", "separation_reason": "On a pole"}
    given = example(rules=rules, product={"name": "X"} | product, report=report)
    assert list(lacking_for_filing(given).values()) == lacking


def test_a_missing_number_is_pointed_out_while_editing(engineer):
    typed = typed_case(example())
    assert "FCC ID;" in post(engineer, "/editor/results/", typed, fcc_id="").text
    assert "FCC ID;" not in post(engineer, "/editor/results/", typed, fcc_id="ABC-1").text


@pytest.mark.parametrize(("rule", "has_floor"), [(FCC, True), ("eu-62311", False)])
def test_only_a_rule_with_mobile_devices_needs_20_cm(engineer, rule, has_floor):
    page = post(engineer, "/editor/results/", typed_case(example(rules=[rule]))).text
    assert ("(state 20 cm)" in page, "mobile device" in page) == (has_floor, has_floor)


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ("A\u2028B\u2029C\x85D", "A B C D"),
        ("\ufeffA\u200bB\u200e\u202c", "AB"),
        ("\u0645\u06cc\u200c\u0634\u200f", "\u0645\u06cc\u200c\u0634\u200f"),
        ("\u0915\u094d\u200d", "\u0915\u094d\u200d"),
    ],
)
def test_invisible_characters_go_unless_a_script_needs_them(typed, kept):
    assert normalised(typed) == kept


def test_a_product_s_pasted_text_is_normalised(product, engineer):
    typed = typed_case(example()) | {"name": "Big\u2028Box", "description": "One\u2028Two"}
    radio = typed["table"]["radios"][0]
    radio["name"], radio["rows"][0]["band"] = "Wi\u200b-Fi", "5\u2029GHz"
    new = saved(engineer, product, typed)
    assert (new.product.name, new.product.description) == ("Big Box", "One\nTwo")
    assert (new.radios[0].name, new.radios[0].configurations[0].band) == ("Wi-Fi", "5 GHz")


def test_a_stored_module_s_invisible_character_does_not_break_its_link(engineer):
    module = Module(model="M", configurations=[row(band="A\u200bB", power_dbm=0, gain_dbi=0)])
    radio = library.fit(save_module(module, None).revision, "M")
    content = parse_case(case(row(eirp_mw=1)).as_dict() | {"radios": [radio.as_dict()]})
    product = save_product(content, None).revision.product
    assert saved(engineer, product, typed_case(content) | {"model": "2"}).product.model == "2"


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("form", "field"),
    [(LabForm, "name"), (NewPersonForm, "last_name"), (ReviewForm, "report_number")],
)
def test_the_other_forms_normalise_too(form, field):
    bound = form({field: "A\u2028B\u200b"})
    bound.is_valid()
    assert bound.cleaned_data[field] == "A B"


@pytest.mark.django_db
def test_a_password_stays_as_it_was_typed():
    secret = "a long\u200b secret"
    form = NewPersonForm(
        {"username": "u", "role": "viewer", "password1": secret, "password2": secret}
    )
    assert form.save().check_password(secret)
