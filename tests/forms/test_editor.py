import json

import pytest
from django.http import QueryDict
from django.utils.http import urlencode

from calculations.forms.editor.draft import Draft, RadioDraft
from calculations.forms.editor.product_editor import ProductEditor
from calculations.forms.editor.rows import RowReading
from tests.cases import EXAMPLES, FCC, ISED6, case, example, row, together
from tests.editing import typed_case

CELLS = {"frequency": "2412", "power": "20", "gain": "2"}
MEASURED = case(
    row(power_dbm=20, gain_dbi=0, evaluated={FCC: 0.5}, evaluated_source="SAR-1"), distance_cm=1
)
AWKWARD = case(
    [
        row(0.125, band="a", power_mw=1e-7, gain_dbi=0.1 + 0.2, duty_percent=0.5),
        row([5, 5], band="b", erp_dbm=-3, gain_dbi=0),
    ],
    {
        "distance_cm": 1.234,
        "configurations": [row(field_dbuv_m=90, field_distance_m=0.07, duty_reason="two\nlines")],
    },
    rules=[ISED6, FCC],
    reflection_factor=4,
    simultaneous=[together("B", ("A", "b"), ("A", "a"), antenna_spacing_cm=0)],
    report={"digits": 4, "section": "A.1"},
)


def posted(values):
    return ProductEditor.posted(
        QueryDict(urlencode(values | {"table": json.dumps(values["table"])}, doseq=True))
    )


@pytest.mark.parametrize(
    "given", [MEASURED, AWKWARD, *map(example, EXAMPLES)], ids=["measured", "awkward", *EXAMPLES]
)
def test_opening_and_saving_changes_nothing(given):
    editor = posted(typed_case(given))
    assert (editor.case(given), editor.faults) == (given, [])


@pytest.mark.parametrize(
    ("cells", "keys", "echo"),
    [
        ({"power": "250 mW"}, {"power_mw": 250}, {"power": "23.98 dBm"}),
        ({"power": "17±1"}, {"power_dbm": 17, "tolerance_db": 1}, {"power": "17 dBm + 1 dB"}),
        ({"gain": "3 dBd"}, {"gain_dbi": 5.15}, {"gain": "5.15 dBi"}),
        ({"frequency": "2.4 GHz"}, {"frequency_mhz": 2400}, {"frequency": "2400 MHz"}),
        ({"duty": "1/8"}, {"duty_percent": 12.5}, {"duty": "12.5 %"}),
        ({"kind": "erp"}, {"erp_dbm": 20}, {"gain": "not added"}),
        (
            {"power": "10; 11", "gain": "2"},
            {"chains": [{"power_dbm": 10, "gain_dbi": 2}, {"power_dbm": 11, "gain_dbi": 2}]},
            {"power": "MIMO ×2: 13.5 dBm"},
        ),
        (
            {"power": "100 mW ±1 dB x2", "gain": "2; –", "correlated": "no"},
            {
                "chains": [{"power_dbm": 20, "gain_dbi": 2}, {"power_dbm": 20}],
                "tolerance_db": 1,
                "correlated": False,
            },
            {"power": "MIMO ×2: 23 dBm"},
        ),
        ({"not_in": "Europe and ised"}, {"not_in": ["eu", "ca"]}, {}),
    ],
)
def test_what_was_understood_is_shown(cells, keys, echo):
    reading = RowReading(CELLS | cells)
    assert keys.items() <= reading.configuration.as_dict().items()
    assert reading.echo == echo


@pytest.mark.parametrize(
    ("cells", "cell", "words"),
    [
        ({"power": "2x18"}, "power", "power first"),
        ({"power": "18 ×2", "kind": "eirp"}, "power", "conducted"),
        ({"not_in": "Mars"}, "not_in", "not a known market"),
        ({"power": "500"}, "power", "at most 100"),
        ({"frequency": "2.4"}, "frequency", "MHz or GHz"),
        ({"duty": "0.5"}, "duty", "% sign"),
        ({"power": "17±1", "tolerance": "2"}, "tolerance", "keep one"),
        ({"power": "1 W ERP", "kind": "eirp"}, "power", "disagree"),
        ({"power": "1; 2; 3", "gain": "1; 2"}, "gain", "one gain for each"),
        ({f"evaluated:{FCC}": "0.5"}, "evaluated_source", "name the report"),
    ],
)
def test_a_fault_names_its_cell(cells, cell, words):
    reading = RowReading(CELLS | cells)
    assert reading.configuration is None
    assert words in reading.errors[cell]


@pytest.mark.parametrize(
    "change", [{"power": "21"}, {"gain": "1"}, {"frequency": "900"}, {"duty": "50"}, {}]
)
def test_a_measured_ratio_is_asked_about_again(change):
    values = typed_case(MEASURED) | ({} if change else {"distance_cm": "0.5"})
    cells = values["table"]["radios"][0]["rows"][0]
    cells |= change
    editor = posted(values)
    assert editor.case() is None
    [question] = editor.faults
    cells["evaluated_for"] = question.answer
    assert posted(values).case().radios[0].configurations[0].evaluated == {FCC: 0.5}


def test_a_later_radio_joins_every_group_or_makes_one():
    draft = Draft(radios=[RadioDraft(), RadioDraft()], groups=[])
    draft.add_radio(RadioDraft())
    assert [list(group.members) for group in draft.shown_groups] == [[0, 1, 2]]
    draft = Draft.model_validate(
        {
            "radios": [{}, {}, {}],
            "groups": [{"members": {0: [None], 1: [None]}}, {"members": {1: [None], 2: [["x"]]}}],
        }
    )
    draft.add_radio(RadioDraft())
    draft.remove_radio(1)
    assert [group.members for group in draft.groups] == [
        {0: [None], 2: [None]},
        {1: [["x"]], 2: [None]},
    ]


def test_unsaved_work_from_the_first_release_keeps_its_chains_and_fields():
    rows = [
        {"chain_powers": "10; 11", "chain_gains": "2"},
        {"chain_powers": "9", "chain_gains": "1"},
        {"field": "65", "field_distance": "3"},
    ]
    assert RadioDraft(rows=rows).rows == [
        {"power": "10; 11", "gain": "2"},
        {"power": "9 ×1", "gain": "1"},
        {"power": "65 dBµV/m at 3 m"},
    ]
