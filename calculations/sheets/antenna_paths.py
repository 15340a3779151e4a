"""Finds the antenna, chain or port that a row is for, where its own labels do not say."""

import re
from collections.abc import Sequence

from .roles import ColumnRole
from .rows import SheetRow
from .technologies import families_of, titles_above

_MOST_TITLE_WORDS = 8
_LONGEST_NAME = 60
_PATH = re.compile(
    r"(?i)(?<![a-z])(?:ant(?:enna)?|chain|port|coil|(?:path|core|tx)(?= ?\d))(?![a-z])"
)
# "Antenna gain: 3 dBi" and "R = distance to the antenna" are no titles.
_STATEMENT = re.compile(r"(?i)gain|=")
_NUMBERING = re.compile(r"^\(?\d[\d.]*[.)] ")
_HEADING = re.compile(
    r"(?:tx |rf |transmit )?(ant|antenna|chain|port|coil|path|core)\.?"
    r"(?: ?(?:no\.?|number|#|id|index|name|port|type|model))?"
)


def paths_of(rows: Sequence[SheetRow]) -> list[str]:
    """Name each row's path, such as "Antenna 2", or give "" if its radio has only one.

    Rows on two antennas may be on together, so a product has to keep these names.
    """
    paths = [_in_columns(row) or _in_titles(row) for row in rows]
    radios = [row.radio or family for row, family in zip(rows, families_of(rows), strict=True)]
    by_radio: dict[str, set[str]] = {}
    for radio, path in zip(radios, paths, strict=True):
        by_radio.setdefault(radio, set()).add(path)
    return [
        path if len(by_radio[radio]) > 1 else "" for radio, path in zip(radios, paths, strict=True)
    ]


def _in_columns(row: SheetRow) -> str:
    names = []
    for column in row.cells.filled(ColumnRole.NONE):
        if heading := _HEADING.fullmatch(column.words):
            text = " ".join(row.cells.text(column).split())
            kind = "Antenna" if heading[1] in ("ant", "path", "core") else heading[1].capitalize()
            names.append(text if _PATH.search(text) else f"{kind} {text}")
    return ", ".join(names)[:_LONGEST_NAME]


def _in_titles(row: SheetRow) -> str:
    table = row.cells.table
    for title in (*titles_above(row), *(line.text for line in reversed(table.above)), table.sheet):
        words = title.split()
        if len(words) <= _MOST_TITLE_WORDS and _PATH.search(title) and not _STATEMENT.search(title):
            return _NUMBERING.sub("", " ".join(words)).rstrip(" :：")[:_LONGEST_NAME]
    return ""
