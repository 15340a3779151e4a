import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculations.engine import InputError
from calculations.reports.sections.audit import items
from calculations.sheets.audit import Conditions, Options, audit, audit_reading
from calculations.sheets.files import read_grids
from calculations.sheets.reading import read_sheet
from tests.cases import EU, FCC, ISED6
from tests.sheets.writing import read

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


def audited(text, **options):
    return audit_reading(read(text, auditing=True), Options(**options))


def causes(text, **options):
    return [
        (each.cell, each.cause, each.verdict_changes) for each in audited(text, **options).findings
    ]


def queries(text):
    return [each.code for each in audited(text).queries]


PLAIN = "Mode,Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm)"
DENSITY = f"{PLAIN},Power Density (mW/cm2)"


def test_digits_that_were_cut_off_are_minor_and_one_digit_names_no_cause():
    # 1.45 dBm at 20 cm is 0.000278 mW/cm².
    found = audited(f"{DENSITY}\nBLE,2440,1.45,0,20,0.0002")
    assert ([each.cause for each in found.findings], found.needs_attention) == (["cut-off"], False)
    assert causes(f"{DENSITY}\nBLE,2440,1.45,0,20,0.003") == [("F2", "unexplained", False)]


def test_europe_s_10_w_m2_is_no_mistake_and_fields_are_checked():
    assert (
        causes(f"EN 62311\n{PLAIN},S (W/m2),Limit (W/m2),Ratio\nb,2437,30,0,20,1.989,10,0.1989")
        == []
    )
    # √(30 × 7.94 W) / 0.2 m is 77.2 V/m.
    assert causes(f"{PLAIN},E (V/m),Limit (V/m),Result\nb,2450,33,6,20,7.72,61,Pass") == [
        ("F2", "unit-factor-10", True),
        ("H2", "wrong-verdict", True),
    ]


@pytest.mark.parametrize("value", ["1.58", "1.57", "1.6"])
def test_the_test_value_may_be_rounded_or_not(value):
    # 5.012 mW / 5 mm × √2.48 = 1.579; from 5 mW, 1.575.
    assert (
        causes(
            f"Frequency (MHz),Max Tune-up (dBm),Distance (mm),Result,Limit\n2480,7,5,{value},3.0"
        )
        == []
    )


def test_canada_s_sar_table_and_a_lab_s_nearest_line():
    # Issue 5, 5 mm: 7 mW at 1900 MHz and 4 mW at 2450 MHz.
    head = (
        "RSS-102 Issue 5\nFrequency (MHz),EIRP (dBm),Gain (dBi),Distance (mm),Exemption Limit (mW)"
    )
    assert [causes(f"{head}\n2402,3,0,5,{limit}") for limit in (4.26, 4, 40)] == [
        [],
        [],
        [("E3", "wrong-limit", False)],
    ]


ROWS = f"{DENSITY},Limit (mW/cm2)\nLTE B12,699,24,3.5,20,0.112,0.466\nLoRa,902.3,18.73,3.5,20,0.033,0.602"


@pytest.mark.parametrize(("line", "expected"), [
    ("(0.112/0.466) + (0.033/0.602) = 0.296", []),
    ("Total = (24.0 + 5.5) % = 29.5 % < 100 %", []),
    ("(0.112/0.466) + (0.033/0.602) = 0.240", ["term-left-out"]),
    ("The EIRP is 24 + 3.5 = 99", []),
])  # fmt: skip
def test_sums_in_sentences(line, expected):
    assert [cause for _, cause, _ in causes(f"{ROWS}\n{line}")] == expected


def test_terms_that_no_row_gives():
    assert queries(f"{ROWS}\n0.240 + 0.011 = 0.251") == ["sum-term"]
    assert causes(f"{ROWS}\n\nMode,MPE Ratio\nLTE B12,0.120\nLoRa,0.055\nTotal,0.175") == [
        ("B6", "wrong-term", False)
    ]


@pytest.mark.parametrize(("text", "expected"), [
    (ROWS, ["no-sum"]),
    (f"{ROWS}\nThe radios cannot transmit simultaneously.", []),
    (f"{DENSITY}\nLTE Band 4,824,20,0,20,0.0199", ["band-mismatch"]),
    (f"{DENSITY}\nb,2412,20,0,5,0.318", ["formula-does-not-apply"]),
    (f"{DENSITY}\nNFC,13.56,20,0,20,0.0199", ["formula-does-not-apply"]),
    (f"{DENSITY}\nb,2412,40,0,20,1.99", ["above-the-limit"]),
    (f"RSS-102 Issue 5\nDate of issue: 3 March 2025\n{DENSITY}\nb,2412,20,0,20,0.0199", ["superseded-edition"]),
    (f"RSS-102 Issue 5\nDate of issue: 2021-03-03\n{DENSITY}\nb,2412,20,0,20,0.0199", []),
    (f"{PLAIN},Limit (mW/cm2),Power Density (mW/cm2)\nb,2412,20,0,20,0.0199,1.0", ["column"]),
    ("Freq (MHz),Power (dBm),Power (mW),Gain (dBi),S (mW/cm2)\n2412,100,20,0,0.0199", ["column"]),
    ("Freq (MHz),Power (dBm),Gain (dBi),Directional Gain (dBi),S (mW/cm2)\n2412,20,3,0,0.0199", ["column"]),
    (f"{DENSITY}\nb,2412,20,0,20,0.199\ng,2412,17,0,20,0.0997\nn,2412,14,0,20,0.0500", ["column"]),
    ("Freq (MHz),EIRP (dBm),S (mW/cm2)\n2412,30,0.0884\n2412,27,0.0443\n2412,24,0.0222", ["column"]),
])  # fmt: skip
def test_what_is_a_question_is_no_finding(text, expected):
    assert (queries(text), causes(text)) == (expected, [])


def test_it_says_what_it_took_and_options_override_that():
    text = f"Evaluated under RSS-102 Issue 5\n{PLAIN},Limit (W/m2)\nb,2412,20,0,25,5.37"
    assert audited(text).taken.as_dict() == {
        "rules": ["ised-rss102-5"],
        "populations": ["general"],
        "distances_cm": [25],
        "date": None,
    }
    assert causes(text, rules=[EU]) == [("F3", "wrong-limit", False)]
    assert list(audited(text.partition("\n")[2]).taken.rules) == [ISED6]  # by its limits alone


def test_it_says_what_it_did_not_check():
    found = audited(
        "Mode,EIRP (dBm),r (m),E (V/m),Limit,H (A/m)\nLoRa,12.2,0.2,3.53,40.39,0.009\nx,TBD,0.2,1,1,1"
    )
    assert found.checked == 1
    assert [each.cell for each in found.unchecked] == ["row 3", "E2", "F2"]


TEST_VALUE = "Frequency (MHz),Max Tune-up (mW),Distance (mm),Result,Limit,Verdict"


def test_a_test_value_half_way_rounds_up_as_in_the_engine():
    # 61 mW / 30 mm × √2.25 is 3.05, which rounds to 3.1.
    assert causes(f"{TEST_VALUE}\n2250,61,30,3.05,3.0,Pass") == [("F2", "wrong-verdict", True)]
    assert causes(f"{TEST_VALUE}\n2250,61,30,3.1,3.0,Fail") == []


@pytest.mark.parametrize("words", ["Not required", "No SAR test required", "Not needed"])
def test_a_test_that_is_not_required_is_no_fail(words):
    assert causes(f"{TEST_VALUE}\n2480,5,5,1.57,3.0,{words}") == []
    assert causes(f"{TEST_VALUE}\n2480,50,5,15.7,3.0,{words}") == [("F2", "wrong-verdict", True)]


@pytest.mark.parametrize(
    ("words", "limit"),
    [
        ("Uncontrolled", 1.0),
        ("Non-controlled", 1.0),
        ("Noncontrolled", 1.0),
        ("Non-occupational", 1.0),
        ("Occupational", 5.0),
        ("Controlled", 5.0),
    ],
)
def test_titles_and_headings_have_the_same_words_for_a_population(words, limit):
    row = f"b,2412,20,0,20,{limit}"
    assert causes(f"{PLAIN},{words} Limit (mW/cm2)\n{row}") == []
    assert causes(f"FCC, {words} exposure\n{PLAIN},Limit (mW/cm2)\n{row}") == []


def test_a_wrong_term_is_set_against_its_row_s_own_result():
    other = "Mode,Power Density (mW/cm2),Limit (mW/cm2),Ratio\nOther,0.3,1.0,0.300"
    terms = "Mode,MPE Ratio\nLTE B12,0.120\nLoRa,0.055\nTotal,0.175"
    [found] = audited(f"{ROWS}\n\n{other}\n\n{terms}").findings
    assert (found.cause, found.computed) == ("wrong-term", pytest.approx(0.240, abs=1e-3))


@pytest.mark.parametrize(("total", "expected"), [("0.295", []), ("0.240", ["term-left-out"])])
def test_the_total_of_a_table_of_ratios_is_checked(total, expected):
    text = f"{ROWS}\n\nMode,MPE Ratio\nLTE B12,0.240\nLoRa,0.055\nTotal,{total}"
    assert ([cause for _, cause, _ in causes(text)], queries(text)) == (expected, [])


def test_a_value_is_quoted_with_its_zeros_and_a_later_heading_names_the_population():
    audit = audited(f"{DENSITY},General Population Limit (mW/cm2)\nb,2412,24,5,20,0.0500,1.0")
    assert [item.printed for item in items(audit)] == ["0.0500 mW/cm²", "1.0 mW/cm²"]
    assert audit.taken.populations == {"general": "the table"}


def test_a_negative_distance_is_refused_by_its_cell_and_a_dash_in_a_title_is_no_sign():
    with pytest.raises(InputError, match=r"E2.*at least"):
        read(f"{DENSITY}\nb,2412,20,0,-1,0.025").checked()
    assert audited(f"{DENSITY}\nb,2412,20,0,-1,0.025\ng,2412,20,0,20,0.0199").checked == 1
    titled = "Distance -25 cm\nFrequency (MHz),EIRP (dBm),S (mW/cm2)\n2412,20,0.0127"
    assert (list(audited(titled).taken.distances_cm), causes(titled)) == ([25], [])


def without_gain(dbm):
    return f"b,2412,{dbm},3,20,{10 ** (dbm / 10) / AREA:.6f}"


def test_a_column_that_is_off_by_one_factor_is_one_question():
    found = audited("\n".join([DENSITY, *map(without_gain, range(10, 22))]))
    [query] = found.queries
    assert (found.findings, query.code, query.is_serious) == ([], "column", True)
    assert "0.501 times" in query.message
    assert "The antenna gain was left out." in query.message
    assert len(found.unchecked) == 12


def test_such_a_column_may_run_through_several_tables():
    text = "\n\n".join(f"{DENSITY}\n{without_gain(n)}\n{without_gain(n + 1)}" for n in (10, 20))
    assert (queries(text), causes(text)) == (["column"], [])


def test_such_a_column_stays_findings_if_a_verdict_changes():
    # 36 dBm passes at 0.792 mW/cm², and 39 dBm fails.
    assert causes("\n".join([DENSITY, *map(without_gain, (20, 21, 36))])) == [
        ("F2", "gain-omitted", False),
        ("F3", "gain-omitted", False),
        ("F4", "gain-omitted", True),
    ]


@pytest.mark.parametrize(("last", "expected"), [("5.01", []), ("6.50", ["D4"])])
def test_milliwatts_beside_a_tune_up_range_are_those_of_its_top(last, expected):
    # 9, 8 and 7 dBm are 7.94, 6.31 and 5.01 mW.
    lines = [
        "Frequency (MHz),Output Power (dBm),Tune-up Power (dBm),Output Power (mW),Gain (dBi),S (mW/cm2)",
        f"2412,8.48,8±1,7.94,0,{10**0.9 / AREA:.6f}",
        f"2437,7.31,7±1,6.31,0,{10**0.8 / AREA:.6f}",
        f"2462,6.12,6±1,{last},0,{10**0.7 / AREA:.6f}",
    ]
    found = audited("\n".join(lines)).findings
    assert [each.cell for each in found] == expected
    assert all(each.computed == pytest.approx(10**0.7) for each in found)
