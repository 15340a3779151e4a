"""Build an exhibit's cover, and the history of its issues."""

from collections.abc import Iterator

from ...engine import Verdict
from ...engine.rules.model import MARKETS
from ...engine.words import listed
from .. import wording
from ..document import Block, Cover, Facts, Heading, Imprint, Row, Signature, Table
from ..scope import Scope, identifier
from ..use import separation
from . import basis, front


def cover(scope: Scope, imprint: Imprint, title: str) -> Cover:
    case, issue = scope.case, imprint.issue
    groups = (_of_report(scope, imprint), _of_applicant(scope), _of_product(scope), _of_use(scope))
    filled = ([(name, text) for name, text in group.items() if text] for group in groups)
    return Cover(
        title=title,
        subtitle=listed([MARKETS[market] for market in case.markets]) if case.markets else "",
        facts=[Facts(items) for items in filled if items],
        outcome=front.outcome(scope),
        verdict=Verdict.INCONCLUSIVE
        if scope.evaluation.open_questions
        else scope.evaluation.verdict,
        signatures=[
            Signature("Prepared by", issue.prepared_by if issue else ""),
            Signature("Approved by", issue.approved_by if issue else ""),
            Signature("Issued by", issue.issued_by if issue else ""),
        ],
        notices=front.notices(scope.evaluation, imprint),
        lab_name=imprint.lab_name,
        lab_lines=[line for line in (imprint.lab_address, imprint.accreditation) if line],
        logo_png=imprint.logo_png,
    )


def _of_report(scope: Scope, imprint: Imprint) -> dict[str, str]:
    number, issue = front.report_number(scope.case, imprint), imprint.issue
    return {
        "Report number": f"{number}, issue {issue.number}" if issue and number else number,
        "Date": str(imprint.date),
    }


def _of_applicant(scope: Scope) -> dict[str, str]:
    applicant, product = front.applicant(scope.case), scope.case.product
    return {
        "Applicant": applicant,
        "Address": scope.case.report.applicant_address.strip(),
        "Manufacturer": "" if product.manufacturer == applicant else product.manufacturer,
    }


def _of_product(scope: Scope) -> dict[str, str]:
    case, product = scope.case, scope.case.product
    return {
        "Product": product.name,
        "Description": product.description.strip(),
        "Model": product.model,
        "Other models": front.other_models(case),
        "FCC ID": identifier(case, "us", product.fcc_id),
        "ISED number": identifier(case, "ca", product.ic_id),
        "HVIN": identifier(case, "ca", product.hvin),
        "PMN": identifier(case, "ca", product.pmn),
        "FVIN": identifier(case, "ca", product.fvin),
        "Contains": front.modules(case),
    }


def _of_use(scope: Scope) -> dict[str, str]:
    return {
        "Standards": "\n".join(basis.procedures(scope)),
        "Device category": "\n".join(basis.categories(scope)),
        "Exposure": front.exposure(scope.case),
        "Separation": separation(scope.case),
    }


def history(scope: Scope, imprint: Imprint) -> Iterator[Block]:
    if not imprint.earlier_issues:
        return
    market, issue = front.only_market(scope.case), imprint.issue
    lines = [
        (str(each.number), each.number_in(market), each.date, each.reason)
        for each in imprint.earlier_issues
    ]
    own = str(issue.number) if issue else "Draft", front.report_number(scope.case, imprint)
    lines.append((*own, imprint.date, issue.reason if issue else wording.DRAFT_AMENDMENT))
    rows = [Row([*names, str(day), why or wording.FIRST_ISSUE]) for *names, day, why in lines]
    yield Heading("History of Issues")
    notes = [wording.REPLACES_EARLIER] if issue else []
    yield Table(["Issue", "Report Number", "Date", "Reason"], rows, 4, notes=notes)
