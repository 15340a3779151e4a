"""The ways to start a product: from a kind, from a file of any kind, and from the examples."""

import json
import re

import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile

from calculations.engine import evaluate
from calculations.engine.bands import PRESETS
from calculations.forms.editor.product_editor import ProductEditor
from calculations.forms.editor.rows import read_row
from calculations.forms.editor.starters import KINDS, started
from calculations.history.review import set_archived
from calculations.models import Lab, Product
from tests.cases import example

FROM_FILE = "/products/from-file/"
CASE = json.dumps(example().as_dict())
SHEET = b"Mode,Frequency (MHz),Power (dBm),Gain (dBi)\n802.11b,2412,20,3\n"


def rows_of(editor):
    return [row for radio in editor.draft.radios for row in radio.rows]


def upload(client, name, content):
    return client.post(FROM_FILE, {"file": SimpleUploadedFile(name, content)}, follow=True)


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_is_offered_and_invents_no_power_or_gain(kind, engineer):
    assert f"/products/new/?kind={kind}" in engineer.get("/products/").text
    assert engineer.get(f"/products/new/?kind={kind}").status_code == 200
    for row in rows_of(started(kind, Lab())):
        assert row["band"]
        assert row.keys() <= {"band", "mode", "frequency", "push_to_talk"}


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_needs_only_what_the_product_s_documents_say(kind):
    editor, presets = started(kind, Lab()), {band.name: band.range_mhz for band in PRESETS}
    for row in rows_of(editor):
        row.update({"power": "-10", "gain": "0"})
        if kind == "push-to-talk":
            row["frequency"] = "450–470"
        else:
            assert read_row(row).configuration.range_mhz == presets[row["band"]]
    typed = {field.name: field.value() for form in editor.fields for field in form}
    typed |= {"name": "New"}
    editor = ProductEditor([form(typed) for form in editor.FORMS], editor.draft)
    case = editor.case()
    assert editor.faults == []
    assert (case.distance_cm, case.body_part) == KINDS[kind][2:]
    assert "band-mismatch" not in json.dumps(evaluate(case).as_dict())
    assert "power" not in rows_of(started(kind, Lab()))[0]


def test_an_unknown_kind_starts_blank():
    assert started("toaster", Lab()).draft == ProductEditor.blank(Lab()).draft


@pytest.mark.parametrize(
    ("name", "encoding"), [("a.json", "utf-8"), ("a.txt", "utf-8-sig"), ("a", "utf-16")]
)
def test_a_case_file_becomes_a_product_whatever_its_name(name, encoding, engineer):
    response = upload(engineer, name, f"\n{CASE}".encode(encoding))
    product = Product.objects.get()
    assert response.redirect_chain == [(product.get_absolute_url(), 302)]
    assert product.latest.case == example()


def test_a_sheet_gets_its_preview_and_is_imported_from_there(engineer):
    page = upload(engineer, "Sensor.csv", SHEET).text
    assert not Product.objects.exists()
    hidden = dict(re.findall(r'name="(carried|seen|file_name)" value="([^"]*)"', page))
    engineer.post(FROM_FILE, hidden | {"confirm": ""})
    assert Product.objects.get().name == "Sensor"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.json", CASE[:50].encode(), "not valid JSON"),
        ("a.json", b"name = 1", "not valid JSON"),
        ("a.json", b'{"format": 1}', "radios"),
        ("a.json", b"", "empty"),
        ("a.rtf", b"{\\rtf1 text}", "This is no XLSX"),
    ],
)
def test_a_file_that_cannot_be_read_is_explained_on_the_same_page(name, content, message, engineer):
    page = upload(engineer, name, content).text
    assert message in page
    assert "<h1>New product from a file</h1>" in page
    assert not Product.objects.exists()


def test_a_second_click_loads_no_example_again(engineer):
    assert "Load the examples" in engineer.get("/products/").text
    first = engineer.post("/products/example/").url
    for _ in range(2):
        assert engineer.post("/products/examples/").url == "/products/"
        assert Product.objects.count() == len(list(settings.EXAMPLES_DIR.glob("*.json")))
    assert engineer.post("/products/example/").url == first


def test_neither_a_namesake_nor_an_archived_copy_stands_for_an_example(engineer, product, people):
    engineer.post("/products/example/")
    set_archived(Product.objects.exclude(pk=product.pk).get(), people["engineer"], archived=True)
    engineer.post("/products/example/")
    assert Product.objects.count() == 3


def test_a_viewer_is_offered_no_way_to_start(as_role):
    page = as_role("viewer").get("/products/").text
    assert "No products yet" in page
    assert "New product" not in page


@pytest.mark.parametrize(("count", "named"), [(1, ""), (2, ", as 2 radios: R0, R1"), (7, "")])
def test_the_preview_names_the_radios_only_if_there_are_a_few(count, named, engineer):
    rows = "".join(f"R{number},2412,10,3\n" for number in range(count))
    sheet = f"Radio,Frequency (MHz),Power (dBm),Gain (dBi)\n{rows}".encode()
    assert f"read{named}. Check" in " ".join(upload(engineer, "a.csv", sheet).text.split())
