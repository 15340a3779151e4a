"""What a filing usually states, and a case does not. None of it stops an issue."""

from ..engine import Case


def lacking_for_filing(case: Case) -> list[str]:
    """Name each thing that the exhibits will go without, as in "the FCC ID"."""
    product, options = case.product, case.report
    stated = {}
    if "us" in case.markets:
        stated["the FCC ID"] = product.fcc_id
    if "ca" in case.markets:
        stated["the ISED number"] = product.ic_id
    stated["the applicant or manufacturer"] = options.applicant.strip() or product.manufacturer
    stated["the source of the powers and gains"] = options.power_source
    stated["the reason for the separation"] = options.separation_reason
    return [name for name, text in stated.items() if not text.strip()]
