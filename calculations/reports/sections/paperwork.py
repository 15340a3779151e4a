"""Print the values for Canada's cover sheet, and the sentences for the user manual."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from ...engine import Case, Evaluation, rounding, units
from ...engine.case import TALK_PERCENT
from ...engine.results import ConfigurationResult, RuleResult, row_label
from ...engine.rules.limits import W_PER_M2
from ...engine.rules.model import POPULATIONS
from ...engine.words import listed, some_of
from .. import wording
from ..document import Block, Facts, Heading
from ..numbers import metres
from ..scope import Scope
from ..use import PLACES, Use
from .basis import category_of
from .dishes import needs_switching_off

_MODULE = re.compile(r"(?i)\b(module|modem|card)s?\b")
_METHODS = {
    "far-field": "Calculated",
    "aperture": "Calculated (aperture antenna)",
    "loop-estimate": "Calculated (loop estimate)",
    "measured-field": "Measured",
    "measured-ratio": "Measured",
    "exemption": "Exempt",
}


def cover_sheet_rules(scope: Scope) -> list[RuleResult]:
    if "cover-sheet" in scope.switched_off:
        return []
    return [result for result in scope.evaluation.rules if result.rule.has_cover_sheet]


def section(scope: Scope, use: Use) -> Iterator[Block]:
    for result in cover_sheet_rules(scope):
        yield Heading(f"Values for the Canadian Cover Sheet ({result.rule.name})", keeps_rest=True)
        yield from _cover_sheets(scope, result, use)
    has_manual = use.exemption_ends_cm is None and scope.case.body_part != "implant"
    if has_manual and "manual" not in scope.switched_off:
        yield Heading("Statement for the User Manual")
        yield _manual(scope, use)


def _separation_parts(scope: Scope, use: Use, distance_cm: float) -> list[str]:
    """Choose the manual's sentences on where the product is used, and at what distance."""
    parts = []
    is_close = distance_cm < units.MOBILE_CM
    if use.on_a_limb or is_close:
        parts += [part for part, place in PLACES.items() if place == use.place]
    if use.in_contact and is_close:
        parts.append("contact")
    elif use.on_a_limb and distance_cm <= units.CONTACT_CM:
        # It is worn or held, so its user can keep no distance.
        rows = (each for result in scope.evaluation.rules for each in result.configurations)
        if any(each.is_measured for each in rows):
            parts.append("tested")
    else:
        parts.append("user" if use.is_occupational or use.on_a_limb or is_close else "mobile")
    return parts


def _manual_parts(scope: Scope, use: Use, distance_cm: float) -> list[str]:
    """Choose the manual's sentences, by their keys in `wording.MANUAL`."""
    parts = ["controlled", "occupational"] if use.is_occupational else ["general"]
    parts += _separation_parts(scope, use, distance_cm)
    if any(each.configuration.push_to_talk for each in scope.evaluation.emissions):
        parts.append("talk")
    if needs_switching_off(scope):
        parts.append("dish")
    if use.is_occupational:
        parts.append("no bystanders" if use.bystander_cm is None else "bystanders")
    if _takes_other_antennas(scope.case) and _highest_gains(scope.evaluation):
        parts.append("antenna")
    return [*parts, "co-location"]


def _takes_other_antennas(case: Case) -> bool:
    """Return whether the manual must state the highest gains that were evaluated.

    Whoever builds a module in, or chooses among antennas, needs to know them.
    """
    if any(row.aperture for radio in case.radios for row in radio.configurations) or any(
        antenna.aperture for radio in case.radios for antenna in radio.antennas
    ):
        return False  # a smaller dish has less gain, but more density close by
    is_module = _MODULE.search(f"{case.product.name} {case.product.description}")
    return bool(is_module or case.report.gains or any(radio.antennas for radio in case.radios))


def _highest_gains(evaluation: Evaluation, decimal_mark: str = ".") -> str:
    """Give each band the gain that holds for all its rows, behind their cables."""
    by_band: dict[str, float] = {}
    for each in evaluation.emissions:
        row = each.configuration
        gains = [chain.gain_dbi for chain in row.chains] if row.chains else [row.gain_dbi]
        if known := [gain - row.cable_loss_db for gain in gains if gain is not None]:
            band = (
                row_label(each.radio, row.band_label)
                if evaluation.case.radios[1:]
                else row.band_label
            )
            by_band[band] = min(by_band.get(band, math.inf), *known)
    bands = defaultdict(list)
    for band, gain in by_band.items():
        bands[rounding.exact(rounding.down(gain, 2)).replace(".", decimal_mark)].append(band)
    if len(bands) == 1:
        return f"{next(iter(bands))} dBi"
    return ", ".join(f"{gain} dBi ({'; '.join(names)})" for gain, names in bands.items())


def _manual(scope: Scope, use: Use) -> Facts:
    distance_cm = max(emission.distance_cm for emission in scope.evaluation.emissions)
    parts = _manual_parts(scope, use, distance_cm)
    # A bystander is never told to come closer than the user.
    distances = {"cm": distance_cm, "bystander_cm": max(use.bystander_cm or 0, distance_cm)}
    texts = []
    rules = listed([result.rule.name for result in scope.evaluation.rules])
    languages = [("English", ".")]
    if "ca" in scope.case.markets:
        languages.append(("Français", ","))
    for index, (language, mark) in enumerate(languages):
        numbers = {name: rounding.exact(cm).replace(".", mark) for name, cm in distances.items()}
        text = " ".join(wording.MANUAL[part][index] for part in parts)
        gains = _highest_gains(scope.evaluation, mark)
        text = text.format(rules=rules, talk_percent=TALK_PERCENT, gains=gains, **numbers)
        texts.append((language, text))
    return Facts(texts)


def _cover_sheets(scope: Scope, result: RuleResult, use: Use) -> Iterator[Facts]:
    """Yield the form's part for SAR and its part for fields, since a product can need both."""
    parts: dict[str, list[ConfigurationResult]] = {}
    for each in result.configurations:
        parts.setdefault(category_of(scope.case, each.emission.distance_cm), []).append(each)
    for category, rows in parts.items():
        is_far = len(parts) > 1 and category != "portable"
        own_use = use._replace(place="", in_contact=False) if is_far else use
        # The form asks for a value, which an exempt row does not have.
        worst = max(rows, key=lambda each: (each.finding is not None, each.fraction or 0))
        radios = some_of(list(dict.fromkeys(each.emission.radio for each in rows)))
        caption = f"{category.capitalize()} part: {radios}" if len(parts) > 1 else ""
        yield replace(_cover_sheet(scope, result, worst, own_use), caption=caption)


def _cover_sheet(scope: Scope, result: RuleResult, worst: ConfigurationResult, use: Use) -> Facts:
    product = scope.case.product
    groups = scope.with_all_sums(result).groups
    sums = [total for group in groups if (total := group.greater_sum) is not None]
    models = [product.model, *(each.name for each in product.other_models)]
    named = {"HVIN": product.hvin, "PMN": product.pmn, "FVIN": product.fvin}
    versions = {name: text for name, text in named.items() if text}
    company, dash, _ = product.ic_id.partition("-")
    bystanders = "Not shown" if use.bystander_cm is None else f"{metres(use.bystander_cm)} m"
    is_exempt = scope.is_exempt_on_request(result)
    only = " use only" if use.is_occupational else ""
    contact = ", in contact with the body" if use.in_contact else ""
    items = {
        "Company number": company if dash else "",
        "Model number": ", ".join(filter(None, models)),
        " · ".join(versions): " · ".join(versions.values()),
        "Population": POPULATIONS[scope.case.population] + only,
        "Use": f"Used {use.place}{contact}" if use.place else "",
        "Duty cycle": f"{rounding.duty(worst.emission.configuration.duty_percent)} %",
        "Standard": result.rule.citation,
        "Distance": f"{metres(worst.emission.distance_cm)} m",
        "Distance for bystanders": bystanders if use.is_occupational else "",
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
    return ""
