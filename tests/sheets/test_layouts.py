"""Tables that are read unasked. Expected values are sums of dB, worked by hand in each line."""

import math

import pytest
from openpyxl.comments import Comment
from pytest import approx

from calculations.engine.power import power_of
from tests.sheets.writing import HEAD, read, workbook

ARRAY = 20 * math.log10(2)  # two equal, correlated chains


def found(content):
    return [
        (
            row.configuration.frequency_mhz,
            approx(10 * math.log10(power_of(row.configuration).eirp_mw), abs=0.01),
            row.distance and row.distance.value,
        )
        for row in read(content).checked().rows
    ]


CASES = {
    "form": ("Frequency:\t146\tMHz\nPower:\t10\tW\nAntenna gain:\t5\tdBi\nDistance:\t4\tm", [(146, 45, 400)]),
    "form in sentences": ("Frequency = 915 MHz\nOutput power = 27 dBm\nAntenna gain = 2 dBi", [(915, 29, None)]),
    "two forms": ("Frequency (MHz),915\nPower (dBm),27\nGain (dBi),2\n\nFrequency (MHz),2440\nPower (dBm),7\nGain (dBi),1", [(915, 29, None), (2440, 8, None)]),
    "turned, with a column of units": ("Item,Unit,A,B\nFrequency,MHz,915,2440\nPower,dBm,27,7\nGain,dBi,2,1", [(915, 29, None), (2440, 8, None)]),
    "a form that describes the table": (f"Frequency,2412-2462 MHz\nMax power,20 dBm\n\n{HEAD}\nb,2412,20,3", [(2412, 23, None)]),
    "a form for another radio": (f"Frequency,915 MHz\nPower,10 dBm\nGain,1 dBi\n\n{HEAD}\nb,2412,20,3", [(915, 11, None), (2412, 23, None)]),
    "side by side": (f"{HEAD},,{HEAD}\nb,2412,20,3,,LTE,700,24,1", [(2412, 23, None), (700, 25, None)]),
    "side by side, sharing the end": ("Mode,Freq (MHz),Power (dBm),Freq (MHz),Power (dBm),Gain (dBi)\nb,2412,20,2462,19,3", [(2412, 23, None), (2462, 22, None)]),
    "antennas to the right": ("Mode,Freq (MHz),Power (dBm),,Band,Gain (dBi)\nb,2412,20,,5 GHz,6\na,5180,10,,2.4 GHz,2", [(2412, 22, None), (5180, 16, None)]),
    "channels across": ("Mode,Power (dBm),,,Gain (dBi)\n,2412,2437,2462,\nb,17,19,18,2", [([2412, 2462], 21, None)]),
    "paths": ("Freq (MHz),Power Path A (dBm),Power Path B (dBm),Gain (dBi)\n2437,17,17,3", [(2437, 20 + ARRAY, None)]),
    "per chain": ("Mode,Freq (MHz),Power per chain (dBm),Gain (dBi)\n11ax 2x2,5500,17,3", [(5500, 20 + ARRAY, None)]),
    "one power for a MIMO row": ("Mode,Freq (MHz),Power (dBm),Ant 1 Gain (dBi),Ant 2 Gain (dBi)\nSISO,5500,17,3,4\nMIMO,5500,17,3,3", [(5500, 21, None), (5500, 20 + ARRAY / 2, None)]),
    "sections": ("Mode,Power (dBm),Gain (dBi)\nBluetooth\nGFSK,4,1\nWi-Fi 5.8 GHz\nHT20,14,2", [([2402, 2480], 5, None), ([5745, 5825], 16, None)]),
    "a gain in each section": ("Mode,Freq (MHz),Power (dBm)\nDipole 5 dBi\nb,2412,10\nChip 1 dBi\nb,2412,10", [(2412, 15, None), (2412, 11, None)]),
    "ditto": (f'{HEAD}\nb,2412,20,3\ng,do.,18,同上', [(2412, 23, None), (2412, 21, None)]),
    "a merged tolerance": ("Freq (MHz),Target (dBm),Tolerance (dB),Gain (dBi)\n2412,10,2,0\n2437,12,,", [(2412, 12, None), (2437, 14, None)]),
    "gains by band in a caption": ("Antenna gain: 2 dBi (2.4 GHz); 5 dBi (5 GHz)\nFreq (MHz)\tPower (dBm)\n2412\t10\n5500\t10", [(2412, 12, None), (5500, 15, None)]),
    "bands before their gains": ("Gain 2.4 GHz: 6 dBi; 5 GHz: 1 dBi\nFreq (MHz)\tPower (dBm)\n2412\t10\n5500\t10", [(2412, 16, None), (5500, 11, None)]),
    "a label and its value above": (f"Separation distance (cm):,10\n{HEAD}\nb,2412,1,1", [(2412, 2, 10)]),
    "a tolerance below": (f"{HEAD}\nb,2412,20,3\nTolerance,+1.5/-2 dB", [(2412, 24.5, None)]),
    "a tolerance that is included": (f"{HEAD}\nb,2412,20,3\nNote: the power includes a tolerance of 1 dB", [(2412, 23, None)]),
    "an uncertainty": (f"{HEAD}\nb,2412,20,3\nMeasurement uncertainty ±1.2 dB", [(2412, 23, None)]),
    "a remark in the row": (f"{HEAD},Remark\nb,2412,20,3,tolerance 2 dB\ng,2412,20,3,", [(2412, 25, None), (2412, 23, None)]),
    "a distance in a heading": ("Freq (MHz),EIRP (dBm),S at 5 cm (mW/cm2)\n2450,30,3.183", [(2450, 30, 5)]),
    "a test cable": ("Freq (MHz),Level (dBm),Cable Loss (dB),Power (dBm),Gain (dBi)\n915,18.5,11,29.5,6", [(915, 35.5, None)]),
    "a loss that the results ignore": ("Freq (MHz),Power (dBm),Cable Loss (dB),Gain (dBi),EIRP (dBm)\n915,20,2,6,26.0", [(915, 26, None)]),
    "units from the results": ("Freq (MHz),Power,Gain (dB),S (mW/cm2)\n2412,20,3,0.0397", [(2412, 23, None)]),
    "two units in a cell": ("Freq (MHz),Power dBm (mW),Gain (dBi)\n2412,20 (100),3", [(2412, 23, None)]),
    "a measured EIRP above the sum": (f"{HEAD},Measured EIRP (dBm)\nb,2412,20,3,25", [(2412, 25, None)]),
    "the higher of two gains": (f"{HEAD},Directional Gain (dBi)\nb,2412,20,9,7.5", [(2412, 29, None)]),
    "footnotes": (f"{HEAD}\nb,2412 (CH1),20¹,3 (Note 2)\ng,6/2437,18 (1),3*", [(2412, 23, None), (2437, 21, None)]),
    "channels": ("Mode,Channel,EIRP (dBm)\n802.11g,11,9\n802.11a,149,9\nZigbee,26,9", [(2462, 9, None), (5745, 9, None), (2480, 9, None)]),
    "a mode that does not exist": (f"{HEAD}\nb,2412,20,3\nac,5210,N/A,4", [(2412, 23, None)]),
    "harmless columns": (f"No.,{HEAD},Channel,Rate (Mbps),Limit (dBm),Margin (dB),PSD (dBm/MHz)\n1,b,2412,20,3,1,11,30,10,25", [(2412, 23, None)]),
    "a list of bands": ("Band,EIRP (dBm)\nLTE Band 2/4/12,24\nGSM 1900/850,30", [([699, 1910], 24, None), ([824, 1910], 30, None)]),
    "a tolerance in percent": ("Freq (MHz),EIRP (W),Tolerance (%)\n450,5,100", [(450, 40, None)]),
    "the same in a note": ("Freq (MHz),EIRP (W)\n450,5\nThe maximum is 200% of rated power", [(450, 40, None)]),
    "a frequency tolerance": (f"{HEAD},Frequency Deviation (kHz)\nFM,450,20,3,5", [(450, 23, None)]),
    "power at the antenna": ("Freq (MHz),Cable Loss (dB),Power at antenna input (dBm),Gain (dBi)\n146,2,18,3", [(146, 21, None)]),
    "a tune-up power for each chain": ("Freq (MHz),Ant 1 (dBm),Ant 2 (dBm),Tune-up (dBm),Directional Gain (dBi)\n2412,17.5,17.5,18,6", [(2412, 27.01, None)]),
    "per chain, by its caption": (f"2x2 MIMO, power per chain\n{HEAD}\nn,2412,18,3", [(2412, 21 + ARRAY, None)]),
    "a data sheet": ("Parameter,Min,Typ,Max,Unit\nFrequency range,2402,,2480,MHz\nOutput power,,8,10,dBm\nAntenna gain,,2,,dBi", [([2402, 2480], 12, None)]),
    "at most 5 mm": (f"{HEAD},Distance (mm)\nLE,2480,4,1,≤5", [(2480, 5, 0.5)]),
    "a reading and its level": ("Freq (MHz),Reading (dBuV),Factor (dB/m),Level (dBuV/m),Distance (m)\n433,75.23,20,95.23,3", [(433, 0, None)]),
    "units alone": ("Tryb,Pasmo (MHz),Moc (W),Zysk (dBi),Odstęp (cm)\nFM,450,5,0,10", [(450, 36.99, 10)]),
    "from a PDF": ("Table 3\nMode Frequency (MHz) Output Power (dBm) Antenna Gain (dBi) Result\nLTE Band 12 699 24.0 3.5 Pass\nBLE 2402 - 2480 4 ± 1 0 Pass", [(699, 27.5, None), ([2402, 2480], 5, None)]),
    "from a PDF, units below": ("Mode Frequency Output Power Antenna Gain Distance\n(MHz) (dBm) (dBi) (cm)\nb 2412 17 3 25", [(2412, 20, 25)]),
    "from a PDF, a cell on each line": ("Mode\nFrequency\n(MHz)\nPower\n(dBm)\nGain\n(dBi)\n802.11b\n2412\n17\n3\nBLE\n2440\n4\n1", [(2412, 20, None), (2440, 5, None)]),
    "from a PDF, aligned": ("        Frequency   Power   Gain\nMode    (MHz)       (dBm)   (dBi)\nb       2412        17      3\ng       2437        15", [(2412, 20, None), (2437, 18, None)]),
}  # fmt: skip


@pytest.mark.parametrize("name", CASES)
def test_it_is_read_unasked(name):
    text, expected = CASES[name]
    assert found(text) == expected


def test_gains_on_another_sheet():
    powers = [["Frequency (MHz)", "Power (dBm)"], [2412, 10], [5500, 10]]
    antennas = [["Part", "2450 MHz Gain (dBi)", "5500 MHz Gain (dBi)"], ["A", 2, 6], ["B", 3, 4]]
    assert found(workbook(powers, antennas)) == [(2412, 13, None), (5500, 16, None)]


def test_a_turned_table_s_cells_keep_their_addresses():
    [problem] = read("Frequency (MHz),915,2440\nPower (dBm),27,high\nGain (dBi),2,1").problems
    assert problem.startswith("C2 (Power (dBm))")


def test_a_table_of_frequencies_or_gains_is_joined_by_its_labels():
    assert found(
        "Mode,Power (dBm)\nA,10\nB,20\n\nMode,Frequency (MHz),Gain (dBi)\nB,915,1\nA,450,2"
    ) == [(450, 12, None), (915, 21, None)]


def test_a_cell_s_comment_counts():
    def touch(sheet):
        sheet["C2"].comment = Comment("Tune-up tolerance +2 dB", "Lab")

    assert found(workbook([HEAD.split(","), ["b", 2412, 18, 3]], touch=touch)) == [(2412, 23, None)]
