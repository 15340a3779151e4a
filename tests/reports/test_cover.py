"""An exhibit is the lab's finished report, in the language of its market."""

import dataclasses
import re
from datetime import date

import pytest

from calculations.engine import evaluate
from calculations.engine.markets import for_market
from calculations.reports.build import build_report
from calculations.reports.document import Cover, EarlierIssue, Imprint, Issue, Row, Table, plain
from calculations.reports.formats import write_file
from calculations.reports.writers import html
from calculations.sheets.audit import audit_reading
from tests.cases import EU, EXAMPLES, FCC, V06, case, example, example_data, row
from tests.files import pdf_pages
from tests.reading import DAY, Read
from tests.sheets.writing import read

ISSUED = Imprint(
    date(2026, 3, 4),
    lab_name="Lab <1>",
    lab_address="Street 1",
    accreditation="ISO 17025",
    issue=Issue(2, "ann", "bob", "cy", reason="A new antenna"),
    suffixes=(("us", "-FCC"),),
    earlier_issues=(EarlierIssue(1, "R-1", date(2026, 1, 2), "", (("us", "R-1-US"),)),),
)


def as_exhibit(name):
    data = example_data(name)
    report = data.get("report", {}) | {"layout": "exhibit", "worked": False, "charts": False}
    return example(name, report=report, product=data["product"] | {"report_number": "R-1"})


def built(name, market, imprint=DAY):
    return build_report(for_market(evaluate(as_exhibit(name)), market), imprint)


def words(report):
    return " ".join(re.sub("<[^>]*>", " ", html.blocks(report.blocks)).split())


def test_the_cover_has_the_lab_the_product_the_result_and_the_names():
    report = built("beacon", "us", ISSUED)
    text = words(dataclasses.replace(report, blocks=report.blocks[:1]))
    assert isinstance(report.blocks[0], Cover)
    for said in (
        "Lab &lt;1&gt; Street 1 ISO 17025",
        "Report number R-1-FCC, issue 2 Date 2026-03-04",
        "Applicant Example Tracking Address 1 Example Road Exampleton 00000",
        "FCC ID EXAMPLE-WF1 Standards 47 CFR §1.1310 KDB 447498",
        "Result Pass ann Prepared by bob Approved by",
    ):
        assert said in text
    assert report.particulars["report_number"] == "R-1-FCC"
    assert words(report).endswith("End of report")


def test_the_history_stands_only_where_there_was_an_earlier_issue():
    # The lab's suffix was "-US" at the first issue.
    history = "1 R-1-US 2026-01-02 First issue 2 R-1-FCC 2026-03-04 A new antenna"
    assert history in words(built("beacon", "us", ISSUED))
    assert "2 R-1 2026-03-04" in words(built("beacon", "eu", ISSUED))
    assert "History" not in words(built("beacon", "us"))


def test_canada_has_its_own_identifiers():
    assert "HVIN WF-1 PMN Wrenfield Beacon FVIN 2.4.0" in words(built("beacon", "ca"))
    assert "HVIN" not in words(built("beacon", "us"))


@pytest.mark.parametrize("name", [name for name in EXAMPLES if EU in example(name).rules])
def test_europe_has_its_own_language(name):
    report = built(name, "eu")
    assert (report.options.paper, "Article 3.1(a)" in words(report)) == ("a4", True)
    assert re.findall("(?i)mobile|portable|KDB|FCC|keeps at least 20", words(report)) == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_no_column_is_empty_and_no_distance_is_repeated(name):
    for market in example(name).markets:
        for table in (block for block in built(name, market).blocks if isinstance(block, Table)):
            columns = zip(
                *(each.cells for each in table.rows if isinstance(each, Row)), strict=True
            )
            for heading, cells in zip(table.header, columns, strict=True):
                assert {plain(cell) for cell in cells} - {"", "–"}, heading
                assert heading != "Distance (cm)" or len(set(cells)) > 1


@pytest.mark.pdf
@pytest.mark.parametrize(("name", "market", "most"), [
    *((name, market, 3) for name in ("beacon", "key-fob", "push-to-talk") for market in ("us", "ca", "eu")),
    ("two-modules", "", 4),
])  # fmt: skip
def test_an_exhibit_is_short_and_no_page_holds_a_scrap(name, market, most):
    pages = pdf_pages(write_file("pdf", as_exhibit(name), DAY, market)[0])
    assert len(pages) <= most
    assert min(len(page.split()) for page in pages[1:]) > 120


@pytest.mark.parametrize("kind", ["docx", pytest.param("pdf", marks=pytest.mark.pdf)])
def test_an_audit_takes_the_moved_columns_from_above_the_table(kind):
    shared = {"gain_dbi": 3, "cable_loss_db": 1.5, "duty_percent": 50, "duty_reason": "TDD"}
    rows = [row(2412, mode=f"M{dbm}", power_dbm=dbm, **shared) for dbm in (20, 23)]
    given = case(rows, distance_cm=30, report={"layout": "exhibit"})
    lead = "Cable loss: 1.50 dB; Antenna gain: 3.00 dBi; Duty cycle: 50 %; Distance: 30 cm"
    assert lead in Read(given).text
    reading = read(write_file(kind, given, DAY)[0], auditing=True)
    found = audit_reading(reading)
    assert (found.findings, reading.problems, found.checked >= 8) == ([], [], True)


def test_a_modules_manual_names_the_highest_gain_that_was_evaluated():
    rows = [
        row(707, band="B12", power_dbm=23, gain_dbi=2, cable_loss_db=0.5),
        row(1880, band="B2", power_dbm=23, gain_dbi=4),
    ]
    module, other = (
        Read(case(rows, product={"name": name}, report={"layout": "exhibit"})).text
        for name in ("LTE module", "Tracker")
    )
    assert "highest that was evaluated: 1.5 dBi (B12), 4 dBi (B2)." in module
    assert "highest that was evaluated" not in other


def test_section_11_has_the_symbols_and_nothing_that_does_not_apply():
    found = Read(example())
    assert "S = power density, in W/m²<br>EIRP = " in found.text
    assert "*(900/f<sup>2</sup>)" in found.text
    assert "FCC procedure" not in found.text
    worn = case(row(power_mw=5, gain_dbi=0), rules=[FCC], distance_cm=0.5, fcc_procedure=V06)
    assert "FCC procedure KDB 447498 D01 v06" in Read(worn).lines


def test_a_line_separator_in_a_stored_name_prints_as_a_space():
    assert (
        "Product Two lines" in Read(case(row(eirp_mw=1), product={"name": "Two\u2028lines"})).lines
    )
