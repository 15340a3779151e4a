"""An NFC reader and a charger, from the forms to an issued PDF; and a question on the way."""

import pytest
from playwright.sync_api import expect

from tests.files import pdf_text


def new_product(user, name, first, second=None):
    page = user.page
    page.goto("/products/new/")
    page.get_by_label("Product name").fill(name)
    page.get_by_label("Radio name").focus()
    user.type(first)
    if second:
        user.click("Add a radio")
        expect(page.get_by_label("Radio name").nth(1)).to_be_focused()
        user.type(second)


def submit(user):
    user.save(1)
    user.click("Review")
    user.click("Submit for review")
    user.sees("in review")
    return user.page.url


def issued_text(reviewer, url, number):
    reviewer.page.goto(url)
    reviewer.click("Approve")
    reviewer.page.get_by_label("Report number").fill(number)
    reviewer.click("Issue the report")
    return pdf_text(reviewer.download(f"{number}, issue 1"))


@pytest.mark.pdf
def test_a_door_reader_is_issued_on_the_loop_estimate(user, visit, site):
    new_product(user, "Door reader", "\n2.4 GHz\t\t2412-2462\t19\t2", "NFC\nNFC\t\t\t")
    user.sees("type its field strength", "#live")
    user.type("65 dBuV/m at 3 m")
    user.sees("0.286", "#live")
    text = issued_text(visit(site, "reviewer"), submit(user), "DOOR-1")
    assert "Door reader complies with" in text
    assert "0.0356 0.0728" in text


@pytest.mark.pdf
def test_a_charger_is_issued_once_its_rule_data_is_compared(user, visit, site):
    new_product(user, "Charger", "\nBluetooth\t\t\t8\t2", "Coil\nQi\t\t111-205 kHz")
    user.page.keyboard.press("Alt+Enter")
    user.page.get_by_label("Measured E").focus()
    user.type("4\t0.5\t20\tField report 7")
    user.click("Done")
    user.sees("0.096", "#live")
    user.sees("Nerve stimulation", "#details")
    url = submit(user)
    user.sees("the levels below 10 MHz of RSS-102 Issue 6")
    reviewer = visit(site, "reviewer")
    reviewer.click("Lab")
    piece = reviewer.page.locator("#ised-6-low-fields")
    piece.get_by_role("checkbox").check()
    piece.get_by_role("button", name="Record the comparison").click()
    expect(piece).to_contain_text("Compared by reviewer")
    text = issued_text(reviewer, url, "COIL-1")
    assert "Charger complies with" in text
    assert "Draft" not in text


def test_a_question_is_answered_lapses_and_is_summed_away(user):
    page = user.page
    new_product(user, "Router", "\n2.4 GHz\t\t2412-2462\t30\t3\n5.8 GHz\t\t5745-5825\t30\t5")
    user.sees("1 open question", "#live")
    user.click("Give the ground")
    page.get_by_label("Its ground").fill("One synthesiser serves both bands.")
    user.click("Done")
    user.sees("Declared", "#remarks")
    user.save(1)
    assert list(user.saved_case()["answers"].values()) == ["One synthesiser serves both bands."]
    user.cell(1, "gain").fill("4")
    user.click("Review the ground")
    expect(page.get_by_label("Its ground")).to_have_value("One synthesiser serves both bands.")
    user.click("Cancel")
    user.click("Sum them")
    user.sees("Fail", "#live")
