import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import Driver
from tests.files import at_home_in, need_browser, need_fonts
from tests.processes import installation


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with installation(tmp_path_factory.mktemp("site") / "data") as lab:
        lab.add_users(
            engineer="engineer",
            colleague="engineer",
            reviewer="reviewer",
            administrator="administrator",
        )
        with lab.serving() as lab.url:
            yield lab


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    """For one module only: while Playwright's event loop runs, Django refuses to query."""
    program, env = need_browser(), at_home_in(tmp_path_factory.mktemp("chromium"))
    need_fonts()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, env=env)


@pytest.fixture
def visit(browser):
    """Opens a browser. The test fails on a console error, or a request to another host."""
    drivers = []

    def opened(site, name=None):
        drivers.append(Driver(browser, site))
        if name:
            drivers[-1].sign_in(name)
        return drivers[-1]

    yield opened
    for driver in drivers:
        driver.page.context.close()
    assert [complaint for driver in drivers for complaint in driver.complaints] == []


@pytest.fixture
def user(visit, site):
    return visit(site, "engineer")
