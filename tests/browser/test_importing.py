import pytest

from tests.sheets.writing import Page, as_pdf

REPORT = Page([
    "Exposure at 20 cm",
    [["Mode", "Power (dBm)", "Power Density (mW/cm2)"], ["802.11b", "30", "0.397"], ["802.11g", "30", "0.397"], ["802.11a", "30", "0.397"], ["LoRa", "14", "0.010"]],
])  # fmt: skip


@pytest.mark.pdf
def test_a_pdf_s_questions_are_answered_beside_its_cells(user, tmp_path):
    (tmp_path / "report.pdf").write_bytes(as_pdf(REPORT))
    user.page.goto("/products/import/")
    user.page.get_by_label("A file").set_input_files(tmp_path / "report.pdf")
    user.click("Preview")
    user.sees("2 questions, beside the cells below")
    for label, text, left in (
        ("highest gain", "3", "1 question,"),
        ("frequency or range", "915", "Import 4 rows"),
    ):
        user.page.get_by_label(label).fill(text)
        user.page.keyboard.press("Tab")
        user.sees(left)
    # Three rows of 0.397, and 0.010 / 0.61 for LoRa.
    user.sees("United States Fail 1.207", ".outcome >> nth=0")
    user.sees("United States Pass 0.413", ".outcome >> nth=1")
    user.click("Import 4 rows")
    user.sees("Imported as revision 1.")
    case = user.saved_case()
    assert [radio["name"] for radio in case["radios"]] == ["Wi-Fi", "LoRa"]
    assert case["import_notes"][0] == "Imported from “report.pdf”."


@pytest.mark.pdf
def test_a_dropped_report_shows_its_mistake_and_becomes_a_product(user, tmp_path):
    table = [
        ["Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "S (mW/cm2)"],
        ["2412", "30", "10", "0.199"],
        ["2412", "20", "0", "0.0199"],
    ]
    cover = ["Product name: Pond Sensor", "FCC ID: 2ZZZZ-PS2"]
    (tmp_path / "theirs.pdf").write_bytes(as_pdf(Page([*cover, table])))
    user.page.goto("/audit/")
    user.page.get_by_label("A file").set_input_files(tmp_path / "theirs.pdf")
    user.sees("The antenna gain was left out. The verdict changes", "#chosen")
    user.page.locator(".mark.is-right").click()
    user.sees("EIRP = 20 dBm + 0 dBi = 100 mW", "#chosen")
    assert user.download("Download the marked PDF").startswith(b"%PDF")
    user.click("Make it a product")
    user.sees("Nothing is saved yet")
    assert user.page.get_by_label("Rows of one technology").is_checked()
    assert user.page.locator("#id_name").input_value() == "Pond Sensor"
    user.click("Import 2 rows")
    user.sees("Imported as revision 1.")
    assert user.saved_case()["product"]["fcc_id"] == "2ZZZZ-PS2"


def test_a_column_takes_a_meaning_from_the_long_menu(user):
    user.page.goto("/products/import/")
    user.page.locator("textarea").fill("Frequency (MHz)\tPower (dBm)\tGain (dBi)\n2412\t20\t3")
    user.click("Preview")
    menu = user.page.get_by_label("What column B holds")
    assert menu.locator("option").count() <= 10
    menu.select_option("more")
    menu.select_option("power:dBW")
    user.sees("EIRP 53.00 dBm")
