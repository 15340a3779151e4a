"""A page shows what its product uses, and nothing that could be taken for a pass."""

import pytest
from playwright.sync_api import expect

from tests.files import pdf_text


def headings(user):
    texts = user.page.locator("#grid thead th:visible").all_inner_texts()
    return [" ".join(text.split()) for text in texts if text.strip()]


def test_a_simple_product_has_the_first_columns_and_nothing_else(user):
    page = user.page
    page.goto("/products/new/")
    user.type("Beacon\nBLE\nBluetooth\tLE\t\t20\t1\t9")
    user.sees("0.199 Pass", "#grid")  # 1000 mW over 5027 cm²
    expect(page.locator("#conditions")).to_have_attribute("open", "")
    assert headings(user)[:9] == [
        *("Band", "Mode", "Frequency (MHz)", "Power (dBm)", "Tolerance (dB)", "Gain (dBi)"),
        *("EIRP (dBm)", "FCC density (mW/cm²)", "FCC ratio"),
    ]
    user.save(1)
    for part in ("#groups", "#charts", "#details", "#advanced select"):
        expect(page.locator(part).first).to_be_hidden()
    user.click("Fill in")
    expect(page.locator('[name="fcc_id"]')).to_be_focused()
    for name in ("fcc_id", "ic_id", "applicant", "power_source", "separation_reason"):
        page.locator(f'[name="{name}"]').fill("Stated")
    expect(page.locator("#to-do")).to_be_hidden()


def test_a_paste_never_lands_in_a_hidden_column(user):
    user.open_example()
    user.cell(0, "gain").click()
    user.paste("3\t10")
    user.sees("Nothing was pasted")
    user.choose("Duty cycle", "Columns")
    user.cell(0, "gain").click()
    user.paste("3\t10")
    values = [user.cell(0, name).input_value() for name in ("gain", "loss", "duty")]
    assert values == ["3", "", "10"]
    user.click("Columns")
    expect(user.page.locator("#menu").get_by_label("Duty cycle")).to_be_disabled()


def test_a_tick_changes_one_row_in_one_market(user):
    user.open_example("us-eu-gateway")
    ticks = user.page.get_by_label("Used in United States")
    states = "boxes => boxes.map(box => box.checked)"
    assert ticks.evaluate_all(states) == [True, False, True, True, False]
    ticks.nth(2).uncheck()
    user.sees("3 rows left out", "#live")
    assert ticks.evaluate_all(states) == [True, False, False, True, False]
    user.press("Control+z")
    expect(ticks.nth(2)).to_be_checked()
    expect(user.page.locator("#unsaved")).to_be_hidden()


def test_a_coil_without_figures_is_offered_the_right_boxes(user):
    page = user.page
    page.goto("/products/new/")
    user.type("Reader\nNFC\nNFC\t\t\t23")
    user.sees("Not known yet", "#live")
    assert "199.5" not in page.locator("#live .market").first.inner_text()
    expect(page.get_by_text("Lower the power")).to_have_count(0)
    user.click("Enter a field strength, a coil power or measured fields")
    expect(page.get_by_label("power into the coil")).to_have_value("23 dBm")
    user.type("65\t3")
    user.click("Done")
    expect(user.cell(0, "power")).to_have_value("65 dBµV/m at 3 m")
    expect(page.locator("#live .verdict")).to_have_text(["Pass", "Pass"])


def test_radios_are_merged_and_an_emptied_one_goes(user):
    user.open_example("gateway")
    names = user.page.get_by_label("Radio name")
    user.cell(5, "gain").click()
    user.press("Alt+ArrowUp")
    expect(names).to_have_count(2)
    expect(user.cell(5, "gain")).to_be_focused()
    user.press("Control+z")
    expect(names).to_have_count(3)
    names.nth(2).click(button="right")
    user.click("Merge into LoRa", "menuitem")
    expect(names).to_have_count(2)
    user.save(2)
    rows = user.saved_case()["radios"][1]["configurations"]
    assert [row["band"] for row in rows] == ["ISM 915 MHz", "Bluetooth"]


def test_a_radio_s_own_separation_is_named_while_it_is_folded(user):
    user.open_example()
    user.choose("Details")
    user.page.get_by_label("Its own separation").first.fill("30")
    user.save(2)
    user.sees("at 30 cm", ".radio-head >> nth=0")


def test_select_all_fill_and_copy_with_results(user):
    user.open_example()
    copied = "navigator.clipboard.readText()"
    user.cell(1, "gain").click()
    user.press("Shift+ArrowDown")
    user.type("10")
    user.press("Control+Enter")
    expect(user.cell(2, "gain")).to_have_value("10")
    user.sees("0.199 Pass", "#grid")  # 20 dBm and 10 dBi at 20 cm
    user.press("Control+a", "Control+c")
    assert [len(line.split("\t")) for line in user.page.evaluate(copied).splitlines()] == [6] * 3
    user.press("Control+a", "Control+c")
    assert "\t10\t30.00\t0.199\t0.199 Pass" in user.page.evaluate(copied)
    user.choose("with results", "Row menu")
    assert user.page.evaluate(copied).startswith("Band\tMode\t")


@pytest.mark.pdf
def test_a_download_offers_to_save_first(user):
    user.open_example()
    user.cell(1, "gain").fill("7.77")
    user.click("Download")
    user.click("Section 11")
    assert "7.77" in pdf_text(user.download("Save and download"))
    user.sees("Revision 2")


@pytest.mark.parametrize("words", ["another separation", "lacks this one's antennas"])
def test_a_move_never_takes_a_row_s_separation_or_antenna_away(user, words):
    page = user.page
    user.open_example("gateway")
    if "separation" in words:
        user.choose("Details", index=1)
        page.get_by_label("Its own separation").nth(1).fill("100")
    else:
        user.choose("antenna", index=2)
        page.locator('[data-antenna="name"]').fill("Yagi")
    user.cell(5, "gain").click()
    user.press("Alt+ArrowUp")
    user.sees(words, "#toasts")
    expect(page.get_by_label("Radio name")).to_have_count(3)


def test_a_kind_of_product_is_not_replaced_by_earlier_work(user):
    user.page.goto("/products/new/")
    user.type("Earlier\nBLE\nBluetooth\tLE\t\t20\t1\t9")
    user.sees("0.199 Pass", "#grid")
    user.page.goto("/products/new/?kind=gateway")
    user.sees("You have unsaved work on “Earlier”")
    expect(user.page.get_by_label("Product name")).not_to_have_value("Earlier")
