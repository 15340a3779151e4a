"""A radio's list of antennas, and the largest gain that exposure and the radio service allow."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from calculations.engine import InputError, evaluate
from calculations.engine.gains import largest_gains
from calculations.parsing.antennas import antenna_gains
from tests.cases import EU, FCC, ISED6, case, codes, example, first, result, row
from tests.reading import Read


def antenna(name, *gains, **keys):
    return {
        "name": name,
        "gains": [{"frequency_mhz": list(g[:2]), "gain_dbi": g[2]} for g in gains],
        **keys,
    }


DIPOLE = antenna("Dipole", (2400, 2500, 5), (5150, 5850, 3), cable_loss_db=1)
PATCH = antenna("Patch", (2400, 2500, 2), (5150, 5850, 4.5))
BLADE = antenna("Blade", (1700, 2600, 2), (2600, 2700, 5))


def radio(*rows, antennas=(DIPOLE, PATCH)):
    return {"configurations": list(rows), "antennas": list(antennas)}


@pytest.mark.parametrize(
    ("given_row", "name", "eirp_dbm"),
    [
        (row(2437, power_dbm=20), "Dipole", 24),
        (row(5800, power_dbm=18), "Patch", 22.5),
        (row(2437, power_dbm=20, gain_dbi=1, cable_loss_db=2), "Dipole", 22),
        (row(5800, power_dbm=18, gain_dbi=9), None, 27),
        (row(900, power_dbm=18, gain_dbi=1), None, 19),
        (row([2496, 2690], power_dbm=23), "Blade", 28),
        (row(5800, chains=[{"power_dbm": 15}] * 2), "Patch", 15 + 6.0206 + 4.5),
        (row(5800, chains=[{"power_dbm": 10, "gain_dbi": 7.5103}, {"power_dbm": 10}], correlated=False), "Patch", 14.5 + 4.7712),
        (row(2437, eirp_dbm=20, gain_dbi=0), None, 20),
    ],
)  # fmt: skip
def test_the_worst_antenna_decides_and_is_named(given_row, name, eirp_dbm):
    found = first(radio(given_row, antennas=[DIPOLE, PATCH, BLADE]))
    assert (found["antenna"], found["eirp_mw"]) == (name, approx(10 ** (eirp_dbm / 10), rel=1e-4))


@pytest.mark.parametrize(
    ("span", "antennas"),
    [([5955, 7115], [DIPOLE]), ([2450, 2690], [DIPOLE, antenna("High", (2500, 2700, 1))]), ([700, 900], [antenna("Gap", (690, 790, 1), (800, 960, 1))])],
)  # fmt: skip
def test_one_antenna_must_cover_the_whole_range(span, antennas):
    with pytest.raises(
        InputError, match=f"gain_dbi: no antenna covers all of {span[0]}–{span[1]} MHz"
    ):
        case(radio(row(span, power_dbm=10), antennas=antennas))


gains = st.floats(-3, 12)
antennas = st.lists(st.tuples(gains, gains, st.floats(0, 3)), min_size=1, max_size=3)
rows = st.lists(st.tuples(st.sampled_from([900, 2450]), st.floats(-5, 30), st.floats(0, 2), st.integers(0, 3)), min_size=1, max_size=3)  # fmt: skip


@given(antennas, rows, st.sampled_from([FCC, ISED6, EU]), st.sampled_from([0.5, 20]))
def test_an_antenna_list_equals_the_rows_written_out(antennas, rows, rule, cm):
    def stated(mhz, dbm, loss, chains, **gain):
        power = (
            {"chains": [{"power_dbm": dbm - i, **gain} for i in range(chains)]}
            if chains
            else {"power_dbm": dbm, **gain}
        )
        return row(mhz, cable_loss_db=loss, **power)

    listed = [
        antenna(str(i), (800, 1000, low), (2400, 2500, high), cable_loss_db=loss)
        for i, (low, high, loss) in enumerate(antennas)
    ]
    written_out = [
        stated(mhz, dbm, loss + own, chains, gain_dbi=low if mhz == 900 else high)
        for mhz, dbm, loss, chains in rows
        for low, high, own in antennas
    ]
    other, keys = row(5500, power_mw=0.5, gain_dbi=0), {"rules": [rule], "distance_cm": cm}
    [short] = evaluate(
        case(radio(*(stated(*each) for each in rows), antennas=listed), other, **keys)
    ).rules
    [long] = evaluate(case(written_out, other, **keys)).rules
    assert short.verdict == long.verdict
    for figure in (lambda r: r.worst_ratio, lambda r: r.min_distance_cm, lambda r: r.groups[0].sum):
        assert figure(short) == approx(figure(long))


def test_the_report_has_each_antenna_with_its_worst_ratio_and_distance():
    read = Read(case(radio(row(2437, power_dbm=30), row(5800, power_dbm=28))))
    assert "A Dipole 2400–2500 5.00 1.00" in read.lines
    # 34 + 30 dBm and 32 + 32.5 dBm, against 5026.5 mW at 20 cm. Nobody said that they take turns.
    assert {"A Dipole 0.699 16.8", "A Patch 0.669 16.4"} <= set(read.lines)


def test_the_printed_gain_is_each_antenna_s_and_makes_the_array_just_pass():
    given = example("access-point")
    evaluation = evaluate(given)
    limits = [largest_gains(each)["Wi-Fi 4×4", "2.4 GHz"].together_dbi for each in evaluation.rules]
    data = given.as_dict()
    for each in data["radios"][0]["configurations"][:2]:
        each["chains"] = [chain | {"gain_dbi": min(limits)} for chain in each["chains"]]
    assert evaluate(example("access-point", radios=data["radios"])).worst_ratio == approx(1)


def test_one_eirp_row_does_not_remove_its_band():
    rows = [row(band="b", power_dbm=20, gain_dbi=0), row(band="b", eirp_dbm=20)]
    read = Read(case(rows, report={"gains": True}))
    assert "A b* 17.01" in read.lines


@pytest.mark.parametrize(
    ("band", "span", "limit_dbm"),
    [
        *((f"LTE B{n}", s, 36.92) for n, s in ((71, [663, 698]), (12, [699, 716]), (17, [704, 716]), (13, [777, 787]), (14, [788, 798]))),
        ("Band 5", [824, 849], 40.6), ("LTE Band 26", [814, 849], 40.6), ("GSM 850", [824, 849], 40.6),
        ("B4", [1710, 1755], 30), ("B66", [1710, 1780], 30), ("n77", [3700, 3980], 30),
        ("WCDMA II", [1850, 1910], 33.01), ("B25", [1850, 1915], 33.01), ("GSM 1900", [1850, 1910], 33.01),
        ("B7", [2500, 2570], 33.01), ("B38", [2570, 2620], 33.01), ("B41", [2496, 2690], 33.01),
        ("B30", [2305, 2315], 23.98), ("B48", [3550, 3700], 23),
        ("LTE Band 5", 1710, None), ("Uplink", 707, None), ("LTE Band 3", 1750, None),
    ],
)  # fmt: skip
def test_the_service_s_bound(band, span, limit_dbm):
    given = row(
        span, band=band, power_dbm=22, tolerance_db=2, cable_loss_db=1, gain_dbi=0, duty_percent=50
    )
    fcc, ised = (
        each["configurations"][0]["service_gain_dbi"]
        for each in result(given, rules=[FCC, ISED6])["rules"]
    )
    assert (fcc, ised) == (limit_dbm and approx(limit_dbm - 23, abs=0.005), None)


def test_the_lower_bound_is_printed_and_an_excess_is_warned_of():
    # Telit's FN990 table, at 24 dBm: the service decides for Band 66, and exposure for Band 13.
    b66 = row([1710, 1780], band="LTE Band 66", power_dbm=24, gain_dbi=6)
    read = Read(case([b66, row([777, 787], band="LTE Band 13", power_dbm=24, gain_dbi=2)]))
    assert "A LTE Band 66 1 W EIRP, §27.50(d)(4) 13.01 6.00 6.00" in read.lines
    assert "A LTE Band 13 3 W ERP, §27.50(b)(10) 10.15 12.92 10.15" in read.lines
    assert "was not checked except" in read.text
    assert ["service-limit" in codes(result(b66 | {"gain_dbi": g})) for g in (6, 6.01)] == [
        False,
        True,
    ]


def test_gains_as_they_are_typed():
    found = antenna_gains("2400-2500: 5; 3 dBd at 5 GHz; B12 = -1; 2.4 GHz: 2; 863–870 MHz: 1")
    assert [(*each["frequency_mhz"], each["gain_dbi"]) for each in found] == [
        (2400, 2500, 5), (5150, 5895, 5.15), (699, 716, -1), (2400, 2500, 2), (863, 870, 1),
    ]  # fmt: skip
