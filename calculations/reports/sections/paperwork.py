"""What a filing needs besides the report: Canada's cover values and the manual's sentences."""

from collections.abc import Iterator
from dataclasses import replace

from ...engine import rounding, units
from ...engine.results import ConfigurationResult, RuleResult
from ...engine.rules.limits import W_PER_M2
from ...engine.rules.model import POPULATIONS
from ...engine.words import listed, some_of
from .. import wording
from ..document import Block, Facts, Heading
from ..numbers import metres
from ..scope import Scope
from ..use import Use
from .basis import category_of

_METHODS = {
    "far-field": "Calculated",
    "loop-estimate": "Calculated (loop estimate)",
    "measured-field": "Measured",
    "measured-ratio": "Measured",
    "exemption": "Exempt",
}


def section(scope: Scope, use: Use) -> Iterator[Block]:
    for result in scope.evaluation.rules:
        if result.rule.has_cover_sheet and "cover-sheet" not in scope.switched_off:
            yield Heading(f"Values for the Canadian Cover Sheet ({result.rule.name})")
            yield from _cover_sheets(scope, result, use)
    has_manual = use.lapses_at_cm is None and scope.case.body_part != "implant"
    if has_manual and "manual" not in scope.switched_off:
        yield Heading("Statement for the User Manual")
        yield _manual(scope, use)


def _manual(scope: Scope, use: Use) -> Facts:
    distance_cm = max(emission.distance_cm for emission in scope.evaluation.emissions)
    parts = ["controlled", "occupational"] if use.is_occupational else ["general"]
    if use.on_a_limb or (use.place and distance_cm < units.MOBILE_CM):
        parts.append("limb" if use.on_a_limb else "portable")
    is_for_anyone = not use.is_occupational and not use.on_a_limb
    is_touched = use.in_contact and distance_cm < units.MOBILE_CM
    parts.append("contact" if is_touched else "mobile" if is_for_anyone else "user")
    if use.is_occupational:
        parts.append("no bystanders" if use.bystander_cm is None else "bystanders")
    parts.append("co-location")
    # A bystander is never told to come closer than the user.
    distances = {"cm": distance_cm, "bystander_cm": max(use.bystander_cm or 0, distance_cm)}
    texts = []
    rules = listed([result.rule.name for result in scope.evaluation.rules])
    languages = [("English", "."), ("Français", ",")][: 1 + ("ca" in scope.case.markets)]
    for index, (language, mark) in enumerate(languages):
        numbers = {name: rounding.exact(cm).replace(".", mark) for name, cm in distances.items()}
        text = " ".join(wording.MANUAL[part][index] for part in parts)
        texts.append((language, text.format(rules=rules, **numbers)))
    return Facts(texts)


def _cover_sheets(scope: Scope, result: RuleResult, use: Use) -> Iterator[Facts]:
    """The form has one part for SAR and one for fields, and a product can need both."""
    parts: dict[str, list[ConfigurationResult]] = {}
    for each in result.configurations:
        parts.setdefault(category_of(scope.case, each.emission.distance_cm), []).append(each)
    for category, rows in parts.items():
        is_far = len(parts) > 1 and category != "portable"
        own_use = use._replace(place="", in_contact=False) if is_far else use
        worst = max(rows, key=lambda each: each.fraction or 0)
        radios = some_of(list(dict.fromkeys(each.emission.radio for each in rows)))
        caption = f"{category.capitalize()} part: {radios}" * (len(parts) > 1)
        yield replace(_cover_sheet(scope, result, worst, own_use), caption=caption)


def _cover_sheet(scope: Scope, result: RuleResult, worst: ConfigurationResult, use: Use) -> Facts:
    product = scope.case.product
    sums = [total for group in result.groups if (total := group.greater_sum) is not None]
    models = [product.model, *(each.name for each in product.other_models)]
    company, dash, _ = product.ic_id.partition("-")
    bystanders = "Not shown" if use.bystander_cm is None else f"{metres(use.bystander_cm)} m"
    is_exempt = scope.is_exempt_on_request(result)
    items = {
        "Company number": company if dash else "Not given",
        "Model number": ", ".join(filter(None, models)) or "Not given",
        "Population": POPULATIONS[scope.case.population] + " use only" * use.is_occupational,
        "Use": use.place and f"Used {use.place}{', in contact with the body' * use.in_contact}",
        "Duty cycle": f"{rounding.duty(worst.emission.configuration.duty_percent)} %",
        "Standard": result.rule.citation,
        "Distance": f"{metres(worst.emission.distance_cm)} m",
        "Distance for bystanders": bystanders * use.is_occupational,
        "RF field value": _field_value(scope, worst),
        "Method": _METHODS["exemption" if is_exempt else worst.method or "exemption"],
        "Worst configuration": worst.emission.label,
        "Worst sum of ratios": scope.numbers.ratio(max(sums)) if sums else "",
    }
    return Facts([(name, value) for name, value in items.items() if value])


def _field_value(scope: Scope, worst: ConfigurationResult) -> str:
    finding, field = worst.finding, worst.emission.configuration.measured_field
    if worst.is_calculated:
        return f"{scope.numbers.density_and_limit(worst, W_PER_M2)[0]} W/m²"
    if finding and finding.loop:
        return f"{scope.numbers.field(finding.loop.h_a_m)} A/m"
    if finding and finding.sar_w_kg:
        return f"SAR of {rounding.exact(finding.sar_w_kg[0])} W/kg"
    if field and worst.method == "measured-field":
        return f"{rounding.exact(field.e_v_m)} V/m and {rounding.exact(field.h_a_m)} A/m"
    return "Not calculated"
