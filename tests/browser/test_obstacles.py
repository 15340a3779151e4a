import json

from playwright.sync_api import expect

from tests.cases import example_data


def test_a_reviewer_clears_the_way_to_an_issue(visit, site, user):
    url = user.open_example("wearable") + "review/"
    user.page.goto(url)
    user.sees("cannot be issued yet", "#obstacles")
    user.click("Submit for review")
    user.sees("in review")
    reviewer = visit(site, "reviewer")
    reviewer.page.goto(url)
    reviewer.click("Approve")
    reviewer.sees("once nothing stands in the way")
    reviewer.click("See the rule data")
    piece = reviewer.page.locator("#ised-6-sar-table")
    piece.get_by_label("I compared").check()
    piece.get_by_label("Which copy").fill("The regulator's PDF")
    piece.get_by_role("button").click()
    reviewer.sees("Compared by reviewer", "#ised-6-sar-table")
    reviewer.page.goto(url)
    reviewer.page.get_by_label("Report number").fill("R-1")
    reviewer.click("Issue the report")
    reviewer.sees("Issued report R-1")


def test_a_warning_from_the_renderer_takes_the_button_away(visit, site, tmp_path):
    path = tmp_path / "case.json"
    path.write_text(json.dumps(example_data() | {"product": {"name": "X\U0010fff0"}}))
    pk = json.loads(site.run("load", path))["id"]
    site.python(
        "from calculations.history import review\n"
        "from calculations.models import Product, User\n"
        f"product = Product.objects.get(pk={pk})\n"
        "review.submit(product, 1, User.objects.get(username='engineer'))\n"
        "review.approve(product, 1, User.objects.get(username='reviewer'))"
    )
    reviewer = visit(site, "reviewer")
    reviewer.page.goto(f"/products/{pk}/review/")
    reviewer.sees("U+10FFF0", "#renderer")
    expect(reviewer.page.get_by_role("button", name="Issue the report")).to_have_count(0)
