import json

from playwright.sync_api import expect

from tests.cases import FCC, in_many_groups


def rows_of(user):
    return [each for radio in user.saved_case()["radios"] for each in radio["configurations"]]


def test_keyboard_only_entry(user):
    page, keys = user.page, user.page.keyboard
    page.goto("/products/new/")
    expect(page.get_by_label("Product name")).to_be_focused()
    user.type("By keyboard")

    def tab_to(selector, key="Tab"):
        for _ in range(40):
            if not page.evaluate("selector => document.activeElement.matches(selector)", selector):
                keys.press(key)

    tab_to('[data-menu="columns"]')
    user.press("Enter", "ArrowDown", "Enter")  # Duty cycle
    tab_to('[data-cell="band"]', "Shift+Tab")
    user.type("a\tm\t2.4 GHz\t250 mW\t\t3 dBd\t1/8")
    user.sees("23.98 dBm", "#grid")
    user.sees("5.15 dBi", "#grid")
    expect(user.cell(0, "duty")).to_be_focused()
    for key in (
        "Control+Shift+d",
        "Control+Shift+d",
        "ArrowUp",
        "Control+Delete",
        *["ArrowLeft"] * 3,
    ):
        keys.press(key)
    expect(user.cell(1, "power")).to_be_focused()
    user.type("13,86")
    keys.press("Alt+Enter")
    page.get_by_label("Reason for the duty cycle").focus()
    user.type("TDMA")
    keys.press("Escape")
    expect(user.cell(1, "power")).to_be_focused()
    user.sees("9.98", "#grid")
    keys.press("F4")
    user.sees("13.86 dBm + 5.15 dBi", "#worked")
    keys.press("Escape")
    keys.press("Control+s")
    user.sees("Saved as revision 1.")
    common = {
        "band": "a",
        "mode": "m",
        "frequency_mhz": 2400,
        "gain_dbi": 5.15,
        "duty_percent": 12.5,
    }
    assert rows_of(user) == [
        common | {"power_mw": 250},
        common | {"power_dbm": 13.86, "duty_reason": "TDMA"},
    ]


def test_pasting_a_block_from_excel(user):
    user.page.goto("/products/new/")
    user.page.get_by_label("Product name").fill("Pasted")
    user.cell(0, "band").focus()
    user.paste('2.4 GHz\t"HT20\n""long"""\t2412–2462\t17±1\t\t−1.5\r\nZigbee\t\t\t0,5 W\t\t2\r\n')
    user.choose("Cable loss", "Columns")
    user.cell(0, "loss").focus()
    user.paste("1\r\n2\r\n")
    user.save(1)
    assert rows_of(user) == [
        {
            "band": "2.4 GHz",
            "mode": 'HT20 "long"',
            "frequency_mhz": [2412, 2462],
            "power_dbm": 17,
            "tolerance_db": 1,
            "gain_dbi": -1.5,
            "cable_loss_db": 1,
        },
        {
            "band": "Zigbee",
            "frequency_mhz": [2405, 2480],
            "power_mw": 500,
            "gain_dbi": 2,
            "cable_loss_db": 2,
        },
    ]


def test_a_slow_answer_never_overwrites_a_newer_one(user):
    user.open_example()
    held = []
    user.page.route("**/editor/results/", lambda route: held.append(route), times=1)
    user.page.evaluate("""() => {
        window.seen = [];
        new MutationObserver(() => seen.push(live.innerText)).observe(live, { childList: true });
    }""")
    with user.page.expect_request("**/editor/results/"):
        user.cell(1, "gain").fill("9")
    user.cell(1, "gain").fill("30")
    held[0].continue_()
    user.sees("Fail", "#live")
    assert not any("Pass" in text for text in user.page.evaluate("seen"))
    user.sees("Keep a separation of at least", "#remarks")


def test_the_matrix_puts_one_radio_on_two_bands(user):
    user.open_example("gateway")
    user.page.get_by_label("BLE is in group 1").uncheck()
    user.click("any band")
    user.page.get_by_label("GSM 850 on transmitter 1").uncheck()
    user.page.get_by_label("GSM 850 on transmitter 2").check()
    user.page.locator("#band-choice").get_by_text("Done").click()
    user.page.get_by_text("1 note, with nothing to do").click()
    user.sees("This radio is in no group")
    user.save(2)
    assert user.saved_case()["simultaneous"][0]["members"] == [
        {"radio": "LTE", "bands": ["LTE Band 2", "LTE Band 4", "LTE Band 12"]},
        {"radio": "LTE", "bands": ["GSM 850"]},
        {"radio": "LoRa"},
    ]


def test_a_measured_ratio_is_asked_about_again(user):
    user.open_example("wearable")
    user.choose("Details", "Row menu")
    user.page.locator("#row-details").get_by_label("FCC §1.1310").fill("0.25")
    user.page.get_by_label("Source of the measured ratios").fill("SAR-1")
    user.click("Done")
    user.click("It holds")
    user.sees("0.250 Pass", "#grid")
    user.field("Separation (cm)").fill("0.1 in")
    user.sees("0.254 cm")
    user.click("It holds")
    user.save(2)
    assert rows_of(user)[0]["evaluated"] == {FCC: 0.25}


def test_renamed_and_new_bands_stay_in_their_group(user):
    user.open_example("access-point")
    user.cell(4, "band").click()
    user.type("U-NII-5\n")
    user.type("New\t\t3600\t10\t\t0")
    user.save(2)
    assert user.saved_case()["simultaneous"][0]["members"][2]["bands"] == ["U-NII-5", "New"]


def test_a_preset_follows_its_band_and_edits_can_be_taken_back(user):
    user.open_example("gateway")
    user.cell(0, "mode").click()
    user.paste("High power\r\n")
    user.click("Undo")
    user.cell(0, "gain").click()
    user.type("7")
    expect(user.cell(0, "gain")).to_have_value("7")
    user.page.keyboard.press("Escape")
    user.cell(1, "band").click()
    user.type("LTE Band 5")
    user.page.keyboard.press("Control+s")
    user.sees("Saved as revision 2.")
    first, second, *_ = rows_of(user)
    assert (first["mode"], first["gain_dbi"], second["frequency_mhz"]) == (
        "GPRS, 1 slot",
        2,
        [824, 849],
    )


def test_a_matrix_too_large_for_one_page_is_edited_in_parts(user, tmp_path):
    given = in_many_groups(120, 20).as_dict()
    (tmp_path / "case.json").write_text(json.dumps(given))
    user.page.goto(f"/products/{json.loads(user.site.run('load', tmp_path / 'case.json'))['id']}/")
    user.sees("FCC 0.119 Pass", "#sums")
    assert user.page.locator("#matrix tbody tr").count() == 75
    user.page.get_by_label("Radios shown").select_option(index=1)
    user.page.locator('[aria-label="R120 is in group 2"]').uncheck()
    user.sees("FCC 0.118 Pass", "#sums")
    user.page.locator("#save").click()
    user.sees("Saved as revision 2.")
    del given["simultaneous"][1]["members"][-1]
    assert user.saved_case()["simultaneous"] == given["simultaneous"]
