import io

import docx
from django.core.files.uploadedfile import SimpleUploadedFile

from calculations.models import Product, RadioModule
from calculations.views.column_menu import all_choices
from tests.editing import post, typed_case
from tests.sheets.drawing import STRONG, WEAK, picture_of, png
from tests.sheets.writing import Page, as_docx

SHEET = "Mode\tFrequency (MHz)\tPower (dBm)\tGain (dBi)\n802.11b\t2412\t33\t0\n802.11g\t2412\t33\t0"


def confirm(client, url, sheet=SHEET, choices=None, **values):
    preview = client.post(url, {"pasted": sheet} | (choices or {})).context
    carried = {
        "carried": preview["sheet"].carry,
        "seen": preview["seen"],
        "confirm": "",
        "distance_cm": "20",
        "name": "New",
    }
    return client.post(url, carried | values)


def test_nothing_is_saved_before_the_confirmation_and_rows_are_grouped_by_default(engineer):
    preview = engineer.post(
        "/products/import/", {"file": SimpleUploadedFile("s.txt", SHEET.encode())}
    )
    assert "frequency 2412 MHz, power 33.00 dBm, gain 0.00 dBi → EIRP 33.00 dBm" in preview.text
    assert preview.context["form"]["grouping"].value() == "named"
    assert not Product.objects.exists()
    confirm(engineer, "/products/import/", grouping="separate")
    confirm(engineer, "/products/import/", grouping="named")
    assert [each.verdict for each in Product.objects.order_by("pk")] == ["fail", "pass"]


def test_a_corrected_column_must_be_seen_before_it_is_saved(engineer):
    in_mw = {"column-0-2": "power:mW"}
    assert "Not saved yet" in confirm(engineer, "/products/import/", grouping="named", **in_mw).text
    confirm(engineer, "/products/import/", choices=in_mw, grouping="named", **in_mw)
    assert Product.objects.get().latest.case.radios[0].configurations[0].power_mw == 33


def test_one_bad_row_saves_none(engineer):
    assert (
        "D4"
        in confirm(engineer, "/products/import/", SHEET + "\nn\t2412\t1\tx", grouping="named").text
    )
    assert not Product.objects.exists()


def test_imported_radios_join_a_product_s_groups(engineer, product):
    confirm(
        engineer, f"{product.get_absolute_url()}import/", existing="keep", grouping="named", base=1
    )
    assert [member.radio for member in Product.objects.get().latest.case.groups[0].members] == [
        "DWM-W052",
        "WLAN/BT",
        "Wi-Fi",
    ]


def test_into_a_module(engineer):
    confirm(engineer, "/modules/import/")
    confirm(
        engineer, f"{RadioModule.objects.get().get_absolute_url()}import/", existing="keep", base=1
    )
    assert len(RadioModule.objects.get().latest.content.configurations) == 4


def test_the_preview_shows_the_verdict_of_each_grouping(engineer):
    outcomes = engineer.post("/products/import/", {"pasted": SHEET}).context["outcomes"]
    # 33 dBm at 20 cm is 0.397 mW/cm².
    assert [(each.grouping, each.radios, each.verdicts[0]) for each in outcomes] == [
        ("separate", 2, ("United States", "pass", "0.794")),
        ("named", 1, ("United States", "pass", "0.397")),
        ("one", 1, ("United States", "pass", "0.397")),
    ]


def test_a_question_holds_the_import_and_its_answer_stays_with_the_product(engineer, as_role):
    sheet, answer = "Frequency (MHz)\tPower (dBm)\n2412\t20", {"typed-gain": "3"}
    assert "No antenna gain is given" in confirm(engineer, "/products/import/", sheet).text
    assert not Product.objects.exists()
    confirm(engineer, "/products/import/", sheet, choices=answer, **answer)
    product = Product.objects.get()
    recorded = "No antenna gain is given. What is it? Answer: 3"
    assert any(recorded in each["message"] for each in product.latest.result["warnings"])
    post(
        engineer,
        product.get_absolute_url(),
        typed_case(product.latest.case),
        name="Renamed",
        base=1,
    )
    assert Product.objects.get().revision_number == 2
    assert recorded in as_role("reviewer").get(f"{product.get_absolute_url()}review/").text


def test_our_own_workbook_brings_its_whole_product(engineer, product):
    content = engineer.get(f"{product.get_absolute_url()}report.xlsx").content
    preview = engineer.post(
        "/products/import/", {"file": SimpleUploadedFile("p.xlsx", content)}
    ).context
    values = {"carried": preview["sheet"].carry, "seen": preview["seen"], "confirm": ""}
    engineer.post("/products/import/", values)
    back = Product.objects.exclude(pk=product.pk).get().latest.case
    assert back.model_copy(update={"import_notes": []}) == product.latest.case


COVER = "Product name: Pond Sensor\nModel: PS-2\nApplicant: Heron Ltd.\nFCC ID: 2ZZZZ-PS2\nReport No.: LAB-7\n\n"


def as_proposed(client, url, sheet, **changes):
    shown = client.post(url, {"pasted": sheet}).context["form"]
    values = {field.name: field.value() or "" for field in shown}
    return confirm(client, url, sheet, **values | changes)


def test_the_cover_is_proposed_and_can_be_corrected(engineer):
    as_proposed(engineer, "/products/import/", COVER + SHEET, model="PS-3")
    case = Product.objects.get().latest.case
    about = case.product
    assert (about.name, about.model, about.fcc_id) == ("Pond Sensor", "PS-3", "2ZZZZ-PS2")
    assert (about.report_number, case.report.applicant) == ("LAB-7", "Heron Ltd.")


def test_a_module_is_named_by_its_model(engineer):
    as_proposed(engineer, "/modules/import/", COVER + SHEET)
    module = RadioModule.objects.get().latest.content
    assert (module.model, module.fcc_id) == ("PS-2", "2ZZZZ-PS2")


def test_the_proposed_grouping_does_not_pass_two_bands_unasked(engineer):
    # 33 dBm at 20 cm is 3.97 W/m²: 0.74 and 0.44 of Canada's limits.
    sheet = "Mode\tFrequency (MHz)\tEIRP (dBm)\n802.11b\t2412\t33\n802.11a\t5180\t33"
    as_proposed(engineer, "/products/import/", sheet, name="Router")
    latest = Product.objects.get().latest
    assert [radio.name for radio in latest.case.radios] == ["Wi-Fi"]
    assert [each["code"] for each in latest.result["questions"]] == ["not-together"]


def test_a_column_s_menu_offers_a_few_likely_meanings(engineer):
    [table] = engineer.post("/products/import/", {"pasted": SHEET}).context["tables"]
    mode, _, power, gain = ([value for value, _ in each["choices"]] for each in table["headings"])
    assert mode[:2] == ["band:", "radio:"]
    assert {"eirp:dBm", "max_tune_up:dBm", ":"} <= set(power)
    assert "gain:dBd" in gain
    assert max(map(len, (mode, power, gain))) <= 8


def test_every_meaning_in_the_long_menu_is_accepted(engineer):
    for _, choices in all_choices():
        for value, _ in (choices[0], choices[-1]):
            page = engineer.post("/products/import/", {"pasted": SHEET, "column-0-2": value})
            chosen = page.context["tables"][0]["headings"][2]
            assert chosen["chosen"] == chosen["choices"][0][0] == value


def test_a_report_s_contradiction_is_shown_and_stays_with_the_product(engineer):
    sheet = (
        "Operation frequency: LoRa 902-928 MHz\n\n"
        "Mode\tFrequency (MHz)\tEIRP (dBm)\n802.11b\t2412\t20"
    )
    said = "The document declares LoRa"
    assert said in engineer.post("/products/import/", {"pasted": sheet}).text
    as_proposed(engineer, "/products/import/", sheet, name="Hub")
    product = Product.objects.get()
    assert any(said in note for note in product.latest.case.import_notes)
    assert "The file contradicts itself</span>" in engineer.get(product.get_absolute_url()).text


def test_a_verdict_says_that_it_lacks_an_unread_picture(engineer):
    document = docx.Document(io.BytesIO(as_docx(Page([WEAK]))))
    document.add_picture(png(picture_of(STRONG)), width=docx.shared.Cm(15))
    document.save(content := io.BytesIO())
    file = SimpleUploadedFile("r.docx", content.getvalue())
    said = "without the parts of the file that were not read"
    assert said in engineer.post("/products/import/", {"file": file}).text
    assert said not in engineer.post("/products/import/", {"pasted": SHEET}).text
