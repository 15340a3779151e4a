"""Say who and what the report is about."""

from collections.abc import Iterator

from ...engine import Case, Evaluation, Verdict
from ...engine.case import REFLECTION_FACTORS
from ...engine.rules.model import BODY_PARTS, FCC_PROCEDURES, MARKETS, POPULATIONS
from .. import wording
from ..document import Block, Facts, Imprint, Paragraph
from ..scope import Scope, identifier
from ..use import separation


def identity(scope: Scope, imprint: Imprint) -> Iterator[Block]:
    """Open a section. An exhibit has a cover instead."""
    case, product = scope.case, scope.case.product
    lab = filter(None, [imprint.lab_name, imprint.lab_address, imprint.accreditation])
    routes = (route for result in scope.evaluation.rules for route in scope.routes_used(result))
    has_procedure = any(route.procedure for route in routes)
    items = {
        "Applicant": case.report.applicant,
        "Product": product.name,
        "Model": "" if product.model == product.name else product.model,
        "Other models": other_models(case),
        "Manufacturer": product.manufacturer,
        "FCC ID": product.fcc_id,
        "ISED number": product.ic_id,
        "Contains": modules(case),
        "Report number": product.report_number,
        "Replaces": imprint.issue.replaces if imprint.issue else "",
        "Laboratory": "\n".join(lab),
        "Exposure": exposure(case),
        "Separation": separation(case),
        "FCC procedure": FCC_PROCEDURES[case.fcc_procedure] if has_procedure else "",
        "Outcome": outcome(scope),
    }
    yield Facts([(name, value) for name, value in items.items() if value])
    yield from (Paragraph(text, "bad") for text in notices(scope.evaluation, imprint))


def applicant(case: Case) -> str:
    return case.report.applicant or case.product.manufacturer


def only_market(case: Case) -> str:
    """Give the market of an exhibit that is for one alone, or else ""."""
    return case.markets[0] if case.report.layout == "exhibit" and len(case.markets) == 1 else ""


def report_number(case: Case, imprint: Imprint) -> str:
    return imprint.number_for(case.product.report_number, only_market(case))


def other_models(case: Case) -> str:
    models = case.product.other_models
    return "\n".join(f"{each.name}: {each.difference}".removesuffix(": ") for each in models)


def modules(case: Case) -> str:
    lines = []
    for radio in case.radios:
        ids = {
            "FCC ID": identifier(case, "us", radio.fcc_id),
            "IC": identifier(case, "ca", radio.ic_id),
        }
        if text := ", ".join(f"{name} {value}" for name, value in ids.items() if value):
            lines.append(f"{radio.name}: {text}")
    return "\n".join(lines)


def exposure(case: Case) -> str:
    parts = [POPULATIONS[case.population]]
    if case.body_part != "body":
        parts.append(BODY_PARTS[case.body_part].lower())
    if case.reflection_factor != 1:
        parts.append(REFLECTION_FACTORS[case.reflection_factor])
    return "; ".join(parts)


def outcome(scope: Scope) -> str:
    evaluation = scope.evaluation
    if evaluation.open_questions:
        return wording.UNDECLARED
    if not evaluation.verdict.complies:
        return wording.OUTCOMES[evaluation.verdict]
    is_exempt = all(scope.verdict(result) is Verdict.EXEMPT for result in evaluation.rules)
    return wording.OUTCOMES[Verdict.EXEMPT if is_exempt else Verdict.PASS]


def particulars(
    case: Case, imprint: Imprint, title: str, standards: str = "", result: str = ""
) -> dict[str, str]:
    """Return the values that can be filled into a Word template, by their names."""
    product, issue = case.product, imprint.issue
    fcc_id, ic_id = identifier(case, "us", product.fcc_id), identifier(case, "ca", product.ic_id)
    canadian = {
        key: identifier(case, "ca", getattr(product, key)) for key in ("hvin", "pmn", "fvin")
    }
    named = {"FCC ID": fcc_id, "IC": ic_id} | {key.upper(): text for key, text in canadian.items()}
    return {
        "title": title,
        "market": ", ".join(MARKETS[market] for market in case.markets),
        "product": product.name,
        "description": product.description,
        "model": product.model,
        "manufacturer": product.manufacturer,
        "applicant": applicant(case),
        "applicant_address": case.report.applicant_address,
        "fcc_id": fcc_id,
        "ic_id": ic_id,
        **canadian,
        "identifiers": " · ".join(f"{name}: {value}" for name, value in named.items() if value),
        "standards": standards,
        "result": result,
        "report_number": report_number(case, imprint),
        "date": str(imprint.date),
        "revision": str(imprint.revision or ""),
        "status": f"Issue {issue.number}" if issue else "Draft",
        "prepared_by": issue.prepared_by if issue else "",
        "approved_by": issue.approved_by if issue else "",
        "issued_by": issue.issued_by if issue else "",
        "lab": imprint.lab_name,
        "lab_address": imprint.lab_address,
        "accreditation": imprint.accreditation,
    }


def notices(evaluation: Evaluation, imprint: Imprint) -> list[str]:
    """List the reasons for which this report must not be filed as it is."""
    return [text for text in (imprint.notice, draft_mark(evaluation, imprint)) if text]


def draft_mark(evaluation: Evaluation, imprint: Imprint) -> str:
    """Return the draft notice, or "" once the lab has compared all unchecked data in use."""
    titles = [e.title for e in evaluation.unchecked if e.fingerprint not in imprint.compared]
    return wording.UNCHECKED_DRAFT.format(titles="; ".join(titles)) if titles else ""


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
