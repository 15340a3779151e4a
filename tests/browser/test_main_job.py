import pytest
from playwright.sync_api import expect

from tests.files import pdf_text
from tests.processes import PASSWORD


@pytest.mark.pdf
def test_from_the_first_start_to_the_section_s_pdf(lab, visit):
    """The figures are those of the test report whose Section 11 ours follows."""
    with lab.serving() as lab.url:
        user = visit(lab)
        page = user.page
        page.goto([lab.process.stdout.readline() for _ in range(2)][-1].strip())
        page.get_by_label("Username").focus()
        user.type(f"first\t\t\t\t{PASSWORD}\t{PASSWORD}\n")
        user.click("New product")
        user.click("Blank product")
        page.get_by_label("Product name").fill("DWM-W052")
        page.get_by_role("checkbox", name="ISED RSS-102 Issue 6").uncheck()
        page.get_by_text("Older editions").click()
        page.get_by_role("checkbox", name="Safety Code 6 (1999)").check()
        page.get_by_label("Radio name").fill("DWM-W052")
        user.type("\n5.2 GHz\tHT20\t5180-5240\t13.86\t\t1.23")
        user.click("Add a radio")
        expect(page.get_by_label("Radio name").nth(1)).to_be_focused()
        user.type("WLAN/BT\n2.4 GHz\tWLAN\t2412-2462\t20\t\t5\n2.4 GHz\tBT\t2402-2480\t5\t\t3")
        user.click("Confirm")
        expect(page.get_by_text("Assumed: all radios")).to_have_count(0)
        user.sees("0.069", "#live")
        page.get_by_label("Reason for the change").fill("First entry")
        user.save(1)
        text = pdf_text(user.download())
        user.click("History")
        user.sees("First entry")
        assert pdf_text(user.download("Draft PDF")) == text
    for printed in (
        "0.20 13.86 1.23 15.09 0.03 0.06 0.006",
        "0.20 20.00 5.00 25.00 0.32 0.63 0.063",
        "0.20 5.00 3.00 8.00 0.01 0.01 0.001",
        "0.063 0.063 0.006 0.006 0.069 1.000 Pass",
        "0.001 0.001 0.006 0.006 0.008 1.000 Pass",
    ):
        assert printed in text


@pytest.mark.pdf
def test_a_gateway_from_the_library_in_twelve_clicks(user):
    page = user.page
    modules = {
        "LTE-1": "LTE Band 12\tQPSK\t\t23±2\t\t1\nLTE Band 12\t16QAM\t\t22\t\t1\nLTE Band 2\tQPSK\t\t23\t\t2",
        "LORA-1": "ISM 915 MHz\t\t\t20\t\t2",
        "BLE-1": "Bluetooth\tLE\t\t4\t\t0",
    }
    for model, rows in modules.items():
        page.goto("/modules/new/")
        page.get_by_label("Model").fill(model)
        user.cell(0, "band").focus()
        user.type(rows)
        user.save(1)

    page.goto("/products/")
    user.clicks = 0
    user.click("New product")
    user.click("Blank product")
    expect(page.get_by_label("Product name")).to_be_focused()
    user.type("Gateway")
    user.click("From the library")
    for model in modules:
        user.clicks += 1
        page.get_by_label(model).check()
    user.click("Add")
    user.sees("Pass", "#live")
    user.save(1)
    assert "Gateway complies" in pdf_text(user.download())
    assert user.clicks <= 12

    user.cell(2, "gain").fill("4")  # one antenna for both rows of the band
    user.cell(4, "gain").fill("9")
    page.get_by_label("LTE Band 2").uncheck()
    user.save(2)
    lte = user.saved_case()["radios"][2]["configurations"]
    assert [(each["frequency_mhz"], each["gain_dbi"]) for each in lte] == [([699, 716], 4)] * 2
    expect(page.get_by_label("LTE Band 2")).not_to_be_checked()
    page.get_by_label("LTE Band 2").check()
    expect(user.cell(4, "gain")).to_have_value("9")


@pytest.mark.pdf
def test_from_first_entry_through_return_approval_and_issue_to_an_amendment(user, visit, site):
    user.page.goto("/products/new/")
    user.page.get_by_label("Product name").fill("Reviewed")
    user.cell(0, "band").focus()
    user.type("Bluetooth\tLE\t\t4\t\t0")
    user.save(1)
    url, reviewer = user.page.url, visit(site, "reviewer")

    def submit():
        user.click("Review")
        user.click("Submit for review")
        user.sees("It waits for a reviewer")
        reviewer.page.goto("/products/")
        reviewer.click("1 waiting for approval or issue")
        reviewer.click("In review")

    def change(gain, revision):
        user.page.goto(url)
        user.cell(0, "gain").fill(gain)
        user.save(revision)

    submit()
    reviewer.page.get_by_label("Comment").fill("The data sheet says 2 dBi")
    reviewer.click("Return with this comment")
    reviewer.sees("Revision 1: returned")
    user.page.goto(url)
    user.sees("The data sheet says 2 dBi")
    change("2", 2)
    submit()
    reviewer.click("Approve")
    reviewer.page.get_by_label("Report number").fill("R-77")
    reviewer.click("Issue the report")
    first = reviewer.download("R-77, issue 1")
    assert reviewer.download("Download PDF") == first

    change("3", 3)
    submit()
    reviewer.sees("gain 2.00 → 3.00 dBi")
    reviewer.sees("Exposure went up")
    reviewer.click("Approve")
    reviewer.page.get_by_label("Why this replaces").fill("Another antenna")
    reviewer.click("Issue the amendment")
    assert "Report R-77, issue 1: Another antenna" in pdf_text(reviewer.download("R-77, issue 2"))
    reviewer.click("Menu")
    reviewer.click("Verify an issued PDF")
    reviewer.page.get_by_label("Report (PDF)").set_input_files(
        {"name": "r.pdf", "mimeType": "application/pdf", "buffer": first}
    )
    reviewer.click("Check")
    reviewer.sees("It has been replaced")
