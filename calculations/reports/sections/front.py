"""Who and what the report is about."""

from collections.abc import Iterator

from ...engine import Evaluation, Verdict
from ...engine.case import REFLECTION_FACTORS
from ...engine.rules.model import BODY_PARTS, FCC_PROCEDURES, POPULATIONS
from ..document import Block, Facts, Imprint, Paragraph
from ..scope import Scope
from ..use import separation

_OUTCOMES = {
    Verdict.PASS: "Pass",
    Verdict.EXEMPT: "Exempt from further evaluation",
    Verdict.INCONCLUSIVE: "Inconclusive: more evidence is needed",
    Verdict.FAIL: "Fail: a limit is exceeded",
}
_UNDECLARED = "Open: the result depends on a declaration that has not been made"


def identity(scope: Scope, imprint: Imprint) -> Iterator[Block]:
    evaluation, case, product = scope.evaluation, scope.case, scope.case.product
    exhibit = case.report.layout == "exhibit"
    has_procedures = any(result.rule.has_procedures for result in scope.evaluation.rules)
    exposure = POPULATIONS[case.population]
    if case.body_part != "body":
        exposure += f"; {BODY_PARTS[case.body_part].lower()}"
    if case.reflection_factor != 1:
        exposure += f"; {REFLECTION_FACTORS[case.reflection_factor]}"
    modules = []
    for radio in case.radios:
        ids = {"FCC ID": radio.fcc_id, "IC": radio.ic_id}
        if text := ", ".join(f"{name} {value}" for name, value in ids.items() if value):
            modules.append(f"{radio.name}: {text}")
    lab = filter(None, [imprint.lab_name, imprint.lab_address, imprint.accreditation])
    items = {
        "Applicant": case.report.applicant or (product.manufacturer if exhibit else ""),
        "Product": product.name,
        "Model": product.model,
        "Other models": "\n".join(
            f"{each.name}: {each.difference}".removesuffix(": ") for each in product.other_models
        ),
        "Manufacturer": product.manufacturer,
        "FCC ID": product.fcc_id,
        "ISED number": product.ic_id,
        "Contains": "\n".join(modules),
        "Report number": product.report_number,
        "Date": str(imprint.date) if exhibit else "",
        "Replaces": imprint.issue.replaces if imprint.issue else "",
        "Laboratory": "\n".join(lab),
        "Exposure": exposure,
        "Separation": separation(case),
        "FCC procedure": FCC_PROCEDURES[case.fcc_procedure] if has_procedures else "",
        "Outcome": _UNDECLARED if evaluation.open_questions else _OUTCOMES[evaluation.verdict],
    }
    yield Facts([(name, value) for name, value in items.items() if value])
    if imprint.notice:
        yield Paragraph(imprint.notice, "bad")
    if mark := draft_mark(evaluation, imprint):
        yield Paragraph(mark, "bad")


def draft_mark(evaluation: Evaluation, imprint: Imprint) -> str:
    """Empty once the lab has compared all the unchecked data that the verdicts rest on."""
    titles = [e.title for e in evaluation.unchecked if e.fingerprint not in imprint.compared]
    return bool(titles) * (
        "Draft, not for filing. It rests on data that was not compared with a copy of the rule: "
        f"{'; '.join(titles)}."
    )


def signatures(imprint: Imprint) -> Iterator[Block]:
    if issue := imprint.issue:
        yield Facts(
            [
                ("Prepared by", issue.prepared_by),
                ("Approved by", issue.approved_by),
                ("Issued by", f"{issue.issued_by}, on {imprint.date}, as issue {issue.number}"),
            ]
        )
