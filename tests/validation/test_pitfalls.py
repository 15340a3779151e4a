"""Cases on which reports and calculators go wrong. The answers were worked out from the rules."""

import pytest

from calculations.engine import evaluate, parse_case
from tests.cases import EU, FCC, ISED5, ISED6, SC6, at, codes, data, row, together

PITFALLS = {
    "old-canadian-table-hides-a-failure": (
        data(row(902.75, power_mw=500, gain_dbi=4.5), rules=[FCC, SC6, ISED6]),
        {
            "verdict": "fail",
            "0.rows.0.ratio": 0.465826,
            "0.rows.0.verdict": "pass",
            "1.rows.0.ratio": 0.465826,
            "1.rows.0.verdict": "pass",
            "2.rows.0.ratio": 1.02266,
            "2.rows.0.verdict": "fail",
        },
        {"superseded-rule"},
    ),
    "silence-means-all-on": (
        data(row(2412, eirp_mw=3000), row(5180, eirp_mw=3000)),
        {"verdict": "fail", "0.groups.0.sum": 1.19366, "0.groups.0.min_distance_cm": 21.851},
        {"assumed-simultaneous"},
    ),
    "stated-apart": (
        data(row(2412, eirp_mw=3000), row(5180, eirp_mw=3000), simultaneous=[]),
        {"verdict": "pass", "0.groups": []},
        set(),
    ),
    "worst-band-differs-by-market": (
        data(
            [
                row([699, 716], band="LTE 12", eirp_mw=500),
                row([2500, 2570], band="LTE 7", eirp_mw=1090),
            ],
            row(2402, eirp_mw=10),
            rules=[FCC, ISED6],
        ),
        {"verdict": "pass", "0.groups.0.sum": 0.218838, "1.groups.0.sum": 0.435882},
        set(),
    ),
    "dual-band-radio": (
        data(
            [
                row(2412, band="2.4 GHz", eirp_mw=1000),
                row(5180, band="5.2 GHz", eirp_mw=2000),
                row(5745, band="5.8 GHz", eirp_mw=2500),
            ],
            simultaneous=[together(("A", "2.4 GHz"), ("A", "5.2 GHz", "5.8 GHz"))],
        ),
        {"verdict": "pass", "0.groups.0.sum": 0.696303},
        set(),
    ),
    "limit-dips-inside-range": (
        data(row([20, 450], eirp_mw=50000), distance_cm=500),
        {"verdict": "pass", "0.rows.0.limit_w_m2": 2.0},
        set(),
    ),
    "break-at-1.34-mhz": (
        data(row(2, eirp_mw=1000000.0), distance_cm=3000),
        {"verdict": "pass", "0.rows.0.limit_w_m2": 450.0},
        set(),
    ),
    "top-edge": (
        data(row(100000, eirp_mw=100)),
        {"verdict": "pass", "0.rows.0.limit_w_m2": 10},
        set(),
    ),
    "beyond-the-table": (
        data(row(122000, eirp_mw=100)),
        {"verdict": "inconclusive", "0.rows.0.limit_w_m2": None},
        {"no-limit"},
    ),
    "fields-decide-at-50-mhz": (
        data(row(50, eirp_mw=50000), distance_cm=200, rules=[SC6]),
        {"verdict": "pass", "0.rows.0.ratio": 0.495123},
        set(),
    ),
    "controlled-canadian-limit": (
        data(row(2450, eirp_mw=15000), population="occupational", rules=[ISED6]),
        {"verdict": "pass", "0.rows.0.limit_w_m2": 31.9506},
        {"occupational"},
    ),
    "erp-input": (
        data(row(848.8, erp_dbm=32.4)),
        {"verdict": "fail", "0.rows.0.eirp_mw": 2851.02, "0.rows.0.ratio": 1.00234},
        set(),
    ),
    "gain-beside-eirp": (
        data(row(2437, eirp_dbm=24, gain_dbi=3)),
        {"verdict": "pass", "0.rows.0.eirp_mw": 251.189},
        set(),
    ),
    "just-over-the-limit": (
        data(row(2437, eirp_mw=5027.5)),
        {"verdict": "fail", "0.rows.0.ratio": 1.00019},
        set(),
    ),
    "portable-with-low-density": (
        data(row(2450, power_mw=900, gain_dbi=0), distance_cm=10),
        {
            "verdict": "inconclusive",
            "0.rows.0.exemption.route": "sar-based",
            "0.rows.0.exemption.compared_mw": 900.0,
            "0.rows.0.exemption.threshold_mw": 818.684,
            "0.rows.0.exemption.exempt": False,
        },
        {"portable"},
    ),
    "exemption-counts-gain": (
        data(row(2450, power_mw=1000, gain_dbi=20)),
        {
            "verdict": "fail",
            "0.rows.0.ratio": 19.8944,
            "0.rows.0.exemption.route": "sar-based",
            "0.rows.0.exemption.compared_mw": 60953.7,
            "0.rows.0.exemption.threshold_mw": 3060.0,
            "0.rows.0.exemption.exempt": False,
        },
        set(),
    ),
    "lossy-antenna": (
        data(row(2480, power_dbm=5, gain_dbi=-3), distance_cm=0.5),
        {
            "verdict": "inconclusive",
            "0.rows.0.exemption.route": "sar-based",
            "0.rows.0.exemption.compared_mw": 3.16228,
            "0.rows.0.exemption.threshold_mw": 2.71721,
            "0.rows.0.exemption.exempt": False,
        },
        {"portable"},
    ),
    "exempt-wearable": (
        data(
            row([2402, 2480], power_dbm=2, tolerance_db=1, gain_dbi=1),
            distance_cm=0.5,
            rules=[FCC, ISED5],
        ),
        {
            "verdict": "exempt",
            "0.rows.0.exemption.route": "sar-based",
            "0.rows.0.exemption.compared_mw": 1.99526,
            "0.rows.0.exemption.threshold_mw": 2.71721,
            "0.rows.0.exemption.exempt": True,
            "1.rows.0.exemption.threshold_mw": 3.94286,
        },
        {"portable"},
    ),
    "nfc-beside-wifi": (
        data(row(13.56, power_mw=0.5, gain_dbi=0), row(2412, power_dbm=20, gain_dbi=2)),
        {
            "verdict": "inconclusive",
            "0.rows.0.verdict": "exempt",
            "0.groups.0.verdict": "inconclusive",
        },
        {"near-field"},
    ),
    "nfc-with-a-reason": (
        data(
            row(13.56, power_mw=0.5, gain_dbi=0, near_field_reason="H was measured"),
            row(2412, power_dbm=20, gain_dbi=2),
        ),
        {"verdict": "inconclusive", "0.rows.0.ratio": None},
        {"near-field"},
    ),
    "canadian-eirp-exemption": (
        data(row(2480, power_dbm=1.7, tolerance_db=1, gain_dbi=2.41), rules=[ISED6]),
        {
            "verdict": "pass",
            "0.rows.0.exemption.route": "eirp",
            "0.rows.0.exemption.compared_mw": 3.2434,
            "0.rows.0.exemption.threshold_mw": 2735.52,
            "0.rows.0.exemption.exempt": True,
        },
        set(),
    ),
    "correlated-chains": (
        data(
            row(
                5180,
                chains=[
                    {"power_dbm": 22, "gain_dbi": 1.41},
                    {"power_dbm": 22, "gain_dbi": 1.41},
                    {"power_dbm": 22, "gain_dbi": 1.41},
                    {"power_dbm": 22, "gain_dbi": 0.86},
                ],
            )
        ),
        {"verdict": "pass", "0.rows.0.eirp_mw": 3401.68},
        set(),
    ),
    "unequal-chains": (
        data(
            row(2440, chains=[{"power_dbm": 28, "gain_dbi": 10}, {"power_dbm": 10, "gain_dbi": -3}])
        ),
        {"verdict": "fail", "0.rows.0.ratio": 1.327},
        set(),
    ),
    "charger-field-at-3-m": (
        data(row(0.125, field_dbuv_m=90, field_distance_m=3, gain_dbi=0)),
        {"verdict": "inconclusive"},
        set(),
    ),
    "implant": (
        data(row(403, power_mw=10, gain_dbi=0), distance_cm=0.5, body_part="implant"),
        {"verdict": "inconclusive", "0.rows.0.exemption.route": "1-mw"},
        {"portable"},
    ),
    "european-e-field": (
        data(row(2440, eirp_mw=5000), rules=[EU]),
        {"verdict": "fail", "0.rows.0.e_field_v_m": 61.2372, "0.rows.0.ratio": 1.00782},
        set(),
    ),
    "field-strength": (
        data(row(2402, field_dbuv_m=96.72, field_distance_m=3)),
        {"verdict": "pass", "0.rows.0.eirp_mw": 1.40968},
        set(),
    ),
    "european-sum": (
        data(row(2412, eirp_mw=2133), row(5180, eirp_mw=2133), rules=[EU]),
        {"verdict": "pass", "0.rows.0.e_field_v_m": 39.9969, "0.groups.0.sum": 0.85987},
        set(),
    ),
    "sar-ratio-in-a-sum": (
        data(
            row(
                1900,
                power_dbm=23,
                gain_dbi=0,
                evaluated={"fcc-1.1310": 0.8},
                evaluated_source="SAR-1",
            ),
            row(2480, power_mw=1.5, gain_dbi=0),
            distance_cm=0.5,
        ),
        {"verdict": "inconclusive", "0.groups.0.sum": 1.35204},
        set(),
    ),
    "v06-10-mw": (
        data(row(2450, power_mw=10, gain_dbi=0), distance_cm=0.5, fcc_procedure="kdb-447498-v06"),
        {
            "verdict": "inconclusive",
            "0.rows.0.exemption.route": "kdb-v06",
            "0.rows.0.exemption.exempt": False,
        },
        {"portable"},
    ),
    "v06-9.4-mw": (
        data(row(2450, power_mw=9.4, gain_dbi=0), distance_cm=0.5, fcc_procedure="kdb-447498-v06"),
        {"verdict": "exempt", "0.rows.0.exemption.exempt": True},
        {"portable"},
    ),
    "mislabelled-band": (
        data(row(1710, band="LTE Band 5", power_dbm=24, gain_dbi=3.5)),
        {"verdict": "pass"},
        {"band-mismatch"},
    ),
    "measured-above-tune-up": (
        data(row(2412, power_dbm=12, tolerance_db=1, measured_dbm=13.4, gain_dbi=1)),
        {"verdict": "pass", "0.rows.0.eirp_mw": 27.5423},
        {"measured-above-tune-up"},
    ),
}


@pytest.mark.parametrize("name", PITFALLS)
def test_pitfall(name):
    case, expected, warnings = PITFALLS[name]
    found = evaluate(parse_case(case)).as_dict()
    for short, value in expected.items():
        path = short if short == "verdict" else f"rules.{short.replace('rows', 'configurations')}"
        assert at(found, path) == (
            pytest.approx(value, rel=1e-5) if isinstance(value, float) else value
        )
    assert warnings <= codes(found)
