"""What a report says, read from its tree."""

import pytest

from tests.cases import AT_LIMIT_MW, EU, FCC, ISED6, SC6, V06, case, example, in_many_groups, row
from tests.reading import Read


def test_the_section_s_order_and_columns():
    read = Read(example(rules=[FCC, SC6]))
    assert read.headings[:7] == [
        "11. Maximum Permissible Exposure",
        *(
            "11.1 FCC Rules",
            "11.2 IC Rules",
            "11.3 Equations",
            "11.4 Limits",
            "11.5 Results",
            "11.6 Co-location",
        ),
    ]
    assert [
        *("Band", "Mode", "Separation Distance (m)", "Output Power (dBm)", "Antenna Gain (dBi)"),
        *("EIRP (dBm)", "EIRP (W)", "IC Power Density (W/m²)", "FCC Power Density (mW/cm²)"),
    ] in read.rows
    assert "616,000/f<sup>1.2</sup>" in read.text
    assert "S = 1.000 mW/cm²" in read.text
    assert "S = 10.00 W/m²" in read.text
    assert "At a separation of 20 cm or more, DWM-W052 complies" in read.text
    assert "unrounded" in read.text


def test_columns_appear_where_they_are_used():
    read = Read(example("gateway", report={}))
    assert "GSM 850 GPRS, 1 slot 0.20 32.50 1.00 0.50 2.00 12.5 25.97 0.40 0.79 0.079" in read.lines
    assert "Sum (limit 1.000)    0.304 Pass" in read.lines


def test_the_exhibit_has_its_paperwork():
    read = Read(example("gateway"))
    for pair in (
        ["Applicant", "Example Telemetry"],
        ["Date", "2026-01-02"],
        ["Company number", "00000"],
        ["Distance", "0.20 m"],
        ["RF field value", "0.792 W/m²"],  # band 12, the worst: 0.398 W / (4π · 0.04 m²)
        ["Method", "Calculated"],
    ):
        assert pair in read.rows
    assert "at least 20 cm" in read.text
    assert "au moins 20 cm" in read.text


def test_a_wearable_gets_an_exemption_report():
    read = Read(example("wearable"))
    assert "Power Density" not in read.text
    assert "Bluetooth LE 1M 2402–2480 2.00 2.72 0.734 Exempt" in read.lines
    assert "not compared with a copy" in read.text


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (example("vhf-radio"), "does not comply"),
        (case(row(power_mw=900, gain_dbi=0), distance_cm=10), "needs a SAR test"),
        (case(row(0.125, field_dbuv_m=90, field_distance_m=3)), "gives no power"),
        (case(row(13.56, power_mw=0.5, gain_dbi=0), row(eirp_mw=100)), "The sum lacks a ratio"),
        (
            case(row(902, eirp_mw=1500), rules=[FCC, ISED6]),
            "exceeds the limits of ISED RSS-102 Issue 6",
        ),
    ],
    ids=range(5),
)
def test_no_statement_of_compliance_without_compliance(given, words):
    everything = {"layout": "exhibit", "worked": True, "all_exemptions": True}
    read = Read(given.model_copy(update={"report": given.report.model_copy(update=everything)}))
    assert words in read.text
    for claim in ("complies", "User Manual", "Cover Sheet"):
        assert claim not in read.text


def test_a_failing_value_never_prints_as_its_limit():
    read = Read(case(row(eirp_mw=AT_LIMIT_MW * 1.00019)))
    assert any(line.endswith("5.03 1.0002") for line in read.lines)
    assert any(line.endswith("1.0002 20.1 Fail") for line in read.lines)


def test_europe_shows_the_field_and_what_decided():
    text = Read(case(row(eirp_mw=5000), rules=[EU])).text
    assert "S = 9.87 W/m², E = 61.00 V/m (E decides)" in text
    assert "61.24" in text
    assert "harmonised" not in text


def test_readings_of_the_rules_are_stated():
    text = Read(case(row(power_mw=1, gain_dbi=0), distance_cm=0.2)).text
    assert "starts at 0.5 cm" in text
    assert "KDB" not in text
    text = Read(case(row(power_mw=1, gain_dbi=0), distance_cm=0.2, fcc_procedure=V06)).text
    assert "KDB 447498 D01 v06" in text
    assert "1.1307" not in text
    assert (
        "applied at 20 cm"
        in Read(case(row(eirp_mw=1), rules=[ISED6], report={"all_exemptions": True})).text
    )


def test_a_large_product_lists_each_band_s_worst():
    rows = [row(band=f"b{n % 2}", mode=f"mode {n}", eirp_mw=n + 1) for n in range(30)]
    modes = [
        {
            cells[1]
            for cells in Read(case(rows, report={"all_rows": each})).rows
            if cells[0] in ("b0", "b1")
        }
        for each in (False, True)
    ]
    assert modes[0] == {"mode 28", "mode 29"}
    assert len(modes[1]) == 30


def test_significant_digits_and_worked_steps():
    read = Read(example(report={"digits": 3, "worked": True}))
    assert "2.4 GHz BT 0.20 5.00 3.00 8.00 0.00631 0.0126 0.00126" in read.lines
    assert "S = 0.3162 W / (4π × (0.20 m)<sup>2</sup>) = 0.6291 W/m²" in read.text
    assert "0.006423 + 0.06291 = 0.06933" in read.text


def test_a_statement_claims_no_distance_at_which_the_product_fails():
    given = case(
        row(power_dbm=27, gain_dbi=12),
        distance_cm=10,
        fcc_procedure=V06,
        report={"layout": "exhibit"},
    )
    text = Read(given).text
    assert "At a separation of 10 cm, Sample complies" in text
    assert "at 20 cm an exemption no longer covers it" in text
    assert "User Manual" not in text


def test_an_exemption_is_claimed_only_where_it_holds():
    weak, stronger = (row(power_dbm=dbm, gain_dbi=0) for dbm in (-3, 9.5))
    text = Read(case(weak, stronger, distance_cm=1, rules=[FCC, ISED6], simultaneous=[])).text
    assert "A; B (FCC §1.1310): Power density" in text
    assert "A (ISED RSS-102 Issue 6): Power density" in text
    failing = case(
        row(power_dbm=34, gain_dbi=0), reflection_factor=4, report={"all_exemptions": True}
    )
    assert "Exempt<" not in Read(failing).text


def test_failures_are_not_hidden_by_a_summary_or_by_rounding():
    assert "21 of them fail" in Read(case([row(eirp_mw=9000)] * 21)).text
    assert "E = 61.000 V/m" in Read(case(row(eirp_mw=4961.5), rules=[EU])).text
    assert (
        "gives no power"
        in Read(case(row(13.56, field_dbuv_m=60, field_distance_m=3), distance_cm=1)).text
    )
    assert (
        "32.7 cm, to clear the near field" in Read(case(row(146, eirp_dbm=33), distance_cm=50)).text
    )


def test_many_groups_share_one_numbered_table_of_terms():
    report = Read(in_many_groups(120, 10))
    terms = [cells for cells in report.rows if "Power density" in cells]
    assert [cells[:2] for cells in terms] == [[str(n), f"R{n % 120 + 1}"] for n in range(1, 121)]
    assert {cells[-1] for cells in terms} == {"0.001"}
    assert "G3 119 0.119 Pass" in report.lines
    assert "G3: terms 1, 3–120." in report.text
