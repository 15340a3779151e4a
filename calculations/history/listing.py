"""Work out what the product list shows and searches, beyond what a revision stores."""

import json
from collections.abc import Iterable
from typing import Any

from django.db.models import F

from ..engine import Case, Evaluation, InputError, evaluate, parse_case
from ..engine.questions import questions
from ..engine.results import RuleResult
from ..models import IssuedFile, IssuedReport, Product, Revision
from ..reports.document import printable

OPEN = "open"  # It complies, but only if an open question is answered.
_CHUNK = 100


def verdicts(evaluation: Evaluation) -> dict[str, Any]:
    """Give the verdicts and the ratio that the list shows. It may be slow, so hold no lock."""
    return {
        "listed_verdict": OPEN if evaluation.open_questions else evaluation.verdict.value,
        "listed_rule_verdicts": "".join(
            f" {result.rule.id}={verdict_under(evaluation, result)}" for result in evaluation.rules
        ),
        "listed_ratio": _worst_ratio(evaluation),
    }


def names(case: Case, issued: list[str]) -> dict[str, str]:
    """Give the names and numbers that the list shows and searches, with the `issued_numbers`."""
    identity = case.product
    applicant = case.report.applicant.strip() or identity.manufacturer.strip()
    module_ids = (each for radio in case.radios for each in (radio.fcc_id, radio.ic_id))
    words = dict.fromkeys(filter(None, (applicant, *module_ids, *issued)))
    address = case.report.applicant_address.strip()
    return {
        "applicant": printable(applicant),
        "applicant_address": "\n".join(map(printable, address.splitlines())),
        "fcc_id": printable(identity.fcc_id.strip()),
        "report_number": printable(identity.report_number.strip()) or (issued or [""])[-1],
        "more_search": printable(" ".join(words)).casefold(),
    }


def verdict_under(evaluation: Evaluation, result: RuleResult) -> str:
    """Give the verdict under one rule set, as the list shows it.

    It is open if that rule set's own exhibit would be, even where another market fails.
    """
    if evaluation.states_compliance or not result.verdict.complies:
        return result.verdict.value
    if len(evaluation.rules) == 1:
        return OPEN
    asked = questions(evaluation.case, evaluation.emissions, evaluation.rules, [result.rule.id])
    return result.verdict.value if all(each.answered for each in asked) else OPEN


def _worst_ratio(evaluation: Evaluation) -> float | None:
    """Give the ratio that the list shows.

    The fraction of an exemption that is not met says nothing about exposure, so it is left out.
    """
    if evaluation.verdict.complies:
        return evaluation.worst_ratio
    ratios: list[float | None] = []
    for result in evaluation.rules:
        ratios += [row.fraction for row in result.configurations if row.ratio is not None]
        for group in result.groups:
            ratios.append(group.greater_sum if group.of_ratios else group.stimulation_sum)
    # Beside a verdict that does not comply, a figure below 1 would read as a margin.
    return max((ratio for ratio in ratios if ratio is not None and ratio > 1), default=None)


def issued_numbers(
    product_id: int, reports: Any = IssuedReport, files: Any = IssuedFile
) -> list[str]:
    """List each number that a product's reports and exhibits bore, ending with the last report's.

    A migration passes its own models.
    """
    exhibits = files.objects.filter(report__revision__product=product_id).exclude(own_number="")
    issues = reports.objects.filter(revision__product=product_id).order_by("issue_number")
    return [
        *exhibits.values_list("own_number", flat=True),
        *issues.values_list("report_number", flat=True),
    ]


def note_issue(product: Product, case: Case) -> None:
    """List a product under its new numbers, in the transaction that issues its report."""
    Product.objects.filter(pk=product.pk).update(**names(case, issued_numbers(product.pk)))


def fill_in(
    products: Any = Product,
    revisions: Any = Revision,
    reports: Any = IssuedReport,
    files: Any = IssuedFile,
) -> None:
    """List the products that an earlier version saved. A migration passes its own models.

    Each is evaluated again, since its stored result lacks the questions that are asked today.
    """
    known = {field.attname for field in products._meta.concrete_fields}
    latest = revisions.objects.filter(number=F("product__revision_number"))
    unlisted = products.objects.filter(listed_verdict="")
    for chunk in _chunks(list(unlisted.values_list("pk", flat=True))):
        for pk, document in latest.filter(product__in=chunk).values_list("product", "document"):
            try:
                evaluation = evaluate(parse_case(json.loads(document)))
            except (InputError, ValueError):
                continue  # A damaged record must not keep the others from opening.
            fields = verdicts(evaluation) | names(
                evaluation.case, issued_numbers(pk, reports, files)
            )
            products.objects.filter(pk=pk).update(**{k: fields[k] for k in known & fields.keys()})
    # Those that could not be read keep the verdicts that were stored.
    unlisted.update(listed_verdict=F("verdict"), listed_rule_verdicts=F("rule_verdicts"))


def _chunks(keys: list[int]) -> Iterable[list[int]]:
    return (keys[start : start + _CHUNK] for start in range(0, len(keys), _CHUNK))
