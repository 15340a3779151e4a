"""Finds which lines are headings, and what each column is called."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ..grid import Grid, Line, Place
from ..headings import Meaning, chain_in, is_qualifier, understand, unit_in
from ..roles import ColumnRole
from ..tables import Column, SheetTable, bare_number
from ..values import holds_value

_MOST_HEADING_LINES = 6
_LOWEST_MHZ = 300
_COUNTED = re.compile(r"(?i)\b(ch|channel|ant\w*|chain|port)s?\b")
# A whole heading with one of these in its lowest line names the quantity better than that line.
_VAGUE = (ColumnRole.LIMIT, ColumnRole.VERDICT, ColumnRole.OTHER_POWER)
_UNIT_FROM_WHOLE_HEADING = (
    ColumnRole.RATIO,
    ColumnRole.TOTAL,
    ColumnRole.TOLERANCE,
    ColumnRole.LOSS,
)


def is_heading(line: Line, first_column: int = 0) -> bool:
    texts = line.texts
    if not texts or any(map(holds_value, texts)) or texts[0].endswith(":"):
        return False
    if len(texts) == 1:  # a title, unless it stands over or under some of the columns
        return not line.at(first_column).text and understand(texts[0]).is_known
    meanings = [understand(text) for text in texts]
    known = sum(each.is_heading for each in meanings)
    has_unit = any(m.role and m.unit and len(t) < 40 for t, m in zip(texts, meanings, strict=True))
    return known > 2 or 2 * known > len(texts) or (has_unit and not re.search(r"\d", line.text))


def heading_block(lines: Sequence[Line], index: int, first_column: int) -> list[Line]:
    """Give the lines of headings that start at this line, if any do."""
    block: list[Line] = []
    for line in lines[index : index + _MOST_HEADING_LINES]:
        if block and line.block != block[0].block:
            break
        if block and line.number != block[-1].number + 1 and not is_qualifier(line.first.text):
            break
        if not (is_heading(line, first_column) or (block and _is_subheading(block, line))):
            if block or not _is_overheading(line, lines[index + 1 : index + 2], first_column):
                break
        block.append(line)
    return block


def _is_overheading(line: Line, following: Sequence[Line], first_column: int) -> bool:
    """Say whether the line names groups of columns, such as "WLAN" and "LTE"."""
    if not following or following[0].number != line.number + 1 or len(line.texts) < 2:
        return False
    under = following[0]
    if (
        any(map(holds_value, line.texts))
        or line.texts[0].endswith(":")
        or line.block != under.block
    ):
        return False
    repeats = len(under.texts) < sum(bool(cell.text) for cell in under.cells)
    is_merged = len(line.texts) < sum(bool(cell.text) for cell in line.cells)
    return is_heading(under, first_column) and (repeats or is_merged)


def _is_subheading(block: Sequence[Line], line: Line) -> bool:
    """Say whether the line holds only channels, chains or names under a spanning heading."""
    upper = [cell.text for cell in block[-1].cells] + [""] * len(line.cells)
    own = [i for i, cell in enumerate(line.cells) if cell.text not in ("", upper[i])]

    def spans(i: int) -> bool:
        beside = (upper[i - 1] if i else None, upper[i + 1] if i + 1 in own else None)
        return not upper[i] or upper[i] in beside or beside[1] == ""

    alone = [i for i, text in enumerate(upper) if text and i not in own]
    if len(own) < 2 or not alone or not all(map(spans, own)):
        return False
    values = [line.at(i).text for i in own if holds_value(line.at(i).text)]
    bare = [text for text in values if not is_qualifier(text)]
    if not all(text.isdecimal() for text in bare):
        return False
    is_merged_down = any(line.at(i).text for i in alone)
    return not bare or is_merged_down or _are_channels(bare, " ".join(upper[i] for i in own))


def _are_channels(texts: list[str], heading: str) -> bool:
    """Say whether whole numbers under this heading are channels, ports or frequencies."""
    numbers = [bare_number(text) or 0 for text in texts]
    falls = sum(1 for a, b in pairwise(numbers) if a >= b)
    if falls > len(numbers) // 3:
        return False
    return bool(_COUNTED.search(heading)) or min(numbers) >= _LOWEST_MHZ


def table_under(block: Sequence[Line], grid: Grid, named: bool) -> SheetTable:
    width = max(len(line.cells) for line in block)
    columns = []
    above: list[str] = []
    for position in range(width):
        parts = [" ".join(line.at(position).text.split()) for line in block]
        lowest = next((index for index, part in enumerate(parts) if part), 0)
        # CSV keeps a merged heading only in its first cell.
        if (
            above
            and parts[lowest]
            and (is_qualifier(parts[lowest]) or not _names_itself(parts[lowest]))
        ):
            parts[:lowest] = above[:lowest]
        above = parts
        at = block[-1].first.at
        row = at.row if grid.is_document else block[-1].number
        place = Place(row, position, at.part, at.page, block[-1].at(position).at.box)
        columns.append(column_headed(parts, position, place))
    delimited = not (grid.name or grid.is_document)
    table = SheetTable(grid.name if named else "", columns, width if delimited else None, grid.mark)
    table.is_document = grid.is_document
    return table


def _names_itself(part: str) -> bool:
    return bool(understand(part).role)


def column_headed(parts: Sequence[str], position: int, place: Place) -> Column:
    heading = " ".join(dict.fromkeys(filter(None, parts)))
    role, unit = _meaning(heading, parts)
    is_known = bool(role) or (understand(heading).is_known and not is_qualifier(heading))
    return Column(position, heading, role, unit, chain_in(heading), is_known, place)


def _meaning(heading: str, parts: Sequence[str]) -> tuple[ColumnRole, str]:
    """Give a column's role and unit.

    The lowest line of headings says what the quantity is. A group's heading only refines that.
    """
    whole = understand(heading)
    named = [understand(part) for part in reversed(parts) if not is_qualifier(part)]
    own = next((each for each in named if each.role), whole)
    if named and named[0].is_known and not named[0].role and not whole.role:
        return ColumnRole.NONE, ""
    if not own.role or whole == Meaning(unit="dB"):
        return ColumnRole.NONE, whole.unit
    role = whole.role if _refines(whole.role, own.role, heading) else own.role
    if role not in _UNIT_FROM_WHOLE_HEADING and (lowest := unit_in(parts[-1], role)):
        return role, lowest
    if role == own.role and own.unit:
        return role, own.unit
    return role, unit_in(heading, role)


def _refines(whole: ColumnRole, own: ColumnRole, heading: str) -> bool:
    """Say whether the whole heading's role is a closer name for that of its lowest line."""
    if own in _VAGUE and whole:
        return True
    if not own.units or own.units != whole.units:
        return False
    if "rp" in whole and "rp" not in own:  # a conducted power in a group headed "EIRP"
        return False
    is_maximum = own is ColumnRole.TUNE_UP and whole is ColumnRole.MAX_TUNE_UP
    return not (is_maximum and "target" in heading.lower())
