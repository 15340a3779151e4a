"""Nothing lowers a result unseen, and the product's description supplies what a table lacks."""

import pytest
from openpyxl.styles import Font

from calculations.engine import InputError, units
from calculations.sheets.audit import audit_reading
from calculations.sheets.files import read_grids
from calculations.sheets.grid import Place, Unread
from calculations.sheets.reading import read_sheet
from tests.sheets.writing import Page, as_docx, eirps, read, workbook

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
    assert reading.conditions.put_into({}) == {"fcc_procedure": "kdb-447498-v06"} | part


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


@pytest.mark.parametrize(
    "heading",
    [
        "Driver Gain (dB)", "Boost dB", "Boost in dB", "功放增益 (dB)", "Extra Gain (dBi)",
        "Downlink Gain (dB)", "Bandwidth correction (dB)", "Gain Uncertainty (dB)",
        "Allowed tolerance (dB)", "Tolerance limit (dB)", "Frequency response (dB)",
        "Antenna Tolerance (dB)",
    ],
)  # fmt: skip
def test_decibels_are_not_lost_to_a_harmless_word_or_a_chance_likeness(heading):
    """6 dBi is a factor of 3.98, so 4 dB looks like that gain once more."""
    assert cautiously(with_column(heading, 4)) == [30]


@pytest.mark.parametrize("heading", ["Margin (dB)", "Return Loss (dB)", "Uncertainty (dB)"])
def test_harmless_decibels_are_no_question(heading):
    assert dbm(with_column(heading, 4)) == [26]


@pytest.mark.parametrize(
    ("heading", "value", "expected"),
    [
        ("Amplifier Gain (dB)", "max. 13", 39),
        ("Boost (dB)", "up to 13", 39),
        ("Boost (dB)", "< 13", 39),
        ("Amplifier Gain (numeric)", "4", 32.02),
        ("Gain Tolerance (%)", "100", 29.01),
    ],
)
def test_an_addition_may_be_a_bound_or_a_factor(heading, value, expected):
    assert cautiously(with_column(heading, value)) == [expected]


def test_decibels_among_words_are_not_passed_over():
    assert read(with_column("Amplifier Gain (dB)", "about 13")).open_questions


@pytest.mark.parametrize(
    ("head", "row"), [("P (dBm),Tolerance (dB)", "19,1"), ("Max. Tune-up (dBm)", "20")]
)
def test_a_gain_s_tolerance_adds_to_the_power_s(head, row):
    assert cautiously(f"f (MHz),{head},Gain (dBi),Tolerance (dB)\n2412,{row},3,2\n") == [25]


@pytest.mark.parametrize("kind", ["Sleep", "Off", "Min.", "Typical"])
def test_only_the_highest_duty_cycle_counts_unasked(kind):
    assert cautiously(with_column(f"{kind} Duty Cycle (%)", 10)) == [26]
    assert dbm(with_column("Max. TX Duty Cycle (%)", 10)) == [16]


@pytest.mark.parametrize(
    "head", ["Power at antenna (dBm),Gain (dBi)", "Power (dBm),Effective Gain (dBi)"]
)
def test_a_loss_is_not_taken_off_twice(head):
    assert dbm(f"f (MHz),{head},Cable Loss (dB)\n2412,20,3,2\n") == [23]


def test_the_loss_beside_a_bare_level_may_be_a_test_cable_s():
    assert cautiously("f (MHz),Level (dBm),Gain (dBi),Cable Loss (dB)\n2412,18,6,2\n") == [26]


@pytest.mark.parametrize(
    ("heading", "values", "struck"),
    [
        ("Cable Loss (dB)", ["min. 3"], "E2"),
        ("Cable Loss (dB)", ["3 (1)"], "E2"),
        ("Duty Cycle (%)", ["< 10"], "E2"),
        ("Cable Loss (dB)", [3, "ditto"], "E2"),
        ("Cable Loss (dB)", [3, 2], "E1"),
        ("Duty Cycle (%)", [10], "E1"),
    ],
)
def test_a_credit_is_withdrawn_however_it_is_struck(heading, values, struck):
    def strike(sheet):
        sheet[struck].font = Font(strike=True)

    rows = [[*HEAD.split(","), heading], *(["g", 2412, 20, 6, each] for each in values)]
    assert dbm(workbook(rows, touch=strike)) == [26] * len(values)


@pytest.mark.parametrize(
    "text", ["No SAR test is required.", "Portable device, 47 CFR 2.1093", "Body-worn", "SAR 豁免"]
)
def test_use_on_the_body_gets_no_separation_by_default(text):
    table = [HEAD.split(","), ["LE", "2402", "10", "1"]]
    assert [each.key for each in read(report(text, table)).open_questions] == ["sar-distance"]


@pytest.mark.parametrize(
    "content",
    [
        report("Operation Frequency: 868/915 MHz", modes("FSK")),
        report("Operation Frequency: 868 or 915 MHz", modes("FSK")),
        "Mode,Power (dBm),Gain (dBi)\nFSK 868/915 MHz,10,0\n",
    ],
    ids=["slash", "or", "label"],
)
def test_a_list_of_frequencies_keeps_its_lowest(content):
    [row] = read(content).checked().rows
    assert row.configuration.range_mhz == (868, 915)


def test_an_audit_says_that_it_left_decibels_out():
    audit = audit_reading(read(with_column("Boost (dB),S (mW/cm2)", "13,0.0792"), auditing=True))
    assert any("Boost (dB)" in str(each) for each in audit.queries)


@pytest.mark.parametrize(
    ("heading", "cells"), [("Amplifier Gain (dB)", "13,0.0792"), ("Body Loss (dB)", "13,0.00397")]
)
def test_an_audit_says_when_the_verdict_hangs_on_such_a_column(heading, cells):
    # 26 dBm gives 0.0792 mW/cm² at 20 cm, and 13 dB more gives 1.58.
    audit = audit_reading(read(with_column(f"{heading},Density (mW/cm2)", cells), auditing=True))
    [query] = audit.queries
    assert heading in query.message
    assert query.is_serious == heading.startswith("Amplifier")


def test_a_threshold_for_close_use_never_goes_with_20_cm_by_default():
    [question] = read(with_column("Pth (mW)", 2.78)).open_questions
    assert next(iter(question.choices)) == "0.5"
