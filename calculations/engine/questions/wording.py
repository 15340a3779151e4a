"""Word what each question asks, and what its answer declares."""

from collections.abc import Sequence
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from .. import alternatives, bands, rounding
from ..case import Case
from ..results import Emission, row_label
from ..rules import RULE_SETS
from ..words import listed
from .credits import DUTY_CYCLE
from .doubt import Doubt, can_be_entered

_MOST_NAMED = 6
# By the question's code: what an answer declares of its rows, and what to do if that is not so.
_OF_A_CREDIT = {
    "eirp-antenna": (
        "The radiated power of {rows} is the highest with any of the listed antennas.",
        "enter the highest, or the conducted power",
    ),
    "uncorrelated": (
        "The chains of {rows} carry uncorrelated signals.",
        "mark them as correlated",
    ),
    "sar-scaled": (
        "The measured result of {rows} is the reported one, scaled to the tune-up maximum.",
        "enter the scaled value",
    ),
    "extrapolated": (
        "The field strength of {rows} was measured at the stated distance, not extrapolated to it.",
        "enter the reading and the distance at which it was taken",
    ),
}


class Words(NamedTuple):
    declaration: str
    finding: str
    other_way: str

    @property
    def message(self) -> str:
        return (
            f"{self.finding} If this holds, justify it: “{self.declaration}” "
            f"If it does not, {self.other_way}."
        )


def words_for(case: Case, worst: Doubt, rows: Sequence[Emission]) -> Words:
    """Word a question from the doubt with the highest total, and the rows of all its doubts."""
    if worst.code in _OF_A_CREDIT:
        declaration, other_way = _OF_A_CREDIT[worst.code]
        return Words(declaration.format(rows=_named(rows)), _finding(worst), other_way)
    if worst.code == "duty-period":
        shortest = rounding.significant_down(min(_minutes(case, rows)), 3)
        return Words(
            f"The duty cycle of {_named(rows, with_duty=True)} is inherent in the source, and "
            f"holds in every period of {_period(shortest)}.",
            _finding(worst, worst.supposing or DUTY_CYCLE.supposing),
            "correct the duty cycle to the highest that any such period can have",
        )
    if worst.code == "taking-turns":
        return _taking_turns(case, worst, rows)
    if worst.subject:
        return _of_one_radio(case, worst, rows)
    declaration = "Radios and bands that no group lists together cannot transmit together."
    if not worst.with_duty:
        all_of_them = "all " if len(rows) > 2 else ""
        declaration += f" In particular, {_named(rows)} cannot {all_of_them}be on at once."
    return Words(declaration, _finding(worst, "With all radios on together"), "sum them in a group")


def _finding(worst: Doubt, supposing: str = "") -> str:
    rule, clauses = RULE_SETS[worst.rule].name, [supposing or worst.supposing]
    if worst.with_duty:
        clauses.append("at the worst duty cycles and turns that no answer rules out")
    if worst.with_credits:
        clauses.append("and with the worse reading of what else is not declared")
    if worst.total is not None and worst.total > 1:
        clauses.append(f"exposure would reach {rounding.ratio(worst.total)} of what {rule} allows")
    else:
        clauses.append(f"compliance with {rule} would not be shown")
    return f"{', '.join(clauses)}."


def _taking_turns(case: Case, worst: Doubt, rows: Sequence[Emission]) -> Words:
    longest = rounding.up(max(_minutes(case, rows)), 2)
    beside = (
        ", apart from the other members of one group that is summed with it, each with one "
        "configuration on at a time"
    )
    return Words(
        f"Within one averaging period ({_period(longest)}) in which {_named(rows, last='or')} "
        "exposes a person, no other configuration can expose that person"
        f"{beside if case.groups else ''}.",
        _finding(worst, "If configurations took turns within one averaging period"),
        "sum them in a group, or give each row the duty cycle of all its radio's rows together",
    )


def _of_one_radio(case: Case, worst: Doubt, rows: Sequence[Emission]) -> Words:
    radios = list(dict.fromkeys(each.radio for each in rows))
    is_split = any(
        sum(member.radio == radio for member in group.members) > 1
        for group in case.groups
        for radio in radios
    )
    exception = ", except as a group lists them" if is_split else ""
    if names := _wifi_bands(case, rows):
        what = f"The {listed(names)} Wi-Fi bands of {_some(radios, 'and')}"
        supposing = "With the Wi-Fi bands of one radio on together"
    else:
        what = f"No two configurations of {_some(radios, 'or')}"
        supposing = f"With {_named(rows)} on together"
    can = "cannot" if names else "can"
    other_way = "sum them in a group"
    if not all(map(can_be_entered, worst.groups)):
        other_way = (
            "enter them as the chains of one row, or give each a band name of its own and sum "
            "them in a group"
        )
    return Words(
        f"{what} {can} transmit together{exception}.", _finding(worst, supposing), other_way
    )


def _wifi_bands(case: Case, rows: Sequence[Emission]) -> list[str]:
    """Name the Wi-Fi bands, if nothing else sets one radio's rows apart."""
    names = set()
    for _, same in groupby(sorted(rows, key=attrgetter("radio")), attrgetter("radio")):
        own = list(same)
        of_each = [
            bands.wifi_band(each.radio, each.configuration.label, *each.configuration.range_mhz)
            for each in own
        ]
        parts = [{of_each[i] for i in part} - {""} for part in alternatives.transmitters(case, own)]
        found = set[str]().union(*parts)
        if len(found) != len(parts) or any(len(part) != 1 for part in parts):
            return []
        names |= found
    return sorted(names)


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
    unit = "minute" if minutes == 1 else "minutes"
    return f"{rounding.exact(minutes)} {unit}"


def _named(rows: Sequence[Emission], *, with_duty: bool = False, last: str = "and") -> str:
    """Name the rows, or only their bands if there are many."""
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
