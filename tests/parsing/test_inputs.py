"""An input that is not described, or that some reader of the description leaves out, fails here."""

import io
import re

import openpyxl
import pytest

from calculations.engine import evaluate
from calculations.engine.case import Aperture, Configuration, MeasuredField
from calculations.forms.editor.rows import cells_of, read_row
from calculations.history.compare import case_changes
from calculations.parsing.inputs import BY_KEY
from calculations.reports.document import plain
from calculations.reports.formats import write_file
from calculations.reports.sections import worked
from tests.cases import FCC, case, row
from tests.reading import DAY, Read
from tests.sheets.writing import read

FIELD = {"e_v_m": 1, "h_a_m": 0.01, "distance_cm": 10, "source": "R"}
CHAINS = [{"power_dbm": 1, "gain_dbi": 1}, {"power_dbm": 2, "gain_dbi": 2}]
# An input is tried on the first of these that has it, else on the first of all.
ROWS = [
    row(power_dbm=1, gain_dbi=1, evaluated_source="R"),
    *(
        row(gain_dbi=1, **{key: 1})
        for key in ("power_mw", "eirp_dbm", "eirp_mw", "erp_dbm", "erp_mw")
    ),
    row(field_dbuv_m=50, field_distance_m=3),
    row(chains=CHAINS, correlated=True),
    row(13.56, measured_field=FIELD),
    row(power_dbm=1, gain_dbi=1, aperture={"diameter_m": 1}),
]
OTHER_VALUES = {
    "chains": [CHAINS[0], {"power_dbm": 7.25, "gain_dbi": 2}],
    "correlated": False,
    "push_to_talk": True,
    "evaluated": {FCC: 7.25},
    "evaluated_sar": {FCC: {"value_w_kg": 7.25, "position": "head-and-body"}},
    "not_in": ["au"],
    "aperture.efficiency": 0.725,
}
PARTS = {"measured_field": MeasuredField, "aperture": Aperture}
KEYS = [
    *(key for key in Configuration.model_fields if key not in PARTS),
    *(f"{name}.{key}" for name, part in PARTS.items() for key in part.model_fields),
]


def before_and_after(key):
    part, _, name = key.rpartition(".")
    old = next((each for each in ROWS if (part or name) in each), ROWS[0])
    is_text = PARTS.get(part, Configuration).model_fields[name].annotation is str
    value = OTHER_VALUES.get(key, "other words" if is_text else 7.25)
    return case(old), case(old | ({part: old[part] | {name: value}} if part else {name: value}))


def test_every_input_is_described():
    assert sorted(BY_KEY) == sorted(KEYS)


@pytest.mark.parametrize("key", KEYS)
def test_compare_shows_it(key):
    texts = " ".join(change.text for change in case_changes(*before_and_after(key)))
    assert any(
        shown in texts for shown in ("7.25", "0.725", "other words", "yes → no", "no → yes", "AU")
    )


@pytest.mark.parametrize("key", KEYS)
def test_the_workbook_holds_it(key):
    old, new = (
        set(list(openpyxl.load_workbook(io.BytesIO(write_file("xlsx", each, DAY)[0]))["Configurations"].values)[1])
        for each in before_and_after(key)
    )  # fmt: skip
    assert new - old <= {7.25, 0.725, "other words", "no", "AU", "yes", 50, "head-and-body"}
    assert new - old


@pytest.mark.parametrize("key", KEYS)
def test_the_editor_gives_it_back(key):
    [given] = before_and_after(key)[1].radios[0].configurations
    assert read_row(cells_of(given)).configuration == given


def eirp_mw(given):
    return evaluate(given).emissions[0].eirp_mw


CHANGE_THE_EIRP = [key for key in KEYS if len(set(map(eirp_mw, before_and_after(key)))) > 1]


@pytest.mark.parametrize("key", CHANGE_THE_EIRP)
def test_the_worked_sum_adds_up(key):
    steps = dict(worked.configuration(evaluate(before_and_after(key)[1]), 0).items)
    terms, total, _ = plain(steps["EIRP"]).replace("− ", "-").split(" = ")
    added = sum(map(float, re.findall(r"(-?[\d.]+) dB", terms)))
    assert added == pytest.approx(float(total.removesuffix(" dBm")), abs=0.02)


@pytest.mark.parametrize("layout", ["section", "exhibit"])
@pytest.mark.parametrize(
    "key", [key for key in CHANGE_THE_EIRP if key.endswith(("_db", "_dbi", "_percent"))]
)
def test_a_report_lists_each_term(key, layout):
    given = before_and_after(key)[1]
    report = Read(given.model_copy(update={"report": given.report.model_copy(update={"layout": layout})}))  # fmt: skip
    # An exhibit's tune-up power holds the tolerance: 1 dBm + 7.25 dB.
    assert ("8.25" if (key, layout) == ("tolerance_db", "exhibit") else "7.25") in report.text
    assert BY_KEY[key].label.lower() in re.search("EIRP = power.*", report.text)[0]


@pytest.mark.parametrize(
    "key", [key for key in CHANGE_THE_EIRP if key not in ("correlated", "push_to_talk")]
)
def test_the_workbooks_formulas_follow_it(key):
    book = openpyxl.load_workbook(io.BytesIO(write_file("xlsx", before_and_after(key)[1], DAY)[0]))
    [cell] = (each for each in book["Configurations"][2] if each.value == 7.25)
    assert f"Configurations!{cell.coordinate}" in book["Results"]["E2"].value + book["Results"]["F2"].value  # fmt: skip


@pytest.mark.parametrize("key", KEYS)
def test_the_workbook_gives_it_back(key):
    given = before_and_after(key)[1]
    reading = read(write_file("xlsx", given, DAY)[0]).checked()
    assert (reading.case, reading.notes) == (given, [])
