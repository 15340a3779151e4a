"""A module's antennas and markets in its products, and updating several at once."""

import pytest

from calculations.engine.case import Module
from calculations.engine.reading import parse
from calculations.history import library
from calculations.history.effect import compare_cases
from calculations.history.saving import save_module, save_product
from calculations.models import Product, Revision
from tests.cases import EU, FCC, case, example, example_data, row
from tests.editing import post, typed_case, typed_module

pytestmark = pytest.mark.django_db
ROWS = [row(band="a", power_dbm=20), row(band="b", power_dbm=10, not_in=["us"])]


def antenna(name, gain_dbi):
    return {"name": name, "gains": [{"frequency_mhz": [2400, 2500], "gain_dbi": gain_dbi}]}


def module(*antennas, rows=ROWS, of=None):
    content = parse(Module, {"model": "M", "configurations": rows, "antennas": list(antennas)})
    return save_module(content, None, module=of and of.module).revision


def fitted(revision, name="P", **changes):
    radio = library.fit(revision, "A").as_dict() | changes
    return save_product(case(radio, rules=[FCC, EU], product={"name": name}), None).revision


def test_a_product_ships_some_antennas_and_its_own_without_unlinking(engineer):
    first = module(antenna("Low", 1), antenna("High", 9))
    revision = fitted(first)
    values = typed_case(revision.case)
    radio = values["table"]["radios"][0]
    radio["antennas"][1]["off"] = "1"
    radio["antennas"].append({"name": "Own", "gains": "2.4 GHz: 3"})
    post(engineer, revision.product.get_absolute_url(), values, base=1)
    latest = Product.objects.get().latest
    assert latest.result["rules"][0]["configurations"][0]["antenna"] == "Own"
    assert latest.case.radios[0].library == first.link
    assert [(each["name"], "off" in each) for each in typed_case(latest.case)["table"]["radios"][0]["antennas"]] == [
        ("Low", False), ("Own", False), ("High", True),
    ]  # fmt: skip


def test_an_update_keeps_the_product_s_choice_of_antennas_and_markets():
    first = module(antenna("Low", 1), antenna("High", 9))
    own_rows = [ROWS[0] | {"not_in": ["eu"]}, ROWS[1]]
    every, some = (
        fitted(first),
        fitted(first, antennas=[antenna("Low", 1), antenna("Own", 0)], configurations=own_rows),
    )
    module(
        antenna("Low", 2),
        antenna("High", 9),
        antenna("New", 12),
        rows=[ROWS[0] | {"not_in": ["au"]}, ROWS[1]],
        of=first,
    )
    every, some = (library.updated(each.case).radios[0] for each in (every, some))
    assert [each.name for each in every.antennas] == ["Low", "High", "New"]
    assert [(each.name, each.gains[0].gain_dbi) for each in some.antennas] == [
        ("Low", 2),
        ("Own", 0),
    ]
    assert [each.not_in for each in some.configurations] == [["au", "eu"], ["us"]]
    assert some.configurations[0].gain_dbi is None


def test_the_library_shows_each_effect_and_updates_the_chosen_products(engineer):
    first = module(antenna("Low", 1))
    products = [fitted(first, name).product for name in "PQR"]
    url = f"{module(antenna('Low', 20), of=first).module.get_absolute_url()}updates/"
    assert engineer.get(url).text.count("Verdict pass → fail") == 3
    chosen = [f"{each.pk}:1" for each in products[:2]]
    for stale in (
        {"seen": 1, "products": chosen},
        {"seen": 2, "products": [chosen[0], f"{products[1].pk}:7"]},
    ):
        assert engineer.post(url, stale).status_code == 409
        assert Revision.objects.count() == 3
    engineer.post(url, {"seen": 2, "products": chosen})
    assert list(Product.objects.order_by("name").values_list("verdict", flat=True)) == [
        "fail",
        "fail",
        "pass",
    ]


def test_a_module_s_faults_name_their_cells(engineer):
    values = typed_module(module(antenna("Low", 1)).content)
    values["table"]["radios"][0]["antennas"][0]["gains"] = "900-930: 1"
    assert "row:0:0:gain" in post(engineer, "/modules/editor/results/", values).text
    values["table"]["radios"][0]["antennas"][0]["gains"] = "high"
    assert "antenna:0:0:gains" in post(engineer, "/modules/editor/results/", values).text


def test_compare_and_review_show_a_row_that_was_left_out(engineer):
    old, new = (
        case([row(eirp_mw=1), row(band="hot", eirp_mw=9000, not_in=n)], rules=[FCC, EU])
        for n in (["us"], ["us", "eu"])
    )
    found = compare_cases(old, new)
    assert found.changes[0].text == "A, hot: not in US → US, EU"
    assert (found.direction, found.effects[0]) == (
        "left-out",
        "Left out of a market: A, hot (Europe)",
    )
    assert compare_cases(new, old).direction == "up"
    url = save_product(new, None).revision.product.get_absolute_url()
    assert "<strong>Europe:</strong> A, hot" in engineer.get(f"{url}review/").text


def test_a_family_survives_the_editor_and_is_compared_and_found(engineer):
    data = example_data("us-eu-gateway")
    data["product"]["other_models"] += [{"name": "X:1", "difference": "a: b"}, {"name": "Bare"}]
    given = example("us-eu-gateway", product=data["product"])
    post(engineer, "/products/new/", typed_case(given))
    assert Revision.objects.get().case == given
    assert "X:1 (“a: b”)" in compare_cases(example("us-eu-gateway"), given).changes[0].text
    assert "Marrowby" in engineer.get("/products/", {"q": "mb-22p"}).text
