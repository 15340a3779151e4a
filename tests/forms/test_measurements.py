"""Fields, SAR results and contact, as they are typed."""

import pytest
from pytest import approx

from calculations.forms.editor.rows import cells_of, read_row
from calculations.history.effect import compare_cases
from calculations.history.saving import save_product
from calculations.models import Revision
from tests.cases import FCC, case, example, example_data, row
from tests.editing import post, typed_case

FIELDS = {"e_field": "4", "h_field": "0.5", "probe_distance": "20", "probe_source": "R-7"}
SAR = {"power": "23", "gain": "0", "evaluated_source": "R"}


def read(frequency="13.56", **cells):
    return read_row({"frequency": frequency, **cells})


@pytest.mark.parametrize(
    ("text", "sar"),
    [
        ("1.18 W/kg", {"value_w_kg": 1.18}),
        ("1,18 mW/g", {"value_w_kg": 1.18}),
        ("1.18 / 1.6 W/kg", {"value_w_kg": 1.18, "limit_w_kg": 1.6}),
        ("1.18 W/kg of 4 W/kg", {"value_w_kg": 1.18, "limit_w_kg": 4}),
        ("1.18 W/kg (limit 1.6)", {"value_w_kg": 1.18, "limit_w_kg": 1.6}),
    ],
)
def test_a_sar_result(text, sar):
    found = read("2450", **SAR, **{f"evaluated:{FCC}": text}).configuration
    assert found.as_dict()["evaluated_sar"] == {FCC: sar}
    assert read_row(cells_of(found)).configuration == found


def test_fields_with_their_units():
    found = read(**FIELDS | {"e_field": "400 mV/m", "h_field": "1.2566 µT", "probe_distance": "0"})
    field = found.configuration.measured_field
    assert (field.e_v_m, field.h_a_m, field.distance_cm) == (0.4, approx(1, rel=1e-4), 0.5)
    assert read_row(cells_of(found.configuration)).configuration == found.configuration
    loop = read(power="65 dBµV/m at 3 m").configuration
    assert (loop.field_dbuv_m, loop.field_distance_m) == (65, 3)


@pytest.mark.parametrize(
    ("cells", "cell", "words"),
    [
        (FIELDS | {"h_field": ""}, "h_field", "required"),
        (FIELDS | {"probe_source": " "}, "probe_source", "required"),
        (FIELDS | {"e_field": "0"}, "e_field", "above 0"),
        (FIELDS | {"e_field": "4 A/m"}, "e_field", "V/m"),
        (FIELDS | {"duty": "50"}, "duty", "includes this"),
        (FIELDS | {"power": "3"}, "power", "leave this empty"),
        ({"power": "65 dBuV/m"}, "power", "measuring distance"),
        ({"band": "NFC"}, "power", "loop or coil"),
        (
            SAR | {"frequency": "6500", f"evaluated:{FCC}": "1 W/kg"},
            f"evaluated:{FCC}",
            "SAR alone",
        ),
    ],
)
def test_a_refusal_names_its_cell(cells, cell, words):
    assert words in read(**cells).errors[cell]


def test_contact_is_taken_as_half_a_centimetre_and_shown_so(engineer):
    values = typed_case(example("wearable")) | {"distance_cm": "0"}
    assert "taken as 0.5 cm" in post(engineer, "/editor/results/", values).text
    post(engineer, "/products/new/", values)
    assert Revision.objects.get().case.distance_cm == 0.5


@pytest.mark.parametrize("change", [{"population": "general"}, {"body_part": "body"}])
def test_a_measured_ratio_is_asked_about_again_for_other_people(engineer, change):
    measured = row(power_dbm=23, gain_dbi=0, evaluated={FCC: 0.7}, evaluated_source="R")
    values = typed_case(case(measured, population="occupational", body_part="limb", distance_cm=1))
    assert "It holds" not in post(engineer, "/editor/results/", values).text
    assert "It holds" in post(engineer, "/editor/results/", values | change).text


def test_a_sar_limit_that_is_too_high_is_refused_in_its_cell(engineer):
    sar = {"evaluated_sar": {FCC: {"value_w_kg": 3, "limit_w_kg": 4}}, "evaluated_source": "R"}
    values = typed_case(case(row(power_dbm=23, gain_dbi=0, **sar), body_part="limb", distance_cm=1))
    page = post(engineer, "/editor/results/", values | {"body_part": "body"}).text
    assert f"row:0:0:evaluated:{FCC}" in page
    assert "is 1.6 W/kg" in page


def test_compare_shows_fields_and_both_totals(db):
    changed = example_data("charger")
    changed["radios"][1]["configurations"][0]["measured_field"]["e_v_m"] = 20
    found = compare_cases(example("charger"), example("charger", radios=changed["radios"]))
    assert "measured E 4 → 20 V/m" in found.changes[0].text
    assert "EU stimulation sum 0.100 → 0.230 (BLE + Charger)" in found.effects
    assert found.direction == "up"


def test_an_answer_is_saved_compared_and_offered_again(engineer):
    bursts = case(row(eirp_dbm=41, duty_percent=16.7))
    first = save_product(bursts, None).revision
    values, url = typed_case(bursts), first.product.get_absolute_url()
    [question] = first.result["questions"]
    values["table"]["answers"] = {question["key"]: "Timer <b>U4"}
    post(engineer, url, values, base=1)
    assert "Justification: “Timer &lt;b&gt;U4”" in engineer.get(f"{url}history/compare/").text
    assert "Open question" not in engineer.get(url).text
    values["table"]["radios"][0]["rows"][0]["duty"] = "20"
    page = post(engineer, "/editor/results/", values).text
    assert "Open question" in page
    assert 'data-justification="Timer &lt;b&gt;U4"' in page
