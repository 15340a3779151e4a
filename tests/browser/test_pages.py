"""The pages around the workbench: the first start, the menus, and their width on a phone."""

import pytest
from playwright.sync_api import expect

from tests.cases import ROOT
from tests.sheets.writing import Page, as_pdf

PHONE = {"width": 390, "height": 844}
REPORT = Page([
    "RF exposure evaluation to 47 CFR 1.1310, at a distance of 20 cm",
    [
        ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Density (mW/cm²)", "Limit (mW/cm²)", "Conclusion"],
        ["802.11b", "2412", "22.0", "3.0", "0.0629", "1.0", "Pass"],
        ["802.11g", "2437", "19.5", "3.0", "0.0354", "1.0", "Pass"],
        ["802.11n", "2462", "18.0", "3.0", "0.0250", "1.0", "Pass"],
        ["802.11a", "5180", "20.0", "5.0", "0.0629", "1.0", "Pass"],
        ["802.11ac", "5775", "24.0", "5.0", "0.0500", "1.0", "Pass"],
        ["802.11ax", "5795", "22.5", "5.0", "0.1119", "1.0", "Pass"],
    ],
])  # fmt: skip
FILL = """
from calculations.engine import parse_case
from calculations.engine.case import Module
from calculations.history import review
from calculations.history.saving import save_module, save_product
from calculations.models import Product, User
engineer = User.objects.get(username="engineer")
product = Product.objects.get(pk=1)
data = product.latest.case.as_dict()
data["radios"][1]["configurations"][0]["gain_dbi"] = 9
revision = save_product(parse_case(data), engineer, "External antenna", product=product).revision
review.submit(product, 2, engineer, "Ready for the filing")
rows = revision.case.radios[1].configurations
save_module(Module(maker="Example Radio", model="WB-7", fcc_id="EXAMPLE-WB7", configurations=rows), engineer)
"""
PATHS = [
    "/waiting/", "/modules/", "/modules/1/history/", "/modules/1/updates/", "/rules/?frequency=2412",
    "/audit/", "/products/import/", "/products/from-file/", "/products/upload/", "/check/",
    "/people/", "/people/new/", "/lab/", "/lab/template/", "/lab/rule-checks/", "/accounts/tokens/",
    "/accounts/password/", "/manual/walk-through", "/manual/case-format", "/manual/running",
    "/products/1/history/", "/products/1/history/compare/", "/products/1/history/1/",
    "/products/1/preview/", "/products/1/review/", "/products/2/history/1/", "/products/2/preview/",
    "/products/2/review/",
]  # fmt: skip


@pytest.fixture(scope="module")
def filled(site):
    """Two products, of which the first has a second revision in review, and a module."""
    for name in ("two-modules", "us-eu-gateway"):
        site.run("load", ROOT / "examples" / f"{name}.json")
    site.python(FILL)
    return site


def width(page):
    return page.evaluate("document.documentElement.scrollWidth")


def test_each_page_fits_a_phone(visit, filled):
    page = visit(filled, "administrator").page
    page.set_viewport_size(PHONE)
    widths = {}
    for path in PATHS:
        assert page.goto(path).ok, path
        widths[path] = width(page)
    assert {path: px for path, px in widths.items() if px > PHONE["width"]} == {}


@pytest.mark.pdf
@pytest.mark.parametrize("path", ["/audit/", "/products/from-file/"])
def test_a_file_that_was_read_fits_a_phone(user, tmp_path, path):
    report = tmp_path / "RF_exposure_evaluation_of_the_access_point_2026_final.pdf"
    report.write_bytes(as_pdf(REPORT))
    user.page.set_viewport_size(PHONE)
    user.page.goto(path)
    user.page.locator("[name=file]").set_input_files(report)
    if path != "/audit/":
        user.click("Read the file")
    user.sees(report.name, "h1")
    assert width(user.page) <= PHONE["width"]


def test_a_wearable_starts_with_its_band_and_conditions(user, filled):
    user.page.goto("/products/")
    user.click("New product")
    user.click("Wearable on the wrist")
    expect(user.cell(0, "frequency")).to_have_value("2402–2480")
    expect(user.cell(0, "power")).to_have_value("")
    expect(user.page.locator("[name=distance_cm]")).to_have_value("0.5")
    expect(user.page.locator("[name=body_part]")).to_have_value("limb")


def test_the_main_menu_shows_what_is_used_daily_and_holds_the_rest(visit, filled):
    user = visit(filled, "administrator")
    bar = user.page.get_by_role("navigation", name="Main")
    expect(bar.locator("a:visible, button:visible")).to_have_text(
        ["MPE Workbench", "Products", "Waiting for you 1", "Modules", "Audit a report", "Menu"]
    )
    user.click("Menu")
    user.click("Verify an issued PDF")
    user.sees("Verify an issued PDF", "h1")


@pytest.mark.parametrize("names", [["Europe/Berlin"], ["Asia/Kolkata", "Asia/Calcutta"]])
def test_the_first_start_preselects_the_browser_s_time_zone(browser, lab, names):
    zone = names[0]
    with lab.serving() as url, browser.new_context(timezone_id=zone, viewport=PHONE) as context:
        link = [lab.process.stdout.readline() for _ in range(2)][-1].strip()
        page = context.new_page()
        page.goto(f"{url}/accounts/login/")
        assert width(page) <= PHONE["width"]
        page.goto(link)
        assert page.get_by_label("Time zone").input_value() in names
        assert width(page) <= PHONE["width"]
