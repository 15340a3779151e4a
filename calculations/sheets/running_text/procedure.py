"""Finds the FCC procedure and the part of the body that a file's SAR test exclusion rests on."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ...engine.rules import kdb_447498
from ..roles import FAR_FIELD, ColumnRole
from ..tables import SheetTable
from .document import Document

SAR_EXCLUSION = r"\bsar\b.{0,25}\bex(clu|empt)|\bex(clu|empt)\w* from\b.{0,25}\bsar\b"
_LATER_RULE = r"1\.1307 ?\(b\) ?\(3\)|\bd04\b|\bv07\b"


class CitedConditions(NamedTuple):
    """What a file says of the way in which it shows compliance."""

    is_kdb_447498: bool = False
    is_on_a_limb: bool = False
    claims_exemption: bool = False

    def put_into(self, case: dict[str, Any]) -> dict[str, Any]:
        """Give the data of a case, with these conditions."""
        case = dict(case)
        if self.is_kdb_447498:
            case["fcc_procedure"] = "kdb-447498-v06"
        if self.is_on_a_limb:
            case["body_part"] = "limb"
        if self.claims_exemption:
            case |= {
                "claims_exemption": True,
                "report": case.get("report", {}) | {"by_exemption": True},
            }
        return case

    def notes(self) -> Iterator[str]:
        if self.is_kdb_447498:
            yield "The FCC procedure is KDB 447498 D01 v06, which the file uses."
        if self.is_on_a_limb:
            yield "The product is taken as worn on a limb, since every row has the limit for one."
        if self.claims_exemption:
            yield "The text claims an exemption, so the report concludes with one if it holds."


def cited_conditions(document: Document, tables: Sequence[SheetTable]) -> CitedConditions:
    has_test_value = any(
        table.having(ColumnRole.TEST_VALUE, ColumnRole.TEST_LIMIT) for table in tables
    )
    is_worked_out = document.says(r"\d ?\(?(m?w ?/ ?c?m|v ?/ ?m)")
    is_cited = (
        document.says("447498")
        and document.says(r"\bsar\b|exclu")
        and not document.says(_LATER_RULE)
        and (document.says(r"v0[56]") or not document.says(r"\bp ?th\b"))
        and not any(table.having(*FAR_FIELD) for table in tables)
        and not (document.is_prose and is_worked_out)
    )
    if has_test_value or is_cited:
        return CitedConditions(is_kdb_447498=True, is_on_a_limb=all(map(_is_for_a_limb, tables)))
    return CitedConditions(
        claims_exemption=document.is_prose and document.says("exempt") and not is_worked_out
    )


def _is_for_a_limb(table: SheetTable) -> bool:
    limits = {
        value for each in table.having(ColumnRole.TEST_LIMIT) for value in table.numbers(each)
    }
    return limits == {kdb_447498.TISSUES["limb"].threshold}
