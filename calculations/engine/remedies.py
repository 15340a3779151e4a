"""Finds changes that would make a product comply, and tries each before it is offered."""

import math
from collections.abc import Callable, Collection, Iterator
from typing import Any, Literal, NamedTuple

from . import rounding, units
from .assessment import rule_results
from .bands import is_wifi, named_by
from .case import Case, Configuration
from .errors import InputError
from .evaluation import complies
from .reading import parse
from .results import Emission, Evaluation
from .separation import at_least, least_separation_cm, without_close_measurements
from .words import listed

Bands = Collection[tuple[str, str, frozenset[str]]]  # radio, band label and `not_in`


class Remedy(NamedTuple):
    kind: Literal["distance", "power", "duty"]
    value: float  # cm, dB less, or per cent
    sentence: str
    case: Case  # the product with the remedy entered
    change: str = ""  # the sentence as a report states it, with no instruction
    by_gain: "Remedy | None" = None  # the same by less gain, where that does it too


def remedies(evaluation: Evaluation) -> list[Remedy]:
    if evaluation.verdict.complies:
        return []
    found = [remedy for remedy in _by_distance(evaluation) if complies(remedy.case)]
    dominant = max((result.dominant for result in evaluation.rules), key=lambda each: each.badness)
    if any(each.is_unevaluated_loop for rule in evaluation.rules for each in rule.configurations):
        return found  # a reader or charger needs its power, so the way out is to measure it
    everyone = {radio.name for radio in evaluation.case.radios}
    for radios in ({dominant.emission.radio}, everyone):
        if lowered := [each for each in _by_power(evaluation, radios) if complies(each.case)]:
            return found + lowered
    return found


def _by_distance(evaluation: Evaluation) -> Iterator[Remedy]:
    case = evaluation.case
    if (distance_cm := least_separation_cm(case, evaluation.rules)) is None:
        return
    moved = at_least(case, distance_cm)
    if (bare := without_close_measurements(evaluation, moved)) is not moved:
        distance_cm = max(distance_cm, least_separation_cm(bare, rule_results(bare)) or 0)
        if not complies(at_least(bare, distance_cm)):
            return
    own = [radio.name for radio in case.radios if (radio.distance_cm or math.inf) < distance_cm]
    where = f", also where a radio has its own separation ({listed(own)})" if own else ""
    change = f"separation of at least {rounding.exact(distance_cm)} cm{where}."
    moved = at_least(case, distance_cm)
    yield Remedy("distance", distance_cm, f"Keep a {change}", moved, f"A {change}")


def _by_power(evaluation: Evaluation, radios: Collection[str]) -> Iterator[Remedy]:
    excess = [pair for pair in _excess(evaluation, radios) if units.settle(pair[1]) > 1]
    if not excess:
        return
    case = evaluation.case
    bands = dict.fromkeys(_band(each.radio, each.configuration) for each, _ in excess)
    where = _where(case, bands)
    rows = [
        each.configuration
        for each in evaluation.emissions
        if _band(each.radio, each.configuration) in bands
    ]

    less_db = rounding.up(units.to_db(max(factor for _, factor in excess)), 1)
    also = " (measured powers too)" if any(row.measured_dbm is not None for row in rows) else ""
    if weaker := _changed(case, bands, lambda row: _less_power(row, less_db)):
        # Less gain does nothing for a radiated power, or for an exemption by conducted power.
        other = _changed(case, bands, lambda row: _less_gain(row, less_db))
        sentence = f"Lower the antenna gain of {where} by {rounding.exact(less_db)} dB."
        by_gain = Remedy("power", less_db, sentence, other) if other and complies(other) else None
        what = "power or the antenna gain" if by_gain else "power"
        by = f"the {what} of {where} by {rounding.exact(less_db)} dB{also}."
        yield Remedy("power", less_db, f"Lower {by}", weaker, f"A reduction in {by}", by_gain)

    most = min(each.configuration.duty_percent / factor for each, factor in excess)
    duty = rounding.significant_down(most, 3)
    if briefer := _changed(case, bands, lambda row: {"duty_percent": min(duty, row.duty_percent)}):
        to = f"the duty cycle of {where} to {rounding.exact(duty)} %, enforced by the radio itself."
        yield Remedy("duty", duty, f"Hold {to}", briefer, f"A restriction of {to}")


def _band(radio: str, row: Configuration) -> tuple[str, str, frozenset[str]]:
    return radio, row.band_label, frozenset(row.not_in)


def _excess(evaluation: Evaluation, radios: Collection[str]) -> Iterator[tuple[Emission, float]]:
    """Yield the factor by which each row of these radios is too strong, alone and in groups."""
    for result in evaluation.rules:
        for each in result.configurations:
            if each.emission.radio in radios and not each.is_measured:
                if not each.verdict.complies:
                    yield each.emission, each.fraction or 0
        for group in result.groups:
            if group.verdict.complies or group.sum is None:
                continue
            free = [s for s in group.shares if s.member.radio in radios and not s.worst.is_measured]
            theirs = sum(share.share or 0 for share in free)
            left = 1 - (group.sum - theirs)
            for share in free if left > 0 else ():
                for each in share.candidates:
                    if not each.is_measured and each.fraction and share.worst.fraction:
                        yield each.emission, each.fraction / share.worst.fraction * theirs / left


def _tidy(value: float) -> float:
    """Drop binary noise, since a remedy's value is entered as it stands."""
    return float(f"{value:.10g}")


def _less_power(row: Configuration, less_db: float) -> dict[str, Any]:
    key = row.power_key
    value = getattr(row, key)
    if key == "chains":
        value = [c.model_copy(update={"power_dbm": _tidy(c.power_dbm - less_db)}) for c in value]
    else:
        in_mw = key.endswith("_mw")
        value = (
            rounding.significant_down(value / units.from_db(less_db), 4)
            if in_mw
            else _tidy(value - less_db)
        )
    measured = None if row.measured_dbm is None else _tidy(row.measured_dbm - less_db)
    return {key: value, "measured_dbm": measured}


def _less_gain(row: Configuration, less_db: float) -> dict[str, Any]:
    if row.aperture:
        return {}  # a dish of the same size keeps its gain
    if row.chains:
        gains = (None if c.gain_dbi is None else _tidy(c.gain_dbi - less_db) for c in row.chains)
        pairs = zip(row.chains, gains, strict=True)
        return {"chains": [chain.model_copy(update={"gain_dbi": gain}) for chain, gain in pairs]}
    return {} if row.gain_dbi is None else {"gain_dbi": _tidy(row.gain_dbi - less_db)}


def _changed(
    case: Case, bands: Bands, change: Callable[[Configuration], dict[str, Any]]
) -> Case | None:
    """Apply a change to these bands. Return None if it gives a value that cannot be entered."""

    def changed(radio: str, row: Configuration) -> Configuration:
        if _band(radio, row) not in bands or row.measured_field:
            return row
        return parse(Configuration, row.model_copy(update=change(row)).model_dump())

    try:
        radios = [
            radio.model_copy(
                update={
                    "configurations": [changed(radio.name, row) for row in radio.configurations]
                }
            )
            for radio in case.radios
        ]
    except InputError:
        return None
    return case.model_copy(update={"radios": radios})


def _is_other(row: Configuration) -> bool:
    return any(band.family != "Wi-Fi" for band in named_by(row.label))


def _wifi_as_one_place(case: Case, bands: Bands) -> Bands:
    """Give the Wi-Fi bands, if all are among these and “all Wi-Fi rows” is their shortest name."""
    rows = [(radio.name, row) for radio in case.radios for row in radio.configurations]
    wifi = {
        _band(name, row)
        for name, row in rows
        if is_wifi(f"{name} {row.label}") and not _is_other(row)
    }
    if len(wifi) <= 2 or not wifi <= set(bands):
        return set()
    radios = {name for name, _, _ in wifi}
    of_those_radios = {_band(name, row) for name, row in rows if name in radios}
    is_one_whole_radio = len(radios) == 1 and of_those_radios <= set(bands)
    return set() if is_one_whole_radio else wifi


def _where(case: Case, bands: Bands) -> str:
    """Name these bands in few words, such as “LTE (Band 2) and all Wi-Fi rows”."""
    wifi = _wifi_as_one_place(case, bands)
    places = ["all Wi-Fi rows"] if wifi else []
    bands = set(bands) - set(wifi)
    for radio in case.radios:
        own = dict.fromkeys(_band(radio.name, row) for row in radio.configurations)
        spared = {band[1] for band in own if band not in bands}
        affected = [
            f"{label} for {'/'.join(m.upper() for m in case.markets if m not in not_in)}"
            if label in spared
            else label
            for name, label, not_in in own
            if (name, label, not_in) in bands
        ]
        if affected:
            places.append(
                f"{radio.name} ({', '.join(dict.fromkeys(affected))})" if spared else radio.name
            )
    return listed(places)
