import pytest

from calculations.engine import rounding


@pytest.mark.parametrize(
    ("rule", "arguments", "expected"),
    [
        (rounding.shown, [2.675, 2], "2.68"),
        (rounding.shown, [0.125, 2], "0.13"),
        (rounding.shown, [0.0063, 2], "0.01"),
        (rounding.shown, [0.00049, 2], "0.0005"),
        (rounding.shown, [0, 2], "0.00"),
        (rounding.shown, [0, 2, 3], "0.00"),
        (rounding.shown, [1234.5, 2, 3], "1230"),
        (rounding.shown, [0.09996, 2, 3], "0.100"),
        (rounding.shown, [0.012345, 2, 4], "0.01235"),
        (rounding.shown, [5.368, 2, None, 5.366], "5.368"),
        (rounding.ratio, [0.00768], "0.008"),
        (rounding.shown, [0.0997, 2, 3], "0.0997"),
        (rounding.shown, [1 + 2e-16, 2, None, 1], "1.00"),
        (rounding.shown, [1e30, 2], "1" + "0" * 30 + ".00"),
        (rounding.ratio, [1], "1.000"),
        (rounding.ratio, [0.9999], "1.000"),
        (rounding.ratio, [1.00019], "1.0002"),
        (rounding.ratio, [1 + 2e-12], "1.000000000002"),
        (rounding.ratio, [1.004, 3], "1.004"),
        (rounding.ratio, [0.012345, 3], "0.0123"),
        (rounding.decibels, [-0.001], "0.00"),
        (rounding.decibels, [-1.005], "-1.01"),
        (rounding.distance, [21.801], "21.9"),
        (rounding.distance, [0.1 + 0.2], "0.3"),
        (rounding.allowed_gain, [16.649], "16.64"),
        (rounding.allowed_gain, [-4.211], "-4.22"),
        (rounding.exact, [0.005, 2], "0.005"),
        (rounding.exact, [0.2, 2], "0.20"),
        (rounding.exact, [2400.0], "2400"),
        (rounding.duty, [100 / 3], "33.3333"),
        (rounding.span, [13.56, 13.56], "13.56"),
        (rounding.span, [902, 928.5], "902–928.5"),
        (rounding.significant_down, [0.016699, 3], 0.0166),
        (rounding.half_up, [2.5], 3),
    ],
)
def test_rounding(rule, arguments, expected):
    assert rule(*arguments) == expected
