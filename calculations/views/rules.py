"""Show every table that the engine uses, and all of the limits at one frequency."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from ..access.rules import allow
from ..engine import bounds, rounding, units
from ..engine.rules import RULE_SETS
from ..engine.rules.limits import MW_PER_CM2, W_PER_M2
from ..engine.rules.model import POPULATIONS
from ..history import rule_checks
from ..models import Role
from ..parsing import quantities
from ..parsing.numbers import Unreadable
from ..reports.document import Row, Table
from ..reports.numbers import Numbers
from ..reports.writers import html
from .rule_blocks import rule_blocks


@allow(get=Role.VIEWER)
def rules(request: HttpRequest) -> HttpResponse:
    typed, found, problem = request.GET.get("frequency", "").strip(), "", ""
    try:
        found = typed and html.blocks([_limits_at(typed)])
    except Unreadable as error:
        problem = f"Frequency: {error}"
    standings = rule_checks.standings()
    rule_sets = [(rule, html.blocks(rule_blocks(rule, standings))) for rule in RULE_SETS.values()]
    return render(
        request,
        "rules.html",
        {"rule_sets": rule_sets, "typed": typed, "found": found, "problem": problem},
    )


def _limits_at(text: str) -> Table:
    frequency = quantities.frequency(text, "MHz")
    low, high = frequency if isinstance(frequency, list) else (frequency, frequency)
    if not bounds.FREQUENCY_MHZ[0] <= low <= high <= bounds.FREQUENCY_MHZ[1]:
        raise Unreadable(f"must be within {rounding.span(*bounds.FREQUENCY_MHZ)} MHz")
    numbers, rows = Numbers(digits=4), []
    for rule in RULE_SETS.values():
        cells = [rule.label]
        for population in POPULATIONS:
            limit = rule.limit(population, low, high)
            cells += [
                numbers.density(limit.w_m2, u) if limit else "no limit"
                for u in (W_PER_M2, MW_PER_CM2)
            ]
        rows.append(Row(cells))
    header = [
        f"{name} ({unit.name})" for name in POPULATIONS.values() for unit in (W_PER_M2, MW_PER_CM2)
    ]
    note = f"The reactive near field reaches to {rounding.distance(units.near_field_cm(low))} cm."
    return Table(
        ["Rule set", *header],
        rows,
        1,
        f"The lowest limits at {rounding.span(low, high)} MHz",
        [note],
    )
