"""Read a cell's formatting: a raised footnote, a struck value or a unit in the number format."""

import re
from collections.abc import Iterable
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from ...parsing.numbers import normal
from ...parsing.quantities import unit_named
from ..grid import Cell

_RAISED = str.maketrans("0123456789-−+()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺⁽⁾")
_LITERAL = r'"([^"]*)"|\\(.)'


class Run(NamedTuple):
    text: str
    is_struck: bool = False
    is_raised: bool = False


def raised(text: str) -> str:
    """Write a superscript so that it never joins the number before it.

    Digits are raised, and a letter becomes a star. Words stay words: "Note 1" gives " (Note 1)".
    """
    words = text.strip()
    if re.fullmatch(r"(?i)(see )?(note|remark)s? ?[\d,]*", words):
        return f" ({words})"
    if re.search(r"[^\W\d]{3}", words) or len(words) > 8:
        return f" {text.lstrip()}"
    return re.sub(r"[^⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺⁽⁾\s]+", "*", text.translate(_RAISED))


def text_cell(runs: Iterable[Run]) -> Cell:
    runs = [run for run in runs if run.text]
    is_mixed = not all(run.is_raised for run in runs if run.text.strip())
    texts = {True: "", False: ""}
    # Word cuts a phrase into runs at will.
    for (is_struck, is_raised), alike in groupby(runs, lambda run: (run.is_struck, run.is_raised)):
        text = "".join(run.text for run in alike)
        texts[is_struck] += raised(text) if is_raised and is_mixed else text
    kept, struck = texts[False].strip(), texts[True].strip()
    return Cell(kept or struck, struck=struck)


def number_cell(value: float, pattern: str = "", *, is_struck: bool = False) -> Cell:
    pattern = pattern.split(";")[0]
    bare = re.sub(rf"{_LITERAL}|\[[^\]]*\]|[_*].", "", pattern)
    words = "".join(quoted or escaped for quoted, escaped in re.findall(_LITERAL, pattern))
    unit = normal(words or re.sub(r"(?i)general|[^a-z]", "", bare))
    number = Decimal(f"{value:.15g}")
    if "%" in bare:
        number, unit = (number * 100).normalize(), "%"
    # The audit needs to know that 0.06 was shown as 0.060.
    shown = re.search(r"\.(0+)(?![0#]*E)", bare)
    places = max(len(shown[1]) if shown else 0, -int(number.as_tuple().exponent), 0)
    text = f"{number:.{places}f}"
    if re.fullmatch(r"[a-z%/ ²2()]+", unit) and unit_named(unit.strip("() ")):
        text += f" {unit.strip('() ')}"
    return Cell(text, is_number=True, struck=text if is_struck else "")


def date_cell(value: object) -> Cell:
    return Cell(f"#date {value}")  # Excel turns an entry such as "1/8" into a date.
