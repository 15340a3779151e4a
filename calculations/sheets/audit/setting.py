"""Holds what the user sets for an audit, and finds a document's population and date."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from ...engine import parse_case
from ...engine.rules.model import BodyPart, FccProcedure, Population
from ..grid import Line
from ..printed import populations_in
from ..radios import DEFAULT_DISTANCE_CM

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
_MONTH = f"(?P<m>{'|'.join(_MONTHS)})[a-z]*"
_DATES = (
    r"(?P<y>20\d\d)[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)",
    r"(?P<m>\d\d?)[/.](?P<d>\d\d?)[/.](?P<y>20\d\d)",
    rf"(?P<d>\d\d?)(?:st|nd|rd|th)?[ .-]+{_MONTH}[ .,-]+(?P<y>20\d\d)",
    rf"{_MONTH}[ .-]+(?P<d>\d\d?)(?:st|nd|rd|th)?[ .,-]+(?P<y>20\d\d)",
)


class Options(NamedTuple):
    """What the user sets for an audit. Each option overrides the document."""

    rules: Sequence[str] = ()
    population: Population | None = None
    distance_cm: float | None = None
    body_part: BodyPart | None = None
    fcc_procedure: FccProcedure | None = None
    usual_distance_cm: float = DEFAULT_DISTANCE_CM  # where neither gives one

    def checked(self) -> "Options":
        """Validate the options as a case's conditions are validated."""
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


def population_named(text: str) -> Population | None:
    """Give the population that the text names, unless it names both, as limit tables do."""
    named = populations_in(text)
    return named[0] if len(named) == 1 else None


def date_of(lines: Sequence[Line]) -> date | None:
    """Find the latest date that the text calls its date, or its day of issue."""
    found = []
    for text in (line.text[:300].lower() for line in lines):
        if re.search(r"date|issue", text) and not re.search(
            r"\bdue|\bcal|expir|valid|template", text
        ):
            for match in (m for pattern in _DATES for m in re.finditer(pattern, text)):
                month = _MONTHS.index(match["m"]) + 1 if match["m"].isalpha() else int(match["m"])
                day = int(match["d"])
                if match.re.pattern == _DATES[1]:  # either may be the month: take the earlier date
                    month, day = sorted((month, day))
                with suppress(ValueError):
                    found.append(date(int(match["y"]), month, day))
    return max(found, default=None)
