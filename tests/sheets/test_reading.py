import io
import zipfile
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from calculations.engine import InputError
from calculations.sheets import radios
from calculations.sheets.headings import understand
from calculations.sheets.template import template
from tests.sheets.writing import HEAD, eirps, read, workbook


@pytest.mark.parametrize(
    ("heading", "role", "unit"),
    [
        ("Peak Output Power (mW)", "power", "mW"), ("CONDUCTED POWER [W]", "power", "W"), ("Tune-up power in dBm", "tune_up", "dBm"),
        ("Max. Tune Up Power（dBm）", "max_tune_up", "dBm"), ("Measured Power (dBm)¹", "measured", "dBm"), ("E.I.R.P. (W)", "eirp", "W"),
        ("ERP (dBm)", "erp", "dBm"), ("Antenna Gain (numeric)", "gain", "numeric"), ("Directional Gain (dBi)", "directional_gain", "dBi"),
        ("Gain (dB)", "gain", ""), ("Power (dBm/mW)", "power", ""), ("Channel Freq. (MHz)", "frequency", "MHz"),
        ("Frequency Band", "band", ""), ("Frequency band (GHz)", "frequency", "GHz"), ("Modulation", "mode", ""), ("Type", "mode", ""),
        ("Tune-up Tolerance (dB)", "tolerance", "dB"), ("Duty Factor (%)", "duty", "%"), ("Distance in cm", "distance", "cm"),
        ("Power Density at 20 cm (mW/cm^2)", "density", "mW/cm²"), ("IC Limit (W/m ²)", "limit", "W/m²"), ("MPE Ratio", "ratio", "fraction"),
        ("Power Limit (dBm)", "", ""), ("Power Setting", "", ""), ("Rx Frequency (MHz)", "", ""), ("Ant 2 Gain (dBi)", "chain_gain", "dBi"),
        ("power_dbm", "power", "dBm"), ("Safe distance (m)", "min_distance", "m"),
    ],
)  # fmt: skip
def test_headings(heading, role, unit):
    assert understand(heading)[:2] == (role, unit)


@pytest.mark.parametrize(
    ("text", "expected_mw"),
    [
        (f"Title\n\n{HEAD}\nb,2412,17,3\n\ng,2437,7,3\nNote: worst case, see annex\n", [100, 10]),
        (f"sep=;\n{HEAD.replace(',', ';')}\nb;2.412;16,5;3,5", [100]),
        ('Mode,Frequency (MHz),Power (mW),Gain (dBi)\nb,"2,412","1,000",0', [1000]),
        ("Mode,Frequency,Output Power,,Gain\n,(MHz),(dBm),(mW),(dBi)\nb,2412,17,50,3", [100]),
        ("Mode,Freq (GHz),Power (W),Gain (numeric)\nb,2.4,0.05,2", [100]),
        (
            "Freq (MHz),Measured Power (dBm),Tune-up Power (dBm),Tolerance (dB),Max Tune-up Power (dBm),Gain (dBi)\n900,18.2,19,1,20,0",
            [100],
        ),
        (
            "Freq (MHz),Measured Power (dBm),Max Tune-up Power (dBm),Gain (dBi)\n900,20,19,0\n900,18,,0",
            [100, 10**1.9],
        ),
        (
            "Freq (MHz),Output Power (dBm),Tune up tolerance (dBm),Gain (dBi)\n900,18.7,19±1,0",
            [100],
        ),
        ("Freq (MHz),Average Power (dBm),Peak Power (dBm),Gain (dBi)\n900,15,20,0", [100]),
        ("Freq (MHz),Power (dBm),Gain (dBi),EIRP (dBm)\n900,17,3,5", [100]),
        ("Freq (MHz),EIRP (dBm),Gain (dBi),Cable Loss (dB)\n900,20,3,1", [100]),
        ("Freq (MHz),Power (dBm),ERP (dBm)\n900,5,17.85", [100]),
        ("Freq (MHz),Power (dBm),Gain (dBi),Duty Factor\n900,30,0,0.1\n900,20,0,1", [100, 100]),
        ("Freq (MHz),Frame-averaged Power (dBm),Gain (dBi),Duty Cycle (%)\n900,20,0,12.5", [100]),
        ("Freq (MHz),Power (dBm),Gain (dBi),Beamforming Gain (dB)\n5200,14,3,3", [100]),
        ("Freq (MHz),Power (dBm),Antenna Gain (dBi),Directional Gain (dBi)\n5200,14,3,6", [100]),
        (
            "Freq (MHz),Ant 1 Power (dBm),Ant 2 Power (dBm),Gain (dBi)\n5200,10,10,0\n5200,10,-,0",
            [40, 10],
        ),
        (
            f"{HEAD}\nb,2412,17,3\nBluetooth\nMode,Gain (dBi),Power (mW),Frequency (GHz)\nLE,0,10,2.4",
            [100, 10],
        ),
    ],
    ids=range(18),
)
def test_tables_as_labs_keep_them(text, expected_mw):
    assert eirps(text) == approx(expected_mw)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman", "gbk", "cp932"]
)
@pytest.mark.parametrize("delimiter", ["\t", ";"])
def test_encodings_and_decimal_commas(encoding, delimiter):
    text = "Mode|Frequency Range|Tune-up power (dBm)|Antenna Gain\r\n802.11g|2,412GHz ~ 2,462GHz|16,0±1|1,995(3dBi)\r\n"
    [row] = read(text.replace("|", delimiter).encode(encoding)).checked().rows
    assert row.configuration.as_dict() == {
        "mode": "802.11g",
        "frequency_mhz": [2412, 2462],
        "power_dbm": 16,
        "tolerance_db": 1,
        "gain_dbi": 3,
    }


def test_a_workbook_with_a_cover_merged_cells_and_percentages():
    table = [
        ["Conducted power"],
        [
            None,
            "Radio",
            "Tx Frequency",
            "Max tune-up power",
            None,
            "Antenna Gain",
            "Cable Loss",
            "Duty Cycle",
        ],
        [None, None, "(MHz)", "(dBm)", "(W)", "(dBd)", "(dB)"],
        [None, "GSM", 824.2, 30, 1, -2.15, "N/A", 0.125],
        [None, None, "1850 to 1910", 30, 1, None, 10, 1],
    ]
    content = workbook(
        [["Cover"]],
        table,
        merged=["A1:H1", "D2:E2", "B4:B5", "F4:F5"],
        formats={"H4": "0.0%", "H5": "0%"},
    )
    assert eirps(content) == approx([125, 100])
    assert [row.radio for row in read(content).rows] == ["GSM", "GSM"]


def test_every_sheet_with_a_table_is_read():
    sheets = ([HEAD.split(","), ["b", 2412, power, 0]] for power in (10, 20))
    assert eirps(workbook(*sheets)) == approx([10, 100])


def test_the_band_gives_the_frequency_and_says_so():
    reading = read(
        "Band\tMode\tPower (dBm)\tGain (dBi)\n5.2 GHz\tHT20\t1\t1\n2.4 GHz\tBT\t1\t1\nLTE B12\t\t1\t1"
    ).checked()
    assert [row.configuration.frequency_mhz for row in reading.rows] == [
        [5180, 5240],
        [2402, 2480],
        [699, 716],
    ]
    assert "preset gives 5180–5240 MHz" in reading.notes[0]


def bomb():
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * (51 << 20))
    return output.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (
            lambda: "Mode,Frequency (MHz),Power,Gain (dBi)\nb,2412,20,2",
            ["column C (Power)", "dBm", "mW"],
        ),
        (lambda: "Frequency,Power (dBm),Gain (dB)\n2412,20,2", ["Frequency", "MHz"]),
        (lambda: f"{HEAD}\nb,2412,20,\ng,2412,20,N/A", ["D2", "empty", "D3", "N/A"]),
        (lambda: f"{HEAD}\nb,2412,20,1\ng,TBD,TBD,TBD", ["B3"]),
        (lambda: f"{HEAD}\nb,2412,20,5,1", ["row 2", "more cells"]),
        (lambda: f'{HEAD}\n"b,2412,20,1\ng,2412,30,1\n', ["quotation mark"]),
        (lambda: f"{HEAD}\nb,2412,500,1", ["C2", "at most 100"]),
        (lambda: "Frequency (MHz),Power (dBm)\n2412,20", ["antenna gain"]),
        (lambda: f"{HEAD},EIRP (dBm)\nb,2412,,3,3", ["C2", "a power is needed"]),
        (lambda: "Frequency (MHz)\tPower (mW)\tGain (dBi)\n900\t1,500\t0", ["B2", "1500 or 1.500"]),
        (
            lambda: workbook([HEAD.split(","), ["b", 2412, 20, 2], ["g", 2437, 19, "#DIV/0!"]]),
            ["D3", "#DIV/0!"],
        ),
        (
            lambda: workbook(
                [[*HEAD.split(","), "Tolerance (dB)"], ["b", 2412, 20, 2, "=VLOOKUP(1,A:B,2)"]]
            ),
            ["E2", "without its value"],
        ),
        (
            lambda: workbook([[*HEAD.split(","), "Duty"], ["b", 2412, 20, 2, date(2026, 1, 8)]]),
            ["E2", "date"],
        ),
        (lambda: HEAD + "\nb,2412,20,1" * 5001, ["5,000 rows"]),
        (lambda: b"," * (11 << 20), ["10 MB"]),
        (bomb, ["unpacked"]),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(99), [".xls", "Save As"]),
        (lambda: b"PK\x03\x04broken", ["not a readable"]),
        (lambda: "", ["No table"]),
    ],
    ids=range(19),
)
def test_refusals_name_the_cell_and_the_cause(content, words):
    with pytest.raises(InputError) as raised:
        read(content()).checked()
    assert all(word in str(raised.value) for word in words), raised.value


def test_the_user_can_map_unknown_headings():
    text = "Modus;Kanal;Leistung;Gewinn\nb;2412;100;0"
    assert read(text).problems
    choices = {(0, 1): ("frequency", "MHz"), (0, 2): ("power", "mW"), (0, 3): ("gain", "dBi")}
    assert read(text, choices=choices).checked().rows[0].configuration.power_mw == 100


def test_rows_are_merged_into_radios_only_as_a_proposal():
    rows = read(f"{HEAD}\n802.11b,2412,1,1\n802.11b,2412,2,1\nBLE,2402,1,1").rows
    assert len(set(radios.separate_names(rows))) == 3
    assert radios.proposed_names(rows) == ["Wi-Fi", "Wi-Fi (2)", "Bluetooth"]


def test_the_template_reads():
    assert [row.radio for row in read(template()).checked().rows] == ["Wi-Fi", "Wi-Fi", "Bluetooth"]


CELLS = [
    "",
    "1",
    "0",
    "-1",
    "2,4",
    "1e400",
    "17±1",
    "#REF!",
    "x",
    '"',
    "(dBm)",
    "Band",
    "Power (mW)",
    "Gain (dBi)",
    "Duty",
    "Freq (MHz)",
    "Distance (m)",
    "EIRP (W)",
    "Ant 1 Power (dBm)",
    "Field (dBuV/m)",
]


@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=6), max_size=6))
def test_any_sheet_is_read_or_refused(lines):
    reading = read(
        "\n".join(["Freq (MHz)\tPower (dBm)\tGain (dBi)", *map("\t".join, lines)]).replace('"', "'")
    )
    assert reading.rows or reading.problems


@pytest.mark.parametrize(
    ("headings", "cells", "eirp_dbm"),
    [
        ("Target Power (dBm),Tune-up Tolerance (dBm),Gain (dBi)", "20,1.5,3", 24.5),
        ("Target Power (dBm),Max Tune-up Tolerance (dB),Gain (dBi)", "20,1.5,3", 24.5),
        ("Target Power (dBm),Tolerance (dB),Max Tune-up (dBm),Gain (dBi)", "20,1,20,3", 24),
        ("Tune-up Power (dBm) ±1 dB,Gain (dBi)", "20,3", 24),
        ("Measured Power (dBm),Tune-up Limit (dBm),Gain (dBi)", "18.2,20,3", 23),
        ("Measured Power (dBm),Max Turn-up (dBm),Tx/Rx Antenna Gain (dBi)", "18.2,20*,3", 23),
        (
            "Ant 1 Max Tune-up (dBm),Ant 2 Max Tune-up (dBm),Directional Gain (dBi)",
            "17,17,6",
            26.0103,
        ),
        (
            "Main Tune-up (dBm),Aux Tune-up (dBm),Conducted Power (dBm),Directional Gain (dBi)",
            "17,17,18,6",
            26.0103,
        ),
        (
            "Ant 1 Power (dBm),Ant 2 Power (dBm),Total Power (dBm),Ant 1 Gain (dBi),Ant 2 Gain (dBi)",
            "17,17,20,3,3",
            26.0206,
        ),
        ("Measured EIRP (dBm),Max Tune-up ERP (dBm)", "20,20", 22.15),
        ("EIRP (dBm),Tolerance (dB),Max EIRP (dBm)", "22,1,23", 23),
        ("Power (dBm),Gain (dBi),Return Loss (dB),Attenuation (dB)", "20,3,15,10", 23),
        ("Power (dBm),Antenna Gain incl. cable loss (dBi),Cable Loss (dB)", "20,3,2", 23),
        ("Power at antenna after cable loss (dBm),Gain (dBi),Cable Loss (dB)", "20,3,2", 23),
        ("Measured Power (dBm),Time-averaged tune-up power (dBm),Gain (dBi)", "18,20,3", 23),
        ("Average Power incl. duty cycle (dBm),Gain (dBi),Duty (%)", "20,3,10", 23),
        ("Field Strength @ 3 m (dBuV/m)", "95.23", 0.0012),
        ("Field Strength (dBuV/m),Test Distance (m)", "95.23,3", 0.0012),
    ],
)
def test_no_reading_understates_the_power(headings, cells, eirp_dbm):
    assert eirps(f"Frequency (MHz),{headings}\n2412,{cells}") == approx(
        [10 ** (eirp_dbm / 10)], rel=1e-4
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEAD},Distance (cm)\nb,2412,20,3,20\n2437,30,3,20", "fewer cells"),
        (f"{HEAD}\nb,77/2437,20,3", "channel"),
        ('Freq (MHz),Power (mW),Gain (dBi)\n2412,"100\n200",3', "two numbers"),
    ],
    ids=range(3),
)
def test_what_could_understate_it_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(text).checked()


@pytest.mark.parametrize(
    ("content", "expected_mw"),
    [
        (lambda: "Mode\tFrequency\n(MHz)\tPower\n(dBm)\tGain\n(dBi)\nb\t2412\t17\t3", [100]),
        (lambda: "Frequency\tPower\tGain\n(MHz)\t(dBm)\t(dBi)\n802.11g\t\t\n2412\t17\t3", [100]),
        (
            lambda: (
                "Freq (MHz),Output Power (dBm),,,Gain (dBi)\n,Low,Mid,High,\n2412,15,17,16,3\nTested by,N,Date,x,y"
            ),
            [100],
        ),
        (
            lambda: "Band,Power (dBm),Gain (dBi)\n*LTE Band 12,17 dBm (50 mW),3\nLTE Band 2:,7,3",
            [100, 10],
        ),
        (
            lambda: workbook(
                [
                    ["Freq (MHz)", "Tune-up Power (dBm)", None, "Gain (dBi)"],
                    [None, "Target", "Tolerance"],
                    [2412, 15, 2, 3],
                ],
                merged=["B1:C1"],
            ),
            [100],
        ),
    ],
    ids=range(5),
)
def test_layouts_from_word_and_merged_headings(content, expected_mw):
    assert eirps(content()) == approx(expected_mw)


def test_a_dash_names_no_radio_and_spelling_makes_no_second_one():
    rows = read(
        f"Radio,{HEAD}\n"
        + "".join(f"{name},m,2412,1,1\n" for name in ("N/A", "N/A", "WLAN", "wlan."))
    ).rows
    assert radios.separate_names(rows) == ["2412 MHz m", "2412 MHz m (2)", "WLAN", "WLAN"]


def test_conditions_above_the_table_are_named():
    assert (
        "Separation distance: 10 cm"
        in read(f"Separation distance:,10 cm\n{HEAD}\nb,2412,1,1").notes[0]
    )


@pytest.mark.parametrize(
    ("member", "end", "filler"),
    [("xl/worksheets/sheet1.xml", b"</row>", b"<c/>"), ("xl/styles.xml", b"</cellXfs>", b"<xf/>")],
)
def test_a_small_file_of_very_many_elements_is_refused_unread(member, end, filler):
    output = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(template())) as good,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as bad,
    ):
        for name in good.namelist():
            bad.writestr(name, good.read(name).replace(end, filler * 300_000 + end, name == member))
    with pytest.raises(InputError, match="cells or formats"):
        read(output.getvalue())


@pytest.mark.parametrize(
    ("last", "rows"), [("Total,4824,34,6", 2), ("Total,,34,6", 2), ("Total,2412,20,6", 3)]
)
def test_a_spreadsheet_s_totals_are_no_row_but_a_mimo_total_is(last, rows):
    assert len(eirps(f"{HEAD}\nAnt A,2412,17,3\nAnt B,2412,17,3\n{last}")) == rows


@pytest.mark.parametrize(
    "heading", ["Tune-up Power (dBm) ±1.2.3 dB", "Field Strength @ 1.2.3 m (dBuV/m)"]
)
def test_a_bad_number_in_a_heading_is_refused_by_name(heading):
    with pytest.raises(InputError, match=r"B2 .*in its heading, “1.2.3” is not a number"):
        read(f"Frequency (MHz),{heading},Gain (dBi)\n2412,20,3").checked()
