"""A gateway for two markets, with a 2×2 radio and three antennas, as one product."""

from itertools import pairwise

import pytest
from playwright.sync_api import expect

from tests.cases import example_data
from tests.files import pdf_text


@pytest.mark.pdf
def test_a_us_and_eu_gateway_is_entered_as_one_product(user):
    page = user.page
    page.goto("/products/new/")
    page.get_by_label("Product name").fill("Gateway")
    page.get_by_label("Separation (cm)").fill("25")
    page.get_by_role("checkbox", name="Canada").uncheck()
    page.get_by_role("checkbox", name="Europe").check()
    page.get_by_label("Radio name").fill("Wi-Fi")
    antennas = (
        "Dipole\t2.4 GHz: 3.5; 5150-5850: 3\t0.5\tOmnidirectional",
        "Patch\t2400-2500: 2; 5150-5850: 4.5\t\tDirectional",
        "Flex\t2400-2500: 1.5; 5150-5850: 2.5\t\tInternal",
    )
    for index, typed in enumerate(antennas):
        user.choose("Add antenna")
        expect(page.get_by_label("Antenna name").nth(index)).to_be_focused()
        user.type(typed)
    user.type("\n2.4 GHz\tHT20\t\t20 ×2\n2.4 GHz\tHT20\t2412-2472\t10.5 x2\n")
    user.type("U-NII-1\tVHT40\t\t12; 11.5")
    user.sees("Patch: 7.51 dBi", "#grid")
    expect(page.get_by_role("switch", name="Correlated").first).to_be_checked()
    user.click("Add a radio")
    expect(page.get_by_label("Radio name").nth(1)).to_be_focused()
    user.type("LoRa\nISM 915 MHz\t\t\t27\t\t2\nSRD 868 MHz\t\t\t14\t\t2")
    for market in ("Europe", "United States"):
        hint = page.locator("#remarks li", has_text=f"not normally used in {market}")
        with page.expect_response("**/editor/results/"):
            hint.get_by_role("button", name="Apply").click()
    expect(page.get_by_label("Used in Europe").nth(3)).not_to_be_checked()
    page.get_by_label("Used in Europe").nth(0).uncheck()
    page.get_by_label("Used in United States").nth(1).uncheck()
    expect(page.locator("#grid .verdict-excluded")).to_have_count(4)
    user.save(1)
    assert user.saved_case()["radios"] == example_data("us-eu-gateway")["radios"]
    text = pdf_text(user.download("Exhibit for United States"))
    assert ("902" in text, "863" in text, "complies with" in text) == (True, False, True)
    page.get_by_role("switch", name="Correlated").first.click()
    user.sees("Dipole: 3.5 dBi", "#grid")


def test_band_names_fill_in_their_frequencies(user):
    user.page.goto("/products/new/")
    spans = {
        "B12": "699–716",
        "LTE B5": "824–849",
        "Band 71": "663–698",
        "n77": "3300–4200",
        "U-NII-1": "5180–5240",
        "WLAN band 3": "",
    }
    for name, span in spans.items():
        user.cell(0, "frequency").fill("")
        user.cell(0, "band").fill(name)
        user.type("\t")
        expect(user.cell(0, "frequency")).to_have_value(span)


def test_a_mimo_row_is_explained_in_one_line_that_covers_no_other(user):
    user.open_example("us-eu-gateway")
    row = user.page.locator("#grid .config").first
    expect(row).to_contain_text("Dipole: 6.51 dBi array")
    assert row.bounding_box()["height"] < 45
    user.cell(0, "frequency").fill("2.45 GHz")
    user.cell(0, "tolerance").fill("=1+0.5")
    notes = row.locator("small:not(:empty)")
    expect(notes).to_have_count(4)
    for left, right in pairwise(note.bounding_box() for note in notes.all()):
        assert left["x"] + left["width"] <= right["x"]


def test_each_market_has_its_density_and_its_ratio(user):
    user.open_example()
    user.field("Europe EN").check()
    expect(user.page.locator("#grid thead .result")).to_have_text(
        [
            *("EIRP (dBm)", "FCC density (mW/cm²)", "FCC ratio"),
            *("ISED density (W/m²)", "ISED ratio", "EU density (W/m²)", "EU ratio"),
        ]
    )


def test_a_row_that_was_not_begun_is_marked_only_by_a_refused_save(user):
    user.expected_statuses = ("422",)
    user.page.goto("/products/new/")
    user.field("Product name").fill("Sensor")
    user.sees("needs at least one row", "#live")
    expect(user.page.locator("#editor [aria-invalid]")).to_have_count(0)
    user.press("Control+s")
    expect(user.cell(0, "band")).to_have_attribute("aria-invalid", "true")


def test_saving_by_key_keeps_the_place(user):
    user.open_example("us-eu-gateway")
    user.cell(3, "power").fill("26")
    user.press("Control+s")
    user.sees("Saved as revision 2.")
    expect(user.cell(3, "power")).to_be_focused()
    user.page.get_by_text("Report options", exact=True).click()
    user.page.get_by_label("Other models that the report covers").press("Control+End")
    user.type("\nMB-23: A grey case.")
    user.press("Control+s")
    user.sees("Saved as revision 3.")
    models = user.page.get_by_label("Other models that the report covers")
    expect(models).to_be_focused()
    expect(models).to_be_in_viewport()
    assert user.saved_case()["product"]["other_models"][1]["name"] == "MB-23"
