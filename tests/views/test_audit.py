import io
import re

import pypdf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf.actions import JavaScript

from calculations.models import Product
from tests.files import HOSTILE, pdf_text
from tests.sheets.writing import Page, as_pdf

HEADINGS = ["Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Power Density (mW/cm2)"]
ROWS = [["2412", "30", "10", "0.19894"], ["2412", "20", "0", "0.01989"]]  # the first lacks its gain
SHEET = "\n".join(map(",".join, [HEADINGS, *ROWS]))


def upload(name, content):
    return SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())


def test_a_sheet_s_cells_are_ticked_and_ringed(as_role):
    page = as_role("viewer").post("/audit/", {"pasted": SHEET})
    assert "1 of 2 printed results disagrees. A verdict changes." in page.text
    assert "The antenna gain was left out." in page.text
    assert [page.text.count(f'class="mark is-{kind}"') for kind in ("wrong", "right")] == [1, 1]
    assert "no-store" in page["Cache-Control"]
    assert "Make it a product" not in page.text


def test_a_mistake_without_a_cause_or_an_effect_says_so(engineer):
    page = engineer.post("/audit/", {"pasted": ",".join(HEADINGS) + "\n2412,20,0,0.01723"})
    assert "Cause not identified. Does not affect pass/fail." in page.text


def test_the_user_corrects_what_was_taken(engineer):
    page = engineer.post("/audit/", {"pasted": SHEET, "distance_cm": "40", "rule": "eu-62311"})
    assert page.context["taken"][0] == ("Rules", "EN IEC 62311 (your choice)")
    assert "2 of 2" in page.context["headline"]


def with_script(content):
    writer = pypdf.PdfWriter(io.BytesIO(content))
    writer.add_open_action(JavaScript("app.alert('hello')"))
    writer.add_uri(0, "https://example.invalid/", [0, 0, 99, 99])
    writer.write(output := io.BytesIO())
    return output.getvalue()


@pytest.mark.pdf
def test_a_pdf_is_marked_on_its_pages_and_its_scripts_stay_behind(engineer):
    content = with_script(as_pdf(Page(["RSS-102 Issue 6", [HEADINGS, *ROWS]])))
    page = engineer.post("/audit/", {"file": upload("r.pdf", content)})
    [(picture, shapes)] = page.context["pages"]
    assert (picture.page, [each["item"].kind for each in shapes]) == (1, ["right", "wrong"])
    again = {"carried": page.context["sheet"].carry, "file_name": HOSTILE}
    marked = engineer.post("/audit/", again | {"download": "marked"}).content
    assert "0.19894" in pdf_text(marked)
    assert "The antenna gain was left out." in pdf_text(marked)
    reader = pypdf.PdfReader(io.BytesIO(marked))
    assert "/Annots" not in reader.pages[0]
    assert not {"/OpenAction", "/Names"} & set(reader.root_object)


@pytest.mark.pdf
@pytest.mark.parametrize(
    ("kind", "words"), [("marked", "0.19894 ✗ (1)"), ("findings", "EIRP = 30 dBm + 10 dBi")]
)
def test_a_sheet_s_downloads(engineer, kind, words):
    assert words in pdf_text(engineer.post("/audit/", {"pasted": SHEET, "download": kind}).content)


def test_one_unreadable_file_does_not_stop_the_rest(engineer):
    files = [
        upload("bad.pdf", b"%PDF-1.7"),
        upload("none.csv", "Freq (MHz),EIRP (dBm)\n900,50"),
        upload("r.csv", SHEET),
    ]
    bad, none, good = engineer.post("/audit/", {"file": files}).context["files"]
    assert "not a readable PDF" in bad["error"]
    assert none["error"].startswith("Nothing was checked")
    assert (good["audit"].checked, good["changes"]) == (2, True)


def test_making_it_a_product_shows_the_preview_first(engineer):
    values = {"pasted": SHEET, "from_audit": "", "audited_rules": "eu-62311", "distance_cm": ""}
    preview = engineer.post("/products/import/", values).context
    assert not Product.objects.exists()
    shown = {field.name: field.value() or "" for field in preview["form"]}
    assert shown["grouping"] == "named"
    confirmed = {"pasted": SHEET, "seen": preview["seen"], "confirm": "", "name": "Theirs"}
    engineer.post("/products/import/", shown | confirmed)
    product = Product.objects.get()
    assert (product.verdict, product.latest.case.rules) == ("fail", ["eu-62311"])


def test_the_api_takes_a_file(engineer):
    found = engineer.post("/api/v1/audit?rules=fcc-1.1310", {"file": upload("r.csv", SHEET)}).json()
    assert ([each["cause"] for each in found["findings"]], found["checked"]) == (
        ["gain-omitted"],
        2,
    )
    for url, content in (
        ("/api/v1/audit?rules=x", SHEET),
        ("/api/v1/audit", "Freq (MHz),EIRP (dBm)\n900,50"),
    ):
        assert engineer.post(url, {"file": upload("r.csv", content)}).status_code == 422


def test_a_folder_s_lock_files_and_hidden_files_are_passed_over(engineer):
    folder = [upload(name, SHEET) for name in ("~$r.xlsx", "._r.csv", "r.csv", "photo.png")]
    files = engineer.post("/audit/", {"folder": folder}).context["files"]
    assert [each["name"] for each in files] == ["r.csv"]


def test_pasted_sentences_are_marked_on_their_numbers(engineer):
    text = "<b>At</b> 2412 MHz: 20 dBm (100 mW), gain 0 dBi, distance 20 cm.\nS = 0.0456 mW/cm2"
    page = engineer.post("/audit/", {"pasted": text}).text
    assert "&lt;b&gt;At&lt;/b&gt;" in page
    assert re.search(r'class="mark is-right"[^>]*>100</button>', page)
    assert re.search(r'class="mark is-wrong"[^>]*>0.0456 <sup>1</sup></button>', page)
