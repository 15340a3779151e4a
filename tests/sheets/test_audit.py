import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.sheets.audit import Conditions, audit
from calculations.sheets.files import read_grids
from calculations.sheets.reading import read_sheet
from tests.cases import FCC, ISED6

HEAD = "Frequency (MHz),Tune-up power (dBm),Gain (dBi),Distance (cm)"
AREA = 4 * math.pi * 400
RIGHT = 1000 / AREA  # 23±1 dBm into 6 dBi, in mW/cm²


def findings(columns, *lines, head=HEAD):
    text = "\n".join([f"{head},{columns}", *lines])
    rows = read_sheet(read_grids(text.encode()), auditing=True).checked().rows
    return audit(rows, Conditions([FCC, ISED6], "general", 20)).findings


@pytest.mark.parametrize(
    ("density", "cause"),
    [
        (10**2.4 * 10**0.3 / AREA, "gain-as-voltage-ratio"),
        (10**2.4 / AREA, "gain-omitted"),
        (10**2.4 * 6 / AREA, "gain-dbi-as-numeric"),
        (RIGHT / 1.64, "erp-as-eirp"),
        (10**2.9 / AREA, "tolerance-omitted"),
        (RIGHT * 20, "distance-not-squared"),
        (RIGHT * 10, "unit-factor-10"),
        (RIGHT / 10, "unit-factor-10"),
        (RIGHT * 1.01, "unexplained"),
        (0, "unexplained"),
    ],
)
def test_causes_in_a_density(density, cause):
    [found] = findings("Power Density (mW/cm2)", f"2412,23±1,6,20,{density:.7f}")
    assert (found.row, found.cell, found.cause) == (2, "E2", cause)
    assert (found.printed, found.computed) == (
        pytest.approx(density, abs=1e-7),
        pytest.approx(RIGHT),
    )


@pytest.mark.parametrize(
    ("column", "printed", "cause"),
    [
        ("Limit (mW/cm2)", "3.05", "wrong-population"),
        ("Limit (mW/cm2)", "1", "wrong-limit"),
        ("Limit (mW/cm2)", "0.549", "wrong-limit"),
        ("Limit (mW/cm2)", "6.1", "unit-factor-10"),
        ("Limit (W/m2)", "2.77", "wrong-limit"),
        ("IC Limit (W/m2)", "6.1", "wrong-limit"),
        ("IC Limit (W/m2)", "2.77", None),
        ("Ratio", "0.719", "wrong-limit"),
        ("Ratio (%)", "32.6", None),
        ("EIRP (dBm)", "24", "gain-omitted"),
        ("EIRP (W)", "0.61", "erp-as-eirp"),
        ("ERP (dBm)", "30.00", "erp-as-eirp"),
        ("Safe Distance (cm)", "11.5", None),
        ("Safe Distance (cm)", "5.7", "gain-omitted"),
    ],
)
def test_causes_in_other_columns(column, printed, cause):
    assert [each.cause for each in findings(column, f"915,23±1,6,20,{printed}")] == (
        [cause] if cause else []
    )


def test_whether_the_verdict_changes():
    lines = ["2412,30,10,20,0.19894", "2412,20,10,20,0.019894"]
    found = findings("Power Density (mW/cm2)", *lines)
    assert [(each.verdict_changes, each.computed_verdict) for each in found] == [
        (True, "fail"),
        (False, "pass"),
    ]


def test_a_whole_number_is_exact_and_a_decimal_is_rounded():
    density = f"{10**2.004 / AREA:.6f}"
    assert [
        each.row
        for each in findings("S (mW/cm2)", f"2412,20.0,0,20,{density}", f"2412,20,0,20,{density}")
    ] == [3]


@given(
    st.floats(300, 6000),
    st.floats(-5, 35),
    st.floats(-3, 15),
    st.integers(20, 90),
    st.integers(1, 2),
    st.integers(2, 6),
)
def test_a_right_table_gets_no_finding(f, power, gain, cm, input_places, places):
    eirp = 10 ** ((power + gain) / 10)
    density, limit = eirp / (4 * math.pi * cm**2), min(f / 1500, 1)
    inputs = [f"{value:.{input_places}f}" for value in (f, power, gain)]
    printed = [
        f"{value:.{places}f}"
        for value in (eirp, density, limit, density / limit, cm * math.sqrt(density / limit))
    ]
    columns = "EIRP (mW),Power Density (mW/cm2),Limit (mW/cm2),Ratio,Compliance Distance (cm)"
    assert findings(columns, ",".join([*inputs, str(cm), *printed])) == []


@pytest.mark.parametrize(
    ("columns", "cells"),
    [
        ("Power (dBm),Gain (dBi),Gain (numeric),S (mW/cm2)", "20,2,1.58,0.03143"),
        ("EIRP (dBm),Tolerance (dB),Max EIRP (dBm),S (mW/cm2)", "22,1,23,0.0397"),
        ("Power (dBm),Gain (dBi),Measured EIRP (dBm),S at 30 cm (mW/cm2)", "20,0,19.2,0.00884"),
        (
            "Power (dBm),Gain (dBi),General Limit (mW/cm2),Occupational Limit (mW/cm2),Total Ratio",
            "20,0,1.0,5.0,0.7",
        ),
        ("Power (dBm),Gain (dBi),ERP (mW),Limit (mW)", "20,0,60.95,3060"),
    ],
)
def test_usual_layouts_of_right_tables(columns, cells):
    assert findings(columns, f"2412,{cells}", head="Frequency (MHz)") == []
