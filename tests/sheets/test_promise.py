"""Nothing lowers a result unseen, and the product's description supplies what a table lacks."""

import pytest

from calculations.engine import InputError, units
from calculations.sheets.audit import audit_reading
from calculations.sheets.files import read_grids
from calculations.sheets.grid import Place, Unread
from calculations.sheets.reading import read_sheet
from tests.sheets.writing import Page, as_docx, eirps, read

HEAD = "Mode,Frequency (MHz),Power (dBm),Antenna Gain (dBi)"


def with_column(heading, value):
    return f"{HEAD},{heading}\n802.11g,2412,20,6,{value}\n"


def dbm(content, **answers):
    return [round(units.to_db(each), 2) for each in eirps(content, **answers)]


def cautiously(content):
    """Give the EIRPs with each question's first choice. There must be a question."""
    questions = read(content).open_questions
    assert questions
    return dbm(content, **{each.key: next(iter(each.choices)) for each in questions})


@pytest.mark.parametrize(
    "name", ["Cable", "Feeder", "Line", "Connector", "Insertion", "Cable + Connector", "Coax"]
)
def test_a_loss_on_the_short_list_is_taken_unasked(name):
    assert dbm(with_column(f"{name} Loss (dB)", 3)) == [23]


@pytest.mark.parametrize(
    "heading",
    [
        "Body Loss (dB)",
        "Radome Loss",
        "Cable and Body Loss (dB)",
        "人体损耗 (dB)",
        "Shielding (dB)",
    ],
)
def test_any_other_loss_is_asked_about_and_first_ignored(heading):
    assert cautiously(with_column(heading, 3)) == [26]


def test_an_answer_or_the_printed_results_let_such_a_loss_count():
    assert dbm(with_column("System Loss (dB)", 3), **{"loss-system-loss-db": "subtract"}) == [23]
    # 199.5 mW / (4π × 400 cm²)
    content = with_column("System Loss (dB),Power Density (mW/cm2)", "3,0.0397")
    assert dbm(content) == [23]
    assert any("as the printed results show" in note for note in read(content).notes)


@pytest.mark.parametrize("db", [2, 13, 35])
@pytest.mark.parametrize(
    "heading",
    [
        "Amplifier Gain (dB)", "PA Gain", "Antenna Gain Tolerance (dB)", "Gain (dB)",
        "Power Offset (dB)", "System Margin (dB)", "Zeta (dB)",
    ],
)  # fmt: skip
def test_any_other_decibels_are_first_added(heading, db):
    assert cautiously(with_column(heading, db)) == [26 + db]


def test_the_order_of_a_level_and_a_power_does_not_matter():
    one = "f (MHz),Level (dBm),Cable Loss (dB),Power (dBm),Gain (dBi)\n2412,18.5,11,29.5,6\n"
    other = "f (MHz),Power (dBm),Cable Loss (dB),Level (dBm),Gain (dBi)\n2412,29.5,11,18.5,6\n"
    assert dbm(one) == cautiously(other) == [35.5]


@pytest.mark.parametrize("power", ["< 10", "≤10", "max. 10", "10 max", "up to 10", "<=10 dBm"])
def test_an_upper_bound_is_the_value(power):
    assert dbm(f"{HEAD}\nLE,2402,{power},< 1.5\n") == [11.5]


@pytest.mark.parametrize(
    "content", [f"{HEAD}\nLE,2402,> 10,1\n", with_column("Cable Loss (dB)", "< 3")]
)
def test_a_bound_on_the_wrong_side_is_refused(content):
    assert read(content).faults


@pytest.mark.parametrize(
    ("heading", "value"), [("Cable Loss (dB)", 3), ("Duty Cycle (%)", 10), ("Distance (cm)", 50)]
)
def test_a_struck_credit_is_withdrawn(heading, value):
    [grid] = read_grids(with_column(heading, value).encode())
    cells = grid.lines[1].cells
    cells[-1] = cells[-1]._replace(struck=cells[-1].text)
    [row] = read_sheet([grid]).checked().rows
    assert (row.configuration.cable_loss_db, row.configuration.duty_percent) == (0, 100)
    assert row.distance is None or row.distance.value == 20


def test_what_was_not_read_is_a_question_and_no_clean_audit():
    [grid] = read_grids(with_column("Power Density (mW/cm2)", 0.0792).encode())
    grids = [grid._replace(unread=(Unread("a picture", Place(0, 0, "Page 2", 2)),))]
    assert [each.key for each in read_sheet(grids).open_questions] == ["unread-page-2"]
    assert read_sheet(grids, answers={"unread-page-2": "leave-out"}).checked().rows
    audit = audit_reading(read_sheet(grids, auditing=True))
    assert (audit.checked, audit.needs_attention) == (1, True)
    assert [each.cell for each in audit.unchecked] == ["Page 2"]


def report(*parts):
    return as_docx(Page([*parts[:-1], "Limits", "Results", parts[-1]]))


def modes(*names):
    return [["Mode", "Power (dBm)", "Gain (dBi)"], *([name, "10", "0"] for name in names)]


def test_the_description_gives_each_technology_its_band():
    described = ("Operation Frequency:", "802.11n: 2412~2472 MHz", "LoRa: 902.3-914.9 MHz")
    rows = read(report(*described, modes("802.11n HT20", "LoRa SF7"))).checked().rows
    assert [row.configuration.range_mhz for row in rows] == [(2412, 2472), (902.3, 914.9)]


@pytest.mark.parametrize(
    ("described", "mode"),
    [
        ("Operation Frequency: 2402-2480 MHz", "LoRa"),
        ("Operation Frequency: 433.92 MHz; 2402-2480 MHz", "FSK"),
        ("Frequency range: 100 MHz to 6 GHz", "FSK"),
    ],
)
def test_a_band_that_may_not_be_the_row_s_is_not_taken(described, mode):
    [question] = read(report(described, modes(mode))).open_questions
    assert question.key.startswith("frequency")


@pytest.mark.parametrize(("heading", "value"), [("Gain", "2.41"), ("Gain (dBi)", "1.74")])
def test_the_description_settles_a_gain_s_unit(heading, value):
    table = [["Frequency (MHz)", "Power (dBm)", heading], ["2480", "0", value]]
    assert dbm(report("Antenna gain: 2.41 dBi", table)) == [2.41]


@pytest.mark.parametrize(("limit", "part"), [("3.0", {}), ("7.5", {"body_part": "limb"})])
def test_a_cited_procedure_is_taken(limit, part):
    head = "Frequency (MHz),Power (mW),Gain (dBi),Distance (mm),Result,Limit"
    reading = read(f"{head}\n2480,5,0,5,1.57,{limit}\n")
    assert reading.conditions == {"fcc_procedure": "kdb-447498-v06"} | part


def test_a_sentence_on_spurious_emissions_is_no_question():
    note = "Note: 30 dB instead of 20 dB applies to spurious emissions."
    assert dbm(f"{HEAD}\nLE,2402,10,1\n{note}\n") == [11]


def test_a_distance_under_a_heading_about_density_is_a_distance():
    [row] = read(with_column("Power density evaluation distance (cm)", 5)).checked().rows
    assert row.distance.value == 5


def test_an_audit_checks_what_an_open_question_leaves():
    content = "Frequency (MHz),Power (dBm),Density (mW/cm2),Limit (mW/cm2)\n915,20,0.04,1.0\n"
    audit = audit_reading(read(content, auditing=True))
    assert [(each.printed, round(each.computed, 2)) for each in audit.findings] == [(1, 0.61)]
    assert "the antenna gain is not given" in [each.reason for each in audit.unchecked]


def test_an_audit_uses_an_answer_or_refuses_it():
    content = "Mode,Power (dBm),Gain (dBi),Density (mW/cm2),Limit (mW/cm2)\nFSK,20,0,0.0199,1.0\n"
    assert not audit_reading(read(content, auditing=True)).findings
    answers = {"frequency-fsk": "915"}
    reading = read(content, auditing=True, answers=answers)
    reading.refuse_unused(answers)
    assert [each.printed for each in audit_reading(reading).findings] == [1]
    for answers in ({"frequency": "915"}, {"frequency-fsk": "high"}):
        with pytest.raises(InputError, match="frequency"):
            read(content, auditing=True, answers=answers).refuse_unused(answers)


def test_one_digit_that_is_far_too_low_is_no_mere_cut():
    head = "Frequency (MHz),Gain (dBi),Max tune up (dBm),Max tune up (W),Calculation Result (W)"
    content = f"RSS-102\n{head},Exemption Limit (W)\n2480,2.41,2.7,0.002,0.002,2.736\n"
    [finding] = audit_reading(read(content, auditing=True)).findings
    assert (finding.cause, round(finding.computed, 5)) == ("unexplained", 0.00324)
