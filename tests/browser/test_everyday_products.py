"""Everyday products, from the forms to an issued PDF; and the questions on the way."""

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


def compare(reviewer, *pieces):
    reviewer.click("Menu")
    reviewer.click("Lab")
    for piece in (reviewer.page.locator(f"#{each}") for each in pieces):
        piece.get_by_role("checkbox").check()
        piece.get_by_role("button", name="Record the comparison").click()
        expect(piece).to_contain_text("Compared by reviewer")


@pytest.mark.pdf
def test_a_door_reader_is_issued_on_the_loop_estimate(user, visit, site):
    new_product(user, "Door reader", "\n2.4 GHz\t\t2412-2462\t19\t\t2", "NFC\nNFC\t\t\t")
    user.sees("type its field strength", "#live")
    user.type("65 dBuV/m at 3 m")
    user.sees("0.286", "#live")
    text = issued_text(visit(site, "reviewer"), submit(user), "DOOR-1")
    assert "Door reader complies with" in text
    assert "0.0356 0.0728" in text


@pytest.mark.pdf
def test_a_charger_is_issued_once_its_rule_data_is_compared(user, visit, site):
    new_product(user, "Charger", "\nBluetooth\t\t\t8\t\t2", "Coil\nQi\t\t111-205 kHz")
    user.page.keyboard.press("Alt+Enter")
    user.page.get_by_label("Measured E").focus()
    user.type("4\t0.5\t20\tField report 7")
    user.click("Done")
    user.sees("0.096", "#live")
    user.sees("Nerve stimulation", "#details")
    url = submit(user)
    user.sees("the levels below 10 MHz of RSS-102 Issue 6")
    reviewer = visit(site, "reviewer")
    compare(reviewer, "ised-6-low-fields")
    text = issued_text(reviewer, url, "COIL-1")
    assert "Charger complies with" in text
    assert "Draft" not in text


def test_a_question_is_answered_lapses_and_is_summed_away(user):
    page = user.page
    new_product(user, "Router", "\n2.4 GHz\t\t2412-2462\t30\t\t3\n5.8 GHz\t\t5745-5825\t30\t\t5")
    user.sees("1 open question", "#live")
    expect(page.locator("#live .verdict")).to_have_text(["Open", "Open"])
    user.click("Justify")
    page.get_by_label("Justification").fill("One synthesiser serves both bands.")
    user.click("Done")
    user.sees("Declared", "#on-record")
    user.save(1)
    assert list(user.saved_case()["answers"].values()) == ["One synthesiser serves both bands."]
    user.cell(1, "gain").fill("4")
    user.click("Review the justification")
    expect(page.get_by_label("Justification")).to_have_value("One synthesiser serves both bands.")
    user.click("Cancel")
    user.click("Sum them")
    user.sees("Fail", "#live")


@pytest.mark.pdf
def test_a_smartwatch_and_a_key_fob_are_issued(user, visit, site):
    new_product(user, "Watch", "\nWi-Fi 2.4 GHz\t\t\t16\t\t-5", "NFC\nNFC\t\t\t10 mW")
    user.field("Separation (cm)").fill("0")
    user.field("Part of the body").select_option("limb")
    user.sees("needs a SAR test", "#remarks")
    user.cell(0, "power").press("Alt+Enter")
    details = user.page.locator("#row-details")
    for label in ("FCC §1.1310", "ISED RSS-102 Issue 6"):
        details.get_by_label(label).fill("0.31 W/kg")
    details.get_by_label("Source of the measured ratios").fill("SAR report 7")
    user.click("Done")
    user.click("It holds")
    user.sees("Pass", "#live")
    watch = submit(user)

    new_product(user, "Fob", "\nRemote\t\t433.92\t80 dBuV/m at 3 m")
    user.field("Separation (cm)").fill("0.5")
    user.sees("Enter the antenna gain; it is exempt at −28.8 dBi or more", "#remarks")
    user.cell(0, "gain").fill("-12")
    user.sees("Exempt", "#live")
    fob = submit(user)

    reviewer = visit(site, "reviewer")
    compare(reviewer, "fcc-v06-below-100-mhz", "ised-6-sar-table")
    assert "Used on a limb" in issued_text(reviewer, watch, "WATCH-1")
    assert "in contact with the body" in issued_text(reviewer, fob, "FOB-1")


@pytest.mark.pdf
def test_a_push_to_talk_radio_is_issued_with_no_question(user, visit, site):
    new_product(user, "Marine radio", "\nVHF\t\t156-158\t25 W\t\t3")
    user.field("Separation (cm)").fill("130")
    user.sees("Fail", "#live")
    user.cell(0, "power").press("Alt+Enter")
    user.page.get_by_label("Push to talk").check()
    user.click("Done")
    user.sees("50 %, push to talk", "#grid")
    assert "50 % of the time" in issued_text(visit(site, "reviewer"), submit(user), "PTT-1")


def test_one_click_confirms_the_reason_for_a_duty_cycle(user):
    new_product(user, "Meter", "\nMesh\t\t902-928\t30\t\t6")
    user.choose("Duty cycle", "Columns")
    user.cell(0, "duty").fill("15")
    user.cell(0, "power").press("Alt+Enter")
    user.page.get_by_label("Reason for the duty cycle").fill("The MAC enforces it.")
    user.click("Done")
    user.click("Confirm with this reason")
    user.sees("Justification: The MAC enforces it.", "#on-record")


def test_a_link_that_fails_is_cleared_by_its_diameter(user):
    new_product(user, "Link", "\nLink\t\t5800\t500 mW\t\t30")
    user.field("Separation (cm)").fill("100")
    user.sees("its diameter may clear it")
    user.cell(0, "power").press("Alt+Enter")
    user.page.locator("#row-details").get_by_label("Dish diameter (m)").fill("0.65")
    user.click("Done")
    user.sees("0.386", "#live")
    user.save(1)
    assert user.saved_case()["radios"][0]["configurations"][0]["aperture"] == {"diameter_m": 0.65}
