from calculations.history.effect import compare_cases
from tests.cases import case, example, row, together, with_gain

B, G = row(band="2.4 GHz", mode="b", eirp_mw=100), row(2412, band="2.4 GHz", mode="g", eirp_mw=50)


def told(old, new):
    comparison = compare_cases(old, new)
    return [tuple(change) for change in comparison.changes], comparison.direction


def test_a_change_in_an_engineer_s_words():
    comparison = compare_cases(example(), with_gain(9))
    assert comparison.changes == [("changed", "WLAN/BT, 2.4 GHz WLAN: gain 5.00 → 9.00 dBi")]
    assert any(effect.startswith("FCC sum 0.069 → 0.164") for effect in comparison.effects)
    assert comparison.sentence.startswith("Exposure went up: WLAN/BT, 2.4 GHz WLAN")
    assert compare_cases(with_gain(9), example()).direction == "down"
    assert "Verdict pass → fail" in compare_cases(example(), with_gain(30)).effects


def test_added_removed_and_renamed_are_told_apart():
    assert told(case([B, G]), case([B | {"mode": "11b"}, G])) == (
        [("renamed", "A, 2.4 GHz b → 2.4 GHz 11b")],
        "same",
    )
    assert told(case([B, G]), case([G])) == (
        [("removed", "A, 2.4 GHz b: frequency 2450 MHz, EIRP 100 mW")],
        "down",
    )
    assert told(case([B]), case([G, B])) == (
        [("added", "A, 2.4 GHz g: frequency 2412 MHz, EIRP 50 mW")],
        "up",
    )
    assert told(case(B, G), case(B, {"name": "Z", "configurations": [G]})) == (
        [("renamed", "Radio B → Z")],
        "same",
    )
    assert told(case([B, G]), case([G, B])) == (
        [("changed", "The order of the radios, rows or groups")],
        "same",
    )


def test_exposure_goes_up_even_where_the_worst_case_does_not():
    assert told(case([B, G]), case([B, G | {"eirp_mw": 50.001}]))[1] == "up"
    assert told(case(B), case(B, distance_cm=10))[1] == "up"
    assert told(case(B, G, simultaneous=[]), case(B, G, simultaneous=[together("A", "B")])) == (
        [("added", "Transmit together: A + B")],
        "up",
    )
