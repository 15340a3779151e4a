"""The gateway example: LTE has rows 0 to 3, LoRa row 4 and BLE row 5."""

import random

from playwright.sync_api import expect

TYPED = """() => import("/static/js/editor/table.js").then(({ readTable }) => JSON.stringify([
    readTable(), [...new FormData(editor)].filter(([name]) => !["table", "csrfmiddlewaretoken"].includes(name)),
], (_, value) => value?.constructor === Object ? Object.entries(value).sort() : value))"""


def column(user, name):
    return user.page.locator(f'#grid [data-cell="{name}"]').evaluate_all(
        "cells => cells.map(each => each.value)"
    )


def test_undo_takes_back_the_last_edit_whatever_it_was_and_says_which(user):
    user.open_example("gateway")
    bands = column(user, "band")
    user.cell(4, "gain").click()
    user.type("25\t")
    user.sees("Fail", "#live")
    user.cell(0, "band").click()
    user.press("Control+Delete", "Control+z")
    user.sees("Undone: removing a row of LTE.")
    assert (column(user, "band"), column(user, "gain")[4]) == (bands, "25")
    user.sees("Fail", "#live")
    user.press("Control+z")
    user.sees("Undone: Gain (dBi) in row 1 of LoRa, from “3” to “25”.")
    expect(user.page.locator("#unsaved")).to_be_hidden()
    user.press("Control+y")
    user.click("Unsaved")
    user.click("Discard")
    user.sees("Your changes are discarded.")
    user.press("Control+z")
    expect(user.cell(4, "gain")).to_have_value("25")


def test_fifty_random_edits_are_undone_and_redone(user):
    user.open_example("gateway")
    page, pick = user.page, random.Random(5)
    states = [page.evaluate(TYPED)]
    while len(states) <= 50:
        cell = page.locator('#grid input[data-cell]:visible:not([data-cell="band"])')
        cell.nth(pick.randrange(cell.count())).click()
        kind = pick.choice(
            ["type"] * 4
            + ["paste", "field", "Control+Shift+d", "Control+Delete", "Alt+ArrowDown", "Control+d"]
            * 2
            + ["Add a radio", "Add a group"]
        )
        if kind == "type":
            user.type(str(pick.randrange(100)))
        elif kind == "paste":
            user.paste(f"{pick.randrange(9)}\n{pick.randrange(9)}\n")
        elif kind == "field":
            user.field("Model").first.fill(f"M{len(states)}")
        elif kind.startswith("Add"):
            with page.expect_response("**/editor/"):
                user.click(kind)
            expect(page.locator("#editor-body:not([inert])")).to_be_attached()
        else:
            user.press(kind)
            expect(page.locator("#editor-body:not([inert])")).to_be_attached()
        if (state := page.evaluate(TYPED)) != states[-1]:
            states.append(state)
    for key, button, last in (
        ("Control+z", "#undo", states[0]),
        ("Control+y", "#redo", states[-1]),
    ):
        user.press(*[key] * 50)
        expect(page.locator(button)).to_be_disabled()
        assert page.evaluate(TYPED) == last


def test_ranges_are_copied_cut_cleared_and_filled(user):
    user.open_example("gateway")
    page, gains = user.page, column(user, "gain")
    user.cell(4, "band").click()
    user.press("Shift+ArrowDown", "Shift+ArrowRight", "Control+c")
    assert (
        page.evaluate("navigator.clipboard.readText()")
        == "ISM 915 MHz\t125 kHz\nBluetooth\tLE 1M\n"
    )
    user.cell(0, "gain").hover()
    page.mouse.down()
    user.cell(2, "gain").hover()
    page.mouse.up()
    user.press("Control+x")
    assert column(user, "gain") == ["", "", "", *gains[3:]]
    user.paste("7")
    assert column(user, "gain")[:4] == ["7", "7", "7", gains[3]]
    user.cell(2, "gain").click()
    user.cell(4, "gain").click(modifiers=["Shift"])
    user.press("Control+d")
    assert column(user, "gain")[:5] == ["7"] * 5
    user.press("Delete")
    assert column(user, "gain")[1:5] == ["7", "", "", ""]
    user.cell(3, "gain").click()
    user.paste("1\n=17+1.5-16\n3\n")  # on into the next two radios
    assert column(user, "gain")[3:] == ["1", "=17+1.5-16", "3"]
    user.sees("2.5 dBi", "#grid")
    user.sees("No verdict yet", "#live")  # row 2 has no gain, but the others keep their figures
    expect(page.locator("#grid .config").nth(4)).to_contain_text("Pass")
    user.cell(0, "mode").click()
    user.press("F2", "Home", "Control+Delete")
    assert len(column(user, "mode")) == 6
    assert "GPRS" not in column(user, "mode")[0]


def test_rows_are_moved_and_sorted_and_a_clone_follows_its_band(user):
    user.open_example("gateway")
    page = user.page
    user.click("Frequency (MHz)")
    assert column(user, "band")[:4] == ["LTE Band 12", "GSM 850", "LTE Band 4", "LTE Band 2"]
    user.cell(3, "band").click()
    user.press("Alt+ArrowDown")
    expect(page.locator(".radio").nth(1).locator(".config")).to_have_count(2)
    page.locator(".config .count").nth(5).drag_to(page.locator(".radio-head").first)
    expect(page.locator(".radio")).to_have_count(2)  # BLE had no other row
    assert column(user, "band")[0] == "Bluetooth"
    user.cell(1, "frequency").fill("707.5")
    user.cell(1, "band").click()
    user.press("Control+Shift+d")
    user.type("B5\t")
    assert column(user, "frequency")[1:3] == ["707.5", "824–849"]


def test_a_paste_with_headings_goes_through_the_importer(user):
    user.page.goto("/products/new/")
    user.type("Pasted")
    user.cell(0, "band").focus()
    user.paste("Power (W)\tFrequency (GHz)\tMode\r\n0.1\t2.4\tb\r\n")
    user.page.get_by_label("highest gain").fill("3")
    user.press("Tab")
    user.click("Insert 1 row")
    user.sees("0.040 Pass", "#grid")  # 200 mW over 5027 cm²
    user.save(1)
    assert "Answer: 3" in user.saved_case()["import_notes"][1]


def test_a_failing_sum_is_marked_and_a_remedy_is_applied_and_undone(user):
    user.open_example("two-modules")
    page = user.page
    assert page.locator("#grid .config").first.bounding_box()["y"] <= 340
    user.cell(0, "gain").fill("21")
    user.cell(1, "gain").fill("14")
    user.sees("FCC 1.109 Fail", "#sums")  # 3062 mW and 2512 mW over 5027 cm²
    expect(page.locator("#grid .config").first.locator(".sum-fail.verdict-pass")).to_have_count(2)
    expect(page.get_by_title("Limit: 1.000 mW/cm²").first).to_have_text("0.609")
    user.click("Apply")
    expect(page.locator("#live .is-fail")).to_have_count(0)
    expect(page.locator("#live .has-remarks, #live a.tag").first).to_contain_text("warning")
    user.press("Control+z")
    user.sees("Undone: Separation (cm)")
    user.sees("Fail", "#live")


def test_unfinished_work_goes_on_from_another_machine(user, visit, site):
    user.page.goto("/products/new/")
    user.type("Half done")
    user.cell(0, "power").fill("later")
    user.click("Unsaved")
    user.click("Save as draft")
    user.sees("It is no revision")
    other = visit(site, "engineer")
    other.click("Half done")
    other.click("Bring it here")
    expect(other.cell(0, "power")).to_have_value("later")
    other.cell(0, "band").click()
    other.type("BLE\t\t\t4\t\t0")
    other.save(1)
    other.click("Products")
    expect(other.page.get_by_text("Your unfinished work")).to_have_count(0)


def test_pages_fit_a_phone_and_link_to_the_manual(user):
    url, page = user.open_example("gateway"), user.page
    page.set_viewport_size({"width": 390, "height": 800})
    for path in (
        url,
        "/products/new/",
        "/products/",
        url + "review/",
        url + "history/",
        url + "history/1/",
        url + "preview/",
        "/rules/",
        "/manual/workbench",
    ):
        page.goto(path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, path
    page.goto("/modules/")
    page.goto(page.get_by_role("link", name="Manual", include_hidden=True).get_attribute("href"))
    expect(page.locator(":target")).to_have_text("The library")
