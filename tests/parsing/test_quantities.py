import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from calculations.parsing import quantities as q
from calculations.parsing.numbers import Unreadable, decimal_mark, written

PARSERS = {
    "power": lambda text, mark="": tuple(q.power(text, "dBm", mark)),
    "frequency": lambda text, mark="": q.frequency(text, "MHz", mark),
    "gain": lambda text, mark="": q.gain_dbi(text, "dBi", mark),
    "distance": lambda text, mark="": q.distance_cm(text, "cm", mark),
    "duty": lambda text, mark="": q.duty_percent(text, "", mark),
    "tolerance": q.tolerance,
}


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("power", "250 mW", (250, "mw", None, None)),
        ("power", "0.5 W", (500, "mw", None, None)),
        ("power", "0 dBW", (30, "dbm", None, None)),
        ("power", "13,86", (13.86, "dbm", None, None)),
        ("power", "−1.5", (-1.5, "dbm", None, None)),
        ("power", "１７±１", (17, "dbm", 1, None)),
        ("power", "20,5 +/- 0,5", (20.5, "dbm", 0.5, None)),
        ("power", "17 dBm (±1 dB)", (17, "dbm", 1, None)),
        ("power", "17±1dBm", (17, "dbm", 1, None)),
        ("power", "23 +1/-3", (23, "dbm", 1, None)),
        ("power", "+23", (23, "dbm", None, None)),
        ("power", "-3±2", (-3, "dbm", 2, None)),
        ("power", "250 mW ± 1 dB", (250, "mw", 1, None)),
        ("power", "100±100 mW", (100, "mw", approx(3.0103), None)),
        ("power", "15~17", (17, "dbm", None, None)),
        ("power", "-5 to -3 dBm", (-3, "dbm", None, None)),
        ("power", "2 W e.r.p.", (2000, "mw", None, "erp")),
        ("power", "24 dBm EIRP", (24, "dbm", None, "eirp")),
        ("power", "20 dBm (100 mW)", (20, "dbm", None, None)),
        ("power", "1.5e+3 mW", (1500, "mw", None, None)),
        ("power", "1e-05 mW", (1e-5, "mw", None, None)),
        ("power", "1,234.5 mW", (1234.5, "mw", None, None)),
        ("power", "1.234,5 mW", (1234.5, "mw", None, None)),
        ("power", "1\u202f234,5 mW", (1234.5, "mw", None, None)),
        ("frequency", "2412-2462", [2412, 2462]),
        ("frequency", "2.4 GHz", 2400),
        ("frequency", "2.412GHz ~ 2.462GHz", [2412, 2462]),
        ("frequency", "2,412GHz ~ 2,462GHz", [2412, 2462]),
        ("frequency", "2.4–2.4835 GHz", [2400, 2483.5]),
        ("frequency", "900 MHz - 1.2 GHz", [900, 1200]),
        ("frequency", "699 to 716", [699, 716]),
        ("frequency", "2462/2412/2437", [2412, 2462]),
        ("frequency", "125 kHz", 0.125),
        ("gain", "3 dBd", 5.15),
        ("gain", "1.995(3dBi)", 3),
        ("gain", "1,995（3dBi）", 3),
        ("gain", "3 dBi (2.0)", 3),
        ("gain", "10 (numeric)", 10),
        ("distance", "8 in", 20.32),
        ("distance", "≥ 0.2 m", 20),
        ("distance", "5mm", 0.5),
        ("duty", "1/8", 12.5),
        ("duty", "1:8", 12.5),
        ("duty", "0,5 %", 0.5),
        ("duty", "50", 50),
        ("duty", "-10 dB", 10),
        ("tolerance", "±1.5 dB", 1.5),
        ("tolerance", "+1/-2", 1),
    ],
)
def test_what_engineers_type(kind, text, expected):
    assert PARSERS[kind](text) == expected


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        ("power", "1,500 mW", "1500 or 1.500"),
        ("power", "20¹", "raised"),
        ("power", "20 dB", "not a unit"),
        ("power", "nan", "not a number"),
        ("power", "1e999", "too large"),
        ("power", "0 W", "above 0"),
        ("power", "20 (50 mW)", "disagree"),
        ("power", "17-1", "not a range"),
        ("power", "250 mW ± 1", "in dB?"),
        ("power", "1.2.3", "not a number"),
        ("frequency", "2462-2412", "reversed"),
        ("gain", "3 (9 dBi)", "disagree"),
        ("gain", "2 (3)", "no unit"),
        ("distance", "<20", "not a number"),
        ("duty", "0.5", "50.0 % or 0.5 %"),
        ("duty", "1/0", "zero"),
        ("duty", "3 dB", "correction"),
    ],
)
def test_it_asks_rather_than_guess(kind, text, words):
    with pytest.raises(Unreadable, match=words):
        PARSERS[kind](text)


@pytest.mark.parametrize(("mark", "comma", "point"), [(".", 2412, 2.412), (",", 2.412, 2412)])
def test_a_sheet_s_decimal_mark_settles_thousands(mark, comma, point):
    assert [q.frequency(text, "MHz", mark) for text in ("2,412", "2.412")] == [comma, point]


@pytest.mark.parametrize(
    ("texts", "mark"),
    [
        (["2,412", "18.5"], "."),
        (["2.412", "0,125"], ","),
        (["2,412", "18"], ""),
        (["1.5", "1,5"], "?"),
        (["1.234,5"], ","),
    ],
)
def test_the_decimal_mark_is_judged_by_clear_numbers(texts, mark):
    assert decimal_mark(texts) == mark


PIECES = [
    *"0123456789.,+-±~/:() %e'²٣",
    "dBm",
    "mW",
    "W",
    "dBi",
    "dB",
    "GHz",
    "to",
    "EIRP",
    "e999",
    "e-999",
    "in",
    "x",
]


@settings(max_examples=600)
@given(
    st.text() | st.lists(st.sampled_from(PIECES), max_size=9).map("".join),
    st.sampled_from([".", ",", "", "?"]),
)
def test_any_text_gives_a_value_or_a_named_refusal(text, mark):
    for parser in PARSERS.values():
        try:
            value = parser(text, mark)
        except Unreadable as error:
            assert str(error)  # noqa: PT017
        else:
            parts = value if isinstance(value, list | tuple) else [value]
            assert all(math.isfinite(each) for each in parts if isinstance(each, float))


@given(st.floats(-150, 100))
def test_a_written_number_reads_back_exactly(value):
    assert q.power(written(value), "dBm").value == value
