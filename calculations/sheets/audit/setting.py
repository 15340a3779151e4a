"""What a document says that it is: its rule sets, edition, population and date."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from ...engine import parse_case
from ...engine.rules import RULE_SETS
from ...engine.rules.model import BodyPart, FccProcedure, Population
from ..grid import Line
from ..printed import populations_in
from ..radios import DEFAULT_DISTANCE_CM

_CITATIONS = {
    "us": r"1\.1310|1\.1307|2\.109[13]|kdb ?447498|oet (bulletin )?65",
    "ca": r"rss[ -]?102|safety code 6",
    "eu": r"en ?(iec ?)?(62311|62479|50385|5066[35])|1999/519",
    "au": r"arpansa|as/nzs ?2772|\brps\b",
    "icnirp": r"icnirp.{0,25}2020",
}
_NAMES = {
    "us": r"\bFCC\b",
    "ca": r"\b(IC|ISED|Canada)\b",
    "eu": r"\b(EU|CE)\b",
    "au": r"\bAustralia",
}
_EDITIONS = {
    "ised-rss102-6": r"issue[ -]?6",
    "ised-rss102-5": r"issue[ -]?5",
    "ic-sc6-1999": r"issue[ -]?[1-4]\b|safety code 6\W+(1999|2009)",
}
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
_MONTH = f"(?P<m>{'|'.join(_MONTHS)})[a-z]*"
_DATES = (
    r"(?P<y>20\d\d)[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)",
    r"(?P<m>\d\d?)[/.](?P<d>\d\d?)[/.](?P<y>20\d\d)",
    rf"(?P<d>\d\d?)(?:st|nd|rd|th)?[ .-]+{_MONTH}[ .,-]+(?P<y>20\d\d)",
    rf"{_MONTH}[ .-]+(?P<d>\d\d?)(?:st|nd|rd|th)?[ .,-]+(?P<y>20\d\d)",
)


class Options(NamedTuple):
    """What the user sets. Each overrides the document."""

    rules: Sequence[str] = ()
    population: Population | None = None
    distance_cm: float | None = None
    body_part: BodyPart | None = None
    fcc_procedure: FccProcedure | None = None
    usual_distance_cm: float = DEFAULT_DISTANCE_CM  # where neither gives one

    def checked(self) -> "Options":
        """By the same validation as a case's conditions."""
        row = {"frequency_mhz": 1, "eirp_mw": 1}
        given = {key: value for key, value in self._asdict().items() if value not in (None, (), [])}
        given.pop("usual_distance_cm")
        case = {
            "format": 1,
            "product": {"name": "Audit"},
            "radios": [{"name": "A", "configurations": [row]}],
        }
        parse_case(case | given | ({"rules": list(self.rules)} if self.rules else {}))
        return self


def rules_named(text: str, *, by_name: bool = True) -> list[str]:
    """By citation, or else by the market's name; the most often named first."""
    lower = text.lower()
    counts = Counter({m: len(re.findall(words, lower)) for m, words in _CITATIONS.items()})
    if not +counts and by_name:
        counts = Counter({m: len(re.findall(words, text)) for m, words in _NAMES.items()})
    editions = " ".join(
        m[0] for m in re.finditer(r"(?s).{0,20}(rss[ -]?102|safety code 6).{0,30}", lower)
    )
    found = []
    for market, _ in (+counts).most_common():
        own = [rule.id for rule in RULE_SETS.values() if rule.market_id == market]
        cited = [rule for rule in own if re.search(_EDITIONS.get(rule, "^$^x"), editions)]
        found += cited[:1] or own
    return found


def population_named(text: str) -> Population | None:
    """Only where it names one and not the other, as a table of limits would."""
    named = populations_in(text)
    return named[0] if len(named) == 1 else None


def date_of(lines: Sequence[Line]) -> date | None:
    """The latest date that is called the date, or the day of issue."""
    found = []
    for text in (line.text[:300].lower() for line in lines):
        if re.search(r"date|issue", text) and not re.search(
            r"\bdue|\bcal|expir|valid|template", text
        ):
            for match in (m for pattern in _DATES for m in re.finditer(pattern, text)):
                month = _MONTHS.index(match["m"]) + 1 if match["m"].isalpha() else int(match["m"])
                # If day and month could be either way round, the earlier reading.
                ways = [(month, int(match["d"]))] + [(int(match["d"]), month)] * (
                    match.re.pattern == _DATES[1]
                )
                with suppress(ValueError):
                    found.append(date(int(match["y"]), *min(ways)))
    return max(found, default=None)
