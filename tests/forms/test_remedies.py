from calculations.engine import evaluate, parse_case
from calculations.engine.case import Module
from calculations.engine.remedies import remedies
from calculations.forms.editor.remedies import enterable_remedies
from calculations.history import library
from calculations.history.saving import save_module
from tests.cases import FCC, case, row


def test_no_remedy_is_offered_for_a_locked_cell(db):
    module = save_module(
        Module.model_validate(
            {"model": "M", "configurations": [row(2412, power_dbm=30, gain_dbi=10)]}
        ),
        None,
    )
    given = parse_case(
        case(row(eirp_mw=1), rules=[FCC]).as_dict()
        | {"radios": [library.fit(module.revision, "M")]}
    )
    # 10 W over 5027 cm² is 1.99 mW/cm², which is 2.99 dB too much.
    assert [each.sentence for each in enterable_remedies(evaluate(given))] == [
        "Keep a separation of at least 28.3 cm.",
        "Lower the antenna gain of M by 3 dB.",
    ]


def test_a_remedy_says_all_wi_fi_rows():
    rows = [row(mhz, band=f"WLAN {mhz}", eirp_dbm=40) for mhz in (2412, 5180, 5500, 5745)]
    given = case(
        {"name": "Combo", "configurations": [*rows, row(2402, band="BLE", eirp_dbm=0)]}, rules=[FCC]
    )
    assert "Lower the power of all Wi-Fi rows by 3 dB." in [
        each.sentence for each in remedies(evaluate(given))
    ]
