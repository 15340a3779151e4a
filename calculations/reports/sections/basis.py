"""Say what an exhibit is: its title, the device's category, and what it rests on."""

from collections.abc import Iterator

from ...engine import Case, Verdict
from ...engine.rules import kdb_447498
from ...engine.rules.model import SAR_MHZ
from ...engine.words import some_of
from .. import wording
from ..document import Block, Facts, Heading
from ..scope import Scope


def category_of(case: Case, distance_cm: float) -> str:
    if case.is_portable(distance_cm):
        return "portable"
    return "fixed" if case.is_fixed(distance_cm) else "mobile"


def title(scope: Scope) -> str:
    evaluation = scope.evaluation
    if not scope.as_exhibit:
        return wording.MPE_TITLE
    portable = {scope.case.is_portable(each.distance_cm) for each in evaluation.emissions}
    if evaluation.states_compliance and all(
        scope.is_exempt_on_request(result)
        or all(each.verdict is Verdict.EXEMPT for each in result.configurations)
        for result in evaluation.rules
    ):
        is_sar = portable == {True} and all(
            each.configuration.range_mhz[1] <= SAR_MHZ[1] for each in evaluation.emissions
        )
        return wording.SAR_EXEMPTION_TITLE if is_sar else wording.EXEMPTION_TITLE
    is_mpe = portable == {False} and "us" in scope.case.markets  # the term is the FCC's
    return wording.MPE_TITLE if is_mpe else wording.EVALUATION_TITLE


def categories(scope: Scope) -> Iterator[str]:
    if not any(result.rule.has_device_classes for result in scope.evaluation.rules):
        return
    radios: dict[str, list[str]] = {}
    for radio in scope.case.radios:
        category = category_of(scope.case, scope.case.distance_of(radio))
        radios.setdefault(category, []).append(radio.name)
    for category, names in radios.items():
        which = f" ({some_of(names)})" if len(radios) > 1 else ""
        text = wording.CATEGORIES[category].format(radios=which)
        defined = (result.rule.categories.get(category) for result in scope.evaluation.rules)
        clauses = "; ".join(filter(None, defined))
        yield f"{text} ({clauses})" if clauses else text


def procedures(scope: Scope) -> list[str]:
    """List the standards and procedures that a result rests on, and no others."""
    return list(dict.fromkeys(filter(None, _procedures(scope))))


def _procedures(scope: Scope) -> Iterator[str]:
    procedure = scope.case.fcc_procedure
    for result in scope.evaluation.rules:
        yield result.rule.wording(scope.case.population).citation
        if low := scope.low_fields(result):
            yield low.citation
        routes = scope.routes_used(result)
        yield from (route.citation for route in routes)
        if any(route.procedure == "1.1307" for route in routes) and any(
            scope.is_exempt_on_request(result) or not (group.of_ratios or group.exempt_because)
            for group in result.groups
        ):
            yield wording.SUM_PROCEDURE
        yield from (text for name, text in result.rule.guidance.items() if name == procedure)
        yield result.rule.supports
    if "us" in scope.case.markets and any(
        e.configuration.chains for e in scope.evaluation.emissions
    ):
        yield wording.MIMO_PROCEDURE
    if scope.case.reflection_factor != 1:
        yield wording.REFLECTION_PROCEDURE


def section(scope: Scope) -> Iterator[Block]:
    options = scope.case.report
    given = {
        "Source of power and gain": options.power_source.strip(),
        "Reason for the separation": options.separation_reason.strip(),
    }
    items = [(name, text) for name, text in given.items() if text]
    if scope.as_exhibit:
        routes = (route for result in scope.evaluation.rules for route in scope.routes_used(result))
        decision_rule = wording.DECISION_RULE
        if any(route.id == kdb_447498.ROUTE.id for route in routes):
            decision_rule += wording.ROUNDED_TEST
        items.append(("Decision rule", decision_rule))
    if items:
        yield Heading("Basis")
        yield Facts(items)
