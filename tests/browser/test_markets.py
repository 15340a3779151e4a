from playwright.sync_api import expect

from tests.cases import ICNIRP, ICNIRP98


def test_icnirp_1998_is_folded_away_but_not_superseded(user):
    user.open_example()
    page = user.page
    user.field("ICNIRP 2020").and_(page.get_by_role("checkbox")).check()
    older = page.get_by_role("checkbox", name="ICNIRP 1998", exact=True)
    expect(older).to_be_hidden()
    page.get_by_text("Older editions").click()
    older.check()
    card = page.locator("#live .market", has_text="ICNIRP 1998")
    expect(card).to_be_visible()
    expect(card).not_to_contain_text("superseded")
    page.get_by_label("Reason for the change").fill("Both editions")
    user.save(2)
    assert user.saved_case()["rules"][-2:] == [ICNIRP, ICNIRP98]
