"""What a file leaves open is asked, and each answer gives its own reading."""

import math

import pytest
from pytest import approx

from tests.sheets.writing import HEAD, eirps, read

ARRAY = 20 * math.log10(2)
PLAIN = "Freq (MHz),Power (dBm),Gain (dBi)"
# The first choice comes first here too. EIRPs are in dBm.
CASES = {
    "no unit": ("Freq (MHz),Power,Gain (dBi)\n2412,20,0", "unit-power", {"W": 43.01, "dBm": 20, "mW": 13.01}),
    "two units": ("Freq (MHz),Power (dBm),Gain (linear) (dBi)\n2412,20,2", "unit-gain-linear-dbi", {"numeric": 23.01, "dBi": 22}),
    "no gain": ("Freq (MHz),Power (dBm)\n2412,20", "gain", {"eirp": 20, "3": 23, "0 dBd": 22.15}),
    "a tune-up power above an EIRP": ("Freq (MHz),Measured EIRP (dBm),Tune-up (dBm)\n2412,20,21±1", "gain", {"eirp": 22, "3": 25}),
    "an unknown power": (f"{PLAIN},Maximum (dBm)\n2412,18,3,22", "column-maximum-dbm", {"max_tune_up": 25, "higher_eirp": 22, "dismiss": 21}),
    "unknown decibels": (f"{PLAIN},Booster (dB)\n2412,18,3,10", "column-booster-db", {"addition": 31, "dismiss": 21}),
    "a number with no heading": (f"{PLAIN},\n2412,18,3,1.5", "column-d", {"addition": 22.5, "dismiss": 21}),
    "unnamed chains": ("Freq (MHz),Power J1 (dBm),Power J2 (dBm),Gain (dBi)\n2412,17,17,0", "chains-power-j1-dbm", {"together": 17 + ARRAY, "apart": 17}),
    "a count": (f"{PLAIN},Number of chains\n2412,17,0,2", "chains-number-of-chains", {"each": 17 + ARRAY, "beamforming": 20.01, "total": 17}),
    "a correction": (f"{PLAIN},Duty Factor\n2412,17,3,3.01", "correction-duty-factor", {"add": 23.01, "included": 20}),
    "a meter": ("Freq (MHz),Meter reading (dBm),Cable loss (dB),Gain (dBi)\n2412,8,10,0", "loss-cable-loss-db", {"add": 18, "ignore": 8, "subtract": -2}),
    "a negative loss": (f"{PLAIN},Cable loss (dB)\n2412,8,0,-1", "loss-cable-loss-db", {"ignore": 8, "subtract": 7}),
    "a fraction under %": (f"{PLAIN},Duty (%)\n2412,20,0,0.5", "duty-duty", {"fraction": 16.99, "percent": -3.01}),
    "a higher EIRP": (f"{PLAIN},EIRP (dBm)\n2412,20,0,23", "higher-eirp-dbm", {"use": 23, "dismiss": 20}),
    "tune-up after the EIRP": (f"{PLAIN},EIRP (dBm),Max tune-up (dBm)\n2412,13.1,2,15.1,15.5", "tune-up-max-tune-up-dbm", {"conducted": 17.5, "eirp": 15.5}),
    "an EIRP of which power": ("Freq (MHz),Measured power (dBm),Max tune-up (dBm),EIRP (dBm)\n2412,18,20,21", "eirp-eirp-dbm", {"measured": 23, "tune-up": 21}),
    "a higher gain in a note": (f"{PLAIN}\n2412,20,2\nAlso sold with a 9 dBi panel", "note-gain-9-dbi", {"use": 29, "dismiss": 22}),
    "a higher power in a note": (f"Maximum tune-up power: 23 dBm\n{PLAIN}\n2412,20,2", "note-power-23-dbm", {"use": 25, "dismiss": 22}),
    "decibels in a note": (f"{PLAIN}\n2412,20,2\nNote: beamforming adds 3 dB", "note-decibels-3-db", {"use": 25, "dismiss": 22}),
    "a path loss": ("Freq (MHz),Reading (dBm),Path loss (dB),Gain (dBi)\n2412,8,10,0", "loss-path-loss-db", {"add": 18, "subtract": -2}),
    "a loss that a note speaks of": (f"{PLAIN},Cable loss (dB)\n2412,8,0,2\nNote: the gain includes the cable loss", "loss-cable-loss-db", {"add": 10, "ignore": 8}),
    "an average and its duty cycle": ("Freq (MHz),Average power (dBm),Gain (dBi),Duty (%)\n2412,20,0,10", "averaged-duty", {"included": 20, "apply": 10}),
    "ERP or EIRP": ("Freq (MHz),ERP/EIRP (dBm)\n824,20", "radiated-erp-eirp-dbm", {"erp": 22.15, "by-band": 22.15, "eirp": 20}),
    "two powers in a cell": (f"{PLAIN}\n2412,17/17,3/3", "chains-power-dbm", {"together": 20 + ARRAY, "apart": 20}),
    "numbered antennas": ("Mode,Freq (MHz),Power (dBm)\nMIMO,2412,21\n\nAntenna,Gain (dBi)\nAnt 1,3\nAnt 2,3", "correlated", {"correlated": 27.01, "uncorrelated": 24}),
    "a higher antenna in a list": (f"{PLAIN}\n2412,20,2\n\nAntenna Model,Gain (dBi)\nB2,9", "note-gain-9-dbi", {"use": 29, "dismiss": 22}),
    "a field with no distance": ("Freq (MHz),Field strength (dBuV/m)\n433,95.23", "measuring-distance", {"3": 0, "30": 20}),
}  # fmt: skip


@pytest.mark.parametrize("name", CASES)
def test_each_answer_gives_its_reading(name):
    text, key, expected = CASES[name]
    reading = read(text)
    [question] = reading.open_questions
    assert question.key == key
    assert f"--answer {key}=" in reading.problems[0]
    assert list(question.choices)[:1] in ([], list(expected)[:1])
    for answer, dbm in expected.items():
        assert [10 * math.log10(mw) for mw in eirps(text, **{key: answer})] == approx(
            [dbm], abs=0.01
        )


def answered(text, **answers):
    assert {each.key for each in read(text).open_questions} == set(answers)
    return read(text, answers=answers).checked().rows


def test_frequencies_that_are_missing_or_doubtful():
    [row] = answered("Mode,EIRP (dBm)\nLoRa,14", **{"frequency-lora": "863-870"})
    assert row.configuration.frequency_mhz == [863, 870]
    [row] = answered(f"{HEAD}\n802.11b,2.437,18.5,2", **{"frequency-unit": "GHz"})
    assert row.configuration.frequency_mhz == 2437
    rows = answered(
        "Mode\tFreq (MHz)\tEIRP (mW)\nGSM\t900\t2.000\nWLAN\t2.437\t100", point="thousands"
    )
    assert [(r.configuration.frequency_mhz, r.configuration.eirp_mw) for r in rows] == [
        (900, 2000),
        (2437, 100),
    ]
    assert not read(f"{HEAD}\nSSB,7.1,50,2").questions


def test_results_that_fit_a_closer_distance():
    [row] = answered("Freq (MHz),EIRP (dBm),S (mW/cm2)\n2450,30,3.183", distance="5")
    assert row.distance.value == 5


def test_a_blank_radio_adds_up_until_the_user_says_otherwise():
    text = f"Radio,{HEAD}\nWLAN,b,2412,1,1\n,a,5180,1,1"
    assert [row.radio for row in read(text).rows] == ["WLAN", ""]
    assert [row.radio for row in answered(text, **{"blank-radio": "above"})] == ["WLAN", "WLAN"]


def test_one_answer_serves_all_like_tables_and_is_recorded():
    text = "Freq (MHz),Power,Gain (dBi)\n2412,20,0\n\n" * 3
    reading = read(text, answers={"unit-power": "dbm"}).checked()
    assert [row.configuration.power_dbm for row in reading.rows] == [20] * 3
    assert reading.record("a test")[1].endswith(
        "and 2 more like it: Its unit is not clear. Which is it? Answer: dBm"
    )


@pytest.mark.parametrize(("text", "answers", "words"), [
    ("Freq (MHz),Power,Gain (dBi)\n2412,20,0", {"unit-power": "hp"}, "“hp” is not one of its choices"),
    ("Freq (MHz),Power (dBm)\n2412,20", {"gain": "much"}, "cannot be used"),
])  # fmt: skip
def test_a_bad_answer_leaves_the_question_open(text, answers, words):
    assert words in read(text, answers=answers).problems[0]


def test_a_row_that_cannot_be_read_is_left_out_only_on_the_user_s_word():
    text = f"{HEAD}\nb,2412,20,0\ng,2412,TBD,0"
    assert read(text).problems
    reading = read(text, answers={"row-1-3": "leave-out"}).checked()
    assert len(reading.rows) == 1
    assert "left out by the user" in reading.notes[0]
