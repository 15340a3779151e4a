"""The FCC procedure and the part of the body that a file's SAR test exclusion rests on."""

from collections.abc import Sequence

from ...engine.rules import kdb_447498
from ..roles import FAR_FIELD, ColumnRole
from ..tables import SheetTable
from .document import Document

SAR_EXCLUSION = r"\bsar\b.{0,25}\bex(clu|empt)|\bex(clu|empt)\w* from\b.{0,25}\bsar\b"
SAID = {
    "kdb-447498-v06": "The FCC procedure is KDB 447498 D01 v06, which the file uses.",
    "limb": "The product is taken as worn on a limb, since every row has the limit for one.",
}
_LATER_RULE = r"1\.1307 ?\(b\) ?\(3\)|\bd04\b|\bv07\b|\bp ?th\b"


def cited_conditions(document: Document, tables: Sequence[SheetTable]) -> dict[str, str]:
    """Give the keys of a case that the file settles."""
    has_test_value = any(table.having(ColumnRole.TEST_VALUE) for table in tables)
    is_cited = (
        document.says("447498")
        and document.says(SAR_EXCLUSION)
        and not document.says(_LATER_RULE)
        and not any(table.having(*FAR_FIELD) for table in tables)
    )
    if not (has_test_value or is_cited):
        return {}
    conditions = {"fcc_procedure": "kdb-447498-v06"}
    if all(map(_is_for_a_limb, tables)):
        conditions["body_part"] = "limb"
    return conditions


def _is_for_a_limb(table: SheetTable) -> bool:
    limits = {
        value for each in table.having(ColumnRole.TEST_LIMIT) for value in table.numbers(each)
    }
    return limits == {kdb_447498.TISSUES["limb"].threshold}
