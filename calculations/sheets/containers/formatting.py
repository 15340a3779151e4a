"""What a cell's formatting says: a raised footnote, a struck value, a unit in the number format."""

import re
from collections.abc import Iterable
from decimal import Decimal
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
    """In raised digits, so that a footnote never joins the number before it."""
    if len(text) > 8:  # a whole phrase in small type
        return text
    return re.sub(r"[^⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺⁽⁾\s]+", "*", text.translate(_RAISED))


def text_cell(runs: Iterable[Run]) -> Cell:
    runs = [run for run in runs if run.text]
    is_mixed = not all(run.is_raised for run in runs if run.text.strip())
    texts = {True: "", False: ""}
    for run in runs:
        texts[run.is_struck] += raised(run.text) if run.is_raised and is_mixed else run.text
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
    return Cell(f"#date {value}")  # Excel makes one of "1/8"
