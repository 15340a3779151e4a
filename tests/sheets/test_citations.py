import pytest

from calculations.sheets.audit import Options, audit_reading
from calculations.sheets.citations import rules_named
from calculations.sheets.headings import only_rule_in
from tests.cases import ARPANSA, EU, FCC, ICNIRP, ICNIRP98, ISED5, ISED6, SC6
from tests.sheets.writing import read


@pytest.mark.parametrize(("text", "expected"), [
    ("ICNIRP (1998), Table 7", [ICNIRP98]),
    ("the 1998 ICNIRP guidelines", [ICNIRP98]),
    ("ICNIRP Guidelines 2020", [ICNIRP]),
    ("ICNIRP 2020, which replaces 1998", [ICNIRP]),
    ("ICNIRP 1998, replaced in 2020", [ICNIRP98]),
    ("ICNIRP 1998 applies, not ICNIRP 2020. Limits of ICNIRP 1998:", [ICNIRP98]),
    ("ICNIRP 1998, EN 62311:2020", [EU, ICNIRP98]),
    ("ICNIRP and EN 62311:2020", [EU]),
    ("EN 62311:2020 ICNIRP", [EU]),
    ("ICNIRP", []),
    ("ARPANSA, after ICNIRP 2020", [ARPANSA, ICNIRP]),
    ("RSS-102 Issue 5", [ISED5]),
    ("Safety Code 6 (2009)", [SC6]),
    ("RSS-102", [ISED6, ISED5, SC6]),
    ("For the FCC", [FCC]),
])  # fmt: skip
def test_what_a_text_cites(text, expected):
    assert rules_named(text) == expected


@pytest.mark.parametrize(("heading", "expected"), [
    ("Measured ratio, ICNIRP", ICNIRP),
    ("Measured ratio, ICNIRP 2020", ICNIRP),
    ("Measured ratio, ICNIRP 1998", ICNIRP98),
    ("Measured ratio, icnirp-1998", ICNIRP98),
    ("Measured ratio, FCC and ICNIRP 1998", None),
    ("Measured ratio, ICNIRP 1998 and ICNIRP 2020", None),
    ("Measured ratio, ISED", None),
])  # fmt: skip
def test_the_one_rule_set_of_a_heading(heading, expected):
    assert only_rule_in(heading) == expected


@pytest.mark.parametrize(("title", "heading", "rule"), [
    ("Assessed to ICNIRP 1998", "Limit", ICNIRP98),
    ("Assessed to ICNIRP 1998", "ICNIRP Limit", ICNIRP98),
    ("Assessment", "ICNIRP 1998 Limit", ICNIRP98),
    ("Assessed to ICNIRP 2020", "Limit", ICNIRP),
    ("Assessment", "ICNIRP Limit", ICNIRP),
])  # fmt: skip
def test_the_audit_holds_a_limit_to_the_cited_edition(title, heading, rule):
    # At 14 MHz the public's limit was 2 W/m² in 1998, and is (300 / 14^0.7)² / 377 = 5.93 in 2020.
    head = f"{title}\nFrequency (MHz),Power (dBm),Gain (dBi),Distance (cm),{heading} (W/m2)"
    for limit, right_under in ((2.0, ICNIRP98), (5.93, ICNIRP)):
        found = audit_reading(read(f"{head}\n14,40,0,500,{limit}", auditing=True), Options())
        assert list(found.taken.rules) == [rule]
        assert bool(found.findings) == (rule != right_under)
        assert "superseded-edition" not in [each.code for each in found.queries]
