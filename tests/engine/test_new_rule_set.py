import dataclasses

from calculations.engine.rules import RULE_SETS
from calculations.history.saving import save_product
from tests.cases import ICNIRP, example


def test_a_new_rule_set_needs_no_view_or_template(engineer, monkeypatch):
    new = dataclasses.replace(RULE_SETS[ICNIRP], id="new-1", market="New", name="New Rule 1")
    monkeypatch.setitem(RULE_SETS, new.id, new)
    url = save_product(example(rules=[new.id]), None).revision.product.get_absolute_url()
    for page in ("/rules/", "/products/", "/products/new/", url, f"{url}preview/"):
        assert "New Rule 1" in engineer.get(page).text
