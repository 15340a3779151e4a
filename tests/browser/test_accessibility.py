from axe_playwright_python.sync_playwright import Axe

SHEET = "Mode\tFrequency (MHz)\tPower (dBm)\tGain (dBi)\tDensity (mW/cm2)\nb\t2412\t20\t3\t0.0199\ng\t2412\t20\t0\t0.0199"


def test_no_serious_finding_on_any_page(visit, site):
    user, axe, findings = visit(site), Axe(), []
    page = user.page

    def look(url=None):
        if url:
            page.goto(url)
        for each in axe.run(page).response["violations"]:
            if each["impact"] in ("serious", "critical"):
                findings.append((page.url, each["id"], each["nodes"][0]["html"][:150]))

    look("/accounts/login/")
    user.sign_in("administrator")
    look()
    for name in ("vhf-radio", "wearable", "gateway"):
        url = user.open_example(name)
        if name == "gateway":
            page.wait_for_selector("#charts img")
        look()
        if name == "wearable":  # its Review page lists an obstacle
            held = url
    for button in ("Row menu", "Columns", "Keys, and what cells take", "any band"):
        user.click(button)
        look()
        page.keyboard.press("Escape")
    user.choose("Details", "Row menu")
    look()
    page.keyboard.press("Escape")
    user.choose("Details")
    look()
    user.choose("Save to library")
    user.sees("Library, revision 1")
    user.save(2)
    user.click("From the library")
    user.sees("LTE Band 2", "#module-list")
    look()
    for tail in (
        "",
        "preview/",
        "history/",
        "history/1/",
        "history/compare/",
        "review/",
        "upload/",
        "import/",
    ):
        look(url + tail)
    look(held + "review/")
    for path in "products/ products/new/ waiting/ lab/template/ manual/reports modules/ modules/new/ modules/1/ modules/1/history/ rules/?frequency=915 audit/ check/ people/ people/new/ people/1/ people/1/password/ lab/ lab/rule-checks/ accounts/password/ accounts/tokens/".split():
        look(f"/{path}")
    for path, button, answer in (
        ("/products/import/", "Preview", "Import 2 rows"),
        ("/audit/", "Audit", "The antenna gain was left out."),
    ):
        page.goto(path)
        page.get_by_label("Or paste").fill(SHEET)
        user.click(button, "button")
        user.sees(answer)
        look()
    page.goto("/api/v1/docs")
    user.sees("/api/v1/evaluate")
    look()
    assert findings == []
