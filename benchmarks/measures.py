"""Times the work of one user at a time."""

import gc
import io
import itertools
import json
import statistics
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial

import openpyxl
from playwright.sync_api import sync_playwright

from calculations.engine import Case, evaluate, parse_case
from calculations.engine.exemptions import exemptions_of
from calculations.reports.build import build_report
from calculations.reports.document import Imprint
from calculations.reports.writers import html, pdf
from tests.browser.driver import Driver
from tests.cases import example, in_many_groups
from tests.editing import typed_case
from tests.files import need_browser

from .tools import (
    Figure,
    Lab,
    Measure,
    Ratio,
    Visitor,
    in_turn,
    large_case,
    libreoffice_ms,
    median_ms,
    once_ms,
)

# This measures from the input event to the frame after the results are in the page.
EDIT = """async (gain) => {
    const cell = document.querySelectorAll('[data-cell="gain"]')[100];
    const start = performance.now();
    cell.value = gain;
    cell.dispatchEvent(new Event("input", { bubbles: true }));
    await new Promise((done) => htmx.on("#live", "htmx:afterSettle", done, { once: true }));
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start;
}"""


def edit(lab: Lab) -> Iterator[Figure]:
    visitor, small, large = Visitor(lab), large_case(200), large_case(2000)
    path = visitor.create(small)
    without_values = io.BytesIO()  # so that LibreOffice must recalculate
    openpyxl.load_workbook(io.BytesIO(visitor.get(f"{path}report.xlsx"))).save(without_values)
    office_ms = libreoffice_ms(lab, "large.xlsx", without_values.getvalue(), "csv")
    gc.freeze()  # as the server does once it has started

    def evaluation_ms(case: Case) -> float:
        exemptions_of.cache_clear()
        return once_ms(partial(evaluate, case))

    with sync_playwright() as playwright:
        user = Driver(playwright.chromium.launch(executable_path=need_browser()), lab)
        user.sign_in("engineer")
        user.page.goto(path)
        user.page.wait_for_selector("#charts img", timeout=120_000)
        user.cell(100, "gain").focus()
        gains = (str(n / 100) for n in itertools.count())

        def edit_ms() -> float:
            took = statistics.median(user.page.evaluate(EDIT, next(gains)) for _ in range(5))
            # The charts follow a pause in typing, and must not slow what is timed next.
            with user.page.expect_response("**/editor/charts/", timeout=120_000):
                return float(took)

        edited, office, of_small, of_large = in_turn(
            edit_ms,
            office_ms,
            partial(evaluation_ms, small),
            partial(evaluation_ms, large),
            times=5,
        )
    recalculation = Measure("LibreOffice recalculating the workbook of 200 rows", office)
    evaluation = Measure("Evaluating 200 rows", of_small)
    yield Ratio(Measure("An edit of 200 rows, to new results", edited), recalculation, 0.05)
    yield Ratio(evaluation, recalculation, 0.025)
    yield Ratio(Measure("Evaluating 2,000 rows", of_large), evaluation, 12)


def failing_edit(lab: Lab) -> Iterator[Figure]:
    visitor, passing = Visitor(lab), in_many_groups(800, 100)
    data = passing.as_dict()
    for radio in data["radios"]:
        radio["configurations"][0]["eirp_mw"] *= 2
    failing = parse_case(data)

    def timer(case: Case) -> Callable[[], float]:
        values = typed_case(case)
        values["table"] = json.dumps(values["table"])
        fields = {name: str(value) for name, value in values.items() if not isinstance(value, list)}
        lists = {name: value for name, value in values.items() if isinstance(value, list)}
        parts = {name: (None, value) for name, value in fields.items()}  # as the page posts them
        post = partial(visitor.send, "POST", "/editor/results/", data=lists, files=parts)
        return partial(once_ms, post)

    failed, passed = in_turn(timer(failing), timer(passing), times=3)
    yield Ratio(
        Measure("An edit of a failing product with 800 radios", failed),
        Measure("An edit of a passing product with 800 radios", passed),
        2,
    )


def pdfs(lab: Lab) -> Iterator[Figure]:
    visitor = Visitor(lab)

    def fresh_ms(case: Case) -> float:
        return once_ms(partial(visitor.get, f"{visitor.create(case)}report.pdf"))

    source = html.document(build_report(evaluate(example()), Imprint(date.min, revision=1)))
    path = visitor.create(example())
    served, again, bare, office, large = in_turn(
        partial(fresh_ms, example()),
        partial(once_ms, partial(visitor.get, f"{path}report.pdf")),
        partial(once_ms, lambda: pdf.weasyprint().HTML(string=source).write_pdf()),
        libreoffice_ms(lab, "example.docx", visitor.get(f"{path}report.docx"), "pdf"),
        partial(fresh_ms, large_case(200)),
        times=5,
    )
    ours = Measure("The example's PDF", served)
    yield Ratio(ours, Measure("WeasyPrint alone on the example's HTML", bare), 1.15)
    yield Ratio(ours, Measure("LibreOffice converting the example's Word file", office), 1)
    yield Ratio(Measure("The default PDF of 200 rows", large), ours, 7.5)
    yield Ratio(Measure("A PDF that was rendered before", again), ours, 0.125)


def lists(lab: Lab) -> Iterator[Figure]:
    visitor = Visitor(lab)
    for _ in range(50):
        visitor.create(example("gateway"))
    one_page = median_ms(partial(visitor.get, "/products/"), 11)
    last = int(lab.python("from benchmarks.fill import fill; print(fill())"))
    for work, path in (
        ("The first page of 10,000 products", "/products/"),
        ("Page 200 of 10,000 products", "/products/?page=200"),
        ("A search of 10,000 products", "/products/?q=model+9999&verdict=pass"),
        ("Page 200 of 10,000 products, by engineer", "/products/?sort=engineer&page=200"),
        ("Suggesting one of 10,000 applicants", "/products/applicants/?q=company"),
        (
            "Filtering 10,000 products by frequency and margin",
            "/products/?frequency=900&margin_db=6",
        ),
        ("One product's history, among 100,000 revisions", f"/products/{last}/history/"),
    ):
        took = median_ms(partial(visitor.get, path), 11)
        yield Ratio(Measure(work, took), Measure("The list of 50 products", one_page), 5)
    export = partial(visitor.get, "/products/list.xlsx")
    rows = list(openpyxl.load_workbook(io.BytesIO(export()), read_only=True).worksheets[0].values)

    def write_bare() -> None:
        workbook = openpyxl.Workbook(write_only=True)
        sheet = workbook.create_sheet()
        for row in rows:
            sheet.append(row)
        workbook.save(io.BytesIO())

    exported, bare = in_turn(partial(once_ms, export), partial(once_ms, write_bare), times=2)
    yield Ratio(
        Measure("Exporting 10,000 products to Excel", exported),
        Measure("openpyxl alone writing the exported cells", bare),
        3,
    )
