from playwright.sync_api import expect


def gain(user):
    return user.saved_case()["radios"][1]["configurations"][0]["gain_dbi"]


def test_it_is_marked_previewed_and_survives_an_error_and_a_reload(user):
    user.expected_statuses = ("422",)
    user.open_example()
    user.cell(1, "gain").fill("7.77")
    user.sees("Unsaved")
    user.click("Download")
    user.click("Section 11")
    user.sees("Save and download")
    with user.page.expect_popup() as popup:
        user.click("Preview")
    expect(popup.value.locator("article")).to_contain_text("7.77")
    user.field("Separation (cm)").fill("near")
    user.click("Save")
    user.sees("Not saved")
    user.page.reload()
    user.sees("Your unsaved work on this page is back")
    expect(user.field("Separation (cm)")).to_have_value("near")
    user.field("Separation (cm)").fill("25")
    user.save(2)
    assert gain(user) == 7.77
    expect(user.page.locator("#unsaved")).to_be_hidden()
    user.click("Save")
    user.sees("no revision was made")


def test_it_survives_a_lost_connection_and_an_expired_sign_in(user):
    user.expected_statuses = ("401", "403", "DISCONNECTED", "htmx:", "undefined")
    user.open_example()
    context = user.page.context
    context.set_offline(True)
    user.cell(1, "gain").fill("8")
    user.click("Save")
    user.sees("no connection")
    expect(user.page.locator("#live .verdict").first).to_be_hidden()
    context.set_offline(False)
    context.clear_cookies(name="sessionid")
    user.click("Save")
    user.sees("Sign in again")
    user.sign_in("engineer", context.new_page())
    user.save(2)
    assert gain(user) == 8


def test_the_second_of_two_people_sees_the_other_s_change_and_keeps_their_own(user, visit, site):
    user.expected_statuses = ("409",)
    url, colleague = user.open_example(), visit(site, "colleague")
    user.cell(1, "gain").fill("6")
    colleague.page.goto(url)
    colleague.cell(1, "gain").fill("9")
    colleague.save(2)
    user.page.reload()  # work that comes back must still count as an edit of revision 1
    user.sees("on revision 1")
    user.click("Bring it here")
    expect(user.cell(1, "gain")).to_have_value("6")
    user.click("Save")
    user.sees("colleague saved revision 2")
    user.sees("gain 5.00 → 9.00 dBi")
    user.click("Save mine as revision 3")
    user.sees("Saved as revision 3.")
    assert gain(user) == 6


def test_two_tabs_keep_their_own_work_and_other_pages_mention_it(user):
    url = user.open_example()
    other = user.page.context.new_page()
    other.goto(url)
    other.locator('#grid [data-cell="gain"]').nth(1).fill("11")
    user.cell(1, "gain").fill("6")
    user.page.get_by_label("Reason for the change").fill("Only a reason")
    user.cell(1, "gain").fill("5")
    other.close()
    user.click("Review")
    user.click("You have unsaved work, which this page leaves out")
    user.click("Bring it here")
    expect(user.cell(1, "gain")).to_have_value("11")


def test_work_that_could_not_be_brought_back_is_offered_again(user):
    user.expected_statuses = ("ERR_FAILED", "htmx:", "undefined")
    user.open_example()
    user.cell(1, "gain").fill("12")
    user.page.route("**/editor/", lambda route: route.abort(), times=1)
    user.page.reload()
    user.sees("shows the saved revision")
    user.click("Bring it here")
    expect(user.cell(1, "gain")).to_have_value("12")
