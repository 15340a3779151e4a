"""A person at a browser."""

import json
import re

from playwright.sync_api import expect

from tests.cases import ROOT
from tests.processes import PASSWORD

expect.set_options(timeout=20_000)


class Driver:
    def __init__(self, browser, site):
        self.site, self.complaints, self.clicks = site, [], 0
        self.expected_statuses = ()  # Chromium logs each refused request as an error
        context = browser.new_context(
            base_url=site.url,
            viewport={"width": 1366, "height": 768},
            permissions=["clipboard-read", "clipboard-write"],
        )
        self.page = context.new_page()
        context.on("console", self._heard)
        context.on("weberror", lambda error: self.complaints.append(str(error.error)))
        context.on("dialog", lambda dialog: dialog.accept())
        context.on("request", self._requested)

    def _heard(self, message):
        if message.type == "error" and not any(
            each in message.text for each in self.expected_statuses
        ):
            self.complaints.append(message.text)

    def _requested(self, request):
        if not request.url.removeprefix("blob:").startswith((self.site.url, "data:")):
            self.complaints.append(request.url)

    def sign_in(self, name, page=None):
        page = page or self.page
        page.goto("/accounts/login/")
        page.get_by_label("Username").fill(name)
        page.get_by_label("Password").fill(PASSWORD)
        page.keyboard.press("Enter")
        page.wait_for_url("**/products/")

    def open_example(self, name="two-modules"):
        pk = json.loads(self.site.run("load", ROOT / "examples" / f"{name}.json"))["id"]
        self.page.goto(f"/products/{pk}/")
        return f"/products/{pk}/"

    def click(self, name, role=None):
        self.clicks += 1
        found = self.page.get_by_role(role or "button", name=name, exact=True)
        (
            found if role else found.or_(self.page.get_by_role("link", name=name, exact=True))
        ).first.click()

    def field(self, label):
        """One of the product's, which are folded away once filled in."""
        if self.page.locator("#conditions:not([open])").count():
            self.page.get_by_text("Product and conditions").click()
        return self.page.get_by_label(label)

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def cell(self, row, name):
        return self.page.locator("#grid .config").nth(row).locator(f'[data-cell="{name}"]')

    def choose(self, item, menu="Radio menu", index=0):
        """An item of a row's menu, a radio's, or that of the columns."""
        self.page.get_by_role("button", name=menu).nth(index).click()
        self.page.locator("#menu").get_by_label(item).click()

    def type(self, text):
        """Tabs and line ends are keys."""
        for piece in re.split("([\t\n])", text):
            key = {"\t": "Tab", "\n": "Enter"}.get(piece)
            self.page.keyboard.press(key) if key else self.page.keyboard.type(piece)

    def paste(self, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+v")

    def sees(self, text, within="body"):
        expect(self.page.locator(within)).to_contain_text(text, use_inner_text=True)

    def save(self, revision):
        self.click("Save")
        self.sees(f"Saved as revision {revision}.")

    def saved_case(self):
        return self.page.request.get(f"{self.page.url}case.json").json()

    def download(self, name="Section 11"):
        if self.page.locator("#downloads a", has_text=name).count():
            self.click("Download")
        with self.page.expect_download(timeout=60_000) as started:
            self.click(name)
        return started.value.path().read_bytes()
