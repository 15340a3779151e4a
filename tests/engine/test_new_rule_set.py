import dataclasses
from datetime import date

import pytest

from calculations.engine import evaluate
from calculations.engine.rules import RULE_SETS, UNCHECKED, unchecked_by_title
from calculations.engine.rules.limits import Checked
from calculations.engine.rules.model import Mentions
from calculations.history.saving import save_product
from calculations.reports.document import Imprint
from calculations.reports.formats import write_file
from calculations.sheets.citations import rules_named
from calculations.sheets.containers.pdf_selection import lines_worth_keeping
from tests.cases import EU, ICNIRP, example
from tests.files import pdf_text


def test_a_new_rule_set_needs_no_view_or_template(engineer, monkeypatch):
    new = dataclasses.replace(RULE_SETS[ICNIRP], id="new-1", market="New", name="New Rule 1")
    monkeypatch.setitem(RULE_SETS, new.id, new)
    url = save_product(example(rules=[new.id]), None).revision.product.get_absolute_url()
    for page in ("/rules/", "/products/", "/products/new/", url, f"{url}preview/"):
        assert "New Rule 1" in engineer.get(page).text


@pytest.fixture
def new(monkeypatch):
    """Add a rule set whose two tables share a citation, and are only marked as unchecked."""
    tables = {
        population: dataclasses.replace(table, citation="NR 1, Table 1", checked=Checked.UNCHECKED)
        for population, table in RULE_SETS[ICNIRP].tables.items()
    }
    rule = dataclasses.replace(
        RULE_SETS[ICNIRP], id="new-1", market_id="", tables=tables, mentions=Mentions(r"\bnr 1\b")
    )
    monkeypatch.setitem(RULE_SETS, rule.id, rule)
    for title, piece in unchecked_by_title(RULE_SETS.values()).items():
        monkeypatch.setitem(UNCHECKED, title, piece)
    return rule


@pytest.mark.pdf
def test_a_table_that_is_marked_unchecked_is_named_in_the_pdf(new):
    content, _ = write_file("pdf", example(rules=[new.id]), Imprint(date(2026, 1, 2)))
    assert "NR 1, Table 1 (General public)" in pdf_text(content)


@pytest.mark.parametrize("population", ["general", "occupational"])
def test_each_unchecked_table_is_compared_on_its_own(new, engineer, population):
    found = evaluate(example(rules=[new.id], population=population))
    [piece] = found.unchecked
    assert piece.id == f"new-1-{population}"
    assert f"For the lab to compare: {piece.title}" in engineer.get("/rules/").text


def test_unchecked_data_that_no_lab_could_compare_is_refused_at_the_start(new):
    with pytest.raises(ValueError, match="unchecked field levels"):
        dataclasses.replace(RULE_SETS[EU], unchecked=())
    with pytest.raises(ValueError, match="have the title"):
        unchecked_by_title([new, dataclasses.replace(new, id="new-2", unchecked=())])


def test_the_audit_knows_its_citation(new):
    line = "Assessed to NR 1"
    assert rules_named(line) == [new.id]
    assert lines_worth_keeping([line, "Other"], set(), is_cover=False) == [line]
