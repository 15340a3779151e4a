"""Keys that come before the server's answer, or straight after a paste."""

import pytest
from playwright.sync_api import expect


def while_the_server_draws(user, start, meanwhile):
    held = []
    user.page.route("**/editor/", lambda route: held.append(route), times=1)
    start()
    while not held:
        user.page.wait_for_timeout(20)
    meanwhile()
    held[0].continue_()


def test_escape_and_hurried_keys_change_nothing_unnoticed(user):
    user.open_example()
    gain, names = user.cell(0, "gain"), user.page.get_by_label("Radio name")
    earlier = gain.input_value()
    gain.focus()
    user.paste("30\n1")
    expect(gain).to_have_value("30")
    user.press("Escape")
    expect(gain).to_have_value("30")
    user.press("Control+z")
    expect(gain).to_have_value(earlier)
    user.press("Escape")
    expect(gain).to_have_value(earlier)
    user.type("7")
    user.press("Escape")
    expect(gain).to_have_value(earlier)

    while_the_server_draws(user, lambda: user.press("Alt+n"), lambda: user.type("LoRa"))
    expect(names.nth(2)).to_have_value("LoRa")

    gain.fill("30")
    while_the_server_draws(
        user, lambda: user.choose("Remove radio"), lambda: user.press("Control+z")
    )
    user.sees("Undone: removing the radio")
    expect(names).to_have_count(3)
    expect(gain).to_have_value("30")


TYPED = "LTE\nB12\tQPSK\t\t23\t1\t2\nB2\tQPSK\t\t22\t\t3"


@pytest.mark.parametrize("ahead", [2, 4, 10, len(TYPED)])
def test_a_radio_typed_ahead_lands_in_its_own_cells(user, ahead):
    """The answer arrives after so many keys, and the rest are typed after it."""
    user.open_example()
    user.cell(0, "gain").focus()
    while_the_server_draws(user, lambda: user.press("Alt+n"), lambda: user.type(TYPED[:ahead]))
    user.type(TYPED[ahead:])
    user.press("Control+s")
    user.sees("Saved as revision 2.")
    first = {"band": "B12", "frequency_mhz": [699, 716], "power_dbm": 23, "tolerance_db": 1}
    second = {"band": "B2", "frequency_mhz": [1850, 1910], "power_dbm": 22}
    assert user.saved_case()["radios"][2] == {
        "name": "LTE",
        "configurations": [
            first | {"mode": "QPSK", "gain_dbi": 2},
            second | {"mode": "QPSK", "gain_dbi": 3},
        ],
    }


def test_keys_after_a_click_that_could_not_land_go_nowhere(user):
    user.open_example()
    place = user.cell(0, "gain").bounding_box()

    def meanwhile():
        user.type("LTE")
        user.page.mouse.click(place["x"] + 5, place["y"] + 5)
        user.type("1")

    while_the_server_draws(user, lambda: user.press("Alt+n"), meanwhile)
    user.sees("some of your keys were not taken")
    user.type("2")
    expect(user.page.get_by_label("Radio name").nth(2)).to_have_value("LTE")
    expect(user.cell(0, "gain")).to_have_value("1.23")
