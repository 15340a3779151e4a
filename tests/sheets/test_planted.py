"""One mistake of each kind is planted in generated reports. docs/validation.md has the figures."""

from collections import Counter
from itertools import chain

import pytest

from calculations.engine import evaluate
from calculations.reports.formats import write_file
from calculations.sheets.audit import CAUSES, audit_reading
from tests.cases import EXAMPLES, example
from tests.reading import DAY
from tests.sheets import planted
from tests.sheets.writing import as_csv, read

SEEDS = range(6)


def audited(page):
    return audit_reading(read(as_csv(page), auditing=True))


@pytest.mark.parametrize("form", planted.KINDS)
def test_right_reports_get_no_finding(form):
    for seed in range(12):
        found = audited(planted.report(seed, form))
        assert (found.findings, found.unchecked) == ([], ()), planted.report(seed, form)
        assert found.checked > 12


def beyond_rounding(right, wrong):
    """Whether any cell differs by more than 1.5 %, which is more than its digits allow."""
    for a, b in zip(*(chain(*page.parts[1]) for page in (right, wrong)), strict=True):
        if a != b and (a.isalpha() or abs(float(a) / float(b) - 1) > 0.015):
            return True
    return False


def test_planted_mistakes_are_found():
    counts = Counter()
    for form, kinds in planted.KINDS.items():
        for kind, seed in ((kind, seed) for kind in kinds for seed in SEEDS):
            wrong = planted.report(seed, form, kind)
            if beyond_rounding(planted.report(seed, form), wrong):
                causes = {each.cause for each in audited(wrong).mistakes}
                counts.update(
                    planted=1, found=bool(causes), named=kind in causes, nameable=kind in CAUSES
                )
                counts[form, kind] += not causes
    print(+counts)
    assert counts["found"] >= 0.98 * counts["planted"] > 200, +counts
    assert counts["named"] >= 0.9 * counts["nameable"], +counts


RESULTS = ("Power Density", "Ratio", "Share", "Fraction")


@pytest.mark.parametrize("kind", ["docx", pytest.param("pdf", marks=pytest.mark.pdf)])
@pytest.mark.parametrize("name", EXAMPLES)
def test_our_own_reports_audit_clean(name, kind):
    given = example(name)
    layout = "section" if kind == "docx" else "exhibit"
    options = given.report.model_copy(
        update={"layout": layout, "charts": False, "worked": kind == "docx"}
    )
    content = write_file(kind, given.model_copy(update={"report": options}), DAY)[0]
    reading = read(content, auditing=True)
    if name == "satellite-terminal":  # a dish always has its chart, and pictures are asked about
        charts = [q.key for q in reading.open_questions if q.key.startswith("unread-")]
        reading = read(content, auditing=True, answers=dict.fromkeys(charts, "leave-out"))
    found = audit_reading(reading)
    assert (found.findings, reading.problems) == ([], [])
    complies = evaluate(given).verdict.complies
    assert [each for each in found.queries if complies or each.code != "above-the-limit"] == []
    columns = (
        column for table in (*reading.tables, *reading.other_tables) for column in table.columns
    )
    results = {
        c.place.part
        for c in columns
        if c.place and c.role != "evaluated" and any(word in c.heading for word in RESULTS)
    }
    regions = [each.cell for each in found.unchecked if "region of a dish" in each.reason]
    assert bool(regions) == (name == "satellite-terminal")
    results = {part for part in results if not any(cell.startswith(part) for cell in regions)}
    assert set() < results <= {mark.place.part for mark in found.marks}
