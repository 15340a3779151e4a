"""Find what a filing usually states but a case leaves out. None of it stops an issue."""

from ..engine import Case


def lacking_for_filing(case: Case) -> dict[str, str]:
    """Name each thing that the exhibits will go without, under the key that would state it."""
    product, options = case.product, case.report
    wanted = []
    if "us" in case.markets:
        wanted.append(("fcc_id", "FCC ID", product.fcc_id))
    if "ca" in case.markets:
        wanted.append(("ic_id", "ISED number", product.ic_id))
    wanted += [
        ("applicant", "applicant", options.applicant.strip() or product.manufacturer),
        ("power_source", "source of powers and gains", options.power_source),
        ("separation_reason", "reason for the separation", options.separation_reason),
    ]
    return {key: name for key, name, text in wanted if not text.strip()}
