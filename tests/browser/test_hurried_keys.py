"""Keys that come before the server's answer, or straight after a paste."""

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
    user.paste("30\t1")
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
        user, lambda: user.click("Remove radio"), lambda: user.press("Control+z")
    )
    user.sees("Undone: removing the radio")
    expect(names).to_have_count(3)
    expect(gain).to_have_value("30")
