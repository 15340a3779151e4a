"""An engineer runs the lab's jobs from the list."""

import io
import json

import openpyxl
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.cases import AT_LIMIT_MW, ROOT, data, row

ADDRESS = "1 Example Road\nExample Town"


@pytest.fixture(scope="module", autouse=True)
def _products(site, tmp_path_factory):
    path = tmp_path_factory.mktemp("cases") / "link.json"
    link = data(
        row(eirp_mw=2 * AT_LIMIT_MW, duty_percent=10),
        product={"name": "Link", "manufacturer": "Example Links"},
        report={"applicant_address": ADDRESS},
    )
    path.write_text(json.dumps(link))
    for each in (ROOT / "examples/gateway.json", ROOT / "examples/beacon.json", path):
        site.run("load", each)


def test_a_job_is_assigned_found_and_exported(user):
    page, names = user.page, user.page.locator("td.column-name > a")
    user.click("Product")
    expect(names).to_have_text(["Fernhollow field gateway", "Link", "Wrenfield asset beacon"])
    page.get_by_role("link", name="Assign").nth(1).click()
    page.get_by_label("Engineer in charge").select_option(label="engineer")
    page.get_by_label("Due date").fill("2020-03-31")
    user.click("Save")
    page.wait_for_url("**/products/?sort=name")
    user.sees("Overdue", within="tbody")

    page.get_by_label("Mine").check()
    page.wait_for_url("**/products/?sort=name&mine=on")
    expect(names).to_have_text(["Link"])
    sheet = openpyxl.load_workbook(io.BytesIO(user.download("Export to Excel"))).active
    assert [cell.value for cell in sheet["A"]] == ["Product", "Link"]

    user.click("Clear filters")
    page.wait_for_url("**/products/")
    expect(page.get_by_label("Frequency (MHz)")).to_be_hidden()
    user.click("More filters")
    page.get_by_label("Frequency (MHz)").fill("915")
    user.press("Enter")
    expect(names).to_have_text(["Fernhollow field gateway"])
    expect(page.get_by_label("Frequency (MHz)")).to_be_visible()


def test_the_pages_are_accessible_and_fit_a_phone(user):
    for path in ("/products/?sort=due", "/products/?band=LTE", "/products/1/job/"):
        user.page.set_viewport_size({"width": 1366, "height": 768})
        user.page.goto(path)
        assert Axe().run(user.page).response["violations"] == []
        user.page.set_viewport_size({"width": 390, "height": 800})
        assert user.page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_known_name_fills_an_empty_address_only(user):
    page = user.page
    page.goto("/products/new/")
    page.evaluate("document.querySelectorAll('#editor details').forEach(each => each.open = true)")
    maker, applicant, address = (
        page.locator(f"#editor [name={name}]")
        for name in ("manufacturer", "applicant", "applicant_address")
    )
    maker.press_sequentially("example l")
    expect(maker).to_have_attribute("list", "known-applicants")
    expect(page.locator("#known-applicants option")).to_have_count(1)
    expect(address).to_have_value("")
    maker.fill("Example Links")
    maker.blur()
    expect(address).to_have_value(ADDRESS)

    address.fill("Typed by hand")
    applicant.fill("Example Links")
    applicant.blur()
    expect(address).to_have_value("Typed by hand")

    address.fill("")
    applicant.fill("Another company")
    maker.fill("example links")
    maker.blur()
    expect(address).to_have_value("")  # The manufacturer's address is not the applicant's.
