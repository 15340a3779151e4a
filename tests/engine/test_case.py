import json
import math

import pytest

from calculations.engine import InputError, parse_case, read_case
from tests.cases import EXAMPLES, FCC, case, data, example, example_data, row, together

GOOD = row(power_dbm=20, gain_dbi=2, band="x")
ROW = "radios[0].configurations[0]."
CHAIN = [{"power_dbm": 1, "gain_dbi": 1}]


@pytest.mark.parametrize(
    ("bad", "field", "words"),
    [
        (data(GOOD | {"power_dbm": math.nan}), ROW + "power_dbm", "finite"),
        (data(GOOD | {"power_dbm": math.inf}), ROW + "power_dbm", "finite"),
        (data(GOOD | {"power_dbm": 400}), ROW + "power_dbm", "at most 100"),
        (data(GOOD | {"power_dbm": 10**400}), ROW + "power_dbm", "number"),
        (data(GOOD | {"power_dbm": "20"}), ROW + "power_dbm", "a number"),
        (data(GOOD | {"gain_dbi": True}), ROW + "gain_dbi", "a number"),
        (data(row(power_mw=0, gain_dbi=0)), ROW + "power_mw", "above 0"),
        (data(GOOD, distance_cm=0), "distance_cm", "at least 0.001"),
        (data(GOOD | {"duty_percent": 0}), ROW + "duty_percent", "above 0"),
        (data(GOOD | {"duty_percent": 101}), ROW + "duty_percent", "at most 100"),
        (data(GOOD | {"cable_loss_db": -1}), ROW + "cable_loss_db", "at least 0"),
        (data(GOOD | {"tolerance_db": -1}), ROW + "tolerance_db", "at least 0"),
        (data(GOOD | {"frequency_mhz": [2462, 2412]}), ROW + "frequency_mhz", "reversed"),
        (data(GOOD | {"frequency_mhz": [2412]}), ROW + "frequency_mhz", "[low, high]"),
        (data(GOOD | {"eirp_mw": 1}), ROW + "power_dbm", "power_dbm and eirp_mw"),
        (data(row(gain_dbi=1)), ROW + "power_dbm", "no power"),
        (data(row(power_dbm=20)), ROW + "gain_dbi", "antenna gain"),
        (data(row(eirp_dbm=20, cable_loss_db=1)), ROW + "cable_loss_db", "radiated"),
        (data(row(field_dbuv_m=90)), ROW + "field_distance_m", "give both"),
        (data(GOOD | {"field_distance_m": 3}), ROW + "field_distance_m", "give both"),
        (data(row(chains=CHAIN, gain_dbi=1)), ROW + "gain_dbi", "own gain"),
        (data(GOOD | {"evaluated": {FCC: 0.5}}), ROW + "evaluated_source", "report"),
        (data(GOOD | {"evaluated": {"fcc": 0.5}}), ROW + "evaluated.fcc", "unknown rule"),
        (data(GOOD | {"tolerence_db": 1}), ROW + "tolerence_db", "did you mean “tolerance_db”"),
        (data(GOOD, rules=["mars"]), "rules[0]", "“mars”"),
        (data(GOOD, rules=[]), "rules", "at least 1"),
        (data(GOOD, rules=[FCC, FCC]), "rules", "twice"),
        (data(), "radios", "at least 1"),
        (data([]), "radios[0].configurations", "at least 1"),
        (data(GOOD, {"name": "A", "configurations": [GOOD]}), "radios[1].name", "two radios"),
        (data(GOOD, product={"name": " "}), "product.name", "empty"),
        (data(GOOD, product={"name": "x" * 301}), "product.name", "300 characters"),
        (data(GOOD, product={"name": "\ud800"}), "product.name", "string"),
        (data(GOOD, format=2), "format", "must be 1"),
        (data(GOOD, reflection_factor=2), "reflection_factor", "2.56"),
        (data(GOOD, simultaneous=[together("A", "Z")]), "simultaneous[0].members[1].radio", "“Z”"),
        (
            data(GOOD, GOOD, simultaneous=[together("A", ("B", "y"))]),
            "simultaneous[0].members[1].bands",
            "“y”",
        ),
        (
            data(GOOD, simultaneous=[together("A", ("A", "x"))]),
            "simultaneous[0].members[1].radio",
            "twice",
        ),
        (data(GOOD, simultaneous=[together("A")]), "simultaneous[0].members", "at least 2"),
        (
            data([GOOD] * 2500, [GOOD] * 2500, simultaneous=[together("A", "B")] * 41),
            "simultaneous",
            "200000 rows",
        ),
        (data([GOOD] * 2501, [GOOD] * 2500), "radios", "5000"),
        (data(GOOD, GOOD, simultaneous=[together("A", "B")] * 101), "simultaneous", "100"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_field(bad, field, words):
    with pytest.raises(InputError) as raised:
        parse_case(bad)
    [problem] = raised.value.problems
    assert problem.field == field
    assert words in problem.message
    assert str(raised.value) == f"{field}: {problem.message}"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "not valid JSON"),
        (b"[]", "must be an object"),
        (b'{"format": 1, "format": 1}', "format: this key is given twice"),
        (b"[" * 21 + b"]" * 21, "nested"),
        (b"[" + b"1," * 1_100_000 + b"1]", "holds too much"),
        (b" " * (10 * 2**20 + 1), "10 MB"),
        ('{"name": "Prüfung"}'.encode("cp1252"), "UTF-8"),
        (b'{"format": ' + b"9" * 5000 + b"}", "not valid JSON"),
    ],
    ids=range(8),
)
def test_unreadable_files(content, words):
    with pytest.raises(InputError, match=words):
        read_case(content)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_encodings_and_brackets_in_text(encoding):
    given = data(GOOD, product={"name": 'Prüfung \\"' + "[" * 30})
    assert read_case(json.dumps(given, ensure_ascii=False).encode(encoding)) == parse_case(given)


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_case_is_written_as_it_was_given(name):
    assert example(name).as_dict() == example_data(name) | {"population": "general"}


def test_defaults():
    given = data(GOOD)
    del given["rules"]
    assert parse_case(given).rules == ["fcc-1.1310", "ised-rss102-6"]
    assert case(GOOD, simultaneous=[]).as_dict()["simultaneous"] == []
    assert "simultaneous" not in case(GOOD).as_dict()


def test_what_lies_on_a_bound_is_accepted():
    many = data([GOOD | {"frequency_mhz": [900, 900]}] * 5000)
    assert len(read_case(json.dumps(many)).radios[0].configurations) == 5000
