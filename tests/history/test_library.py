import pytest

from calculations.engine import InputError
from calculations.engine.case import Module
from calculations.engine.reading import parse
from calculations.history import library
from calculations.history.saving import Refused, save_module, save_product, set_removed
from tests.cases import FCC, case, row, together

pytestmark = pytest.mark.django_db
LOW, HIGH = (
    row(900, band="low", power_dbm=20, gain_dbi=2),
    row(band="high", power_dbm=18, gain_dbi=3),
)


def publish(*rows, module=None):
    return save_module(
        parse(Module, {"model": "M", "configurations": list(rows)}), None, module=module
    ).revision


def fitted(revision, *rows, **keys):
    return case({"library": revision.link, "configurations": list(rows)}, row(eirp_mw=1), **keys)


def rows_after(given):
    return [each.as_dict() for each in library.updated(given).radios[0].configurations]


def test_editing_a_module_changes_no_product():
    held = publish(LOW, HIGH)
    product = save_product(fitted(held, LOW, HIGH), None).revision.product
    publish(LOW | {"power_dbm": 40}, HIGH, module=held.module)
    assert product.latest.case == fitted(held, LOW, HIGH)
    assert [radio.name for radio, _ in library.outdated(product.latest.case)] == ["A"]


def test_an_update_keeps_the_product_s_gain_loss_and_bands():
    held = publish(LOW, HIGH)
    own = {"gain_dbi": 9, "cable_loss_db": 1}
    new_mode, new_band = (
        LOW | {"mode": "new", "power_dbm": 22},
        row(5200, band="new", power_dbm=1, gain_dbi=1),
    )
    publish(LOW | {"power_dbm": 21}, new_mode, HIGH, new_band, module=held.module)
    given = fitted(held, LOW | own, simultaneous=[together(("A", "low"), "B")])
    assert rows_after(given) == [LOW | own | {"power_dbm": 21}, new_mode | own, new_band]
    assert library.updated(given).groups[0].members[0].bands == ["low", "new"]
    assert not library.outdated(library.updated(given))


def test_a_renamed_band_keeps_the_product_s_antenna():
    held = publish(LOW)
    publish(LOW | {"band": "sub-GHz"}, module=held.module)
    assert rows_after(fitted(held, LOW | {"gain_dbi": 9})) == [
        LOW | {"band": "sub-GHz", "gain_dbi": 9}
    ]


def test_a_measured_ratio_survives_only_an_unchanged_row():
    held = publish(LOW, HIGH)
    publish(LOW, HIGH | {"power_dbm": 19}, module=held.module)
    measured = {"evaluated": {FCC: 0.2}, "evaluated_source": "SAR-1"}
    assert rows_after(fitted(held, LOW | measured, HIGH | measured)) == [
        LOW | measured,
        HIGH | {"power_dbm": 19},
    ]


def test_a_product_cannot_pass_off_other_powers_as_the_module_s():
    radiated = row(band="r", eirp_dbm=20, gain_dbi=0)
    held = publish(LOW, LOW | {"mode": "boost", "power_dbm": 30}, radiated)
    for rows in ([LOW], [LOW, LOW | {"mode": "boost"}], [radiated | {"gain_dbi": 9}]):
        with pytest.raises(InputError, match=r"radios\[0\].library"):
            save_product(fitted(held, *rows), None)


def test_a_module_in_use_cannot_be_deleted():
    held = publish(LOW)
    product = save_product(fitted(held, LOW), None).revision.product
    with pytest.raises(Refused):
        set_removed(held.module, removed=True)
    save_product(case(LOW), None, product=product)
    set_removed(held.module, removed=True)
    assert held.module.revisions.count() == 1


@pytest.mark.parametrize(
    ("new", "kept"),
    [({"gain_dbi": -3, "cable_loss_db": 2}, {}), ({"gain_dbi": 5}, {"gain_dbi": 5})],
)
def test_an_update_never_lowers_the_product_s_antenna(new, kept):
    held = publish(LOW)
    publish(LOW | new, module=held.module)
    assert rows_after(fitted(held, LOW)) == [LOW | kept]
