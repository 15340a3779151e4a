"""Results as public filings and vendor manuals print them.

Each figure is a row, a result's key, the printed value and half a unit of its last digit.
Where a source printed only a limit, the row has a nominal 1 mW.
"""

import pytest

from calculations.engine import evaluate, parse_case
from tests.cases import EU, ISED5, SC6, data, row, together

PUBLISHED = [
    (
        "FCC ID XXMJN5189M16",
        data(row(2405, power_dbm=20.37, gain_dbi=2)),
        [
            (0, "density_w_m2", 0.34334, 5e-06),
            (0, "limit_w_m2", 10.0, 5.0),
            (0, "max_gain_dbi", 16.64269855, 5e-09),
        ],
    ),
    (
        "FCC ID KA2MG112AA1",
        data(row(2452, power_dbm=26.09, gain_dbi=3)),
        [(0, "density_w_m2", 1.6, 0.05), (0, "limit_w_m2", 10.0, 5.0)],
    ),
    (
        "FCC ID SWX-M5N",
        data(row(5725, power_dbm=29.88, gain_dbi=16)),
        [(0, "limit_w_m2", 10.0, 5.0), (0, "limit_w_m2", 10.0, 0.5)],
    ),
    (
        "FCC ID 2AHVL-IEITB1DYACO",
        data([row(2412, power_dbm=21.77, gain_dbi=1.89), row(2402, power_dbm=4.57, gain_dbi=1.89)]),
        [(1, "density_w_m2", 0.0088, 5e-05)],
    ),
    ("FCC ID L2C0038TR", data(row(76500, eirp_mw=304)), [(0, "density_w_m2", 0.605, 0.0005)]),
    (
        "FCC ID BKMFBM291A",
        data(row(2400, power_dbm=-0.61, gain_dbi=2.0), rules=[SC6]),
        [(0, "density_w_m2", 0.0027, 5e-05), (0, "limit_w_m2", 10.0, 0.5)],
    ),
    (
        "FCC ID BKMFBM291A",
        data(row(2400, power_dbm=-0.61, gain_dbi=2.0)),
        [(0, "density_w_m2", 0.003, 0.0005), (0, "limit_w_m2", 10.0, 0.5)],
    ),
    (
        "Manual sensicast-oem200",
        data(row(2400, power_dbm=16.0, gain_dbi=0)),
        [
            (0, "density_w_m2", 0.0792, 5e-06),
            (0, "limit_w_m2", 10.0, 5.0),
            (0, "max_gain_dbi", 21.0, 0.05),
        ],
    ),
    (
        "Manual cs231c1gen2",
        data(row(902.75, power_mw=500, gain_dbi=4.49941)),
        [(0, "density_w_m2", 2.803, 0.0005), (0, "limit_w_m2", 6.018, 0.0005)],
    ),
    (
        "Manual harris-wm4900cl",
        data(
            [
                row(4900, power_dbm=30, gain_dbi=27, cable_loss_db=1),
                row(4900, power_dbm=30, gain_dbi=11),
                row(4900, power_dbm=30, gain_dbi=12),
                row(4900, power_dbm=30, gain_dbi=13),
                row(4900, power_dbm=30, gain_dbi=14),
                row(4900, power_dbm=30, gain_dbi=15),
                row(4900, power_dbm=30, gain_dbi=16),
                row(4900, power_dbm=30, gain_dbi=17),
                row(4900, power_dbm=30, gain_dbi=18),
                row(4900, power_dbm=30, gain_dbi=19),
                row(4900, power_dbm=30, gain_dbi=20),
                row(4900, power_dbm=30, gain_dbi=21),
                row(4900, power_dbm=30, gain_dbi=22),
                row(4900, power_dbm=30, gain_dbi=23),
                row(4900, power_dbm=30, gain_dbi=24),
                row(4900, power_dbm=30, gain_dbi=25),
                row(4900, power_dbm=30, gain_dbi=26),
            ]
        ),
        [
            (0, "limit_w_m2", 10.0, 0.5),
            (0, "min_distance_cm", 178.0, 0.5),
            (1, "min_distance_cm", 32.0, 0.5),
            (2, "min_distance_cm", 36.0, 0.5),
            (3, "min_distance_cm", 40.0, 0.5),
            (4, "min_distance_cm", 45.0, 0.5),
            (5, "min_distance_cm", 50.0, 0.5),
            (6, "min_distance_cm", 56.0, 0.5),
            (7, "min_distance_cm", 63.0, 0.5),
            (8, "min_distance_cm", 71.0, 0.5),
            (9, "min_distance_cm", 80.0, 0.5),
            (10, "min_distance_cm", 89.0, 0.5),
            (11, "min_distance_cm", 100.0, 0.5),
            (12, "min_distance_cm", 112.0, 0.5),
            (13, "min_distance_cm", 126.0, 0.5),
            (14, "min_distance_cm", 141.0, 0.5),
            (15, "min_distance_cm", 159.0, 0.5),
            (16, "min_distance_cm", 178.0, 0.5),
        ],
    ),
    (
        "Manual park-air-t6",
        data(
            [row(118, power_mw=145000, gain_dbi=2), row(399.975, eirp_mw=1)],
            population="occupational",
        ),
        [(0, "limit_w_m2", 10.0, 0.05), (0, "min_distance_cm", 140.0, 5.0)],
    ),
    (
        "Manual park-air-t6",
        data(row(118, power_mw=145000, gain_dbi=2)),
        [(0, "limit_w_m2", 2.0, 0.005)],
    ),
    ("Manual transcore-ai1422e", data(row(915, eirp_mw=1)), [(0, "limit_w_m2", 6.1, 0.05)]),
    (
        "Manual transcore-ai1422e",
        data(row(915, eirp_mw=1), population="occupational"),
        [(0, "limit_w_m2", 30.5, 0.05)],
    ),
    (
        "Manual transcore-ai1422e",
        data(row(915, eirp_mw=1), rules=[ISED5]),
        [(0, "limit_w_m2", 2.8, 0.05), (0, "limit_w_m2", 2.77, 0.005)],
    ),
    (
        "Manual transcore-ai1422e",
        data(row(915, eirp_mw=1), population="occupational", rules=[ISED5]),
        [(0, "limit_w_m2", 19.5, 0.05)],
    ),
    (
        "Manual cambium-pmp450-fcc-p281",
        data(
            [
                row(5800, power_mw=501.0, gain_dbi=8),
                row(3650, power_mw=316.0, gain_dbi=16.9897),
                row(3650, power_mw=251.0, gain_dbi=18.976271),
            ]
        ),
        [
            (0, "limit_w_m2", 10.0, 0.05),
            (0, "min_distance_cm", 16.0, 0.5),
            (1, "limit_w_m2", 10.0, 0.05),
            (2, "limit_w_m2", 10.0, 0.05),
            (2, "min_distance_cm", 40.0, 0.5),
        ],
    ),
    (
        "Manual cambium-pmp450-ised-p285",
        data(
            [
                row(5400, power_mw=4.0, gain_dbi=24),
                row(5400, power_mw=501.0, gain_dbi=0),
                row(5800, power_mw=501.0, gain_dbi=24),
                row(5800, power_mw=501.0, gain_dbi=17),
                row(900, power_mw=20.0, gain_dbi=13.0103),
            ],
            rules=[ISED5],
        ),
        [
            (0, "min_distance_cm", 9.0, 0.5),
            (0, "density_w_m2", 2.0, 0.05),
            (1, "min_distance_cm", 7.0, 0.5),
            (1, "density_w_m2", 1.0, 0.05),
            (3, "min_distance_cm", 45.0, 0.5),
            (3, "density_w_m2", 50.0, 0.05),
            (4, "limit_w_m2", 2.74, 0.005),
            (4, "min_distance_cm", 11.0, 0.5),
        ],
    ),
    (
        "Manual cambium-ptp250",
        data(
            [
                row(5400, power_mw=5.0, gain_dbi=23.0103),
                row(5800, power_mw=340.0, gain_dbi=21.492191),
                row(5800, power_mw=340.0, gain_dbi=35.599066),
            ]
        ),
        [
            (0, "limit_w_m2", 10.0, 0.5),
            (0, "min_distance_cm", 8.9, 0.05),
            (1, "limit_w_m2", 10.0, 0.5),
            (1, "min_distance_cm", 62.0, 0.5),
            (2, "limit_w_m2", 10.0, 0.5),
            (2, "min_distance_cm", 313.0, 0.5),
        ],
    ),
    (
        "Manual cambium-ptp250",
        data(
            [
                row(5800, power_mw=20.0, gain_dbi=23.0103),
                row(5800, power_mw=2.5, gain_dbi=32.000293),
            ],
            rules=[EU],
        ),
        [(0, "limit_w_m2", 10.0, 0.5), (1, "limit_w_m2", 10.0, 0.5)],
    ),
    (
        "Manual motorola-ptp400",
        data(
            [
                row(4900, power_mw=100.0, gain_dbi=21.986571),
                row(4900, power_mw=100.0, gain_dbi=25.998831),
                row(5700, power_mw=160.0, gain_dbi=23.0103),
                row(5700, power_mw=160.0, gain_dbi=38.000294),
            ]
        ),
        [
            (0, "limit_w_m2", 10.0, 0.5),
            (0, "min_distance_cm", 35.0, 0.5),
            (1, "limit_w_m2", 10.0, 0.5),
            (1, "min_distance_cm", 56.0, 0.5),
            (2, "limit_w_m2", 10.0, 0.5),
            (2, "min_distance_cm", 50.0, 0.5),
            (3, "limit_w_m2", 10.0, 0.5),
            (3, "min_distance_cm", 283.0, 0.5),
        ],
    ),
    (
        "Site study eugene-cell-site",
        data(
            [row(850, erp_mw=44250), row(700, erp_mw=15300), row(1900, erp_mw=30600)],
            distance_cm=1960,
            reflection_factor=2.56,
        ),
        [
            (0, "density_w_m2", 0.0385, 5e-05),
            (1, "density_w_m2", 0.0133, 5e-05),
            (1, "ratio", 0.0029, 5e-05),
            (2, "density_w_m2", 0.0266, 5e-05),
            (2, "ratio", 0.00266, 5e-06),
        ],
    ),
    (
        "CHESTER, EN IEC 62311 report CHTEW22090087",
        data(
            [row(863, eirp_dbm=12.2), row(2402, eirp_dbm=10), row(703, eirp_dbm=27.5)], rules=[EU]
        ),
        [
            (0, "e_field_v_m", 3.53, 0.005),
            (1, "e_field_v_m", 2.74, 0.005),
            (2, "e_field_v_m", 20.54, 0.005),
        ],
    ),
    (
        "FCC ID 2AKDDRUUVIGATEWAY",
        data(
            row(2440, power_dbm=5.055, gain_dbi=0),
            row(2452, power_dbm=9.38, gain_dbi=0),
            simultaneous=[together("A", "B")],
        ),
        [
            (0, "density_w_m2", 0.0064, 5e-05),
            (1, "density_w_m2", 0.017, 0.0005),
            (0, "sum", 0.00234, 6e-05),
        ],
    ),
]


@pytest.mark.parametrize(
    ("source", "case", "figures"), PUBLISHED, ids=[each[0] for each in PUBLISHED]
)
def test_published_figures(source, case, figures):
    [found] = evaluate(parse_case(case)).as_dict()["rules"]
    for index, key, printed, half_step in figures:
        part = found["groups" if key == "sum" else "configurations"][index]
        assert part[key] == pytest.approx(printed, abs=half_step * 1.0002), (source, index, key)
