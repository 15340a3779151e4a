import json

from playwright.sync_api import expect

from tests.cases import AT_LIMIT_MW, case, row


def test_the_remedies_of_a_large_product_follow_its_results(user, tmp_path):
    radios = [
        {"name": f"R{n}", "configurations": [row(eirp_mw=AT_LIMIT_MW / 40)]} for n in range(160)
    ]
    (tmp_path / "large.json").write_text(json.dumps(case(*radios).as_dict()))
    pk = json.loads(user.site.run("load", tmp_path / "large.json"))["id"]
    assert "Keep a separation" not in user.page.request.get(f"/products/{pk}/").text()
    user.page.goto(f"/products/{pk}/")
    user.sees("Keep a separation of at least 40", "#remarks")
    user.cell(0, "power").fill(f"{AT_LIMIT_MW * 5.025} mW EIRP")
    user.sees("Keep a separation of at least 60", "#remarks")
    user.click("Apply")
    expect(user.page.locator("#live .is-fail")).to_have_count(0)
    expect(user.page.get_by_text("To comply")).to_have_count(0)
