"""Suggest an applicant's name and address from earlier products."""

from django.http import HttpRequest, HttpResponse, JsonResponse

from ..access.rules import allow
from ..forms.filters import all_products
from ..models import Role

MOST_SUGGESTED = 20


@allow(get=Role.ENGINEER)
def applicants(request: HttpRequest) -> HttpResponse:
    """List the companies whose name contains `q`: those that start with it, then the latest."""
    typed = request.GET.get("q", "").strip().casefold()
    found = _companies(typed)
    keys = sorted(found, key=lambda key: (key != typed, not key.startswith(typed)))
    return JsonResponse({"applicants": [found[key] for key in keys[:MOST_SUGGESTED]]})


def _companies(typed: str) -> dict[str, dict[str, str]]:
    """Give each company its latest spelling, and the last address that it had as an applicant.

    The names are compared here, since SQLite folds the case of ASCII letters only.
    """
    found: dict[str, dict[str, str]] = {}
    rows = all_products().values_list("applicant", "applicant_address", "manufacturer")
    for applicant, address, manufacturer in rows:
        for name, its_address in ((applicant, address), (manufacturer.strip(), "")):
            if name and typed in (key := name.casefold()):
                company = found.setdefault(key, {"name": name, "address": ""})
                company["address"] = company["address"] or its_address
    return found
