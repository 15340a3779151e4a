"""An audit's findings, in words."""

from ...engine import Verdict, rounding
from ...sheets.audit import CAUSES, Finding
from ..document import Row, Table, shortened


def _numbers(finding: Finding) -> tuple[str, str]:
    return rounding.exact(finding.printed), rounding.shown(finding.computed, 0, digits=4)


def _outcome(finding: Finding) -> str:
    if finding.verdict_changes:
        return f"Changes: {finding.printed_verdict} → {finding.computed_verdict}"
    return f"Stays {finding.computed_verdict}"


def finding_sentence(finding: Finding) -> str:
    printed, computed = _numbers(finding)
    return (
        f"{finding.cell} ({shortened(finding.column, 80)}): printed {printed}, "
        f"computed {computed}. {finding.cause}: {CAUSES[finding.cause]} "
        f"Verdict: {_outcome(finding).lower()}."
    )


def findings_table(findings: list[Finding]) -> Table:
    rows = [
        Row(
            [
                each.cell,
                each.column,
                f"{CAUSES[each.cause]} ({each.cause})",
                *_numbers(each),
                _outcome(each),
            ],
            Verdict.FAIL if each.verdict_changes else None,
        )
        for each in findings
    ]
    return Table(
        ["Cell", "Column", "Likely cause", "Printed", "Computed", "The row's verdict"], rows, 3
    )
