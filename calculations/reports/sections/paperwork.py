"""What a filing needs besides the report: Canada's cover values and the manual's sentences."""

from collections.abc import Iterator

from ...engine import rounding, units
from ...engine.results import ConfigurationResult, RuleResult
from ...engine.rules.limits import W_PER_M2
from ...engine.rules.model import POPULATIONS
from ..document import Block, Facts, Heading
from ..numbers import metres
from ..scope import Scope
from ..use import Use

_METHODS = {
    "far-field": "Calculated",
    "loop-estimate": "Calculated (loop estimate)",
    "measured-field": "Measured",
    "measured-ratio": "Measured",
    "exemption": "Exempt",
}

# Each sentence in English and in French.
_MANUAL = {
    "mobile": (
        "To meet the limits on radio-frequency exposure, install and use this equipment with at "
        "least {cm} cm between its antennas and any person.",
        "Pour respecter les limites d’exposition aux radiofréquences, installez et utilisez cet "
        "appareil en laissant au moins {cm} cm entre ses antennes et toute personne.",
    ),
    "user": (
        "To meet the limits on radio-frequency exposure, keep at least {cm} cm between its "
        "antennas and the user.",
        "Pour respecter les limites d’exposition aux radiofréquences, laissez au moins {cm} cm "
        "entre ses antennes et l’utilisateur.",
    ),
    "contact": (
        "It meets the limits on radio-frequency exposure in contact with the body.",
        "Il respecte les limites d’exposition aux radiofréquences au contact du corps.",
    ),
    "portable": (
        "This equipment is for use at the head or body.",
        "Cet appareil est destiné à être utilisé près de la tête ou du corps.",
    ),
    "limb": (
        "This equipment is for use on a limb only (hand, wrist, foot or ankle), not at the head "
        "or trunk.",
        "Cet appareil est destiné à être utilisé uniquement sur un membre (main, poignet, pied ou "
        "cheville), et non près de la tête ou du tronc.",
    ),
    "occupational": (
        "This equipment is for occupational use only, by people who know of their exposure and "
        "can control it.",
        "Cet appareil est réservé à un usage professionnel, par des personnes informées de leur "
        "exposition et capables de la maîtriser.",
    ),
    "bystanders": (
        "Keep bystanders at least {bystander_cm} cm from its antennas.",
        "Tenez les autres personnes à au moins {bystander_cm} cm de ses antennes.",
    ),
    "no bystanders": (
        "That distance does not protect bystanders: keep them out of the area while it transmits.",
        "Cette distance ne protège pas les autres personnes : tenez-les hors de la zone pendant "
        "l’émission.",
    ),
}


def section(scope: Scope, use: Use) -> Iterator[Block]:
    for result in scope.evaluation.rules:
        if result.rule.has_cover_sheet:
            yield Heading(f"Values for the Canadian Cover Sheet ({result.rule.name})")
            yield _cover_sheet(scope, result, use)
    if use.lapses_at_cm is None and scope.case.body_part != "implant":
        yield Heading("Statement for the User Manual")
        yield _manual(use, max(emission.distance_cm for emission in scope.evaluation.emissions))


def _manual(use: Use, distance_cm: float) -> Facts:
    parts = ["occupational"] * use.is_occupational
    if use.on_a_limb or (use.place and distance_cm < units.MOBILE_CM):
        parts.append("limb" if use.on_a_limb else "portable")
    is_for_anyone = not use.is_occupational and not use.on_a_limb
    parts.append("contact" if use.in_contact else "mobile" if is_for_anyone else "user")
    if use.is_occupational:
        parts.append("no bystanders" if use.bystander_cm is None else "bystanders")
    # A bystander is never told to come closer than the user.
    distances = {"cm": distance_cm, "bystander_cm": max(use.bystander_cm or 0, distance_cm)}
    texts = []
    for index, (language, mark) in enumerate((("English", "."), ("Français", ","))):
        numbers = {name: rounding.exact(cm).replace(".", mark) for name, cm in distances.items()}
        texts.append((language, " ".join(_MANUAL[p][index] for p in parts).format(**numbers)))
    return Facts(texts)


def _cover_sheet(scope: Scope, result: RuleResult, use: Use) -> Facts:
    product = scope.case.product
    worst = max(result.configurations, key=lambda each: each.fraction or 0)
    sums = [total for group in result.groups if (total := group.greater_sum) is not None]
    models = [product.model, *(each.name for each in product.other_models)]
    company, dash, _ = product.ic_id.partition("-")
    bystanders = "Not shown" if use.bystander_cm is None else f"{metres(use.bystander_cm)} m"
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
        "Method": _METHODS[worst.method or "exemption"],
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
