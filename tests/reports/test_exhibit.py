"""The stand-alone exhibit, as a certification body reads it."""

import dataclasses

import pytest

from calculations.engine import evaluate, parse_case
from calculations.reports.formats import write_file
from tests.cases import EU, EXAMPLES, FCC, ISED6, V06, case, example, row, together
from tests.files import pdf_pages, pdf_text
from tests.reading import DAY, Read

BLE = row([2402, 2480], band="BLE", power_dbm=7, tolerance_db=1, gain_dbi=0)


def exhibit(*radios, report=(), **keys):
    return Read(case(*radios, report={"layout": "exhibit", **dict(report)}, **keys))


def facts(read):
    return dict(cells for cells in read.rows if len(cells) == 2)


def test_one_line_holds_a_whole_result():
    # 8 dBm is 6.31 mW; over 4π·400 cm² that is 0.00126 mW/cm².
    read = exhibit(BLE | {"measured_dbm": 7.4}, rules=[FCC])
    assert "BLE 2402–2480 7.40 8.00 0.00 6.31 0.00126 1.00 0.00126 Pass" in read.lines
    assert '<p class="lead">Distance: 20 cm</p>' in read.text


def test_europe_has_the_field_beside_its_limit_and_explains_its_density():
    # 1 W at 20 cm: √30 / 0.2 = 27.4 V/m.
    read = exhibit(row(2450, eirp_mw=1000), rules=[EU])
    assert any(line.endswith("1.99 9.87 27.4 61.0 0.202 Pass") for line in read.lines)
    assert "(61)<sup>2</sup> / 377 = 9.87 W/m²" in read.text


def test_only_the_limits_in_use_are_printed():
    used, whole = (
        exhibit(BLE, rules=[FCC], report={"whole_tables": e}).text for e in (False, True)
    )
    assert ("f/1500" in used, "Occupational or" in used, "(ii) General" in used) == (
        False,
        False,
        True,
    )
    assert ("f/1500" in whole, "Occupational or" in whole) == (True, True)


@pytest.mark.parametrize(
    ("keys", "title", "category"),
    [
        ({}, "Maximum Permissible Exposure", "Mobile: used 20 cm or more from the body (47 CFR §2.1091(b))"),
        ({"report": {"fixed": True}}, "Maximum Permissible Exposure", "Fixed"),
        ({"distance_cm": 2, "report": {"fixed": True}}, "RF Exposure: Exemption from SAR Evaluation", "Portable"),
        ({"distance_cm": 0.5}, "RF Exposure Evaluation", "Portable"),  # 6.31 mW, where 2.72 is exempt
        ({"report": {"by_exemption": True}}, "RF Exposure Exemption", "Mobile"),
    ],
)  # fmt: skip
def test_the_title_and_the_category_fit(keys, title, category):
    read = exhibit(BLE, rules=[FCC], **keys)
    assert read.headings[0] == title
    assert facts(read)["Device category"].startswith(category)


def test_it_cites_what_it_used_and_nothing_else():
    assert (
        facts(exhibit(BLE, rules=[FCC], fcc_procedure=V06))["Standards"]
        == "47 CFR §1.1310 KDB 447498 D01 v06"
    )
    chains = row(chains=[{"power_dbm": 10, "gain_dbi": 0}] * 2, correlated=True)
    assert "KDB 662911" in facts(exhibit(chains, rules=[FCC]))["Standards"]
    assert "EN 62479" in facts(exhibit(BLE, rules=[EU], distance_cm=1))["Standards"]


def test_thresholds_can_be_recomputed():
    # 6.31 mW / 5 mm × √2.48 = 1.99, and over 7.5 that is 0.265 W/kg.
    text = exhibit(BLE, BLE, rules=[FCC], distance_cm=0.5, fcc_procedure=V06).text
    for words in ("<td>1.99</td><td>1.9</td>", "estimated SAR is 0.265 W/kg"):
        assert words in text
    # Between 7 mW at 2450 MHz and 6 mW at 3500 MHz.
    text = exhibit(BLE, rules=[ISED6], distance_cm=1, body_part="limb").text
    assert "2480 MHz. The threshold is 6.971 mW from the column for 10 mm, times 2.5." in text


@pytest.mark.parametrize(("mw", "exempt"), [(1500, True), (1600, False)])
def test_an_exemption_at_20_cm_must_hold_for_the_sum(mw, exempt):
    radio = row(2450, power_mw=mw, gain_dbi=0)  # each against 3060 mW
    text = exhibit(radio, radio, rules=[FCC], report={"by_exemption": True}).text
    assert "complies with" in text
    assert ("0.490 + 0.490 = 0.980" in text, "exempt from routine" in text) == (exempt, exempt)
    assert ("no exemption covers" in text) != exempt


def test_an_exemption_never_excuses_a_failure():
    radio = row(2450, power_mw=3000, gain_dbi=0)
    text = exhibit(radio, rules=[FCC], reflection_factor=4, report={"by_exemption": True}).text
    assert "does not comply" in text
    assert "exempt from" not in text.lower()


def test_the_manual_is_in_french_only_for_canada():
    us, canada = (facts(exhibit(BLE, rules=[rule])) for rule in (FCC, ISED6))
    assert ("Français" in us, "CNR-102" in canada["Français"]) == (False, True)
    assert "meets the limits" in us["English"]
    assert "together with any antenna or transmitter" in us["English"]


def test_canada_s_cover_has_a_portable_and_a_mobile_part():
    data = case(BLE, row(2450, eirp_mw=1000), rules=[ISED6], report={"layout": "exhibit"}).as_dict()
    data["radios"][0]["distance_cm"] = 2
    read = Read(parse_case(data))
    assert [cells[1] for cells in read.rows if cells[0] == "Distance"] == ["0.02 m", "0.20 m"]
    assert [cells[1] for cells in read.rows if cells[0] == "Method"] == ["Exempt", "Calculated"]


def test_the_lab_s_text_and_switches():
    lab = dataclasses.replace(
        DAY, opening="First <words>", closing="Last words", switched_off=("gains", "manual")
    )
    read = Read(example("gateway", report={"layout": "exhibit", "remarks": "Lid closed."}), lab)
    assert (
        read.text.index("First &lt;words&gt;")
        < read.text.index("complies with")
        < read.text.index("Last words")
    )
    assert not [each for each in read.headings if "Gain" in each or "Manual" in each]
    assert facts(read)["The engineer's remarks"] == "Lid closed."
    assert "Reason for the separation" not in facts(read)


@pytest.mark.pdf
def test_the_example_s_us_exhibit_is_short_and_counts_its_pages():
    given = example(report={"layout": "exhibit"})
    content = write_file("pdf", given, DAY, "us")[0]
    count = len(pdf_pages(content))
    assert evaluate(given).states_compliance
    assert count <= 3
    assert f"Page {count} of {count}" in pdf_text(content)


def on_request(*radios, **keys):
    return exhibit(*radios, report={"by_exemption": True}, **{"rules": [FCC], **keys})


def sender(mw, mhz=2450, **keys):
    return row(mhz, power_mw=mw, gain_dbi=0, **keys)


WITHOUT_C = {"simultaneous": [together("A", "B")]}
SLOTS = {"duty_percent": 50, "duty_reason": "It transmits in four TDMA slots of eight."}


@pytest.mark.parametrize(
    ("radios", "keys", "exempt"),
    [  # The threshold is 3060 mW and the limit 5027 mW, so no question is asked about any of these.
        ([sender(4000, duty_percent=50)], {}, False),
        ([sender(3000, duty_percent=50)], {}, True),
        ([sender(4000, **SLOTS)], {}, True),
        ([[sender(4000, mode=mode, **SLOTS) for mode in "ab"]], {}, False),  # 2000 + 2000 in turn
        ([sender(2000), BLE, sender(2000)], WITHOUT_C, False),
        ([sender(1500), BLE, sender(1500)], WITHOUT_C, True),
        ([sender(2000), sender(2000)], {"simultaneous": []}, True),
        ([[sender(2000, band="Wi-Fi 2.4 GHz"), sender(2000, 5500, band="Wi-Fi 5 GHz")]], {}, False),
    ],
)
def test_an_exemption_takes_nothing_on_trust(radios, keys, exempt):
    text = on_request(*radios, **keys).text
    assert "complies with" in text
    assert ("exempt from routine" in text, "are not justified" in text) == (exempt, not exempt)


def test_a_declaration_lets_an_exemption_stand():
    radios, keys = [sender(3000), BLE, sender(3000)], WITHOUT_C  # together above 5027 mW
    assert "Exemptions" not in " ".join(on_request(*radios, **keys).headings)
    [question] = evaluate(case(*radios, **keys)).questions
    answers = {question.key: "One switch feeds either radio, never both."}
    assert "exempt from routine" in on_request(*radios, answers=answers, **keys).text


def test_an_exemption_for_a_limb_says_so():
    read = on_request(sender(30), rules=[EU], body_part="limb")  # 20 mW on the body, 40 on a limb
    assert "Used on a limb" in read.text
    assert "on a limb only" in facts(read)["English"]


def test_the_conclusion_gives_the_exemption_s_own_sum_and_its_clause():
    read = on_request(sender(600), sender(930))  # 1530 / 3060
    assert "FCC §1.1310 B, 2450 MHz 0.500 Exempt" in read.lines
    assert "(b)(3)(ii)(B)" in facts(read)["Standards"]
    assert "(b)(3)(ii)(B)" not in facts(on_request(sender(600)))["Standards"]


def test_erp_is_defined_where_it_is_compared():
    text = on_request(row(2450, power_mw=100, gain_dbi=12.15)).text  # 10 dBd
    assert "ERP is EIRP less 2.15 dB" in text


def test_the_decision_rule_admits_the_rounding_of_v06():
    # 9.4 mW / 5 mm × √2.7 is 3.09, but 9 mW gives 3.0.
    read = exhibit(sender(9.4, 2700), rules=[FCC], distance_cm=0.5, fcc_procedure=V06)
    assert "complies with" in read.text
    assert "rounded as KDB 447498" in facts(read)["Decision rule"]
    assert "KDB" not in facts(exhibit(BLE, rules=[FCC]))["Decision rule"]


def test_a_dash_is_explained_only_where_there_is_one():
    assert "A dash means" not in exhibit(BLE, BLE, rules=[FCC], report={"gains": True}).text
    # This is above 5027 mW alone.
    assert "A dash means" in exhibit(BLE, sender(6000), rules=[FCC], report={"gains": True}).text


def test_the_limits_notes_point_at_what_is_printed():
    text = exhibit(BLE, rules=[FCC]).text
    assert ("* marks" in text, "Note 2" in text, "is for the public" in text) == (
        False,
        False,
        True,
    )
    assert "* marks" in exhibit(sender(1000, 27), rules=[FCC], distance_cm=200).text


def test_a_distance_that_is_rounded_up_says_so():
    read = exhibit(sender(1000), rules=[FCC])  # √(1000 / 4π) = 8.92 cm
    assert any(line.endswith("0.199 9.0 Pass") for line in read.lines)
    assert "distances are rounded up" in read.text


def test_the_wavenumber_and_the_reflection_factor_have_their_own_letters():
    loop = row(13.56, field_dbuv_m=65, field_distance_m=3)
    text = exhibit(BLE, loop, reflection_factor=2.56, report={"worked": True}).text
    assert "k is 2.56" in text
    assert "β = 0.2842/m" in text  # 2π × 13.56 / 299.79
    assert not any(words in text for words in ("k = ", "k·r", "k·d"))


def test_a_remark_suits_one_row_or_several():
    one, two = (Read(case(rows, distance_cm=2)).text for rows in (BLE, [BLE, BLE | {"mode": "2M"}]))
    assert one.count("nothing more is needed for standalone transmission") == 1
    assert two.count("nothing more is needed for standalone transmission") == 1
    assert "this configuration" not in two


def test_a_charger_cites_the_source_of_its_levels():
    read = Read(example("charger", rules=[FCC]))
    assert facts(read)["Standards"] == "47 CFR §1.1310 KDB 680106 D01 v04 KDB 447498 D04"


def test_the_tolerance_on_chains_and_on_a_field_strength_is_printed():
    # Two chains of 10 dBm make 13.01, so the table's 14.51 needs the 1.5.
    chains = row(chains=[{"power_dbm": 10, "gain_dbi": 0}] * 2, tolerance_db=1.5)
    text = exhibit(chains, row(field_dbuv_m=90, field_distance_m=3, tolerance_db=2)).text
    assert "14.51" in text
    assert "0.00, 0.00 dBi. A tolerance of 1.50 dB is added." in text
    assert "at 3 m. A tolerance of 2.00 dB is added." in text
    assert "A tolerance" not in exhibit(chains | {"measured_dbm": 16}).text


def test_europe_names_every_frequency_at_which_the_field_decides():
    text = exhibit([row(5180, eirp_mw=10), row(2412, eirp_mw=10)], rules=[EU]).text
    assert "At 2412 and 5180 MHz the limit on E decides" in text


@pytest.mark.parametrize(("rule", "defines_it"), [(FCC, True), (ISED6, False), (EU, False)])
def test_erp_is_defined_only_where_a_rule_uses_it(rule, defines_it):
    assert ("ERP is" in exhibit(BLE, rules=[rule], distance_cm=2).text) == defines_it


@pytest.mark.parametrize("name", [each for each in EXAMPLES if each != "two-modules"])
def test_the_examples_state_their_basis(name):
    given = example(name)
    assert given.report.power_source
    assert given.report.separation_reason
