from dataclasses import replace

import pytest

from calculations.engine import evaluate
from calculations.engine.rules import RULE_SETS, UNCHECKED, ic_sc6_1999, ised_rss102_6
from calculations.engine.rules.unchecked import printed_fields, unchecked_limits
from tests.cases import ARPANSA, EU, FCC, ICNIRP, ISED5, ISED6, SC6, V06, case, row

CLOSE, WORK = {"distance_cm": 0.5}, {"population": "occupational"}
COIL = row(0.125, measured_field={"e_v_m": 1, "h_a_m": 0.1, "distance_cm": 20, "source": "R7"})
CLOSE_COIL = COIL | {"measured_field": COIL["measured_field"] | CLOSE}


def fed(mw, mhz=2450, **keys):
    return row(mhz, power_mw=mw, gain_dbi=0, **keys)


def measured(rule, ratio):
    return fed(200, evaluated={rule: ratio}, evaluated_source="R1")


USES = [
    *((rule, [fed(100)], {}, set()) for rule in RULE_SETS),
    (FCC, [fed(5)], CLOSE | {"body_part": "limb"}, {"fcc-d04-limb"}),
    (FCC, [fed(5)], CLOSE | {"fcc_procedure": V06}, set()),
    (FCC, [fed(5)] * 2, CLOSE | {"fcc_procedure": V06}, {"fcc-v06-estimate"}),
    (FCC, [fed(5, 13.56)], CLOSE | {"fcc_procedure": V06}, {"fcc-v06-below-100-mhz"}),
    (FCC, [fed(0.1, 150), fed(1.5)], CLOSE, {"fcc-1-mw-in-a-sum"}),
    (FCC, [CLOSE_COIL], CLOSE, {"fcc-close-fields"}),
    (ISED5, [CLOSE_COIL], CLOSE, {"ised-close-fields"}),
    (ISED6, [CLOSE_COIL], CLOSE, {"ised-close-fields", "ised-6-low-fields"}),
    (ISED6, [fed(2)], CLOSE, {"ised-6-sar-table"}),
    (ISED6, [fed(2)] * 2, CLOSE, {"ised-6-sar-table", "ised-6-sar-sum"}),
    (ISED6, [COIL], {}, {"ised-6-low-fields"}),
    (ISED6, [fed(1)], {"body_part": "implant"}, {"ised-implant"}),
    (ISED5, [fed(2)], CLOSE, set()),
    (ISED5, [fed(2, 2402)], CLOSE, {"ised-5-sar-factors"}),
    (ISED5, [fed(2)], CLOSE | WORK, {"ised-5-sar-factors"}),
    (SC6, [fed(100)], WORK, {"sc6-1999-workers"}),
    (EU, [COIL], {}, {"eu-low-fields"}),
    (ICNIRP, [fed(100)], WORK, set()),
    (ARPANSA, [fed(100)], WORK, {"arpansa-occupational"}),
    (ARPANSA, [fed(2)], CLOSE, {"arpansa-public-low-power"}),
    (ARPANSA, [fed(2)], CLOSE | WORK, set()),
    # Only the unchecked term shows that the measured row is its radio's worst.
    (ISED6, [[measured(ISED6, 0.3), fed(2.7)], measured(ISED6, 0.5)], CLOSE, {"ised-6-sar-table", "ised-6-sar-sum"}),
    (FCC, [[measured(FCC, 0.3), fed(5)], measured(FCC, 0.5)], CLOSE | {"fcc_procedure": V06}, {"fcc-v06-estimate"}),
]  # fmt: skip


@pytest.mark.parametrize(("rule", "radios", "keys", "ids"), USES)
def test_a_verdict_names_what_it_rests_on(rule, radios, keys, ids):
    found = evaluate(case(*radios, rules=[rule], **keys))
    assert found.verdict.complies
    assert {each.id for each in found.unchecked} == ids
    assert set(found.unchecked) <= set(RULE_SETS[rule].unchecked)
    warned = [each.message for each in found.warnings if each.code == "unchecked-rule-data"]
    assert all(each.title in text for each, text in zip(found.unchecked, warned, strict=True))


def test_every_piece_is_used_above_and_has_an_id_and_a_title_of_its_own():
    pieces = {each for rule in RULE_SETS.values() for each in rule.unchecked}
    used = set().union(*(ids for *_, ids in USES))
    assert sorted(each.id for each in pieces) == sorted(used)
    assert set(UNCHECKED.values()) == pieces


def test_a_fingerprint_changes_with_any_figure_and_not_with_the_title():
    sar, limits, low = ised_rss102_6.SAR_TABLE, ic_sc6_1999.WORKERS, ised_rss102_6.LOW_FIELDS["general"]  # fmt: skip
    other_limits = replace(limits, rows=(replace(limits.rows[0], h=4.8), *limits.rows[1:]))
    other_low = replace(low, stimulation=(replace(low.stimulation[0], e=84),))
    piece = sar.unchecked("id")
    changed = [
        piece,
        piece._replace(statement=piece.statement.replace("2.5", "2.6")),
        replace(sar, rows={**sar.rows, 300: (46, *sar.rows[300][1:])}).unchecked("id"),
        replace(sar, last_column_includes_edge=True).unchecked("id"),
        *(unchecked_limits("id", each) for each in (limits, other_limits)),
        *(piece._replace(table=printed_fields([("", each)])) for each in (low, other_low)),
    ]
    assert len({each.fingerprint for each in changed}) == len(changed)
    assert sar.unchecked("id")._replace(title="Other").fingerprint == piece.fingerprint
