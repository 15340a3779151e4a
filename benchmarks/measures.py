"""One user at a time."""

import gc
import io
import statistics
from collections.abc import Iterator
from datetime import date
from functools import partial

import openpyxl
from playwright.sync_api import sync_playwright

from calculations.engine import Case, evaluate
from calculations.engine.exemptions import exemptions_of
from calculations.reports.build import build_report
from calculations.reports.document import Imprint
from calculations.reports.writers import html, pdf
from tests.browser.driver import Driver
from tests.cases import example
from tests.files import need_browser

from .tools import Figure, Lab, Visitor, large_case, libreoffice_ms, median_ms, once_ms

# From the input event to the frame after the results are in the page.
EDIT = """async (gain) => {
    const cell = document.querySelectorAll('[data-cell="gain"]')[100];
    const start = performance.now();
    cell.value = gain;
    cell.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((done) => htmx.on("#live", "htmx:afterSettle", done, { once: true }));
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start;
}"""


def engine(lab: Lab) -> Iterator[Figure]:
    gc.freeze()  # as the server does once it has started
    cases = [large_case(rows) for rows in (200, 2000)]

    def afresh(case: Case) -> None:
        exemptions_of.cache_clear()
        evaluate(case)

    runs = [[once_ms(partial(afresh, case)) for case in cases] for _ in range(21)]
    small, large = map(statistics.median, zip(*runs, strict=True))
    yield Figure("Evaluate 200 configurations", small, 30)
    yield Figure("Evaluate 2,000, against 12 times that", large, 12 * small)


def edit(lab: Lab) -> Iterator[Figure]:
    visitor = Visitor(lab)
    path = visitor.create(large_case(200))
    with sync_playwright() as playwright:
        user = Driver(playwright.chromium.launch(executable_path=need_browser()), lab)
        user.sign_in("engineer")
        user.page.goto(path)
        user.page.wait_for_selector("#charts img")
        user.cell(100, "gain").focus()
        took = statistics.median(user.page.evaluate(EDIT, str(n / 10)) for n in range(21))
    without_values = io.BytesIO()  # so that LibreOffice must recalculate
    openpyxl.load_workbook(io.BytesIO(visitor.get(f"{path}report.xlsx"))).save(without_values)
    timed = libreoffice_ms(lab, "large.xlsx", without_values.getvalue(), "csv")
    office = statistics.median(timed() for _ in range(3))
    yield Figure("An edit to new results, 200 rows", took, 150)
    yield Figure("The same, against a tenth of LibreOffice's recalculation", took, office / 10)


def pdfs(lab: Lab) -> Iterator[Figure]:
    visitor = Visitor(lab)

    def fresh_ms(case: Case) -> float:
        return once_ms(partial(visitor.get, f"{visitor.create(case)}report.pdf"))

    source = html.document(build_report(evaluate(example()), Imprint(date.min, revision=1)))
    runs = [
        (fresh_ms(example()), once_ms(lambda: pdf.weasyprint().HTML(string=source).write_pdf()))
        for _ in range(17)
    ]
    served, bare = map(statistics.median, zip(*runs[2:], strict=True))
    path = visitor.create(example())
    timed = libreoffice_ms(lab, "example.docx", visitor.get(f"{path}report.docx"), "pdf")
    office = statistics.median(timed() for _ in range(3))
    yield Figure("The example's PDF, against 1.15 times bare WeasyPrint", served, 1.15 * bare)
    yield Figure("The same, against LibreOffice on our Word file", served, office)
    large = large_case(200)
    yield Figure(
        "The PDF of 200 configurations", statistics.median(fresh_ms(large) for _ in range(5)), 3000
    )
    yield Figure(
        "A PDF that was rendered before",
        median_ms(lambda: visitor.get(f"{path}report.pdf"), 21),
        50,
    )


def lists(lab: Lab) -> Iterator[Figure]:
    visitor = Visitor(lab)
    visitor.create(example("gateway"))
    last = int(lab.python("from benchmarks.fill import fill; print(fill())"))
    for work, path in (
        ("List of 10,000 products", "/products/"),
        ("Its last page", "/products/?page=200"),
        ("Search", "/products/?q=model+9999&verdict=pass"),
        ("Sorted by engineer, its last page", "/products/?sort=engineer&page=200"),
        ("Suggest applicants", "/products/applicants/?q=company"),
        ("Filter by frequency and margin", "/products/?frequency=900&margin_db=6"),
        ("History, among 100,000 revisions", f"/products/{last}/history/"),
    ):
        yield Figure(work, median_ms(partial(visitor.get, path), 11), 200)
    export = partial(visitor.get, "/products/list.xlsx")
    yield Figure("Export 10,000 products to Excel", median_ms(export, 3), 5000)
