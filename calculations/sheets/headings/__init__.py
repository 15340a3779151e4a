"""Judges from a heading what its column holds."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...engine.rules import RULE_SETS
from ...parsing import quantities
from ...parsing.inputs import INPUTS, Input
from ..citations import by_market, editions_cited
from ..roles import DENSITY_UNITS, GAINS, IN_DECIBELS, ColumnRole
from ..vocabulary import english, folded
from .patterns import CHAIN, DENSITY, OTHER_GAIN, PATTERNS

# Anybody's sheet may have these. Any other input stands only in our own workbook, under exactly
# its own heading.
_USUAL_INPUTS = {
    "band", "mode", "frequency_mhz", "gain_dbi", "tolerance_db", "cable_loss_db", "duty_percent",
    "measured_dbm", "duty_reason", "near_field_reason", "evaluated_source",
}  # fmt: skip
OWN_INPUTS = {each.key: each for each in INPUTS if each.parse and each.key not in _USUAL_INPUTS}
OWN_HEADINGS: dict[str, Input] = {each.heading: each for each in OWN_INPUTS.values()}
AFTER_LOSS = re.compile(
    r"(incl\w*|after|with|less|minus)\b.*\bloss|\bnet\b|antenna input|deliver|feed ?point"
    r"|\b(at|into) (the )?antenna\b(?! (port|conn|term))|effective (antenna )?gain"
)
MIMO = re.compile(r"(?i)mimo|cdd|beamform|\b(tx)?bf\b|[2-8] ?(tx|[x×] ?\d)")
_LONGEST = 160


class Role(NamedTuple):
    """A role's label and units, as earlier releases gave them. `ColumnRole` has both."""

    label: str
    units: tuple[str, ...] = ()


ROLES = {role.value: Role(role.label, role.units) for role in ColumnRole}


class Meaning(NamedTuple):
    role: ColumnRole = ColumnRole.NONE
    unit: str = ""  # with no role: the unit of a heading that is not known
    is_known: bool = False  # as a heading, or as the line of units under one

    @property
    def is_heading(self) -> bool:
        return self.is_known or bool(self.unit)


def _words(heading: str) -> str:
    """Drop a heading's doubled words, since one in two languages says everything twice."""
    return re.sub(r"\b([a-z]+) \1\b", r"\1", english(heading)).rstrip(":= ")


def units_in(heading: str) -> list[str]:
    text = re.sub(r"\bin (?=[a-z%])|(?<![\d.])[\d.]+ ?(?!db\b)[a-z]+", " ", _words(heading))
    words = re.findall(r"dbuv ?/ ?m|\b[va] ?/ ?m\b|[a-z]+|%", re.sub(DENSITY, " ", text))
    named = (quantities.unit_named(w.replace(" ", "")) for w in words if w not in ("g", "x"))
    return list(dict.fromkeys(filter(None, named)))


def unit_in(heading: str, role: ColumnRole) -> str:
    """Give the heading's unit for this role, or "" if it names none or more than one."""
    if role in (ColumnRole.DENSITY, ColumnRole.LIMIT):
        found = re.search(DENSITY, _words(heading))
        name = found and f"{found[1].replace('u', 'µ').replace('w', 'W')}/{found[2]}²"
        return name if name in DENSITY_UNITS and name else ""
    named = set(units_in(heading))
    if role in IN_DECIBELS:
        return "" if named & {"%", *quantities.LINEAR_POWER_UNITS} else "dB"
    if role in (ColumnRole.RATIO, ColumnRole.TOTAL):
        return "%" if "%" in named else "fraction"
    if role in GAINS and "(ratio)" in folded(heading):
        named.add("numeric")
    units = [unit for unit in role.units if unit in named]
    return units[0] if len(units) == 1 else ""


@lru_cache(maxsize=4096)
def understand(heading: str) -> Meaning:
    if not heading or len(heading) > _LONGEST:
        return Meaning()
    if own := OWN_HEADINGS.get(heading):
        return Meaning(
            ColumnRole(own.key) if own.key in ROLES else ColumnRole.OWN_INPUT, is_known=True
        )
    if _is_unit(heading) and heading.lower() != "fraction":
        return Meaning(is_known=True)
    text = _words(heading)
    if OTHER_GAIN.match(text):
        return Meaning(unit="dB")
    for pattern in PATTERNS:
        if pattern.words.search(text):
            return Meaning(pattern.role, unit_in(heading, pattern.role), is_known=True)
    bracketed = re.search(r"\(([a-z%]+)\)$", text)
    unit = quantities.unit_named(bracketed[1]) if bracketed else ""
    return Meaning(ColumnRole.NONE, unit or "", is_qualifier(heading))


def _is_unit(heading: str) -> bool:
    text = _words(heading).strip("() .")
    return bool(quantities.unit_named(text) or re.fullmatch(DENSITY, text))


def is_qualifier(heading: str) -> bool:
    """Say whether this is a unit, or a word that means something only under another heading."""
    words = r"(min|max)(imum)?|typ(ical)?|low|high|from|to|start|stop|peak|av\w+|total|measured"
    words += r"|value|cycle|factor|range|ratio|mid|middle|lower|upper|ch\.? ?\d+|[\d.]+ ?[mg]hz"
    return _is_unit(heading) or bool(
        re.fullmatch(rf"{CHAIN}|{words}", _words(heading).strip("() ."))
    )


def chain_in(heading: str) -> str:
    found = re.search(CHAIN, _words(heading))
    return found[1] or found[2] if found else ""


def rules_in(heading: str) -> list[str]:
    """Find the rule sets that a heading names: by id, or by market and any edition it cites."""
    words = set(re.findall("[a-z]+", folded(heading)))
    by_id = [rule for rule in RULE_SETS if rule in heading]
    markets = by_market(rule for rule in RULE_SETS.values() if words & set(rule.aliases))
    return by_id or [
        rule.id for own in markets.values() for rule in editions_cited(own, heading) or own
    ]


def only_rule_in(heading: str) -> str | None:
    """Find the one rule set that a heading means. A market's name means none that is on request."""
    named = [RULE_SETS[rule] for rule in rules_in(heading)]
    if len(named) > 1:
        named = [rule for rule in named if not rule.on_request or editions_cited([rule], heading)]
    return named[0].id if len(named) == 1 else None
