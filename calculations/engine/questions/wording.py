"""What each question asks, and what its answer declares."""

from collections.abc import Sequence
from typing import NamedTuple

from .. import bands, rounding
from ..case import Case
from ..results import Emission, row_label
from ..rules import RULE_SETS
from ..words import listed
from .doubt import Doubt

_MOST_NAMED = 6


class Words(NamedTuple):
    declaration: str
    finding: str
    other_way: str

    @property
    def message(self) -> str:
        return (
            f"{self.finding} Give the ground on which this holds: “{self.declaration}” "
            f"If it does not, {self.other_way}."
        )


def words_for(case: Case, worst: Doubt, rows: Sequence[Emission]) -> Words:
    """`worst` is the doubt with the highest total; `rows` are those of all the doubts."""
    rule = RULE_SETS[worst.rule].name
    outcome = f"compliance with {rule} would not be shown"
    if worst.total is not None and worst.total > 1:
        outcome = f"exposure would reach {rounding.ratio(worst.total)} of what {rule} allows"
    if worst.code == "duty-period":
        shortest = rounding.significant_down(min(_minutes(case, rows)), 3)
        return Words(
            f"The duty cycle of {_named(rows, with_duty=True)} is inherent in the source, and "
            f"holds in every period of {_period(shortest)}.",
            f"At 100 % duty, {outcome}.",
            "correct the duty cycle to the highest that any such period can have",
        )
    if worst.code == "taking-turns":
        longest = rounding.up(max(_minutes(case, rows)), 2)
        beside = (
            ", apart from the other members of one group that is summed with it, each with one "
            "configuration on at a time"
        )
        return Words(
            f"Within one averaging period ({_period(longest)}) in which {_named(rows, last='or')} "
            "exposes a person, no other configuration can expose that person"
            f"{beside if case.groups else ''}.",
            f"If configurations took turns within one averaging period, {outcome}.",
            "sum them in a group, or give each row the duty cycle of all its radio's rows together",
        )
    also = ", at the worst duty cycles and turns that no answer rules out" * worst.with_duty
    if worst.subject:
        names = {
            bands.wifi_band(e.radio, e.configuration.label, *e.configuration.range_mhz)
            for e in rows
        }
        radios = list(dict.fromkeys(each.radio for each in rows))
        is_split = any(
            sum(member.radio == radio for member in group.members) > 1
            for group in case.groups
            for radio in radios
        )
        return Words(
            f"The {listed(sorted(names - {''}))} Wi-Fi bands of {_some(radios, 'and')} cannot "
            f"transmit together{', except as a group lists them' * is_split}.",
            f"With the Wi-Fi bands of one radio on together{also}, {outcome}.",
            "sum them in a group",
        )
    named = f" In particular, {_named(rows)} cannot {'all ' * (len(rows) > 2)}be on at once."
    return Words(
        "Radios and bands that no group lists together cannot transmit together."
        + named * (not worst.with_duty),
        f"With all radios on together{also}, {outcome}.",
        "sum them in a group",
    )


def _minutes(case: Case, rows: Sequence[Emission]) -> list[float]:
    return [
        minutes
        for rule in map(RULE_SETS.__getitem__, case.rules)
        for span in {
            e.configuration.range_mhz for e in rows if rule.market_id not in e.configuration.not_in
        }
        for minutes in rule.minutes(rule.population_at(case.population, *span), *span)
    ]


def _period(minutes: float) -> str:
    return f"{rounding.exact(minutes)} minute{'s' * (minutes != 1)}"


def _named(rows: Sequence[Emission], *, with_duty: bool = False, last: str = "and") -> str:
    """Many rows go by their bands."""
    names = []
    for each in rows:
        row = each.configuration
        name = each.label if len(rows) <= _MOST_NAMED else row_label(each.radio, row.band_label)
        duty = f" at {rounding.duty(row.duty_percent)} %" if with_duty else ""
        names.append(f"{name.replace(f'{each.radio}, ', f'{each.radio} ', 1)}{duty}")
    return _some(list(dict.fromkeys(names)), last)


def _some(names: list[str], last: str) -> str:
    most = 4 * _MOST_NAMED
    if len(names) > most:
        names = [*names[:most], f"{len(names) - most} more such rows"]
    return listed(names, last)
