"""Exhibits that are written as sentences: they are read right, and each slip is one finding."""

from collections import Counter

import pytest

from calculations.engine import evaluate, parse_case, units
from calculations.engine.power import power_of
from calculations.sheets import radios
from calculations.sheets.audit import audit_reading
from calculations.sheets.prose.amounts import amounts_in
from calculations.sheets.prose.arithmetic import find_formulas
from tests.sheets import writing
from tests.sheets.random_texts import FORMS, written
from tests.sheets.writing import Page, read

COUNT = 30


def audited(content):
    return audit_reading(read(content, auditing=True))


def dbm(reading):
    return [round(units.to_db(power_of(row.configuration).eirp_mw), 2) for row in reading.rows]


def outcome(content, text):
    reading = read(content)
    if reading.open_questions:
        answers = {each.key: next(iter(each.choices)) for each in reading.open_questions}
        [row] = read(content, answers=answers).checked().rows
        assert power_of(row.configuration).eirp_mw > 0.995 * text.eirp_mw, text
    else:
        [row] = reading.checked().rows
        assert power_of(row.configuration).eirp_mw == pytest.approx(text.eirp_mw, rel=0.005), text
    assert row.distance.value == text.distance_cm, text
    audit = audited(content)
    assert audit.checked, text
    assert [each.printed for each in audit.mistakes] == (
        [text.wrong] if text.wrong is not None else []
    ), text
    return "asks" if reading.open_questions else "right"


@pytest.mark.parametrize("is_planted", [False, True], ids=["right", "planted"])
@pytest.mark.parametrize("form", FORMS, ids=lambda each: each.__name__)
def test_random_exhibits(form, is_planted):
    texts = (written(form, seed, is_planted=is_planted) for seed in range(COUNT))
    found = Counter(outcome(each.text, each) for each in texts)
    print(form.__name__, is_planted, dict(found))
    # A planted EIRP that is too high is asked about, since the power may be what is wrong.
    assert found["right"] >= (20 if is_planted and form.__name__ == "chain" else COUNT)


@pytest.mark.parametrize("form", FORMS, ids=lambda each: each.__name__)
def test_in_word(form):
    text = written(form, 0, is_planted=True)
    outcome(writing.as_docx(Page(text.text.splitlines())), text)


@pytest.mark.pdf
def test_in_a_pdf_the_ring_stands_on_the_number():
    lines = [
        "The unit sends 20 dBm at 2412 MHz into a 0 dBi antenna, at a distance of 20 cm.",
        "We obtain 0.0456 mW/cm2, which is far below what the general population may receive.",
    ]
    audit = audited(writing.as_pdf(Page(lines), writing.BARE))
    [mark] = audit.mistakes
    assert (mark.printed, round(mark.computed, 4)) == (0.0456, 0.0199)
    assert 15 < mark.place.box[2] - mark.place.box[0] < 50


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("(2.5 mw / 5 mm) * √4", 1),
        ("3 * 5 / sqrt (2.25) mw", 10),
        ("474 * [1 + log (100 / 10)] / 2", 474),
        ("(6 / 10) .[ 4 ]1/2", 1.2),
        ("-2.5dbm+1dbi", -1.5),
        ("19 dbm + 1.5 db (tolerance)", 20.5),
        ("10^(20/10) x 3", 300),
        ("1 / (2 - 2)", None),
    ],
)
def test_a_printed_formula_is_worked_out(formula, value):
    text = f"p = {formula} = 7"
    amounts = amounts_in(text)
    find_formulas(text, amounts)
    assert amounts[-1].formula.value() == (value and pytest.approx(value))


RADIO = (
    "At 2412 MHz the output power is 20 dBm and the antenna gain 3 dBi. The separation is 20 cm. "
)


def test_the_rule_s_own_figures_are_not_the_product_s():
    rule = "From 300 MHz to 6 GHz, up to 5 W is exempt at 40 cm. The limit is 30 dBm. "
    reading = read(rule + RADIO).checked()
    assert (dbm(reading), reading.rows[0].configuration.range_mhz) == ([23], (2412, 2412))


def test_each_technology_gets_its_own_row():
    text = "BLE: 2402 MHz, power 4 dBm, gain 1 dBi; LoRa: 915 MHz, power 22 dBm, gain 2 dBi"
    reading = read(text).checked()
    assert dbm(reading) == [5, 24]
    assert [row.configuration.range_mhz[0] for row in reading.rows] == [2402, 915]


def test_other_decibels_and_losses_keep_the_reader_s_promise():
    [added] = read(f"{RADIO}An amplifier adds 13 dB.").open_questions
    assert next(iter(added.choices)) == "addition"
    [loss] = read(f"{RADIO}Body loss: 3 dB.").open_questions
    assert next(iter(loss.choices)) == "ignore"
    assert dbm(read(f"{RADIO}Cable loss: 3 dB.").checked()) == [20]


def test_a_duty_cycle_counts_only_if_it_is_the_product_s():
    assert dbm(read(f"{RADIO}The duty cycle is 10 %.").checked()) == [13]
    assert dbm(read(f"{RADIO}If it is keyed by hand, a duty cycle of 50 % may be used.")) == [23]


def test_it_asks_only_for_what_the_text_lacks():
    text = "The output power is 20 dBm, at a distance of 20 cm."
    assert [each.key for each in read(text).open_questions] == ["frequency", "gain"]
    assert dbm(read(text, answers={"frequency": "915", "gain": "2"}).checked()) == [22]


def test_an_erp_that_is_used_as_an_eirp_is_named():
    # 23 dBm gives 0.03969 mW/cm², and 2.15 dB less gives 0.02420.
    [finding] = audited(f"{RADIO}The power density is 0.02420 mW/cm2.").findings
    assert finding.cause == "erp-as-eirp"


def test_the_lower_of_two_powers_is_raised():
    # Pth is 2.72 mW at 2480 MHz and 5 mm.
    audit = audited(
        "Exemption by §1.1307(b)(3)(i)(B) at 2480 MHz and 5 mm.\nConducted power: 6 dBm, gain 0 dBi\n"
        "ERP = 6 - 2.15 = 3.85 dBm = 2.43 mW\nPth = 2.72 mW"
    )
    assert not audit.findings
    assert {(e.code, e.is_serious) for e in audit.queries} == {
        ("lower-power", True),
        ("above-the-limit", True),
    }


def test_the_verdict_is_judged_on_the_right_figures():
    text = "Frequency 915 MHz, power 30 dBm, gain 6 dBi, distance 20 cm. S = 0.792 mW/cm2, limit 1.0 mW/cm2."
    [finding] = audited(text).findings
    assert (finding.computed, finding.verdict_changes) == (pytest.approx(0.61), True)


def test_a_result_that_was_not_checked_is_listed():
    [skipped] = audited("Power 20 dBm (100 mW), gain 0 dBi, at 20 cm. Limit: 1 mW/cm2.").unchecked
    assert (skipped.printed, skipped.reason) == ("1 mW/cm²", "no frequency is given")


def test_sentences_beside_a_table_are_checked_too():
    table = [
        ["Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Density (mW/cm2)"],
        ["2412", "20", "0", "0.0199"],
    ]
    sentence = "For Canada: EIRP = 20 dBm + 0 dBi = 20 dBm = 10 mW, below the threshold of 2.68 W."
    content = writing.as_docx(Page([table, sentence]))
    assert dbm(read(content).checked()) == [20]
    assert [each.printed for each in audited(content).findings] == [10]


@pytest.mark.parametrize(("power", "verdict"), [(20, "exempt"), (32, "pass")])
def test_a_claimed_exemption_is_the_verdict_where_it_holds(power, verdict):
    # Beyond 20 cm, Canada exempts 2.68 W (34.3 dBm) at 2412 MHz.
    reading = read(f"RSS-102 exemption: 2412 MHz, power {power} dBm, gain 3 dBi, distance 50 cm.")
    data = {"format": 1, "product": {"name": "A"}, "rules": ["ised-rss102-6"], "distance_cm": 50}
    data["radios"] = radios.as_radios(reading.rows, ["A"], 50)
    assert evaluate(parse_case(data)).verdict == "pass"
    assert evaluate(parse_case(reading.conditions.put_into(data))).verdict == verdict


WHERE = "The frequency is 2437 MHz and the separation is 20 cm.\n"
GAIN = f"{WHERE}The antenna gain is 0 dBi.\n"
POWER = f"{WHERE}The output power is 20 dBm.\n"


@pytest.mark.parametrize(
    ("text", "eirp_dbm"),
    [
        (f"{GAIN}The output power is 1,584.9 mW.", 32),
        (f"{GAIN}The output power is 1 585 mW.", 32),
        (f"{GAIN}The output power is 1 kW.", 60),
        (f"{GAIN}The output power is 1.0×10⁻³ mW.", -30),
        (f"{GAIN}The output power is – 3 dBm.", -3),
        (f"{GAIN}Output power: 20. 5 dBm", 20.5),
        ("We used these.\nChannel:- 2437 MHz, output power:- 20 dBm, gain:- 3 dBi", 23),
        (f"{GAIN}The output power is 20 dBm +1.5/-2 dB.", 21.5),
        (f"{GAIN}The output power is 20 dBm -2/+1 dB.", 21),
        (f"{GAIN}The output power is 1 W ± 10%.", 30.41),
        (f"{GAIN}The output power is 1 W ± 0.1 W.", 30.41),
        (f"{GAIN}The output power is 1 W, with a tolerance of 10%.", 30.41),
        (f"{GAIN}Nominal power is 20 dBm. We measured 20.6 dBm. The tolerance is 1 dB.", 21),
        (f"{POWER}The gain is 0 dBi and the tune-up limit is 22 dBm.", 22),
        (f"{POWER}The gain is 0 dBi, and firmware keeps the power limited to 22 dBm.", 22),
        (f"{GAIN}We measured 20 dBm, and in production it does\nnot\nexceed 22 dBm.", 22),
        (f"{GAIN}On battery it sends 10 dBm. On a mains supply it sends 22 dBm.", 22),
        (f"{POWER}The gain is 0 dBi. §15.247 has a permissible output power of 1 W.", 20),
        (f"{POWER}The gain is 0 dBi. The product is a 9 W lamp, model AB-30W.", 20),
        (f"{GAIN}The output power is 20 dBm, plus or minus 1 dB.", 21),
        (f"{POWER}The gain is 3 dBi.\nP x G = 200 mW", 23),
        (f"{POWER}The gain is 3 dBi. The power including the antenna gain is 23 dBm.", 23),
        (f"{POWER}The gain is 3 dBi. To reach the limit, the EIRP would be 37 dBm.", 23),
        (f"An ERP of 3 W or more is evaluated.\n{POWER}The gain is 3 dBi.", 23),
        ("The 433M radio gives 80 dBuV/m at 3 m on 433.92 MHz.", -15.23),
        ("At 915 MHz we found 90 dBuV/m at 3 m.\nE = 0.0316 V/m\nP = 0.30 mW", -5.23),
        (f"{WHERE}The effective radiated power is 100 mW.", 22.15),
        (f"{POWER}Its antennas have gains of 8, 5 and 2 dBi.", 28),
        (f"{POWER}For antenna 3, 1 dBi is declared.", 21),
        (f"{POWER}The numeric gain of the antenna is 2.", 23.01),
        (f"{POWER}Its whip has 2 dBi. The gain must not exceed 6 dBi. S = 0.0792 mW/cm2.", 26),
        (f"{POWER}Its whip has 2 dBi. S = 0.0315 mW/cm2. The allowable gain is 17 dBi.", 22),
        (f"{POWER}The gain is 0 dBi. The duty cycle is 2%, but no credit is taken.", 20),
        ("It covers 400-470 MHz with an output power of 2 W, into a 0 dBi whip.", 33.01),
        ("At 915 MHz, between 100 MHz and 6 GHz, it sends 5 dBm into 1 dBi.", 6),
        ("It sends 20 dBm at 915 MHz; the antenna gain is 3 dBi.\nThe distance is 20 cm.", 23),
    ],
)
def test_a_power_or_a_gain_is_read_in_full(text, eirp_dbm):
    assert dbm(read(text).checked()) == [eirp_dbm]


@pytest.mark.parametrize(
    ("where", "cm"),
    [
        ("People stay 3 feet away.", 91.44),
        ("Suite 5 M, Austin. At 30 cm.", 30),
        ("It detects people at 5 m. Keep more than 20 cm away.", 20),
    ],
)
def test_a_separation_is_told_from_other_lengths(where, cm):
    [row] = read(f"It sends 20 dBm at 915 MHz into 0 dBi. {where}").checked().rows
    assert row.distance.value == pytest.approx(cm)


@pytest.mark.parametrize(
    ("text", "eirps_dbm"),
    [
        ("It sends 18 dBm at 2437 MHz and 21 dBm at 5500 MHz. The gain is 2 dBi.", [20, 23]),
        (
            "The gain is 2 dBi at 2.4 GHz and 5 dBi at 5 GHz.\n"
            "It sends 18 dBm at 2437 MHz.\nIt sends 21 dBm at 5500 MHz.",
            [20, 26],
        ),
        (
            "BLE sends 5 dBm at 2440 MHz.\nWi-Fi sends 18 dBm at 2437 MHz.\n"
            "The BLE antenna has 6 dBi.\nThe Wi-Fi antenna has 1 dBi.",
            [11, 19],
        ),
        (
            "Wi-Fi sends 18 dBm at 2437 MHz. Its antenna has 4 dBi.\n"
            "BLE sends 5 dBm at 2440 MHz. Its antenna has 1 dBi.",
            [22, 6],
        ),
        (
            "Radio 1 sends 20 dBm at 2437 MHz into 2 dBi.\nRadio 2 sends 20 dBm at 2437 MHz into 2 dBi.",
            [22, 22],
        ),
        (
            "The tolerance is 1 dB and the gain 2 dBi.\n"
            "Wi-Fi sends 20 dBm at 2437 MHz.\nBLE sends 4 dBm at 2440 MHz.",
            [23, 7],
        ),
        (
            "LTE sends 24 dBm at 1880 MHz into 2 dBi.\nLTE sends 24 dBm at 1732 MHz into 3 dBi.",
            [26, 27],
        ),
    ],
)
def test_each_radio_keeps_its_own_row_and_gain(text, eirps_dbm):
    assert dbm(read(text).checked()) == eirps_dbm


@pytest.mark.parametrize(
    ("powers", "answer"),
    [
        ("The output power is 20 dBm per chain.", "2"),
        ("Chain 0 sends 20 dBm. Chain 1 sends 20 dBm.", "together"),
    ],
)
def test_chains_are_asked_about(powers, answer):
    [question] = read(GAIN + powers).open_questions
    # As in a table, two chains count with their array gain.
    assert dbm(read(GAIN + powers, answers={question.key: answer}).checked()) == [26.02]


def test_a_width_or_a_crystal_is_no_channel():
    text = "It operates on 2437 MHz, also in 802.11n 40MHz. Its crystal has 26 MHz. It sends 9 dBm into 0 dBi."
    [row] = read(text).checked().rows
    assert row.configuration.range_mhz == (2437, 2437)


def test_results_may_be_listed_after_all_the_radios():
    audit = audited(
        "It sends 33 dBm at 824 MHz into 2 dBi.\nIt sends 30 dBm at 1850 MHz into 2 dBi.\n"
        "At 20 cm the densities are 0.629 mW/cm2 and 0.315 mW/cm2."
    )
    assert (audit.checked, audit.findings) == (2, [])


def test_a_tune_up_power_in_sentences_is_not_lost_to_a_table_of_measurements():
    table = [["Frequency (MHz)", "Measured power (dBm)"], ["2412", "16.2"], ["2437", "16.9"]]
    sentence = "At 2437 MHz the tune-up power is 18 dBm and the gain 3 dBi, so S = 0.025 mW/cm2."
    assert dbm(read(writing.as_docx(Page([table, sentence]))).checked()) == [21]


def test_the_old_threshold_of_60_over_f_is_no_power():
    text = "At 2480 MHz and 5 mm it sends 2 dBm into 0 dBi.\n60/2.48 = 24.19 mW"
    assert (dbm(read(text).checked()), audited(text).findings) == ([2], [])
