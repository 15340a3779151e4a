"""Checks sums that are written out, such as "0.112/0.466 + 0.055 = 0.295"."""

import math
import re
from collections.abc import Sequence

from ...engine import units
from ...parsing.numbers import normal
from ..grid import Line, Place
from ..roles import ColumnRole
from .result import Query
from .sums import Sums
from .terms import Term

_N = r"\d+(?:\.\d+)?(?:e-\d\d?)?"
_TERM = rf"\(? ?({_N}) ?%? ?(?:/ ?({_N}))? ?\)?(2|\^2)?"
_SUM = re.compile(
    rf"(?<![\w.])((?:\(? ?{_TERM} ?\+ ?){{1,15}}{_TERM}) ?\)? ?%? ?= ?({_N})(?![\d.]*\d"
    rf"| ?[+/]) ?(%)?"
)
_DENSITY_SCALES = (1, units.W_M2_PER_MW_CM2)  # a sentence does not say which unit it has


def check_sentences(sums: Sums, lines: Sequence[Line]) -> None:
    for index, line in enumerate(lines):
        if "+" not in line.text or (index and _goes_on(lines[index - 1].text)):
            continue
        text = line.text[:600]
        for following in lines[index + 1 : index + 3]:
            if _goes_on(text) or following.text.startswith(("+", "=")):
                text += f" {following.text[:600]}"
        place = next((cell.at for cell in line.cells if "+" in cell.text), line.first.at)
        for match in _SUM.finditer(normal(text)):
            _check_sum(sums, place, match)


def _goes_on(text: str) -> bool:
    return text.rstrip().endswith(("+", "="))


def _term(top: str, bottom: str, squared: str, scale: float) -> Term:
    term = Term.written(top).over(Term.written(bottom)) if bottom else Term.written(top, scale)
    return term.to_the(2) if squared else term


def _is_known_as(sums: Sums, digits: str, role: ColumnRole) -> bool:
    return any(sums.is_known(Term.written(digits, scale), role) for scale in _DENSITY_SCALES)


def _check_sum(sums: Sums, place: Place, match: re.Match[str]) -> None:
    total, percent = match.groups()[-2:]
    scale, parts = 0.01 if percent else 1, re.findall(_TERM, match[1])
    terms = [_term(top, bottom, squared, scale) for top, bottom, squared in parts]
    tops, has_quotients = [top for top, _, _ in parts], any(bottom for _, bottom, _ in parts)
    densities = [_is_known_as(sums, top, ColumnRole.DENSITY) for top in tops]
    ratios = [
        sums.is_known(term, ColumnRole.RATIO)
        or (has_quotients and (is_density or _is_known_as(sums, top, ColumnRole.E_FIELD)))
        for term, top, is_density in zip(terms, tops, densities, strict=True)
    ]
    if any(ratios):
        role = ColumnRole.RATIO
    elif all(sums.is_known(term, ColumnRole.E_FIELD) for term in terms):
        role = ColumnRole.E_FIELD
    elif any(densities):
        role = ColumnRole.DENSITY
    else:
        return  # some other sum, such as a power plus a gain
    if not all(math.isfinite(term.high) for term in terms):
        return
    sums.check_total(place, "The sum", Term.written(total, scale), terms, role=role)
    if percent:
        last = sums.log.marks[-1]
        sums.log.marks[-1] = last._replace(
            printed=float(total), computed=100 * float(last.computed), unit="%"
        )
    for top, is_ratio, is_density in zip(tops, ratios, densities, strict=True):
        if not (is_ratio or is_density or role is ColumnRole.E_FIELD):
            message = (
                f"The term {top} in “{match[0].strip()[:120]}” is no row's result. Where does it "
                f"come from?"
            )
            sums.log.queries.append(Query("sum-term", message, place))
