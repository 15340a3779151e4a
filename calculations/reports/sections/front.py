"""Who and what the report is about."""

from collections.abc import Iterator

from ...engine import Case, Evaluation, Verdict
from ...engine.case import REFLECTION_FACTORS
from ...engine.rules.model import BODY_PARTS, FCC_PROCEDURES, POPULATIONS
from .. import wording
from ..document import Block, Facts, Imprint, Paragraph
from ..scope import Scope, identifier
from ..use import separation
from . import basis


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
        ids = {
            "FCC ID": identifier(case, "us", radio.fcc_id),
            "IC": identifier(case, "ca", radio.ic_id),
        }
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
        "FCC ID": identifier(case, "us", product.fcc_id),
        "ISED number": identifier(case, "ca", product.ic_id),
        "Contains": "\n".join(modules),
        "Report number": product.report_number,
        "Date": str(imprint.date) if exhibit else "",
        "Replaces": imprint.issue.replaces if imprint.issue else "",
        "Laboratory": "\n".join(lab),
        "Exposure": exposure,
        "Separation": separation(case),
        "Device category": "\n".join(basis.categories(scope)) if exhibit else "",
        "Rules and procedures": "\n".join(dict.fromkeys(basis.procedures(scope))) * exhibit,
        "FCC procedure": FCC_PROCEDURES[case.fcc_procedure] * (has_procedures and not exhibit),
        "Outcome": _outcome(scope),
    }
    yield Facts([(name, value) for name, value in items.items() if value])
    if imprint.notice:
        yield Paragraph(imprint.notice, "bad")
    if mark := draft_mark(evaluation, imprint):
        yield Paragraph(mark, "bad")


def _outcome(scope: Scope) -> str:
    evaluation = scope.evaluation
    if evaluation.open_questions:
        return wording.UNDECLARED
    verdicts = {scope.verdict(result) for result in evaluation.rules}
    if evaluation.verdict.complies:
        return wording.OUTCOMES[Verdict.EXEMPT if verdicts == {Verdict.EXEMPT} else Verdict.PASS]
    return wording.OUTCOMES[evaluation.verdict]


def particulars(case: Case, imprint: Imprint, title: str) -> dict[str, str]:
    """What a Word template can have filled in."""
    product, issue = case.product, imprint.issue
    fcc_id, ic_id = identifier(case, "us", product.fcc_id), identifier(case, "ca", product.ic_id)
    named = (("FCC ID", fcc_id), ("IC", ic_id))
    return {
        "title": title,
        "product": product.name,
        "model": product.model,
        "manufacturer": product.manufacturer,
        "applicant": case.report.applicant or product.manufacturer,
        "fcc_id": fcc_id,
        "ic_id": ic_id,
        "identifiers": " · ".join(f"{name}: {value}" for name, value in named if value),
        "report_number": product.report_number,
        "date": str(imprint.date),
        "revision": str(imprint.revision or ""),
        "status": f"Issue {issue.number}" if issue else "Draft",
        "prepared_by": issue.prepared_by if issue else "",
        "approved_by": issue.approved_by if issue else "",
        "lab": imprint.lab_name,
        "lab_address": imprint.lab_address,
        "accreditation": imprint.accreditation,
    }


def draft_mark(evaluation: Evaluation, imprint: Imprint) -> str:
    """Empty once the lab has compared all the unchecked data that the verdicts rest on."""
    titles = [e.title for e in evaluation.unchecked if e.fingerprint not in imprint.compared]
    return bool(titles) * (wording.UNCHECKED_DRAFT.format(titles="; ".join(titles)))


def signatures(imprint: Imprint) -> Iterator[Block]:
    if issue := imprint.issue:
        yield Facts(
            [
                ("Prepared by", issue.prepared_by),
                ("Approved by", issue.approved_by),
                (
                    "Issued by",
                    wording.ISSUED_BY.format(
                        name=issue.issued_by, date=imprint.date, number=issue.number
                    ),
                ),
            ]
        )
