"""Each inconclusive verdict names a way out, and no way that cannot work."""

import pytest

from calculations.engine import evaluate
from tests.cases import AT_LIMIT_MW, EU, FCC, ICNIRP, ISED6, V06, case, row

CLOSE, WORK = {"distance_cm": 0.5}, {"population": "occupational"}
FIELDS = "E and H measured at 20 cm or closer"


def fed(mhz, mw, **keys):
    return row(mhz, power_mw=mw, gain_dbi=0, **keys)


def nfc(dbuv_m):
    return row(13.56, field_dbuv_m=dbuv_m, field_distance_m=3)


def probed(mhz, cm=20):
    return row(mhz, measured_field={"e_v_m": 1, "h_a_m": 0.01, "distance_cm": cm, "source": "R7"})


def measured(ratio, mhz=2450):
    return fed(mhz, 200, evaluated={FCC: ratio}, evaluated_source="R1")


@pytest.mark.parametrize(("radios", "keys", "code", "said", "unsaid"), [
    ([fed(2450, 100)], CLOSE, "portable", "exempt at a separation of 3.4 cm. As it is, it needs a SAR test.", "procedure"),
    # Pth is 2.744 mW at 2450 MHz and 0.5 cm, and 10·log(20 / 2.744) = 8.63.
    ([fed(2450, 20)], CLOSE, "portable", "exempt with 8.7 dB less power or", "procedure"),
    # 80 dBµV/m at 3 m is −15.23 dBm, and Pth is 23.17 mW or 13.65 dBm.
    ([row(433.92, field_dbuv_m=80, field_distance_m=3)], CLOSE, "portable", "Enter the antenna gain; it is exempt at −28.8 dBi or more.", "needs a SAR test"),
    ([row(122_000, eirp_dbm=15)], {}, "no-limit", "by another method", "nerve"),
    ([fed(0.13, 500)], CLOSE, "no-limit", "E and H measured at 0.5 cm", "SAR"),
    ([fed(0.13, 500)], CLOSE | {"rules": [ICNIRP]}, "no-limit", "the fields in the body", "SAR"),
    ([row(14, power_mw=100_000)], {"distance_cm": 1000}, "no-gain", "it needs the antenna gain", "SAR"),
    ([fed(2450, 5)], CLOSE, "portable", "KDB 447498 D01 v06, would clear it.", "antenna gain"),
    ([fed(13.56, 0.5)], {"fcc_procedure": V06}, "near-field", "§1.1307(b)(3), would clear it.", "SAR"),
    ([row(eirp_mw=2)], CLOSE, "portable", "Enter the antenna gain; it is exempt at −1.3 dBi or more", "coil"),
    ([row(13.56, eirp_mw=0.1)], CLOSE, "portable", "Enter the power into the coil; it is exempt at 1 mW or less, or at 442 mW or less under KDB", "antenna gain"),
    ([fed(6500, 20)], {"distance_cm": 1.5}, "portable", "a SAR test and a measured local power density", "E and H"),
    ([fed(60_000, 20)], CLOSE | {"rules": [ISED6]}, "portable", "needs a measured local power density", "SAR"),
    ([fed(0.125, 500)], CLOSE | {"rules": [ISED6]}, "no-limit", "E and H measured at 0.5 cm", "SAR"),
    ([fed(6.78, 500)], CLOSE | {"rules": [ICNIRP]}, "no-limit", "a nerve-stimulation assessment and a SAR test", "E and H"),
    ([fed(0.125, 500)], CLOSE | {"rules": [EU]}, "no-limit", "E and H measured at 0.5 cm", "SAR"),
    ([fed(0.125, 500)], {}, "no-limit", FIELDS, "loop estimate"),
    ([fed(0.125, 500)], {"rules": [ICNIRP]}, "no-limit", "by another method", "E and H"),
    ([fed(13.56, 500)], {}, "near-field", f"for a loop estimate, or {FIELDS}", "reason"),
    ([fed(13.56, 500, near_field_reason="As usual.")], {}, "near-field", "A reason has no effect", "give the reason"),
    ([fed(150, 500)], {}, "near-field", "give the reason", "loop estimate"),
    ([nfc(100)], {}, "near-field", f"decides nothing. It needs {FIELDS}", "emissions test"),
    ([probed(13.56, 30)], {}, "measured-too-far", "measured at 30 cm, beyond the separation of 20 cm", "exemption"),
    ([probed(13.56, 5)], {"distance_cm": 5}, "portable", "It needs a SAR test.", "exemption"),
    ([probed(915)], {}, "no-limit", "its power, for the far-field formula", "E and H"),
    ([probed(0.125)], WORK | {"rules": [EU]}, "no-limit", "No levels for E and H", FIELDS),
    ([measured(0.5, 5800)], WORK | CLOSE, "portable", "It needs the SAR in W/kg", "a SAR test"),
    ([nfc(65), row(eirp_mw=AT_LIMIT_MW)], {}, "sum-inconclusive", f"{FIELDS} (A, 13.56 MHz)", "SAR"),
    ([measured(0.7), measured(0.5)], CLOSE, "sum-inconclusive", "peak-separation test", "loop"),
    ([measured(0.15, 5800), row(eirp_mw=AT_LIMIT_MW * 2)], WORK, "sum-inconclusive", "the SAR in W/kg", "peak"),
    ([fed(2450, 1.5), fed(2450, 2)], CLOSE, "sum-inconclusive", "It needs a SAR test (B, 2450 MHz)", "(A"),
    ([fed(13.56, 0.5), row(eirp_mw=100)], {}, "sum-inconclusive", "The sum lacks a ratio for A", "SAR"),
])  # fmt: skip
def test_ways_out(radios, keys, code, said, unsaid):
    found = evaluate(case(*radios, **keys))
    [need] = (each for each in found.warnings if each.is_need)
    assert (found.verdict, need.code) == ("inconclusive", code)
    assert said.lower() in need.message.lower()
    assert unsaid not in need.message


def test_a_report_gets_the_need_without_the_advice():
    warnings = evaluate(case(fed(2450, 5), fed(2450, 100), simultaneous=[], **CLOSE)).warnings
    assert "would clear it, though not the whole product" in warnings[0].message
    assert warnings[0].statement.endswith("It needs a SAR test.")


@pytest.mark.parametrize("given", [nfc(65), fed(13.56, 0.5), fed(2450, 9000)])
def test_a_verdict_that_is_settled_needs_nothing(given):
    assert not any(each.is_need for each in evaluate(case(given)).warnings)
