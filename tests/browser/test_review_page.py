import pytest
from playwright.sync_api import expect

from tests.files import pdf_text


@pytest.mark.pdf
def test_a_resubmitted_gateway_is_reviewed_market_by_market(user, visit, site):
    url, reviewer = user.open_example("us-eu-gateway"), visit(site, "reviewer")
    page = reviewer.page
    user.click("Review")
    user.click("Submit for review")
    page.goto(f"{url}review/")
    page.get_by_label("Comment").fill("Give the address.")
    reviewer.click("Return with this comment")
    reviewer.sees("Revision 1: returned")

    user.page.goto(url)
    user.page.get_by_text("Report options", exact=True).click()
    user.page.get_by_label("Applicant's address").fill("7 Mill Lane\nLeeds")
    with user.page.expect_popup() as opened:
        user.click("Preview")
    opened.value.get_by_role("button", name="Europe exhibit").click()
    expect(opened.value.locator(".report-tabs [aria-current]")).to_have_text("Europe exhibit")
    expect(opened.value.locator(".sheet")).to_contain_text("7 Mill Lane")
    user.save(2)
    user.click("Review")
    user.click("Submit for review")
    user.sees("It waits for a reviewer")

    page.goto(f"{url}review/")
    headings = ("The last comment, on revision 1", "Changed since that comment")
    upper, lower = (page.get_by_text(text).bounding_box() for text in headings)
    assert upper["x"] == lower["x"]
    assert upper["y"] < lower["y"]

    page.get_by_label("Comment").fill("Half typed")
    reviewer.click("Europe exhibit")
    expect(page.locator("#report [aria-current]")).to_have_text("Europe exhibit")
    expect(page.get_by_label("Comment")).to_have_value("Half typed")
    text = pdf_text(reviewer.download("Download PDF"))
    assert ("SRD 868" in text, "ISM 915" in text) == (True, False)
